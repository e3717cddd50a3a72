"""`record`, `scale`, `match`, `artificial` and `estimate`, run as a user would."""

import json
import math
import re
import shlex
from pathlib import Path

import numpy as np
import pytest

import ddcd
from tests.support import REFERENCE

CASE = REFERENCE / "seismic-3x3-code.toml"
MOMENT = "estimate --storeys 6 --rho 0.38 --alpha 1.6"
COMPOSITE = "estimate --frame composite --soil b --storeys 10 --t1 1.521 --fy 235 --fc '40 MPa'"


@pytest.fixture
def run(run_ddcd):
    """Runs a command in a folder with a case, a sine of 1 s and three bursts of noise."""
    Path("case.toml").write_text(CASE.read_text())
    np.savetxt("sine.txt", 0.1 * np.sin(2 * math.pi * 0.01 * np.arange(4001)))
    for seed in range(3):
        samples = 0.2 * np.random.default_rng(seed).normal(size=600) * np.hanning(600)
        ddcd.save_record(ddcd.Record("burst", 0.02, samples), f"{seed}.AT2")

    def command(line, status=0):
        done = run_ddcd(*shlex.split(line))
        assert done.status == status, done.err
        return done.err if status == 2 else done.json or done.out

    return command


def test_record_gives_the_fixed_keys(run):
    """At resonance Sa is the amplitude over twice the damping."""
    result = run("record sine.txt --dt 0.01 --units g --periods 0,1 --json")
    assert (result["npts"], result["dt_s"], result["pga_g"]) == (4001, 0.01, 0.1)
    assert result["psa_g"] == pytest.approx([0.1, 1.0], rel=1e-3)
    summary = run("record sine.txt --dt 0.01 --units g --periods 1 --damping 10%")
    assert "4001 samples at 0.01 s" in summary and "1      0.4998" in summary


def test_record_writes_the_record_and_its_spectra(run):
    run("record sine.txt --dt 0.01 --units g --periods 1 --out g.csv --spectrum s.csv --fourier f.csv")
    assert ddcd.load_record("g.csv").pga == 0.1
    omega = 2 * math.pi
    spectrum = np.loadtxt("s.csv", delimiter=",", skiprows=1)
    assert spectrum == pytest.approx([1, 1, 9.80665 / omega, 9.80665 / omega**2], rel=1e-3)
    fourier = np.loadtxt("f.csv", delimiter=",", skiprows=1)
    assert fourier[fourier[:, 1].argmax()] == pytest.approx([1, 0.1 * 40 / 2], rel=1e-3)


def test_scale_to_a_pga_and_to_an_ordinate(run):
    assert "Wrote" in run("scale 0.AT2 1.AT2 --pga '3.924 m/s2' --out scaled")
    assert ddcd.load_record("scaled/1.AT2").pga == pytest.approx(0.4)
    result = run("scale sine.txt --dt 0.01 --units g --sa 0.5 --t1 1 --json")
    assert result["factors"] == pytest.approx([0.5], rel=1e-3)


def test_a_set_is_scaled_to_the_spectrum_and_period_of_a_case(run):
    result = run("scale 0.AT2 1.AT2 2.AT2 --case case.toml --json")
    t1 = ddcd.modes(ddcd.load_case(CASE)).periods[0]
    assert result["period_range_s"] == pytest.approx([0.2 * t1, 2 * t1])
    assert result["factors"] == run(f"scale 0.AT2 1.AT2 2.AT2 --ag 0.4 --soil d --t1 {t1} --json")["factors"]
    assert "mean spectrum" in run("scale 0.AT2 1.AT2 --case case.toml", status=1)


def test_match_writes_a_record_on_the_plateau_of_en_1998(run):
    assert "of the target from 0.2 to 1 s" in run("match 0.AT2 --ag 0.3 --soil C --periods 0.2,1 --out m.AT2")
    assert run("record m.AT2 --periods 0.25,0.5 --json")["psa_g"] == pytest.approx(
        [2.5 * 0.3 * 1.15] * 2, rel=0.1
    )


