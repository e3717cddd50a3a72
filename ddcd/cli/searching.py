"""What the commands that search share: their options, and their progress on standard error."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from ddcd.design.trials import Progress
    from ddcd.model.case import Case

TimeLimit = Annotated[
    float | None, typer.Option(metavar="SECONDS", help="Stop then, with the best design so far.")
]
Workers = Annotated[
    int | None, typer.Option(metavar="N", help="Frames analysed at once; by default one for each core.")
]


@contextmanager
def shown_progress(case: "Case") -> Iterator[Callable[["Progress"], None]]:
    """One line that is redrawn on a terminal. In a log, a line for each stage and one every ten seconds."""
    from ddcd.files.units import Display, rounded

    live, display = sys.stderr.isatty(), Display(case.display_units)
    stage, shown_at, width = "", 0.0, 0

    def show(progress: "Progress") -> None:
        nonlocal stage, shown_at, width
        is_new = progress.stage != stage
        if not is_new and time.monotonic() - shown_at < (0.1 if live else 10):
            return
        stage, shown_at = progress.stage, time.monotonic()
        line = f"{stage}: {progress.analyses:,} frames analysed"
        if (best := progress.best) is not None:
            line += f", best {rounded(best) if case.sizing.costs else display.text(best / 1000, 'mass')}"
        if progress.left is not None:
            line += f", {progress.left:,} {'lighter frames to check' if is_new else 'to go'}"
        stays = not live or (is_new and progress.left is not None)
        print(line.ljust(width), end="\n" if stays else "\r", file=sys.stderr, flush=True)
        width = 0 if stays else len(line)

    try:
        yield show
    finally:
        if width:
            print(" " * width, end="\r", file=sys.stderr)
