"""A result as one row of a table. A column's name ends with its unit; damage and drift are fractions."""

import numpy as np

from ddcd.analysis.procedures.cyclic import CyclicResult
from ddcd.analysis.procedures.history import HistoryResult
from ddcd.analysis.results.indices import NAMES
from ddcd.analysis.results.result import AnalysisResult
from ddcd.checks.assessment import Assessment
from ddcd.checks.single_analysis import Checked, History
from ddcd.damage.summary import Damage
from ddcd.studies.runs.folder import Row
from ddcd.studies.runs.tables import BY_STOREY


def damage_columns(damage: Damage) -> Row:
    """`damage` is the largest anywhere."""
    parts = {f"{role}_damage": value for role, value in damage.totals.items()}
    return {"damage": damage.largest, **parts}


def state_row(state: Checked, **own: object) -> Row:
    """After a collapse or a failure of the solver, the figures are those of the last equilibrium."""
    return {
        "status": state.status,
        "max_drift": state.max_drift,
        **own,
        "meets_targets": state.meets_targets,
        **damage_columns(state.damage),
        "rotation_ratio": float(state.rotation_ratio.max()),
        "level": state.level,
        **(_index_columns(state) if isinstance(state, HistoryResult | CyclicResult) else {}),
        "reason": state.reason,
        "warnings": " ".join(state.warnings),
    }


def history_row(result: History) -> Row:
    residual = result.residual_drifts
    return state_row(
        result,
        residual_drift=None if residual is None else float(np.abs(residual).max(initial=0)),
        roof_m=result.roof,
        base_shear_kN=result.base_shear,
        floor_acceleration_g=max(filter(None, result.floor_accelerations), default=None),
        time_s=result.time,
        energy_error=result.energy_error,
    )


def assessment_row(result: Assessment) -> Row:
    return {
        "status": result.status,
        "meets_targets": result.meets_targets,
        "mass_kg": result.mass_kg,
        "max_drift": result.max_drift,
        **damage_columns(result.damage),
        "level": result.level,
        "governed_by": str(result.governing),
        "warnings": " ".join(result.warnings),
    }


def _index_columns(result: HistoryResult | CyclicResult) -> Row:
    found: Row = {}
    for index in NAMES:
        roles = result.indices.by_role(index)
        found |= {index: max(roles.values()), **{f"{role}_{index}": value for role, value in roles.items()}}
    mean, weighted = result.indices.strength_loss_totals
    return found | {"mean_strength_loss": mean, "weighted_strength_loss": weighted}


def storey_columns(state: AnalysisResult) -> Row:
    """A member counts to the storey that holds its top. Strength loss is the mean over the beam ends."""
    structure, found = state.structure, []
    tops = structure.mesh.places[structure.mesh.member_ends, 1].max(axis=1) - 1e-6
    is_beam = np.array([member.role == "beam" for member in structure.members])
    damage = state.signed_damage.clip(0, 1)
    for storey, drift in zip(structure.storeys, state.peak_drifts.tolist(), strict=True):
        inside = (storey.bottom < tops) & (tops <= storey.top)
        row = {"storey": storey.number, "storey_drift": drift, "storey_damage": damage[inside].max(initial=0)}
        if isinstance(state, HistoryResult | CyclicResult) and (inside & is_beam).any():
            row["storey_strength_loss"] = state.indices.values["strength_loss"][inside & is_beam].mean()
        found.append(row)
    return {BY_STOREY: found}
