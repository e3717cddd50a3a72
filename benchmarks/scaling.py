"""Time and memory at ten times the members of seismic-20x6, beside what a band solver requires.

With n equations and a half-bandwidth b, a factorisation takes n·b² operations and n·b numbers.
"""

import tomllib
import tracemalloc
from functools import partial

import ddcd
from benchmarks.measure import best_times, duration, print_table
from tests.support import REFERENCE

# Storeys and bays: the frame itself, ten times its bays, and two long frames with its own band.
SHAPES = ((20, 6), (20, 65), (7, 185), (7, 370))


def resized(storeys, bays):
    """The lowest storeys of seismic-20x6 with any number of bays, pushed to the same roof drift."""
    tables = tomllib.loads((REFERENCE / "seismic-20x6.toml").read_text())
    frame = tables["frame"]
    tables["seismic"]["roof"] *= storeys / len(frame["storeys"])
    frame.update({key: frame[key][:storeys] for key in ("storeys", "columns", "beams")})
    frame["bays"] = frame["bays"][:1] * bays
    return ddcd.build_case(**tables)


def analyse(case):
    return ddcd.pushover(case).to_dict()


def peak_memory(case):
    """Bytes. The kernel allocates nothing, so Python and numpy account for all of it."""
    tracemalloc.start()
    analyse(case)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def rows():
    cases = {shape: resized(*shape) for shape in SHAPES}
    results = {shape: ddcd.pushover(case) for shape, case in cases.items()}
    times = best_times({shape: partial(analyse, case) for shape, case in cases.items()}, rounds=5)
    first = None
    for shape, result in results.items():
        if result.status != "ok":
            raise RuntimeError(f"The frame {shape} did not reach its target: {result.reason}")
        n, b = result.structure.mesh.equations, result.structure.mesh.bandwidth
        figures = (times[shape], n * b * b, peak_memory(cases[shape]), n * b)
        first = first or figures
        time, operations, memory, numbers = (f"{a / b:.1f} ×" for a, b in zip(figures, first, strict=True))
        yield (
            "{} × {}".format(*shape),
            len(result.structure.members),
            sum(damage > 0 for damage in result.damage.members.values()),
            len(result.curve) - 1,
            f"{duration(figures[0])}, {time}",
            operations,
            f"{figures[2] / 1e6:.1f} MB, {memory}",
            numbers,
        )


if __name__ == "__main__":
    header = ("Storeys × bays", "Members", "Damaged", "Steps", "Time", "n·b²", "Memory", "n·b")
    print_table("Scaling", header, rows())
