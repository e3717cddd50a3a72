"""How the kernel is compiled, and where the machine code is kept."""

import hashlib
import logging
import os
import tempfile
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.core import event

from ddcd.kernel.bundles import by_pointer
from ddcd.kernel.layout import Log, Members, System
from ddcd.kernel.motion import Motion
from ddcd.kernel.pipeline import ENTRY, INNER

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    # Sums may be reordered, so that they vectorise; NaN and infinity keep their meaning.
    "fastmath": {"reassoc", "contract", "nsz"},
    # The kernel allocates nothing, so it needs no reference counts.
    "_nrt": False,
    "no_cfunc_wrapper": True,
}
_INNER: dict[str, Any] = {"no_cpython_wrapper": True, "pipeline_class": INNER}

by_pointer(Members, System, Log, Motion)


def compiled(function: Function) -> Function:
    """Compile a function that only other kernel functions call."""
    return cast(Function, numba.njit(**_OPTIONS, **_INNER)(function))


def inlined(function: Function) -> Function:
    """As `compiled`, for a function of an innermost loop."""
    return cast(Function, numba.njit(**_OPTIONS, **_INNER, forceinline=True)(function))


def entry(function: Function) -> Function:
    """Compile a function that Python calls, and keep it on disk with all that it calls."""
    folder = _cache_folder()
    # numba reads its folder when a function is decorated; other users of numba keep their own.
    theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        return cast(
            Function, numba.njit(**_OPTIONS, pipeline_class=ENTRY, cache=folder is not None)(function)
        )
    finally:
        numba.config.CACHE_DIR = theirs


class _Announcer(event.Listener):
    """Says once why the first run is slow."""

    has_spoken = False

    def on_start(self, started: Any) -> None:
        if not self.has_spoken and started.data["dispatcher"].py_func.__module__.startswith(__package__):
            self.has_spoken = True
            later = "later runs start at once" if _cache_folder() else "set NUMBA_CACHE_DIR to keep it"
            logging.getLogger("ddcd").warning(
                "ddcd is compiling its solver. That takes under a minute; %s.", later
            )

    def on_end(self, ended: Any) -> None:
        """There is nothing to add."""


event.register("numba:compile", _Announcer())


@cache
def _cache_folder() -> Path | None:
    """A writable folder named after the kernel's source.

    numba notices only edits to an entry's own file. With this name it never sees stale code.
    """
    digest = hashlib.sha256()
    for source in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(source.read_bytes())
    for root in _cache_roots():
        folder = root / f"kernel-{digest.hexdigest()[:16]}"
        try:
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            if root.parent == Path(tempfile.gettempdir()) and not _is_ours(root):
                continue
            folder.mkdir(exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    return None


def _cache_roots() -> Iterator[Path]:
    if numba.config.CACHE_DIR:
        yield Path(numba.config.CACHE_DIR) / "ddcd"
    yield platformdirs.user_cache_path("ddcd", appauthor=False)
    yield Path(tempfile.gettempdir()) / f"ddcd-{os.getuid() if hasattr(os, 'getuid') else 'cache'}"


def _is_ours(folder: Path) -> bool:
    """Cached code is executed, so a folder in a shared place must be this user's."""
    return not hasattr(os, "getuid") or folder.lstat().st_uid == os.getuid()
