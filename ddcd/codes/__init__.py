"""Formulas of the design codes, each with its clause."""
