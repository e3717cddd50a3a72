"""An IDA on one worker and on two, and the client's memory in a long study. Linux only.

Each is the whole command in a new process, so the times include the start of the workers.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from benchmarks.measure import duration, print_table
from tests.support import RECORDS, REFERENCE

CASE = REFERENCE / "history-3x3.toml"
STUDY = """\
analysis = "pushover"
case = '{case}'
roof_drift = [0.004, 0.008, 0.012, 0.016, 0.02, 0.024, 0.028, 0.032, 0.036, 0.04]
parameters.loads.G.beams = {loads}
fits = {{ result = "damage", variables = ["roof_drift", "loads.G.beams"] }}
"""
# The client tells its own peak: a parent would see the largest of the client and its workers.
CLIENT = """\
import atexit, resource, sys
from ddcd.cli.app import main
atexit.register(lambda: print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss))
main(sys.argv[1:])
"""


class Timed(NamedTuple):
    runs: int
    seconds: float
    processor_seconds: float
    megabytes: float

    @property
    def cells(self):
        times = map(duration, (self.seconds, self.processor_seconds))
        return f"{self.runs:,}", *times, f"{self.runs / self.seconds:.3g}", f"{self.megabytes:.0f}"


def timed(*arguments):
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-c", CLIENT, *map(str, arguments), "--out", out, "--json"]
        before = os.times()
        started, done = time.perf_counter(), subprocess.run(command, capture_output=True, text=True)
        seconds, after = time.perf_counter() - started, os.times()
    if done.returncode:
        sys.exit(done.stderr)
    result, kilobytes = map(json.loads, done.stdout.splitlines())
    return Timed(result["runs"], seconds, sum(after[2:4]) - sum(before[2:4]), kilobytes * 1.024 / 1000)


def ida_rows(records):
    command = "ida", CASE, records, "--units", "g"  # One of the far-field files states none.
    one = timed(*command, "--workers", 1)
    yield 1, *one.cells, ""
    two = timed(*command, "--workers", 2)
    yield 2, *two.cells, f"{one.seconds / two.seconds:.2f}"


def study_rows():
    for cases in 100, 1000:
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder) / "study.toml"
            file.write_text(STUDY.format(case=CASE, loads=[20 + 10 * at / cases for at in range(cases)]))
            yield timed("study", file, "--workers", 2).cells


if __name__ == "__main__":
    header = "Runs", "Time", "Processor time", "Runs a second", "Client's peak, MB"
    records = Path(sys.argv[1]) if len(sys.argv) > 1 else RECORDS / "far-field"
    if records.exists():
        print_table("IDA of history-3x3", ("Workers", *header, "Speed-up"), ida_rows(records))
    else:
        print("\nNo IDA was timed, for lack of records.\nRun: python -m benchmarks.studies FOLDER")
    print_table("A study of pushovers on two workers", header, study_rows())
