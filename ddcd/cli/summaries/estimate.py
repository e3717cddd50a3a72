"""The printed form of an estimate."""

from ddcd.cli.output import print_table, say
from ddcd.estimates.inverse import LEAST_SA, MOST_SA, LargestSa
from ddcd.estimates.levels import Performance
from ddcd.estimates.result import UNITS, Estimate
from ddcd.estimates.values import Value

_UNFOUND = {
    "always_exceeded": f"none: exceeded at {LEAST_SA:g} g",
    "never_reached": f"not reached at {MOST_SA:g} g",
}


def print_estimate(estimate: Estimate) -> None:
    say(f"Estimates for a {estimate.frame} frame" if estimate.frame else "Estimates from your formulas")
    shown = (
        f"{name} {value:.3g} {UNITS.get(name, '')}".strip() for name, value in estimate.parameters.items()
    )
    say(f"  {', '.join(shown)}")
    if estimate.values:
        say()
        rows = [(result, *_value(each), each.formula.label) for result, each in estimate.values.items()]
        print_table(("Result", "Estimate", "Scatter", "Formula"), rows)
    if estimate.largest_sa:
        say()
        limits = [(result, *_largest(each)) for result, each in estimate.largest_sa.items()]
        print_table(("Result", "Limit", "Largest Sa", "With one standard deviation added"), limits)
    if estimate.levels:
        say()
        print_levels(estimate)
    say()
    for formula in estimate.used:
        if formula.note:
            say(f"{formula.label}: {formula.note}")
    say("These are fits to other frames, and never give zero damage. Confirm them with time histories.")


def print_levels(estimate: Estimate) -> None:
    header = ("Level", "Sa", "Drift", "Limit", "", "Largest damage", "Limit", "")
    print_table(header, map(_level, estimate.levels))


def _percent(fraction: float) -> str:
    return f"{fraction:.2%}" if fraction < 0.1 else f"{fraction:.1%}"


def _value(each: Value) -> tuple[str, str]:
    scatter, r2 = each.formula.scatter, each.formula.r2
    spread = [] if r2 is None else [f"R² {r2:.2f}"]
    if each.band:
        spread.insert(0, f"sd {scatter:.2f}: {_percent(each.band[0])} to {_percent(each.band[1])}")
    return _percent(each.value), ", ".join(spread) or "not known"


def _largest(each: LargestSa) -> tuple[str, str, str]:
    cautious = "-" if each.cautious_sa is None else f"{each.cautious_sa:.3g} g"
    return _percent(each.limit), _UNFOUND.get(each.status) or f"{each.sa:.3g} g", cautious


def _level(each: Performance) -> tuple[str, ...]:
    level = each.level
    worst = max(each.damage, key=each.damage.__getitem__)
    return (
        level.name,
        f"{each.sa:.3g} g",
        _percent(each.drift),
        "none" if level.drift_limit is None else f"{level.drift_limit:.1%}",
        "met" if each.meets_drift else "MISSED",
        f"{_percent(each.damage[worst])} {worst.removesuffix('_park_ang')}",
        f"{level.damage_limit:.0%}",
        "met" if each.meets_damage else "over",
    )
