import math
from pathlib import Path
from statistics import geometric_mean

import numpy as np
import pytest
from distributed import KilledWorker

import ddcd
from ddcd.files.case.reader import parse_case
from ddcd.studies.runs import rows
from ddcd.studies.runs.runner import Runner
from tests.studies.support import PORTAL, pulse, table, words


def test_the_command_brackets_each_collapse_and_reports_an_unreadable_record(run_ddcd, scheduler):
    Path("records/notes.txt").write_text("no samples here")
    Path("records/0.6.AT2").rename("records/=<b>$x$.AT2")
    arguments = "ida", "portal.toml", "records", "--out", "out", "--scheduler", scheduler
    done = run_ddcd(*arguments, "--json", "--report", "out/ida.html")
    runs, case = table("out/runs.csv"), ddcd.load_case("portal.toml")
    assert done.status == 2 and "notes.txt" in done.err and len(done.json["problems"]) == 1
    assert done.json["runs"] == len(runs) and runs[-1]["record"] == "'=<b>$x$.AT2"
    for entry in done.json["records"]:
        record, capacity = ddcd.load_record(f"records/{entry['record']}"), entry["collapse_sa_g"]
        ends = [ddcd.history(case, record, sa=share * capacity).status for share in (0.97, 1.03)]
        assert ends == ["ok", "collapse"]
    capacities = [entry["collapse_sa_g"] for entry in done.json["records"]]
    assert len(capacities) == 3
    assert done.json["median_collapse_sa_g"] == pytest.approx(geometric_mean(capacities))
    page = words("out/ida.html")
    assert all(text in page for text in ("at collapse is", "notes.txt", "=<b>$x$.AT2", "Banon-Veneziano"))
    again = run_ddcd(*arguments)
    assert f"{len(runs)} were reused" in again.out and table("out/runs.csv") == runs


def test_an_elastic_oscillator_exceeds_each_drift_limit_where_the_closed_form_says(tmp_path, scheduler):
    """With 5% damping its drift is Sa·g·(T/2π)²/h, under any record."""
    case = ddcd.build_case(
        nodes={"foot": [0, 0], "tip": [0, 4]},
        supports={"foot": "fixed"},
        members={"C": {"from": "foot", "to": "tip", "section": {"A": "1 m^2", "I": "1e-4 m^4"}}},
        seismic={"masses": {"tip": 10}},
        dynamics={"damping": 0.05},
    )
    records = [pulse(0.5), pulse(0.9)]
    by_sa = ddcd.ida(case, records, tmp_path, scheduler=scheduler)
    per_g = 9.81 * (by_sa.period / (2 * math.pi)) ** 2 / 4
    assert by_sa.fragilities["LS_drift"].median == pytest.approx(0.025 / per_g, rel=0.01)
    assert by_sa.fractiles("max_drift")[1][:50] == pytest.approx(per_g * by_sa.intensities[:50], rel=0.01)
    by_pga = ddcd.ida(case, records, tmp_path, measure="pga", scheduler=scheduler)
    for result in by_sa, by_pga:
        assert result.to_dict()["median_collapse_sa_g"] == pytest.approx(0.1 / per_g, rel=0.035)
    assert table(tmp_path / "runs.csv")[0]["pga_g"] == "0.1"


def test_without_a_collapse_there_is_no_median(run_ddcd, scheduler):
    done = run_ddcd(
        "ida",
        "portal.toml",
        "records/*.AT2",
        "--out",
        "o",
        "--up-to",
        "0.2 g",
        "--scheduler",
        scheduler,
        "--json",
    )
    assert (done.status, done.json["median_collapse_sa_g"]) == (0, None)
    assert [entry["outcome"] for entry in done.json["records"]] == ["censored"] * 3


def test_a_frame_that_falls_under_gravity_says_so(run_ddcd, scheduler):
    buckling = PORTAL.replace("[3]", "[15]").replace("beams = 40", 'nodes = { "N1.1" = [0, -2000] }')
    Path("portal.toml").write_text(buckling)
    done = run_ddcd(
        "ida", "portal.toml", "records", "--out", "o", "--scheduler", scheduler, "--report", "r.html"
    )
    assert done.status == 1 and "under gravity alone" in done.out and "under gravity alone" in words("r.html")


