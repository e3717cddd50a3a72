"""The search against enumeration, on small problems: `python -m benchmarks.design_small [SEED ...]`."""

import random
import sys

import ddcd
from benchmarks.measure import print_table
from ddcd.files.catalogues.catalogue import shipped_catalogue


def problem(seed):
    """Four or six groups. Even seeds are static and odd seeds seismic."""
    rng = random.Random(seed)
    storeys = 2 if seed % 10 < 8 else 3
    span = rng.choice((5, 6, 7))
    tables = {
        "steel": {"grade": rng.choice(("S235", "S275", "S355"))},
        "frame": {
            "bays": [span, rng.choice((span, span, span - 1))][: rng.randint(1, 2)],
            "storeys": [rng.choice((3, 3.5, 4))] * storeys,
            "base": rng.choice(("fixed", "fixed", "pinned")),
        },
        "loads": {"G": {"beams": rng.randint(20, 35)}},
        "targets": {"beams": rng.choice((0.3, 0.4, 0.5)), "columns": rng.choice((0.0, 0.1, 0.25))},
        "limits": {"drift": rng.choice((None, 0.015, 0.025))},
    }
    if seed % 2:
        ag, soil, q = rng.choice((0.15, 0.25, 0.35)), rng.choice("ABC"), rng.choice((2, 3, 4))
        tables["seismic"] = {"gravity": {"G": 1.0}, "ag": ag, "soil": soil, "q": q}
        tables["targets"]["bases"] = rng.choice((0.3, 0.4))
    else:
        tables["loads"]["W"] = {"floors": rng.randint(8, 30)}
        tables["combinations"] = {"wind": {"G": 1.35, "W": 1.5}}
    load = tables["loads"]["G"]["beams"] * (1.0 if seed % 2 else 1.35)
    beams = _able_to_stand(load, span, ddcd.build_case(**tables).steel)
    columns = [shape.name for shape in shipped_catalogue().family("HEB") if 0.12 <= shape.depth <= 0.5]
    every = storeys - 1  # Six groups get every other size, or an enumeration would take hours.
    tables["design"] = {"columns": columns[::every], "beams": beams[::every]}
    return ddcd.build_case(**tables)


def _able_to_stand(load, span, steel):
    """Beams below wL²/16 at fu form a mechanism under gravity, so they would only lengthen an enumeration."""
    least = load * span**2 / 16 / steel.design_fu
    return [shape.name for shape in shipped_catalogue().family("IPE") if shape.plastic_modulus >= least]


def _rows(seeds, gaps):
    for seed in seeds:
        case, seen = problem(seed), []
        result = ddcd.design(case, prove=True, workers=1, progress=seen.append)
        searched = next(progress for progress in seen if progress.stage == "proving")
        gaps.append(abs(searched.best / result.cost - 1))
        kind, optimum = "seismic" if case.seismic else "static", f"{result.mass_kg:.1f}"
        proof = " ".join(result.notes) or result.optimality
        yield seed, kind, optimum, f"{gaps[-1]:.2%}", searched.analyses, result.analyses, proof


def main(seeds):
    gaps = []
    header = ("Seed", "Kind", "Optimum, kg", "Search is above by", "Analyses", "With the proof", "Proof")
    print_table("The search against enumeration", header, _rows(seeds, gaps))
    print(f"\nOptimal in {sum(gap < 1e-9 for gap in gaps)} of {len(gaps)}; at worst {max(gaps):.2%} heavier.")


if __name__ == "__main__":
    main([int(seed) for seed in sys.argv[1:]] or range(20))
