"""The numbers of one analysis, as tables."""

from collections.abc import Iterable, Sequence

from ddcd.analysis.results.result import AnalysisResult
from ddcd.analysis.results.static_result import StaticResult
from ddcd.files.units import Display
from ddcd.report.table import Table


def _table(result: AnalysisResult, name: str, columns: dict[str, str], rows: Iterable[Sequence]) -> Table:
    return Table(name, "", columns, list(rows), Display(result.case.display_units))


def curve(result: StaticResult) -> Table:
    steps = result.steps
    damage = steps.hinge_damage.max(axis=1, initial=0)
    rows = zip(range(len(steps.roof)), steps.roof, steps.base_shear, damage, strict=True)
    columns = {"Step": "count", "Roof": "displacement", "Base shear": "force", "Largest damage": "damage"}
    return _table(result, "curve", columns, rows)


def hinges(result: AnalysisResult) -> Table:
    lengths = dict(zip(result.structure.mesh.member_index, result.structure.lengths, strict=True))
    rows = (
        (order, h.member, h.at * lengths[h.member], h.damage, h.point_damage, h.rotation, h.rotation_ratio)
        for order, h in enumerate(result.hinges, 1)
    )
    columns = {"Order": "count", "Member": "text", "Position": "length", "Damage": "damage"}
    columns |= {"Point damage": "damage", "Plastic rotation": "angle", "Rotation ratio": "ratio"}
    return _table(result, "hinges", columns, rows)


def member_forces(result: StaticResult) -> Table:
    rows = (
        (name, result.damage.members[name], diagram.moment[0], diagram.moment[-1], *extremes)
        for (name, diagram), *extremes in zip(result.diagrams.items(), *result.extremes, strict=True)
    )
    columns = {"Member": "text", "Damage": "damage", "Start moment": "moment", "End moment": "moment"}
    columns |= dict.fromkeys(("Max compression", "Max tension", "Max shear"), "force")
    columns |= {"Max moment": "moment", "Max deflection": "displacement"}
    return _table(result, "member_forces", columns, rows)


def drifts(result: StaticResult) -> Table:
    storeys = zip(result.structure.storeys, result.drifts, result.peak_drifts, strict=True)
    rows = ((storey.number, storey.bottom, storey.top, *ratios) for storey, *ratios in storeys)
    columns = {"Storey": "count", "Bottom": "length", "Top": "length", "Drift": "drift", "Max drift": "drift"}
    return _table(result, "drifts", columns, rows)


def nodes(result: StaticResult) -> Table:
    rows = ((name, *result.case.frame.nodes[name], *values) for name, values in result.nodes.items())
    columns = {"Node": "text", "x": "length", "y": "length"}
    columns |= {"ux": "displacement", "uy": "displacement", "rz": "angle"}
    return _table(result, "nodes", columns, rows)


def reactions(result: StaticResult) -> Table:
    rows = ((name, *forces) for name, forces in result.reactions.items())
    columns = {"Support": "text", "Fx": "force", "Fy": "force", "M": "moment"}
    return _table(result, "reactions", columns, rows)


STATIC_TABLES = curve, hinges, member_forces, drifts, nodes, reactions
