"""Printing the time histories of a design beside its pushover."""

from ddcd.cli.output import print_table, say
from ddcd.files.units import Display
from ddcd.studies.verified_design import VerifiedDesign


def print_verification(result: VerifiedDesign) -> None:
    verification, display = result.verification, Display(result.case.display_units)
    if verification is None:
        return
    factors = verification.factors
    say(f"\nTime histories: {len(factors)} records, scaled by {min(factors):.3g} to {max(factors):.3g}")
    rows = [
        (
            each.scenario,
            each.subject,
            *map(each.text, (each.limit, each.pushover, each.mean, each.worst)),
            verification.word_for(each),
        )
        for each in verification.comparisons
    ]
    print_table(("scenario", "damage of", "target", "pushover", "mean", "worst", ""), rows)
    for run in verification.runs:
        if run.status != "ok":
            say(f"  {run.record} in {run.scenario}: {run.status.replace('_', ' ')}")
    if len(result.rounds) > 1:
        say("\nTightening")
        rounds = [
            (str(number), "-" if mass is None else display.text(mass / 1000, "mass"), outcome)
            for number, (mass, outcome) in enumerate(result.rounds, 1)
        ]
        print_table(("round", "mass", "outcome"), rounds)
    say(f"\n{verification.message}")
