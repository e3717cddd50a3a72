"""The damage map, and the N-M diagrams of the governing sections."""

import math
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from ddcd.analysis.scenario import Scenario
from ddcd.damage.section import curves
from ddcd.files.units import Display
from ddcd.kernel.layout import Floats
from ddcd.model.profiles import Shape
from ddcd.report.figures import style
from ddcd.report.figures.frame import name_members, number_grid
from ddcd.report.figures.sheet import Sheet
from ddcd.report.figures.style import BLUE, GREEN, GREY, INK, RED, damage_colour, styled

_ENDINGS = {"collapse": "Collapse", "not_converged": "Not converged"}


@styled
def damage_map(scenario: Scenario, targets: Floats) -> Figure:
    """`targets` are by member and half. A hinge above its target is square."""
    sheet = Sheet(scenario.case.frame, (34, 62, 34, 14 if scenario.status == "ok" else 30), least=330)
    sheet.draw_frame(GREY)
    radius = min(max(sheet.room / 5.2, 1.5), 8)
    index, written = scenario.structure.mesh.member_index, list[Floats]()
    hinges = sorted(scenario.hinges, key=lambda hinge: hinge.damage)
    centres = _centres(sheet, [(index[hinge.member], hinge.at) for hinge in hinges], radius)
    over = np.array([h.damage > targets[index[h.member], int(h.at > 0.5)] for h in hinges], bool)
    for is_over in set(over.tolist()):
        colours = [damage_colour(h.damage) for h, each in zip(hinges, over, strict=True) if each == is_over]
        _mark(sheet, centres[over == is_over], radius, colours, is_over)
    for hinge, centre in zip(hinges[::-1], centres[::-1], strict=True):
        sheet.reserve(centre, 2 * radius, 2 * radius)
        if radius > 4.2 and all(math.dist(centre, other) > 1.7 * radius for other in written):
            written.append(centre)
            size = min(1.15 * radius, 7.5) * (0.8 if hinge.damage >= 1 else 1)
            sheet.write(_percent(hinge.damage), centre, size, color="white" if hinge.damage >= 0.4 else INK)
    number_grid(sheet)
    name_members(sheet)
    _key(sheet, bool(hinges), bool(over.any()))
    if scenario.status != "ok":
        text = f"{_ENDINGS[scenario.status]}: the last state in equilibrium"
        sheet.write(text, sheet.size * (0.5, 1) - (0, 8), 8, color=RED, weight="bold")
    return sheet.figure


def _percent(damage: float) -> str:
    """Never 0 for a section that has yielded, nor 100 for one that has not failed."""
    return "<1" if damage < 0.005 else "100" if damage >= 1 else str(min(round(100 * damage), 99))


def _centres(sheet: Sheet, places: list[tuple[int, float]], radius: float) -> Floats:
    """A hinge at a joint is moved just inside its member, to show whose it is.

    The last of `places` come first; the others move further in where they would be covered.
    """
    centres = np.full((len(places), 2), np.inf)
    for row, (member, at) in reversed(list(enumerate(places))):
        insets = np.minimum(radius * np.arange(1.55, 5, 0.25) / sheet.lengths[member], 0.35)
        tried = sheet.on(member, np.clip(at, insets, 1 - insets))
        is_clear = np.linalg.norm(tried[:, None] - centres, axis=2).min(axis=1) > 2 * radius
        centres[row] = tried[is_clear.argmax()]
    return centres


def _mark(sheet: Sheet, centres: Floats, radius: float, colours: list[str], is_over: bool) -> None:
    marker, side, edge = ("s", 1.8 * radius, radius / 6) if is_over else ("o", 2 * radius, 0.5)
    x, y = centres.T
    sheet.axes.scatter(x, y, side**2, colours, marker=marker, edgecolors=INK, lw=edge, zorder=5 + is_over)


