"""The capacity curve and the drift profile."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ddcd.analysis.results.pushover_result import PushoverResult
from ddcd.analysis.results.result import AnalysisResult
from ddcd.analysis.results.static_result import StaticResult
from ddcd.files.units import Display
from ddcd.report.figures import style
from ddcd.report.figures.style import BLUE, GREEN, GREY, HALF, INK, RED, styled
from ddcd.report.shapes import trace

_ENDINGS = {"collapse": "Collapse", "not_converged": "The solver stopped"}


@styled
def capacity_figure(scenario: StaticResult) -> Figure:
    """The dots are the solver's steps."""
    show, line = Display(scenario.case.display_units), trace(scenario)
    figure, (axes,) = style.charts(HALF, 215)
    points = line.shown(show)
    axes.plot(*points.T, ".-", color=BLUE, markersize=4 if len(points) < 50 else 0, zorder=3)
    if isinstance(scenario, PushoverResult):
        _mark_push(axes, scenario, show)
    elif scenario.hinges:
        onset = [np.interp(scenario.hinges[0].step, range(len(points)), each) for each in points.T]
        early = line.is_shear and scenario.hinges[0].step <= scenario.steps.lateral_from
        label = "First yield" + (": under the vertical loads" if early else "")
        axes.plot(*onset, "D", color=GREEN, label=label, zorder=4, clip_on=False)
    if scenario.status != "ok":
        axes.plot(*points[-1], "X", color=RED, ms=8, label=_ENDINGS[scenario.status], zorder=5, clip_on=False)
    axes.set(**dict(zip(("xlabel", "ylabel"), line.labels(show), strict=True)))
    for values, limits in zip(points.T, ("xlim", "ylim"), strict=True):
        if values.min() >= -1e-6 * abs(values).max():
            axes.set(**{limits: (0, None)})
    style.legend_below(figure, 1)
    return figure


def _mark_push(axes: Axes, push: PushoverResult, show: Display) -> None:
    if push.first_yield:
        roof, shear = push.direction * np.array(push.first_yield)
        where = (
            f"{show.text(roof, 'displacement', 3)}, {show.text(shear, 'force')}" if shear else "under gravity"
        )
        point = show.value(roof, "displacement"), show.value(shear, "force")
        axes.plot(*point, "D", color=GREEN, label=f"First yield: {where}", zorder=4, clip_on=False)
    if push.design_shear:
        label = f"Design base shear: {show.text(push.design_shear, 'force')}"
        axes.axhline(show.value(push.design_shear, "force"), color=GREY, lw=0.9, ls="--", label=label)
    if push.target:
        label = f"Target: {show.text(abs(push.target), 'displacement')}"
        axes.axvline(show.value(abs(push.target), "displacement"), color=INK, lw=0.9, ls=":", label=label)


@styled
def drift_figure(state: AnalysisResult, limit: float | None) -> Figure:
    """Each storey's largest drift, as a bar between its levels."""
    show, storeys = Display(state.case.display_units), state.structure.storeys
    figure, (axes,) = style.charts(HALF, min(max(70 + 11 * len(storeys), 160), 400))
    bottoms, heights = show.scale("length") * np.transpose([(each.bottom, each.height) for each in storeys])
    drifts = 100 * state.peak_drifts
    over = state.peak_drifts > (np.inf if limit is None else limit)
    edges = [RED if each else BLUE for each in over]
    fills = [(colour, 0.55 if colour == RED else 0.18) for colour in edges]
    bars = axes.barh(bottoms + heights / 2, drifts, heights, color=fills, edgecolor=edges, linewidth=0.7)
    reach = max(drifts.max(), 100 * (limit or 0), 0.01)
    if len(storeys) <= 30 and len(storeys) == state.structure.storey_count:
        # Inside a long bar, so that no label meets the line of the limit.
        for inside in True, False:
            labels = [f"{drift:.2f}" if (drift > 0.2 * reach) == inside else "" for drift in drifts]
            axes.bar_label(
                bars, labels, label_type="center" if inside else "edge", padding=0 if inside else 3, size=6.5
            )
    if limit is not None:
        axes.axvline(100 * limit, color=INK, lw=0.9, ls="--", label=f"Limit: {limit:.2%}")
    axes.set(xlabel="Storey drift (%)", ylabel=f"Level ({show.unit('length')})", xlim=(0, 1.08 * reach))
    axes.set_ylim(bottoms.min(), (bottoms + heights).max())
    axes.grid(visible=False, axis="y")
    style.legend_below(figure, 1)
    return figure
