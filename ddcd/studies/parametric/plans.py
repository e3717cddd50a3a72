"""Jobs of a single run. A further analysis for studies is one function and one line in ANALYSES."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from ddcd.analysis.procedures.modal import modes
from ddcd.checks.assessment import assess
from ddcd.checks.single_analysis import cyclic, pushover
from ddcd.model.case import Case
from ddcd.model.seismic import Seismic
from ddcd.motions.record import Record
from ddcd.search.largest_load.maxload import maxload
from ddcd.studies.runs.folder import Row
from ddcd.studies.runs.rows import assessment_row, state_row, storey_columns
from ddcd.studies.runs.scaled_history import Measure, shaken_row


class _Once:
    def progress(self, rows: Sequence[Row]) -> float:
        return float(bool(rows))


@dataclass(frozen=True)
class Shake(_Once):
    measure: Measure
    intensity: float
    by_storey: bool = False

    def run_next(self, case: Case, record: Record | None, rows: Sequence[Row]) -> Row:
        assert record is not None
        return shaken_row(case, record, self.measure, self.intensity, self.by_storey)


@dataclass(frozen=True)
class Analyse(_Once):
    """`roof_drift` replaces a pushover's target, and `loads` are what maxload varies."""

    analysis: str
    roof_drift: float | None = None
    loads: Sequence[str] = ()
    by_storey: bool = False

    def run_next(self, case: Case, record: Record | None, rows: Sequence[Row]) -> Row:
        return ANALYSES[self.analysis](case, self)


def _assess(case: Case, plan: Analyse) -> Row:
    return assessment_row(assess(case))


def _modes(case: Case, plan: Analyse) -> Row:
    return {"status": "ok"} | {f"t{at}_s": period for at, period in enumerate(modes(case, 3).periods, 1)}


def _pushover(case: Case, plan: Analyse) -> Row:
    asked = {}
    if plan.roof_drift is not None:
        nodes, asked = case.frame.nodes, {"roof_drift": plan.roof_drift}
        seismic = case.seismic or Seismic()
        top = max(nodes[name][1] for name in seismic.roof_nodes or nodes)
        height = top - min(nodes[name][1] for name in case.frame.supports)
        case = replace(case, seismic=replace(seismic, roof=plan.roof_drift * height))
    result = pushover(case)
    row = state_row(
        result,
        roof_m=result.roof,
        base_shear_kN=result.base_shear,
        design_shear_kN=result.design_shear,
        mass_kg=1000 * result.structure.mass,
    )
    return asked | {"t1_s": result.periods[0]} | row | (storey_columns(result) if plan.by_storey else {})


def _cyclic(case: Case, plan: Analyse) -> Row:
    result = cyclic(case)
    row = state_row(result, roof_m=result.roof, base_shear_kN=result.base_shear, work_kJ=result.work)
    return row | (storey_columns(result) if plan.by_storey else {})


def _maxload(case: Case, plan: Analyse) -> Row:
    result = maxload(case, plan.loads)
    figures = assessment_row(result.assessment) if result.status == "ok" else {}
    own = {"status": result.status, "factor": result.factor, "governed_by": result.governed_by}
    return (
        own | figures | own | {"meets_targets": result.meets_targets, "warnings": " ".join(result.warnings)}
    )


def _design(case: Case, plan: Analyse) -> Row:
    from ddcd.search.sizing.design import design

    result = design(case, workers=1)
    own = {"status": result.status, "optimality": result.optimality, "analyses": result.analyses}
    if not result.found:
        return own | {"meets_targets": False, "reason": result.message}
    sections = "; ".join(f"{item.group}: {item.section}" for item in result.bill)
    cost = {"cost": result.cost} if case.sizing.costs else {}
    return own | assessment_row(result.assessment) | cost | {"sections": sections}


ANALYSES: dict[str, Callable[[Case, Analyse], Row]] = {
    "assess": _assess,
    "cyclic": _cyclic,
    "design": _design,
    "maxload": _maxload,
    "modes": _modes,
    "pushover": _pushover,
}
