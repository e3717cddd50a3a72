"""What `ida` and `study` share: their options, their progress on standard error, and their ending."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ddcd.cli.output import BAD_INPUT, exit_status, print_problems
from ddcd.cli.progress import ProgressLine
from ddcd.cli.saving import Saving
from ddcd.model.errors import InputError

if TYPE_CHECKING:
    from ddcd.analysis.results.termination import Status
    from ddcd.studies.runs.runner import Progress

Workers = Annotated[
    int | None, typer.Option(metavar="N", help="Processes on this machine; by default one for each core.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Use the workers of this Dask scheduler instead.")
]

_INTERRUPTED = 130


def saving_beside(folder: Path, inputs: Sequence[Path], report: Path | None, overwrite: bool) -> Saving:
    """The report may go into the results folder, even when that is new."""
    from ddcd.studies.runs.folder import refusing

    if report and report.absolute().parent == folder.absolute():
        with refusing(folder):
            folder.mkdir(parents=True, exist_ok=True)
    return Saving(inputs, report, None, overwrite)


@contextmanager
def shown_progress(folder: Path) -> Iterator[Callable[["Progress"], None]]:
    """Ctrl-C ends the command with word of what is kept."""
    line = ProgressLine()

    def show(progress: "Progress") -> None:
        has_news = progress.seconds_left is not None or not progress.workers
        if has_news and line.is_due:
            line.show(_line(progress))

    try:
        with line:
            yield show
    except KeyboardInterrupt:
        print(f"\nStopped. {folder} keeps the finished runs: repeat the command to go on.", file=sys.stderr)
        raise typer.Exit(_INTERRUPTED) from None


def _line(progress: "Progress") -> str:
    line = f"{progress.runs:,} runs, {progress.share:.0%} done"
    if not progress.workers:
        return f"{line}, waiting for a worker to join the scheduler"
    if progress.seconds_left is None:
        return line
    minutes, seconds = divmod(round(progress.seconds_left), 60)
    return f"{line}, about {minutes // 60}:{minutes % 60:02}:{seconds:02} left (workers: {progress.workers})"


def finish(status: "Status", problems: Sequence[str]) -> typer.Exit:
    """Input that was left out is told last, and shows in the exit status."""
    from ddcd.checks.verdict import Verdict

    print_problems(InputError(*problems))
    return typer.Exit(BAD_INPUT if problems else exit_status(Verdict([], status)))
