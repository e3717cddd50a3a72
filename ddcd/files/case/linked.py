"""The files that a case names: finding them, and putting their content in the place of their names."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ddcd.files.case.key_lines import Key
from ddcd.files.case.problems import Problems
from ddcd.files.case.tables.case import CaseTables
from ddcd.files.case.tables.seismic import SeismicTable
from ddcd.files.case.tables.table import named_items
from ddcd.files.catalogues.catalogue import Catalogue, shipped_catalogue
from ddcd.files.spelling import fold, shown


class Link(NamedTuple):
    """`holder[slot]` is the name of a file, which gives the content of `key`."""

    key: Key
    holder: Any
    slot: str | int

    @property
    def written(self) -> str:
        return str(self.holder[self.slot])


def links(tables: Mapping[str, Any]) -> Iterator[Link]:
    """Where `tables` name a file: as `nodes = "nodes.csv"`, or as the `file` of [nodes]."""
    for written, value in tables.items():
        key = CaseTables.key_for(written)
        if key in ("nodes", "members", "catalogues") and isinstance(value, str):
            yield Link((key,), tables, written)
        elif key in ("nodes", "members") and isinstance(value, dict):
            files = (slot for slot, name in value.items() if fold(slot) == "file" and isinstance(name, str))
            yield from (Link((key, "file"), value, slot) for slot in files)
        elif key == "catalogues" and isinstance(value, list):
            yield from (Link((key, i), value, i) for i, name in enumerate(value) if isinstance(name, str))
        elif key == "seismic" and isinstance(value, dict):
            for slot, name in value.items():
                if SeismicTable.key_for(slot) == "spectrum" and isinstance(name, str):
                    yield Link((key, "spectrum"), value, slot)


class Linker:
    """Reads the files that `tables` name into them. `catalogue` gains the users' sections."""

    def __init__(self, tables: dict[str, Any], folder: Path, problems: Problems) -> None:
        self.tables, self.folder, self.problems = tables, folder, problems
        self.catalogue: Catalogue = shipped_catalogue()
        self.files: dict[str, Path] = {}

    def read_all(self) -> None:
        for link in list(links(self.tables)):
            try:
                self._read(link)
            except ValueError as error:
                self.problems.add_linked(link.key, error)
                if link.key[0] == "catalogues":
                    self.catalogue = self.catalogue.incomplete()
                else:
                    self._put(link, False)

    def _read(self, link: Link) -> None:
        # Few cases name a file, so the others are spared these imports.
        from ddcd.files.case import frame_sheets
        from ddcd.files.catalogues.user_catalogue import read_catalogue
        from ddcd.files.sheets.reader import split_sheet

        file, sheet = split_sheet(link.written)
        path = self._find(file)
        self.files[link.written] = path.absolute()
        if link.key[0] == "catalogues":
            self.catalogue = self.catalogue.extended(read_catalogue(path, sheet))
        elif link.key[0] == "seismic":
            self._put(link, frame_sheets.read_spectrum(path, sheet))
        elif link.key[0] == "members":
            self._merge(link, *frame_sheets.read_members(path, sheet))
        else:
            nodes, supports = frame_sheets.read_nodes(path, sheet)
            self._merge(link, *nodes)
            self._add("supports", supports, nodes.places)

    def _find(self, file: str) -> Path:
        if not file.strip() or not file.isprintable() or len(file) > 1000:
            raise ValueError(f"the name of a CSV or xlsx file is needed here, not {shown(file)}.")
        path = self.folder / file.replace("\\", "/")
        try:
            if path.exists() and not path.is_file():
                raise ValueError(f"{path} is not an ordinary file. Name a CSV or xlsx file.")
        except OSError as error:
            raise ValueError(f"{shown(file)} cannot be read ({error.strerror}).") from None
        return path

    def _spelt(self, key: str | int) -> str:
        return next((written for written in self.tables if CaseTables.key_for(written) == key), str(key))

    def _put(self, link: Link, content: Any) -> None:
        if link.key[-1] == "file":
            self.tables[self._spelt(link.key[0])] = content
        else:
            link.holder[link.slot] = content

    def _merge(
        self, link: Link, entries: dict[str, Any], places: dict[str, str], warnings: list[str]
    ) -> None:
        beside = {k: v for k, v in link.holder.items() if k != link.slot} if link.key[-1] == "file" else {}
        self._put(link, beside)
        self._add(str(link.key[0]), entries, places)
        self.problems.linked_warnings += warnings

    def _add(self, key: str, entries: dict[str, Any], places: dict[str, str]) -> None:
        """Put the rows of a file before the entries that the case lists itself."""
        own = self.tables.get(self._spelt(key), {})
        if not entries or not isinstance(own, dict):
            return
        own = dict(named_items(own))
        for name in entries:
            if name in own:
                self.problems.add((key, name), f"this is also given in {places[name]}. Keep one.")
            else:
                self.problems.origins[key, name] = places[name]
        self.tables[self._spelt(key)] = entries | own
