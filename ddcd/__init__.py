"""Direct damage-controlled design of plane steel frames."""

__version__ = "0.1.0"
