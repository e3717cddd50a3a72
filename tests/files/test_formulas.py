import json

import pytest

import ddcd
from ddcd.estimates.inputs import published_formulas
from ddcd.files.formulas import load_formulas, save_formulas

ENTRY = {
    "result": "roof_damage",
    "factor": 0.1,
    "exponents": {"span": 0.5, "sa": 2},
    "references": {"span": 2},
}
FILE = {"format": "ddcd formulas", "version": 1, "ranges": {"span": [4, 6]}, "formulas": [ENTRY]}


def write(tmp_path, content):
    path = tmp_path / "fit.json"
    path.write_text(content if isinstance(content, str) else json.dumps(content), encoding="utf-8-sig")
    return path


def test_a_file_of_formulas_is_applied_with_its_ranges(tmp_path):
    result = ddcd.estimate(parameters={"span": 8, "sa": 0.5}, formulas=write(tmp_path, FILE), max_damage=0.8)
    assert result.values["roof_damage"].value == pytest.approx(0.1 * (8 / 2) ** 0.5 * 0.5**2)
    assert result.largest_sa["roof_damage"].sa == pytest.approx(2)
    assert result.outside_ranges == {"span": (4, 6)}


def test_saved_formulas_read_back_the_same(tmp_path):
    formulas = published_formulas("composite", "D") + published_formulas("moment")
    save_formulas(formulas, tmp_path / "copy.json")
    assert load_formulas(tmp_path / "copy.json") == formulas


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("{", "not valid JSON.*line 1"),
        ("[" * 100_000, "not valid JSON"),
        ('{"format": 1, "format": 2}', "stands twice"),
        ([], "not a file of formulas"),
        (FILE | {"version": 2}, "newer ddcd"),
        (FILE | {"formulas": []}, "formulas: "),
        (FILE | {"ranges": {"span": [6, 4]}}, "ranges.span: .*lower limit comes first"),
        (FILE | {"formulas": [ENTRY | {"factor": -1}]}, r"formulas\[0\].factor"),
        (FILE | {"formulas": [ENTRY | {"exponents": {"span": float("nan")}}]}, "exponents.span"),
        (FILE | {"formulas": [ENTRY | {"scater": 0.3}]}, "scater"),
        (FILE | {"formulas": [ENTRY | {"references": {"spam": 2}}]}, "spam has no exponent"),
    ],
    ids=range(11),
)
def test_an_error_is_named_with_its_file_and_key(tmp_path, content, message):
    with pytest.raises(ddcd.InputError, match=f"fit.json: .*{message}"):
        load_formulas(write(tmp_path, content))
