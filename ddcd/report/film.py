"""The deformed frame at each step of an analysis, as the slider shows it."""

import math
from functools import cached_property
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ddcd.analysis.results.static_result import StaticResult
from ddcd.arrays import Floats
from ddcd.files.units import Display
from ddcd.report.figures.style import HALF, damage_colour
from ddcd.report.shapes import Trace, deformations, member_ends, trace

_MOST_STEPS = 41
_MOST_POINTS = 80_000  # of all steps together, which keeps a large frame's page small
_UNITS = 8  # of the picture to a point, so that whole numbers are fine enough
_MARGIN, _TALLEST = 10, 290  # points


class Film:
    """`box` is the picture's width and height, and `magnification` the factor on its displacements."""

    def __init__(self, scenario: StaticResult) -> None:
        self._scenario, self._ends = scenario, member_ends(scenario.case.frame)
        self._at = np.linspace(0, 1, 13 if len(self._ends) < 60 else 5)
        self._moved = deformations(scenario, self._at)
        self._rest = self._ends[:, :1] + self._at[:, None] * np.diff(self._ends, axis=1)
        self.magnification = self._magnification()
        deformed = self._rest + self.magnification * self._moved
        every = np.concatenate([self._rest[None], deformed]).reshape(-1, 2)
        self._corner = np.array([every[:, 0].min(), every[:, 1].max()])
        extent = np.maximum(np.ptp(every, axis=0), 1e-9)
        tallest = _TALLEST if scenario.structure.storey_count > 5 else 190
        self._scale = min((HALF - 2 * _MARGIN) / extent[0], tallest / extent[1])
        self.box = np.rint(_UNITS * (extent * self._scale + 2 * _MARGIN)).astype(int).tolist()
        self.share = 100 * self.box[0] / _UNITS / HALF
        shortest = float(np.percentile(scenario.structure.lengths, 20)) * self._scale
        self.radius = round(_UNITS * min(max(shortest / 6.5, 1.3), 4.2))

    def _magnification(self) -> float:
        """1, 2 or 5 times a power of ten, that makes the largest displacement up to a tenth of the frame."""
        largest = float(np.linalg.norm(self._moved, axis=-1).max())
        wanted = 0.1 * float(np.ptp(self._ends.reshape(-1, 2), axis=0).max()) / max(largest, 1e-9)
        power = 10 ** math.floor(math.log10(max(wanted, 1)))
        return max(factor * power for factor in (1, 2, 5) if factor * power <= max(wanted, 1))

    def _in_picture(self, points: Floats) -> Floats:
        return _UNITS * ((points - self._corner) * (self._scale, -self._scale) + _MARGIN)

    @property
    def outline(self) -> str:
        return _path(self._in_picture(self._ends))

    @cached_property
    def _trace(self) -> Trace:
        return trace(self._scenario)

    def steps(self, curve: Figure) -> list[dict[str, Any]]:
        """`curve` is the figure of the scenario's trace, already laid out."""
        show, line = Display(self._scenario.case.display_units), self._trace
        to_figure = curve.axes[0].transData + curve.transFigure.inverted()
        cursors = to_figure.transform(line.shown(show)) * (100, -100) + (0, 100)
        most = min(max(_MOST_POINTS // self._rest[..., 0].size, 5), _MOST_STEPS)
        chosen = np.unique(np.linspace(0, len(self._moved) - 1, most).round().astype(int)).tolist()
        return [self._step(step, show) | {"cursor": cursors[step].round(2).tolist()} for step in chosen]

    def _step(self, step: int, show: Display) -> dict[str, Any]:
        scenario = self._scenario
        shape = self._in_picture(self._rest + self.magnification * self._moved[step])
        damages, hinges = scenario.steps.hinge_damage[step].tolist(), []
        for damage, hinge in sorted(zip(damages, scenario.hinges, strict=True)):  # the worst on top
            if damage > 0:
                points = shape[scenario.structure.mesh.member_index[hinge.member]]
                inset = min(1.5 * self.radius / max(math.dist(points[0], points[-1]), 1), 0.3)
                at = min(max(hinge.at, inset), 1 - inset)
                hinges.append(
                    [*(round(np.interp(at, self._at, each)) for each in points.T), damage_colour(damage)]
                )
        state = f"{len(hinges)} yielded, largest damage {max(damages):.1%}" if hinges else "elastic"
        return {"frame": _path(shape), "hinges": hinges, "text": f"{self._trace.text(step, show)}: {state}"}


def _path(lines: Floats) -> str:
    """An SVG path in relative moves, which are short."""
    points = np.rint(lines).astype(int)
    moves = np.diff(points, axis=1).reshape(len(points), -1).tolist()
    starts = points[:, 0].tolist()
    return "".join(f"M{x} {y}l{' '.join(map(str, rest))}" for (x, y), rest in zip(starts, moves, strict=True))
