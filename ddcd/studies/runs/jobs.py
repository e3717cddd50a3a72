"""A job is the runs of one frame under one record, or of one frame alone. This is what a worker does."""

import math
import pickle
import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import ddcd
from ddcd.model.case import Case
from ddcd.model.errors import InputError
from ddcd.motions.record import Record
from ddcd.studies.runs.fingerprint import RESULTS_EDITION, code_digest, digest
from ddcd.studies.runs.folder import Row

BATCH_SECONDS = 0.5  # long beside the few ms that scheduling costs, and little to lose


class Plan(Protocol):
    """Which runs a job has. The next one follows from the rows so far alone, so a job can stop anywhere."""

    def progress(self, rows: Sequence[Row]) -> float:
        """About the share that is done, and exactly 1 when no run is left."""

    def run_next(self, case: Case, record: Record | None, rows: Sequence[Row]) -> Row: ...


@dataclass(frozen=True)
class Job:
    """`labels` are the first columns of its rows, and `name` stands for it in messages."""

    key: str
    name: str
    labels: Row
    plan: Plan
    case: Case
    record: Record | None = None


def job_key(labels: Row, plan: Plan, *digests: str) -> str:
    """`digests` are those of the case and the record."""
    return digest(*RESULTS_EDITION, labels, plan, digests)


class Advance(NamedTuple):
    """The new rows of a job, and what stopped it, if anything did."""

    rows: list[Row]
    problem: str = ""


def advance(batch: bytes, code: str) -> tuple[list[Advance], float]:
    """Work on pickled pairs of a job and its rows until the time is up. Gives the seconds taken too."""
    if code != code_digest():
        raise InputError(
            f"a worker has another build of ddcd ({ddcd.__version__}). Install the same one on every machine."
        )
    work: list[tuple[Job, list[Row]]] = pickle.loads(batch)
    started, done = time.monotonic(), []
    for job, rows in work:
        done.append(_advance(job, rows, started + BATCH_SECONDS))
        if time.monotonic() > started + 2 * BATCH_SECONDS:
            break
    return done, time.monotonic() - started


def _advance(job: Job, rows: list[Row], deadline: float) -> Advance:
    new: list[Row] = []
    try:
        while not new or (time.monotonic() < deadline and job.plan.progress(rows + new) < 1):
            new.append(_plain(job.labels | job.plan.run_next(job.case, job.record, rows + new)))
    except InputError as error:
        return Advance(new, " ".join(error.problems))
    except Exception as error:  # One run must not end the other thousands.
        return Advance(new, f"ddcd failed with {error!r}. Please report this, with the input.")
    return Advance(new)


def _plain(value: Any) -> Any:
    """As it will be read back from JSON, which has no NaN."""
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_plain(each) for each in value]
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    return value
