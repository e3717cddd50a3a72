"""The designs that a case allows: one candidate section for each group."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ddcd.arrays import Floats
from ddcd.checks.criteria.braces import slenderness, slenderness_range
from ddcd.codes.eurocode import en1993
from ddcd.model.case import Case
from ddcd.model.frame import Frame, Member
from ddcd.model.sections.filled import Filled
from ddcd.model.sections.profiles import Profile, Shape

Choice = tuple[int, ...]  # for each group, an index into its candidates
Choices = NDArray[np.int64]  # one choice a row; a row may stop short, after the first few groups
AREA_ROUNDING = 1e-12  # m²


class Space:
    """`sections[g]` are the candidates of group g by rising cost, and `costs[g]` what each adds.

    The cost is the mass in kg unless the case gives prices. `stacks` holds (lower, upper) groups of
    columns, where the upper may not have the larger area.
    """

    def __init__(self, case: Case) -> None:
        self.case = case
        sized: dict[str, list[Member]] = defaultdict(list)
        for member in case.frame.members:
            sized[member.group].append(member)
        self.groups = [group for group in sized if group in case.sizing.candidates]
        if not self.groups:
            raise case.error("there is nothing to size: every member is fixed. Free a group in [design].")
        self.members = [sized[group] for group in self.groups]
        self.fixed = [(m, m.profile) for m in case.frame.members if m.group not in self.groups and m.profile]
        pairs = list(_stacked_columns(case.frame)) if case.sizing.taper else []
        self.sections = [self._candidates(members, pairs) for members in self.members]
        index = {group: g for g, group in enumerate(self.groups)}
        stacks = {(index.get(lower.group), index.get(upper.group)) for lower, upper in pairs}
        self.stacks = sorted((g, h) for g, h in stacks if g is not None and h is not None and g != h)
        self.areas = [np.array([shape.area for shape in shapes]) for shapes in self.sections]
        self.moduli = [np.array([shape.plastic_modulus for shape in shapes]) for shapes in self.sections]
        self.girths = [np.array([_girth(shape) for shape in shapes]) for shapes in self.sections]
        self.strongest = tuple(int(moduli.argmax()) for moduli in self.moduli)
        self.costs = [self._costs(*group) for group in zip(self.members, self.sections, strict=True)]
        self.fixed_cost = sum(
            case.frame.length(member) * self._per_metre(member, p) for member, p in self.fixed
        )
        self._number_sections()
        self._sized: dict[tuple[int, int], list[tuple[int, Member]]] = {}

    def _per_metre(self, member: Member, profile: Profile) -> float:
        if not (prices := self.case.sizing.costs):
            return 1000 * profile.mass_per_length
        both = self.case.composite(member, profile)
        concrete = both.concrete_per_length * prices.get("concrete", 0.0) if both else 0.0
        return 1000 * (profile.mass_per_length * prices.get(profile.family, 0.0) + concrete)

    def _costs(self, members: Sequence[Member], shapes: Sequence[Shape]) -> Floats:
        lengths = [self.case.frame.length(member) for member in members]
        return (
            np.array([[self._per_metre(member, shape) for member in members] for shape in shapes]) @ lengths
        )

    def _candidates(self, members: Sequence[Member], pairs: Sequence[tuple[Member, Member]]) -> list[Shape]:
        """Those that can be of class 1, are not too slender, and keep the taper with the fixed columns."""
        case, sized, group = self.case, self.case.sizing.candidates, members[0].group
        shapes = [shape for shape in sized[group] if en1993.section_class(shape, case.steel.fy) == 1]
        if not shapes:
            raise case.error(
                f"no candidate for {group} is of class 1 in this steel. Offer stockier sections."
            )
        for brace in (member for member in members if member.role == "brace"):
            low, high = slenderness_range(case, brace)
            if not (shapes := [shape for shape in shapes if low <= slenderness(case, brace, shape) <= high]):
                raise case.error(
                    f"no candidate for {group} has a slenderness from {low:g} to {high:g}. "
                    "Offer other sections, or set limits.brace_slenderness."
                )
        if case.sizing.costs and (unpriced := {s.family for s in shapes} - {*case.sizing.costs}):
            raise case.error(
                f"[design] gives no price for {', '.join(sorted(unpriced))}. Add it to the costs."
            )
        for lower, upper in pairs:
            if upper.group == group and lower.group not in sized and lower.profile:
                shapes = [shape for shape in shapes if _may_stand_on(shape, lower.profile)]
            if lower.group == group and upper.group not in sized and upper.profile:
                shapes = [shape for shape in shapes if _may_stand_on(upper.profile, shape)]
        if not shapes:
            raise case.error(
                f"with every candidate for {group}, a column is larger than the one below it."
                " Offer other sections, or set taper = false in [design]."
            )
        return sorted(shapes, key=lambda shape: (self._per_metre(members[0], shape), shape.plastic_modulus))

    def _number_sections(self) -> None:
        """`kinds[g]` numbers the candidates across groups. Those in fixed members are -1."""
        in_use = {profile.name for _, profile in self.fixed}
        numbers: dict[str, int] = dict.fromkeys(in_use, -1)
        self.kinds = [
            np.array([numbers.setdefault(shape.name, len(numbers)) for shape in shapes])
            for shapes in self.sections
        ]
        cap = self.case.sizing.max_sections
        self.spare_kinds = None if cap is None or cap - len(in_use) >= len(self.groups) else cap - len(in_use)

    def cost(self, choice: Choice) -> float:
        return self.fixed_cost + float(sum(costs[i] for costs, i in zip(self.costs, choice, strict=True)))

    def case_of(self, choice: Choice) -> Case:
        members = list(self.case.frame.members)
        for option in enumerate(choice):
            for position, member in self._sized.get(option) or self._size(*option):
                members[position] = member
        return replace(self.case, frame=replace(self.case.frame, members=tuple(members)))

    def _size(self, group: int, index: int) -> list[tuple[int, Member]]:
        """A group's members with one candidate. They are kept: making them is much of a small analysis."""
        profiles = {member.name: self.sections[group][index] for member in self.members[group]}
        members = enumerate(self.case.with_profiles(profiles).frame.members)
        return self._sized.setdefault((group, index), [(i, m) for i, m in members if m.name in profiles])

    def tapers(self, choices: Choices) -> NDArray[np.bool_]:
        fine = np.ones(len(choices), dtype=bool)
        for lower, upper in self.stacks:
            if max(lower, upper) < choices.shape[1]:
                for sizes in self.areas, self.girths:
                    fine &= sizes[upper][choices[:, upper]] <= sizes[lower][choices[:, lower]] + AREA_ROUNDING
        return fine

    def within_cap(self, choices: Choices) -> NDArray[np.bool_]:
        if self.spare_kinds is None:
            return np.ones(len(choices), dtype=bool)
        kinds = np.column_stack([self.kinds[g][choices[:, g]] for g in range(choices.shape[1])])
        return (np.diff(np.sort(kinds, axis=1), axis=1, prepend=-1) > 0).sum(axis=1) <= self.spare_kinds

    def allowed(self, choices: Choices) -> NDArray[np.bool_]:
        return self.tapers(choices) & self.within_cap(choices)

    def allows(self, choice: Choice) -> bool:
        return bool(self.allowed(np.array([choice]))[0])

    def given(self) -> Choice | None:
        """The candidates that are nearest to the case's own sections, if it has them all."""
        found = []
        for members, shapes in zip(self.members, self.sections, strict=True):
            own = [member.profile for member in members if member.profile]
            if not own:
                return None
            found.append(int(distances(max(own, key=lambda profile: profile.area), shapes).argmin()))
        return tuple(found)


