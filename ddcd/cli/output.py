"""What every command shares: its exit statuses and its ways of printing."""

import json
import os
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ddcd.model.errors import InputError

if TYPE_CHECKING:
    from ddcd.checks.verdict import Verdict

DONE, MISSED, BAD_INPUT, SOLVER_FAILED = 0, 1, 2, 3

CaseFile = Annotated[Path, typer.Argument(metavar="CASE", help="The case file.", show_default=False)]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of the summary.")]


def exit_status(verdict: "Verdict") -> int:
    return SOLVER_FAILED if verdict.status == "not_converged" else DONE if verdict.meets_targets else MISSED


def print_result(result: Any, summarise: Callable[[Any], None], as_json: bool) -> None:
    """Its warnings, and then its JSON or its summary."""
    print_warnings(result.warnings)
    if as_json:
        print_json(result.to_dict())
    else:
        summarise(result)


def print_json(content: Mapping[str, Any]) -> None:
    say(json.dumps(content, allow_nan=False))


def say(text: str = "") -> None:
    """Print a line of the summary, even on a terminal that lacks some of its characters."""
    encoding = sys.stdout.encoding or "utf-8"
    try:
        print(text.encode(encoding, "replace").decode(encoding), flush=True)
    except BrokenPipeError:
        # A reader such as `head` has seen enough. The files must still be written.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print aligned columns. Cells are plain text, never markup."""
    lines = [header, *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        say("  " + "  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip())


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)


def print_problems(error: InputError) -> None:
    for problem in error.problems:
        print(f"Error: {problem}", file=sys.stderr)
