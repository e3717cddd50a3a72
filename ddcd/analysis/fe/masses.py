"""The horizontal masses of a frame."""

import numpy as np

from ddcd.analysis.fe.loads import at_member_ends
from ddcd.analysis.fe.solver import Solver
from ddcd.analysis.fe.structure import Structure
from ddcd.arrays import Floats
from ddcd.model.steel import GRAVITY

NO_MASS = "the frame has no mass that can move sideways. Give [seismic] its gravity loads, or masses."


def node_masses(structure: Structure, weights: Floats) -> Floats:
    """The mass at each node of the mesh, in t: the case's own, or else `weights` over g, at member ends."""
    mesh, seismic = structure.mesh, structure.case.seismic
    masses = np.zeros(len(mesh.coordinates))
    if seismic and seismic.masses:
        masses[[mesh.node_index[node] for node in seismic.masses]] = list(seismic.masses.values())
    else:
        masses[: len(mesh.node_index)] = at_member_ends(mesh, weights) / GRAVITY
    masses *= mesh.is_free[:, 0]
    if masses.min() < -1e-9 * masses.max():
        node = list(mesh.node_index)[masses.argmin()]
        raise structure.case.error(
            f"seismic.gravity: the load on node {node} points up, which gives a negative mass. "
            "Gravity loads point down: check their signs, or give seismic.masses."
        )
    return np.maximum(masses, 0)


def load_gravity(solver: Solver) -> Floats:
    """Set the seismic gravity loads, ready to be raised. Returns the masses, of which there must be some."""
    structure, seismic = solver.structure, solver.structure.case.seismic
    gravity = structure.loading(seismic.gravity if seismic else {})
    masses = node_masses(structure, gravity.weights(solver.set_loads(gravity)))
    if not masses.any():
        raise structure.case.error(NO_MASS)
    return masses
