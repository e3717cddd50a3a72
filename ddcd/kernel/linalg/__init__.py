"""Vectors, the band solver and the eigensolver."""
