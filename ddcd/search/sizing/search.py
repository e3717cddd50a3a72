"""The search for the lightest design: MILPs for long moves, and a best-first search nearby."""

import math
from collections.abc import Callable, Iterable
from itertools import islice, permutations

from ddcd.search.sizing.milp import best_step, nearest_allowed
from ddcd.search.sizing.neighbours import MOST_MOVES, promising
from ddcd.search.sizing.sensitivities import Sensitivities
from ddcd.search.sizing.space import Choice, changed
from ddcd.search.sizing.trials import Trial, Trials

BATCH = 4  # fixed, so that the design does not depend on the number of workers
REACH = (1, 2)  # sizes down and up at which a group's sensitivities are measured
PATIENCE = 6  # batches without a better design
# Penalties on a unit of excess, in mean costs of a group. The mild one lets the search cross misses.
MILD_PENALTY, HARD_PENALTY = 10.0, 100.0
WORTHWHILE = 0.01  # the share of the cost that a long move must gain for another to follow
BAD_PREDICTION = 0.05  # a violation that shows that a prediction was wrong
STARTS_SHARE = 0.55  # of the allowance of analyses; no start is begun after it


def search(trials: Trials, starts: Iterable[Choice]) -> None:
    """Search from each start in turn. The best design, or else the closest, is left in `trials`."""
    run, local_optima = _Search(trials), []
    for start in starts:
        centre = run.grow_until_stable(trials.evaluate(start))
        if centre.excess is not None:
            local_optima.append(run.refine(run.approach(centre), PATIENCE))
        if run.spent > STARTS_SHARE:
            break
    if (leader := trials.best or trials.closest) and leader.excess is not None:
        run.refine(run.crossover(leader, local_optima), PATIENCE)
        run.refine(trials.best or trials.closest or leader, 4 * PATIENCE)
    shrink_each_group(trials)


class _Search:
    """The steps of the search. Its `centre` is the design that a step starts from."""

    def __init__(self, trials: Trials) -> None:
        self.trials, self.groups = trials, len(trials.space.groups)
        self.before = trials.budget.analyses

    @property
    def spent(self) -> float:
        """The share that is used of the allowance of analyses, which is doubled while no design passes."""
        allowance = max(100 * self.groups - 200, 300) * (1 if self.trials.best else 2)
        return (self.trials.budget.analyses - self.before) / allowance

    def crossover(self, leader: Trial, others: list[Trial]) -> Trial:
        """Try the lower storeys of one good design with the upper of another: they hardly interact."""
        pairs = [pair for other in others for pair in permutations((leader.choice, other.choice))]
        mixed = [lower[:cut] + upper[cut:] for lower, upper in pairs for cut in range(2, self.groups, 2)]
        new = [each for each in mixed if each not in self.trials.tried and self.trials.space.allows(each)]
        stable = [t for t in self.trials.evaluate_all(new[: 2 * self.groups]) if t.excess is not None]
        return min(stable, key=_merit(MILD_PENALTY * leader.cost / self.groups), default=leader)

    def grow_until_stable(self, start: Trial) -> Trial:
        """Enlarge the sections of a frame that collapses, since it has no constraint values to follow."""
        space, trial = self.trials.space, start
        for share in 0.1, 0.25, 0.5, 1.0:
            if trial.excess is not None:
                break
            pairs = zip(start.choice, space.strongest, strict=True)
            grown = tuple(i + math.ceil(share * (top - i)) for i, top in pairs)
            trial = self.trials.evaluate(nearest_allowed(space, grown, self.trials.budget) or start.choice)
        return trial

    def approach(self, centre: Trial) -> Trial:
        """Make long moves under a mild penalty, for as long as they gain much."""
        while self.spent < 1:
            penalty = MILD_PENALTY * centre.cost / self.groups
            steps = self._steps(Sensitivities(self.trials, centre, REACH), centre, penalty)
            before, centre = centre, min([centre, *steps], key=_merit(penalty))
            if _merit(penalty)(centre) > _merit(penalty)(before) - WORTHWHILE * before.cost:
                break
        return centre

    def _steps(self, sensitivities: Sensitivities, centre: Trial, penalty: float) -> list[Trial]:
        """The MILP's designs, in a trust region that halves until one is better than the centre."""
        radius, tried = 2 * self.groups, [centre]
        while radius >= 3:
            excluded = [trial.choice for trial in tried]
            choice = best_step(sensitivities, centre, penalty, radius, excluded, self.trials.budget)
            if choice is None:
                break
            tried.append(self.trials.evaluate(choice))
            if tried[-1].excess is not None and tried[-1].violation > BAD_PREDICTION:
                tried.append(self._explore(sensitivities, tried[-1:], patience=1))
            if min(tried, key=_merit(penalty)) is not centre:
                break
            radius = sum(a != b for a, b in zip(choice, centre.choice, strict=True)) // 2
        return tried[1:]

    def refine(self, centre: Trial, patience: int) -> Trial:
        """Measure the sensitivities afresh around each better design, until there is none."""
        while self.spent < 1:
            sensitivities, step = Sensitivities(self.trials, centre, REACH), None
            if self.groups > MOST_MOVES + 2:  # With fewer, the neighbours are nearly all that there is.
                penalty, radius = HARD_PENALTY * centre.cost / self.groups, 2 * self.groups
                step = best_step(sensitivities, centre, penalty, radius, [centre.choice], self.trials.budget)
            seeds = [centre, self.trials.evaluate(step or centre.choice)]
            improved = self._explore(sensitivities, seeds, patience)
            if improved is centre:
                break
            centre = improved
        return centre

    def _explore(self, sensitivities: Sensitivities, seeds: list[Trial], patience: int) -> Trial:
        """Best first: analyse the most promising neighbours of the most promising design so far."""
        trials, penalty = self.trials, MILD_PENALTY * seeds[0].cost / self.groups
        best, stalled = min(seeds, key=lambda seed: seed.rank), 0
        frontier = [seed for seed in seeds if seed.excess is not None]
        while frontier and stalled < patience and self.spent < 1:
            weight = penalty if best.passed else 10 * penalty
            base = min(frontier, key=_merit(weight))
            frontier = [trial for trial in frontier if trial is not base]
            ranked = promising(sensitivities, base, 2 * weight, best.cost if best.passed else math.inf)
            stalled += 1
            for trial in trials.evaluate_all(islice((c for c in ranked if c not in trials.tried), BATCH)):
                if trial.excess is not None:
                    frontier.append(trial)
                if trial.rank < best.rank:
                    best, stalled = trial, 0
        return best


def _merit(penalty: float) -> Callable[[Trial], float]:
    """The merit function: a design's cost plus its penalised violation."""
    return lambda trial: trial.cost + penalty * trial.violation


def shrink_each_group(trials: Trials) -> None:
    """Try each group's next size down in the best design, until none of these passes."""
    before = None
    while (best := trials.best) is not before and best:
        before = best
        for group in range(len(best.choice)):
            choice = (trials.best or best).choice
            if choice[group] and trials.space.allows(lighter := changed(choice, group, choice[group] - 1)):
                trials.evaluate(lighter)
