"""Push random frames to 5% drift or collapse: python -m benchmarks.stress --help"""

import argparse
import random
import sys
import time
from collections import Counter
from pathlib import Path

import tomlkit

import ddcd
from benchmarks import agreement, equilibrium
from benchmarks.frames import random_frame

FAILURES_ALLOWED = 0.001


def push_frame(seed):
    """The frame's result, and what its joints are out of balance by."""
    case = ddcd.build_case(**random_frame(seed))
    result = ddcd.pushover(case)
    return result, equilibrium.unbalance(case, result)


def outline(seed):
    tables = random_frame(seed)
    frame = tables["frame"]
    return (
        f"seed {seed} ({len(frame['storeys'])} x {len(frame['bays'])}, {frame['base']}, "
        f"hardening {tables['steel']['hardening']:g}, {tables['analysis']['geometry']})"
    )


def run_frames(seeds):
    """Print each frame that fails, then the summary's rows. True if the run passes."""
    statuses, worst, past_ultimate, start = Counter(), 0.0, 0, time.process_time()
    for seed in seeds:
        result, unbalance = push_frame(seed)
        statuses[result.status] += 1
        past_ultimate += max(result.point_damage) >= 1
        balanced = unbalance <= equilibrium.TOLERANCE
        statuses["unbalanced"] += not balanced
        worst = max(worst, unbalance)
        if result.status == "not_converged" or not balanced or len(seeds) == 1:
            _note(f"{outline(seed)}: {result.status}, unbalance {unbalance:.1e}. {result.reason}")
    print(f"| Frames | {len(seeds)}, in {time.process_time() - start:.0f} s |")
    print(f"| Reached 5% roof drift | {statuses['ok']} |")
    print(f"| Collapsed | {statuses['collapse']} |")
    print(f"| Solver failures | {statuses['not_converged']} |")
    print(f"| With strains past εu | {past_ultimate} |")
    print(f"| Out of equilibrium | {statuses['unbalanced']}; largest unbalance {worst:.1e} |")
    return statuses["not_converged"] < FAILURES_ALLOWED * len(seeds) and not statuses["unbalanced"]


def run_comparisons(seeds, folder):
    gaps = []
    for seed in seeds:
        gap, remark = agreement.compare(random_frame(seed), folder)
        gaps.append(gap)
        _note(f"{outline(seed)}: {100 * gap:.1f} points{' DISAGREES' * (gap > agreement.TOLERANCE)} {remark}")
    agreed = sum(gap <= agreement.TOLERANCE for gap in gaps)
    print(
        f"| Within 2 points of OpenSees | {agreed} of {len(gaps)}; largest difference {100 * max(gaps):.1f} |"
    )
    return agreed == len(gaps)


def picked(seeds, count):
    """Chosen by lot, not by their results."""
    return sorted(random.Random(0).sample(seeds, min(count, len(seeds))))


def _note(text):
    print(text, file=sys.stderr, flush=True)


def _arguments():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.stress", description=__doc__.split(":")[0])
    parser.add_argument("--frames", type=int, default=2000, help="how many seeds, from 0 on")
    parser.add_argument("--compare", type=int, default=50, help="how many of them OpenSees analyses too")
    parser.add_argument("--only", type=int, metavar="SEED", help="run this one frame")
    parser.add_argument("--write", type=Path, metavar="FILE", help="with --only, write its case file")
    parser.add_argument(
        "--keep", type=Path, metavar="DIR", help="keep OpenSees' answers here, and reuse them"
    )
    arguments = parser.parse_args()
    if arguments.write and arguments.only is None:
        parser.error("--write needs --only")
    return arguments


def main():
    arguments = _arguments()
    seeds = range(arguments.frames) if arguments.only is None else [arguments.only]
    if arguments.write:
        arguments.write.write_text(tomlkit.dumps(random_frame(arguments.only)))
    print("| Stress run | Result |\n|---|---|")
    passed = run_frames(seeds)
    if arguments.compare:
        passed &= run_comparisons(picked(seeds, arguments.compare), arguments.keep)
    sys.exit(0 if passed else 1)


if __name__ == "__main__":
    main()
