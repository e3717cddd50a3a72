"""Against the stability functions of Timoshenko and Gere (1961), plastic theory, and finite differences."""

import cmath

import numpy as np
import pytest
from pytest import approx

from tests.kernel.support import AREA, DEPTH, FY, INERTIA, LENGTH, PLASTIC_MODULUS, STEEL, E, OneElement

EI, MPL = E * INERTIA, FY * PLASTIC_MODULUS
ELASTIC = {"section": {"A": f"{AREA} m^2", "I": f"{INERTIA} m^4"}}
LINEAR = {"geometry": "linear"}


def bending_stiffness(rho):
    """For the end moments, both sagging, under the axial force ρ·EI/L²."""
    u = cmath.sqrt(-rho)
    divisor = 2 - 2 * cmath.cos(u) - u * cmath.sin(u)
    near, far = u * (cmath.sin(u) - u * cmath.cos(u)) / divisor, u * (u - cmath.sin(u)) / divisor
    return EI / LENGTH * np.array([[near.real, -far.real], [-far.real, near.real]])


def elongation(rho):
    return rho * EI / LENGTH / (E * AREA)


@pytest.mark.parametrize(
    ("rho", "uses_fibres"), [(-0.45, False), (0.3, False), (-6, True), (-15, True), (20, True)]
)
def test_the_elastic_stiffness_is_that_of_the_stability_functions(rho, uses_fibres):
    rig = OneElement(ELASTIC)
    stiffness, by_differences = rig.tangents([elongation(rho), 1e-3, -4e-4])
    assert rig.element["uses_fibres"] == uses_fibres
    assert stiffness[0, 0] == approx(E * AREA / LENGTH)
    assert stiffness[1:, 1:] == approx(bending_stiffness(rho), rel=2e-3 if uses_fibres else 1e-5)
    assert stiffness[:, 1:] == approx(by_differences[:, 1:], rel=2e-3, abs=1e-3)


@pytest.mark.parametrize(("rho", "modes"), [(-38, 0), (-41, 1)])
def test_with_fixed_ends_it_buckles_at_four_times_the_euler_load(rho, modes):
    rig = OneElement(ELASTIC)
    rig.forces([elongation(rho), 0, 0])
    assert rig.element["buckling_modes"] == modes


@pytest.mark.parametrize("rho", [-0.4, -9])
def test_the_fixed_end_moments_of_a_uniform_load_grow_with_compression(rho):
    rig, u = OneElement(ELASTIC, load=10), np.sqrt(-rho) / 2
    moment = -10 * LENGTH**2 / 12 * 3 * (np.tan(u) - u) / (u**2 * np.tan(u))
    assert rig.forces([elongation(rho), 0, 0])[1:] == approx([moment] * 2, rel=1e-3)
    assert rig.element["force_per_load"][1:] == approx([moment] * 2, rel=1e-3)


def test_shear_deformation_softens_it_as_in_timoshenkos_beam():
    rig = OneElement(analysis=LINEAR | {"shear_deformation": True})
    phi = 12 * EI / (E / 2.6 * AREA * 5 / 6 * LENGTH**2)
    assert rig.element["stiffness"][1, 1:] == approx(np.array([4 + phi, phi - 2]) / (1 + phi) * EI / LENGTH)


def test_a_released_end_takes_no_moment():
    forces = OneElement({"release": "end"}, analysis=LINEAR).forces([0, 1e-3, 5e-3])
    assert forces == approx([0, 3 * EI / LENGTH * 1e-3, 0], abs=1e-9)


def test_a_fibre_element_under_uniform_moment_follows_its_section_and_unloads_elastically():
    rig, rotation = OneElement(steel=STEEL | {"hardening": 0}, analysis=LINEAR), 3 * FY / E / DEPTH * LENGTH
    peak = rig.forces([0, rotation, rotation], steps=10)
    assert peak == approx([0, *[MPL * (1 - 1 / 27)] * 2], rel=0.005, abs=1e-6)
    rig.commit()
    back = peak - rig.forces([0, 0.8 * rotation, 0.8 * rotation], steps=4)
    assert back == approx([0, *[2 * EI / LENGTH * 0.2 * rotation] * 2], abs=1e-5)


@pytest.mark.parametrize("load", [0, 60])
@pytest.mark.parametrize("geometry", ["linear", "p-delta", "corotational"])
def test_the_tangent_of_a_yielded_fibre_element_is_the_derivative_of_its_forces(geometry, load):
    rig = OneElement(load=load, analysis={"geometry": geometry})
    stiffness, by_differences = rig.tangents([-1.5e-3, 0.021, -0.012])
    assert rig.solver.domain.stations["inelastic"][0]
    if geometry == "p-delta":
        # Without bowing the true tangent is not symmetric: it lacks the term of N's change times w.
        stiffness, by_differences = (np.linalg.inv(each)[1:, 1:] for each in (stiffness, by_differences))
    assert stiffness == approx(by_differences, rel=0.01)


@pytest.mark.parametrize("ductility", [0.5, 4])
def test_end_hinges_give_the_bilinear_curve_in_double_curvature(ductility):
    rig = OneElement(analysis=LINEAR | {"model": "hinge"}, hinges={"hardening": 0.05})
    rotation = ductility * MPL * LENGTH / (6 * EI)
    moment = MPL * min(ductility, 1 + 0.05 / 1.05 * (ductility - 1))
    assert rig.forces([0, rotation, -rotation], steps=8) == approx([0, moment, -moment], abs=1e-6)


@pytest.mark.parametrize("law", ["bilinear", "ramberg-osgood", "bounding-line"])
def test_the_tangent_with_end_hinges_is_the_derivative_of_the_moments(law):
    rig = OneElement(load=20, analysis={"model": "hinge"}, hinges={"law": law})
    stiffness, by_differences = rig.tangents([-5e-4, 0.04, -0.011])
    assert rig.element["hinge_flexibility"][0] > 0
    assert stiffness[1:, 1:] == approx(by_differences[1:, 1:], rel=2e-3)
