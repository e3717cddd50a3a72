"""The list of checks, and what a new check gets from being in it."""

import subprocess
import sys
from dataclasses import fields

import pytest

from ddcd.checks.registry import CHECKS
from ddcd.model.targets import Limits
from tests.support import REFERENCE, ROOT


def test_every_key_of_limits_has_its_check():
    assert {field.name for field in fields(Limits)} <= CHECKS.keys()


@pytest.mark.parametrize("name", CHECKS)
def test_a_check_has_a_title_and_a_format_with_decimals(name):
    check = CHECKS[name]
    assert check.title and check.number_format[0] == "." and check.number_format[-1] in "f%"
    assert not check.needs or hasattr(Limits(), name)


def test_a_pushover_loads_neither_the_estimates_nor_the_record_readers():
    code = "import ddcd, sys; ddcd.pushover(sys.argv[1]).to_dict(); print(*sys.modules)"
    command = [sys.executable, "-c", code, REFERENCE / "seismic-3x3-code.toml"]
    modules = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout.split()
    assert "ddcd.checks.verdict" in modules
    assert not {"ddcd.estimates", "ddcd.files.records.load", "ddcd.checks.assessment"} & set(modules)
