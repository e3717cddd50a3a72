"""The slenderness of braces, EN 1998-1 6.7.3."""

import numpy as np

from ddcd.analysis.fe.structure import Structure
from ddcd.analysis.results.static_result import StaticResult
from ddcd.arrays import Floats
from ddcd.checks.requirement import Requirement, limited
from ddcd.codes.eurocode import en1993, en1998
from ddcd.model.case import Case
from ddcd.model.frame import Member
from ddcd.model.sections.profiles import Shape


def slenderness(case: Case, brace: Member, shape: Shape) -> float:
    """λ over the whole length, about the weaker axis."""
    weak = shape.weak_inertia < shape.inertia
    return en1993.slenderness(shape, case.steel, case.frame.length(brace), weak=weak)


def slenderness_range(case: Case, brace: Member) -> tuple[float, float]:
    """What a design may give this brace. Without earthquakes, a tie may be as slender as it likes."""
    usual = np.inf if brace.tension_only and not case.seismic else en1998.BRACE_SLENDERNESS
    return case.limits.min_brace_slenderness or 0.0, case.limits.brace_slenderness or usual


def slenderness_checks(structure: Structure) -> list[Requirement]:
    case, members = structure.case, structure.members
    braces = [i for i, m in enumerate(members) if m.role == "brace" and isinstance(m.profile, Shape)]
    bounded = [i for i in braces if slenderness_range(case, members[i])[1] < np.inf]
    most, least = case.limits.brace_slenderness, case.limits.min_brace_slenderness
    found = _within(structure, "brace_slenderness", bounded, most or en1998.BRACE_SLENDERNESS, bool(most))
    return found + (_within(structure, "min_brace_slenderness", braces, least, True) if least else [])


def _within(
    structure: Structure, check: str, indices: list[int], limit: float, enforced: bool
) -> list[Requirement]:
    def measure(scenario: StaticResult) -> Floats:
        braces = (scenario.structure.members[i] for i in indices)
        return np.array(
            [slenderness(scenario.case, m, m.profile) for m in braces if isinstance(m.profile, Shape)]
        )

    chosen = [structure.members[i] for i in indices]
    names, groups = [member.name for member in chosen], [member.group for member in chosen]
    return limited(
        check, names, measure, limit, keys=groups, enforced=enforced, at_least=check.startswith("min")
    )
