"""Figures, tables and the HTML page, from result objects alone."""
