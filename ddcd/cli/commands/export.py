"""`ddcd export`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ddcd.cli.output import AsJson, CaseFile, print_json, print_warnings, say


class Program(StrEnum):
    OPENSEES = "opensees"


def run(
    case_file: CaseFile,
    to: Annotated[
        Program, typer.Option(case_sensitive=False, help="The program to write for.")
    ] = Program.OPENSEES,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the script here instead of printing it.")
    ] = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Let FILE replace an input.")] = False,
    as_json: AsJson = False,
) -> None:
    """Write the frame and its analyses as an OpenSeesPy script."""
    from ddcd.export.opensees.describe import caveats
    from ddcd.export.opensees.writer import opensees_script
    from ddcd.files.case.reader import load_case
    from ddcd.files.writing import write_atomically

    case = load_case(case_file)
    script, warnings = opensees_script(case), caveats(case)
    if out:
        write_atomically(out, script, inputs=case.source.inputs, overwrite=overwrite)
    print_warnings(warnings)
    if as_json:
        print_json({"to": to.value, "file": out and str(out), "script": script, "warnings": warnings})
    elif out:
        say(f"Wrote {out}. Run it with Python, where the package openseespy is installed.")
    else:
        # As ASCII with Python's own escapes, the script keeps the user's names in any encoding.
        say(script.encode("ascii", "backslashreplace").decode(), end="")
