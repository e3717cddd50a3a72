"""Closed forms of beam theory (Timoshenko and Gere 1961), unless a test names another source."""

import math

import numpy as np
import pytest
from pytest import approx

import ddcd
from tests.support import ELASTIC, PLAIN_STEEL, cantilever, solved

# `solved` combines the load cases itself.
pytestmark = pytest.mark.filterwarnings("ignore:.*in no combination")

EI = 20_000
BAR = {"b": "100 mm", "h": "200 mm"}
PLASTIC = PLAIN_STEEL | {"hardening": 0}
FIRST_ORDER = {"geometry": "linear"}


def beam(loads, supports=("pinned", "roller"), section=ELASTIC, steel=PLAIN_STEEL, **tables):
    return ddcd.build_case(
        steel=steel,
        nodes={"A": [0, 0], "B": [8, 0]},
        supports=dict(zip("AB", supports, strict=True)),
        members={"AB": {"from": "A", "to": "B", "section": section}},
        loads={"Q": loads},
        **tables,
    )


def test_a_compressed_cantilever_has_its_second_order_moment_at_mid_height():
    result = solved(cantilever(loads={"P": {"nodes": {"tip": [10, -1000, 0]}}}))
    diagram = result.diagrams["C"]
    assert result.nodes["tip"][0] == approx(0.01572, rel=1e-3)
    assert -np.interp([0, 0.5], diagram.at, diagram.moment) == approx([55.72, 30.90], rel=1e-3)
    assert result.reactions["foot"] == approx([-10, 1000, 55.72], rel=1e-3)


@pytest.mark.parametrize("ends", [("end", "none"), ("none", "start"), ("end", "start")])
def test_a_pin_at_midspan_is_the_same_whichever_end_is_released(ends):
    case = ddcd.build_case(
        steel=PLAIN_STEEL,
        nodes={"A": [0, 0], "M": [4, 0], "B": [8, 0]},
        supports={"A": "fixed", "B": "fixed"},
        members={
            "left": {"from": "A", "to": "M", "section": ELASTIC, "release": ends[0]},
            "right": {"from": "M", "to": "B", "section": ELASTIC, "release": ends[1]},
        },
        loads={"Q": {"members": {"left": 12, "right": 12}}},
    )
    result = solved(case)
    assert result.nodes["M"][1] == approx(-0.0192)
    assert [*result.reactions["A"], *result.reactions["B"]] == approx([0, 48, 96, 0, 48, -96])


def test_a_mechanism_is_an_input_error_that_names_the_sway():
    frame = {"bays": [6], "storeys": [4], "columns": "HEB200", "beams": "IPE300"}
    with pytest.raises(ddcd.InputError, match=r"mechanism.*sway"):
        solved(
            ddcd.build_case(
                steel={"grade": "S235"},
                frame=frame | {"base": "pinned", "joints": "pinned"},
                loads={"G": {"beams": 10}},
            )
        )


KIP, INCH = 4.4482216, 0.0254
W14X48 = {"A": "14.1 in^2", "I": "484 in^4"}
AISC_STEEL = {"grade": "A992", "E": "29000 ksi"}


@pytest.mark.parametrize(
    ("axial", "moment", "deflection"),
    [(0, 235, 0.197), (150, 269, 0.224), (300, 313, 0.261), (450, 375, 0.311)],
)
def test_aisc_360_commentary_benchmark_1(axial, moment, deflection):
    case = ddcd.build_case(
        steel=AISC_STEEL,
        nodes={"A": [0, 0], "B": ["28 ft", 0]},
        supports={"A": "pinned", "B": "roller"},
        members={"AB": {"from": "A", "to": "B", "section": W14X48}},
        loads={"Q": {"members": {"AB": "0.2 kip/ft"}, "nodes": {"B": [f"{-axial} kip", 0, 0]}}},
    )
    found = solved(case).extremes
    assert (found.moment[0] / KIP / INCH, found.deflection[0] / INCH) == approx(
        (moment, deflection), rel=0.003
    )


