"""`ddcd schema`: the JSON Schema of case files."""

import json
from pathlib import Path
from typing import Annotated

import typer

from ddcd.cli.output import AsJson, print_json, say


def run(
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the schema to this file.")] = None,
    as_json: AsJson = False,
) -> None:
    """Print the JSON Schema of case files, for completion in an editor."""
    from ddcd.files.case.schema import case_schema
    from ddcd.files.writing import write_atomically
    from ddcd.model.errors import InputError

    if out and out.suffix.lower() != ".json":
        raise InputError(f"{out}: a schema is a JSON file. Give it a name such as ddcd.schema.json.")
    schema = case_schema()
    text = json.dumps(schema, indent=2, allow_nan=False)
    if out:
        write_atomically(out, text + "\n")
    if as_json:
        print_json(schema)
    elif out:
        say(f"Wrote {out}. To use it, start a case with the line:\n#:schema {out.as_posix()}")
    else:
        say(text)
