"""What a design may change."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ddcd.model.sections.profiles import Shape


@dataclass(frozen=True)
class Sizing:
    """The sections that a design may choose from, and its objective.

    Attributes:
        candidates: The sections that each group may take, by rising area. Other groups keep their sections.
        costs: The price of a kg by family, and of "concrete". If it is empty, the objective is mass.
        max_sections: The largest number of different sections in the frame, if limited.
        taper: Whether no column may have a larger area than the one below it.
    """

    candidates: Mapping[str, tuple[Shape, ...]] = field(default_factory=dict)
    costs: Mapping[str, float] = field(default_factory=dict)
    max_sections: int | None = None
    taper: bool = True