def test_artificial_records_are_named_by_their_seeds(run):
    result = run("artificial --case case.toml --seed 4 --count 2 --dt 0.02 --out quake.AT2 --json")
    assert [record["file"] for record in result["records"]] == ["quake-4.AT2", "quake-5.AT2"]
    first, second = (ddcd.load_record(record["file"]).acceleration for record in result["records"])
    assert abs(np.corrcoef(first, second)[0, 1]) < 0.3
    assert run("record quake-5.AT2 --periods 0.5 --json")["psa_g"] == pytest.approx(
        [2.5 * 0.4 * 1.35], rel=0.1
    )


def test_estimate_prints_the_python_result(run):
    assert run("estimate case.toml --json") == ddcd.estimate(ddcd.load_case(CASE)).to_dict()
    once, twice = (run(f"estimate case.toml --record 0.AT2 --scale {k} --json")["parameters"] for k in (1, 2))
    assert twice["sa_g"] == pytest.approx(2 * once["sa_g"])


def test_estimate_shows_scatter_and_the_largest_sa(run):
    """34.4% is the worked example of Kamaris, Vallianatou and Beskos (2012)."""
    summary = " ".join(run(f"{MOMENT} --sa 0.43 --max-damage 40%").split())
    assert "beams_park_ang 34.4% sd 0.26" in summary and "beams_park_ang 40.0% 0.66 g" in summary


def test_a_missed_drift_limit_sets_the_exit_status(run):
    assert "MISSED" not in run(f"{COMPOSITE} --sa 0.374")
    assert "MISSED" in run(f"{COMPOSITE} --sa 0.6", status=1)


def test_estimate_takes_a_file_of_formulas_and_their_variables(run):
    formula = {"result": "beams", "factor": 0.01, "exponents": {"storeys": 1, "span": 1}}
    Path("fit.json").write_text(json.dumps({"format": "ddcd formulas", "version": 1, "formulas": [formula]}))
    result = run("estimate case.toml --formula fit.json --set span=5 --json")
    assert result["estimates"]["beams"]["value"] == pytest.approx(0.15)


def test_the_examples_in_the_page_on_estimates_run(run, capsys):
    page = (Path(__file__).parents[2] / "docs" / "estimates.md").read_text(encoding="utf-8")
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", page, re.S))
    for line in blocks["sh"].splitlines():
        run(line.removeprefix("ddcd "))
    Path("ours.json").write_text(blocks["json"])
    assert "beams" in run("estimate frame.toml --formula ours.json --set span=6")
    exec(blocks["python"])
    assert float(capsys.readouterr().out) == pytest.approx(0.344, abs=0.001)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("record sine.txt", "--units m/s2"),
        ("record missing.AT2", "no such file"),
        ("record 0.AT2 --periods one", "--periods"),
        ("record 0.AT2 --damping 5", "0.05 for 5%"),
        ("record 0.AT2 --out 0.AT2", "input of the run"),
        ("record 0.AT2 --out a.csv --spectrum a.csv", "a file of their own"),
        ("scale 0.AT2", "one thing to scale to"),
        ("scale 0.AT2 --pga 0.3 --ag 0.3 --soil B", "one thing to scale to"),
        ("scale 0.AT2 --sa 0.5", "--t1"),
        ("scale 1.AT2 0.AT2 --pga 0.3 --out .", "input of the run"),
        ("scale 0.AT2 0.AT2 --pga 0.3 --out twice", "the same name"),
        ("scale 0.AT2 1.AT2 0.AT2 --case case.toml", "the same record"),
        ("match 0.AT2 --ag 0.3 --out m.AT2", "--soil"),
        ("match 0.AT2 --ag 0.3 --soil B --periods 1 --out m.AT2", "shortest and the longest"),
        ("artificial --ag 0.3 --soil F --out a.AT2", "A, B, C, D and E"),
        ("artificial --ag 30 --soil B --out a.AT2", "--ag is in g"),
        ("artificial --case case.toml --out case.toml", "input of the run"),
        (f"{MOMENT} --sa 0.4 --scale 2", "--record"),
        (f"{MOMENT} --sa 0.4 --set sa=1", "once for each name"),
        (f"{MOMENT} --record 0.AT2", "--t1"),
    ],
)
def test_bad_input_is_explained_and_changes_no_file(run, line, message):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert message in run(line, status=2)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before
