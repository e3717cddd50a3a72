"""The figures and tables of one analysis."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from ddcd.analysis.results.pushover_result import PushoverResult
from ddcd.analysis.results.result import AnalysisResult
from ddcd.analysis.results.static_result import StaticResult
from ddcd.arrays import Floats
from ddcd.checks.criteria.damage import damage_target
from ddcd.checks.outcome import Outcome
from ddcd.files.units import Display
from ddcd.model.wording import counted
from ddcd.report.document import Block, Plot, Row, Section, Slider, sentence
from ddcd.report.figures.curves import capacity_figure, drift_figure
from ddcd.report.figures.damage import damage_map
from ddcd.report.figures.interaction import governing_places, interaction_figure
from ddcd.report.figures.moments import moment_figure
from ddcd.report.film import Film
from ddcd.report.parts import results
from ddcd.report.parts.settings import combination_text
from ddcd.report.table import Table

_CAPTIONS = {
    "damage_map": "Damage in {}. A hinge at a joint is drawn just inside its member.",
    "capacity_curve": "Load against displacement in {}",
    "interaction": "The most used sections in {}. Distances are from the member's start.",
    "moments": "Bending moments at the end of {}, on the side in tension. A value is given where it fits.",
    "drifts": "The largest drift of each storey in {}.",
}
_HINGES_SHOWN = 10


def targets_of(outcome: Outcome) -> Floats:
    """By member and half."""
    structure, targets = outcome.scenario.structure, outcome.rule.situation.targets
    halves = zip(structure.members, structure.is_base.tolist(), strict=True)
    return np.array(
        [[damage_target(targets, m, base, structure.storey_count) for base in both] for m, both in halves]
    )


def scenario_section(
    outcome: Outcome, title: str, *, is_main: bool = True, remarks: Sequence[str] = ()
) -> Section:
    """The figures of the main scenario have plain names; the others' end with their scenario's."""
    scenario, situation = outcome.scenario, outcome.rule.situation

    def plot(name: str, draw: Callable[..., Figure], *arguments: object) -> Plot:
        caption = _CAPTIONS[name].format(situation.label)
        return Plot(
            name if is_main else f"{name}:{situation.label}", caption, partial(draw, scenario, *arguments)
        )

    story = " ".join([_action(outcome), _ending(scenario), *remarks])
    blocks: list[Block] = [story, plot("damage_map", damage_map, targets_of(outcome)), worst_hinges(scenario)]
    if len(scenario.steps.load) > 1:
        blocks.append(Slider(plot("capacity_curve", capacity_figure), partial(Film, scenario)))
    if governing_places(scenario):
        blocks.append(plot("interaction", interaction_figure))
    drifts = [plot("drifts", drift_figure, situation.drift)] if scenario.structure.storeys else []
    reactions = replace(results.reactions(scenario), name="")
    return Section(title, [*blocks, plot("moments", moment_figure), Row([*drifts, reactions])])


def _action(outcome: Outcome) -> str:
    scenario, situation = outcome.scenario, outcome.rule.situation
    if not isinstance(scenario, PushoverResult):
        sway = f", with a sway imperfection of 1/{1 / situation.angle:.0f}" if situation.angle else ""
        loads = f" of {combination_text(situation.combination)}" if situation.combination else ""
        return f"A static analysis{loads}{sway}."
    show, seismic = Display(scenario.case.display_units), scenario.case.seismic
    parts = [f"A pushover towards {'+x' if scenario.direction > 0 else '−x'}."]
    if scenario.periods:
        periods = ", ".join(f"{period:.3f} s" for period in scenario.periods)
        parts.append(f"The mass is {show.text(scenario.seismic_mass, 'large_mass')}. Periods: {periods}.")
    if seismic and scenario.design_shear:
        shear = show.text(scenario.design_shear, "force")
        parts.append(f"At ag = {seismic.ag:.4g} g the design base shear is {shear}.")
    roof = show.text(abs(scenario.roof), "displacement")
    shear = show.text(scenario.direction * scenario.base_shear, "force")
    return " ".join([*parts, f"The push ends at {roof}, under {shear}."])


def _ending(scenario: StaticResult) -> str:
    if scenario.status != "ok":
        return f"{sentence(scenario.reason)} What follows is the last state in equilibrium."
    return f"It forms {counted(len(scenario.hinges), 'hinge')}." if scenario.hinges else "Nothing yields."


def worst_hinges(state: AnalysisResult) -> Table:
    table = results.hinges(state)
    rows = sorted(table.rows, key=lambda row: -row[list(table.columns).index("Damage")])
    which = "The hinges" if len(rows) <= _HINGES_SHOWN else "The most damaged hinges"
    caption = (
        f"{which}. Order is that of forming, position is from the member's start, and the ratio is θpl/θy."
    )
    return replace(table, name="", caption=caption, rows=rows, most=_HINGES_SHOWN)


def result_tables(outcomes: Sequence[Outcome]) -> list[Table]:
    """Each table over all these analyses. A row says whose it is, and how that analysis ended."""
    tables = []
    for make in (
        results.curve,
        results.hinges,
        results.member_forces,
        results.drifts,
        results.nodes,
        results.reactions,
    ):
        parts = [make(outcome.scenario) for outcome in outcomes]
        rows = [
            (outcome.rule.situation.label, outcome.scenario.status, *row)
            for outcome, part in zip(outcomes, parts, strict=True)
            for row in part.rows
        ]
        tables.append(
            replace(parts[0], columns={"Scenario": "text", "Status": "text", **parts[0].columns}, rows=rows)
        )
    return tables
