"""The jobs of a study: its cases times its records times its intensities."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from ddcd.estimates.from_case import frame_facts
from ddcd.model.case import Case
from ddcd.model.errors import InputError
from ddcd.motions.record import Record
from ddcd.motions.spectra import corner_periods
from ddcd.studies.incremental.hunt import Hunt
from ddcd.studies.parametric.plans import Analyse, Shake
from ddcd.studies.parametric.study_file import INTENSITIES, StudyFile
from ddcd.studies.parametric.variants import Variants
from ddcd.studies.runs.fingerprint import digest
from ddcd.studies.runs.folder import Row
from ddcd.studies.runs.jobs import Job, Plan, job_key

_UNITS = {"fy": "_MPa", "fc": "_MPa"}


def plans_of(file: StudyFile) -> list[Plan]:
    if file.analysis == "ida":
        return [Hunt(**file.ida.given(), by_storey=file.by_storey)]
    if file.analysis == "history":
        listed: Any = file.given(*INTENSITIES) or {"scale": [1.0]}
        return [Shake(measure, each, file.by_storey) for measure in listed for each in listed[measure]]
    drifts: Sequence[float | None] = file.roof_drift or [None]
    return [Analyse(file.analysis, drift, file.load or (), file.by_storey) for drift in drifts]


def jobs_of(file: StudyFile, variants: Variants, records: Sequence[Record]) -> Iterator[Job | str]:
    """A text stands for each job whose case is not valid."""
    motions: list[tuple[Record | None, Row, str]] = [
        (each, {"record": each.name, "tc_s": _corner(each)}, digest(each.dt, each.acceleration))
        for each in records
    ]
    each_case = list(product(motions or [(None, {}, "")], plans_of(file)))
    for labels, case in variants:
        name = ", ".join(f"{key} = {value}" for key, value in labels.items()).removeprefix("frame = ")
        if isinstance(case, InputError):
            yield from [f"{name}: {' '.join(case.problems)}"] * len(each_case)
            continue
        labels, frame = labels | _facts(case, file.analysis), digest(replace(case, title=""))
        for (record, own, motion), plan in each_case:
            key = job_key(labels | own, plan, frame, motion)
            yield Job(key, f"{name}, {record.name}" if record else name, labels | own, plan, case, record)


def _corner(record: Record) -> float:
    """Rounded, so that a job's key does not hang on the last digits of a fit."""
    return round(corner_periods(record)[0], 3)


def _facts(case: Case, analysis: str) -> Row:
    """The parameters of the published formulas. Those of the sections are not known before a design."""
    grid = case.frame.grid
    counts = {"storeys": len(grid.storeys), "bays": len(grid.bays)} if grid else {}
    try:
        facts = {} if analysis == "design" else frame_facts(case).parameters
    except InputError:  # members without a steel section have no ρ or α
        facts = {}
    return counts | {name + _UNITS.get(name, ""): value for name, value in facts.items()}
