"""The most promising designs within a few moves of one that has been analysed."""

from collections.abc import Iterator

import numpy as np

from ddcd.search.sizing.sensitivities import Effects
from ddcd.search.sizing.space import Choice
from ddcd.search.sizing.trials import Trial

BEAM_WIDTH = 60  # partial moves that are carried on to the next move
MOST_MOVES = 4


def promising(
    effects: Effects, centre: Trial, penalty: float, below: float
) -> Iterator[tuple[float, Choice]]:
    """Allowed designs that cost less than `below`, by rising predicted cost plus penalty."""
    options, space = effects.options, effects.space
    here = options.positions(centre.choice)
    excess, changes = (part.astype(np.float32) for part in effects.around(centre, reach=2))
    extra = effects.costs - effects.costs[here][options.group]
    choices, costs, excesses = np.array([centre.choice]), np.array([centre.cost]), excess[None]
    found = []
    for _ in range(min(MOST_MOVES, len(here))):
        merits = costs[:, None] + extra + penalty * np.maximum(excesses[:, None] + changes, 0).sum(axis=2)
        untouched = (choices == centre.choice)[:, options.group]
        untouched[:, here] = False
        parent, move = np.nonzero(untouched)
        best = merits[parent, move].argsort(kind="stable")[: 30 * BEAM_WIDTH]
        parent, move = parent[best], move[best]
        grown = choices[parent]
        grown[np.arange(len(move)), options.group[move]] = options.index[move]
        distinct = np.sort(np.unique(grown @ _weights(len(here)), return_index=True)[1])
        parent, move, grown = parent[distinct], move[distinct], grown[distinct]
        merit, cost = merits[parent, move], costs[parent] + extra[move]
        allowed = space.allowed(grown)
        found.append((merit[allowed & (cost < below)], grown[allowed & (cost < below)]))
        # A move that breaks the taper or the cap may be mended by the next, so some of those go on too.
        kept = np.concatenate(
            [np.flatnonzero(allowed)[:BEAM_WIDTH], np.flatnonzero(~allowed)[: BEAM_WIDTH // 2]]
        )
        choices, costs, excesses = grown[kept], cost[kept], excesses[parent[kept]] + changes[move[kept]]
    merits, designs = (np.concatenate(part) for part in zip(*found, strict=True))
    for i in merits.argsort(kind="stable"):
        yield float(merits[i]), tuple(designs[i].tolist())


def _weights(count: int) -> np.ndarray:
    """Turns a design into one number, to spot repeats."""
    return np.random.default_rng(0).integers(1, 2**48, count)
