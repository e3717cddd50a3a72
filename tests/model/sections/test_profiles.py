"""Section properties against closed forms and the producers' tables."""

import csv
import math

import numpy as np
import pytest

from tests.support import SHARED, family, find_profile

PUBLISHED = SHARED / "sections" / "published_properties.csv"


@pytest.mark.skipif(not PUBLISHED.exists(), reason="the published properties may not be redistributed")
def test_every_published_section_within_one_percent():
    rows = list(csv.DictReader(PUBLISHED.read_text(encoding="utf-8").splitlines()))
    assert len(rows) > 100
    for row in rows:
        shape = find_profile(row["name"])
        published = (float(row["A_mm2"]), float(row["Iy_mm4"]))
        assert (shape.area * 1e6, shape.inertia * 1e12) == pytest.approx(published, rel=0.01), row["name"]


@pytest.mark.parametrize(
    ("name", "area", "inertia", "plastic", "weak"),
    [
        ("RECT100x200", 2e4, 100 * 200**3 / 12, 100 * 200**2 / 4, 200 * 100**3 / 12),
        (
            "CHS200x10",
            math.pi * 1900,
            *[math.pi * (200**4 - 180**4) / 64, (200**3 - 180**3) / 6],
            math.pi * (200**4 - 180**4) / 64,
        ),
        (
            "I600x250x10x20",
            15600,
            (250 * 600**3 - 240 * 560**3) / 12,
            (250 * 600**2 - 240 * 560**2) / 4,
            (40 * 250**3 + 560 * 10**3) / 12,
        ),
    ],
)
def test_closed_forms(name, area, inertia, plastic, weak):
    shape = find_profile(name)
    ours = (shape.area * 1e6, shape.inertia * 1e12, shape.plastic_modulus * 1e9, shape.weak_inertia * 1e12)
    assert ours == pytest.approx((area, inertia, plastic, weak))


def test_fillets_add_their_area():
    assert find_profile("I600x250x10x20x24").area * 1e6 == pytest.approx(15600 + (4 - math.pi) * 24**2)


@pytest.mark.parametrize("name", ["IPE", "HEA", "HEB", "HEM", "UB", "UC", "W"])
def test_layers_have_the_properties_of_their_section(name):
    for shape in (*family(name), find_profile("CHS127x4"), find_profile("RECT10x20")):
        levels, areas = np.array(shape.layers).T
        ours = (areas.sum(), areas @ abs(levels), areas @ levels**2)
        assert ours == pytest.approx((shape.area, shape.plastic_modulus, shape.inertia), rel=1e-9)
        assert abs(levels).max() <= shape.depth / 2


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("HE 280 B", "HEB280"),
        ("he280a", "HEA280"),
        ("ipe_300", "IPE300"),
        ("W14×48", "W14X48"),
        ("w 360 x 72", "W14X48"),
        ("305x165x40 UB", "UB305x165x40"),
        ("UKC 203x203x46", "UC203x203x46"),
        ("chs 108 x 3,60", "CHS108x3.6"),
    ],
)
def test_spellings(written, name):
    assert find_profile(written).name == name
