"""The most promising designs within a few moves of one that has been analysed."""

from collections.abc import Iterator

import numpy as np

from ddcd.search.sizing.sensitivities import Sensitivities
from ddcd.search.sizing.space import Choice
from ddcd.search.sizing.trials import Trial

BEAM_WIDTH = 60  # of the beam search: the designs that are carried on to the next move
MOST_MOVES = 4


def promising(sensitivities: Sensitivities, centre: Trial, penalty: float, below: float) -> Iterator[Choice]:
    """Allowed designs that cost less than `below`, by rising merit: cost plus penalised predicted misses.

    This is a beam search. Each round moves one more group away from `centre`, in every way that the
    sensitivities cover, and the designs of best merit go on to the next round.
    """
    options, space = sensitivities.options, sensitivities.space
    current = options.positions(centre.choice)
    excess, changes = (part.astype(np.float32) for part in sensitivities.around(centre, reach=2))
    extra = sensitivities.costs - sensitivities.costs[current][options.group]
    choices, costs, excesses = np.array([centre.choice]), np.array([centre.cost]), excess[None]
    by_depth = []
    for _ in range(min(MOST_MOVES, len(current))):
        merits = costs[:, None] + extra + penalty * np.maximum(excesses[:, None] + changes, 0).sum(axis=2)
        untouched = (choices == centre.choice)[:, options.group]
        untouched[:, current] = False
        parent, move = np.nonzero(untouched)
        best = merits[parent, move].argsort(kind="stable")[: 30 * BEAM_WIDTH]
        parent, move = parent[best], move[best]
        moved = choices[parent]
        moved[np.arange(len(move)), options.group[move]] = options.index[move]
        distinct = np.sort(np.unique(moved @ _hash_weights(len(current)), return_index=True)[1])
        parent, move, moved = parent[distinct], move[distinct], moved[distinct]
        merit, cost = merits[parent, move], costs[parent] + extra[move]
        allowed = space.allowed(moved)
        by_depth.append((merit[allowed & (cost < below)], moved[allowed & (cost < below)]))
        # A move that breaks the taper or the cap may be repaired by the next, so some of those go on too.
        kept = np.r_[np.flatnonzero(allowed)[:BEAM_WIDTH], np.flatnonzero(~allowed)[: BEAM_WIDTH // 2]]
        choices, costs, excesses = moved[kept], cost[kept], excesses[parent[kept]] + changes[move[kept]]
    merits, designs = (np.concatenate(part) for part in zip(*by_depth, strict=True))
    return (tuple(design.tolist()) for design in designs[merits.argsort(kind="stable")])


def _hash_weights(count: int) -> np.ndarray:
    """Random weights that hash a design to one number, to find duplicates."""
    return np.random.default_rng(0).integers(1, 2**48, count)
