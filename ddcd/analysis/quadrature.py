"""Where a member's cross-sections are examined: Simpson panels, graded towards the ends."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ddcd.kernel.layout import POINT, Records

# Edges of the panels in the first half of an element. Hinges of unloaded, stocky members form at their ends.
_AT_ENDS = (0, 0.02, 0.05, 0.1, 0.19, 0.5)
_ANYWHERE = (0, 0.02, 0.05, 0.1, 0.175, 0.27, 0.38, 0.5)
_IN_THE_MIDDLE = (0, 0.16, 0.29, 0.38, 0.44, 0.48, 0.5)
AT_ENDS, ANYWHERE, IN_THE_MIDDLE, UNBENT = range(4)


def simpson_rule(half: Sequence[float]) -> Records:
    """The points of a symmetric rule with these panel edges."""
    edges = [*half, *(1 - edge for edge in reversed(half[:-1]))]
    rule = np.zeros(2 * len(edges) - 1, POINT)
    for panel, (low, high) in enumerate(pairwise(edges)):
        points = rule[2 * panel : 2 * panel + 3]
        points["at"] = low, (low + high) / 2, high
        points["weight"] += np.array([1, 4, 1]) * (high - low) / 6
        points["sag"][1] = (high - low) ** 2 / 24
    at = rule["at"]
    rule["ahead"][:-1] = np.diff(at)
    rule["per_ahead"][:-1] = 1 / np.diff(at)
    rule["bend"] = np.transpose([at * (1 - at) * (2 - at) / 6, at * (1 - at) * (1 + at) / 6])
    rule["pull"] = np.transpose([1 / 3 - at + at**2 / 2, 1 / 6 - at**2 / 2])
    return rule


def rule_table(*halves: Sequence[float]) -> tuple[Records, np.ndarray]:
    """Rules by row, padded to one length, and the count of points in each."""
    rules = [simpson_rule(half) for half in halves]
    table = np.zeros((len(rules), max(map(len, rules))), POINT)
    for row, rule in zip(table, rules, strict=True):
        row[: len(rule)] = rule
    return table, np.array([len(rule) for rule in rules])


RULES, POINTS = rule_table(_AT_ENDS, _ANYWHERE, _IN_THE_MIDDLE, (0, 0.5))
