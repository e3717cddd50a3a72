"""Check the lower bounds in pyproject.toml: python scripts/lowest_versions.py [FOLDER]

This installs ddcd with the lowest declared version of each direct dependency, and runs commands that use
them all. Run it with Python 3.11, since the oldest versions have no builds for a newer one. The environment
is thrown away, unless a FOLDER is named to keep it in.
"""

import os
import re
import shlex
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent))  # PYTHONSAFEPATH leaves this folder out.
from environment import ROOT, create_with_uv, python_in, uv_install

# The arguments of ddcd, with the exit status and a text that the command must give.
COMMANDS = [
    ("--help", 0, "design"),
    ("design --help", 0, "--verify"),
    ("design", 2, "CASE"),
    ("schema", 0, "properties"),
    ("init starter.toml", 0, ""),
    ("design starter.toml", 0, " kg"),
    ("init frame.toml --example seismic", 0, ""),
    ("assess frame.toml --out tables.xlsx", 1, "49.1%"),
    ("design frame.toml --out sized.toml --report design.html", 0, "6,392 kg"),
    ("assess sized.toml --json", 0, '"meets_targets": true'),
    ("init us.toml --example us-units", 0, ""),
    ("check us.toml", 0, "kip"),
    ("pushover units.toml", 0, ""),
    ("check misspelt.toml", 2, "grade"),
    ("check code-page.toml", 0, ""),
    ("assess sheet.toml", 0, ""),
    ("artificial --ag 0.4 --soil B --out quake.AT2", 0, ""),
    ("record quake.AT2 --report record.html", 0, ""),
    ("history units.toml quake.AT2 --pga 0.1 --out history.xlsx --report history.html", 0, ""),
    (
        "ida units.toml quake.AT2 --out ida --workers 1 --tolerance 20% --points 2 --report ida.html",
        0,
        "median",
    ),
    ("study study.toml --workers 1 --report study.html", 0, "t1_s ="),
]

PORTAL = """\
[steel]
grade = "S235"
E = "29000 ksi"

[frame]
bays = ["16 ft 5 in"]
storeys = ["3000 mm"]
columns = "HEB200"
beams = "IPE300"

[loads.G]
beams = "2.5 kip/ft"

[seismic]
gravity = { G = 1.0 }
ag = "1 m/s^2"
soil = "B"
q = 4
"""
STUDY = """\
analysis = "modes"
case = "units.toml"
parameters = { "loads.G.beams" = [10, 20, 30, 40] }
fits = { result = "t1", variables = "loads.G.beams" }
"""
SHEET = """\
nodes = "nodes.xlsx"
steel = { grade = "S235" }
supports = { foot = "fixed" }
members = { post = { from = "foot", to = "top", section = "HEB200" } }
loads = { W = { nodes = { top = [10, 0, 0] } } }
combinations = { wind = { W = 1 } }
"""
WRITE_WORKBOOK = """\
import openpyxl
book = openpyxl.Workbook()
for row in ("name", "x", "y"), ("foot", 0, 0), ("top", 0, 3):
    book.active.append(row)
book.save("nodes.xlsx")
"""


def unreached_bounds(python):
    """The declared bounds that are not the installed version, because another package needs a later one."""
    listing = subprocess.check_output([python, "-m", "pip", "freeze"], text=True)
    installed = dict(re.findall(r"^(\S+)==(\S+)", listing.lower().replace("_", "-"), re.M))
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    for name, bound in (requirement.split(">=") for requirement in declared):
        print(f"{name} {installed[name]}")
        if not re.fullmatch(rf"{re.escape(bound)}(\.0)*", installed[name]):
            yield f"{name}>={bound} is declared, but the lowest that installs is {installed[name]}"


def write_inputs(python, folder):
    texts = {"units": PORTAL, "misspelt": PORTAL.replace("grade", "grdae"), "study": STUDY, "sheet": SHEET}
    for name, text in texts.items():
        (folder / f"{name}.toml").write_text(text, encoding="utf-8")
    title = 'title = "Стальная рама одноэтажного здания с жёсткими узлами"\n'
    (folder / "code-page.toml").write_text(title + PORTAL, encoding="cp1251")
    subprocess.check_call([python, "-c", WRITE_WORKBOOK], cwd=folder)


def failed_commands(python, folder):
    for line, status, text in COMMANDS:
        print(f"ddcd {line}", flush=True)
        command = [python, "-X", "utf8", "-m", "ddcd", *shlex.split(line)]
        done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace")
        output = done.stdout + done.stderr
        # The one kind of warning that is expected is ddcd's own, which is printed in lower case.
        if done.returncode != status or text not in output or re.search(r"Traceback|\wWarning:", output):
            print(output[-3000:])
            yield f"ddcd {line} (exit status {done.returncode})"


def check(folder):
    """Install and run in `folder`, and return what went wrong."""
    venv, python = folder / "venv", python_in(folder / "venv")
    lowest = ("--resolution", "lowest-direct", "--only-binary", ":all:", "-r", "pyproject.toml")
    if not (create_with_uv(venv) and uv_install(venv, *lowest) and uv_install(venv, "--no-deps", ".")):
        return ["the installation"]
    os.environ.pop("PYTHONPATH", None)
    os.environ["NUMBA_CACHE_DIR"] = str(folder / "compiled")
    work = Path(tempfile.mkdtemp(prefix="work-", dir=folder))
    write_inputs(python, work)
    return [*unreached_bounds(python), *failed_commands(python, work)]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        failures = check(Path(sys.argv[1] if sys.argv[1:] else scratch).resolve())
    print("\n".join(f"FAILED: {failure}" for failure in failures) or "The lowest versions work.")
    sys.exit(bool(failures))
