"""A case, drawn without analysing it."""

from ddcd.model.case import Case
from ddcd.report.document import Document, Verdict
from ddcd.report.parts.frame import frame_section, title_of
from ddcd.report.parts.inputs import input_sections


def describe(case: Case) -> Document:
    frame = case.frame
    counts = {
        "Nodes": frame.nodes,
        "Members": frame.members,
        "Supports": frame.supports,
        "Load cases": case.loads,
    }
    lines = ["This is the case as it was read. It says nothing of the frame's strength."]
    if unsized := sum(member.profile is None for member in frame.members):
        lines.append(f"Members that have no section yet: {unsized}.")
    verdict = Verdict("note", "Not analysed", lines, {name: str(len(each)) for name, each in counts.items()})
    sections = [frame_section(case), *input_sections(case)]
    return Document(title_of(case), "Case", verdict, sections, "frame", "settings", case.source.inputs)
