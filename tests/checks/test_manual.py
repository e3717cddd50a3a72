"""The examples in the manual's pages on checks and on design."""

import shlex
from pathlib import Path

import pytest

import ddcd
from tests.support import ROOT, blocks

FRAME = """
steel = { grade = "S235" }
frame = { bays = [5], storeys = [3], columns = "HEB240", beams = "IPE330" }
loads = { G = { beams = 20 }, Q = { beams = 5 }, W = { floors = [10] } }
combinations = { ULS = { G = 1.35, Q = 1.5, W = 1.5 } }
seismic = { gravity = { G = 1.0 }, ag = 0.2, soil = "B", q = 2 }
targets = { beams = 0.4 }
design = { columns = "HEB200..HEB240", beams = "IPE300..IPE330" }
"""


@pytest.mark.parametrize("name", ["checks.md", "design.md"])
def test_the_examples_run(name, run_ddcd):
    page = ROOT / "docs" / name
    Path("frame.toml").write_text(FRAME, encoding="utf-8")
    for line in "".join(blocks(page, "sh")).splitlines():
        program, *arguments = shlex.split(line, comments=True)
        assert (program, run_ddcd(*arguments).status) == ("ddcd", 0), line
    for code in blocks(page, "python"):
        exec(code, {"ddcd": ddcd})
