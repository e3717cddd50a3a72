"""The search for the lightest design: integer programmes from several starts, then moves of a few groups."""

from collections.abc import Iterable
from itertools import islice

from ddcd.design.effects import Effects
from ddcd.design.neighbours import promising
from ddcd.design.programme import best_step, nearest_allowed
from ddcd.design.space import Choice, changed
from ddcd.design.trials import Trial, Trials

ANALYSES_PER_GROUP = 65
BATCH = 4  # fixed, so that the design does not depend on the number of workers
# The penalty on a unit of excess, in mean costs of a group. A mild one lets a search cut across misses.
PENALTIES = (3.0, 12.0, 100.0, 10_000.0)
REACH = (1, 2)  # sizes up and down at which a group's effects are measured
DISAPPOINTMENTS = 2
PATIENCE = 6  # batches without a better design
NEAR_PENALTY = 8.0
STARTS_SHARE = 0.6


def search(trials: Trials, starts: Iterable[Choice]) -> None:
    """Leaves its best design, or else the closest, in `trials`."""
    run = _Search(trials)
    for start in starts:
        run.refine(run.descend(trials.one(start)))
        if run.spent > STARTS_SHARE:
            break
    if trials.best:
        run.refine(trials.best, patience=3)
    _shrink_singly(trials)


class _Search:
    def __init__(self, trials: Trials) -> None:
        self.trials, self.groups = trials, len(trials.space.groups)
        self.before = trials.effort.analyses

    @property
    def spent(self) -> float:
        """The share of the budget of analyses that is used."""
        return (self.trials.effort.analyses - self.before) / (ANALYSES_PER_GROUP * max(self.groups, 6))

    def descend(self, centre: Trial) -> Trial:
        """Follow the integer programmes, with a harder penalty each time that they end on a miss."""
        centre = self._standing(centre)
        if centre.excess is None:
            return centre
        for weight in PENALTIES:
            while self.spent < 1:
                penalty = weight * centre.cost / self.groups
                before, centre = (
                    centre,
                    self._steps(Effects(self.trials, centre, REACH), centre, penalty),
                )
                if _merit(centre, penalty) > _merit(before, penalty) - 0.002 * before.cost:
                    break
            if centre.violation < 0.01 and weight > PENALTIES[0]:
                break
        return centre

    def _standing(self, start: Trial) -> Trial:
        """A frame that collapses has no margins to follow, so it is grown until it stands."""
        space, trial = self.trials.space, start
        for share in 0.1, 0.25, 0.5, 1.0:
            if trial.excess is not None:
                break
            grown = (
                i + round(share * (top - i)) for i, top in zip(start.choice, space.strongest, strict=True)
            )
            trial = self.trials.one(nearest_allowed(space, tuple(grown), self.trials.effort) or start.choice)
        return trial

    def _steps(self, effects: Effects, centre: Trial, penalty: float) -> Trial:
        """Move while these effects predict well. The trust region halves after each step that disappoints."""
        radius, shunned = 2 * self.groups, [centre.choice]
        failures = 0
        while failures <= DISAPPOINTMENTS:
            choice = best_step(effects, centre, penalty, radius, shunned, self.trials.effort)
            if choice is None:
                break
            shunned.append(choice)
            trial = self.trials.one(choice)
            moved = sum(a != b for a, b in zip(choice, centre.choice, strict=True))
            if _merit(trial, penalty) < _merit(centre, penalty):
                centre = trial
            else:
                failures += 1
            radius = max(moved // 2, 2)
            if moved <= 3:
                break
        return centre

    def refine(self, centre: Trial, patience: int = 1) -> None:
        while centre.excess is not None and self.spent < 1:
            found = self._explore(Effects(self.trials, centre, REACH), centre, patience)
            if found is centre:
                return
            centre = found

    def _explore(self, effects: Effects, centre: Trial, patience: int) -> Trial:
        """Best first: analyse the most promising neighbours of the most promising design so far."""
        trials, penalty = self.trials, NEAR_PENALTY * centre.cost / self.groups
        best, frontier, stalled = centre, [centre], 0
        while frontier and stalled < patience * PATIENCE and self.spent < 1:
            base = min(frontier, key=lambda trial: _merit(trial, penalty))
            frontier.remove(base)
            below = best.cost if best.passes else float("inf")
            ranked = (
                choice for _, choice in promising(effects, base, penalty * (2 if best.passes else 20), below)
            )
            stalled += 1
            for trial in trials.many(islice((c for c in ranked if c not in trials.tried), BATCH)):
                if trial.excess is not None:
                    frontier.append(trial)
                if (trial.violation, trial.cost) < (best.violation, best.cost):
                    best, stalled = trial, 0
        return best


def _merit(trial: Trial, penalty: float) -> float:
    return trial.cost + penalty * trial.violation


def _shrink_singly(trials: Trials) -> None:
    """Ends on a design that no group can leave by its next size down."""
    before = None
    while (best := trials.best) is not before and best:
        before = best
        for group in range(len(best.choice)):
            choice = (trials.best or best).choice
            if choice[group] and trials.space.allows(lighter := changed(choice, group, choice[group] - 1)):
                trials.one(lighter)
