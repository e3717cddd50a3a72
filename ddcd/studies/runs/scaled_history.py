"""One time history at a given intensity."""

from typing import Any, Literal

from ddcd.checks.single_analysis import history
from ddcd.model.case import Case
from ddcd.motions.record import Record
from ddcd.motions.spectra import response_spectrum
from ddcd.studies.runs.folder import Row
from ddcd.studies.runs.rows import history_row, storey_columns

Measure = Literal["scale", "sa", "pga", "base_shear"]


def shaken_row(case: Case, record: Record, measure: Measure, intensity: float, by_storey: bool) -> Row:
    """Sa is at the frame's T1 and 5% damping, in g. The base shear is the elastic frame's peak, in kN."""
    asked: dict[str, Any] = {measure: intensity}
    result = history(case, record, **asked)
    scale, period = result.scale, result.periods[0]
    reached = {"sa": scale * float(response_spectrum(record, period)[0]), "pga": scale * record.pga} | asked
    columns = {"elastic_shear_kN": intensity} if measure == "base_shear" else {}
    columns |= {"scale": scale, "sa_g": reached["sa"], "pga_g": reached["pga"], "t1_s": period}
    return columns | history_row(result) | (storey_columns(result) if by_storey else {})
