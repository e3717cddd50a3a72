"""The US standards."""
