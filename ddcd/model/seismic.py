"""The seismic action of a case."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from ddcd.model.loads import Combination
from ddcd.model.targets import Targets

Soil = Literal["A", "B", "C", "D", "E"]


@dataclass(frozen=True)
class Hazard:
    """A further seismic scenario, with its own ground acceleration (g), targets and drift limit."""

    ag: float
    targets: Targets
    drift: float | None = None


@dataclass(frozen=True)
class Seismic:
    """Gravity, masses, the spectrum, and how the frame is pushed.

    `ag` is in g; without it there is no spectrum, and a pushover needs `roof` (m, signed).
    `spectrum` replaces the EN 1998-1 shape by rows of (period in s, elastic Sa over ag).
    `masses` (t, by node) replace those derived from `gravity`. `pattern_load` names a load
    case whose horizontal forces replace `pattern`. `roof_nodes` default to the highest nodes.
    """

    gravity: Combination = field(default_factory=dict)
    ag: float | None = None
    soil: Soil = "A"
    q: float = 1.0
    spectrum_type: Literal[1, 2] = 1
    spectrum: tuple[tuple[float, float], ...] = ()
    pattern: Literal["triangular", "uniform", "mode"] = "triangular"
    pattern_load: str | None = None
    target: Literal["q", "N2", "ASCE41"] = "q"
    roof: float | None = None
    roof_nodes: tuple[str, ...] = ()
    masses: Mapping[str, float] = field(default_factory=dict)
    hazards: Mapping[str, Hazard] = field(default_factory=dict)
