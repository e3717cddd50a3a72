"""Parametric studies, and the formulas that are fitted to them."""
