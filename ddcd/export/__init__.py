"""A case as input for other programs."""
