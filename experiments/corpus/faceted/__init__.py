"""Collections of resources with people, concepts and references, and their index."""
