"""The script of `ddcd export --to opensees` as a module: the one OpenSees model of tests and benchmarks."""

import os
from types import ModuleType

from ddcd.files.opensees.export import opensees_script


def load_script(case, **settings):
    """The case's exported script, imported. `settings` replace the constants at its top."""
    script = ModuleType("exported")
    exec(compile(opensees_script(case), "exported.py", "exec"), vars(script))
    vars(script).update(settings)
    script.ops.logFile(os.devnull, "-noEcho")  # It warns of every step that it goes on to cut.
    return script


def damage_gap(ours, theirs):
    """The largest difference in any member's damage between two results, and that member."""
    others = theirs["damage"]["members"]
    return max((abs(value - others[name]), name) for name, value in ours["damage"]["members"].items())
