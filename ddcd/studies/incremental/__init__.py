"""Incremental dynamic analysis."""
