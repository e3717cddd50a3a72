"""Printing what time histories and cyclic tests have in common."""

from ddcd.analysis.results.indices import NAMES, Indices
from ddcd.analysis.results.result import SCOPE
from ddcd.checks.single_analysis import Cyclic, History
from ddcd.cli.output import print_table, say
from ddcd.cli.summaries import analysis
from ddcd.cli.summaries.checks import print_misses
from ddcd.model.targets import Targets
from ddcd.model.wording import listed

Result = History | Cyclic


def print_opening(result: Result, heading: str, rows: dict[str, str]) -> None:
    analysis.print_title(result.case)
    analysis.print_ending(result.status, result.reason)
    rows = {"Member model": result.case.analysis.model, **rows}
    if result.structure.storeys:
        rows["Largest drift"] = f"{result.max_drift:.2%}"
    rows["Damage"] = analysis.damage_line(result.damage)
    if result.status == "ok":
        rows["Level"] = result.level or "beyond CP"
    print_table((heading, ""), rows.items())


def print_closing(result: Result) -> None:
    say()
    analysis.print_hinges(result)
    if result.hinges:
        _print_indices(result.indices)
    say(f"\n{SCOPE}\n")
    if result.status == "not_converged":
        say("The solver FAILED, so the targets are not shown to be met")
    elif result.misses:
        say("Targets are MISSED")
    elif result.case.targets == Targets() and len(result.assessment.checks) == 1:
        say("No section fails. The case sets no target.")
    else:
        say(f"All targets are met. The closest is {result.assessment.governing}.")
    print_misses(result.misses)
    if failed := [title for key, title in NAMES.items() if result.indices.values[key].max() >= 1]:
        say(f"Caution: these indices, which no target limits, show FAILURE: {', '.join(failed)}.")


def _print_indices(indices: Indices) -> None:
    rows = []
    for key, title in NAMES.items():
        values = indices.values[key].round(9)
        member, end = divmod(int(values.argmax()), 2)
        where = f"{indices.structure.members[member].name}, {('start', 'end')[end]}" if values.any() else "-"
        rows.append((title, *(f"{value:.1%}" for value in indices.by_role(key).values()), where))
    say("\nDamage indices, each at its worst member end")
    print_table(("Index", *map(str.capitalize, indices.by_role("k13")), "Worst"), rows)
    worst = indices.values["k13"].argmax()
    section, fatigue = (indices.values[part].flat[worst] for part in ("k13_section", "k13_fatigue"))
    say(f"At its worst the first index is {section:.1%} of section damage and {fatigue:.1%} of fatigue.")
    say("Strength loss of the beam ends: mean {:.2%}, weighted {:.2%}.".format(*indices.strength_loss_totals))
    if indices.qualitative:
        say(f"It is only qualitative, with a = 1, for {listed(indices.qualitative)}.")