@pytest.mark.parametrize(
    ("axial", "moment", "deflection"), [(0, 336, 0.901), (100, 469, 1.33), (150, 598, 1.75), (200, 848, 2.56)]
)
def test_aisc_360_commentary_benchmark_2(axial, moment, deflection):
    loads = {"Q": {"nodes": {"tip": ["1 kip", f"{-axial} kip", 0]}}}
    result = solved(cantilever(W14X48, "28 ft", AISC_STEEL, loads=loads))
    found = result.reactions["foot"][2] / KIP / INCH, result.nodes["tip"][0] / INCH
    assert found == approx((moment, deflection), rel=0.003)


@pytest.mark.parametrize("geometry", ["p-delta", "corotational"])
def test_a_straight_column_collapses_at_its_buckling_load(geometry):
    euler = math.pi**2 * EI / 8**2
    loads = {"P": {"nodes": {"tip": [0, -1.25 * euler, 0]}}}
    result = solved(cantilever(loads=loads, analysis={"geometry": geometry}))
    assert (result.status, result.carried) == ("collapse", approx(0.8, rel=0.002))


def test_a_pin_ended_strut_collapses_at_its_buckling_load_although_its_ends_stay():
    result = solved(beam({"nodes": {"B": [-2 * math.pi**2 * EI / 64, 0, 0]}}))
    assert (result.status, result.carried) == ("collapse", approx(0.5, rel=0.002))


def test_a_symmetric_frame_above_its_sway_buckling_load_collapses():
    # A rigid beam: each column buckles at π²EI/h².
    case = ddcd.build_case(
        steel=PLAIN_STEEL,
        frame={"bays": [6], "storeys": [4], "columns": ELASTIC, "beams": {"A": "1 m^2", "I": "1 m^4"}},
        loads={"G": {"nodes": {node: [0, -2 * math.pi**2 * EI / 16, 0] for node in ("N1.1", "N1.2")}}},
    )
    result = solved(case)
    assert (result.status, result.carried) == ("collapse", approx(0.5, rel=0.003))


def test_a_triangular_load():
    result = solved(beam({"members": {"AB": [0, 12]}}))
    assert result.extremes.moment[0] == approx(12 * 64 / (9 * math.sqrt(3)), rel=1e-4)
    assert result.diagrams["AB"].shear[[0, -1]] == approx([16, -32])
    assert result.nodes["B"][2] == approx(12 * 8**3 / (45 * EI), rel=1e-4)


def test_a_point_load_on_a_member():
    result = solved(beam({"points": [{"member": "AB", "at": 2.4, "fy": -50}]}))
    diagram = result.diagrams["AB"]
    assert result.extremes.moment[0] == approx(50 * 2.4 * 5.6 / 8)
    assert np.interp(0.3, diagram.at, diagram.deflection) == approx(
        -50 * (2.4 * 5.6) ** 2 / (24 * EI), rel=1e-4
    )


def test_self_weight_and_shear_deformation():
    result = solved(beam({"self_weight": True}, section=BAR))
    assert result.reactions["A"][1] == approx(0.02 * 7.85 * 9.81 * 4)
    loads = {"Q": {"nodes": {"tip": [10, 0, 0]}}}
    tip = solved(cantilever(BAR, 0.5, loads=loads, analysis={"shear_deformation": True})).nodes["tip"][0]
    assert tip == approx(
        10 * 0.5**3 / (3 * 200e6 * 0.1 * 0.2**3 / 12) + 10 * 0.5 / (200e6 / 2.6 * 0.02 * 5 / 6)
    )


def test_a_propped_cantilever_collapses_with_a_hinge_inside_its_span():
    # Plastic theory: w = 11.66·Mpl/L², with the span hinge at 0.586·L.
    collapse = 11.657 * 250 / 64
    loads = {"members": {"AB": 1.25 * collapse}}
    result = solved(beam(loads, ("fixed", "roller"), BAR, PLASTIC, analysis=FIRST_ORDER))
    assert (result.status, result.carried) == ("collapse", approx(0.8, rel=0.005))
    assert [hinge.at for hinge in result.hinges] == approx([0, 0.586], abs=0.01)
    assert "understates" in result.warnings[0]


