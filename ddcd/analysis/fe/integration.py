"""Where a member's cross-sections are examined: Simpson panels, graded towards where hinges form."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ddcd.kernel.layout import POINTS, RULE, Record, empty_lines

# Edges of the panels before the one that holds the middle.
_BEAM_COLUMN = (0, 0.02, 0.05, 0.095, 0.16, 0.245, 0.34, 0.445)
_BRACE = (0, 0.13, 0.24, 0.33, 0.395, 0.44, 0.47, 0.49)


def _set_simpson(rule: Record, half: Sequence[float]) -> None:
    for name in RULE.names or ():
        rule[name] = 0
    for panel, (low, high) in enumerate(pairwise([*half, *(1 - edge for edge in reversed(half))])):
        points = slice(2 * panel, 2 * panel + 3)
        rule["at"][points] = low, (low + high) / 2, high
        rule["weight"][points] += np.array([1, 4, 1]) * (high - low) / 6
        rule["sag"][2 * panel + 1] = (high - low) ** 2 / 24
    at = rule["at"]
    at[POINTS:] = 1
    rule["ahead"][: POINTS - 1] = np.diff(at[:POINTS])
    rule["per_ahead"][: POINTS - 1] = 1 / np.diff(at[:POINTS])
    rule["bend"] = at * (1 - at) * (2 - at) / 6, at * (1 - at) * (1 + at) / 6
    rule["pull"] = 1 / 3 - at + at**2 / 2, 1 / 6 - at**2 / 2


RULES = empty_lines(2, RULE)
_set_simpson(RULES[0], _BEAM_COLUMN)
_set_simpson(RULES[1], _BRACE)