def test_solver_failures_are_counted_apart(run_ddcd, scheduler, monkeypatch):
    real = rows.analysis_row

    def failing(result, **columns):
        return real(result, **columns) | ({"status": "not_converged"} if result.status == "collapse" else {})

    monkeypatch.setattr("ddcd.studies.runs.rows.analysis_row", failing)
    done = run_ddcd("ida", "portal.toml", "records/1.2.AT2", "--out", "o", "--scheduler", scheduler, "--json")
    assert (done.status, done.json["median_collapse_sa_g"]) == (3, None)
    assert done.json["solver_failures"] > 0 and done.json["records"][0]["outcome"] == "undecided"


def test_a_run_that_raises_stops_no_other_and_is_tried_again(tmp_path, scheduler, monkeypatch):
    real, arguments = rows.history, (parse_case(PORTAL), [pulse(0.6), pulse(0.9)], tmp_path)

    def failing(case, record, **scaling):
        if record.name == "pulse 0.6":
            raise MemoryError
        return real(case, record, **scaling)

    with monkeypatch.context() as patch:
        patch.setattr("ddcd.studies.runs.rows.history", failing)
        first = ddcd.ida(*arguments, up_to=0.2, scheduler=scheduler)
    assert [curve.record for curve in first.curves] == ["pulse 0.9"] and "MemoryError" in first.problems[0]
    second = ddcd.ida(*arguments, up_to=0.2, scheduler=scheduler)
    assert (len(second.curves), second.reused, second.problems) == (2, first.runs, ())


def test_a_job_that_kills_its_workers_is_found_and_stops_no_other(tmp_path, scheduler, monkeypatch):
    real = Runner._receive

    def killed():
        raise KilledWorker("task", None, 3)

    def receive(runner, future, batch):
        if any(job.name == "pulse 0.9" for job, _ in batch):
            future.result = killed
        real(runner, future, batch)

    monkeypatch.setattr(Runner, "_receive", receive)
    result = ddcd.ida(parse_case(PORTAL), [pulse(0.6), pulse(0.9)], tmp_path, up_to=0.1, scheduler=scheduler)
    assert [curve.record for curve in result.curves] == ["pulse 0.6"]
    assert result.problems == ("pulse 0.9: every worker that tried it died, perhaps for lack of memory.",)


def test_a_worker_with_another_build_is_refused(tmp_path, scheduler, monkeypatch):
    monkeypatch.setattr("ddcd.studies.runs.runner.code_digest", lambda: "another")
    with pytest.raises(ddcd.InputError, match="another build"):
        ddcd.ida(parse_case(PORTAL), pulse(0.6), tmp_path, scheduler=scheduler)


def test_a_record_given_twice_counts_once(tmp_path, scheduler):
    result = ddcd.ida(parse_case(PORTAL), [pulse(0.6)] * 2, tmp_path, up_to=0.1, scheduler=scheduler)
    assert len(result.curves) == 1 and "counted once" in result.warnings[0]


def test_paths_numpy_numbers_and_generators_are_accepted(files, scheduler):
    options = {"up_to": np.float32(0.1), "points": np.int64(1), "scheduler": scheduler}
    for records in Path("records").glob("*.AT2"), np.array(["records"]), ("records/*.AT2",):
        assert len(ddcd.ida("portal.toml", records, Path("out"), **options).curves) == 3


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ddcd.ida({}, "records", "out"), "`case` must be a Case or a path"),
        (lambda: ddcd.ida("portal.toml", [0.1, 0.2], "out"), "`records` must be"),
        (lambda: ddcd.study("k09", None), "`out` must be a path"),
        (lambda: ddcd.verified_design("portal.toml", 7), "`records` must be"),
    ],
)
def test_an_argument_of_the_wrong_type_is_named(call, message):
    with pytest.raises(ddcd.InputError, match=message):
        call()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["none.AT2", "--out", "o"], "no such file"),
        (["records", "--out", "portal.toml"], "this is a file"),
        (["records", "--out", "o", "--workers", "0"], "workers, not 0"),
        (["records", "--out", "o", "--measure", "pgv"], "sa or pga"),
        (["records", "--out", "o", "--tolerance", "5"], "a fraction"),
        (["records", "--out", "o", "--scheduler", "nonsense://127.0.0.1"], "no Dask scheduler"),
    ],
)
def test_bad_input_is_explained(run_ddcd, arguments, message):
    done = run_ddcd("ida", "portal.toml", *arguments)
    assert done.status == 2 and message in done.err
