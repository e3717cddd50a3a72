"""Each public name is seen by type checkers, and stands in the manual."""

import ast
import importlib
import re

import pytest

import ddcd
from tests.support import ROOT

STUB = ast.parse((ROOT / "ddcd" / "__init__.pyi").read_text(encoding="utf-8"))
HOMES = {
    name.asname: node.module for node in STUB.body if isinstance(node, ast.ImportFrom) for name in node.names
}


def test_the_stub_has_the_public_names():
    assert sorted(HOMES) == sorted(ddcd.__all__)


@pytest.mark.parametrize("name", sorted(HOMES))
def test_a_name_is_what_the_stub_says(name):
    assert getattr(ddcd, name) is getattr(importlib.import_module(HOMES[name]), name)


def test_the_manual_lists_every_name():
    page = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
    assert [name for name in ddcd.__all__ if not re.search(rf"`(ddcd\.)?{name}[(`]", page)] == []
