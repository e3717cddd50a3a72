"""`beams`: a uniform downward load on every beam, in kN/m."""

from typing import Annotated

from ddcd.files.case.tables.loads.kind import LoadContext, LoadKind
from ddcd.files.case.tables.validators import each_storey, per_storey
from ddcd.files.case.tables.values import Intensity
from ddcd.model.loads import LineLoad, LoadCase


def _to_loads(intensities: list[float], context: LoadContext) -> LoadCase:
    if grid := context.frame.grid:
        by_floor = enumerate(each_storey(intensities, len(grid.storeys)), 1)
        loaded = [(f"B{floor}.{bay}", w) for floor, w in by_floor for bay in range(1, len(grid.bays) + 1)]
    elif len(intensities) > 1:
        raise ValueError("only a regular frame has floors. Give one value, or use members = { NAME = load }.")
    else:
        loaded = [(m.name, w) for w in intensities for m in context.frame.members if m.role == "beam"]
    if intensities and not loaded:
        raise ValueError("no member of this frame is a beam. Use members = { NAME = load }.")
    return LoadCase(lines=tuple(LineLoad(beam, y=(-w, -w)) for beam, w in loaded))


BeamLoads = Annotated[list[Intensity], per_storey(Intensity), LoadKind(_to_loads)]
