"""Functions of products. A value of None is missing, which is never the same as 0."""
