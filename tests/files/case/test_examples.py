"""The shipped cases, and the cases in the pages about input, do what they say."""

import re
import tomllib

import jsonschema
import numpy as np
import pytest

import ddcd
from ddcd.files.case.schema import case_schema
from ddcd.files.case.tables.table import Table
from tests.support import ROOT, blocks

SCHEMA = case_schema()
MISSED = {"wind": ("columns", 0.31), "seismic": ("beams", 0.49)}  # OpenSees; their comments quote these


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("path", sorted(ROOT.glob("cases/*.toml")), ids=lambda path: path.stem)
def test_each_case_runs(path):
    case = ddcd.load_case(path)
    assert not case.source.warnings
    if not all(member.profile for member in case.frame.members):
        case = ddcd.design(case).case
    result = ddcd.assess(case).to_dict()
    assert (result["status"], result["meets_targets"]) == ("ok", path.stem not in MISSED)
    if path.stem in MISSED:
        role, damage = MISSED[path.stem]
        assert result["damage"][role] == pytest.approx(damage, abs=0.01)


def test_the_same_frame_in_kip_and_feet_gives_the_same_results(starter_with):
    kip, foot = 4.4482216152605, 0.3048
    ksi = kip / 0.0254**2 / 1000
    us = starter_with(
        steel={"fy": f"{235 / ksi} ksi", "fu": f"{360 / ksi} ksi", "E": f"{210e6 / ksi} psi"},
        frame={"bays": [f"{5 / foot} ft"] * 3, "storeys": [f"{36 / foot} in"] * 3},
        loads={"G": {"beams": f"{27.5 / kip * foot} kip/ft", "floors": f"{10 / kip} kip"}},
        seismic={"ag": f"{0.4 * 9.81 / foot} ft/s2"},
    )
    si = starter_with(loads={"G": {"beams": 27.5, "floors": 10}})
    ours, theirs = ddcd.pushover(us).to_dict(), ddcd.pushover(si).to_dict()
    assert ours["damage"]["members"] == pytest.approx(theirs["damage"]["members"], abs=1e-8)
    for key in ("periods_s", "design_shear_kN", "curve"):
        np.testing.assert_allclose(ours[key], theirs[key], rtol=1e-8, atol=1e-9)


@pytest.mark.filterwarnings("ignore:.*in no combination")
@pytest.mark.parametrize(
    "text",
    blocks(ROOT / "docs" / "case-file.md", "toml") + blocks(ROOT / "docs" / "sections.md", "toml"),
    ids=lambda t: t[:12],
)
def test_toml_in_the_docs_is_valid(text):
    """A block without a frame of its own adds to the first one."""
    first, tables = tomllib.loads(blocks(ROOT / "docs" / "case-file.md", "toml")[0]), tomllib.loads(text)
    jsonschema.validate(tables, SCHEMA)
    if "nodes" not in tables:
        tables = first | tables | {"loads": first["loads"] | tables.get("loads", {})}
    assert ddcd.build_case(**tables).frame.members


def test_the_tables_in_the_docs_make_their_case(tmp_path):
    for name, text in re.findall(r"`([\w.]+)`:\n\n```\w+\n(.*?)```", page("input-files.md"), re.S):
        (tmp_path / name).write_text(text, encoding="utf-8")
    case = ddcd.load_case(tmp_path / "shed.toml")
    assert (case.frame.nodes["C"], case.frame.members[1].profile.web) == ((9, 6.5), 0.0085)


def test_every_key_is_in_the_docs():
    text = page("case-file.md") + page("sections.md")
    tables = [table for table in Table.__subclasses__() if table.__module__.startswith("ddcd.files.")]
    keys = {key for table in tables for key in table.key_names()}
    assert {key for key in keys if not re.search(rf"`\[?{key}[`\].]", text)} == set()
