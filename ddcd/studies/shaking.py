"""One time history at a given intensity."""

from typing import Literal

from ddcd.analysis.history import history, scale_for_base_shear
from ddcd.analysis.modal import modes
from ddcd.model.case import Case
from ddcd.motions.record import Record
from ddcd.motions.spectra import response_spectrum
from ddcd.studies.folder import Row
from ddcd.studies.rows import history_row, storey_columns

Measure = Literal["scale", "sa", "pga", "base_shear"]


def shaken_row(case: Case, record: Record, measure: Measure, intensity: float, by_storey: bool) -> Row:
    """Sa is at the frame's T1 and 5% damping, in g. The base shear is the elastic frame's peak, in kN."""
    period = modes(case, 1).periods[0]
    unscaled = {"scale": 1.0, "sa": float(response_spectrum(record, period)[0]), "pga": record.pga}
    if measure == "base_shear":
        scale, asked = scale_for_base_shear(case, record, intensity), {"elastic_shear_kN": intensity}
    else:
        scale, asked = intensity / unscaled[measure], {}
    scaled = {name: scale * value for name, value in unscaled.items()} | {measure: intensity}
    result = history(case, record, scale)
    columns = {**asked, "scale": scale, "sa_g": scaled["sa"], "pga_g": scaled["pga"], "t1_s": period}
    return columns | history_row(result) | (storey_columns(result) if by_storey else {})
