"""Against the closed forms of a rectangle (Chen and Atsuta 1976, chapter 4), and finite differences."""

import numba
import numpy as np
import pytest
from pytest import approx

from ddcd.analysis.fe.structure import Structure
from ddcd.kernel.compile.simd import write
from ddcd.kernel.materials.laws import ROW_LENGTH
from ddcd.kernel.sections import fibre_section
from tests.kernel.support import AREA, DEPTH, FY, INERTIA, PLASTIC_MODULUS, STEEL, E, differences, one_member
from tests.support import example

YIELD_CURVATURE = 2 * FY / E / DEPTH


@numba.njit
def _respond(sections, row, history, strain, curvature, should_commit, result):
    write(result, 0, fibre_section.trial(sections[row], history, 0, (strain, curvature), 0.0, 0.0))
    if should_commit:
        fibre_section.commit(sections[row], history, 0, 0, (strain, curvature))
    return fibre_section.plastic_curvature(sections[row], history, 0)


class CrossSection:
    def __init__(self, sections, row=0):
        self.sections, self.row, self.history = sections, row, np.zeros(ROW_LENGTH)

    def forces(self, deformation, commit=False):
        result = np.zeros(8)
        self.plastic_curvature = _respond(
            self.sections, self.row, self.history, *map(float, deformation), commit, result
        )
        self.tangent = result[[2, 3, 3, 4]].reshape(2, 2)
        return result[:2]


def rectangle(hardening=0.0):
    return CrossSection(one_member(steel=STEEL | {"hardening": hardening}).domain.sections)


def test_an_elastic_section_has_ea_and_ei():
    section = rectangle()
    assert section.forces((2e-4, 3e-3)) == approx([E * AREA * 2e-4, E * INERTIA * 3e-3])
    assert section.tangent == approx(np.diag([E * AREA, E * INERTIA]), abs=1e-6)


@pytest.mark.parametrize("ductility", [1.5, 2, 4, 50])
def test_a_rectangle_yields_from_its_faces_inwards(ductility):
    moment = rectangle().forces((0, ductility * YIELD_CURVATURE))[1]
    assert moment == approx(FY * PLASTIC_MODULUS * (1 - 1 / (3 * ductility**2)), rel=0.005)


@pytest.mark.parametrize("n", [0.25, -0.5, 0.75])
def test_the_fully_plastic_rectangle_lies_on_its_parabola(n):
    curvature = 100 * YIELD_CURVATURE
    forces = rectangle().forces((n * curvature * DEPTH / 2, curvature))
    assert forces / (FY * AREA, FY * PLASTIC_MODULUS) == approx([n, 1 - n**2], abs=0.005)


def test_the_plastic_curvature_is_what_elastic_unloading_leaves():
    section, curvature = rectangle(), 5 * YIELD_CURVATURE
    moment = section.forces((0, curvature), commit=True)[1]
    assert section.plastic_curvature == approx(curvature - moment / (E * INERTIA), rel=1e-5)


def composite(role):
    structure = Structure(example("composite"))
    member = [each.role for each in structure.members].index(role)
    assert structure.composites[member]
    return CrossSection(structure.sections, structure.section_of[member])


@pytest.mark.parametrize("deformation", [(1e-4, 1e-3), (-4e-4, 0.012), (1.3e-3, -0.021)])
@pytest.mark.parametrize("kind", ["steel", "beam", "column"])
def test_the_tangent_is_the_derivative_of_the_forces(kind, deformation):
    section = rectangle(0.01) if kind == "steel" else composite(kind)
    section.forces((-2e-4, 0.015), commit=True)
    expected = differences(section.forces, deformation, 1e-9)
    section.forces(deformation)
    assert section.tangent == approx(expected, rel=1e-4, abs=1e-3)
