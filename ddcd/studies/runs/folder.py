"""The results folder: a journal of finished runs, which one command at a time may add to.

Its format is a promise to users, and docs/studies.md states it. Any change needs a new VERSION.
"""

import json
import os
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, BinaryIO

from filelock import FileLock, Timeout

from ddcd.files.spelling import shown
from ddcd.files.text import MEGABYTE, read_text
from ddcd.files.writing import PathLike, write_atomically
from ddcd.model.errors import InputError

Row = dict[str, Any]

FORMAT, VERSION = "ddcd results", 1
_MARKER, _JOURNAL, _LOCK = "format.json", "journal.jsonl", ".lock"
# Each command makes these anew from the journal, so that none is left over from another command.
_DERIVED = (
    *("runs.csv", "storeys.csv", "summary.json"),
    *("records.csv", "fractiles.csv", "fragility.csv", "formulas.json"),
)
_HEAD = len(b'{"check":"00000000",')


class Journal:
    """The runs of each job, in their order. Only their places in the file are kept in memory."""

    def __init__(self, file: BinaryIO) -> None:
        self._file, self._places = file, dict[str, tuple[int, ...]]()
        place = file.seek(0)
        for line in file:
            if not line.endswith(b"\n"):
                break
            if line[:_HEAD] == _head(line[_HEAD:]):
                entry = json.loads(line)
                known = self._places.get(entry["job"], ())
                # After a damaged line the job's later runs are made again, and then stand here twice.
                if entry["run"] == len(known):
                    self._places[entry["job"]] = (*known, place)
            place += len(line)
        file.truncate(place)

    def rows(self, job: str) -> list[Row]:
        found = []
        for place in self._places.get(job, ()):
            self._file.seek(place)
            found.append(json.loads(self._file.readline())["row"])
        return found

    def add(self, job: str, rows: Sequence[Row]) -> None:
        for row in rows:
            known, place = self._places.get(job, ()), self._file.seek(0, os.SEEK_END)
            entry = json.dumps({"job": job, "run": len(known), "row": row}, separators=(",", ":"))
            body = entry[1:].encode() + b"\n"
            self._file.write(_head(body) + body)
            self._places[job] = (*known, place)
        self._file.flush()


def _head(body: bytes) -> bytes:
    return b'{"check":"%08x",' % zlib.crc32(body)


@contextmanager
def open_folder(path: PathLike) -> Iterator[Journal]:
    """Make or reopen a results folder. The system frees its lock when the process ends, however it ends."""
    folder = Path(path)
    with ExitStack() as stack:
        with refusing(folder):
            folder.mkdir(parents=True, exist_ok=True)
            _check(folder)
            stack.enter_context(FileLock(folder / _LOCK, timeout=0))
            if not (folder / _MARKER).exists():
                write_atomically(folder / _MARKER, json.dumps({"format": FORMAT, "version": VERSION}) + "\n")
            for name in _DERIVED:
                (folder / name).unlink(missing_ok=True)
            journal = Journal(stack.enter_context((folder / _JOURNAL).open("a+b")))
        yield journal


def write_summary(folder: Path, content: Row) -> None:
    write_atomically(folder / "summary.json", json.dumps(content, indent=1, allow_nan=False))


@contextmanager
def refusing(folder: Path) -> Iterator[None]:
    """Turn the faults of a disk into input errors."""
    try:
        yield
    except Timeout:
        raise InputError(
            f"{folder}: another ddcd is writing to this folder. Wait for it, or choose another folder."
        ) from None
    except FileExistsError:
        raise InputError(f"{folder}: this is a file. Name a folder for the results.") from None
    except OSError as error:
        raise InputError(
            f"{folder}: cannot be written ({error.strerror or error}). Put that right and repeat the "
            "command, or choose another folder."
        ) from None


def _check(folder: Path) -> None:
    # In this order, because another command may be making the folder just now, and its marker comes first.
    taken = [name for name in (_JOURNAL, *_DERIVED) if (folder / name).exists()]
    if not (folder / _MARKER).exists():
        if taken:
            raise InputError(
                f"{folder}: this is not a folder of ddcd's results, and its {taken[0]} would be lost. "
                "Choose another folder."
            )
        return
    try:
        marker = json.loads(read_text(folder / _MARKER, limit=MEGABYTE))
    except (ValueError, RecursionError):
        marker = None
    if not isinstance(marker, dict) or marker.get("format") != FORMAT:
        raise InputError(f"{folder / _MARKER}: this does not mark ddcd's results. Choose another folder.")
    if marker.get("version") != VERSION:
        raise InputError(
            f"{folder}: its format is version {shown(marker.get('version'))}, and this ddcd reads version "
            f"{VERSION}. Use a newer ddcd, or choose another folder."
        )
