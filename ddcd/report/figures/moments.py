"""The bending moment diagram."""

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from ddcd.analysis.results.diagrams import Diagram
from ddcd.analysis.results.static_result import StaticResult
from ddcd.arrays import Floats
from ddcd.files.units import Display
from ddcd.report.figures.frame import number_grid
from ddcd.report.figures.sheet import Sheet
from ddcd.report.figures.style import BLUE, GREY, RED, styled

_SMALLEST_LABELLED = 0.03  # of the largest moment
_NO_MOMENT = 1e-3  # kNm


@styled
def moment_figure(scenario: StaticResult) -> Figure:
    """Drawn on the side in tension. Beams and columns differ in colour, to tell their labels apart."""
    sheet = Sheet(scenario.case.frame, (56, 50, 56, 42), least=300, roomy=1.35)
    sheet.draw_frame(weight=0.8)
    show = Display(scenario.case.display_units)
    lines = list(scenario.diagrams.values())
    peaks = scenario.extremes.moment
    largest = max(float(peaks.max()), _NO_MOMENT)
    # The bases of a tall frame would otherwise flatten every other moment.
    usual = max(float(np.percentile(peaks, 85)), _NO_MOMENT)
    scale = min(0.28 * sheet.room / usual, 28 / largest)
    edges = [sheet.on(i, d.at) - np.outer(scale * d.moment, sheet.across[i]) for i, d in enumerate(lines)]
    outlines = [np.vstack([start, edge, end]) for (start, end), edge in zip(sheet.ends, edges, strict=True)]
    colours = [RED if is_column else BLUE for is_column in scenario.structure.is_column]
    sheet.areas(outlines, [(colour, 0.15) for colour in colours])
    sheet.lines(outlines, colours, 0.6)
    key = f"Moments in {show.unit('moment')}: beams in blue, columns in orange"
    sheet.write(key, np.array([sheet.size[0] / 2, 6]), 7, color=GREY)
    number_grid(sheet, gap=scale * largest + 12)
    values = [(size, i, point) for i, line in enumerate(lines) for size, point in _notable(line, peaks[i])]
    decimals = next(
        count for least, count in ((50, 0), (2, 1), (0, 3)) if show.value(largest, "moment") >= least
    )
    for size, i, point in sorted(values, reverse=True):
        if size > _SMALLEST_LABELLED * largest:
            spots = _spots(sheet, i, edges[i], point, -np.sign(lines[i].moment[point]))
            sheet.label(
                f"{show.value(size, 'moment'):.{decimals}f}", spots, size=0.92 * sheet.font, color=colours[i]
            )
    return sheet.figure


def _spots(
    sheet: Sheet, member: int, edge: Floats, point: int, side: float
) -> Iterator[tuple[Floats, Floats]]:
    """Outside the diagram, and for an end ever further along the member, up to a third of it."""
    out, way = side * sheet.across[member], {0: 1, len(edge) - 1: -1}.get(point, 0)
    inwards = way * sheet.along[member]
    for shift in np.arange(0, min(0.33 * sheet.lengths[member], 25) if way else 1, 3):
        for gap in 0, 2, 4:
            yield edge[point] + shift * inwards + gap * out, out + inwards


def _notable(line: Diagram, peak: float) -> Iterator[tuple[float, int]]:
    """The size and the point of the moments at the ends, and of the largest crest between them."""
    sizes = np.abs(line.moment)
    yield from ((float(sizes[end]), end) for end in (0, len(sizes) - 1))
    crests = 1 + np.flatnonzero((sizes[1:-1] > sizes[:-2]) & (sizes[1:-1] >= sizes[2:]))
    # Rounding makes a false crest where two pieces of a member meet.
    crests = crests[[sizes[i] == sizes[np.abs(line.at - line.at[i]) < 0.05].max() for i in crests]]
    if len(crests):
        crest = int(crests[sizes[crests].argmax()])
        # The true peak lies between two points.
        yield float(peak if sizes[crest] == sizes.max() else sizes[crest]), crest
