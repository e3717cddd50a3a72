"""Deformed shapes, and the curve of load against displacement that an analysis has followed."""

from typing import NamedTuple

import numpy as np

from ddcd.analysis.capacity import Pushover
from ddcd.analysis.scenario import Scenario
from ddcd.files.units import Display
from ddcd.kernel.layout import Floats
from ddcd.model.frame import Frame


def member_ends(frame: Frame) -> Floats:
    """By member, end and axis."""
    return np.array([(frame.nodes[m.start], frame.nodes[m.end]) for m in frame.members], float)


def deformations(scenario: Scenario, at: Floats) -> Floats:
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


def _progress(scenario: Scenario) -> Floats:
    """From 0 to 1: along a push, or as the first loads of a static scenario grow."""
    steps = scenario.steps
    if isinstance(scenario, Pushover):
        return steps.roof / steps.roof[-1] if steps.roof[-1] else np.ones_like(steps.roof)
    share = steps.load.copy()
    share[steps.lateral_from + 1 :] = 1
    return share / (share[-1] or 1)


class Trace(NamedTuple):
    """By step: the roof and the base shear, or else the largest displacement and the share of the load."""

    displacement: Floats
    load: Floats
    is_shear: bool

    @property
    def names(self) -> tuple[str, str]:
        return ("Roof displacement", "Base shear") if self.is_shear else ("Largest displacement", "Load")

    def shown(self, show: Display) -> Floats:
        scales = show.scale("displacement"), show.scale("force") if self.is_shear else 100
        return np.transpose([self.displacement, self.load]) * scales

    def text(self, step: int, show: Display) -> str:
        load = show.text(self.load[step], "force") if self.is_shear else f"{self.load[step]:.0%} of the load"
        return f"{show.text(self.displacement[step], 'displacement', 3)} under {load}"


def trace(scenario: Scenario) -> Trace:
    """A push counts along its direction."""
    steps = scenario.steps
    if isinstance(scenario, Pushover):
        return Trace(scenario.direction * steps.roof, scenario.direction * steps.base_shear, True)
    if np.abs(steps.base_shear).max() > 1e-9 and steps.roof.any():
        return Trace(steps.roof, steps.base_shear, True)
    moved = np.linalg.norm(deformations(scenario, np.linspace(0, 1, 13)), axis=-1)
    return Trace(moved.max(axis=(1, 2)), steps.load, False)
