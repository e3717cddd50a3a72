"""Each public name is seen by type checkers, is documented, and checks its arguments."""

import ast
import dataclasses
import importlib
import inspect
import pickle
import pkgutil

import pytest

import ddcd
from scripts import api_reference
from tests.support import ROOT

STUB = ast.parse((ROOT / "ddcd" / "__init__.pyi").read_text(encoding="utf-8"))
HOMES = {
    name.asname: node.module for node in STUB.body if isinstance(node, ast.ImportFrom) for name in node.names
}
FUNCTIONS = [name for name in HOMES if name.islower()]


def test_the_stub_has_the_public_names():
    assert sorted(HOMES) == sorted(ddcd.__all__)


@pytest.mark.parametrize("name", sorted(HOMES))
def test_a_name_is_what_the_stub_says(name):
    assert getattr(ddcd, name) is getattr(importlib.import_module(HOMES[name]), name)


def test_no_module_hides_a_public_name():
    assert {module.name for module in pkgutil.iter_modules(ddcd.__path__)}.isdisjoint(ddcd.__all__)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_call_is_a_plain_function_that_documents_every_argument(name):
    function = getattr(ddcd, name)
    assert inspect.isfunction(function) and pickle.loads(pickle.dumps(function)) is function
    described = api_reference.entries(api_reference.parse(function.__doc__)[1]["Args"])
    assert {each.strip("* ") for key in described for each in key.split(",")} == set(
        inspect.signature(function).parameters
    )


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_wrong_type_in_any_argument_gets_a_message(name):
    parameters = inspect.signature(getattr(ddcd, name)).parameters.values()
    for wrong in parameters:
        if wrong.kind != wrong.VAR_KEYWORD and wrong.name != "result":
            with pytest.raises(ddcd.InputError, match=f"`{wrong.name}` must be") as raised:
                getattr(ddcd, name)(**{wrong.name: object()})
            assert isinstance(raised.value, TypeError)


@pytest.mark.parametrize("name", [name for name in HOMES if dataclasses.is_dataclass(getattr(ddcd, name))])
def test_every_field_of_a_public_class_is_described(name):
    kind = getattr(ddcd, name)
    described = {each.strip() for key in api_reference.members(kind) for each in key.split(",")}
    assert [field.name for field in dataclasses.fields(kind) if field.name not in described] == []


def test_the_reference_is_up_to_date():
    assert api_reference.PAGE.read_text(encoding="utf-8") == api_reference.page(), (
        "Run scripts/api_reference.py"
    )
