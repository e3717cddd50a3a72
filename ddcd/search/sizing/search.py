"""The search for the lightest design: integer programmes for long moves, and a best-first search nearby."""

import math
from collections.abc import Callable, Iterable
from itertools import islice, permutations

from ddcd.search.sizing.milp import best_step, nearest_allowed
from ddcd.search.sizing.neighbours import MOST_MOVES, promising
from ddcd.search.sizing.sensitivities import Effects
from ddcd.search.sizing.space import Choice, changed
from ddcd.search.sizing.trials import Trial, Trials

BATCH = 4  # fixed, so that the design does not depend on the number of workers
REACH = (1, 2)  # sizes down and up at which a group's effects are measured
PATIENCE = 6  # batches without a better design
# Penalties on a unit of excess, in mean costs of a group. A mild one lets a search cut across misses.
MILD, HARD = 10.0, 100.0
WORTHWHILE = 0.01  # the share of the cost that a long move must gain for another to follow
FAR_OFF = 0.05  # a violation that shows that a prediction was wrong
STARTS_SHARE = 0.55  # of the budget; no start is begun after it


def search(trials: Trials, starts: Iterable[Choice]) -> None:
    """Leaves its best design, or else the closest, in `trials`."""
    run, ends = _Search(trials), []
    for start in starts:
        centre = run.standing(trials.one(start))
        if centre.excess is not None:
            ends.append(run.refine(run.approach(centre), PATIENCE))
        if run.spent > STARTS_SHARE:
            break
    if (leader := trials.best or trials.closest) and leader.excess is not None:
        run.refine(run.splice(leader, ends), PATIENCE)
        run.refine(trials.best or trials.closest or leader, 4 * PATIENCE)
    shrink_singly(trials)


class _Search:
    def __init__(self, trials: Trials) -> None:
        self.trials, self.groups = trials, len(trials.space.groups)
        self.before = trials.effort.analyses

    @property
    def spent(self) -> float:
        """The share that is used of the budget of analyses, which is doubled while no design has passed."""
        budget = max(100 * self.groups - 200, 300) * (1 if self.trials.best else 2)
        return (self.trials.effort.analyses - self.before) / budget

    def splice(self, leader: Trial, others: list[Trial]) -> Trial:
        """Distant storeys hardly interact, so the foot of one good design may suit the top of another."""
        pairs = [pair for other in others for pair in permutations((leader.choice, other.choice))]
        spliced = [foot[:cut] + top[cut:] for foot, top in pairs for cut in range(2, self.groups, 2)]
        fresh = [each for each in spliced if each not in self.trials.tried and self.trials.space.allows(each)]
        standing = [trial for trial in self.trials.many(fresh[: 2 * self.groups]) if trial.excess is not None]
        return min(standing, key=_merit(MILD * leader.cost / self.groups), default=leader)

    def standing(self, start: Trial) -> Trial:
        """A frame that collapses has no margins to follow, so it is grown until it stands."""
        space, trial = self.trials.space, start
        for share in 0.1, 0.25, 0.5, 1.0:
            if trial.excess is not None:
                break
            pairs = zip(start.choice, space.strongest, strict=True)
            grown = tuple(i + math.ceil(share * (top - i)) for i, top in pairs)
            trial = self.trials.one(nearest_allowed(space, grown, self.trials.effort) or start.choice)
        return trial

    def approach(self, centre: Trial) -> Trial:
        """Long moves under a mild penalty, for as long as they gain much."""
        while self.spent < 1:
            penalty = MILD * centre.cost / self.groups
            steps = self._steps(Effects(self.trials, centre, REACH), centre, penalty)
            before, centre = centre, min([centre, *steps], key=_merit(penalty))
            if _merit(penalty)(centre) > _merit(penalty)(before) - WORTHWHILE * before.cost:
                break
        return centre

    def _steps(self, effects: Effects, centre: Trial, penalty: float) -> list[Trial]:
        """The programme's designs, in a trust region that halves until one is better than the centre."""
        radius, tried = 2 * self.groups, [centre]
        while radius >= 3:
            shunned = [trial.choice for trial in tried]
            choice = best_step(effects, centre, penalty, radius, shunned, self.trials.effort)
            if choice is None:
                break
            tried.append(self.trials.one(choice))
            if tried[-1].excess is not None and tried[-1].violation > FAR_OFF:
                tried.append(self._explore(effects, tried[-1:], patience=1))
            if min(tried, key=_merit(penalty)) is not centre:
                break
            radius = sum(a != b for a, b in zip(choice, centre.choice, strict=True)) // 2
        return tried[1:]

    def refine(self, centre: Trial, patience: int) -> Trial:
        """Measure the effects afresh around each better design, until there is none."""
        while self.spent < 1:
            effects, step = Effects(self.trials, centre, REACH), None
            if self.groups > MOST_MOVES + 2:  # With fewer, the neighbours are nearly all that there is.
                penalty = HARD * centre.cost / self.groups
                step = best_step(
                    effects, centre, penalty, 2 * self.groups, [centre.choice], self.trials.effort
                )
            found = self._explore(effects, [centre, self.trials.one(step or centre.choice)], patience)
            if found is centre:
                break
            centre = found
        return centre

    def _explore(self, effects: Effects, seeds: list[Trial], patience: int) -> Trial:
        """Best first: analyse the most promising neighbours of the most promising design so far."""
        trials, penalty = self.trials, MILD * seeds[0].cost / self.groups
        best, stalled = min(seeds, key=lambda seed: seed.rank), 0
        frontier = [seed for seed in seeds if seed.excess is not None]
        while frontier and stalled < patience and self.spent < 1:
            weight = penalty if best.passes else 10 * penalty
            base = min(frontier, key=_merit(weight))
            frontier = [trial for trial in frontier if trial is not base]
            ranked = promising(effects, base, 2 * weight, best.cost if best.passes else math.inf)
            stalled += 1
            for trial in trials.many(islice((c for _, c in ranked if c not in trials.tried), BATCH)):
                if trial.excess is not None:
                    frontier.append(trial)
                if trial.rank < best.rank:
                    best, stalled = trial, 0
        return best


def _merit(penalty: float) -> Callable[[Trial], float]:
    return lambda trial: trial.cost + penalty * trial.violation


def shrink_singly(trials: Trials) -> None:
    """Ends on a design that no group can leave by its next size down."""
    before = None
    while (best := trials.best) is not before and best:
        before = best
        for group in range(len(best.choice)):
            choice = (trials.best or best).choice
            if choice[group] and trials.space.allows(lighter := changed(choice, group, choice[group] - 1)):
                trials.one(lighter)
