"""Fitted formulas and lines among the runs of a study."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ddcd.arrays import Floats
from ddcd.report.figures import style
from ddcd.report.figures.style import BLUE, HALF_WIDTH, INK, styled
from ddcd.studies.parametric.correlations import Correlation
from ddcd.studies.parametric.fits import Fit
from ddcd.studies.parametric.study import Study

MAX_POINTS = 1000


def _scatter_plot(xs: Floats, ys: Floats, title: str) -> tuple[Figure, Axes]:
    figure, (axes,) = style.charts(HALF_WIDTH, 190)
    shown = np.random.default_rng(0).permutation(len(xs))[:MAX_POINTS]
    axes.plot(xs[shown], ys[shown], ".", color=BLUE, markersize=3, alpha=0.5, markeredgewidth=0)
    axes.set_title(style.shortened(title, 50))
    return figure, axes


@styled
def fit_figure(fit: Fit) -> Figure:
    figure, axes = _scatter_plot(fit.fitted, fit.values, fit.result)
    axes.axline((0, 0), slope=1, color=INK, linewidth=0.9)
    axes.set(xlabel="Formula", ylabel="Analysis", xlim=(0, None), ylim=(0, None))
    return figure


@styled
def line_figure(line: Correlation) -> Figure:
    figure, axes = _scatter_plot(line.xs, line.ys, line.where)
    ends = np.array([line.xs.min(), line.xs.max()])
    axes.plot(ends, line.slope * ends + line.intercept, color=INK, linewidth=0.9)
    axes.set(xlabel=style.shortened(line.x, 40), ylabel=style.shortened(line.y, 36))
    return figure


@styled
def statuses_figure(study: Study) -> Figure:
    figure, (axes,) = style.charts(400, 50 + 20 * len(study.statuses))
    places, names = range(len(study.statuses)), [status.replace("_", " ") for status in study.statuses]
    axes.bar_label(axes.barh(places, list(study.statuses.values()), height=0.6, color=BLUE), padding=3)
    axes.set_yticks(places, names)
    axes.invert_yaxis()
    axes.set_xlabel("Runs")
    return figure
