"""What changing one group's section does to every margin, measured around one design.

Adding these effects predicts the designs nearby. The sums start from whichever analysed design is at
hand, so one set of measurements serves several steps.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ddcd.arrays import Floats
from ddcd.search.sizing.space import Choice, Space, changed, distances
from ddcd.search.sizing.trials import Trial, Trials

Indices = NDArray[np.int64]


@dataclass(frozen=True)
class Options:
    """Some candidates of each group, as one list: by group, and within it by rising cost."""

    group: Indices
    index: Indices

    @classmethod
    def of(cls, by_group: Iterable[Iterable[int]]) -> "Options":
        pairs = np.array([(g, i) for g, indices in enumerate(by_group) for i in sorted(indices)])
        return cls(pairs[:, 0], pairs[:, 1])

    def gather(self, by_candidate: Sequence[NDArray[Any]]) -> NDArray[Any]:
        return np.array([by_candidate[g][i] for g, i in zip(self.group, self.index, strict=True)])

    def positions(self, choice: Choice) -> Indices:
        """Where this design's sections stand in the list; fewer than its groups if some are not in it."""
        return np.flatnonzero(self.index == np.array(choice)[self.group])


class Effects:
    """`changes[option, row]` is the change of each excess when that option alone replaces the anchor's."""

    def __init__(self, trials: Trials, anchor: Trial, reach: Sequence[int]) -> None:
        assert anchor.excess is not None
        self.space = trials.space
        wanted = Options.of(nearby(self.space, anchor.choice, g, reach) for g in range(len(anchor.choice)))
        pairs = zip(wanted.group.tolist(), wanted.index.tolist(), strict=True)
        probes = trials.many(changed(anchor.choice, g, i) for g, i in pairs)
        self.options = wanted
        self.costs = wanted.gather(self.space.costs)
        self.changes = np.array([self._change(probe, anchor.excess) for probe in probes])

    @staticmethod
    def _change(probe: Trial, at_anchor: Floats) -> Floats:
        """A frame that does not stand has no margins. It counts as using up every one, and a little more."""
        if probe.excess is None:
            return np.maximum(-at_anchor, 0) + 1 / len(at_anchor)
        return probe.excess - at_anchor

    def around(self, centre: Trial, reach: int) -> tuple[Floats, Floats]:
        """The centre's excess and the changes from it, in the rows that `reach` moves could break."""
        assert centre.excess is not None
        group = self.options.group
        changes = self.changes - self.changes[self.options.positions(centre.choice)][group]
        by_group = np.maximum.reduceat(changes, np.flatnonzero(np.diff(group, prepend=-1)))
        at_risk = centre.excess + np.sort(by_group, axis=0)[-reach:].sum(axis=0) > 0
        return centre.excess[at_risk], changes[:, at_risk]


def nearby(space: Space, choice: Choice, group: int, reach: Sequence[int]) -> set[int]:
    """The group's own candidate, and those that are each of `reach` sizes down and up from it.

    In one family the sizes follow the cost. In a mixed list they are counted twice: among the sections
    that behave most alike, and among those that are the strongest for their cost.
    """
    shapes, own = space.sections[group], choice[group]
    alike = distances(shapes[own], shapes).argsort(kind="stable").tolist()
    moduli = space.moduli[group]
    strongest = np.flatnonzero(moduli >= np.maximum.accumulate(moduli)).tolist()
    ladders = [
        [i for i in alike if i < own],
        [i for i in alike if i > own],
        [i for i in reversed(strongest) if i < own],
        [i for i in strongest if i > own],
    ]
    found = {own, *(ladder[min(size, len(ladder)) - 1] for ladder in ladders if ladder for size in reach)}
    if space.spare_kinds is not None:  # Under a cap, a group may have to jump to a section that is in use.
        in_use = {-1, *(kinds[i] for kinds, i in zip(space.kinds, choice, strict=True))}
        for ladder in ladders[:2]:
            found.update([i for i in ladder if space.kinds[group][i] in in_use][:1])
    return found
