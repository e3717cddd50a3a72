"""Whatever they are given, the readers yield a result or an InputError."""

import copy
import io
import math
import os
import tomllib
from contextlib import suppress

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import ddcd
from ddcd.analysis.overview import overview
from ddcd.files.case.reader import parse_case
from ddcd.files.case.tables.table import Table
from tests.support import CASES

pytestmark = pytest.mark.filterwarnings("ignore::ddcd.InputWarning")
quick = settings(
    max_examples=int(os.environ.get("DDCD_EXAMPLES", 100)),
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)

TEXTS = [(CASES / f"{name}.toml").read_text(encoding="utf-8") for name in ("design", "portal", "us-units")]
TEXTS.append("""
steel = { fy = 300, fu = 400, ultimate_strain = 0.1 }
frame = { bays = [5, 5], storeys = [3], columns = { D = 0.2, t = 0.01 }, beams = [{ A = 0.01, I = 1e-4 }] }
members = { "B1.1" = { release = ["end"], group = "own", restraint = 2 } }
supports = { "N0.1" = ["x", "y"] }
sections = { "C*.2" = { h = 0.3, b = 0.2, tw = 0.01, tf = 0.02 } }
loads.G.members = { "B1.1" = [1, 2], "C1.1" = [{ load = 1, direction = "normal" }] }
loads.G.points = [{ member = "B1.2", at = "50%", fy = -5 }]
seismic = { masses = { "N1.1" = 5 }, spectrum = [[0, 1], [1, 2.5]], target = "N2", pattern_load = "G" }
hazards.rare = { ag = 0.5, groups = { own = 0.3 }, members = { "C1.1" = 0.1 } }
[design]
groups = { corner = ["C1.1", "C1.3"] }
candidates = { corner = ["HEA200..HEA300", { b = 0.1, h = 0.2 }] }
fixed = ["C1.2"]
min_depth = 0.1
costs = { HEA = 1, RECT = 2, I = 1, elastic = 1 }
""")
TABLES = {
    "nodes": "name;x (m);y;support\nA;0;0;fixed\nB;0;6,5;\n",
    "members": "name,from,to,section,restraint\npost,A,B,PG1,2\n",
    "catalogues": "Title\nname\th\tb\ttw\ttf\tr\n\tmm\tmm\tmm\tmm\tmm\nPG1\t300\t150\t7.1\t10.7\t15\n",
    "spectrum": "T,Sa (g)\n0,0.3\n1,0.7\n",
}
WORDS = [
    "A",
    "B",
    "G",
    "up",
    "N1.1",
    "B1.1",
    "C*",
    "beams",
    "HEB200",
    "IPE",
    "CHS9x9",
    "IPE80..IPE200",
    "file",
]
WORDS += ["", " ", "1", "45%", "1/0", "3 ft", "1,200", "1e308 m", "5 m/m", "fixed", "N2", "\x00", "..", "x"]
KEYS = st.sampled_from(sorted({key for table in Table.__subclasses__() for key in table.key_names()}) + WORDS)
LEAVES = st.one_of(
    st.sampled_from([*WORDS, 0, 1, -1, 0.5, 3, 1e-300, 1e14, 10**400, True, False]),
    st.floats(),
    st.text(max_size=8),
    st.dates(),
)
VALUES = st.recursive(
    LEAVES, lambda inner: st.lists(inner, max_size=4) | st.dictionaries(KEYS, inner, max_size=3), max_leaves=6
)
SCRAPS = st.sampled_from([*"[]{}\"'=,;.#\n\t\\-0e|“", '"""', "[[", *WORDS]) | st.text(max_size=3)
EDITS = st.lists(st.tuples(st.integers(0, 10_000), st.integers(0, 12), SCRAPS), min_size=1, max_size=4)


def edited(text, edits):
    for place, cut, scrap in edits:
        start = place % (len(text) + 1)
        text = text[:start] + scrap + text[start + cut :]
    return text


def check_outcome(read):
    """A case has finite geometry, and an error has something to say."""
    try:
        case = read()
    except ddcd.InputError as error:
        assert error.problems
        assert all(problem.isprintable() and len(problem) < 1500 for problem in error.problems)
    else:
        assert all(0 < case.frame.length(member) < math.inf for member in case.frame.members)
        with suppress(ddcd.InputError):
            assert all(map(math.isfinite, (load["fy_kN"] for load in overview(case)["loads"].values())))


def holders(node):
    if isinstance(node, dict | list):
        yield node
        for child in node.values() if isinstance(node, dict) else node:
            yield from holders(child)


@quick
@given(st.sampled_from(TEXTS), st.data())
def test_any_value_at_any_key(text, data):
    tables = tomllib.loads(text)
    for _ in range(data.draw(st.integers(1, 2))):
        holder = data.draw(st.sampled_from([each for each in holders(tables) if each]))
        slots = (
            st.sampled_from(list(holder)) | KEYS
            if isinstance(holder, dict)
            else st.integers(0, len(holder) - 1)
        )
        holder[data.draw(slots)] = copy.deepcopy(data.draw(VALUES))
    check_outcome(lambda: ddcd.build_case(**tables))


@quick
@given(st.sampled_from(TEXTS), EDITS)
def test_any_edit_of_a_case(text, edits):
    bare = "\n".join(line.split("#")[0].strip() for line in text.splitlines())
    check_outcome(lambda: parse_case(edited(bare, edits)))


@quick
@given(
    content=st.binary(max_size=60), mark=st.sampled_from([b"", b"\xff\xfe", b"\xef\xbb\xbf", b"title = '"])
)
def test_any_bytes(tmp_path, content, mark):
    (tmp_path / "case.toml").write_bytes(mark + content)
    check_outcome(lambda: ddcd.load_case(tmp_path / "case.toml"))


def with_tables(folder, **changed):
    for key, text in TABLES.items():
        (folder / key).write_bytes(changed.get(key, text.encode()))
    seismic = {"spectrum": folder / "spectrum", "q": 2, "masses": {"B": 1}}
    links = {key: folder / key for key in ("nodes", "members", "catalogues")}
    return ddcd.build_case(steel={"grade": "S235"}, seismic=seismic, **links)


def test_the_unedited_inputs_are_valid(tmp_path):
    assert all(overview(parse_case(text))["members"] for text in TEXTS)
    assert with_tables(tmp_path).frame.nodes["B"] == (0, 6.5)


@quick
@given(key=st.sampled_from(list(TABLES)), edits=EDITS)
def test_any_edit_of_a_table(tmp_path, key, edits):
    check_outcome(lambda: with_tables(tmp_path, **{key: edited(TABLES[key], edits).encode()}))


@settings(quick, max_examples=quick.max_examples // 4)
@given(
    place=st.tuples(st.integers(1, 4), st.integers(1, 5)),
    cell=st.floats() | st.dates() | st.booleans() | st.sampled_from(["=A1", "#N/A", "mm", "x", "1,5", None]),
    kept=st.sampled_from([None, None, None, 4, 2000]),
)
def test_any_cell_or_a_cut_workbook(tmp_path, place, cell, kept):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for line in TABLES["nodes"].splitlines():
        book.active.append(line.split(";"))
    book.active.cell(*place).value = cell
    book.save(content)
    check_outcome(lambda: with_tables(tmp_path, nodes=content.getvalue()[:kept]))
