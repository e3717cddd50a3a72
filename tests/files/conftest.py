import json
import tomllib
from pathlib import Path
from types import SimpleNamespace

import pytest

import ddcd
from ddcd.cli.app import main

CASES = Path(__file__).parents[2] / "cases"


@pytest.fixture
def run_ddcd(capsys, tmp_path, monkeypatch):
    """Runs a command in an empty folder, and gives its exit status and output."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as ending:
            main(list(map(str, arguments)))
        out, err = capsys.readouterr()
        content = json.loads(out) if "--json" in arguments and out else None
        return SimpleNamespace(status=ending.value.code, out=out, err=err, json=content)

    return run


@pytest.fixture
def starter_with():
    """Builds the starter case with some keys of its tables changed. None removes a key or a table."""

    def build(**changes):
        tables = tomllib.loads((CASES / "starter.toml").read_text(encoding="utf-8"))
        for name, change in changes.items():
            tables[name] = tables.get(name, {}) | change if isinstance(change, dict) else change
        return ddcd.build_case(**tables)

    return build
