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
from ddcd.report.figures.drawing import Drawing
from ddcd.report.figures.frame import LABEL_DIRECTIONS
from ddcd.report.figures.style import BLUE, GREY, HALF_WIDTH, RED, WIDTH, styled

_LENGTH_FOR_UNIT = 50  # points: on shorter members a line load's unit is left out
Label = Callable[[], object]  # written once everything is drawn, so that it can keep clear


@styled
def load_figure(case: Case, name: str) -> Figure:
    load, units, grid = case.loads[name], Display(case.display_units), case.frame.grid
    side = 36 if any(map(_pushes_sideways, case.loads.values())) else 14  # one scale for all load cases
    is_simple = len(grid.bays) <= 7 if grid else len(case.frame.members) <= 4
    drawing = Drawing(case.frame, (side, 16, side, 34), HALF_WIDTH if is_simple else WIDTH, HALF_WIDTH)
    drawing.draw_frame(GREY, 0.8)
    if load.lines and not _has_room_for_units(drawing):
        top = drawing.size * (0.5, 1), (0, -1)
        drawing.label(f"Line loads in {units.unit('line_load')}", [top], color=BLUE, size=7)
    for label in [*_forces(drawing, load, units), *_line_loads(drawing, load, units)]:
        label()
    return drawing.figure


def _pushes_sideways(load: LoadCase) -> bool:
    return any([*(n.fx for n in load.nodes), *(p.fx for p in load.points), *(any(w.x) for w in load.lines)])


def _arrows(drawing: Drawing, tails: Floats, tips: Floats, colour: str, head: float) -> None:
    lengths = np.linalg.norm(tips - tails, axis=1, keepdims=True)
    drawn = lengths[:, 0] > 0.8 * head
    tails, tips = tails[drawn], tips[drawn]
    back = head * (tails - tips) / lengths[drawn]
    side = 0.36 * back[:, ::-1] * (-1, 1)
    drawing.lines(np.stack([tails, tips + back], axis=1), colour, head / 5)
    drawing.areas(np.stack([tips, tips + back + side, tips + back - side], axis=1), colour, z=4)


def _forces(drawing: Drawing, load: LoadCase, units: Display) -> list[Label]:
    index = {member.name: number for number, member in enumerate(drawing.frame.members)}
    placed: list[tuple[Floats, NodeLoad | PointLoad]] = [(drawing.nodes[n.node], n) for n in load.nodes]
    placed += [(drawing.on(index[point.member], point.at), point) for point in load.points]
    totals: dict[tuple[float, ...], Floats] = defaultdict(lambda: np.zeros(3))
    for place, item in placed:
        totals[tuple(place)] += item.fx, item.fy, item.moment
    labels: list[Label] = []
    for point, (fx, fy, moment) in totals.items():
        tip = np.array(point)
        for force, direction, length in (fx, (1, 0), 22), (fy, (0, 1), min(20, 0.55 * drawing.short_length)):
            if force:
                back = -np.sign(force) * np.array(direction)
                _arrows(drawing, (tip + length * back)[None], (tip + back)[None], RED, 4.5)
                beside_tail = [(tip + 0.9 * length * back, side) for side in LABEL_DIRECTIONS[2:]]
                positions = [(tip + length * back, back), *beside_tail]
                labels.append(partial(drawing.label, units.text(abs(force), "force"), positions, color=RED))
        if moment:
            angles = np.linspace(-0.6, 3.6, 16)[:: int(np.sign(moment))]
            arc = tip + 8 * np.transpose([np.cos(angles), np.sin(angles)])
            drawing.lines([arc[:-1]], RED, 0.9)
            _arrows(drawing, arc[-3:-2], arc[-1:], RED, 4.5)
            positions = [(tip + 9 * np.array(direction), direction) for direction in LABEL_DIRECTIONS]
            labels.append(partial(drawing.label, units.text(abs(moment), "moment"), positions, color=RED))
    return labels


def _line_loads(drawing: Drawing, load: LoadCase, units: Display) -> list[Label]:
    """Draw the sum of the line loads on each member, and return their labels."""
    index = {member.name: number for number, member in enumerate(drawing.frame.members)}
    totals = np.zeros((len(index), 2, 2))
    for line in load.lines:
        totals[index[line.member]] += np.transpose([line.x, line.y])
    sizes, depth = np.linalg.norm(totals, axis=2), min(0.3 * drawing.short_length, 13)
    unit = f" {units.unit('line_load')}" if _has_room_for_units(drawing) else ""
    tails, tips, labels = [], [], list[Label]()
    for member in np.flatnonzero(sizes.any(axis=1)).tolist():
        at = np.linspace(0.06, 0.94, max(round(drawing.lengths[member] / 10), 3))
        loads = totals[member, 0] + np.outer(at, totals[member, 1] - totals[member, 0])
        arrows = loads * depth * (0.5 / sizes.max() + 0.5 / sizes[member].max())
        is_axial = np.abs(arrows @ drawing.across[member]).max() < 1  # the member would hide it
        tips.append(drawing.on(member, at) + 3 * is_axial * drawing.across[member])
        tails.append(tips[-1] - arrows)
        text = " to ".join(dict.fromkeys(units.number(size, "line_load") for size in sizes[member])) + unit
        labels.append(partial(_label_line, drawing, member, tails[-1], text))
    if tails:
        drawing.lines(tails, BLUE, 0.5)
        _arrows(drawing, np.concatenate(tails), np.concatenate(tips), BLUE, min(depth / 2.4, 3))
    return labels


def _has_room_for_units(drawing: Drawing) -> bool:
    return bool(np.percentile(drawing.lengths, 75) > _LENGTH_FOR_UNIT)


def _label_line(drawing: Drawing, member: int, tails: Floats, text: str) -> None:
    """Label a line load behind its arrows, or else on the member's other side."""
    middle, across = tails.mean(axis=0), drawing.across[member]
    side = across * (1 if (middle - drawing.on(member, 0.5)) @ across > 0 else -1)
    shifts = np.outer([0, -0.25, 0.25], tails[-1] - tails[0])
    positions = [(middle + shift + gap * side, side) for shift in shifts for gap in (0, 2, 5)]
    positions.append((drawing.on(member, 0.5) - side, -side))
    drawing.label(text, positions, drawing.slope(member), color=BLUE)
