"""Build .venv from requirements.lock, unless it already matches: python scripts/environment.py

The other scripts do this themselves. They need only the standard library, on Windows, macOS and Linux.
"""

import errno
import os
import signal
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV, REQUIREMENTS = ROOT / ".venv", ROOT / "requirements.lock"
INSTALLED = VENV / "installed.lock"  # a copy of the requirements, made when the installation is complete
IS_WINDOWS = sys.platform == "win32"
INTERRUPTED = 130


def python_in(venv):
    """The interpreter of a virtual environment."""
    return venv / "Scripts" / "python.exe" if IS_WINDOWS else venv / "bin" / "python"


def set_up():
    """Install the dependencies if they are missing or out of date, and return the interpreter of .venv."""
    try:
        with _one_at_a_time():
            if not _is_up_to_date():
                _install()
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    return python_in(VENV)


def succeeds(*command):
    """Run a step of the set-up. Standard input and output are kept for the command that follows it."""
    import subprocess

    return subprocess.call(list(map(str, command)), stdin=subprocess.DEVNULL, stdout=2, cwd=ROOT) == 0


def create_with_uv(venv, clear=True):
    """Create a virtual environment, and return whether uv could be installed in it."""
    if sys.version_info < (3, 11):  # noqa: UP036 (any Python may start this script)
        sys.exit("ddcd needs Python 3.11 or later. Run this with one, or name it in the variable PYTHON.")
    if clear and not succeeds(sys.executable, "-m", "venv", "--clear", venv):
        sys.exit(f"{venv} could not be created. Close any program that uses it, and see the message above.")
    (uv,) = (line for line in REQUIREMENTS.read_text(encoding="utf-8").split() if line.startswith("uv=="))
    return _pip_install(venv, uv)


def uv_install(venv, *arguments):
    python = python_in(venv)
    return succeeds(python, "-m", "uv", "pip", "install", "--quiet", "--python", python, *arguments)


def hand_over(*command):
    """End this script by running `command`, which gets its input, its Ctrl-C and its exit status."""
    arguments = list(map(str, command))
    if not IS_WINDOWS:
        os.execv(arguments[0], arguments)
    import subprocess

    # On Windows `execv` returns to the prompt at once. Ctrl-C reaches both processes; the command answers it.
    process = subprocess.Popen(arguments)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.exit(process.wait())


def _is_up_to_date():
    if not (python_in(VENV).exists() and INSTALLED.exists()):
        return False
    return INSTALLED.read_bytes() == REQUIREMENTS.read_bytes()


def _install():
    print(f"Installing the dependencies into {VENV} (once) ...", file=sys.stderr, flush=True)
    # Windows cannot delete a running program, so an activated .venv is updated in place.
    is_activated = IS_WINDOWS and Path(sys.prefix).resolve() == VENV.resolve()
    has_uv = create_with_uv(VENV, clear=not is_activated)
    # uv is several times faster, but it does not read pip's settings, so pip is the fallback.
    if not (
        (has_uv and uv_install(VENV, "--no-deps", "--compile-bytecode", "-r", REQUIREMENTS.name))
        or _pip_install(VENV, "-r", REQUIREMENTS.name)
    ):
        sys.exit("The dependencies could not be installed. Put right what is named above, and try again.")
    succeeds(
        python_in(VENV), "-m", "compileall", "-q", "ddcd"
    )  # A read-only checkout only starts more slowly.
    INSTALLED.write_bytes(REQUIREMENTS.read_bytes())


def _pip_install(venv, *arguments):
    options = ("--quiet", "--disable-pip-version-check", "--no-deps")
    return succeeds(python_in(venv), "-m", "pip", "install", *options, *arguments)


@contextmanager
def _one_at_a_time():
    """Keep two commands that start together from both installing. The lock ends with its process."""
    with REQUIREMENTS.open("rb", buffering=0) as file:
        with suppress(OSError):  # Some network drives have no locks.
            (_lock_on_windows if IS_WINDOWS else _lock_on_posix)(file)
        yield


def _lock_on_posix(file):
    import fcntl

    fcntl.flock(file, fcntl.LOCK_EX)


def _lock_on_windows(file):
    import msvcrt

    file.seek(2**30)  # A locked byte cannot be read, so this one is far beyond the end of the file.
    while True:
        try:
            return msvcrt.locking(file.fileno(), msvcrt.LK_LOCK, 1)
        except OSError as error:
            if error.errno != errno.EDEADLK:  # That means that it has waited for ten seconds.
                raise


if __name__ == "__main__":
    set_up()
