"""Timings beside OpenSees, and the stress run. Run them from the checkout's root."""

from pathlib import Path

DATA = Path(__file__).parent.parent / "tests" / "validation" / "data"
