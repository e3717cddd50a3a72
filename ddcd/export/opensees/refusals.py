"""What the exported script cannot model. A script of another frame would confirm nothing."""

from ddcd.model.case import Case
from ddcd.model.frame import Member
from ddcd.model.sections.profiles import ElasticProfile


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
    if member.tension_only and isinstance(profile, ElasticProfile):
        return "it is a tie without a strength. Give the name of its section, or its dimensions."
    if isinstance(profile, ElasticProfile) and profile.yields:
        return "its section is given by its strengths. Give its name or its dimensions."
    return None
