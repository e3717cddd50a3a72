"""The workers: processes on this machine, or those of a Dask scheduler that is already running."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.machinery import ModuleSpec
from typing import TYPE_CHECKING

from ddcd.analysis.procedures.modal import modes
from ddcd.analysis.threads import core_count
from ddcd.files.case.reader import build_case
from ddcd.model.errors import InputError

if TYPE_CHECKING:
    from distributed import Client

_LOOPBACK = "127.0.0.1"
_CONNECT_SECONDS = 10
_MOST_WORKERS = 1024
# Ctrl-C reaches every process of the command. The client alone answers it, and closes the workers.
_DEAF = "import signal\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\n"
# Dask's watching of itself takes several percent of each core, and nobody reads it here.
_QUIET = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.tick.limit": "1h",
    "distributed.admin.system-monitor.interval": "10s",
    "distributed.admin.large-graph-warning-threshold": "1GB",
}
# Dask keeps its last thousand messages, each with a whole batch of cases and records in it.
_FORGETFUL = {"distributed.admin.low-level-log-length": 10}


def check_workers(workers: int | None, scheduler: str | None) -> None:
    if workers is not None and not 1 <= workers <= _MOST_WORKERS:
        raise InputError(f"there must be 1 to {_MOST_WORKERS} workers, not {workers}.")
    if scheduler is not None and not scheduler.strip():
        raise InputError("the scheduler's address is empty. Give one such as tcp://head-node:8786.")


@contextmanager
def connected(workers: int | None, scheduler: str | None, jobs: int) -> Iterator["Client"]:
    """A scheduler has its own workers. Otherwise no more are started than there are `jobs`."""
    import dask
    import distributed  # noqa: F401  Its defaults must load first, or leaving `set` would remove them.

    with (
        dask.config.set(_FORGETFUL),
        _remote(scheduler) if scheduler else _local(min(workers or core_count(), jobs)) as client,
    ):
        yield client


def _remote(address: str) -> "Client":
    from distributed import Client

    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(
            f"no Dask scheduler answers at {address} ({error}). Start one with `dask scheduler`, "
            "and give the address that it prints."
        ) from None


@contextmanager
def _local(workers: int) -> Iterator["Client"]:
    import dask
    from distributed import Client, LocalCluster

    _compile()
    with (
        dask.config.set(_QUIET),
        _without_main_script(),
        LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host=_LOOPBACK,
            memory_limit=0,
            preload=[_DEAF],
            silence_logs=logging.CRITICAL,
            dashboard_address=None,
            # Even without a dashboard the scheduler serves HTTP, by default to the whole network.
            scheduler_kwargs={"dashboard": False, "dashboard_address": f"{_LOOPBACK}:0"},
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


@contextmanager
def _without_main_script() -> Iterator[None]:
    """A new process would run the user's script again, unless it takes it for a package's `__main__`."""
    main = sys.modules["__main__"]
    spec, main.__spec__ = getattr(main, "__spec__", None), ModuleSpec("__main__", None)
    try:
        yield
    finally:
        main.__spec__ = spec


def _compile() -> None:
    """Any analysis compiles the whole kernel. The workers then find it on disk."""
    case = build_case(
        steel={"grade": "S235"},
        frame={"bays": [5], "storeys": [3], "columns": "HEB200", "beams": "IPE300"},
        loads={"G": {"beams": 10}},
        seismic={"gravity": {"G": 1}, "roof": 0.01},
    )
    modes(case)
