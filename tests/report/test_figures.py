"""The figures show the result's own numbers."""

import io
from dataclasses import replace

import matplotlib
import numpy as np
import pytest

import ddcd
from benchmarks.frames import random_frame
from ddcd.report.deformation import deformations
from ddcd.report.figures.damage import Marker, marker_map
from ddcd.report.figures.style import DAMAGE_COLOURS
from tests.support import ELASTIC, PLAIN_STEEL, cantilever, solved


def texts(figure):
    return [text.get_text() for text in figure.findobj(matplotlib.text.Text)]


def simple_beam(section):
    """8 m under 10 kN/m."""
    return ddcd.build_case(
        steel=PLAIN_STEEL,
        nodes={"A": [0, 0], "B": [8, 0]},
        supports={"A": "pinned", "B": "roller"},
        members={"AB": {"from": "A", "to": "B", "section": section}},
        loads={"G": {"members": {"AB": 10}}},
        combinations={"ULS": {"G": 1}},
    )


def test_the_damage_map_has_every_hinge_and_squares_those_above_their_target(seismic):
    figure, hinges = ddcd.figures(seismic)["damage_map"], seismic.scenarios["seismic"].hinges
    marks = [each for each in figure.axes[0].collections if type(each).__name__ == "PathCollection"]
    over = sum(hinge.damage > 0.45 for hinge in hinges)
    assert [len(each.get_offsets()) for each in marks] == [len(hinges) - over, over, 1]  # the last is the key
    assert {f"{100 * hinge.damage:.0f}" for hinge in hinges} <= set(texts(figure))


def test_hinges_that_would_cover_each_other_keep_their_order_along_the_member():
    marks = [Marker(0, 0.0, 0.07), Marker(0, 0.03, 0.08), Marker(0, 1.0, 0.3), Marker(0, 0.97, 0.4)]
    figure = marker_map(solved(simple_beam("IPE400")), marks, "Damage")
    hinges = [
        text for text in figure.axes[0].texts if text.get_position()[1] > 55 and text.get_text() != "AB"
    ]
    assert [text.get_text() for text in sorted(hinges, key=lambda text: text.get_position())] == [
        "7",
        "8",
        "40",
        "30",
    ]


def test_the_damage_scale_darkens_steadily():
    luminance = matplotlib.colors.to_rgba_array(DAMAGE_COLOURS)[:, :3] @ [0.2126, 0.7152, 0.0722]
    assert (np.diff(luminance) < -0.03).all()


def test_the_capacity_curve_marks_first_yield_design_shear_and_target(seismic):
    push = seismic.scenarios["seismic"]
    curve, first_yield, shear, target = ddcd.figures(seismic)["capacity_curve"].axes[0].lines
    assert curve.get_xydata() == pytest.approx(np.array(push.curve) * (1000, 1))
    assert first_yield.get_xydata()[0] == pytest.approx(np.array(push.first_yield) * (1000, 1))
    assert shear.get_ydata()[0] == pytest.approx(355, abs=1)  # the paper's
    assert target.get_xdata()[0] == pytest.approx(1000 * push.target)


@pytest.mark.parametrize("model", ["fibre", "hinge"])
def test_each_force_path_lies_between_its_curves_where_its_damage_says(seismic, model):
    """Ds = AS/AB, measured on the drawing."""
    push = ddcd.pushover(replace(seismic.case, analysis=replace(seismic.case.analysis, model=model)))
    beam, base, _ = ddcd.figures(push)["interaction"].axes
    for axes, damage in (beam, push.damage.beams), (base, push.damage.bases):
        *curves, _, last = (line.get_xydata() @ [1, 1j] for line in axes.lines)
        a, b = (
            np.interp(np.angle(last[0]), np.sort(np.angle(c)), abs(c[np.argsort(np.angle(c))]))
            for c in curves
        )
        assert (abs(last[0]) - a) / (b - a) == pytest.approx(damage, abs=0.01)


def test_a_sagging_moment_is_drawn_below_the_beam_with_its_peak():
    """wL²/8 = 80 kNm."""
    figure = ddcd.figures(*ddcd.assess(simple_beam("IPE400")).scenarios.values())["moments"]
    (label,) = [text for text in figure.axes[0].texts if text.get_text() == "80"]
    assert label.get_position()[1] < figure.axes[0].collections[0].get_segments()[0][0, 1] - 20


def test_deformed_shapes_are_those_of_the_closed_forms():
    """5wL⁴/384EI at midspan, and 5PL³/48EI halfway up a cantilever, with EI = 20,000 kN·m²."""
    middle = np.array([0.5])
    beam = deformations(solved(simple_beam(ELASTIC)), middle)
    assert beam[0, 0, 0] == pytest.approx([0, 0])
    assert beam[-1, 0, 0] == pytest.approx([0, -5 * 10 * 8**4 / 384 / 20_000], rel=1e-3, abs=1e-6)
    column = cantilever(loads={"W": {"nodes": {"tip": [10, 0, 0]}}}, combinations={"ULS": {"W": 1}})
    assert deformations(solved(column), middle)[-1, 0, 0, 0] == pytest.approx(
        5 * 10 * 4**3 / 48 / 20_000, 1e-3
    )


def test_names_stay_text_under_any_settings_of_matplotlib():
    name = "$x_$ & <b>"
    case = ddcd.build_case(
        steel={"grade": "S235"},
        nodes={name: [0, 0], "B": [0, 4]},
        supports={name: "fixed"},
        members={name: {"from": name, "to": "B", "section": "HEB200"}},
        loads={name: {"nodes": {"B": [35, 0, 0]}}},
        combinations={name: {name: 1}},
    )
    with matplotlib.rc_context({"text.parse_math": True}):
        before = dict(matplotlib.rcParams)
        figures = ddcd.figures(ddcd.maxload(case, name))
        for key in "frame", "damage_map", "interaction", "factors":
            figures[key].savefig(io.BytesIO(), format="svg")  # as mathematics, the name does not parse
            assert any(name in text for text in texts(figures[key]))
        assert dict(matplotlib.rcParams) == before


def test_figures_and_tables_follow_the_display_units(portal):
    result = ddcd.assess(portal(wind="10 kip", display_units="US"))
    assert "Base shear (kip)" in texts(ddcd.figures(result)["capacity_curve"])
    assert ddcd.tables(result)["scenarios"].base_shear_kip[0] == pytest.approx(10)


def test_a_wrong_name_or_result_says_what_would_do(seismic):
    with pytest.raises(KeyError, match="damage_map"):
        ddcd.figures(seismic)["damage"]
    with pytest.raises(TypeError, match="dict has no report"):
        ddcd.figures(seismic.to_dict())


@pytest.mark.parametrize("seed", [0, 2])
def test_any_frame_has_a_page_without_missing_numbers(seed, page_text):
    result = ddcd.pushover(ddcd.build_case(**random_frame(seed)))
    words = page_text(result).lower().split()
    assert f"{result.damage.beams:.1%}" in words
    assert not {"nan", "inf", "none", "nan%"} & set(words[: words.index("assumptions")])


def test_a_notebook_shows_the_verdict_and_one_figure(seismic):
    for each, words in (seismic, "Targets are missed"), (seismic.case, "Not analysed"):
        shown = each._repr_html_()
        assert words in shown
        assert shown.count("<svg") == 1
    assert ddcd.figures(seismic)["drifts"]._repr_png_().startswith(b"\x89PNG")
