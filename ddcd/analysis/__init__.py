"""Analyses of a case: model, to arrays, to the kernel, to a result."""
