"""The kernel gives the same results as plain Python, and compiled with or without numba's private methods."""

import json
import os
import subprocess
import sys

import numba
import pytest
from numba.core.compiler import Compiler

import ddcd
from ddcd.kernel.compile import jit
from tests.release import snapshot
from tests.support import CASES, REFERENCE, ROOT, shaking

pytestmark = pytest.mark.skipif(numba.config.DISABLE_JIT, reason="these compare with the compiled kernel")
PUSHOVER = ("pushover", CASES / "seismic.toml")


def python(*arguments, **variables):
    environment = os.environ | {"PYTHONPATH": str(ROOT)} | variables
    return subprocess.run(
        [sys.executable, *map(str, arguments)], env=environment, capture_output=True, text=True
    )


def assert_same_result(done, expected):
    assert done.returncode == expected.status, done.stderr
    assert snapshot.differences(snapshot.sampled(expected.json), json.loads(done.stdout)) == []


def test_the_beam_column_is_assessed_without_the_compiler(run_ddcd):
    command = "assess", REFERENCE / "beam-column.toml", "--json"
    done, expected = python("-W", "error", "-m", "ddcd", *command, NUMBA_DISABLE_JIT="1"), run_ddcd(*command)
    assert_same_result(done, expected)
    assert json.loads(done.stdout)["damage"]["beams"] == pytest.approx(
        expected.json["damage"]["beams"], rel=1e-9
    )


@pytest.mark.parametrize("command", [["pushover"], ["history", "quake.AT2"]], ids=lambda words: words[0])
def test_a_portal_is_analysed_without_the_compiler(command, run_ddcd):
    ddcd.save_record(shaking(1, 1.5, samples=60), "quake.AT2")
    command = command[0], ROOT / "tests/release/d784154/inputs/one-bay.toml", *command[1:], "--json"
    expected = run_ddcd(*command)
    assert expected.json["hinges"]
    assert_same_result(python("-W", "error", "-m", "ddcd", *command, NUMBA_DISABLE_JIT="1"), expected)


def test_the_kernels_own_tests_pass_without_the_compiler():
    done = python(
        "-m", "pytest", "-q", "-p", "no:cacheprovider", ROOT / "tests" / "kernel", NUMBA_DISABLE_JIT="1"
    )
    assert done.returncode == 0, done.stdout


@pytest.fixture
def compilers():
    """The choice of compilers, made afresh."""
    return jit.compilers.__wrapped__


def test_the_private_methods_work_on_the_locked_release_of_numba(compilers, monkeypatch):
    monkeypatch.delenv("DDCD_FAST_COMPILE", raising=False)
    if f"numba=={numba.__version__}" not in (ROOT / "requirements.lock").read_text(encoding="utf-8"):
        pytest.skip("another release of numba is installed")
    assert Compiler not in compilers()


def test_they_are_left_out_on_another_release_or_on_request(compilers, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(numba, "__version__", "0.99.0")
        assert compilers() == (Compiler, Compiler)
    monkeypatch.setenv("DDCD_FAST_COMPILE", "0")
    assert compilers() == (Compiler, Compiler)


def test_where_they_fail_the_kernel_compiles_without_them(run_ddcd, tmp_path):
    script = """
import ddcd.__main__, ddcd.kernel.compile.fast_compile as fast
def changed(*_): raise AttributeError("numba has changed")
fast._ForLinking._get_module_for_linking = changed
import ddcd.kernel.precompile as precompile
precompile._compile = lambda *_: None  # only what a pushover calls is compiled
ddcd.__main__.start()
"""
    done = python("-c", script, *PUSHOVER, "--json", NUMBA_CACHE_DIR=str(tmp_path), DDCD_FAST_COMPILE="1")
    assert_same_result(done, run_ddcd(*PUSHOVER, "--json"))
    assert "numba has changed" in done.stderr or not numba.__version__.startswith(jit._TESTED_NUMBA)
