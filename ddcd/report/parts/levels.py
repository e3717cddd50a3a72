"""The performance levels of a composite frame."""

from collections.abc import Sequence

from ddcd.estimates.levels import Performance
from ddcd.report.table import Table
from ddcd.studies.verification.levels import ShakenLevel


def levels_table(levels: Sequence[Performance]) -> Table:
    rows = [
        (
            each.level.name,
            each.sa,
            each.drift,
            each.level.drift_limit,
            "met" if each.meets_drift else "MISSED",
            *each.damage.values(),
            each.level.damage_limit,
            "met" if each.meets_damage else "over",
        )
        for each in levels
    ]
    places = (name.removesuffix("_park_ang").replace("_", " ").capitalize() for name in levels[0].damage)
    columns = {
        "Level": "text",
        "Sa (g)": "ratio",
        "Drift": "drift",
        "Drift limit": "drift",
        "Drift is": "text",
    }
    columns |= dict.fromkeys((*places, "Damage limit"), "damage") | {"Damage is": "text"}
    caption = (
        "Drift and Park-Ang damage, estimated by the formulas of Serras, Skalomenos and Hatzigeorgiou "
        "(2021). The drift limits are enforced. Damage over its limit is a warning of a soft first storey."
    )
    return Table("performance_levels", caption, columns, rows)


def shaken_levels_table(levels: Sequence[ShakenLevel]) -> Table:
    rows = [
        (
            each.estimated.level.name,
            each.estimated.drift,
            each.drift,
            each.estimated.level.drift_limit,
            max(each.estimated.damage.values()),
            max(each.damage.values()),
            each.estimated.level.damage_limit,
            each.remark,
            each.result,
        )
        for each in levels
    ]
    columns = {"Level": "text"} | dict.fromkeys(("Estimated drift", "Mean drift", "Drift limit"), "drift")
    columns |= dict.fromkeys(("Estimated damage", "Mean damage", "Damage limit"), "damage")
    columns |= {"Records": "text", "Drift is": "text"}
    tones = [{"met": "pass", "no limit": ""}.get(each.result, "fail") for each in levels]
    caption = "Each level's estimates, beside the mean over the records. The damage is the largest Park-Ang."
    return Table("shaken_levels", caption, columns, rows, tones=tones)
