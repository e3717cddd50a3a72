"""Handing jobs to the workers in batches, and storing their runs as they arrive."""

import math
import pickle
import queue
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ddcd.model.errors import InputError
from ddcd.studies.runs.cluster import connected
from ddcd.studies.runs.fingerprint import code_digest
from ddcd.studies.runs.folder import Journal, Row, refusing
from ddcd.studies.runs.jobs import BATCH_SECONDS, Advance, Job, advance
from ddcd.studies.runs.tables import write_table

if TYPE_CHECKING:
    from distributed import Client, Future

Work = tuple[Job, list[Row]]

_LARGEST_BATCH = 100
_MOST_PROBLEMS = 50
_SETTLING = 3  # s; the pace before that says little


class Progress(NamedTuple):
    """`runs` counts those `reused` too. `share` and `seconds_left` are estimates."""

    runs: int
    reused: int
    share: float
    seconds_left: float | None
    workers: int


@dataclass(frozen=True)
class Where:
    """The folder that the runs go to, the workers that make them, and who is told."""

    folder: Path
    workers: int | None = None
    scheduler: str | None = None
    progress: Callable[[Progress], None] | None = None


class Runner:
    """Takes `count` jobs as they are needed, so that only those at work are in memory.

    A text among them is the reason why one could not be made.
    """

    def __init__(self, jobs: Iterable[Job | str], count: int, journal: Journal, where: Where) -> None:
        self._jobs, self._count, self._journal, self._where = iter(jobs), count, journal, where
        self._keys: dict[str, None] = {}
        self._waiting: deque[Work] = deque()
        self._suspects: set[str] = set()
        self._seconds_a_job, self._threads = math.inf, 0
        self._done = self._done_before = self._table_due = self._started = 0.0
        self._problems: list[str] = []
        self.runs = self.reused = self.unfinished = 0

    @property
    def problems(self) -> list[str]:
        more = self.unfinished - len(self._problems)
        return sorted(self._problems) + ([f"and {more:,} more could not be run."] if more else [])

    def rows_by_job(self) -> Iterator[list[Row]]:
        """In the order of the jobs, whatever the order of their arrival."""
        return map(self._journal.rows, self._keys)

    def rows(self) -> Iterator[Row]:
        return (row for rows in self.rows_by_job() for row in rows)

    def run(self) -> None:
        try:
            if self._refill(1):
                with connected(self._where.workers, self._where.scheduler, self._count) as client:
                    self._drive(client)
        finally:
            self._write_table()

    def _refill(self, wanted: int) -> bool:
        """Whether any job waits, after taking enough of them."""
        while len(self._waiting) < wanted and (job := next(self._jobs, None)) is not None:
            if isinstance(job, str):
                self._give_up(job, 0.0)
            elif job.key not in self._keys:
                self._keys[job.key] = None
                rows = self._journal.rows(job.key)
                share = job.plan.progress(rows)
                self.runs, self.reused = self.runs + len(rows), self.reused + len(rows)
                self._done, self._done_before = self._done + share, self._done_before + share
                if share < 1:
                    self._waiting.append((job, rows))
        return bool(self._waiting)

    def _drive(self, client: "Client") -> None:
        arrived: queue.SimpleQueue[Future] = queue.SimpleQueue()
        sent: dict[Future, list[Work]] = {}
        counted = -math.inf
        while sent or self._refill(1):
            if time.monotonic() > counted + 1:
                self._threads, counted = self._count_threads(client), time.monotonic()
            # A second batch for each thread is at hand while the first is on its way back.
            while len(sent) < 2 * max(self._threads, 1) and (batch := self._batch()):
                future = client.submit(advance, pickle.dumps(batch), code_digest(), pure=False)
                future.add_done_callback(arrived.put)
                sent[future] = batch
            self._tell()
            try:
                future = arrived.get(timeout=1)
            except queue.Empty:
                continue
            self._receive(future, sent.pop(future))
            if time.monotonic() > self._table_due:
                self._write_table()

    def _count_threads(self, client: "Client") -> int:
        try:
            if client.status == "running":
                return sum(client.nthreads().values())
        except OSError:
            pass
        raise self._lost()

    def _lost(self) -> InputError:
        return InputError(
            f"the scheduler was lost. The {self.runs:,} finished runs are kept: repeat the command to go on."
        )

    def _batch(self) -> list[Work]:
        """About BATCH_SECONDS of work, but less towards the end, so that all workers finish together."""
        fair = (self._count - self._done) / (2 * max(self._threads, 1))
        size = max(int(min(BATCH_SECONDS / self._seconds_a_job, fair, _LARGEST_BATCH)), 1)
        self._refill(size)
        batch: list[Work] = []
        while self._waiting and len(batch) < size:
            if self._waiting[0][0].key in self._suspects:
                return batch or [self._waiting.popleft()]
            batch.append(self._waiting.popleft())
        return batch

    def _receive(self, future: "Future", batch: list[Work]) -> None:
        from distributed import KilledWorker

        try:
            advances, seconds = future.result()
        except KilledWorker:
            self._after_deaths(batch)
            return
        except (CancelledError, OSError):
            raise self._lost() from None
        except ImportError as error:
            raise InputError(f"{error} on the cluster. Install this ddcd on every machine.") from None
        finally:
            future.release()
        self._seconds_a_job = max(seconds, 1e-4) / len(advances)
        self._waiting.extendleft(reversed(batch[len(advances) :]))
        for work, advanced in zip(batch, advances, strict=False):
            self._store(*work, advanced)

    def _after_deaths(self, batch: list[Work]) -> None:
        """Dask has tried the batch on several workers, and all died. Find the job that does it."""
        job, rows = batch[0]
        if job.key in self._suspects:
            problem = "every worker that tried it died, perhaps for lack of memory."
            self._store(job, rows, Advance([], problem))
        else:
            self._suspects.update(job.key for job, _ in batch)
            self._waiting.extend(batch)

    def _store(self, job: Job, rows: list[Row], advanced: Advance) -> None:
        with refusing(self._where.folder):
            self._journal.add(job.key, advanced.rows)
        self.runs += len(advanced.rows)
        share = job.plan.progress(rows + advanced.rows)
        self._done += share - job.plan.progress(rows)
        if advanced.problem:
            self._give_up(f"{job.name}: {advanced.problem}", share)
        elif share < 1:
            self._waiting.appendleft((job, rows + advanced.rows))

    def _give_up(self, problem: str, share: float) -> None:
        self.unfinished += 1
        self._done, self._done_before = self._done + 1 - share, self._done_before + 1 - share
        if len(self._problems) < _MOST_PROBLEMS:
            self._problems.append(problem)

    def _tell(self) -> None:
        if self.runs == self.reused:  # The pace counts from the first run, when the workers are up.
            self._started = time.monotonic() - BATCH_SECONDS
        if self._where.progress:
            made, seconds = self._done - self._done_before, time.monotonic() - self._started
            left = (
                seconds * max(self._count - self._done, 0) / made
                if made > 1e-9 and seconds > _SETTLING
                else None
            )
            self._where.progress(
                Progress(self.runs, self.reused, self._done / self._count, left, self._threads)
            )

    def _write_table(self) -> None:
        """Also on the way, as often as takes under a hundredth of the time."""
        started = time.monotonic()
        write_table(self._where.folder / "runs.csv", self.rows)
        self._table_due = started + 100 * (time.monotonic() - started)
