"""Lanczos's method for the longest periods, on a factorised stiffness."""

import math

from ddcd.arrays import Floats, Integers
from ddcd.kernel.compile.jit import compiled, entry_point
from ddcd.kernel.linalg import band, vectors


@entry_point
def tridiagonalise(
    factors: Floats,
    size: int,
    dofs: Integers,
    roots: Floats,
    work: Floats,
    basis: Floats,
    reduced: Floats,
) -> float:
    """Project √M·K⁻¹·√M on a Krylov basis, whose eigenvalues approach (T/2π)².

    `roots` holds √m at `dofs`. `basis` is zeros in whole lanes, with one row more than `reduced`, which
    receives the lower half of the projection. Returns the norm of what the basis leaves out.
    """
    for row in range(len(dofs)):
        basis[0, row] = roots[row] * (1 + _pseudo_random(row))
    norm = _normalise(basis[0], len(dofs))
    for step in range(len(reduced)):
        vectors.clear(work)
        for row in range(len(dofs)):
            work[dofs[row]] = roots[row] * basis[step, row]
        band.solve(factors, size, (work,))
        following = basis[step + 1]
        for row in range(len(dofs)):
            # A trace of noise keeps the basis growing where a period is repeated.
            noise = 1e-14 * reduced[0, 0] * _pseudo_random(row * (step + 2))
            following[row] = roots[row] * work[dofs[row]] + noise
        reduced[step, step] = vectors.dot(following, basis[step])
        if step > 0:
            reduced[step, step - 1] = norm
        for sweep in range(2 * (step + 1)):
            earlier = basis[sweep % (step + 1)]
            vectors.add(earlier, -vectors.dot(following, earlier), following)
        norm = _normalise(following, len(dofs))
    return norm


@compiled
def _pseudo_random(index: int) -> float:
    """A fixed sequence in −0.5 to 0.5 with no symmetry, so that every mode has a share in it."""
    value = (index + 1) ** 2 * 0.6180339887498949
    return value - math.floor(value) - 0.5


@compiled
def _normalise(vector: Floats, length: int) -> float:
    norm = math.sqrt(vectors.dot(vector, vector))
    for row in range(length):
        vector[row] = vector[row] / norm if norm > 0 else _pseudo_random(row)
    return norm
