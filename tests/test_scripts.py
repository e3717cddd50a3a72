"""The set-up scripts. No test needs Windows: its branches run against stand-ins for its system calls."""

import errno
import importlib.util
import os
import shutil
import signal
import subprocess
import sys
import tomllib
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement

from tests.support import ROOT

# Stands in for .venv's interpreter, and prints what it was given.
FAKE_PYTHON = '#!/bin/sh\nprintf "%s\\n" "$PWD" "$PYTHONPATH" "$@"\n[ "$3" = modes ] || exit 3\n'
SLOW_SET_UP = """
import time, environment
def install():
    print("installing")
    time.sleep(0.5)
    environment.INSTALLED.write_bytes(environment.REQUIREMENTS.read_bytes())
environment._install = install
environment.set_up()
"""
posix_only = pytest.mark.skipif(os.name != "posix", reason="uses a shell script as the interpreter")


@pytest.fixture
def checkout(tmp_path):
    """A checkout with a space in its path, and a stand-in for a finished .venv."""
    root = tmp_path.resolve() / "my checkout"
    shutil.copytree(ROOT / "scripts", root / "scripts")
    (root / ".venv" / "bin").mkdir(parents=True)
    for copy in "requirements.lock", ".venv/installed.lock":
        shutil.copy(ROOT / "requirements.lock", root / copy)
    (root / ".venv/bin/python").write_text(FAKE_PYTHON)
    (root / ".venv/bin/python").chmod(0o755)
    return root


@pytest.fixture
def on_windows(checkout, monkeypatch):
    """scripts/environment.py as it acts on Windows. It records its commands in `commands`."""
    spec = importlib.util.spec_from_file_location("environment", checkout / "scripts" / "environment.py")
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    module.IS_WINDOWS, module.commands = True, []
    module.succeeds = lambda *command: not module.commands.append(list(map(str, command)))
    monkeypatch.setitem(sys.modules, "fcntl", None)
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(LK_LOCK=1, locking=lambda *_: None))
    return module


def printed(*command, cwd):
    variables = os.environ | {"PYTHON": sys.executable, "PYTHONPATH": "theirs"}
    done = subprocess.run(command, cwd=cwd, env=variables, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (3, "")
    return done.stdout.splitlines()


@posix_only
@pytest.mark.parametrize(("program", "script"), [(sys.executable, "run.py"), ("bash", "ddcd")])
def test_ddcd_gets_its_arguments_and_folder_and_gives_its_exit_status(checkout, program, script):
    lines = printed(program, checkout / "scripts" / script, "design", "a frame.toml", cwd=checkout.parent)
    assert lines == [str(checkout.parent), f"{checkout}:theirs", "-P", "-m", "ddcd", "design", "a frame.toml"]


@posix_only
@pytest.mark.parametrize(("program", "script"), [(sys.executable, "test.py"), ("bash", "test")])
def test_pytest_runs_in_the_checkout_with_the_arguments(checkout, program, script):
    lines = printed(program, checkout / "scripts" / script, "-k", "a or b", cwd=checkout.parent)
    assert (lines[0], lines[2:4], lines[-2:]) == (str(checkout), ["-m", "pytest"], ["-k", "a or b"])


@posix_only
def test_of_two_commands_that_start_together_only_one_installs(checkout):
    (checkout / ".venv" / "installed.lock").write_text("out of date")
    options = {"cwd": checkout / "scripts", "stdout": subprocess.PIPE, "text": True}
    both = [subprocess.Popen([sys.executable, "-c", SLOW_SET_UP], **options) for _ in range(2)]
    assert sorted(process.communicate()[0] for process in both) == ["", "installing\n"]


@pytest.mark.parametrize("is_activated", [False, True])
def test_windows_installs_with_its_own_paths_and_never_clears_an_activated_venv(
    on_windows, checkout, monkeypatch, is_activated
):
    monkeypatch.setattr(sys, "prefix", str(checkout / ".venv") if is_activated else "elsewhere")
    python = on_windows.set_up()
    assert python == checkout / ".venv" / "Scripts" / "python.exe"
    assert [command[2] for command in on_windows.commands] == ["venv", "pip", "uv", "compileall"][
        is_activated:
    ]
    assert {command[0] for command in on_windows.commands[1:]} == {str(python)}


def test_a_failed_installation_is_reported_and_not_marked_as_done(on_windows):
    on_windows.INSTALLED.unlink()
    on_windows.succeeds = lambda *command: "venv" in command
    with pytest.raises(SystemExit, match="could not be installed"):
        on_windows.set_up()
    assert not on_windows.INSTALLED.exists()


def test_windows_waits_for_the_lock_beyond_the_end_of_the_file(on_windows):
    offsets = []

    def locking(descriptor, mode, length):
        offsets.append(os.lseek(descriptor, 0, os.SEEK_CUR))
        if len(offsets) < 3:
            raise OSError(errno.EDEADLK, "timed out")

    sys.modules["msvcrt"].locking = locking
    on_windows.set_up()
    assert len(offsets) == 3 and min(offsets) > on_windows.REQUIREMENTS.stat().st_size


def test_windows_waits_for_the_command_leaves_ctrl_c_to_it_and_gives_its_status(on_windows, monkeypatch):
    handlers = []
    monkeypatch.setattr(os, "execv", None)
    monkeypatch.setattr(signal, "signal", lambda *handler: handlers.append(handler))
    with pytest.raises(SystemExit) as ending:
        on_windows.hand_over(sys.executable, "-c", "import sys; sys.exit(len(sys.argv[1]))", "a b")
    assert (ending.value.code, handlers) == (3, [(signal.SIGINT, signal.SIG_IGN)])


def test_the_lock_file_pins_every_dependency_within_its_bounds():
    pins = [Requirement(line) for line in (ROOT / "requirements.lock").read_text().splitlines()]
    for text in tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]:
        wanted = Requirement(text)
        versions = [str(pin.specifier).removeprefix("==") for pin in pins if pin.name == wanted.name]
        assert versions and all(version in wanted.specifier for version in versions), text
