"""A record in time, and its response spectrum."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from ddcd.arrays import Floats
from ddcd.motions.description import Description
from ddcd.motions.spectra import response_spectrum
from ddcd.report.figures import style
from ddcd.report.figures.style import BLUE, HALF_WIDTH, RED, WIDTH, styled


def motion_figure(result: Description) -> Figure:
    labels = "Acceleration (g)", "Velocity (m/s)", "Displacement (m)"
    series = zip(labels, (result.record.acceleration, result.velocity, result.displacement), strict=True)
    return series_figure({label: (result.record.times, values) for label, values in series})


@styled
def series_figure(series: Mapping[str, tuple[Floats, Floats]]) -> Figure:
    """Plot each labelled series of times and values, one above the other, with a dot at its peak."""
    figure, column = style.charts(WIDTH, 20 + 90 * len(series), rows=len(series))
    end = max(times[-1] for times, _ in series.values())
    for axes, (label, (times, values)) in zip(column, series.items(), strict=True):
        peak = np.abs(values).argmax()
        axes.plot(times, values, color=BLUE, linewidth=0.6)
        axes.plot(times[peak], values[peak], "o", color=RED, markersize=3)
        axes.set(ylabel=label, xlim=(0, end))
    column[-1].set_xlabel("Time (s)")
    figure.align_ylabels()
    return figure


@styled
def spectrum_figure(result: Description) -> Figure:
    """Plot the response spectrum, with dots at the periods that were asked for."""
    figure, (axes,) = style.charts(HALF_WIDTH, 240)
    periods = np.union1d(np.geomspace(0.02, max(4.0, *result.periods), 120), [0, *result.periods])
    axes.plot(periods, response_spectrum(result.record, periods, result.damping), color=BLUE, linewidth=1.1)
    axes.plot(result.periods, result.psa, "o", color=RED, markersize=3, clip_on=False)
    axes.set(xlabel="Period (s)", ylabel="Sa (g)", xlim=(0, periods[-1]), ylim=(0, None))
    return figure
