"""What happens when nobody reads the summary."""

import subprocess
import sys

from tests.support import REFERENCE, ROOT


def test_files_are_written_although_the_pipe_is_closed(tmp_path):
    table = tmp_path / "modes.csv"
    command = [sys.executable, "-m", "ddcd", "modes", REFERENCE / "seismic-3x3-code.toml", "--out", table]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE) as running:
        running.stdout.close()
    assert (running.returncode, table.exists()) == (0, True)
