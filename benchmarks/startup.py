"""How long the command takes from a cold interpreter, and how long its first run compiles."""

import os
import resource
import subprocess
import sys
import tempfile
from functools import partial

from benchmarks.measure import best_times, duration, print_table
from tests.support import REFERENCE

BASELINE = '`python -c "import numba, scipy.linalg"`'
PUSHOVER = ("-m", "ddcd", "pushover", REFERENCE / "seismic-3x3-code.toml")
COMMANDS = {
    BASELINE: ("-c", "import numba, scipy.linalg"),
    "`ddcd --help`": ("-m", "ddcd", "--help"),
    "`ddcd pushover`": PUSHOVER,
}


def children_time():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def python(arguments, cache):
    environment = os.environ | {"NUMBA_CACHE_DIR": cache}
    subprocess.run([sys.executable, *arguments], env=environment, check=True, capture_output=True)


def rows():
    with tempfile.TemporaryDirectory() as cache:
        first = {"The first `ddcd pushover`, which compiles": partial(python, PUSHOVER, cache)}
        compiling = best_times(first, rounds=1, clock=children_time)
        calls = {name: partial(python, arguments, cache) for name, arguments in COMMANDS.items()}
        times = best_times(calls, rounds=7, clock=children_time) | compiling
    return [(name, duration(taken), f"{taken / times[BASELINE]:.2f}") for name, taken in times.items()]


if __name__ == "__main__":
    print_table("Start-up", ("Command", "Time", "Over the first row"), rows())
