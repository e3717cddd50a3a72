"""Writing files so that none is ever lost or left half-written."""

import os
import secrets
import shutil
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from ddcd.model.errors import InputError

PathLike = str | os.PathLike[str]

_RETRY_PAUSES = (0.02, 0.1, 0.5)  # s


def check_destination(
    path: PathLike, *, inputs: Iterable[PathLike | None] = (), overwrite: bool = False
) -> None:
    """Refuse a destination that cannot be written. Call this before long work, to fail early."""
    target = Path(path)
    try:
        if target.is_dir():
            raise InputError(f"{path}: this is a folder. Name a file to write.")
        if not target.resolve().parent.is_dir():
            raise InputError(f"{path}: there is no folder {target.parent}. Create it first.")
        if not overwrite and any(_is_same_file(target, source) for source in inputs if source):
            raise InputError(f"{path}: this is an input of the run. Choose another name, or use --overwrite.")
        if not os.access(target if target.exists() else target.resolve().parent, os.W_OK):
            raise InputError(f"{path}: cannot be written (it is read-only). Choose another name or folder.")
    except OSError as error:
        raise _unwritable(path, error) from None


def write_atomically(
    path: PathLike,
    content: str | bytes | Iterable[bytes],
    *,
    inputs: Iterable[PathLike | None] = (),
    overwrite: bool = False,
) -> None:
    """Write all of `content` (text as UTF-8) or nothing. `overwrite` allows replacing one of `inputs`."""
    check_destination(path, inputs=inputs, overwrite=overwrite)
    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    parts = [data] if isinstance(data, bytes) else data
    try:
        if Path(path).exists() and not Path(path).is_file():
            Path(path).write_bytes(b"".join(parts))  # A pipe or a device cannot be replaced.
        else:
            _replace(Path(path).resolve(), parts)
    except OSError as error:
        raise _unwritable(path, error) from None


def retry_if_locked(action: Callable[[], object]) -> None:
    """Replace or delete a file, with a few retries. On Windows a virus scanner holds a new file briefly."""
    for pause in _RETRY_PAUSES:
        with suppress(PermissionError):
            action()
            return
        time.sleep(pause)
    action()


def _replace(target: Path, parts: Iterable[bytes]) -> None:
    """Write a draft beside `target`, and rename it in one step."""
    draft = target.with_name(f".ddcd-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            file.writelines(parts)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # The target may be new, or on a drive that has no permissions.
            shutil.copymode(target, draft)
        retry_if_locked(lambda: draft.replace(target))
    finally:
        retry_if_locked(lambda: draft.unlink(missing_ok=True))


def _is_same_file(target: Path, source: PathLike) -> bool:
    return target.exists() and Path(source).exists() and target.samefile(source)


def _unwritable(path: PathLike, error: OSError) -> InputError:
    advice = " If it is open in Excel or elsewhere, close it." if isinstance(error, PermissionError) else ""
    return InputError(
        f"{path}: cannot be written ({error.strerror or error}). Choose another name or folder.{advice}"
    )
