"""Deformed shapes, and the curve of load against displacement that an analysis has followed."""

from typing import NamedTuple

import numpy as np

from ddcd.analysis.results.pushover_result import PushoverResult
from ddcd.analysis.results.static_result import StaticResult
from ddcd.analysis.results.steps import Steps
from ddcd.arrays import Floats
from ddcd.files.units import Display
from ddcd.model.frame import Frame


def member_ends(frame: Frame) -> Floats:
    """By member, end and axis."""
    return np.array([(frame.nodes[m.start], frame.nodes[m.end]) for m in frame.members], float)


def deformations(scenario: StaticResult, at: Floats) -> Floats:
    """Displacements in m by step, member, fraction `at` and axis.

    They are the analysis's own at the nodes, and everywhere at the last step. Between the nodes, earlier
    steps take the cubic of the end rotations, and a share of what the last step adds to its cubic.
    """
    structure, axes = scenario.structure, np.diff(member_ends(scenario.case.frame), axis=1)[:, 0]
    lengths = structure.lengths
    across = axes[:, ::-1] * (-1, 1) / lengths[:, None]
    ends = scenario.steps.displacements[:, structure.mesh.member_ends]
    relative = ends[:, :, 1, :2] - ends[:, :, 0, :2]
    chord = ends[:, :, :1, :2] + at[:, None] * relative[:, :, None]
    turns = ends[..., 2] - ((relative * across).sum(axis=-1) / lengths)[..., None]
    turns *= ~np.array([member.released for member in structure.members])
    cubic = lengths[:, None] * (turns @ np.array([at * (1 - at) ** 2, -(at**2) * (1 - at)]))
    last = np.array([np.interp(at, each.at, each.deflection) for each in scenario.diagrams.values()])
    bow = cubic + _progress(scenario)[:, None, None] * (last - cubic[-1])
    return chord + bow[..., None] * across[:, None]


def _progress(scenario: StaticResult) -> Floats:
    """From 0 to 1: along a push, or as the first loads of a static scenario grow."""
    steps = scenario.steps
    if isinstance(scenario, PushoverResult):
        return steps.roof / steps.roof[-1] if steps.roof[-1] else np.ones_like(steps.roof)
    share = _vertical_share(steps)
    return share / (share[-1] or 1)


def _vertical_share(steps: Steps) -> Floats:
    share = steps.load.copy()
    share[steps.lateral_from + 1 :] = 1
    return share


class Trace(NamedTuple):
    """By step. `load` is the base shear, or without one the share of the load.

    `displacement` is the roof's where the frame sways, and otherwise the largest of any point.
    """

    displacement: Floats
    load: Floats
    is_shear: bool
    is_roof: bool

    def labels(self, show: Display) -> tuple[str, str]:
        moved = f"{'Roof' if self.is_roof else 'Largest'} displacement ({show.unit('displacement')})"
        shear = f"{'Base shear' if self.is_roof else 'Horizontal load'} ({show.unit('force')})"
        return moved, shear if self.is_shear else "Load (%)"

    def shown(self, show: Display) -> Floats:
        scales = show.scale("displacement"), show.scale("force") if self.is_shear else 100
        return np.transpose([self.displacement, self.load]) * scales

    def text(self, step: int, show: Display) -> str:
        load = show.text(self.load[step], "force") if self.is_shear else f"{self.load[step]:.0%} of the load"
        return f"{show.text(self.displacement[step], 'displacement')} under {load}"


def trace(scenario: StaticResult) -> Trace:
    """The roof and the base shear count along the horizontal loads."""
    steps = scenario.steps
    if isinstance(scenario, PushoverResult):
        return Trace(scenario.direction * steps.roof, scenario.direction * steps.base_shear, True, True)
    shear, is_shear = np.abs(steps.base_shear), abs(scenario.base_shear) > 1e-9
    if is_shear and scenario.structure.storeys and steps.roof.any():
        return Trace(np.sign(scenario.base_shear) * steps.roof, shear, True, True)
    moved = np.linalg.norm(deformations(scenario, np.linspace(0, 1, 13)), axis=-1)
    return Trace(moved.max(axis=(1, 2)), shear if is_shear else _vertical_share(steps), is_shear, False)
