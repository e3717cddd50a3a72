import subprocess
import sys

import pytest

from ddcd.files.records import save_record
from tests.studies.support import PORTAL, pulse
from tests.support import ROOT


@pytest.fixture(scope="module")
def started():
    """Starts `python -m ...`, and ends it after the module's tests."""
    processes = []

    def start(*arguments):
        command = [sys.executable, "-m", *map(str, arguments)]
        processes.append(
            subprocess.Popen(command, cwd=ROOT, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        )
        return processes[-1]

    yield start
    for process in processes:
        process.kill()
        process.wait()


@pytest.fixture
def files(tmp_path, monkeypatch):
    """A working folder that holds portal.toml, and three short records in records/."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "portal.toml").write_text(PORTAL)
    (tmp_path / "records").mkdir()
    for period in 0.6, 0.9, 1.2:
        save_record(pulse(period), tmp_path / "records" / f"{period}.AT2")
    return tmp_path


@pytest.fixture
def run_ddcd(run_ddcd, files):
    """The same, among those files."""
    return run_ddcd
