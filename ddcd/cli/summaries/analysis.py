"""Printing an analysis for people."""

from typing import TYPE_CHECKING

from ddcd.cli.output import print_table, say
from ddcd.files.units import Display

if TYPE_CHECKING:
    from ddcd.analysis.results.result import AnalysisResult
    from ddcd.damage.summary import Damage
    from ddcd.model.case import Case

_HINGES_SHOWN = 8


def print_title(case: "Case") -> None:
    if case.title:
        say(case.title)
        say()


def print_ending(status: str, reason: str) -> None:
    if status != "ok":
        say(f"{'COLLAPSE' if status == 'collapse' else 'NOT CONVERGED'}: {reason}.")
        say("What follows is the last state in equilibrium.")
        say()


def damage_line(damage: "Damage") -> str:
    return ", ".join(f"{name} {value:.1%}" for name, value in damage.totals.items())


def print_hinges(scenario: "AnalysisResult") -> None:
    """The most damaged hinges, numbered in the order in which they formed."""
    hinges, show = scenario.hinges, Display(scenario.case.display_units)
    if not hinges:
        say("No member yields.")
        return
    lengths = dict(zip(scenario.structure.mesh.member_index, scenario.structure.lengths, strict=True))
    worst = sorted(enumerate(hinges, 1), key=lambda numbered: -numbered[1].damage)[:_HINGES_SHOWN]
    say(f"The {len(worst)} most damaged of {len(hinges)} hinges" if len(worst) < len(hinges) else "Hinges")
    print_table(
        ("Formed", "Member", "From its start", "Damage", "Point damage", "Plastic rotation"),
        (
            (
                f"#{number}",
                hinge.member,
                show.text(hinge.at * lengths[hinge.member], "length", 3),
                f"{hinge.damage:.1%}",
                f"{hinge.point_damage:.1%}",
                f"{hinge.rotation:.4f} rad ({hinge.rotation_ratio:.1f} θy)",
            )
            for number, hinge in worst
        ),
    )
