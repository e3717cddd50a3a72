import json
from types import SimpleNamespace

import pytest

from ddcd.cli.app import main


@pytest.fixture
def run_ddcd(capsys, tmp_path, monkeypatch):
    """Runs a command in `tmp_path`, and gives its exit status and output."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as ending:
            main(list(map(str, arguments)))
        out, err = capsys.readouterr()
        content = json.loads(out) if "--json" in arguments and out else None
        return SimpleNamespace(status=ending.value.code, out=out, err=err, json=content)

    return run
