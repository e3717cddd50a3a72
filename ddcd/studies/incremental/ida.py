"""Incremental dynamic analysis: one frame under a set of records, each scaled up to collapse."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

import numpy as np

from ddcd.analysis.fe.structure import Structure
from ddcd.analysis.procedures.modal import modes
from ddcd.analysis.results.result import SCOPE
from ddcd.analysis.results.termination import Status
from ddcd.arrays import Floats
from ddcd.damage import scale
from ddcd.files.writing import PathLike
from ddcd.model.case import Case
from ddcd.model.reportable import Reportable
from ddcd.studies.incremental.curves import FRACTILES, RESPONSES, Curve, curve_of, fractiles
from ddcd.studies.incremental.fragility import Capacity, Fragility, fit_fragility
from ddcd.studies.incremental.hunt import Hunt, fails_under_gravity
from ddcd.studies.runs.cluster import check_workers
from ddcd.studies.runs.fingerprint import digest
from ddcd.studies.runs.folder import Row, open_folder, write_summary
from ddcd.studies.runs.jobs import Job, job_key
from ddcd.studies.runs.record_set import Records, read_records
from ddcd.studies.runs.runner import Progress, Runner, Where
from ddcd.studies.runs.tables import run_warnings, write_table

_FEW_RECORDS = 10
_GRID = 100  # intensities at which the fractiles are given


@dataclass(frozen=True)
class Ida(Reportable):
    """`problems` tell of records that could not be read or run; the rest is of the others."""

    report_kind = "ida"
    case: Case
    hunt: Hunt
    period: float
    curves: Sequence[Curve]
    runs: int
    reused: int
    folder: Path
    inputs: Sequence[Path]
    problems: Sequence[str]
    notes: Sequence[str]
    falls_under_gravity: bool

    @property
    def status(self) -> Status:
        """A collapse under the records is what an IDA looks for. Only one under gravity alone shows here."""
        if self.falls_under_gravity:
            return "collapse"
        return "not_converged" if self.count("undecided") or not self.curves else "ok"

    def count(self, outcome: str) -> int:
        return sum(curve.outcome == outcome for curve in self.curves)

    @property
    def solver_failures(self) -> int:
        return sum(curve.failures for curve in self.curves)

    @cached_property
    def fragilities(self) -> dict[str, Fragility]:
        """For passing each level by damage ("LS") and by drift ("LS_drift"), and for "collapse"."""
        storeys, limits = Structure(self.case).storey_count, dict[str, dict[str, float]]()
        for level in scale.LEVELS:
            damage, overall = scale.damage_limit(level, storeys), scale.overall_limit(level, storeys)
            limits[level] = {"damage": damage, "overall_damage": overall}
        limits |= {f"{level}_drift": {"max_drift": scale.drift_limit(level)} for level in scale.LEVELS}
        limits["collapse"] = {}
        return {
            name: fit_fragility([curve.capacity(each) for curve in self.curves])
            for name, each in limits.items()
        }

    def median_collapse(self, measure: Literal["sa", "pga"]) -> float | None:
        """The median of the lognormal fit, in g, in either measure. None if no record brings collapse."""
        if self.falls_under_gravity:
            return 0.0
        ratios = [getattr(curve, measure) / getattr(curve, self.hunt.measure) for curve in self.curves]
        pairs = zip((curve.collapse for curve in self.curves), ratios, strict=True)
        return fit_fragility([Capacity(ratio * low, ratio * high) for (low, high), ratio in pairs]).median

    @cached_property
    def intensities(self) -> Floats:
        """Those of the fractiles."""
        highest = max((curve.collapse.low for curve in self.curves), default=0.0)
        return np.linspace(0, highest, _GRID + 1)[1:] if highest else np.empty(0)

    def fractiles(self, response: str) -> Floats:
        return fractiles(self.curves, response, self.intensities) if self.curves else np.empty((3, 0))

    @property
    def message(self) -> str:
        median, hunt = self.fragilities["collapse"].median, self.hunt
        if self.falls_under_gravity:
            return "The frame collapses under gravity alone."
        if median is not None:
            return f"The median {hunt.title} at collapse is {median:.3g} g."
        if self.curves and self.count("censored") == len(self.curves):
            return f"No record brings collapse up to {hunt.title} = {hunt.up_to:g} g."
        return "The runs do not tell the intensity at collapse."

    @property
    def warnings(self) -> list[str]:
        found, total, censored = list(self.notes), len(self.curves), self.count("censored")
        if self.solver_failures:
            found.append(
                f"the solver failed in {self.solver_failures} of {self.runs} runs. They count neither as "
                f"standing nor as collapse, and leave the collapse open for {self.count('undecided')} "
                f"of {total} records. The reasons are in runs.csv."
            )
        if 2 * censored >= total > 0:
            what = "is an extrapolation" if self.fragilities["collapse"].median else "lies above that"
            found.append(
                f"{censored} of {total} records bring no collapse up to {self.hunt.up_to:g} g, so the "
                f"median {what}. Raise the highest intensity."
            )
        if 0 < total < _FEW_RECORDS:
            found.append(f"with fewer than {_FEW_RECORDS} records, fractiles and fragilities are rough.")
        return found

    def record_rows(self) -> Iterator[Row]:
        measure = self.hunt.measure
        for curve in self.curves:
            yield {
                "record": curve.record,
                "outcome": curve.outcome,
                f"collapse_{measure}_g": curve.collapse.value,
                f"stood_{measure}_g": float(curve.intensities[-1]),
                "unscaled_sa_g": curve.sa,
                "unscaled_pga_g": curve.pga,
                "runs": curve.runs,
                "solver_failures": curve.failures,
            }

    def fragility_rows(self) -> Iterator[Row]:
        for limit, fit in self.fragilities.items():
            counts = {"reached": fit.reached, "censored": fit.censored}
            yield {
                "limit": limit,
                f"median_{self.hunt.column}": fit.median,
                "dispersion": fit.dispersion,
            } | counts

    def fractile_rows(self) -> Iterator[Row]:
        columns = {self.hunt.column: self.intensities}
        for response in RESPONSES:
            names = (f"{response}_{percent}" for percent in FRACTILES)
            columns |= dict(zip(names, self.fractiles(response), strict=True))
        for values in np.transpose(list(columns.values())).tolist():
            yield {name: v if math.isfinite(v) else None for name, v in zip(columns, values, strict=True)}

    def to_dict(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "runs": self.runs,
            "reused": self.reused,
            "solver_failures": self.solver_failures,
            "measure": self.hunt.measure,
            "t1_s": self.period,
            "median_collapse_sa_g": self.median_collapse("sa"),
            "median_collapse_pga_g": self.median_collapse("pga"),
            "fragility": {row.pop("limit"): row for row in self.fragility_rows()},
            "records": list(self.record_rows()),
            "fractiles": list(self.fractile_rows()),
            "problems": list(self.problems),
            "warnings": self.warnings,
            "scope": SCOPE,
        }


def ida(
    case: Case,
    records: Records,
    out: PathLike,
    *,
    measure: Literal["sa", "pga"] = Hunt.measure,
    up_to: float = Hunt.up_to,
    tolerance: float = Hunt.tolerance,
    points: int = Hunt.points,
    dt: float | None = None,
    units: str | None = None,
    channel: int = 1,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Ida:
    """Scale each record until the frame collapses. The runs go to the folder `out`, and are reused from it.

    `records` are `Record`s, files, folders or patterns; `dt`, `units` and `channel` are for their files.
    """
    check_workers(workers, scheduler)
    hunt, folder = Hunt(measure, float(up_to), tolerance, points), Path(out)
    period, frame = modes(case, 1).periods[0], digest(replace(case, title=""))
    given, jobs = read_records(records, dt=dt, units=units, channel=channel), []
    for record in given.records:
        labels = {"record": record.name}
        key = job_key(labels, hunt, frame, digest(record.dt, record.acceleration))
        jobs.append(Job(key, record.name, labels, hunt, case, record))
    with open_folder(folder) as journal:
        runner = Runner(jobs, len(jobs), journal, Where(folder, workers, scheduler, progress))
        runner.run()
        first = next(filter(None, runner.rows_by_job()), None)
        result = Ida(
            case=case,
            hunt=hunt,
            period=period,
            curves=[curve_of(rows, hunt) for rows in runner.rows_by_job() if rows],
            runs=runner.runs,
            reused=runner.reused,
            folder=folder,
            inputs=(*case.source.inputs, *given.files),
            problems=(*given.problems, *runner.problems),
            notes=(*given.warnings, *run_warnings(runner.rows())),
            falls_under_gravity=bool(
                first and fails_under_gravity(first) and first[0]["status"] == "collapse"
            ),
        )
        write_table(folder / "records.csv", result.record_rows)
        write_table(folder / "fragility.csv", result.fragility_rows)
        write_table(folder / "fractiles.csv", result.fractile_rows)
        write_summary(folder, result.to_dict())
    return result
