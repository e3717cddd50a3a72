"""What was released keeps working. That release itself stored the expected values: see snapshot.py."""

import json
import shutil
from pathlib import Path

import pytest

from tests.release import snapshot

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/commands.txt"))
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def frozen(release, name):
    return json.loads((release / f"{name}.json").read_text(encoding="utf-8"))


def inputs_of(release, folder):
    return Path(shutil.copytree(release / "inputs", folder, dirs_exist_ok=True))


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def release(request):
    return request.param


def test_calls_keep_their_arguments_and_defaults(release):
    now = snapshot.signatures()
    for name, old in frozen(release, "signatures").items():
        by_position = [each for each in old if each[1] in POSITIONAL]
        assert now[name][: len(by_position)] == by_position, name
        assert [each for each in old if each not in now[name]] == [], name
        assert [each for each in now[name] if each not in old and each[2] is None] == [], name


def test_commands_keep_their_flags(release):
    now = snapshot.flags()
    for name, old in frozen(release, "flags").items():
        arguments, options = now[name]["arguments"], now[name]["options"]
        assert arguments[: len(old["arguments"])] == old["arguments"], name
        assert options | old["options"] == options, name
        assert not any(required for required, _ in arguments[len(old["arguments"]) :]), name
        assert not any(each[2] for flag, each in options.items() if flag not in old["options"]), name


def assert_same_attributes_and_reports(release, objects):
    attributes, reports = frozen(release, "attributes"), frozen(release, "reports")
    for name, now in snapshot.attributes(objects).items():
        assert sorted(set(attributes[name]) - set(now)) == [], name
    for name, now in snapshot.report_contents(objects).items():
        if old := reports.get(name):
            assert set(old["figures"]) <= set(now["figures"]), name
            for table, columns in old["tables"].items():
                assert set(columns) <= set(now["tables"][table]), (name, table)


def test_results_keep_their_attributes_figures_and_tables(release):
    assert_same_attributes_and_reports(release, snapshot.results(release / "inputs"))


@pytest.mark.parametrize(
    ("release", "line"),
    [(release, line) for release in RELEASES for line in snapshot.command_lines(release)],
    ids=lambda each: getattr(each, "name", each),
)
def test_commands_keep_their_json_and_exit_status(release, line, tmp_path, monkeypatch):
    monkeypatch.chdir(inputs_of(release, tmp_path))
    assert snapshot.differences(frozen(release, "results")[line], snapshot.run(line)) == []


def test_the_comparison_sees_a_changed_figure_and_a_lost_key():
    old = snapshot.sampled({"mass": 1.0, "curve": [1, 2], "message": "It is 49.1%.", "status": "ok"})
    new = {"mass": 1.001, "curve": [1, 2, 3], "message": "It is 49.2%."}
    assert len(snapshot.differences(old, new)) == 4


@pytest.mark.parametrize("share", [1.0, 0.5], ids=["finished", "interrupted"])
def test_stored_results_folders_open_and_resume(release, share, tmp_path, scheduler):
    folder, kept = inputs_of(release, tmp_path), {}
    for name in "ida", *snapshot.STUDIES:
        journal = shutil.copytree(release / f"{name}-results", folder / f"{name}-results") / "journal.jsonl"
        lines = journal.read_bytes().splitlines(keepends=True)
        kept[name] = round(share * len(lines))
        journal.write_bytes(b"".join(lines[: kept[name]]))
    results = snapshot.studies(folder, scheduler=scheduler)
    for name, result in results.items():
        assert result.reused == kept[name] > 0
        stored = frozen(release, f"{name}-results/summary") | {"reused": kept[name]}
        assert snapshot.differences(snapshot.sampled(stored), result.to_dict()) == []
    assert_same_attributes_and_reports(release, results)
