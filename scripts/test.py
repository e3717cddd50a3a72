"""Run the tests. Arguments go to pytest: python scripts/test.py tests/files -k units"""

import os
import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent))  # PYTHONSAFEPATH leaves this folder out.
from environment import INTERRUPTED, ROOT, hand_over, set_up

IN_PARALLEL = ("--numprocesses", "auto", "--maxprocesses", "8", "--dist", "worksteal")


def main(arguments):
    python = set_up()
    os.chdir(ROOT)
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")  # The workers already fill the cores.
    # Any analysis compiles the kernel. Do it once here, or every worker would.
    analysis = [str(python), "-m", "ddcd", "modes", "cases/seismic.toml"]
    try:
        if status := subprocess.call(analysis, stdout=subprocess.DEVNULL):
            sys.exit(status)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    hand_over(python, "-m", "pytest", "-q", *IN_PARALLEL, *arguments)


if __name__ == "__main__":
    main(sys.argv[1:])
