"""What a frame must achieve: damage targets, and limits on everything else."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

Level = Literal["IO", "LS", "CP"]


@dataclass(frozen=True)
class Targets:
    """The largest damage allowed, as fractions. None means no target below failure.

    The most specific target applies: member, then group, then role, then `level`.
    `bases` falls back on `columns`.
    """

    beams: float | None = None
    columns: float | None = None
    bases: float | None = None
    braces: float | None = None
    overall: float | None = None
    level: Level | None = None
    groups: Mapping[str, float] = field(default_factory=dict)
    members: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Limits:
    """Checks beside damage. One that is None or False is reported but not enforced."""

    drift: float | None = None  # storey drift ratio
    point_damage: float | None = None  # Lemaitre damage of the outer fibre
    plastic_rotation: float | None = None  # θpl/θy
    deflection: float | None = None  # beam deflection over span, under the service combinations
    theta: float | None = None  # EN 1998-1 4.4.2.2
    damage_limitation: float | None = None  # ν·dr/h, EN 1998-1 4.4.3.2
    strong_columns: float | None = None  # least ΣMRc/ΣMRb, EN 1998-1 4.4.2.3
    shear: bool = False
    weak_axis_buckling: bool = False
    sway_imperfection: bool = False
    brace_slenderness: float | None = None  # largest λ, EN 1998-1 6.7.3
    min_brace_slenderness: float | None = None
    performance_levels: bool = False  # estimated drifts of a composite frame at five levels
    section_class: bool = False  # class 1, which a design always asks of the sections that it chooses
