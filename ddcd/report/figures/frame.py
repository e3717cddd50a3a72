"""The frame with its sections, names and dimensions."""

from itertools import pairwise

import numpy as np
from matplotlib.figure import Figure

from ddcd.files.units import Display
from ddcd.model.case import Case
from ddcd.report.figures.sheet import Sheet
from ddcd.report.figures.style import BLUE, GREY, styled

AROUND = [(-1, 1), (1, 1), (0, 1), (-1, 0), (1, 0), (1, -1), (-1, -1), (0, -1)]
_FEW_MEMBERS = 60


@styled
def frame_figure(case: Case) -> Figure:
    frame = case.frame
    sheet = Sheet(frame, (48, 50, 48, 24))
    sheet.draw_frame()
    _dimensions(sheet, Display(case.display_units))
    if sheet.is_stretched:
        sheet.label("Bays are drawn too wide", [(sheet.size * (0.5, 1), (0, -1))], color=GREY, size=7)
    number_grid(sheet)
    for index, member in enumerate(frame.members):
        if member.profile:
            sheet.label_member(index, member.profile.name, color=BLUE)
    name_members(sheet)
    for name, place in () if frame.grid else sheet.nodes.items():
        spots = [(place + gap * np.array(way), way) for gap in (1, 7) for way in AROUND]
        sheet.label(name, spots, style="italic")
    return sheet.figure


def name_members(sheet: Sheet) -> None:
    """In a large regular frame the numbers of the grid name them."""
    if len(sheet.frame.members) <= _FEW_MEMBERS or not sheet.frame.grid:
        for index, member in enumerate(sheet.frame.members):
            sheet.label_member(index, member.name, below=True, color=GREY, size=0.9 * sheet.font)


def number_grid(sheet: Sheet, gap: float = 16) -> None:
    """The floors and column lines of a regular frame, on its left and under it."""
    if not sheet.frame.grid:
        return
    lines, floors = (np.unique(sheet.ends[..., axis].round(3)) for axis in (0, 1))
    for number, x in enumerate(lines, 1):
        sheet.label(str(number), [((x, floors[0] - 12), (0, -1))], color=GREY, weight="bold")
    for number, y in enumerate(floors[1:], 1):
        sheet.label(str(number), [((lines[0] - gap, y), (-1, 0))], color=GREY, weight="bold")


def _dimensions(sheet: Sheet, show: Display) -> None:
    """A chain under the frame and one on its right."""
    real, drawn = np.array(list(sheet.frame.nodes.values())), np.array(list(sheet.nodes.values()))
    for axis, level in (0, drawn[:, 1].min() - 42), (1, drawn[:, 0].max() + 38):
        _, rows = np.unique(real[:, axis].round(3), return_index=True)
        if len(rows) < 2:
            continue
        if np.median(np.diff(drawn[rows, axis])) < 18:
            rows = rows[[0, -1]]
        marks = np.full((len(rows), 2), level)
        marks[:, axis] = drawn[rows, axis]
        sheet.lines([marks[[0, -1]], *([mark - 2, mark + 2] for mark in marks)], GREY, 0.5)
        for (start, end), size in zip(pairwise(marks), np.diff(real[rows, axis]), strict=True):
            spot = (start + end) / 2, (-axis, 1 - axis)
            sheet.label(show.text(size, "length"), [spot], 90 * axis, color=GREY)
