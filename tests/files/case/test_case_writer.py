"""A written case is read back with the same sections, and keeps everything else."""

import random

import pytest

import ddcd
from ddcd.files.case.reader import parse_case
from ddcd.files.case.writer import case_text
from ddcd.files.catalogues import by_dimensions
from ddcd.model.sections.profiles import ElasticProfile
from tests.support import CASES, family, find_profile

POOL = [
    *family("IPE")[5:8],
    find_profile("CHS127x4"),
    by_dimensions.i_section(0.6, 0.25, 0.01, 0.02, name="girder", family="welded"),
]
AWKWARD = {
    "spellings": """
Steel.grade = "S235"
Frame = { Bays = [5, 5], Stories = [3, 3], Columns = "heb 200" }
[MEMBERS]
b1.1 = { Profile = "IPE200" }
[MEMBERS.C1.1.section]
D = 0.2
t = 0.01
[Sections]
C2.1 = "HEB300"
"C*.3" = "HEB220"
""",
    "dotted and scattered": """
frame.bays = [5, 5, 5]
steel.grade = "S235"
frame.storeys = [3, 3]
frame.beams = "IPE300"
[members."B1.1"]
release = "end"
[design]
split_columns = true
fixed = "B1.2"
[members."B2.1"]
section.b = 0.1
section.h = 0.2
""",
    "general": """
sections = { rafters = "IPE300" }
[steel]
grade = "S235"
[nodes]
1 = [0, 0]
2 = [0, 3]
3 = [4, 4]
4 = [8, 3]
[supports]
1 = "fixed"
[members]
1 = { from = 1, to = 2 }  # the post
2.from = 2
2.to = 3
2.group = "rafters"
[members.3]
from = 3
to = 4
group = "rafters"
""",
}
TEXTS = AWKWARD | {
    path.stem: path.read_text(encoding="utf-8") for path in CASES.glob("*.toml") if path.stem != "tall"
}


def read_back(case):
    return parse_case(case_text(case, "sized.toml"))


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("unit", ["group", "name"])
def test_any_sections_are_read_back(name, unit):
    case, chance = parse_case(TEXTS[name]), random.Random(name)
    for _ in range(2):  # The second round starts from a written file.
        chosen = {getattr(m, unit): chance.choice(POOL) for m in case.frame.members}
        free = (m for m in case.frame.members if not isinstance(m.profile, ElasticProfile))
        sized = case.with_profiles({m.name: chosen[getattr(m, unit)] for m in free})
        case = read_back(sized)
        assert case == sized


def test_only_the_changed_sections_differ():
    case = parse_case(TEXTS["wind"])
    sized = case.with_profiles(dict.fromkeys(["B2.1", "B2.2"], find_profile("IPE300")))
    assert case_text(sized, "sized.toml") == TEXTS["wind"].replace('"IPE270"', '"IPE300"')


def test_a_comment_beside_a_section_stays():
    case = parse_case(TEXTS["wind"])
    sized = case.with_profiles(dict.fromkeys(["C1.1", "C1.2", "C1.3"], find_profile("HEB180")))
    assert case_text(sized, "sized.toml") == TEXTS["wind"].replace('"HEB160"', '"HEB180"')


def test_a_case_built_in_python_is_written():
    case = ddcd.build_case(
        frame={"bays": [5], "storeys": [3], "columns": {"A": 0.01, "I": 1e-4}},
        steel={"grade": "S235"},
        loads={"G": {"points": [{"member": "B1.1", "at": 2, "fy": -5}]}},
        combinations={"ULS": {"G": 1.35}},
        title='"quoted"\n',
    )
    sized = case.with_profiles({"B1.1": POOL[-1]})
    assert read_back(sized) == sized
    assert read_back(sized).frame.members[0].profile == ElasticProfile("elastic", 0.01, 1e-4)
