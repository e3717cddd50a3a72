"""Writing a case back with other sections, and with its comments and layout as they were."""

import os
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import tomlkit

from ddcd.files.case.groups import Groups, storey_of
from ddcd.files.case.linked import links
from ddcd.files.case.reader import parse_case
from ddcd.files.case.tables.case import CaseTables
from ddcd.files.case.tables.frame import FrameTable, MemberTable
from ddcd.files.case.tables.section import section_value
from ddcd.files.case.tables.table import Table, named_items
from ddcd.files.catalogues.catalogue import shipped_catalogue
from ddcd.files.catalogues.user_catalogue import read_catalogue
from ddcd.files.sheets.reader import split_sheet
from ddcd.model.case import Case
from ddcd.model.sections.profiles import Profile


def case_text(case: Case, destination: str | os.PathLike[str]) -> str:
    """The source of `case` with its present sections, to be saved as the file `destination`."""
    source = case.source
    if not source.text and not source.tables:
        raise case.error("this case has no source to write. Make it with load_case or build_case.")
    draft = _Draft(case, Path(destination))
    draft.move_links()
    draft.set_storeys()
    draft.set_members()
    draft.set_overrides()
    # What the places above cannot express goes to [sections], where the most specific entry wins.
    if wrong := draft.still_wrong():
        draft.add_overrides(draft.whole_groups(wrong))
        draft.add_overrides({name: draft.profiles[name] for name in draft.still_wrong()})
        if wrong := draft.still_wrong():
            raise case.error(f"the section of {wrong[0]} cannot be written to a case file.")
    return draft.text()


class _Draft:
    """The TOML document of a case, while its sections are written into it."""

    def __init__(self, case: Case, destination: Path) -> None:
        self.case, self.destination = case, destination
        self.document = tomlkit.parse(case.source.text or tomlkit.dumps(case.source.tables))
        self.profiles = {m.name: m.profile for m in case.frame.members if m.profile}
        self.groups = Groups(case.frame.members)
        self.catalogue = shipped_catalogue()
        for link in links(self.document):
            if link.key[0] == "catalogues":
                own = read_catalogue(case.source.files[link.written], split_sheet(link.written)[1])
                self.catalogue = self.catalogue.extended(own)

    def text(self) -> str:
        return tomlkit.dumps(self.document)

    def move_links(self) -> None:
        """Name the case's other files as seen from the destination."""
        folder = self.destination.absolute().parent.resolve()
        for link in list(links(self.document)):
            (file, sheet), path = split_sheet(link.written), self.case.source.files[link.written].resolve()
            if (folder / file).resolve() != path:
                moved = Path(os.path.relpath(path, folder)) if path.drive == folder.drive else path
                link.holder[link.slot] = moved.as_posix() + (f"#{sheet}" if sheet else "")

    def set_storeys(self) -> None:
        """`columns`, `beams` and `braces` of a regular frame, as the commonest section of each storey."""
        if not (grid := self.case.frame.grid):
            return
        table = self.document[_key(CaseTables, self.document, "frame")]
        for key, letter in (("columns", "C"), ("beams", "B"), ("braces", "X")):
            used = [Counter[Profile]() for _ in grid.storeys]
            for member in self.case.frame.members:
                if member.name.startswith(letter) and member.profile:
                    used[storey_of(member) - 1][member.profile] += 1
            if all(used):
                profiles = [counts.most_common(1)[0][0] for counts in used]
                values = tomlkit.array()
                values.extend(map(self._value, profiles))
                _set(table, _key(FrameTable, table, key), values if len(set(profiles)) > 1 else values[0])

    def set_members(self) -> None:
        """The `section` of each member that the case lists."""
        names = {name.casefold(): name for name in self.profiles}
        for written, entry in named_items(self.document.get(_key(CaseTables, self.document, "members"))):
            name = written if written in self.profiles else names.get(written.strip().casefold())
            key = _key(MemberTable, entry, "section")
            if name and isinstance(entry, dict) and (key in entry or not self.case.frame.grid):
                _set(entry, key, self._value(self.profiles[name]))

    def set_overrides(self) -> None:
        """The entries that [sections] has already. One whose members now differ is dropped."""
        table = self.document.get(_key(CaseTables, self.document, "sections"), {})
        for written in list(table):
            try:
                profile = self._shared(self.groups.pick(written))
            except ValueError:
                profile = None
            if profile:
                _set(table, written, self._value(profile))
            else:
                del table[written]

    def add_overrides(self, profiles: dict[str, Profile]) -> None:
        key = _key(CaseTables, self.document, "sections")
        for name, profile in profiles.items():
            _set(self.document.setdefault(key, tomlkit.table()), name, self._value(profile))

    def still_wrong(self) -> list[str]:
        """The members that would be read back with another section."""
        members = parse_case(self.text(), self.destination).frame.members
        return [m.name for m in members if m.profile != self.profiles.get(m.name, m.profile)]

    def whole_groups(self, members: list[str]) -> dict[str, Profile]:
        """The section of each group of several members that holds one of `members`, where it has just one."""
        groups = {
            group: self.groups.by_group[group] for group in (self.groups.members[m].group for m in members)
        }
        return {
            group: profile
            for group, names in groups.items()
            if len(names) > 1 and group not in self.groups.members and (profile := self._shared(names))
        }

    def _shared(self, members: Iterable[str]) -> Profile | None:
        profiles = {self.profiles.get(name) for name in members}
        return profiles.pop() if len(profiles) == 1 else None

    def _value(self, profile: Profile) -> Any:
        value = section_value(profile, self.catalogue)
        if isinstance(value, str):
            return value
        table = tomlkit.inline_table()
        table.update(value)
        return table


def _key(kind: type[Table], table: Any, key: str) -> str:
    """`key` as the table spells it."""
    return next((written for written in table if kind.key_for(written) == key), key)


def _set(table: Any, key: str, value: Any) -> None:
    if table.get(key) == value:
        return
    if isinstance(table.get(key), dict):  # It may be a [table] or dotted keys, which only deleting removes.
        del table[key]
    table[key] = value
