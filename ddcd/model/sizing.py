"""The freedom that a design has."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ddcd.model.sections.profiles import Shape


@dataclass(frozen=True)
class Sizing:
    """`candidates` holds the sections that each group may take, by rising area, within its depth limits.

    Members of any other group keep their sections. `costs` is the price of a kg by family, and of
    "concrete"; when it is empty the objective is mass. `taper` keeps columns from growing upwards.
    """

    candidates: Mapping[str, tuple[Shape, ...]] = field(default_factory=dict)
    costs: Mapping[str, float] = field(default_factory=dict)
    max_sections: int | None = None
    taper: bool = True
