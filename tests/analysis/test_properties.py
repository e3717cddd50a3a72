"""Seeded random frames: equilibrium, and results that do not depend on how a frame is written down."""

import random

import numpy as np
import pytest
from pytest import approx

import ddcd
from tests.support import solved

# `solved` combines the load cases itself.
pytestmark = pytest.mark.filterwarnings("ignore:.*in no combination")

SEEDS = range(12)


def tables(seed):
    """An irregular frame with sloping beams, a pin, and every kind of load, heavy enough to yield."""
    rng = random.Random(seed)
    xs = np.cumsum([0, *(rng.uniform(4, 7) for _ in range(2))]).tolist()
    nodes = {
        f"n{floor}{line}": [x, 3.5 * floor + (rng.uniform(0, 0.8) if floor == 2 else 0)]
        for floor in range(3)
        for line, x in enumerate(xs)
    }
    members = {
        f"c{floor}{line}": {"from": f"n{floor}{line}", "to": f"n{floor + 1}{line}", "section": "HEB180"}
        for floor in range(2)
        for line in range(3)
    }
    beams = {
        f"b{floor}{line}": {"from": f"n{floor}{line}", "to": f"n{floor}{line + 1}", "section": "IPE270"}
        for floor in (1, 2)
        for line in range(2)
    }
    beams["b21"]["release"] = "end"
    return {
        "steel": {"grade": "S275"},
        "nodes": nodes,
        "supports": {"n00": "fixed", "n01": "pinned", "n02": "fixed"},
        "members": members | beams,
        "loads": {
            "Q": {
                "members": {name: [rng.uniform(5, 25), rng.uniform(5, 25)] for name in beams},
                "nodes": {"n10": [rng.uniform(85, 110), 0, 0], "n20": [rng.uniform(20, 40), -50, 10]},
                "points": [{"member": "b10", "at": rng.uniform(0.1, 0.9) * xs[1], "fy": -30}],
                "self_weight": True,
            }
        },
        "analysis": {"geometry": rng.choice(["p-delta", "corotational", "linear"])},
    }


def shuffled(given, rng):
    for key in ("nodes", "members"):
        given[key] = dict(rng.sample(list(given[key].items()), len(given[key])))


def reverse(given):
    for member in given["members"].values():
        member["from"], member["to"] = member["to"], member["from"]
    given["members"]["b21"]["release"] = "start"
    loads = given["loads"]["Q"]
    loads["members"] = {name: ends[::-1] for name, ends in loads["members"].items()}
    loads["points"][0]["at"] = given["nodes"]["n11"][0] - loads["points"][0]["at"]


def mirror(given):
    given["nodes"] = {name: [-x, y] for name, (x, y) in given["nodes"].items()}
    loads = given["loads"]["Q"]
    loads["nodes"] = {name: [-fx, fy, -moment] for name, (fx, fy, moment) in loads["nodes"].items()}


@pytest.mark.parametrize("seed", SEEDS)
def test_order_direction_and_mirroring_change_nothing(seed):
    plain, other = solved(ddcd.build_case(**tables(seed))), tables(seed)
    reverse(other)
    mirror(other)
    shuffled(other, random.Random(seed))
    changed = solved(ddcd.build_case(**other))
    assert (plain.status, changed.status) == ("ok", "ok")
    assert plain.damage.overall > 0
    assert changed.damage.members == approx(plain.damage.members, abs=1e-5)
    assert (changed.damage.bases, changed.max_drift) == approx(
        (plain.damage.bases, plain.max_drift), abs=1e-5
    )
    assert changed.point_damage.max() == approx(plain.point_damage.max(), abs=1e-5)
    assert changed.rotation_ratio.max() == approx(plain.rotation_ratio.max(), rel=1e-3)
    for name, moved in plain.nodes.items():
        assert changed.nodes[name] * (-1, 1, -1) == approx(moved, abs=1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_reactions_balance_the_loads(seed):
    given = tables(seed)
    result, loads = solved(ddcd.build_case(**given)), given["loads"]["Q"]
    lengths = dict(zip(given["members"], result.structure.lengths, strict=True))
    weight = 80 + 9.81 * result.structure.mass
    weight += sum(np.mean(ends) * lengths[name] for name, ends in loads["members"].items())
    sideways = sum(force[0] for force in loads["nodes"].values())
    assert sum(result.reactions.values())[:2] == approx([-sideways, weight], rel=1e-7)
    assert result.base_shear == approx(sideways)
