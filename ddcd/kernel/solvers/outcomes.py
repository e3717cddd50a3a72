"""How a step, or a whole analysis, can end."""

CONVERGED = 0
UNSTABLE = 1  # no equilibrium with a stable tangent lies ahead
MECHANISM = 2  # an element deforms without limit
DRIFT_LIMIT = 3  # a storey has drifted past the limit that counts as collapse
NO_STRENGTH = 4  # the base shear of a push has fallen to zero
DIVERGED = 5  # the solver failed, which says nothing about the frame
AT_STOP_LOAD = 6  # a push has reached the load at which it was asked to pause
LOG_FULL = 7  # the caller must enlarge the step log, and call again
