"""What the exported script cannot model. A script of another frame would confirm nothing."""

import math

from ddcd.model.case import Case
from ddcd.model.frame import Member
from ddcd.model.profiles import ElasticProfile, ISection, Rectangle, Tube

_PLAIN_STEEL = (ISection, Tube, Rectangle, ElasticProfile)


def refuse_what_differs(case: Case) -> None:
    if case.analysis.model != "fibre":
        raise case.error(
            "the OpenSees script has fibre members, not end hinges. Remove analysis.model to export those."
        )
    for member in case.frame.members:
        if obstacle := _obstacle(member):
            raise case.error(f"member {member.name} cannot be exported to OpenSees, since {obstacle}")


def _obstacle(member: Member) -> str | None:
    profile = member.profile
    if member.tension_only:
        return "it takes tension only. Export it as a brace that buckles."
    if profile is not None and type(profile) not in _PLAIN_STEEL:
        return "it is not of steel alone. Only steel frames can be exported."
    if isinstance(profile, ElasticProfile) and math.isfinite(profile.plastic_moment):
        return "its section is given by its strengths. Give its name or its dimensions."
    return None
