"""The damage map."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from ddcd.analysis.results.result import AnalysisResult
from ddcd.arrays import Floats
from ddcd.model.frame import Frame
from ddcd.report.figures import style
from ddcd.report.figures.frame import name_members, number_grid
from ddcd.report.figures.sheet import Sheet
from ddcd.report.figures.style import GREY, HALF, INK, RED, damage_colour, styled

_ROOM_FOR_NUMBERS = 22  # points of a member
_ENDINGS = {"collapse": "Collapse", "not_converged": "Not converged"}


class Mark(NamedTuple):
    """A value at the fraction `at` of the member with this index. One that is over its target is square."""

    member: int
    at: float
    value: float
    is_over: bool = False


def damage_map(state: AnalysisResult, targets: Floats) -> Figure:
    """`targets` are by member and half."""
    index = state.structure.mesh.member_index
    marks = (
        Mark(index[h.member], h.at, h.damage, bool(h.damage > targets[index[h.member], int(h.at > 0.5)]))
        for h in state.hinges
    )
    return marks_map(state, marks, "Damage (%): 0 is first yield, 100 is failure")


@styled
def marks_map(state: AnalysisResult, marks: Iterable[Mark], key: str, *, narrow: bool = False) -> Figure:
    """Any fractions on the frame, on the colour scale of damage. `key` names them.

    A `narrow` map takes half the page where its numbers still fit.
    """
    frame, margins = state.case.frame, (34, 62, 26, 14 if state.status == "ok" else 30)
    sheet = Sheet(frame, margins, HALF, HALF) if narrow else None
    if sheet is None or sheet.room < _ROOM_FOR_NUMBERS:
        sheet = Sheet(frame, margins, least=330)
    sheet.draw_frame(GREY)
    rising = _one_for_each_brace(frame, sorted(marks, key=lambda mark: mark.value))
    if rising:
        _draw(sheet, rising)
        _key(sheet, key, any(mark.is_over for mark in rising))
    else:
        sheet.write("No damage", np.array([sheet.size[0] / 2, 18]), 8)
    number_grid(sheet)
    name_members(sheet)
    if state.status != "ok":
        text = f"{_ENDINGS[state.status]}: the last state in equilibrium"
        sheet.write(text, sheet.size * (0.5, 1) - (0, 8), 8, color=RED, weight="bold")
    return sheet.figure


def _one_for_each_brace(frame: Frame, rising: list[Mark]) -> list[Mark]:
    """Its worst, and off the middle, where the diagonals of an X cross."""
    worst = {mark.member: mark for mark in rising if frame.members[mark.member].role == "brace"}
    kept = (mark for mark in rising if worst.get(mark.member, mark) is mark)
    return [mark._replace(at=0.7) if mark.member in worst else mark for mark in kept]


def _draw(sheet: Sheet, marks: list[Mark]) -> None:
    """The last marks lie on top."""
    radius, written = min(max(sheet.room / 5.2, 1.5), 8), list[Floats]()
    centres = _centres(sheet, marks, radius)
    for is_over in sorted({mark.is_over for mark in marks}):
        rows = [row for row, mark in enumerate(marks) if mark.is_over == is_over]
        _mark(sheet, centres[rows], radius, [damage_colour(marks[row].value) for row in rows], is_over)
    for mark, centre in zip(marks[::-1], centres[::-1], strict=True):
        sheet.reserve(centre, 2 * radius, 2 * radius)
        if sheet.room >= _ROOM_FOR_NUMBERS and all(
            math.dist(centre, other) > 1.7 * radius for other in written
        ):
            written.append(centre)
            size = min(1.15 * radius, 7.5) * (0.8 if mark.value >= 1 else 1)
            sheet.write(_percent(mark.value), centre, size, color="white" if mark.value >= 0.4 else INK)


def _percent(value: float) -> str:
    """Never 0 for a section that has yielded, nor 100 for one that has not failed."""
    return "<1" if value <= 0.005 else str(round(100 * value if value >= 1 else min(100 * value, 99)))


def _centres(sheet: Sheet, marks: list[Mark], radius: float) -> Floats:
    """A hinge at a joint is moved just inside its member, to show whose it is.

    Those at the ends are placed first, and the last marks before the others. One that would be covered
    moves towards the middle of its member.
    """
    centres = np.full((len(marks), 2), np.inf)
    for row in sorted(range(len(marks)), key=lambda row: (0.01 < marks[row].at < 0.99, -row)):
        member, at, *_ = marks[row]
        share = radius / sheet.lengths[member]
        inset, shifts = min(1.55 * share, 0.3), np.minimum(share * np.arange(0, 3.6, 0.25), 0.2)
        tried = sheet.on(member, np.clip(at, inset, 1 - inset) + np.copysign(shifts, 0.5 - at))
        is_clear = np.linalg.norm(tried[:, None] - centres, axis=2).min(axis=1) > 2 * radius
        centres[row] = tried[is_clear.argmax()]
    return centres


def _mark(sheet: Sheet, centres: Floats, radius: float, colours: list[str], is_over: bool) -> None:
    marker, side, edge = ("s", 1.8 * radius, radius / 6) if is_over else ("o", 2 * radius, 0.5)
    x, y = centres.T
    sheet.axes.scatter(x, y, side**2, colours, marker=marker, edgecolors=INK, lw=edge, zorder=5 + is_over)


def _key(sheet: Sheet, title: str, has_misses: bool) -> None:
    left = sheet.size[0] / 2 - (145 if has_misses else 100)
    tile = np.array([(0, 12), (20, 12), (20, 19), (0, 19)])
    sheet.areas([tile + np.array([left + 20 * i, 0]) for i in range(10)], style.DAMAGE_COLOURS)
    for tenth in range(0, 11, 2):
        sheet.write(str(10 * tenth), np.array([left + 20 * tenth, 6]), 6.5)
    sheet.write(title, np.array([left + 100, 26]), 7)
    if has_misses:
        _mark(sheet, np.array([[left + 222, 15.5]]), 5, ["white"], True)
        sheet.write("above its target", np.array([left + 260, 15.5]), 7)
