"""The response to a record, or to cycles."""

import numpy as np
from matplotlib.figure import Figure

from ddcd.analysis.procedures.cyclic import CyclicResult
from ddcd.analysis.procedures.history import Histories, HistoryResult
from ddcd.analysis.seismic.spectrum import Spectrum
from ddcd.files.units import Display
from ddcd.motions.spectra import response_spectrum
from ddcd.report.figures import style
from ddcd.report.figures.interaction import governing_places
from ddcd.report.figures.records import series_figure
from ddcd.report.figures.style import BLUE, GREY, HALF, INK, RED, WIDTH, styled


def response_figure(result: HistoryResult) -> Figure:
    """The ground's acceleration and, if it was kept, the response to it."""
    show, record, kept = Display(result.case.display_units), result.record, result.histories
    series = {"Ground (g)": (record.times, result.scale * record.acceleration)}
    if kept and len(kept.time):
        series[f"Roof ({show.unit('displacement')})"] = kept.time, show.scale("displacement") * kept.roof
        series[f"Base shear ({show.unit('force')})"] = kept.time, show.scale("force") * kept.base_shear
        if storeys := result.structure.storeys:
            worst = int(result.peak_drifts.argmax())
            series[f"Drift, storey {storeys[worst].number} (%)"] = kept.time, 100 * kept.drifts[:, worst]
    return series_figure(series)


@styled
def demand_figure(result: HistoryResult) -> Figure:
    """The scaled record's 5% spectrum, beside that of the case."""
    figure, (axes,) = style.charts(HALF, 200)
    first, seismic = result.periods[0], result.case.seismic
    periods = np.concatenate([[0], np.geomspace(0.02, max(3.0, 1.5 * first), 90)])
    record = result.record.scaled(result.scale)
    axes.plot(
        periods, response_spectrum(record, periods), color=BLUE, linewidth=1.1, label="The record, scaled"
    )
    if seismic and seismic.ag is not None:
        target = [Spectrum(seismic, seismic.ag).elastic(period) for period in periods]
        axes.plot(periods, target, "--", color=GREY, linewidth=1.1, label="The case's elastic spectrum")
    label = f"T1 = {first:.3f} s, where Sa = {response_spectrum(record, first)[0]:.3g} g"
    axes.axvline(first, color=INK, lw=0.9, ls=":", label=label)
    axes.set(xlabel="Period (s)", ylabel="Sa (g)", xlim=(0, periods[-1]), ylim=(0, None))
    style.legend_below(figure, 1)
    return figure


@styled
def loops_figure(result: HistoryResult, kept: Histories) -> Figure:
    """Moment against chord rotation at the most used ends; for a brace, force against elongation."""
    places, structure, show = governing_places(result), result.structure, Display(result.case.display_units)
    figure, row = style.charts(min(max(170 * len(places), 300), WIDTH), 165, len(places))
    for axes, (role, member, end) in zip(row, places, strict=True):
        x, y = kept.rotations[:, member, end], kept.moments[:, member, end]
        title = f"{role.capitalize()} {style.shortened(structure.members[member].name, 10)}"
        if role == "brace":
            x, y = x * show.scale("displacement"), y * show.scale("force")
            axes.set(xlabel=f"Elongation ({show.unit('displacement')})", ylabel=f"N ({show.unit('force')})")
        else:
            x, y, title = 100 * x, y * show.scale("moment"), f"{title}, {('start', 'end')[end]}"
            axes.set(xlabel="Rotation (0.01 rad)", ylabel=f"M ({show.unit('moment')})")
        axes.plot(x, y, color=BLUE, linewidth=0.6)
        axes.set_title(title, loc="left", size=7.5)
        axes.locator_params(axis="x", nbins=4)
    return figure


@styled
def cycles_figure(result: CyclicResult) -> Figure:
    show = Display(result.case.display_units)
    figure, (axes,) = style.charts(400, 240)
    points = np.array(result.curve) * (show.scale("displacement"), show.scale("force"))
    axes.plot(*points.T, color=BLUE, linewidth=0.8)
    if result.status != "ok":
        axes.plot(*points[-1], "X", color=RED, markersize=8, label="The last state in equilibrium")
    axes.set(
        xlabel=f"Roof displacement ({show.unit('displacement')})", ylabel=f"Base shear ({show.unit('force')})"
    )
    style.legend_below(figure, 1)
    return figure
