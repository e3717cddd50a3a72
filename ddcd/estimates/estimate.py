"""`estimate`: from a case or from parameters to damage, drift and the largest Sa."""

import os
from collections.abc import Iterator, Mapping, Sequence

from ddcd.estimates import inputs
from ddcd.estimates.from_case import frame_facts
from ddcd.estimates.inverse import largest_sa
from ddcd.estimates.levels import performance
from ddcd.estimates.parameters import composite_strength_ratio
from ddcd.estimates.result import Estimate
from ddcd.estimates.values import DRIFT, apply
from ddcd.files.formulas import load_formulas
from ddcd.model.case import Case
from ddcd.model.errors import InputError
from ddcd.model.formula import Formula
from ddcd.motions.record import Record

Formulas = str | os.PathLike[str] | Sequence[Formula]


def estimate(
    case: Case | None = None,
    parameters: Mapping[str, float] | None = None,
    *,
    frame: str | None = None,
    soil: str | None = None,
    record: Record | None = None,
    formulas: Formulas | None = None,
    max_damage: float | None = None,
    max_drift: float | None = None,
) -> Estimate:
    """Damage and drift from fitted formulas. `parameters` replace those of the case and the record.

    `frame` is "moment", "braced" or "composite"; `formulas`, a file or a list, replace the published ones.
    `max_damage` and `max_drift` ask for the largest Sa within them. Raises InputError.
    """
    given = {name: inputs.checked(name, value) for name, value in (parameters or {}).items()}
    limits = {"max_damage": max_damage, "max_drift": max_drift}
    limits = {name: inputs.checked(name, value) for name, value in limits.items() if value is not None}
    facts = frame_facts(case) if case else None
    frame, chosen = _formulas(case, facts.kind if facts else None, frame, soil, formulas)
    inputs.require_known_names(chosen, given, ["t1", "alpha"] if frame == "composite" else ["t1"])
    shaking, doubts = inputs.shaking(case, record, given)
    known = (facts.parameters if facts else {}) | shaking | given
    if facts and frame:
        doubts += facts.doubts
    if frame == "composite":
        _derive_a(known, given)
        doubts += _composite_doubts(given)
    inputs.require_all_results(chosen, {"sa": 1.0} | known if limits else known)
    values = apply(chosen, known)
    _check_limits(chosen, known, max_damage, max_drift)
    inverse = largest_sa(chosen, known, max_damage, max_drift) if limits else {}
    levels = performance(chosen, known) if frame == "composite" and DRIFT in values else ()
    trials = [values or apply(chosen, {"sa": 1.0} | known), *(level.values for level in levels)]
    used = tuple(
        formula for formula in chosen if any(formula is v.formula for t in trials for v in t.values())
    )
    doubts += inputs.passed_over(chosen, used, {"sa": 1.0} | known | dict.fromkeys(trials[0], 1.0), given)
    return Estimate(frame, known, values, inverse, levels, used, tuple(doubts))


def _formulas(
    case: Case | None, kind: str | None, frame: str | None, soil: str | None, own: Formulas | None
) -> tuple[str | None, tuple[Formula, ...]]:
    """The kind of frame, or None for the user's own formulas, and the formulas."""
    if own is not None:
        if frame or soil:
            raise InputError(
                "--frame and --soil choose among the published formulas. Leave them out with --formula."
            )
        return None, load_formulas(own) if isinstance(own, str | os.PathLike) else tuple(own)
    if case and frame not in (None, kind):
        raise case.error(f"this is a {kind} frame. Leave out --frame, or give the parameters without a case.")
    frame = frame or kind or "moment"
    if soil and frame != "composite":
        raise InputError(
            "--soil chooses among the formulas for composite frames. Give --frame composite too."
        )
    return frame, inputs.published_formulas(
        frame, soil or (case.seismic.soil if case and case.seismic else None)
    )


def _derive_a(known: dict[str, float], given: Mapping[str, float]) -> None:
    if "a" in given and "alpha" in given:
        raise InputError("a is alpha over the number of storeys. Give one of the two.")
    if "a" not in given and {"alpha", "storeys"} <= known.keys():
        known["a"] = composite_strength_ratio(known["alpha"], known["storeys"])


def _composite_doubts(given: Mapping[str, float]) -> Iterator[str]:
    if given.get("alpha", 1.0) < 1:
        yield "An alpha below 1 means columns weaker than the beams. For a value from the paper, give --a."
    if "alpha" in given and "rho" not in given:
        yield "alpha is used only together with rho."
    if "rho" in given:
        yield "rho must be as in the paper's tables, which hold 1.3 to 4.1 times the rho that it defines."


def _check_limits(
    formulas: Sequence[Formula], known: Mapping[str, float], damage: float | None, drift: float | None
) -> None:
    results = {formula.result for formula in formulas}
    if results <= known.keys():
        raise InputError("Every result of these formulas is given, so there is nothing to estimate.")
    if damage is None and drift is None:
        return
    if fixed := sorted(results & known.keys()):
        raise InputError(f"{fixed[0]} changes with Sa, so it cannot be given when the largest Sa is sought.")
    if not any("sa" in formula.exponents for formula in formulas):
        raise InputError("These formulas have no variable sa, so there is no largest Sa.")
    if drift is not None and DRIFT not in results:
        raise InputError("These formulas give no drift. Give --max-damage in place of --max-drift.")
    if damage is not None and results == {DRIFT}:
        raise InputError("These formulas give no damage. Give --max-drift in place of --max-damage.")
