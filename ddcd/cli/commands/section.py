"""`ddcd section`: the properties of a section, or a list of a family."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ddcd.cli.output import AsJson, print_json, print_table, say
from ddcd.files.units import Display
from ddcd.model.errors import InputError

# Label, JSON key, attribute of the section, and kind of unit.
_DIMENSIONS = (
    ("Depth", "h_mm", "depth", "dimension"),
    ("Width", "b_mm", "width", "dimension"),
    ("Web", "tw_mm", "web", "dimension"),
    ("Flange", "tf_mm", "flange", "dimension"),
    ("Root radius", "r_mm", "root_radius", "dimension"),
    ("Wall", "t_mm", "wall", "dimension"),
)
_PROPERTIES = (
    ("Mass", "mass_kg_m", "mass_per_length", "mass_per_length"),
    ("A", "A_mm2", "area", "area"),
    ("Iy", "Iy_mm4", "inertia", "inertia"),
    ("Wel,y", "Wel_y_mm3", "elastic_modulus", "section_modulus"),
    ("Wpl,y", "Wpl_y_mm3", "plastic_modulus", "section_modulus"),
    ("Iz", "Iz_mm4", "weak_inertia", "inertia"),
)


def run(
    name: Annotated[
        list[str], typer.Argument(metavar="NAME", help="Such as HEB280, W14x48, CHS127x4, or a family: IPE.")
    ],
    display_units: Annotated[str, typer.Option(metavar="SI|US", help="The units of the summary.")] = "SI",
    catalogue: Annotated[
        list[str] | None, typer.Option(metavar="FILE", help="A CSV or xlsx file of further sections.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Show the properties of a section, or list a family."""
    from ddcd.files.catalogues.catalogue import shipped_catalogue
    from ddcd.files.catalogues.user_catalogue import read_catalogue
    from ddcd.files.sheets.reader import split_sheet

    if display_units.upper() not in ("SI", "US"):
        raise InputError(f"--display-units must be SI or US, not {display_units!r}.")
    units = Display("US" if display_units.upper() == "US" else "SI")
    sections = shipped_catalogue()
    for file, sheet in map(split_sheet, catalogue or ()):
        sections = sections.extended(read_catalogue(Path(file), sheet))
    selection = sections.section_or_family(" ".join(name))
    if as_json and isinstance(selection, tuple):
        print_json({"sections": list(map(_as_dict, selection))})
    elif as_json:
        print_json(_as_dict(selection))
    elif isinstance(selection, tuple):
        _print_family(selection, units)
    else:
        _print_section(selection, units)


def _values(shape: Any) -> list[tuple[str, str, float, str]]:
    rows = (*_DIMENSIONS, *_PROPERTIES)
    return [
        (label, key, getattr(shape, name), kind) for label, key, name, kind in rows if hasattr(shape, name)
    ]


def _as_dict(shape: Any) -> dict[str, Any]:
    numbers = {key: float(f"{Display().value(value, kind):.10g}") for _, key, value, kind in _values(shape)}
    return {"name": shape.name, "family": shape.family, **numbers}


def _print_section(shape: Any, units: Display) -> None:
    say(f"{shape.name}, bent about its y axis")
    first, *rest = [(label, units.text(value, kind)) for label, _, value, kind in _values(shape)]
    print_table(first, rest)


def _print_family(shapes: tuple[Any, ...], units: Display) -> None:
    columns = (_DIMENSIONS[0], *_PROPERTIES)
    print_table(
        ["Section", *(f"{label} ({units.unit(kind)})" for label, _, _, kind in columns)],
        ([s.name, *(units.number(getattr(s, name), kind) for _, _, name, kind in columns)] for s in shapes),
    )
