"""Strength loss of the ten-storey frame of Helmi (1999), under records that are scaled as in that thesis."""

import argparse
from pathlib import Path

import numpy as np

import ddcd
from benchmarks.measure import print_table
from tests.support import CASES

CASE = CASES / "ten-storey.toml"
ELASTIC_SHEAR = 15_920  # kN
HEADER = ("Record", "Status", "Factor", "Mean loss, %", "Weighted loss, %", "Base shear, MN", "Drift, %")


def figures(result):
    mean, weighted = result.indices.strength_loss_totals
    return result.scale, 100 * mean, 100 * weighted, result.base_shear / 1000, 100 * result.max_drift


def rows(files):
    case, standing = ddcd.load_case(CASE), []
    for file in files:
        result = ddcd.history(case, ddcd.load_record(file), base_shear=ELASTIC_SHEAR)
        standing += [figures(result)] if result.status == "ok" else []
        yield file.name, result.status, *(f"{value:.2f}" for value in figures(result))
    for percent in (0, 16, 50, 84, 100) if standing else ():
        values = np.percentile(standing, percent, axis=0)
        yield f"Percentile {percent}", f"of {len(standing)} ok", *(f"{value:.2f}" for value in values)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.strength_loss", description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, metavar="RECORD")
    print_table("Strength loss", HEADER, rows(parser.parse_args().files))
    print("\nThe thesis has mean losses of 0.7 to 2.8% and base shears of 5.1 to 6.3 MN, from five records.")
