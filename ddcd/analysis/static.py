"""A static scenario: vertical loads and moments first, then the horizontal loads."""

from ddcd.analysis.ending import Ending, ending
from ddcd.analysis.hinges import Hinges
from ddcd.analysis.loading import Loading
from ddcd.analysis.scenario import Scenario
from ddcd.analysis.solver import Solver
from ddcd.analysis.steps import Steps
from ddcd.analysis.structure import Structure
from ddcd.model.loads import Combination


def static(
    structure: Structure, name: str, combination: Combination, *, sway: float = 0.0, elastic: bool = False
) -> Scenario:
    """`sway` is an imperfection in rad, applied as its equivalent horizontal forces."""
    loading, mesh = structure.loading(combination), structure.mesh
    vertical, horizontal = loading.part(0, 1, 1), loading.part(1, 0, 0)
    if sway:
        horizontal.nodal[:, 0] += sway * vertical.weights(vertical.lumped(mesh)) * mesh.is_free[:, 0]
    return in_two_stages(Solver(structure, elastic), name, vertical, horizontal)


def in_two_stages(solver: Solver, name: str, first: Loading, horizontal: Loading) -> Scenario:
    has_horizontal = bool(horizontal.nodal.any() or horizontal.lines.any())
    solver.set_loads(first)
    end = _raised(solver, "the vertical loads", final=not has_horizontal)
    lateral_from, shear = solver.steps, 0.0
    if has_horizontal and end.status == "ok":
        shear = float(solver.set_loads(horizontal)[:, 0].sum())
        end = _raised(solver, "the horizontal loads", final=True)
    roof = solver.by_dof(solver.structure.roof_weights)
    return Scenario(name, Steps(solver, Hinges(solver, 0), 0, lateral_from, shear, roof), end)


def _raised(solver: Solver, loads: str, final: bool) -> Ending:
    outcome = solver.raise_load(1.0, final)
    return ending(outcome, solver.load, loads)
