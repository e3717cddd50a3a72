"""Braced and composite cases, from their keys to their designs and reports."""

import json
import math

import pytest
from pytest import approx

import ddcd
from ddcd.analysis.fe.structure import Structure
from ddcd.files.case.reader import parse_case
from ddcd.files.case.writer import case_text
from ddcd.studies.verification.verified_design import verified_design
from tests.support import example, find_profile, shaking, solved

TWO_STOREYS = {"bays": [6, 6], "storeys": [3, 3]}
SMALL_BRACED = TWO_STOREYS | {"braced_bays": 1, "braces": "CHS127x4"}
SMALL_COMPOSITE = {"bays": [5], "storeys": [3, 3], "columns": "CFT406.4x6.3", "beams": "IPE240"}
POINT_ON_A_BRACE = {"G": {"beams": 20, "points": {"member": "X1.2a", "at": 1, "fy": -5}}}


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("braced", {"frame": {"braced_bays": [4]}}, "no bay 4"),
        ("braced", {"frame": {"braced_bays": [2, 2]}}, "twice"),
        ("braced", {"frame": {"braced_bays": [0]}}, "from 1 up"),
        ("braced", {"frame": {"braces": "CFT219.1x5"}, "concrete": {"fc": 30}}, "cannot be a filled tube"),
        ("braced", {"members": {"X1.2a": {"release": "start"}}}, "pinned at both ends"),
        ("braced", {"members": {"B1.1": {"role": "beam", "tension_only": True}}}, "only a brace"),
        ("braced", {"loads": POINT_ON_A_BRACE}, "takes no load"),
        ("braced", {"limits": {"brace_slenderness": 180}}, "looks like L/r"),
        ("braced", {"limits": {"performance_levels": True}}, "composite frame without braces"),
        ("composite", {"frame": {"slab": 150}}, "between 0 and 1"),
        ("composite", {"frame": {"slab": None, "slab_width": 1}}, "needs a slab"),
        ("composite", {"members": {"C1.1": {"slab": 0.1}}}, "is no beam"),
        ("composite", {"concrete": {"fc": 4000}}, "between 10 and 80"),
        ("composite", {"seismic": {"soil": "C"}}, "soil B or D"),
        ("composite", {"design": {"costs": {"CFT": 1, "IPE": 1}}}, "Add concrete"),
    ],
)
def test_bad_input_is_refused(name, changes, words):
    with pytest.raises(ddcd.InputError, match=words):
        ddcd.assess(example(name, **changes))


@pytest.mark.parametrize(
    ("name", "area", "inertia", "plastic"),
    [("SHS100x5", 18.7, 279, 66.4), ("RHS200x100x8", 44.8, 2234, 282), ("CHS168.3x5", 25.7, 856, 133)],
)
def test_tubes_have_the_properties_of_en_10210(name, area, inertia, plastic):
    shape = find_profile(name)
    found = shape.area * 1e4, shape.inertia * 1e8, shape.plastic_modulus * 1e6
    assert found == approx((area, inertia, plastic), rel=0.004)


def test_braces_are_sized_to_their_target_within_their_slenderness():
    """The braced bay is off the middle, so the two directions differ."""
    changes = {"targets": {"braces": 0.3}, "limits": {"min_brace_slenderness": 1.3}}
    case = example("braced", frame=SMALL_BRACED, design={"fixed": ["columns", "beams"]}, **changes)
    result = ddcd.design(case)
    again = ddcd.assess(parse_case(case_text(result.case, "sized.toml")))
    assert result.found and again.meets_targets
    assert 0.15 < again.damage.braces == result.assessment.damage.braces <= 0.3
    for brace in (member.profile for member in again.case.frame.members if member.role == "brace"):
        assert 1.3 <= math.hypot(6, 3) / math.sqrt(brace.inertia / brace.area) / 93.9 <= 2


def test_the_largest_load_brings_the_braces_to_their_target():
    result = ddcd.maxload(example("braced", targets={"braces": 0.2}), "seismic").to_dict()
    assert result["damage"]["braces"] == approx(0.2, abs=0.005)


def test_a_brace_is_checked_by_its_buckling_resistance():
    """EN 1993-1-1: CHS127x4 over 6.708 m has λ = 1.641, so χ = 0.318 on curve a, and Nb = 105 kN."""
    loads, wind = {"G": {"floors": [80, 0]}}, {"gravity": {"G": 1}}
    case = example(
        "braced",
        frame=SMALL_BRACED,
        loads=loads,
        combinations=wind,
        seismic={"ag": 1e-3, "masses": {"N2.1": 1}},
    )
    pushed = -solved(case).diagrams["X1.1b"].axial[0]
    assert ddcd.assess(case, ec3=True).capacity_ratios["X1.1b"] == approx(pushed / 105, rel=0.03)


def test_self_weight_holds_the_concrete_but_the_mass_does_not():
    case = example("composite", frame=SMALL_COMPOSITE, loads={"G": {"self_weight": True}})
    steel = 7.85 * (12 * math.pi / 4 * (0.4064**2 - 0.3938**2) + 10 * 39.12e-4)
    concrete = 2.5 * (12 * math.pi / 4 * 0.3938**2 + 10 * 0.15 * 0.175 * 5)
    assert Structure(case).mass == approx(steel, rel=1e-3)
    assert sum(fy for _, fy, _ in solved(case).reactions.values()) == approx(
        9.81 * (steel + concrete), rel=1e-3
    )


def test_strong_columns_count_a_sagging_and_a_hogging_beam():
    case = example("composite", frame=SMALL_COMPOSITE | {"bays": [5, 5]}, seismic={"ag": 0.01})
    column, beam = (case.composite(case.frame.members[i]).plastic_moments() for i in (0, 3))
    (check,) = (each for each in ddcd.assess(case).checks if each.check == "strong_columns")
    assert check.subject == "joint N1.2"
    assert 1 < check.value / (2 * column[0] / beam.sum()) < 1.1  # compression strengthens a filled tube


def test_a_design_keeps_the_drift_of_every_level_and_is_verified(tmp_path):
    candidates = {"columns": ["CFT355.6x6", "CFT406.4x6.3", "CFT457x8"], "beams": "IPE200..IPE330"}
    case = example("composite", frame=SMALL_COMPOSITE, seismic={"soil": "D", "ag": 0.36}, design=candidates)
    result = verified_design(case, [shaking(1, 0.3, 200)])
    content = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    estimate = ddcd.estimate(result.case)
    assert result.design.found and estimate.meets_drift_limits
    assert content["performance_levels"] == estimate.to_dict()["performance_levels"]
    structure = result.design.assessment.structure
    steel = structure.member_masses @ [1.3 if m.role == "column" else 1 for m in structure.members]
    assert content["cost"] == approx(1000 * (steel + 0.05 * structure.concrete_masses.sum()))
    drifts = [level["mean_drift"] for level in content["verification"]["performance_levels"]]
    assert len(drifts) == 5 and drifts == sorted(drifts)
    ddcd.write_report(result, tmp_path / "design.html")
    assert "Near collapse" in (tmp_path / "design.html").read_text(encoding="utf-8")


def test_a_level_whose_drift_is_missed_fails_the_assessment():
    result = ddcd.assess(example("composite", seismic={"ag": 0.6}))
    missed = {miss.subject: miss.value for miss in result.misses if miss.check == "performance_levels"}
    levels = ddcd.estimate(result.case).levels
    assert missed and missed == approx(
        {f"level {e.level.name}": e.drift for e in levels if not e.meets_drift}
    )
