"""The search must not follow the last digits of an analysis, which differ between builds and processors."""

import cvxpy
import numpy as np
from scipy import sparse

import ddcd
from tests.support import example


def test_rounding_in_the_analyses_does_not_reach_the_milp(monkeypatch):
    solve, problems = cvxpy.Problem.solve, []

    def recording(problem, **settings):
        values = (constant.value for constant in problem.constants())
        problems[-1] += [np.ravel(v.toarray() if sparse.issparse(v) else v).tolist() for v in values]
        return solve(problem, **settings)

    monkeypatch.setattr(cvxpy.Problem, "solve", recording)
    for load in 27.5, 27.5 * (1 + 1e-15):
        problems.append([])
        ddcd.design(example("starter", loads={"G": {"beams": load}}))
    assert problems[0] and problems[0] == problems[1]
