"""Run this checkout's ddcd from any folder: python scripts/run.py design cases/starter.toml"""

import os
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent))  # PYTHONSAFEPATH leaves this folder out.
from environment import ROOT, hand_over, set_up


def main(arguments):
    python = set_up()
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
    # -P keeps files in the current folder from shadowing modules.
    hand_over(python, "-P", "-m", "ddcd", *arguments)


if __name__ == "__main__":
    main(sys.argv[1:])
