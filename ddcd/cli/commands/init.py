"""`ddcd init`: write a commented case to start from."""

import os
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Annotated

import typer

from ddcd.cli.output import AsJson, print_json, print_table, say
from ddcd.model.errors import InputError


def run(
    file: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help="The file to write; frame.toml by default.")
    ] = None,
    example: Annotated[str | None, typer.Option(metavar="NAME", help="Write this example instead.")] = None,
    list_examples: Annotated[bool, typer.Option("--list", help="List the examples.")] = False,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace FILE if it exists.")] = False,
    as_json: AsJson = False,
) -> None:
    """Write a commented starter case, or one of the examples."""
    from ddcd.files.case.examples import example_text, example_titles
    from ddcd.files.writing import write_atomically

    titles = example_titles()
    if list_examples and as_json:
        return print_json({"examples": titles})
    if list_examples:
        return print_table(("Example", "Title"), titles.items())
    if file and not example and str(file) in titles:  # `ddcd init wind`
        file, example = None, str(file)
    file = _destination(file or Path(), (example or "frame").lower().removesuffix(".toml"))
    # The name as it is typed in a shell. That of Windows does not understand single quotes.
    typed = subprocess.list2cmdline([file]) if sys.platform == "win32" else shlex.quote(str(file))
    text = example_text(example or "starter", typed)
    if os.path.lexists(file) and not overwrite:
        raise InputError(f"{file}: this file exists. Choose another name, or use --overwrite.")
    write_atomically(file, text)
    if as_json:
        return print_json({"file": str(file)})
    say(f"Wrote {f'the example {example}' if example else 'a starter case'} to {file}. Edit it, then try:")
    say(f"  ddcd check {typed}")
    say(f"  ddcd {'design' if example == 'design' else 'assess'} {typed} --report report.html")


def _destination(given: Path, usual_name: str) -> Path:
    if os.path.isdir(given):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
        return given / f"{usual_name}.toml"
    return given if given.suffix else given.with_name(given.name + ".toml")
