"""Small cases for the tests of assessment and design."""

import ddcd
from tests.support import find_profile

FY, FU, E = 235e3, 360e3, 210e6  # kPa
STEEL = {"grade": "S235", "gamma_m": 1.0}
LINEAR = {"geometry": "linear"}


def _case(usual, changes):
    """A change that is a table is merged into the usual one; None removes a table or a key."""
    tables = dict(usual)
    for name, change in changes.items():
        tables[name] = usual.get(name, {}) | change if isinstance(change, dict) else change
    return ddcd.build_case(**tables)


def beam(load=20.0, section="IPE300", **changes):
    """A simply supported span of 6 m, so M = 4.5·load."""
    usual = {
        "steel": STEEL,
        "nodes": {"A": [0, 0], "B": [6, 0]},
        "supports": {"A": "pinned", "B": "roller"},
        "members": {"span": {"from": "A", "to": "B", "section": section}},
        "loads": {"G": {"members": {"span": load}}},
        "combinations": {"ULS": {"G": 1.0}},
        "analysis": LINEAR,
    }
    return _case(usual, changes)


def post(weight=0.0, push=0.0, section="HEB200", **changes):
    """A cantilever column, 4 m high."""
    usual = {
        "steel": STEEL,
        "nodes": {"A": [0, 0], "B": [0, 4]},
        "supports": {"A": "fixed"},
        "members": {"post": {"from": "A", "to": "B", "section": section}},
        "loads": {"G": {"nodes": {"B": [0, -weight, 0]}}, "W": {"nodes": {"B": [push, 0, 0]}}},
        "combinations": {"ULS": {"G": 1.0, "W": 1.0}},
        "analysis": LINEAR,
    }
    return _case(usual, changes)


def two_storeys(**changes):
    """Two storeys and two bays in an earthquake, with few candidates."""
    usual = {
        "steel": {"grade": "S235"},
        "frame": {"bays": [5, 5], "storeys": [3, 3], "columns": "HEB280", "beams": "IPE300"},
        "loads": {"G": {"beams": 25}},
        "seismic": {"gravity": {"G": 1.0}, "ag": 0.3, "soil": "B", "q": 4},
        "targets": {"beams": 0.45, "columns": 0.1, "bases": 0.4},
        "design": {"columns": "HEB200..HEB280", "beams": "IPE240..IPE330"},
    }
    return _case(usual, changes)


def moment_at(damage, section):
    """The moment that gives this damage without axial force: Ds = (M − My)/(Mu − My)."""
    shape = find_profile(section)
    first_yield = shape.elastic_modulus * FY
    return first_yield + damage * (shape.plastic_modulus * FU - first_yield)


def check(result, name):
    return next(finding for finding in result.checks if finding.check == name)
