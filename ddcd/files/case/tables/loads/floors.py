"""`floors`: a horizontal force at the left-most node of each floor, in kN."""

from typing import Annotated

from ddcd.files.case.tables.loads.kind import LoadContext, LoadKind
from ddcd.files.case.tables.validators import per_storey
from ddcd.files.case.tables.values import Force
from ddcd.model.loads import LoadCase, NodeLoad


def _to_loads(forces: list[float], context: LoadContext) -> LoadCase:
    by_floor = context.by_floor(forces, "Use nodes = { B = [Fx, Fy, M] }.")
    return LoadCase(nodes=tuple(NodeLoad(f"N{floor}.1", force) for floor, force in by_floor.items()))


FloorLoads = Annotated[list[Force], per_storey(Force), LoadKind(_to_loads)]
