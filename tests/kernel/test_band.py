"""Against numpy's dense algebra."""

import numba
import numpy as np
import pytest
from pytest import approx

from ddcd.kernel import band


@numba.njit
def multiply_and_solve(matrix, bandwidth, vector, product):
    band.multiply(matrix, bandwidth, vector, product)
    negative = band.factorise(matrix, bandwidth)
    band.solve(matrix, bandwidth, (vector,))
    return negative


@pytest.mark.parametrize(
    ("size", "bandwidth"), [(1, 0), (5, 2), (20, 7), (20, 8), (20, 9), (60, 23), (30, 29)]
)
def test_indefinite_matrices_are_solved_and_their_negative_eigenvalues_counted(size, bandwidth):
    rng, matrix = np.random.default_rng(size + bandwidth), band.empty_band(size, bandwidth)
    dense = np.diag(rng.choice([-20.0, 20.0], size))
    for offset in range(1, bandwidth + 1):
        entries = rng.uniform(-1, 1, size - offset)
        dense += np.diag(entries, offset) + np.diag(entries, -offset)
    for offset in range(bandwidth + 1):
        matrix[: size - offset, offset] = np.diag(dense, offset)
    given = rng.normal(size=size)
    vector, product = np.zeros((2, band.vector_length(size, bandwidth)))
    vector[:size] = given
    negative = multiply_and_solve(matrix, bandwidth, vector, product)
    assert negative == (np.linalg.eigvalsh(dense) < 0).sum()
    assert product[:size] == approx(dense @ given)
    assert vector[:size] == approx(np.linalg.solve(dense, given))
