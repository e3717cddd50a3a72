"""Damage and drift from fitted formulas, without a nonlinear analysis."""
