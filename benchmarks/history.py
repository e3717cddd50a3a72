"""A time history beside OpenSees at the same step, with fibres and with end hinges."""

import math
import sys
from dataclasses import replace

import ddcd
from benchmarks.measure import best_times, converged, duration, print_table
from benchmarks.peer import SYSTEMS, engines
from benchmarks.peer_history import FibreModel, HingeModel
from ddcd.analysis.procedures.transient import longest_step
from tests.support import RECORDS, reference_case

CASE, RECORD = "history-3x3", "far-field/RSN953_NORTHR_MUL279.AT2"
MODELS = {"fibre": FibreModel, "hinge": HingeModel}


def fastest_model(make, case, record, step, engine, ops):
    """With the linear solver that is fastest on the record's strong part."""
    start = int(abs(record.acceleration).argmax())
    part = replace(record, acceleration=record.acceleration[start : start + 200])
    trials = {system: make(case, part, step, ops=ops, SYSTEM=system).shake for system in SYSTEMS[engine]}
    times = best_times(trials, rounds=2)
    return make(case, record, step, ops=ops, SYSTEM=min(times, key=times.get))


def rows(name, record):
    case = reference_case(CASE)
    case = replace(case, dynamics=replace(case.dynamics, model=name))
    result = ddcd.history(case, record).to_dict()
    step = record.dt / math.ceil(record.dt / longest_step(*result["periods_s"][:2]))
    models = {each[0]: fastest_model(MODELS[name], case, record, step, *each) for each in engines().items()}
    theirs = {engine: model.shake for engine, model in models.items()}
    times = best_times({"ddcd": lambda: ddcd.history(case, record).to_dict()} | theirs, rounds=3)
    fastest = min(map(times.get, theirs))
    for program, peaks in ({"ddcd": result} | {e: model.peaks() for e, model in models.items()}).items():
        yield name, program, duration(times[program]), *shown(peaks), f"{fastest / times[program]:.3g} ×"


def shown(peaks):
    return f"{1000 * peaks['roof_m']:.1f} mm", f"{peaks['max_drift']:.3%}"


def main():
    path = sys.argv[1] if len(sys.argv) > 1 else RECORDS / RECORD
    try:
        record = ddcd.load_record(path)
    except ddcd.InputError as error:
        print(f"\nNo time history was timed. {error}\nRun: python -m benchmarks.history RECORD")
        return
    table = [row for name in MODELS for row in rows(name, record)]
    if record.name.removesuffix(".AT2") in RECORD:
        table.insert(0, ("fibre", "reference", "", *shown(converged(CASE, "history")[RECORD]), ""))
    header = ("Members", "Program", "Time", "Peak roof", "Peak drift", "Speed over the faster peer")
    print_table("Time history", header, table)


if __name__ == "__main__":
    main()
