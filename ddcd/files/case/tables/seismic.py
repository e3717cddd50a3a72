"""The [seismic] and [hazards.NAME] tables."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator

from ddcd.files import quantities
from ddcd.files.case.problems import MISSING, Problems
from ddcd.files.case.tables.table import Table
from ddcd.files.case.tables.targets import TargetsTable
from ddcd.files.case.tables.validators import BY_NAME, choice, measured, one_or_more, within
from ddcd.files.case.tables.values import Acceleration, Drift, Factors, Length, LoadName, NodeName, Number
from ddcd.files.spelling import normalised
from ddcd.model.seismic import Hazard, Seismic

Spectrum = list[tuple[float, float]]
_REMEDIES = {
    "soil": 'Give the ground type, "A" to "E".',
    "q": "Give the behaviour factor, such as q = 4.",
    "ag": "Give the ground acceleration in g, or a roof displacement.",
    "gravity": "The frame needs mass: add gravity = { G = 1.0 }, or masses by node.",
}


def _check_ag(ag: float) -> float:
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


GroundAcceleration = Annotated[Acceleration, AfterValidator(_check_ag)]
Period = Annotated[float, measured(quantities.TIME), within(0)]
Row = Annotated[tuple[Period, Acceleration], BeforeValidator(_row)]
Mass = Annotated[float, measured(quantities.MASS), within(0)]


class SeismicTable(Table):
    """The scenario "seismic": a pushover in both directions."""

    place = "under [seismic]"
    synonyms = {"ground": "soil", "ground_type": "soil"}

    gravity: Factors = {}
    """Load cases and their factors: held during the push, and the source of the masses."""
    ag: GroundAcceleration | None = None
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

    def seismic(self, hazards: Mapping[str, Hazard]) -> Seismic:
        return self.to_model(
            Seismic,
            ag=self.ag or (1.0 if self.spectrum and not hazards else None),
            spectrum=tuple(self.spectrum),
            roof_nodes=tuple(dict.fromkeys(self.roof_nodes)),
            hazards=hazards,
        )

    @classmethod
    def check_keys(cls, content: dict[str, Any], has_hazards: bool, problems: Problems) -> None:
        """Report keys that need or exclude each other, whatever their values."""
        keys = {key: value for key, value in cls.known_keys(content).items() if value not in ({}, [])}
        has_spectrum = has_hazards or "ag" in keys or "spectrum" in keys
        uses_q = normalised(str(keys.get("target", "q"))) == "q" and ("roof" not in keys or has_hazards)
        needed = {
            "soil": has_spectrum and "spectrum" not in keys,
            "q": has_spectrum and uses_q,
            "ag": not has_spectrum and "roof" not in keys and keys.keys() & {"soil", "q", "target"},
            "gravity": "masses" not in keys and (has_spectrum or "pattern_load" not in keys),
        }
        for key in (key for key in needed if needed[key] and key not in keys):
            problems.add(("seismic", key), f"{MISSING} {_REMEDIES[key]}")
        for first, second in (("pattern", "pattern_load"), ("spectrum", "spectrum_type")):
            if first in keys and second in keys:
                problems.add(("seismic", second), f"this conflicts with {first}. Keep one of them.")
        if "spectrum" in keys and (has_hazards or keys.get("ag", 1) != 1) and _is_absolute(keys["spectrum"]):
            problems.add(
                ("seismic", "spectrum"),
                "ag multiplies this table, yet it seems to hold accelerations already. Remove ag and any "
                "hazards, or give Sa over ag: bare numbers with a peak near 2.5.",
            )


def _is_absolute(rows: Any) -> bool:
    """Whether a spectrum has units, or too low a peak to be Sa over ag."""
    try:
        values = [quantities.split(value) for _, value in rows]
    except (TypeError, ValueError):
        return False  # The wrong form is reported when the values are validated.
    return bool(values) and (any(unit for _, unit in values) or max(values)[0] < 1.5)


class HazardTable(TargetsTable):
    """A further seismic scenario, with its own ground acceleration and targets."""

    ag: GroundAcceleration
    """Ground acceleration, g."""
    drift: Drift | None = None
    """The largest storey drift ratio in this scenario."""
