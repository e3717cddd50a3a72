"""Concrete-filled tubes. Their properties are those of the steel; `core` is the shape of the concrete."""

from dataclasses import dataclass
from functools import cached_property

from ddcd.model.sections.profiles import Box, Rectangle, Shape, Tube


@dataclass(frozen=True)
class FilledTube(Tube):
    """A circular tube that is filled with concrete."""

    @cached_property
    def core(self) -> Shape:
        """The shape of the concrete."""
        diameter = self.depth - 2 * self.wall
        return Tube("core", "concrete", diameter, diameter / 2)


@dataclass(frozen=True)
class FilledBox(Box):
    """A rectangular tube with sharp corners that is filled with concrete."""

    @cached_property
    def core(self) -> Shape:
        """The shape of the concrete."""
        return Rectangle("core", "concrete", self.depth - 2 * self.wall, self.width - 2 * self.wall)


Filled = FilledTube | FilledBox