def _key(sheet: Sheet, has_hinges: bool, has_misses: bool) -> None:
    middle = sheet.size[0] / 2
    if not has_hinges:
        sheet.write("No section has yielded", np.array([middle, 18]), 8)
        return
    left = middle - (145 if has_misses else 100)
    tile = np.array([(0, 12), (20, 12), (20, 19), (0, 19)])
    sheet.areas([tile + np.array([left + 20 * i, 0]) for i in range(10)], style.DAMAGE_COLOURS)
    for tenth in range(0, 11, 2):
        sheet.write(str(10 * tenth), np.array([left + 20 * tenth, 6]), 6.5)
    sheet.write("Damage (%): 0 is first yield, 100 is failure", np.array([left + 100, 26]), 7)
    if has_misses:
        _mark(sheet, np.array([[left + 222, 15.5]]), 5, ["white"], True)
        sheet.write("above its target", np.array([left + 260, 15.5]), 7)


class Place(NamedTuple):
    role: str
    member: str
    profile: Shape
    at: float
    damage: float


def governing_places(scenario: Scenario) -> list[Place]:
    """The most used section of the beams, of the columns and of the bases, whether it has yielded or not."""
    structure, found = scenario.structure, dict[str, Place]()
    for flat in np.argsort(-scenario.signed_damage.round(6), axis=None, kind="stable").tolist():
        index, half = divmod(flat, 2)
        member = structure.members[index]
        role = "base" if structure.is_base[index, half] else member.role
        if role not in found and isinstance(member.profile, Shape):
            damage = float(scenario.signed_damage[index, half].clip(0, 1))
            at = _most_used(scenario, member.name, member.profile, half)
            found[role] = Place(role, member.name, member.profile, at, damage)
    return list(found.values())


def _most_used(scenario: Scenario, member: str, profile: Shape, half: int) -> float:
    hinges = [hinge for hinge in scenario.hinges if hinge.member == member and (hinge.at > 0.5) == half]
    if hinges:
        return max(hinges, key=lambda hinge: hinge.damage).at
    line = scenario.diagrams[member]
    stress = np.abs(line.axial) / profile.area + np.abs(line.moment) / profile.elastic_modulus
    return float(line.at[np.where((line.at > 0.5) == half, stress, -1).argmax()])


@styled
def interaction_figure(scenario: Scenario) -> Figure:
    case, places = scenario.case, governing_places(scenario)
    show, structure = Display(case.display_units), scenario.structure
    scales = show.scale("force"), show.scale("moment")
    figure, row = style.charts(max(170 * len(places), 300), 180, len(places))
    for axes, place in zip(row, places, strict=True):
        first_yield, failure = (
            c * scales for c in curves(place.profile, case.steel, case.analysis.damage_curves)
        )
        path = scenario.steps.force_path(place.member, place.at) * scales
        axes.fill_between(*first_yield.T, color=GREEN, alpha=0.08, linewidth=0)
        axes.plot(*first_yield.T, "--", color=GREEN, linewidth=1.1, label="First yield")
        axes.plot(*failure.T, color=RED, linewidth=1.1, label="Failure")
        axes.plot(*path.T, color=BLUE, label="Force path", clip_on=False, zorder=4)
        axes.plot(
            *path[-1], "o", color=BLUE, mec="white", mew=0.6, label="Last state", clip_on=False, zorder=5
        )
        distance = show.text(
            place.at * structure.lengths[structure.mesh.member_index[place.member]], "length", 3
        )
        title = f"{place.role.capitalize()} {style.shortened(place.member, 12)} at {distance}"
        state = f"damage {place.damage:.1%}" if place.damage else "elastic"
        axes.set_title(f"{title}\n{style.shortened(place.profile.name, 14)}, {state}", loc="left")
        axes.set(xlabel=f"|N| ({show.unit('force')})", ylabel=f"|M| ({show.unit('moment')})")
        axes.set(xlim=(0, None), ylim=(0, None))
        axes.locator_params(axis="x", nbins=4)
    style.legend_below(figure, 4)
    return figure
