"""Expected values are from the definitions: 1 in = 25.4 mm, 1 lbf = 4.4482216152605 N, 1 kgf = 9.80665 N."""

import pytest

from ddcd.files import quantities as q
from ddcd.files.units import Display

KIP = 4.4482216152605


@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [
        ("16 ft", q.LENGTH, 4.8768),
        ("16'-6\"", q.LENGTH, 5.0292),
        ("16 ft 6 1/2 in", q.LENGTH, 5.0419),
        ("5½ in", q.LENGTH, 0.1397),
        ('3/8"', q.LENGTH, 0.009525),
        ("5 000 mm", q.LENGTH, 5),
        ("5\u00a0M", q.LENGTH, 5),
        ("−1,5 m", q.LENGTH, -1.5),
        ("1.234,5 mm", q.LENGTH, 1.2345),
        ("1,234.5 mm", q.LENGTH, 1.2345),
        ("27,5 kN/m", q.LINE_LOAD, 27.5),
        ("27.5 N/mm", q.LINE_LOAD, 27.5),
        ("1.2 kip/ft", q.LINE_LOAD, 1.2 * KIP / 0.3048),
        ("1200 plf", q.LINE_LOAD, 1.2 * KIP / 0.3048),
        ("1200 lb/ft", q.LINE_LOAD, 1.2 * KIP / 0.3048),
        ("2 t/m", q.LINE_LOAD, 19.6133),
        ("5 kips", q.FORCE, 5 * KIP),
        ("0.2 MN", q.FORCE, 200),
        ("40 kip-ft", q.MOMENT, 40 * KIP * 0.3048),
        ("40 kN·m", q.MOMENT, 40),
        ("50 ksi", q.STRESS, 50 * KIP / 0.0254**2 / 1000),
        ("235 N/mm²", q.STRESS, 235),
        ("210 GPa", q.STRESS, 210_000),
        ("8356 cm⁴", q.INERTIA, 8.356e-5),
        ("14.1 in^2", q.AREA, 14.1 * 0.0254**2),
        ("12000 kg", q.MASS, 12),
        ("10 kip", q.MASS, 4.5359237),
        ("3.924 m/s2", q.ACCELERATION, 0.4),
    ],
)
def test_units(text, kind, expected):
    assert q.quantity(text, kind) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ("1,200 mm", "could mean 1.200 or 1200"),
        ("5 kN", "measures a force"),
        ("5 furlongs", "not known"),
        ("10³ mm", "not known"),
        ("2*3 m", "not known"),
        ("1.2.3", "not a number"),
        (float("nan"), "finite"),
        (10**400, "finite"),
        (True, "a number is needed"),
    ],
)
def test_refusals(value, words):
    with pytest.raises(ValueError, match=words):
        q.quantity(value, q.LENGTH)


@pytest.mark.parametrize(
    ("text", "expected"), [("45%", 0.45), ("2,5 %", 0.025), ("L/250", 0.004), ("0.3", 0.3)]
)
def test_ratios(text, expected):
    assert q.ratio(text) == expected


@pytest.mark.parametrize("system", ["SI", "US"])
@pytest.mark.parametrize(
    ("shown_as", "kind"),
    [
        ("length", q.LENGTH),
        ("moment", q.MOMENT),
        ("line_load", q.LINE_LOAD),
        ("mass", q.MASS),
        ("area", q.AREA),
    ],
)
def test_what_is_shown_reads_back(system, shown_as, kind):
    show = Display(system)
    assert q.quantity(f"{show.value(3.7, shown_as)} {show.unit(shown_as)}", kind) == pytest.approx(3.7)
