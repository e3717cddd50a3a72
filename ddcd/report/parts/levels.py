"""The performance levels of a composite frame."""

from collections.abc import Sequence

from ddcd.design.estimates.levels import Performance
from ddcd.report.table import Table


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
