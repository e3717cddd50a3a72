"""Concrete-filled tubes. Their properties are those of the steel; `core` is the shape of the concrete."""

from dataclasses import dataclass
from functools import cached_property

from ddcd.model.sections.profiles import Box, Rectangle, Shape, Tube


@dataclass(frozen=True)
class FilledTube(Tube):
    @cached_property
    def core(self) -> Shape:
        diameter = self.depth - 2 * self.wall
        return Tube("core", "concrete", diameter, diameter / 2)


@dataclass(frozen=True)
class FilledBox(Box):
    """Its corners are sharp."""

    @cached_property
    def core(self) -> Shape:
        return Rectangle("core", "concrete", self.depth - 2 * self.wall, self.width - 2 * self.wall)


Filled = FilledTube | FilledBox
