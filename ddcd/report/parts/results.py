"""The numbers of one analysis, as tables."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ddcd.analysis.results.result import AnalysisResult
from ddcd.analysis.results.static_result import StaticResult
from ddcd.files.units import Display
from ddcd.report.table import Table


def _table(
    state: AnalysisResult,
    name: str,
    columns: Mapping[str, str],
    rows: Iterable[Sequence[Any]],
    caption: str = "",
) -> Table:
    return Table(name, caption, columns, list(rows), Display(state.case.display_units))


def curve(scenario: StaticResult) -> Table:
    steps = scenario.steps
    rows = zip(
        range(len(steps.roof)),
        steps.roof,
        steps.base_shear,
        steps.hinge_damage.max(axis=1, initial=0),
        strict=True,
    )
    columns = {"Step": "count", "Roof": "displacement", "Base shear": "force", "Largest damage": "damage"}
    return _table(scenario, "curve", columns, rows)


def hinges(state: AnalysisResult) -> Table:
    lengths = dict(zip(state.structure.mesh.member_index, state.structure.lengths, strict=True))
    rows = (
        (order, h.member, h.at * lengths[h.member], h.damage, h.point_damage, h.rotation, h.rotation_ratio)
        for order, h in enumerate(state.hinges, 1)
    )
    columns = {
        "Order": "count",
        "Member": "text",
        "Position": "length",
        "Damage": "damage",
        "Point damage": "damage",
    }
    return _table(state, "hinges", columns | {"Plastic rotation": "angle", "Rotation ratio": "ratio"}, rows)


def member_forces(scenario: StaticResult) -> Table:
    rows = (
        (name, scenario.damage.members[name], line.moment[0], line.moment[-1], *extremes)
        for (name, line), *extremes in zip(scenario.diagrams.items(), *scenario.extremes, strict=True)
    )
    columns = {"Member": "text", "Damage": "damage", "Start moment": "moment", "End moment": "moment"}
    columns |= dict.fromkeys(("Max compression", "Max tension", "Max shear"), "force")
    return _table(
        scenario, "member_forces", columns | {"Max moment": "moment", "Max deflection": "displacement"}, rows
    )


def drifts(scenario: StaticResult) -> Table:
    storeys = zip(scenario.structure.storeys, scenario.drifts, scenario.peak_drifts, strict=True)
    rows = ((storey.number, storey.bottom, storey.top, *both) for storey, *both in storeys)
    columns = {"Storey": "count", "Bottom": "length", "Top": "length", "Drift": "drift", "Max drift": "drift"}
    return _table(scenario, "drifts", columns, rows)


def nodes(scenario: StaticResult) -> Table:
    rows = ((name, *scenario.case.frame.nodes[name], *moved) for name, moved in scenario.nodes.items())
    columns = {
        "Node": "text",
        "x": "length",
        "y": "length",
        "ux": "displacement",
        "uy": "displacement",
        "rz": "angle",
    }
    return _table(scenario, "nodes", columns, rows)


def reactions(scenario: StaticResult) -> Table:
    rows = ((name, *forces) for name, forces in scenario.reactions.items())
    columns = {"Support": "text", "Fx": "force", "Fy": "force", "M": "moment"}
    return _table(
        scenario, "reactions", columns, rows, "Reactions on the frame: right, up and counter-clockwise."
    )
