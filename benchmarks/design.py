"""The reference designs from three starts: `python -m benchmarks.design [CASE ...]`."""

import resource
import sys
import time
from dataclasses import replace

import ddcd
from benchmarks.measure import converged, duration, print_table
from ddcd.search.sizing.design import Sizer
from ddcd.search.sizing.trials import Budget
from tests.support import reference_case

# The most analyses that each may take.
ANALYSES = {"wind-2x2": 500, "design-3x3": 500, "design-9x3": 2000, "design-20x6": 8000}
STARTS = {"nothing": None, "light": 3, "heavy": -1}  # the place of every section among its candidates


def started(name, start):
    case, place = reference_case(name), STARTS[start]
    members = tuple(
        replace(member, profile=place and case.sizing.candidates[member.group][place])
        for member in case.frame.members
    )
    return replace(case, frame=replace(case.frame, members=members))


def _row(name, start):
    budget, wall, cpu = Budget(), time.perf_counter(), time.process_time()
    sizer = Sizer(started(name, start), "damage", budget)
    sizer.run(prove=False)
    result = sizer.result()
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    gap = result.mass_kg / converged(name, "design")["mass_kg"] - 1
    share = f"{budget.milp_seconds / wall:.0%}"
    return (
        name,
        start,
        f"{result.mass_kg:.0f}",
        f"{gap:+.1%}",
        result.analyses,
        *map(duration, (wall, cpu)),
        share,
    )


def main(names):
    ddcd.design(reference_case("wind-2x2"))  # Loads the kernel and cvxpy.
    header = ("Case", "Start", "Mass, kg", "Over the reference", "Analyses", "Wall", "CPU", "In the MILP")
    print_table("Reference designs", header, (_row(name, start) for name in names for start in STARTS))
    print(f"\nPeak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB.")


if __name__ == "__main__":
    main(sys.argv[1:] or ANALYSES)