def test_plastic_rotation_and_point_damage_of_a_bar_in_pure_bending():
    # At three times the yield curvature a bar carries Mpl·(1 − 1/27).
    moment, yield_curvature = 250 * (1 - 1 / 27), 0.00125 / 0.1
    result = solved(beam({"nodes": {"A": [0, 0, -moment], "B": [0, 0, moment]}}, section=BAR, steel=PLASTIC))
    (hinge,) = result.hinges
    stiffness = 200e6 * 0.1 * 0.2**3 / 12
    assert hinge.rotation == approx(8 * (3 * yield_curvature - moment / stiffness), rel=0.03)
    assert hinge.rotation_ratio == approx(hinge.rotation / (250 * 8 / (6 * stiffness)))
    assert hinge.point_damage == approx(2 * 0.00125 / (0.15 - 0.00125), rel=0.03)


def test_lees_frame_reaches_its_first_limit_point():
    # Lee, Manuel and Rossow (1968): P·L²/EI = 18.55.
    section = {"A": "6 m^2", "I": "2 m^4"}
    case = ddcd.build_case(
        steel={"fy": "1 kPa", "fu": "2 kPa", "E": "720 kPa"},
        nodes={"A": [0, 0], "B": [0, 120], "C": [120, 120]},
        supports={"A": "pinned", "C": "pinned"},
        members={
            "post": {"from": "A", "to": "B", "section": section},
            "beam": {"from": "B", "to": "C", "section": section},
        },
        loads={"P": {"points": [{"member": "beam", "at": 24, "fy": -2}]}},
        analysis={"geometry": "corotational"},
    )
    result = solved(case)
    assert (result.status, 2 * result.carried * 120**2 / 1440) == ("collapse", approx(18.55, rel=0.003))


@pytest.mark.parametrize("beams", ["IPE200", "IPE300", "IPE360"])
def test_an_overloaded_portal_collapses_near_its_beam_mechanism_at_the_ultimate_strength(beams):
    frame = {"bays": [5], "storeys": [3], "columns": "HEB300", "beams": beams}
    case = ddcd.build_case(steel={"grade": "S235"}, frame=frame, loads={"G": {"beams": 600}})
    result, girder = solved(case), next(m for m in case.frame.members if m.role == "beam")
    mechanism = 16 * girder.profile.plastic_modulus * case.steel.design_fu / 25
    assert result.status == "collapse"
    # The thrust between the columns bends the sagging beam further.
    assert 0.7 * mechanism < 600 * result.carried < mechanism


def test_wind_is_carried_after_gravity_has_sagged_pin_ended_beams():
    grid = {"bays": [4], "storeys": [3, 3], "base": "pinned", "joints": "pinned", "braced_bays": [1]}
    frame = grid | {"columns": "HEB140", "beams": "IPE200", "braces": "CHS168.3x8"}
    result = solved(
        ddcd.build_case(steel={"grade": "S355"}, frame=frame, loads={"Q": {"beams": 40.5, "floors": 30}})
    )
    assert (result.status, result.damage.beams > 0.5) == ("ok", True)
    assert sum(result.reactions.values())[:2] == approx([-60, 324])


@pytest.mark.parametrize("weight", [0, 1e-9, 1e-4])
def test_a_braced_frame_needs_no_gravity_to_converge(weight):
    frame = {
        "bays": [5],
        "storeys": [3, 3],
        "braced_bays": [1],
        "braces": "CHS168.3x8",
        "columns": "HEB220",
        "beams": "IPE300",
    }
    loads = {"Q": {"beams": weight, "floors": 20}}
    result = solved(ddcd.build_case(steel={"grade": "S235"}, frame=frame, loads=loads))
    assert (result.status, sum(result.reactions.values())[0]) == ("ok", approx(-40))
