"""The example cases that come with ddcd."""

import tomllib

from ddcd.files.shipped import shipped_folder
from ddcd.files.spelling import match_name, printable
from ddcd.model.errors import InputError


def _texts() -> dict[str, str]:
    paths = sorted(shipped_folder("cases").glob("*.toml"))
    return {path.stem: path.read_text(encoding="utf-8") for path in paths}


def example_titles() -> dict[str, str]:
    """The title of each example, by its name."""
    return {name: tomllib.loads(text)["title"] for name, text in _texts().items()}


def example_text(name: str, file: str) -> str:
    """The text of an example, with `file` in place of FILE in the commands that its comments give."""
    texts = _texts()
    try:
        text = texts[match_name(name.removesuffix(".toml"), texts, "example")]
    except ValueError as error:
        raise InputError(str(error)) from None
    return text.replace(" FILE", " " + printable(file, 200))
