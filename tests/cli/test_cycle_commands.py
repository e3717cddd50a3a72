"""`ddcd history` and `ddcd cyclic`: their keys, their summaries and their exit statuses."""

import json
import re
from pathlib import Path

import pytest

import ddcd
from tests.support import CASES, shaking

TEXT = (CASES / "earthquake.toml").read_text(encoding="utf-8")


@pytest.fixture
def run(run_ddcd):
    """Runs a command beside case.toml, which has `more` added to it, and quake.AT2."""
    ddcd.save_record(shaking(1, 1.0), "quake.AT2")

    def command(line, more=""):
        Path("case.toml").write_text(TEXT + more, encoding="utf-8")
        done = run_ddcd(*line.split())
        return done.status, done.out, done.err

    return command


def test_the_json_of_a_history_is_that_of_the_library(run):
    status, out, _ = run("history case.toml quake.AT2 --scale 0.8 --json")
    result = ddcd.history(ddcd.load_case("case.toml"), ddcd.load_record("quake.AT2"), scale=0.8)
    assert (status, json.loads(out)) == (0, result.to_dict())
    assert {"status", "roof_m", "max_drift", "damage", "indices", "energy_error"} <= json.loads(out).keys()


@pytest.mark.parametrize(
    ("line", "more", "status", "said"),
    [
        ("history case.toml quake.AT2", "", 0, "Park-Ang"),
        ("history case.toml quake.AT2 --pga 0.01", "[targets]\nbeams = 0", 0, "All targets are met"),
        ("history case.toml quake.AT2 --sa 2g", "[targets]\nbeams = 0.01", 1, "damage of B1."),
        ("history case.toml quake.AT2 --base-shear 1MN", "[limits]\ndrift = 0.005", 1, "storey drift"),
        ("history case.toml quake.AT2 --scale 50", "", 1, "COLLAPSE"),
        ("history case.toml quake.AT2 --scale 1e200", "", 3, "NOT CONVERGED"),
        ("history case.toml quake.AT2 --scale 2 --pga 1", "", 2, "one way only"),
        ("history case.toml quake.AT2 --pga 3kN", "", 2, "--pga"),
        ("history case.toml absent.AT2", "", 2, "absent.AT2"),
        ("history case.toml quake.AT2 --report quake.AT2", "", 2, "quake.AT2"),
        ("cyclic case.toml", "", 0, "2 at 3%"),
        ("cyclic case.toml", "", 0, "show FAILURE: Park-Ang"),
        ("cyclic case.toml", "[limits]\nplastic_rotation = 4", 1, "plastic rotation"),
    ],
)
def test_exit_status(run, line, more, status, said):
    found, out, err = run(line, more)
    assert found == status and said in (err if status == 2 else out)


def test_the_examples_in_the_docs_run(run):
    page = (Path(__file__).parents[2] / "docs" / "histories.md").read_text(encoding="utf-8")
    (commands,), (script,) = (re.findall(rf"```{kind}\n(.*?)```", page, re.S) for kind in ("sh", "python"))
    for line in commands.splitlines():
        assert run(line.removeprefix("ddcd "))[0] == 0, line
    exec(script, names := {})
    keys = {
        *names["result"].to_dict(),
        *names["result"].indices.values,
        *ddcd.cyclic(names["case"]).to_dict(),
    }
    assert {key for key in keys if f"`{key}`" not in page} == set()
