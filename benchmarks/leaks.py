"""What 1,000 analyses in a row leave behind. Linux only."""

import gc
import resource
import sys
from pathlib import Path

import ddcd
from benchmarks.measure import print_table
from tests.support import reference_case

WARM_UP, ANALYSES = 100, 1000


def in_use():
    gc.collect()
    pages = int(Path("/proc/self/statm").read_text().split()[1])
    return pages * resource.getpagesize() // 1000, sys.getallocatedblocks(), len(gc.get_objects())


def rows():
    case, done = reference_case("seismic-9x3"), 0
    for count in (WARM_UP, ANALYSES // 2, ANALYSES // 2):
        for _ in range(count):
            ddcd.pushover(case).to_dict()
        done += count
        yield done, *in_use()


if __name__ == "__main__":
    print_table("Leaks", ("Analyses so far", "Resident memory, kB", "Python's blocks", "Objects"), rows())
