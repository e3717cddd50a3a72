"""A cyclic static test."""

from functools import partial

from ddcd.checks.single_analysis import Cyclic
from ddcd.files.units import Display, rounded
from ddcd.report.document import Block, Document, Plot, Row, Section
from ddcd.report.figures.responses import cycles_figure
from ddcd.report.parts import cycles
from ddcd.report.parts.checks import checks_section
from ddcd.report.parts.frame import frame_section, title_of
from ddcd.report.parts.inputs import input_sections
from ddcd.report.table import Table


def describe(result: Cyclic) -> Document:
    case, show = result.case, Display(result.case.display_units)
    action = f"The peak base shear is {show.text(result.base_shear, 'force')}."
    caption = f"The cycles, from the gravity state. They enclose {rounded(result.work)} kJ."
    response: list[Block] = [
        Plot("hysteresis", caption, partial(cycles_figure, result)),
        Row(cycles.drift_plots(result)),
    ]
    sections = [
        frame_section(case),
        cycles.damage_section(result),
        Section("Response", response),
        cycles.indices_section(result),
        checks_section(result.assessment),
        *input_sections(case, cyclic=True),
    ]
    verdict = cycles.cycles_verdict(
        result, action, "Every check beside damage and drift. An assessment makes them."
    )
    curve = Table("", "", {"Roof": "displacement", "Base shear": "force"}, result.curve, show)
    extras = cycles.cycle_tables(result, {"curve": curve})
    return Document(
        title_of(case), "Cyclic test", verdict, sections, "hysteresis", "curve", case.source.inputs, extras
    )
