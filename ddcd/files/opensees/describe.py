"""A case as the plain data that the exported script reads."""

import math
from dataclasses import replace
from typing import Any

from ddcd.analysis.pushover import push
from ddcd.analysis.spectrum import Spectrum
from ddcd.analysis.structure import Structure
from ddcd.codes import en1998
from ddcd.model.case import Case
from ddcd.model.loads import LoadCase
from ddcd.model.profiles import ElasticProfile, Profile
from ddcd.model.seismic import Seismic
from ddcd.model.steel import Steel


def describe(case: Case) -> dict[str, Any]:
    structure = Structure(case)  # refuses a mechanism, and a member without a section
    frame = case.frame
    labels = _section_labels([member.profile for member in frame.members if member.profile])
    return {
        "title": case.title,
        "geometry": case.analysis.geometry,
        "damage_curves": case.analysis.damage_curves,
        "steel": _steel(case.steel),
        "sections": {
            label: _section(profile, case.analysis.shear_deformation) for profile, label in labels.items()
        },
        "nodes": {name: (float(x), float(y)) for name, (x, y) in frame.nodes.items()},
        "supports": {name: tuple(map(int, held)) for name, held in frame.supports.items()},
        "members": {
            m.name: {
                "nodes": (m.start, m.end),
                "section": labels[m.profile],
                "role": m.role,
                "released": m.released,
            }
            for m in frame.members
            if m.profile
        },
        "storeys": [(storey.feet, storey.heads, storey.height) for storey in structure.storeys],
        "loads": {name: _loads(loads) for name, loads in case.loads.items()},
        "combinations": {name: dict(factors) for name, factors in case.combinations.items()},
        "seismic": _seismic(structure, case.seismic) if case.seismic else None,
    }


def caveats(case: Case) -> list[str]:
    """Where the script is not the same analysis, or not an independent one."""
    found = []
    if case.seismic and _borrows_target(case):
        found.append(
            f"the script pushes to ddcd's {case.seismic.target} target. It does not compute its own."
        )
    if case.dynamics.model == "hinge":
        found.append("the script has fibre members, whatever dynamics.model says.")
    if not case.combinations and not case.seismic:
        found.append("the case has neither [combinations] nor [seismic], so the script analyses nothing.")
    return found


def _borrows_target(case: Case) -> bool:
    """Whether the script is given ddcd's target displacement instead of finding its own."""
    return case.seismic is not None and case.seismic.target != "q" and case.seismic.roof is None


def _steel(steel: Steel) -> dict[str, float]:
    return {
        "fy": steel.design_fy,
        "fu": steel.design_fu,
        "E": steel.modulus,
        "G": steel.shear_modulus,
        "hardening": steel.hardening,
    }


def _section_labels(profiles: list[Profile]) -> dict[Profile, str]:
    """Each profile's name, made unique where two different ones share it."""
    labels: dict[Profile, str] = {}
    for profile in dict.fromkeys(profiles):
        label = profile.name
        while label in labels.values():
            label += "'"
        labels[profile] = label
    return labels


def _section(profile: Profile, shear_deformation: bool) -> dict[str, Any]:
    section: dict[str, Any] = {"A": profile.area, "I": profile.inertia}
    if shear_deformation and math.isfinite(profile.shear_area):
        section["shear_area"] = profile.shear_area
    if not isinstance(profile, ElasticProfile):
        upper_half = [layer for layer in profile.layers if layer[0] > 0]
        section |= {"Wel": profile.elastic_modulus, "Wpl": profile.plastic_modulus, "layers": upper_half}
    return section


def _loads(loads: LoadCase) -> dict[str, Any]:
    return {
        "nodes": [(load.node, load.fx, load.fy, load.moment) for load in loads.nodes],
        "lines": [(load.member, *load.x, *load.y) for load in loads.lines],
        "points": [(load.member, load.at, load.fx, load.fy, load.moment) for load in loads.points],
        "self_weight": loads.self_weight,
    }


def _seismic(structure: Structure, seismic: Seismic) -> dict[str, Any]:
    weights = zip(structure.case.frame.nodes, structure.roof_weights[:, 0], strict=False)
    tb, _, td = en1998.corner_periods(seismic.soil, seismic.spectrum_type)
    actions: dict[str, float | None] = {name: hazard.ag for name, hazard in seismic.hazards.items()}
    if seismic.ag is not None or seismic.roof is not None:
        actions = {"seismic": seismic.ag} | actions
    return {
        "gravity": dict(seismic.gravity),
        "masses": dict(seismic.masses),
        "q": seismic.q,
        "storey_count": structure.storey_count,
        "S": en1998.soil_factor(seismic.soil, seismic.spectrum_type),
        "TB": tb,
        "TC": Spectrum(seismic, 1.0).corner,
        "TD": td,
        "spectrum": seismic.spectrum,
        "pattern": seismic.pattern,
        "pattern_load": seismic.pattern_load,
        "roof_nodes": [node for node, weight in weights if weight],
        "pushovers": {
            name: {"ag": ag, "roof": {way: _given_roof(structure, seismic, ag, way) for way in (1, -1)}}
            for name, ag in actions.items()
        },
    }


def _given_roof(structure: Structure, seismic: Seismic, ag: float | None, direction: int) -> float | None:
    if _borrows_target(structure.case):
        case = replace(structure.case, seismic=replace(seismic, ag=ag))
        return push(structure.with_case(case), direction=direction).target
    return None if seismic.roof is None else direction * seismic.roof
