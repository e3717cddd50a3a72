"""IDA curves, their fractiles, and fragility curves."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from ddcd.analysis.results.indices import NAMES
from ddcd.kernel.solvers.measures import DYNAMIC_COLLAPSE_DRIFT
from ddcd.report.figures import style
from ddcd.report.figures.style import BLUE, GREEN, GREY, INK, RED, WIDTH, styled
from ddcd.studies.incremental.curves import FRACTILES
from ddcd.studies.incremental.fragility import Fragility
from ddcd.studies.incremental.ida import Ida

_RECORD = "#b9c0c8"
_ENDS = {
    "collapse": ("o", RED, "Last run before collapse"),
    "censored": ("^", GREEN, "No collapse"),
    "undecided": ("s", INK, "The solver failed at a higher intensity"),
}
_LIMITS = {"IO": (GREEN, ":"), "LS": (BLUE, "--"), "CP": (RED, "-."), "collapse": (INK, "-")}
_INDICES = {"damage": "Section damage", "overall_damage": "Overall damage", **NAMES}


def _fractiles(axes: Axes, result: Ida, response: str, factor: float) -> None:
    for curve in result.curves:
        axes.plot(factor * curve.responses[response], curve.intensities, color=_RECORD, linewidth=0.5)
    for percent, values, dashes in zip(FRACTILES, result.fractiles(response), ("--", "-", "-."), strict=True):
        is_finite = np.isfinite(values)
        points = np.append(0, factor * values[is_finite]), np.append(0, result.intensities[is_finite])
        axes.plot(*points, dashes, color=BLUE, linewidth=1.5 if percent == 50 else 1, label=f"{percent}%")
    axes.set(xlim=(0, None), ylim=(0, None))


@styled
def curves_figure(result: Ida) -> Figure:
    figure, (axes,) = style.charts(WIDTH, 300)
    _fractiles(axes, result, "max_drift", 100)
    for outcome, (marker, colour, label) in _ENDS.items():
        if curves := [curve for curve in result.curves if curve.outcome == outcome]:
            ends = [(100 * curve.responses["max_drift"][-1], curve.intensities[-1]) for curve in curves]
            axes.plot(*np.transpose(ends), marker, color=colour, markersize=3, label=label, clip_on=False)
    axes.set(xlabel="Largest storey drift (%)", ylabel=f"{result.hunt.title} (g)")
    axes.set_xlim(0, 100 * DYNAMIC_COLLAPSE_DRIFT)
    style.legend_below(figure, 6)
    return figure


@styled
def indices_figure(result: Ida) -> Figure:
    figure, charts = style.charts(WIDTH, 440, count=3, rows=-(-len(_INDICES) // 3))
    for axes, (response, name) in zip(charts, _INDICES.items(), strict=False):
        _fractiles(axes, result, response, 1)
        axes.set_xlabel(name)
    for axes in charts[::3]:
        axes.set_ylabel(f"{result.hunt.title} (g)")
    style.legend_below(figure, 3)
    return figure


@styled
def fragility_figure(result: Ida) -> Figure:
    figure, charts = style.charts(WIDTH, 220, count=2)
    medians = [fit.median for fit in result.fragilities.values() if fit.median] or [1.0]
    grid = np.geomspace(min(medians) / 3, 4 * max(medians), 200)
    for axes, measure, suffix in zip(charts, ("damage", "drift"), ("", "_drift"), strict=True):
        for limit, (colour, dashes) in _LIMITS.items():
            fit = result.fragilities[limit if limit == "collapse" else limit + suffix]
            _empirical_fragility(axes, fit, colour)
            if fit.dispersion:
                shares = np.array([fit.probability(intensity) for intensity in grid])
                label = "Collapse" if limit == "collapse" else f"Beyond {limit}"
                axes.plot(grid, shares, dashes, color=colour, label=label)
        axes.set(xscale="log", xlim=(grid[0], grid[-1]), ylim=(0, 1.02), xlabel=f"{result.hunt.title} (g)")
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.tick_params(which="minor", color=GREY, labelbottom=False, width=0.4)
        axes.set_title(f"Levels by {measure}")
    charts[0].set_ylabel("Probability")
    style.legend_below(figure, 4)
    return figure


def _empirical_fragility(axes: Axes, fit: Fragility, colour: str) -> None:
    """Plot the share of all records that are known to have exceeded the limit."""
    exceeded = np.sort([capacity.high for capacity in fit.capacities if np.isfinite(capacity.high)])
    shares = np.arange(1, len(exceeded) + 1) / len(fit.capacities)
    axes.plot(exceeded, shares, ".", color=colour, markersize=2.5)
