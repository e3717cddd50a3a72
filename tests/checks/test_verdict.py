"""Every result that a target can judge has one verdict: in Python, in JSON and in the exit status."""

import math
import pickle
from pathlib import Path

import numpy as np
import pytest
import tomlkit

import ddcd
from ddcd.analysis.results import termination
from ddcd.checks.findings import Finding
from ddcd.checks.requirement import Requirement
from ddcd.checks.verdict import Verdict
from ddcd.search.largest_load.crossing import Sample
from ddcd.search.sizing.trials import Trial
from tests.support import shaking

PORTAL = {
    "steel": {"grade": "S235"},
    "frame": {"bays": [5], "storeys": [3], "columns": "HEB200", "beams": "IPE300"},
    "loads": {"G": {"beams": 25}, "W": {"floors": [1]}},
    "combinations": {"ULS": {"G": 1.0, "W": 1.0}},
    "seismic": {"gravity": {"G": 1.0}, "ag": 0.2, "soil": "B", "q": 2},
    "cyclic": {"drifts": [0.002]},
    "design": {"columns": ["HEB200", "HEB220"], "beams": ["IPE300"]},
}
# By ending: the tables that bring it about, and the exit status.
ENDINGS = {
    "met": ({}, 0),
    "missed": ({"limits": {"drift": 0.0002}}, 1),
    "collapse": ({"loads": PORTAL["loads"] | {"G": {"beams": 3000}}}, 1),
    "solver failure": ({}, 3),
}
# By function: its arguments after the case, and its command line.
CALLS = {
    "assess": ((), "assess case.toml"),
    "pushover": ((), "pushover case.toml"),
    "history": (("record.at2",), "history case.toml record.at2"),
    "cyclic": ((), "cyclic case.toml"),
    "design": ((), "design case.toml"),
    "tradeoff": (("beams", [0.5]), "tradeoff case.toml --target beams --values 50%"),
    "maxload": (("W",), "maxload case.toml --load W"),
    "verified_design": ((["record.at2"],), "design case.toml record.at2 --verify"),
}


@pytest.fixture
def write_inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(**changes):
        Path("case.toml").write_text(tomlkit.dumps(PORTAL | changes), encoding="utf-8")
        ddcd.save_record(shaking(1, 0.2, 200), "record.at2")

    return write


def fail_every_analysis(monkeypatch):
    """Each analysis ends as if the solver had failed, with nothing seen to be missed."""
    usual = termination.Termination.__new__
    monkeypatch.setattr(
        termination.Termination, "__new__", lambda cls, *_: usual(cls, "not_converged", "no equilibrium", 0.5)
    )


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize("name", CALLS)
def test_the_result_the_json_and_the_exit_status_agree(name, ending, write_inputs, run_ddcd, monkeypatch):
    (changes, exit_status), (arguments, line) = ENDINGS[ending], CALLS[name]
    write_inputs(**changes)
    if ending == "solver failure":
        fail_every_analysis(monkeypatch)
    result = getattr(ddcd, name)(ddcd.load_case("case.toml"), *arguments)
    command, copy = run_ddcd(*line.split(), "--json"), pickle.loads(pickle.dumps(result))
    for each in result, copy:
        assert each.meets_targets is each.verdict.meets_targets is (ending == "met")
        assert each.to_dict()["meets_targets"] is each.meets_targets
        assert each.verdict.is_undecided is (ending == "solver failure")
        assert bool(each.verdict.misses) is (ending != "met")
    assert copy.to_dict() == result.to_dict()
    assert (command.status, command.json["meets_targets"]) == (exit_status, result.meets_targets)


@pytest.mark.parametrize("name", CALLS)
def test_a_path_stands_for_its_case(name, write_inputs):
    write_inputs()
    call, arguments = getattr(ddcd, name), CALLS[name][0]
    expected = call(ddcd.load_case("case.toml"), *arguments).to_dict()
    assert (
        call("case.toml", *arguments).to_dict() == call(Path("case.toml"), *arguments).to_dict() == expected
    )


@pytest.mark.parametrize("name", CALLS)
def test_a_wrong_type_gets_a_message(name):
    with pytest.raises(ddcd.InputError, match=f"ddcd.{name}: `case` must be a Case or a path, not the dict"):
        getattr(ddcd, name)(PORTAL, *CALLS[name][0])


def test_numpy_values_and_generators_are_accepted(write_inputs):
    write_inputs()
    assert ddcd.history("case.toml", Path("record.at2"), np.float32(0.5), histories=np.True_).scale == 0.5
    assert ddcd.tradeoff("case.toml", "beams", np.array([0.5]), workers=np.int64(1)).meets_targets
    assert ddcd.maxload("case.toml", (name for name in ["W"])).loads == ("W",)


@pytest.mark.parametrize("name", ["pushover", "history", "cyclic"])
def test_the_assessment_of_a_single_analysis_has_its_verdict_and_its_result(name, write_inputs):
    write_inputs(**ENDINGS["missed"][0])
    result = getattr(ddcd, name)("case.toml", *CALLS[name][0])
    assert result.assessment.misses == result.misses != []
    assert list(result.assessment.to_dict()["scenarios"].values()) == [result.to_dict()]


def finding(excess, check="damage", enforced=True):
    return Finding(check, check, "ULS", "B1.1", 0.5, 0.4, excess, enforced)


@pytest.mark.parametrize(
    ("value", "passed"), [(0.3, True), (0.4, True), (math.nextafter(0.4, 1), False), (math.nan, False)]
)
def test_an_assessment_and_both_searches_share_one_pass_rule(value, passed):
    excess = Requirement("damage", None, np.array([0.4]), 1.0, str, str).excess(np.array([value]))
    trial = Trial((0,), 1.0, excess, float(excess.clip(0).sum()))
    assert (
        finding(excess[0]).passed is Sample(1.0, finding(excess[0]), False).passed is trial.passed is passed
    )


def test_a_check_that_is_not_enforced_neither_misses_nor_governs():
    verdict = Verdict([finding(-0.1), finding(0.5, "shear", enforced=False)])
    assert (verdict.meets_targets, verdict.misses, verdict.governing.check) == (True, [], "damage")


def test_a_miss_or_a_collapse_decides_a_verdict_that_the_solver_left_open():
    failed = Verdict([finding(10.5, "equilibrium")], "not_converged")
    missed = Verdict.of_all([failed, Verdict([finding(0.1)])])
    assert failed.is_undecided and not missed.is_undecided
    assert missed.certain_misses == [finding(0.1)]
    assert Verdict.of_all([failed, Verdict([finding(10.2, "equilibrium")], "collapse")]).status == "collapse"
