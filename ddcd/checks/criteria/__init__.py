"""The checks, each a subclass of `Check`. Those that share their helpers share a module."""
