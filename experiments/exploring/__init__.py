"""Using an apparatus on a corpus outside a study. Nothing is logged."""
