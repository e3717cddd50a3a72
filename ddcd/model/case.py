"""A case: one frame with its loads, targets and options."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal

from ddcd.model.concrete import Concrete
from ddcd.model.cycles import EndHinges, Protocol
from ddcd.model.errors import InputError
from ddcd.model.frame import Frame, Member
from ddcd.model.loads import Combination, LoadCase
from ddcd.model.reportable import Reportable
from ddcd.model.sections.composite import Composite, composite
from ddcd.model.sections.filled import Filled
from ddcd.model.sections.profiles import Profile, Shape
from ddcd.model.seismic import Seismic
from ddcd.model.sizing import Sizing
from ddcd.model.steel import Steel
from ddcd.model.targets import Limits, Targets


@dataclass(frozen=True)
class AnalysisOptions:
    geometry: Literal["p-delta", "linear", "corotational"] = "p-delta"
    shear_deformation: bool = False
    damage_curves: Literal["formulas", "fibres"] = "formulas"
    model: Literal["fibre", "hinge"] = "fibre"
    brace_bow: float = 1 / 500


@dataclass(frozen=True)
class Dynamics:
    """`model` is that of time histories and cyclic analyses; None means the static one."""

    model: Literal["fibre", "hinge"] | None = None
    damping: float = 0.03
    ultimate_ductility: float = 9.0


@dataclass(frozen=True)
class Source:
    """What a case was made from: TOML `text` and its file, or `tables` that were given in Python.

    `files` are the CSV and xlsx files that it names, by the names as written. `warnings` are about
    what is valid but seldom meant, such as a load case that no combination holds.
    """

    text: str = ""
    path: Path | None = None
    tables: Mapping[str, Any] = field(default_factory=dict)
    files: Mapping[str, Path] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()

    @property
    def inputs(self) -> tuple[Path, ...]:
        """Every file that was read, none of which a result may replace."""
        return (*([self.path] if self.path else []), *self.files.values())


@dataclass(frozen=True)
class Case(Reportable):
    """`combinations` are the static scenarios; under `service` ones, deflections are checked too."""

    report_kind = "case"
    steel: Steel
    frame: Frame
    title: str = ""
    concrete: Concrete | None = None
    loads: Mapping[str, LoadCase] = field(default_factory=dict)
    combinations: Mapping[str, Combination] = field(default_factory=dict)
    service: Mapping[str, Combination] = field(default_factory=dict)
    seismic: Seismic | None = None
    targets: Targets = field(default_factory=Targets)
    limits: Limits = field(default_factory=Limits)
    analysis: AnalysisOptions = field(default_factory=AnalysisOptions)
    dynamics: Dynamics = field(default_factory=Dynamics)
    hinges: EndHinges = field(default_factory=EndHinges)
    protocol: Protocol = field(default_factory=Protocol)
    sizing: Sizing = field(default_factory=Sizing)
    display_units: Literal["SI", "US"] = "SI"
    source: Source = field(default_factory=Source, compare=False, repr=False)

    def with_profiles(self, profiles: Mapping[str, Profile]) -> "Case":
        """This case with other sections for the named members."""
        return replace(self, frame=self.frame.with_profiles(profiles))

    def composite(self, member: Member, profile: Profile | None = None) -> Composite | None:
        """The member's own section, or this one, with its concrete. None if it has none."""
        shape = profile or member.profile
        if self.concrete and isinstance(shape, Shape) and (member.slab or isinstance(shape, Filled)):
            return composite(shape, member.slab, self.steel, self.concrete)
        return None

    def error(self, message: str) -> InputError:
        """An input error that names this case's file."""
        return InputError(f"{self.source.path}: {message}" if self.source.path else message)
