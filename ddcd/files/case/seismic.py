"""The [seismic] and [hazards.NAME] tables."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator

from ddcd.files import quantities
from ddcd.files.case.frame import NOT_YET
from ddcd.files.case.loads import Factors
from ddcd.files.case.problems import Problems
from ddcd.files.case.table import Table
from ddcd.files.case.targets import Drift, TargetsTable
from ddcd.files.case.values import (
    BY_NAME,
    POSITIVE,
    Length,
    LoadName,
    NodeName,
    Number,
    choice,
    measured,
    one_or_more,
    within,
)
from ddcd.model.seismic import Hazard, Seismic

Spectrum = list[tuple[float, float]]


def _ground(ag: float) -> float:
    if ag > 10:
        raise ValueError(
            f'{ag:g} g is over the limit of 10 g. Bare numbers are in g: add a unit, as in "{ag:g} cm/s2".'
        )
    return ag


def _row(value: Any) -> Any:
    if not isinstance(value, list) or len(value) != 2:
        raise ValueError("a row of a spectrum is [period, acceleration].")
    return value


def _rising(rows: Spectrum) -> Spectrum:
    if len(rows) < 2:
        raise ValueError("a spectrum needs at least two rows of [period, acceleration].")
    for (before, _), (after, _) in pairwise(rows):
        if after <= before:
            raise ValueError(f"the periods must rise, but {after:g} s follows {before:g} s.")
    return rows


def _not_zero(roof: float) -> float:
    if roof == 0:
        raise ValueError("this must not be 0. Remove it to push to the computed target.")
    return roof


Acceleration = Annotated[float, measured(quantities.ACCELERATION), POSITIVE]
Ground = Annotated[Acceleration, AfterValidator(_ground)]
Period = Annotated[float, measured(quantities.TIME), within(0)]
Row = Annotated[tuple[Period, Acceleration], BeforeValidator(_row)]
Mass = Annotated[float, measured(quantities.MASS), within(0)]


class SeismicTable(Table):
    """The scenario "seismic": a pushover in both directions."""

    synonyms = {"ground": "soil", "ground_type": "soil"}

    gravity: Factors = {}
    """Load cases and their factors: held during the push, and the source of the masses."""
    ag: Ground | None = None
    """Design ground acceleration on rock, g."""
    soil: Annotated[str, choice(*"ABCDE")] | None = None
    """Ground type of EN 1998-1."""
    q: Annotated[Number, within(1, 20)] | None = None
    """Behaviour factor."""
    spectrum_type: Annotated[int, choice(1, 2, type1=1, type2=2)] = 1
    """The shape of the EN 1998-1 spectrum."""
    spectrum: Annotated[list[Row], AfterValidator(_rising)] = []
    """Rows of [period in s, elastic Sa over ag], or a file of them. Without ag, Sa is in g."""
    pattern: Annotated[str, choice("triangular", "uniform", "mode", modal="mode", first_mode="mode")] = (
        "triangular"
    )
    """Lateral forces follow mass times height, mass, or mass times the first mode."""
    pattern_load: LoadName | None = None
    """A load case whose horizontal forces replace the pattern."""
    target: Annotated[str, choice("q", "N2", "ASCE41")] = "q"
    """The rule for the target displacement."""
    roof: Annotated[Length, AfterValidator(_not_zero)] | None = None
    """Push to this roof displacement instead of the computed target, m."""
    roof_nodes: Annotated[list[NodeName], one_or_more(NodeName)] = []
    """The nodes whose mean displacement is the roof's; by default the highest."""
    masses: Annotated[dict[NodeName, Mass], BY_NAME] = {}
    """t by node, in place of the masses from gravity."""

    def seismic(self, hazards: Mapping[str, Hazard], problems: Problems) -> Seismic:
        self._check(bool(hazards), problems)
        return replace(
            Seismic(**self.given()),
            ag=self.ag or (1.0 if self.spectrum and not hazards else None),
            spectrum=tuple(self.spectrum),
            roof_nodes=tuple(dict.fromkeys(self.roof_nodes)),
            hazards=hazards,
        )

    def _check(self, has_hazards: bool, problems: Problems) -> None:
        shaken = bool(self.ag or has_hazards or self.spectrum)
        if shaken and not self.soil and not self.spectrum:
            problems.add(("seismic", "soil"), 'this is missing. Give the ground type, "A" to "E".')
        if shaken and not self.q and self.target == "q" and (self.roof is None or has_hazards):
            problems.add(("seismic", "q"), "this is missing. Give the behaviour factor, such as q = 4.")
        if not shaken and self.roof is None and self.given("soil", "q", "target"):
            problems.add(
                ("seismic", "ag"),
                "this is missing. Give the ground acceleration in g, or a roof displacement.",
            )
        if not self.gravity and not self.masses and (shaken or not self.pattern_load):
            problems.add(
                ("seismic", "gravity"), "the frame has no mass. Add gravity = { G = 1.0 }, or masses by node."
            )
        for first, second in (("pattern", "pattern_load"), ("spectrum", "spectrum_type")):
            if len(self.given(first, second)) == 2:
                problems.add(("seismic", second), f"this conflicts with {first}. Keep one of them.")


class HazardTable(TargetsTable):
    """A further seismic scenario, with its own ground acceleration and targets."""

    hints = {"braces": NOT_YET.format("braced frames")}

    ag: Ground
    """Ground acceleration, g."""
    drift: Drift | None = None
    """The largest storey drift ratio in this scenario."""
