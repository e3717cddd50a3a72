"""One load case on the frame."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from ddcd.arrays import Floats
from ddcd.files.units import Display
from ddcd.model.case import Case
from ddcd.model.loads import LoadCase, NodeLoad, PointLoad
from ddcd.report.figures.frame import AROUND
from ddcd.report.figures.sheet import Sheet
from ddcd.report.figures.style import BLUE, GREY, HALF, RED, WIDTH, styled

_ROOM_FOR_UNIT = 50  # points of a member
Label = Callable[[], object]  # written once everything is drawn, so that it can keep clear


@styled
def load_figure(case: Case, name: str) -> Figure:
    load, show, grid = case.loads[name], Display(case.display_units), case.frame.grid
    side = 36 if any(map(_pushes_sideways, case.loads.values())) else 14  # one scale for all load cases
    is_simple = len(grid.bays) <= 7 if grid else len(case.frame.members) <= 4
    sheet = Sheet(case.frame, (side, 16, side, 34), HALF if is_simple else WIDTH, HALF)
    sheet.draw_frame(GREY, 0.8)
    if load.lines and not _has_room_for_units(sheet):
        sheet.label(
            f"Line loads in {show.unit('line_load')}", [(sheet.size * (0.5, 1), (0, -1))], color=BLUE, size=7
        )
    for label in [*_forces(sheet, load, show), *_line_loads(sheet, load, show)]:
        label()
    return sheet.figure


def _pushes_sideways(load: LoadCase) -> bool:
    return any([*(n.fx for n in load.nodes), *(p.fx for p in load.points), *(any(w.x) for w in load.lines)])


def _arrows(sheet: Sheet, tails: Floats, tips: Floats, colour: str, head: float) -> None:
    lengths = np.linalg.norm(tips - tails, axis=1, keepdims=True)
    drawn = lengths[:, 0] > 0.8 * head
    tails, tips = tails[drawn], tips[drawn]
    back = head * (tails - tips) / lengths[drawn]
    side = 0.36 * back[:, ::-1] * (-1, 1)
    sheet.lines(np.stack([tails, tips + back], axis=1), colour, head / 5)
    sheet.areas(np.stack([tips, tips + back + side, tips + back - side], axis=1), colour, z=4)


def _forces(sheet: Sheet, load: LoadCase, show: Display) -> list[Label]:
    index = {member.name: number for number, member in enumerate(sheet.frame.members)}
    placed: list[tuple[Floats, NodeLoad | PointLoad]] = [(sheet.nodes[n.node], n) for n in load.nodes]
    placed += [(sheet.on(index[point.member], point.at), point) for point in load.points]
    totals: dict[tuple[float, ...], Floats] = defaultdict(lambda: np.zeros(3))
    for place, each in placed:
        totals[tuple(place)] += each.fx, each.fy, each.moment
    labels: list[Label] = []
    for point, (fx, fy, moment) in totals.items():
        tip = np.array(point)
        for force, way, length in (fx, (1, 0), 22), (fy, (0, 1), min(20, 0.55 * sheet.room)):
            if force:
                back = -np.sign(force) * np.array(way)
                _arrows(sheet, (tip + length * back)[None], (tip + back)[None], RED, 4.5)
                spots = [
                    (tip + length * back, back),
                    *((tip + 0.9 * length * back, each) for each in AROUND[2:]),
                ]
                labels.append(partial(sheet.label, show.text(abs(force), "force"), spots, color=RED))
        if moment:
            angles = np.linspace(-0.6, 3.6, 16)[:: int(np.sign(moment))]
            arc = tip + 8 * np.transpose([np.cos(angles), np.sin(angles)])
            sheet.lines([arc[:-1]], RED, 0.9)
            _arrows(sheet, arc[-3:-2], arc[-1:], RED, 4.5)
            spots = [(tip + 9 * np.array(way), way) for way in AROUND]
            labels.append(partial(sheet.label, show.text(abs(moment), "moment"), spots, color=RED))
    return labels


def _line_loads(sheet: Sheet, load: LoadCase, show: Display) -> list[Label]:
    """The loads on each member are added up."""
    index = {member.name: number for number, member in enumerate(sheet.frame.members)}
    totals = np.zeros((len(index), 2, 2))
    for line in load.lines:
        totals[index[line.member]] += np.transpose([line.x, line.y])
    sizes, depth = np.linalg.norm(totals, axis=2), min(0.3 * sheet.room, 13)
    unit = f" {show.unit('line_load')}" if _has_room_for_units(sheet) else ""
    tails, tips, labels = [], [], list[Label]()
    for member in np.flatnonzero(sizes.any(axis=1)).tolist():
        at = np.linspace(0.06, 0.94, max(round(sheet.lengths[member] / 10), 3))
        loads = totals[member, 0] + np.outer(at, totals[member, 1] - totals[member, 0])
        arrows = loads * depth * (0.5 / sizes.max() + 0.5 / sizes[member].max())
        is_axial = np.abs(arrows @ sheet.across[member]).max() < 1  # the member would hide it
        tips.append(sheet.on(member, at) + 3 * is_axial * sheet.across[member])
        tails.append(tips[-1] - arrows)
        text = " to ".join(dict.fromkeys(show.number(size, "line_load") for size in sizes[member])) + unit
        labels.append(partial(_label_line, sheet, member, tails[-1], text))
    if tails:
        sheet.lines(tails, BLUE, 0.5)
        _arrows(sheet, np.concatenate(tails), np.concatenate(tips), BLUE, min(depth / 2.4, 3))
    return labels


def _has_room_for_units(sheet: Sheet) -> bool:
    return bool(np.percentile(sheet.lengths, 75) > _ROOM_FOR_UNIT)


def _label_line(sheet: Sheet, member: int, tails: Floats, text: str) -> None:
    """Behind the arrows, or else on the member's other side."""
    middle, across = tails.mean(axis=0), sheet.across[member]
    side = across * (1 if (middle - sheet.on(member, 0.5)) @ across > 0 else -1)
    shifts = np.outer([0, -0.25, 0.25], tails[-1] - tails[0])
    spots = [(middle + shift + gap * side, side) for shift in shifts for gap in (0, 2, 5)]
    sheet.label(text, [*spots, (sheet.on(member, 0.5) - side, -side)], sheet.slope(member), color=BLUE)
