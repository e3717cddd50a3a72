"""Sections by name or by their dimensions, from the shipped catalogues and from users' own."""
