"""A study: frames times parameters times records, into one table, with formulas fitted to it."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, product
from pathlib import Path
from typing import Any

from ddcd.analysis.results.result import SCOPE
from ddcd.analysis.results.termination import Status
from ddcd.files.case.problems import Problems
from ddcd.files.formulas import save_formulas
from ddcd.files.writing import PathLike
from ddcd.model.errors import InputError
from ddcd.model.reportable import Reportable
from ddcd.studies.parametric.columns import Columns
from ddcd.studies.parametric.correlations import Correlation, correlate
from ddcd.studies.parametric.fits import Fit, fit
from ddcd.studies.parametric.study_file import WITH_RECORDS, StudyFile, find_study, read_study
from ddcd.studies.parametric.study_jobs import jobs_of, plans_of
from ddcd.studies.parametric.variants import Variants
from ddcd.studies.runs.cluster import check_workers
from ddcd.studies.runs.folder import Row, open_folder, write_summary
from ddcd.studies.runs.record_set import Records, RecordSet, artificial_records, read_records
from ddcd.studies.runs.runner import Progress, Runner, Where
from ddcd.studies.runs.tables import run_warnings, storey_rows, write_table

_FIRST_ROWS = 30
_MOST_JOBS = 10_000_000


@dataclass(frozen=True)
class Study(Reportable):
    """The runs are in `folder`, as runs.csv. `statuses` counts them, and `first_rows` are a few of them.

    `problems` tell of records, cases and fits that had to be left out. `text` is the study file's.
    """

    report_kind = "study"
    title: str
    analysis: str
    frames: int
    cases: int
    records: Sequence[str]
    statuses: Mapping[str, int]
    reused: int
    first_rows: Sequence[Row]
    fits: Sequence[Fit]
    correlations: Sequence[Correlation]
    folder: Path
    inputs: Sequence[Path]
    text: str
    problems: Sequence[str]
    warnings: Sequence[str]

    @property
    def runs(self) -> int:
        return sum(self.statuses.values())

    @property
    def status(self) -> Status:
        """A collapse or a missed target is a finding of the study, and no fault."""
        return "not_converged" if self.statuses.get("not_converged") else "ok"

    @property
    def message(self) -> str:
        counts = ", ".join(f"{count:,} {status.replace('_', ' ')}" for status, count in self.statuses.items())
        return f"Runs of {self.analysis}: {self.runs:,}" + (f" ({counts})." if counts else ".")

    def to_dict(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "analysis": self.analysis,
            "runs": self.runs,
            "reused": self.reused,
            "statuses": dict(self.statuses),
            "frames": self.frames,
            "cases": self.cases,
            "records": list(self.records),
            "fits": [each.to_dict() for each in self.fits],
            "correlations": [each.to_dict() for each in self.correlations],
            "problems": list(self.problems),
            "warnings": list(self.warnings),
            "scope": SCOPE,
        }


def study(
    file: PathLike,
    out: PathLike,
    records: Records | None = None,
    *,
    dt: float | None = None,
    units: str | None = None,
    channel: int = 1,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Study:
    """Run a study file. The runs go to the folder `out`, and are reused from it.

    `records` replace those of the file; `dt`, `units` and `channel` are for their files.
    """
    check_workers(workers, scheduler)
    path, folder = find_study(file), Path(out)
    tables, problems = read_study(path)
    variants = Variants(tables, path.parent, problems)
    given = _records(tables, path, variants, records, {"dt": dt, "units": units, "channel": channel})
    count = variants.count * max(len(given.records), 1) * len(plans_of(tables))
    if count > _MOST_JOBS:
        raise InputError(f"{path}: this makes {count:,} runs, over the limit of {_MOST_JOBS:,}. Split it.")
    with open_folder(folder) as journal:
        jobs = jobs_of(tables, variants, given.records)
        runner = Runner(jobs, count, journal, Where(folder, workers, scheduler, progress))
        runner.run()
        if tables.by_storey:
            write_table(folder / "storeys.csv", lambda: storey_rows(runner.rows()))
        fitter = _Fitter(tables, runner.rows, problems)
        result = Study(
            title=tables.title or path.name,
            analysis=tables.analysis,
            frames=len(variants.frames),
            cases=variants.count,
            records=[record.name for record in given.records],
            statuses=dict(Counter(row["status"] for row in runner.rows()).most_common()),
            reused=runner.reused,
            first_rows=list(islice(runner.rows(), _FIRST_ROWS)),
            fits=list(fitter.fits(variants.told_apart_by)),
            correlations=list(fitter.correlations()),
            folder=folder,
            inputs=(path, *variants.inputs, *given.files),
            text=problems.text,
            problems=(*given.problems, *runner.problems, *fitter.faults()),
            warnings=(*variants.warnings, *given.warnings, *run_warnings(runner.rows())),
        )
        write_summary(folder, result.to_dict())
        if formulas := [formula for each in result.fits if (formula := each.formula)]:
            save_formulas(formulas, folder / "formulas.json", source=result.title)
    return result


def _records(
    file: StudyFile, path: Path, variants: Variants, records: Records | None, options: dict[str, Any]
) -> RecordSet:
    if file.analysis not in WITH_RECORDS:
        if records is not None:
            raise InputError(f"{path}: a study of {file.analysis} takes no records. Leave them out.")
        return RecordSet()
    if records is not None:
        return read_records(records, **options)
    if file.records:
        return read_records([each.replace("\\", "/") for each in file.records], path.parent, **options)
    if file.artificial:
        return read_records(artificial_records(variants.first, file.artificial))
    raise InputError(
        f"{path}: {file.analysis} needs records. Name them after the study file, or give it a line such as "
        'records = "far-field/*.AT2" or artificial = 7.'
    )


class _Fitter:
    """A fit that cannot be made is told at its line, and stops nothing else."""

    def __init__(self, file: StudyFile, rows: Callable[[], Iterable[Row]], problems: Problems) -> None:
        self._file, self._problems = file, problems
        self._runs, self._storeys = Columns(rows), Columns(lambda: storey_rows(rows()))

    def _table(self, names: Iterable[str]) -> Columns:
        return self._storeys if any(name.startswith("storey_") for name in names) else self._runs

    def fits(self, frame_columns: Sequence[str]) -> Iterator[Fit]:
        for at, asked in enumerate(self._file.fits):
            for result in asked.result:
                with self._problems.at("fits", at):
                    yield fit(self._table([result]), result, asked.variables, asked.where, frame_columns)

    def correlations(self) -> Iterator[Correlation]:
        for at, asked in enumerate(self._file.correlations):
            table, groups = self._table([*asked.x, *asked.y]), list[dict[str, Any]]()
            with self._problems.at("correlations", at):
                groups = [{asked.by: v} for v in dict.fromkeys(table.cells(asked.by))] if asked.by else [{}]
            for y, x, group in product(asked.y, asked.x, groups):
                with self._problems.at("correlations", at):
                    yield correlate(table, x, y, asked.where | group, asked.through_origin)

    def faults(self) -> Sequence[str]:
        try:
            self._problems.raise_any()
        except InputError as error:
            return error.problems
        return ()
