"""Calling the kernel's inner functions from a test. All of it works with NUMBA_DISABLE_JIT=1 too."""

import numba
import numpy as np

import ddcd
from ddcd.analysis.fe.solver import Solver
from ddcd.analysis.fe.structure import Structure
from ddcd.kernel.elements.types import commit_element, update_element

E, FY, FU, HARDENING = 200e6, 250e3, 400e3, 0.01  # kPa
STEEL = {"fy": FY / 1000, "fu": FU / 1000, "E": E / 1000, "gamma_m": 1, "hardening": HARDENING}
WIDTH, DEPTH, LENGTH = 0.1, 0.2, 4.0
RECTANGLE = {"b": f"{WIDTH} m", "h": f"{DEPTH} m"}
AREA, INERTIA, PLASTIC_MODULUS = WIDTH * DEPTH, WIDTH * DEPTH**3 / 12, WIDTH * DEPTH**2 / 4


def differences(function, at, steps):
    """The Jacobian of a function, by central differences."""
    at, steps = np.atleast_1d(at).astype(float), np.broadcast_to(steps, np.shape(np.atleast_1d(at)))
    columns = [
        (function(at + change) - function(at - change)) / (2 * change.sum()) for change in np.diag(steps)
    ]
    return np.transpose(columns)


def one_member(member=None, load=0, steel=STEEL, **tables):
    """A solver for one level member, with a uniform `load` downwards as its reference load."""
    case = ddcd.build_case(
        steel=steel,
        nodes={"A": [0, 0], "B": [LENGTH, 0]},
        supports={"A": "pinned", "B": "roller"},
        members={"AB": {"from": "A", "to": "B", "section": RECTANGLE} | (member or {})},
        loads={"G": {"members": {"AB": 1}} if load else {"nodes": {"B": [1, 0, 0]}}},
        combinations={"all": {"G": 1}},
        **tables,
    )
    solver = Solver(Structure(case), cyclic=True)
    solver.set_loads(solver.structure.loading({"G": load}))
    return solver


@numba.njit
def _update(domain, system, change, should_commit):
    element, state = domain.elements[0], system.state[0]
    kind = domain.sections[element.section].element_type
    if should_commit:
        commit_element(kind, domain, 0, state)
    else:
        update_element(kind, domain, 0, state, change, 0.0)


class OneElement:
    """Gives an element basic deformations, and iterates as the frame would until it is compatible."""

    def __init__(self, *arguments, **options):
        self.solver = one_member(*arguments, **options)
        self.element = self.solver.domain.elements[0]
        self.solver.state["load_factor"] = 1.0
        self._iterate(np.zeros(3))

    def _iterate(self, deformation):
        element = self.element
        change = element["force_correction"] + element["stiffness"] @ (deformation - element["deformation"])
        element["force"] += change
        element["deformation"] = deformation
        _update(self.solver.domain, self.solver.system, tuple(change), False)

    def forces(self, deformation, steps=1):
        """N, Ma and Mb, reached in some steps from the last deformation. Nothing is committed."""
        for target in np.linspace(self.element["deformation"].copy(), deformation, steps + 1)[1:]:
            for _ in range(60):
                self._iterate(target)
                if max(self.element["unbalance"], *np.abs(self.element["force_correction"])) < 1e-9:
                    break
            else:
                raise AssertionError("the element does not converge")
        return self.element["force"].copy()

    def commit(self):
        _update(self.solver.domain, self.solver.system, (0.0, 0.0, 0.0), True)

    def tangents(self, deformation, step=1e-8):
        """The element's own stiffness at these deformations, and that by finite differences."""
        self.forces(deformation, steps=10)
        return self.element["stiffness"].copy(), differences(self.forces, deformation, step)
