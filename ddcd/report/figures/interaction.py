"""The N-M diagrams of the governing sections."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ddcd.analysis.results.result import AnalysisResult
from ddcd.analysis.results.static_result import StaticResult
from ddcd.damage.section import curves
from ddcd.files.units import Display
from ddcd.report.figures import style
from ddcd.report.figures.style import BLUE, GREEN, RED, WIDTH, styled


class Place(NamedTuple):
    role: str
    member: int
    half: int


def governing_places(state: AnalysisResult) -> list[Place]:
    """The most used half of a member in each role, and of the bases, whether it has yielded or not."""
    structure, found = state.structure, dict[str, Place]()
    has_strength = structure.sections["inverse_ultimate"][structure.section_of, 1] > 0
    for flat in np.argsort(-state.signed_damage.round(6), axis=None, kind="stable").tolist():
        member, half = divmod(flat, 2)
        role = "base" if structure.is_base[member, half] else structure.members[member].role
        if has_strength[member]:
            found.setdefault(role, Place(role, member, half))
    return list(found.values())


@styled
def interaction_figure(scenario: StaticResult) -> Figure:
    places = governing_places(scenario)
    figure, row = style.charts(min(max(170 * len(places), 300), WIDTH), 180, len(places))
    for axes, place in zip(row, places, strict=True):
        _draw(axes, scenario, place)
    style.legend_below(figure, 4)
    return figure


def _draw(axes: Axes, scenario: StaticResult, place: Place) -> None:
    structure, show = scenario.structure, Display(scenario.case.display_units)
    name, at = structure.members[place.member].name, _most_used(scenario, place)
    scales = np.array([show.scale("force"), show.scale("moment")])
    signed = scenario.steps.force_path(name, at, signed=True)
    section = structure.sections[structure.section_of[place.member]]
    first_yield, failure = (scales * each for each in curves(section, np.where(signed[-1] < 0, -1.0, 1.0)))
    path = scales * np.abs(signed)
    axes.fill_between(*first_yield.T, color=GREEN, alpha=0.08, linewidth=0)
    axes.plot(*first_yield.T, "--", color=GREEN, linewidth=1.1, label="First yield")
    axes.plot(*failure.T, color=RED, linewidth=1.1, label="Failure")
    axes.plot(*path.T, color=BLUE, label="Force path", clip_on=False, zorder=4)
    axes.plot(*path[-1], "o", color=BLUE, mec="white", mew=0.6, label="Last state", clip_on=False, zorder=5)
    damage = min(scenario.signed_damage[place.member, place.half], 1)
    title = (
        f"{place.role.capitalize()} {style.shortened(name, 10)}",
        f"{style.shortened(structure.profiles[place.member].name, 12)} "
        f"at {show.text(at * structure.lengths[place.member], 'length', 3)}",
        f"damage {damage:.1%}" if damage > 0 else "elastic",
    )
    axes.set_title("\n".join(title), loc="left", size=7.5)
    axes.set(xlabel=f"|N| ({show.unit('force')})", ylabel=f"|M| ({show.unit('moment')})")
    axes.set(xlim=(0, None), ylim=(0, None))
    axes.locator_params(axis="x", nbins=4)


def _most_used(scenario: StaticResult, place: Place) -> float:
    """As a fraction of the member."""
    structure = scenario.structure
    name = structure.members[place.member].name
    hinges = [hinge for hinge in scenario.hinges if hinge.member == name and (hinge.at > 0.5) == place.half]
    if hinges:
        return max(hinges, key=lambda hinge: hinge.damage).at
    line, section = scenario.diagrams[name], structure.sections[structure.section_of[place.member]]
    used = section["inverse_ultimate"] @ np.abs([line.axial, line.moment])
    return float(line.at[np.where((line.at > 0.5) == place.half, used, -1).argmax()])
