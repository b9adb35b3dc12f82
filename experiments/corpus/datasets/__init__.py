"""Tables of items and numeric dimensions, and insights that were made on them elsewhere."""
