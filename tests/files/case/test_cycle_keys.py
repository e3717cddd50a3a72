"""The keys of hinges, cycles, leaning loads and sections that are given by their strengths."""

import pytest

import ddcd
from ddcd.files.case.reader import parse_case
from ddcd.files.case.writer import case_text
from ddcd.model.cycles import EndHinges, Protocol
from tests.support import example

STRONG = {"A": 0.01, "I": 1e-4, "Mp": "0.2 MNm", "Np": 2500, "strength_loss": 3}


def test_the_keys_reach_the_model(starter_with):
    case = starter_with(
        hinges={"law": "Ramberg Osgood", "exponent": 7, "degradation": {"n1": 2, "n2": 9, "sr": "60%"}},
        cyclic={"displacements": ["10 mm", 0.02], "cycles": 3},
        dynamics={"model": "hinges", "ultimate_ductility": 6},
    )
    assert case.hinges == EndHinges("ramberg-osgood", exponent=7, degradation=(2, 9, 0.6))
    assert case.protocol == Protocol(((0.01, 3), (0.02, 3)), in_metres=True)
    assert (case.analysis.model, case.dynamics.model, case.dynamics.ultimate_ductility) == (
        "fibre",
        "hinge",
        6,
    )


def test_a_section_by_its_strengths_is_written_back_whole(starter_with, tmp_path):
    profile = starter_with(sections={"beams": STRONG}).frame.members[-1].profile
    assert (profile.plastic_moment, profile.squash_load, profile.strength_loss) == (200, 2500, 3)
    changed = example("earthquake").with_profiles({"B1.1": profile})
    members = parse_case(case_text(changed, tmp_path / "case.toml")).frame.members
    assert [member.name for member in members if member.profile == profile] == ["B1.1"]


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"hinges": {"exponent": 5}}, "has an exponent"),
        ({"hinges": {"law": "ramberg-osgood", "hardening": 0.02}}, "Remove hardening"),
        ({"hinges": {"hardening": 3}}, '"3%"'),
        ({"hinges": {"degradation": {"n1": 5, "n2": 5, "Sr": 0.5}}}, "greater than n1"),
        ({"hinges": {"degradation": {"n1": 1, "n2": 5}}}, "Sr: this is missing"),
        ({"hinges": {"n1": 1}}, "degradation"),
        ({"cyclic": {"up_to": "2%", "drifts": [0.01]}}, "Keep one"),
        ({"cyclic": {"drifts": [0.01, 0.02], "cycles": [1, 2, 3]}}, "2 amplitudes but 3"),
        ({"cyclic": {"drifts": [2]}}, '"2%"'),
        ({"cyclic": {"cycles": 2}}, "its own cycles"),
        ({"cyclic": {"drifts": 0.01, "cycles": 1_000_000}}, "over the limit"),
        ({"dynamics": {"ultimate_ductility": 1}}, "between 1.1 and 100"),
        ({"loads": {"G": {"beams": 20, "leaning": [5, 5]}}}, "3 storeys"),
        ({"loads": {"G": {"beams": 20, "leaning": -5}}}, "at least 0"),
        ({"sections": {"beams": {"A": 0.01, "I": 1e-4, "Mp": 200}}}, "Give those four"),
        ({"frame": {"braced_bays": [2], "braces": STRONG}}, "no end hinges"),
    ],
)
def test_errors(starter_with, tables, message):
    with pytest.raises(ddcd.InputError, match=message):
        starter_with(**tables)


def test_a_hinge_law_that_nothing_uses_is_pointed_out(starter_with):
    with pytest.warns(ddcd.InputWarning, match="no hinge law"):
        starter_with(hinges={"law": "bounding-line"})
