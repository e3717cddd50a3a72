"""Damage indices and scales."""
