"""What the benchmarks share: the reference answers, timing on a busy machine, and tables."""

import math
import time

from tests.support import EXPECTED


def converged(name, command):
    """The answer of the mesh-converged OpenSees model."""
    return EXPECTED[name][command]


def best_times(calls, rounds, clock=time.process_time):
    """The least CPU time in s of each named call. They take turns, so a busy spell slows all alike."""
    best = dict.fromkeys(calls, math.inf)
    for _ in range(rounds):
        for name, call in calls.items():
            best[name] = min(best[name], *_turn(call, clock))
    return best


def _turn(call, clock, least=0.1):
    """Repeat a short call, so that it too runs with warm processor caches."""
    spent = 0.0
    while spent < least:
        start = clock()
        call()
        taken = clock() - start
        spent += taken
        yield taken


def duration(seconds):
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{1000 * seconds:.3g} ms"


def print_table(title, header, rows):
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
