"""Timings beside OpenSees, and the stress run. Run them from the checkout's root."""

from pathlib import Path

_ROOT = Path(__file__).parent.parent
DATA = _ROOT / "tests" / "validation" / "data"
RECORDS = _ROOT.parent / "shared" / "data" / "records"  # real ones, which may not be shipped
