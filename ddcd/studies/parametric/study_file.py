"""Reading a study file."""

from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, ValidationError

from ddcd.files import quantities
from ddcd.files.case import syntax
from ddcd.files.case.problems import Problems
from ddcd.files.case.reader import SIZE_LIMIT
from ddcd.files.case.tables.table import Table
from ddcd.files.case.tables.values import (
    FILLED,
    POSITIVE,
    Acceleration,
    Count,
    Drift,
    Force,
    Fraction,
    Name,
    Number,
    Switch,
    choice,
    one_line,
    one_or_more,
    within,
)
from ddcd.files.shipped import shipped_folder
from ddcd.files.spelling import listing, shown
from ddcd.files.text import read_text
from ddcd.files.writing import PathLike
from ddcd.studies.incremental.hunt import Hunt
from ddcd.studies.parametric.plans import ANALYSES

WITH_RECORDS = ("history", "ida")
INTENSITIES = ("sa", "pga", "scale", "base_shear")
_ONLY_FOR = {
    **dict.fromkeys(INTENSITIES, ("history",)),
    **dict.fromkeys(("records", "artificial"), WITH_RECORDS),
    "ida": ("ida",),
    "roof_drift": ("pushover",),
    "load": ("maxload",),
    "by_storey": ("pushover", "cyclic", *WITH_RECORDS),
}


def distinct(values: list[Any]) -> list[Any]:
    seen = set()
    for value in values:
        if repr(value) in seen:
            raise ValueError(f"{shown(value)} is listed twice. Keep one.")
        seen.add(repr(value))
    return values


def _condition(value: Any) -> Any:
    """A range as two numbers, or one value to equal."""
    if isinstance(value, str | int | float):
        return value
    if not (isinstance(value, list) and len(value) == 2):
        raise ValueError(f"give one value, or a range as [lowest, highest], not {shown(value)}.")
    low, high = (each if each in (float("inf"), -float("inf")) else quantities.ratio(each) for each in value)
    if low > high:
        raise ValueError("the lower limit comes first.")
    return low, high


def _path_or_tables(value: Any) -> Any:
    if not isinstance(value, str | dict):
        raise ValueError(f"give the name of a case file in quotes, or the case's tables, not {shown(value)}.")
    return value


_LIST = one_or_more(str), FILLED, AfterValidator(distinct)
Names = Annotated[list[Name], *_LIST]
Conditions = dict[str, Annotated[Any, AfterValidator(_condition)]]
CaseSource = Annotated[Any, AfterValidator(_path_or_tables)]
FrameEntry = Annotated[
    dict[str, Any], BeforeValidator(lambda entry: {"sections": entry} if isinstance(entry, str) else entry)
]


class IdaTable(Table):
    measure: Annotated[Literal["sa", "pga"], choice("sa", "pga")] = Hunt.measure
    up_to: Acceleration = Hunt.up_to
    tolerance: Fraction = Hunt.tolerance
    points: Count = Hunt.points


class FitTable(Table):
    result: Names
    variables: Names
    where: Conditions = {}


class CorrelationTable(Table):
    x: Names
    y: Names
    by: Name | None = None
    where: Conditions = {}
    through_origin: Switch = False


class StudyFile(Table):
    synonyms = {"fit": "fits", "correlation": "correlations"}
    hints = dict.fromkeys(
        ("steel", "frame", "loads", "seismic", "nodes", "members", "supports", "combinations", "targets"),
        'this belongs to a case. Name its file, as case = "frame.toml", or write its tables as [case.steel].',
    )

    title: Annotated[str, AfterValidator(one_line)] = ""
    analysis: Annotated[str, choice(*ANALYSES, *WITH_RECORDS)]
    case: CaseSource = None
    frames: Annotated[list[FrameEntry], *_LIST] = [{}]
    parameters: dict[str, Any] = {}
    records: Annotated[list[str], *_LIST] | None = None
    artificial: Annotated[Count, within(1, 1000)] | None = None
    sa: Annotated[list[Acceleration], *_LIST] | None = None
    pga: Annotated[list[Acceleration], *_LIST] | None = None
    scale: Annotated[list[Annotated[Number, POSITIVE]], *_LIST] | None = None
    base_shear: Annotated[list[Annotated[Force, POSITIVE]], *_LIST] | None = None
    roof_drift: Annotated[list[Drift], *_LIST] | None = None
    load: Names | None = None
    by_storey: Switch = False
    ida: IdaTable = IdaTable.model_construct()
    fits: Annotated[list[FitTable], one_or_more(dict)] = []
    correlations: Annotated[list[CorrelationTable], one_or_more(dict)] = []

    def check(self, problems: Problems) -> None:
        """The keys that need or exclude each other."""
        for key in self.given():
            if self.analysis not in _ONLY_FOR.get(key, (self.analysis,)):
                needs = listing(_ONLY_FOR[key])
                problems.add((key,), f"this has no use in {self.analysis}, only in: {needs}. Remove it.")
        for rivals in INTENSITIES, ("records", "artificial"):
            for key in list(self.given(*rivals))[1:]:
                problems.add((key,), f"give only one of: {listing(rivals)}.")
        if self.analysis == "maxload" and not self.load:
            problems.add(("analysis",), 'maxload needs the load case to vary. Add a line such as load = "W".')
        with problems.at("ida"):
            Hunt(**self.ida.given())


def find_study(name: PathLike) -> Path:
    """The file, or where there is none, the shipped study of that name."""
    shipped = {path.stem: path for path in (shipped_folder("cases") / "studies").glob("*.toml")}
    path = Path(name)
    return shipped[str(name)] if str(name) in shipped and not path.is_file() else path


def read_study(path: Path) -> tuple[StudyFile, Problems]:
    """The `Problems` are empty, and place further faults at their lines."""
    tables, text, slips = syntax.parse(read_text(path, limit=SIZE_LIMIT), str(path))
    problems = Problems(str(path), text, slips)
    try:
        file = StudyFile.model_validate(tables)
        file.check(problems)
    except ValidationError as error:
        problems.add_validation(error)
    problems.raise_any()
    return file, problems
