"""Against numpy's dense algebra."""

import numba
import numpy as np
import pytest
from pytest import approx

from ddcd.kernel.linalg import band, vectors


@numba.njit
def multiply_and_solve(matrix, size, vector, product):
    band.multiply(matrix, vector, product)
    negative = band.factorise(matrix, size)
    band.solve(matrix, size, (vector,))
    return negative


@pytest.mark.parametrize(
    ("size", "bandwidth"),
    [(0, 0), (1, 0), (5, 2), (8, 7), (16, 1), (20, 7), (20, 8), (20, 9), (60, 23), (30, 29), (200, 65)],
)
def test_indefinite_matrices_are_solved_and_their_negative_eigenvalues_counted(size, bandwidth):
    rng, matrix = np.random.default_rng(size + bandwidth), band.empty_band(size, bandwidth)
    dense = np.diag(rng.choice([-20.0, 20.0], size))
    for offset in range(1, bandwidth + 1):
        entries = rng.uniform(-1, 1, size - offset)
        dense += np.diag(entries, offset) + np.diag(entries, -offset)
    rows, columns = np.tril(dense).nonzero()
    matrix.flat[band.flat_index(matrix, rows, columns)] = dense[rows, columns]
    # Entries past the matrix are the supported degrees of freedom, whose reactions must not leak in.
    given = rng.normal(size=size + 3)
    vector, product = vectors.zeros(2, size + 3)
    vector[: size + 3] = given
    negative = multiply_and_solve(matrix, size, vector, product)
    assert negative == (np.linalg.eigvalsh(dense) < 0).sum()
    assert product[:size] == approx(dense @ given[:size])
    assert vector[:size] == approx(np.linalg.solve(dense, given[:size]))
    assert not vector[size:].any()
