"""`points`: forces and moments at points along members, in kN and kNm."""

from typing import Annotated, Any, NamedTuple

from ddcd.files import quantities
from ddcd.files.case.tables.loads.kind import LoadContext, LoadKind
from ddcd.files.case.tables.table import Table
from ddcd.files.case.tables.validators import fraction, numeric, one_or_more
from ddcd.files.case.tables.values import Force, MemberName, Moment
from ddcd.model.loads import LoadCase, PointLoad


class Distance(NamedTuple):
    """A distance along a member: in m, or as a share of its length."""

    value: float
    is_fraction: bool


def _distance(value: Any) -> Distance:
    if isinstance(value, str) and set(value) & set("%/") and "'" not in value:
        return Distance(fraction(value), True)
    return Distance(quantities.quantity(value, quantities.LENGTH), False)


class PointLoadTable(Table):
    """A force or moment at a point of a member, in global axes."""

    synonyms = {"M": "moment", "Mz": "moment"}

    member: MemberName
    at: Annotated[Any, numeric(_distance)]
    """m from the member's start, or a share of its length such as "50%"."""
    fx: Force = 0.0
    """kN to the right."""
    fy: Force = 0.0
    """kN upwards."""
    moment: Moment = 0.0
    """kNm counter-clockwise."""

    def on(self, length: float) -> PointLoad:
        share = self.at.value if self.at.is_fraction else self.at.value / length
        if not 0 <= share <= 1 + 1e-9:
            raise ValueError(
                f"{self.at.value:g} m is not on the member. Give 0 to {length:g} m, or a percentage."
            )
        return PointLoad(self.member, min(share, 1.0), self.fx, self.fy, self.moment)


def _to_loads(tables: list[PointLoadTable], context: LoadContext) -> LoadCase:
    points = []
    for index, table in enumerate(tables):
        with context.problems.at(*context.key, index, "at"):
            points.append(table.on(context.frame.length(context.members[table.member])))
    return LoadCase(points=tuple(points))


PointLoads = Annotated[list[PointLoadTable], one_or_more(PointLoadTable), LoadKind(_to_loads)]
