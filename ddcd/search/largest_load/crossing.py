"""The first load factor at which a requirement is missed.

Damage can fall again as a load rises, so bisection alone could settle on a later crossing. The range
up to a first miss is scanned, the scan's peaks are refined, and only then is a crossing bisected.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ddcd.analysis.threads import in_threads
from ddcd.checks.findings import Finding

LARGEST_FACTOR = 1e9
SMALLEST_FACTOR = 1e-9
SCAN_STEPS = 32
TOLERANCE = 1e-4  # of the factor
RETRY_FACTORS = (1.0005, 1.001, 1.002, 1.005)  # times a factor at which the solver failed


class Sample(NamedTuple):
    """The frame at one load factor.

    Attributes:
        factor: The factor on the load.
        finding: The worst finding at that factor.
        undecided: True if the solver failed and nothing was seen to be missed.
    """

    factor: float
    finding: Finding
    undecided: bool

    @property
    def passed(self) -> bool:
        """True if the targets are met at this factor, since its worst finding passes."""
        return self.finding.passed


class _Scan:
    """The samples taken so far, by the factor that was asked for, and the steps that add more."""

    def __init__(self, check: Callable[[float], Sample]) -> None:
        self.check = check
        self.samples: dict[float, Sample] = {}

    def sample_at(self, factors: Iterable[float]) -> None:
        wanted = [float(factor) for factor in factors if factor not in self.samples]
        self.samples.update(zip(wanted, in_threads(self._sample_near, wanted), strict=True))

    def _sample_near(self, factor: float) -> Sample:
        """The sample at this factor, or just above it if the solver fails here."""
        first = self.check(factor)
        if not first.undecided:
            return first
        others = (self.check(factor * retry) for retry in RETRY_FACTORS)
        return next((other for other in others if not other.undecided), first)

    def split(self) -> tuple[list[Sample], Sample | None]:
        """The samples that pass below the first that does not, and that one."""
        ordered = sorted(self.samples.values(), key=lambda sample: sample.factor)
        count = next((i for i, sample in enumerate(ordered) if not sample.passed), len(ordered))
        return ordered[:count], ordered[count] if count < len(ordered) else None

    def bracket(self) -> None:
        """Double the factor until something is missed."""
        factor = 1.0
        while self.split()[1] is None and factor < 2 * LARGEST_FACTOR:
            self.sample_at([factor])
            factor *= 2

    def scan_range(self) -> None:
        """Scan up to the first miss, and again more finely while that miss moves down."""
        top = np.inf
        while (miss := self.split()[1]) and SMALLEST_FACTOR < miss.factor < top / 2:
            top = miss.factor
            for factors in np.array_split(np.linspace(0, top, SCAN_STEPS + 1)[1:-1], 8):
                if all(self.samples[f].passed for f in self.samples if f < factors[0]):
                    self.sample_at(factors)

    def refine_peaks(self) -> None:
        """Look closer wherever the excess peaks near enough to zero to hide a miss between samples."""
        for _ in range(6):
            passed, wanted = self.split()[0], []
            for before, peak, after in zip(passed, passed[1:], passed[2:], strict=False):
                left, top, right = (sample.finding.excess for sample in (before, peak, after))
                if top > max(left, right) and top + (top - min(left, right)) > 0:
                    wanted += [(before.factor + peak.factor) / 2, (peak.factor + after.factor) / 2]
            self.sample_at(wanted)

    def bisect(self) -> None:
        while True:
            passed, miss = self.split()
            if not passed or miss is None or miss.factor < SMALLEST_FACTOR:
                return
            middle = (passed[-1].factor + miss.factor) / 2
            if miss.factor - middle < TOLERANCE / 2 * middle or middle in self.samples:
                return
            self.sample_at([middle])


def first_crossing(sample: Callable[[float], Sample]) -> tuple[Sample | None, Sample | None, list[Sample]]:
    """The last sample before the first miss, that miss, and all samples by rising factor."""
    scan = _Scan(sample)
    scan.sample_at([0.0])
    scan.bracket()
    scan.scan_range()
    scan.refine_peaks()
    scan.bisect()
    passed, miss = scan.split()
    return passed[-1] if passed else None, miss, sorted(scan.samples.values(), key=lambda each: each.factor)
