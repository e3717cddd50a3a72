"""What an assessment leaves unchecked, since a design exploits whatever is not checked."""

from collections.abc import Collection

from ddcd.analysis.fe.structure import Structure
from ddcd.model.case import Case
from ddcd.model.loads import LoadCase
from ddcd.model.sections.profiles import ElasticProfile
from ddcd.model.wording import listed


def not_made(structure: Structure, made: Collection[str], is_complete: bool) -> dict[str, str]:
    """Why each check that a frame usually needs was not made."""
    case = structure.case
    has_beams = any(member.role == "beam" for member in case.frame.members)
    wanted = {
        "drift": (bool(structure.storeys), "[limits] gives no drift"),
        "deflection": (has_beams, "the case has no service combination"),
        "sway_imperfection": (bool(structure.storeys), "the case has no combination"),
        "theta": (case.seismic is not None, "it needs storeys and an ag"),
        "damage_limitation": (case.seismic is not None, "it needs storeys and an ag"),
        "strong_columns": (
            case.seismic is not None,
            "it needs an earthquake, and a rigid joint below the roof",
        ),
    }
    found = {check: why for check, (applies, why) in wanted.items() if applies and check not in made}
    if not _has_gravity_combination(case):
        found = {"gravity": "no combination in [combinations] holds a downward load", **found}
    if not is_complete:
        found["unfinished"] = "only damage and drift are checked in a scenario that was not completed"
    shapeless = {
        m.name: m.profile.yields for m in case.frame.members if isinstance(m.profile, ElasticProfile)
    }
    if hinged := [name for name, yields in shapeless.items() if yields]:
        found["hinged_members"] = (
            f"class, shear and buckling need a section's dimensions ({listed(hinged, 3)})"
        )
    if elastic := [name for name, yields in shapeless.items() if not yields]:
        found["elastic_members"] = f"A and I alone give no strength ({listed(elastic, 3)})"
    return found


def _has_gravity_combination(case: Case) -> bool:
    factors = (item for combination in case.combinations.values() for item in combination.items())
    return any(factor > 0 and _acts_downwards(case.loads[name]) for name, factor in factors)


def _acts_downwards(load: LoadCase) -> bool:
    vertical = [*(n.fy for n in load.nodes), *(p.fy for p in load.points), *(min(w.y) for w in load.lines)]
    return load.self_weight or any(force < 0 for force in vertical)
