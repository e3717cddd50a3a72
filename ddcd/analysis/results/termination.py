"""How an analysis ended, in words."""

from typing import Literal, NamedTuple

from ddcd.kernel import newton
from ddcd.kernel.gauges import COLLAPSE_DRIFT

Status = Literal["ok", "collapse", "not_converged"]

_CAUSES = {
    newton.UNSTABLE: "the frame loses its stability",
    newton.RUNAWAY: "the frame deforms without limit",
    newton.DRIFTED: "a storey drifts past {drift:.0%}",
    newton.EXHAUSTED: "the base shear falls to zero",
}


class Termination(NamedTuple):
    """`carried` is the share reached of the load, or of the displacement, that was growing."""

    status: Status = "ok"
    reason: str = ""
    carried: float = 1.0


def ending(outcome: int, carried: float, of: str, drift: float = COLLAPSE_DRIFT) -> Termination:
    """From the kernel's outcome at the share `carried` of what `of` names."""
    if outcome == newton.CONVERGED:
        return Termination()
    where = f"at {min(carried, 0.999):.1%} of {of}"
    if outcome in _CAUSES:
        return Termination("collapse", f"{_CAUSES[outcome].format(drift=drift)} {where}", carried)
    return Termination(
        "not_converged", f"the solver found no equilibrium {where}; this is not a collapse", carried
    )
