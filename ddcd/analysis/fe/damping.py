"""Rayleigh damping, on the masses and on each whole member's initial stiffness."""

import math

import numpy as np

from ddcd.analysis.fe.solver import Solver
from ddcd.arrays import Floats
from ddcd.kernel.band import place
from ddcd.kernel.vectors import zeros


def rayleigh(ratio: float, first: float, second: float) -> tuple[float, float]:
    """a0 (1/s) and a1 (s) that give this damping ratio at two periods (Chopra 2012, 11.4)."""
    low, high = 2 * math.pi / first, 2 * math.pi / second
    return 2 * ratio * low * high / (low + high), 2 * ratio / (low + high)


def damping_band(solver: Solver, mass: Floats, on_mass: float, on_stiffness: float) -> Floats:
    """Whole members are damped between their end nodes: damping their pieces would stiffen the hinges."""
    mesh, band = solver.mesh, zeros(*solver.system.band.shape)
    dofs = mesh.dofs[mesh.member_ends].reshape(-1, 6)
    rows, columns = np.broadcast_arrays(dofs[:, :, None], dofs[:, None, :])
    kept = (columns <= rows) & (rows < mesh.free)
    entries, free = band.reshape(-1), np.arange(mesh.free)
    np.add.at(entries, place(band, rows[kept], columns[kept]), on_stiffness * _member_stiffness(solver)[kept])
    entries[place(band, free, free)] += on_mass * mass[free]
    return band


def _member_stiffness(solver: Solver) -> Floats:
    structure, mesh = solver.structure, solver.mesh
    sections, lengths = solver.members.sections[structure.section_of], structure.lengths[:, None, None]
    rigid = ~np.array([member.released for member in structure.members])
    holds = rigid[:, :, None] & rigid[:, None, :]
    flexibility = lengths / sections["bending_stiffness"][:, None, None] * np.array([[2, 1], [1, 2]]) / 6
    flexibility += sections["shear_flexibility"][:, None, None] / lengths * np.array([[1, -1], [-1, 1]])
    basic = np.zeros((len(lengths), 3, 3))
    basic[:, 1:, 1:] = np.linalg.inv(np.where(holds, flexibility, np.eye(2))) * holds
    acting = [0.5 if member.tension_only else 1.0 for member in structure.members]
    basic[:, 0, 0] = acting * sections["axial_stiffness"] / structure.lengths
    along = mesh.directions[mesh.first_element[:-1]]
    across = along[:, ::-1] * (-1, 1) / lengths[:, 0]
    gradient = np.zeros((len(lengths), 3, 6))
    gradient[:, :, 3:5] = np.stack([along, across, -across], axis=1)
    gradient[:, :, :2] = -gradient[:, :, 3:5]
    gradient[:, 1, 2], gradient[:, 2, 5] = -1, 1
    return gradient.transpose(0, 2, 1) @ basic @ gradient
