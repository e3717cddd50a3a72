"""A figure as an SVG element that can stand in a page beside others."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree import ElementTree

from matplotlib import rc_context
from matplotlib.figure import Figure

from ddcd.report.document import xml_safe

_LINK = "{http://www.w3.org/1999/xlink}href"
_DECIMALS = re.compile(r"(\.\d\d)\d+")


@contextmanager
def ignoring_missing_glyphs() -> Iterator[None]:
    """Silence matplotlib's warnings that its font lacks a character. The browser draws the text."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def inline_svg(figure: Figure, prefix: str, label: str) -> str:
    """Render a figure as an <svg> element that scales with the page. Its ids start with `prefix`."""
    out = io.StringIO()
    with (
        rc_context({"svg.fonttype": "none", "svg.hashsalt": "ddcd", "savefig.bbox": None}),
        ignoring_missing_glyphs(),
    ):
        figure.savefig(out, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    root = ElementTree.fromstring(xml_safe(out.getvalue()))
    for element in root.iter():
        _tidy(element, prefix)
    for parent in root.findall(".//style/.."):
        parent[:] = [child for child in parent if child.tag != "style"]
    root.attrib = {"viewBox": root.attrib["viewBox"], "role": "img", "aria-label": label}
    return ElementTree.tostring(root, encoding="unicode")


def _tidy(element: ElementTree.Element, prefix: str) -> None:
    element.tag, element.tail, values = element.tag.rpartition("}")[2], None, element.attrib
    if element.tag != "text":
        element.text = None
    if (name := values.pop("id", None)) and element.tag != "g":
        values["id"] = prefix + name
    if link := values.pop(_LINK, None):
        values["href"] = re.sub("^#", f"#{prefix}", link)
    if "clip-path" in values:
        values["clip-path"] = values["clip-path"].replace("#", f"#{prefix}")
    if "d" in values:
        values["d"] = " ".join(_DECIMALS.sub(r"\1", values["d"]).split())