def distances(profile: Profile, shapes: Sequence[Shape]) -> Floats:
    """How differently each of `shapes` behaves: by the logarithms of its area and inertia."""
    logs = np.log([(shape.area / profile.area, shape.inertia / profile.inertia) for shape in shapes])
    return np.hypot(logs[:, 0], logs[:, 1] / 2)


def _girth(profile: Profile) -> float:
    """The depth of a filled tube, which may not grow upwards either; 0 for any other section."""
    return profile.depth if isinstance(profile, Filled) else 0.0


def _may_stand_on(upper: Profile, lower: Profile) -> bool:
    return upper.area <= lower.area + AREA_ROUNDING and _girth(upper) <= _girth(lower) + AREA_ROUNDING


def changed(choice: Choice, group: int, index: int) -> Choice:
    return (*choice[:group], index, *choice[group + 1 :])


def _stacked_columns(frame: Frame) -> Iterator[tuple[Member, Member]]:
    """Each column with each one that stands on it."""
    columns = [member for member in frame.members if member.role == "column"]
    ends = [sorted((c.start, c.end), key=lambda node: frame.nodes[node][1]) for c in columns]
    ending_at = defaultdict(list)
    for column, (_, top) in zip(columns, ends, strict=True):
        ending_at[top].append(column)
    for column, (foot, _) in zip(columns, ends, strict=True):
        yield from ((lower, column) for lower in ending_at[foot])
