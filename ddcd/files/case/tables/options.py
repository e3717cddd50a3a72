"""The [analysis] and [dynamics] tables. Their keys are the fields of the model's classes."""

from typing import Annotated, get_args

from ddcd.files.case.tables.table import Table
from ddcd.files.case.tables.validators import choice, fraction_up_to, within
from ddcd.files.case.tables.values import Number, Switch
from ddcd.model.case import AnalysisOptions, Dynamics, MemberModel

_GEOMETRY = choice(
    "p-delta", "linear", "corotational", first_order="linear", second_order="p-delta", **{"P-Δ": "p-delta"}
)
_MODEL = choice(*get_args(MemberModel), fibres="fibre", hinges="hinge")


class AnalysisTable(Table):
    """How the frame is analysed."""

    place = "under [analysis]"

    geometry: Annotated[str, _GEOMETRY] = AnalysisOptions.geometry
    """The default holds both P-Δ and P-δ."""
    shear_deformation: Switch = AnalysisOptions.shear_deformation
    """Adds the members' flexibility in shear."""
    damage_curves: Annotated[str, choice("formulas", "fibres", formula="formulas", fibre="fibres")] = (
        AnalysisOptions.damage_curves
    )
    """Where the first-yield and failure curves of a section come from."""
    model: Annotated[str, _MODEL] = AnalysisOptions.model
    """The kind of member: fibres, or elastic between two end hinges."""
    brace_bow: Annotated[float, fraction_up_to(0.05), within(1e-4)] = AnalysisOptions.brace_bow
    """The initial bow of a brace over its length, such as "L/500"."""


class DynamicsTable(Table):
    """How a time history or a cyclic test is analysed."""

    place = "under [dynamics]"

    model: Annotated[str | None, _MODEL] = Dynamics.model
    """The kind of member; by default that of [analysis]."""
    damping: Annotated[float, fraction_up_to(0.99)] = Dynamics.damping
    """Rayleigh damping ratio in the first two modes."""
    ultimate_ductility: Annotated[Number, within(1.1, 100)] = Dynamics.ultimate_ductility
    """θu/θy, at which the classic damage indices reach 1."""
