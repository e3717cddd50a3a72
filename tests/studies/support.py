import csv
import html
import re
from pathlib import Path

import numpy as np

import ddcd

PORTAL = """\
[steel]
grade = "S235"

[frame]
bays = [5]
storeys = [3]
columns = "HEB200"
beams = "IPE300"

[loads.G]
beams = 40

[seismic]
gravity = { G = 1.0 }
ag = 0.3
soil = "B"
q = 4
"""


def pulse(period):
    """Two cycles of a sine, with a peak of 0.3 g."""
    times = np.arange(0, 2 * period, 0.01)
    return ddcd.Record(f"pulse {period}", 0.01, 0.3 * np.sin(2 * np.pi * times / period))


def table(path):
    with Path(path).open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def words(report):
    page = re.sub(r"<(style|script).*?</\1>", "", Path(report).read_text(encoding="utf-8"), flags=re.DOTALL)
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", page)).split())
