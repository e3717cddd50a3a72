"""Finding the line of a key in TOML text. Neither tomllib nor tomlkit keeps positions."""

import re
from collections import Counter
from collections.abc import Iterator

from ddcd.files.spelling import normalised, printable

Key = tuple[str | int, ...]

_STRING = (
    r'"""(?:\\.?|[^\\])*?(?:"{3,5}|\Z)|\'\'\'.*?(?:\'{3,5}|\Z)'  # of several lines
    r'|"(?:\\[^\n]|[^"\\\n])*+"?|\'[^\'\n]*\'?'  # of one line, perhaps left open
)
_TEXT = re.compile(_STRING + r"|#[^\n]*", re.S)
_TOKEN = re.compile(_TEXT.pattern + r"""|[\[\]{}=,\n]|[^\s\[\]{}=,#"']+""", re.S)


def without_strings(text: str) -> str:
    """The TOML text without its strings and comments. Line numbers stay the same."""
    return _TEXT.sub(lambda match: "\n" * match[0].count("\n"), text)


def _tokens(text: str) -> Iterator[tuple[str, int]]:
    """Each string, word, bracket and line end with its line. Comments are left out."""
    line = 1
    for match in _TOKEN.finditer(text):
        if not match[0].startswith("#"):
            yield match[0], line
        line += match[0].count("\n")


def _parts(words: list[str]) -> Key:
    """The names in a dotted key. Quoted ones are split too, so that `"N2.1"` and `N2.1` agree."""
    return tuple(part for word in words for part in word.strip("\"'").split(".") if part)


def _keys(text: str) -> Iterator[tuple[Key, int]]:
    """Every key and list item of valid TOML, with its line."""
    table: Key = ()
    value: Key | None = None  # the key whose value is being read
    words: list[str] = []
    opened: list[Key] = []  # the lists (ending in their next index) and inline tables around it
    headers: Counter[Key] = Counter()
    for token, line in _tokens(text):
        in_list = bool(opened) and value is not None and value == opened[-1] and isinstance(value[-1], int)
        if token == "\n":
            if not opened and value is None and words:
                table = _parts([word for word in words if word not in "[]"])
                if words[:2] == ["[", "["]:
                    headers[table] += 1
                    table = (*table, headers[table] - 1)
                yield table, line
            if not opened:
                value, words = None, []
        elif value is None and token == "=":
            value, words = (*(opened[-1][:-1] if opened else table), *_parts(words)), []
            yield value, line
        elif token == "," and value is not None and opened:
            value = opened[-1] = (*value[:-1], int(value[-1]) + 1) if in_list else opened[-1]
            value = value if in_list else None
        elif token in ("]", "}") and opened:
            value = opened.pop()[:-1]
        elif value is None:
            words.append(token)
        else:
            yield value, line
            if token in ("[", "{"):
                opened.append((*value, 0 if token == "[" else "{"))
                value = opened[-1] if token == "[" else None


class KeyLines:
    """The keys of a TOML text as a tree, with their lines."""

    def __init__(self, text: str) -> None:
        self._children: dict[Key, dict[str | int, int]] = {}
        for key, line in _keys(text + "\n"):
            for depth, part in enumerate(key):
                self._children.setdefault(key[:depth], {}).setdefault(part, line)

    def locate(self, key: Key) -> tuple[int, str]:
        """The line of `key`, or of the nearest table that holds it (else 0), and the key as written."""
        line, written, is_missing = 0, list[str | int](), False
        for part in (p for whole in key for p in (_parts([whole]) if isinstance(whole, str) else [whole])):
            children = {} if is_missing else self._children.get(tuple(written), {})
            match = part if part in children else _same_key(part, children)
            if match is not None:
                line = children[match]
                written.append(match)
            # A list that is written as its only item has no index to show.
            elif part != "*" and (isinstance(part, str) or not line or is_missing):
                is_missing = True
                written.append(part)
        labels = (f"[{p + 1}]" if isinstance(p, int) else "." + printable(p.strip()) for p in written)
        return line, "".join(labels).removeprefix(".")


def _same_key(part: str | int, children: dict[str | int, int]) -> str | None:
    """The one of `children` that is `part` in another spelling."""
    if isinstance(part, int):
        return None
    words = [child for child in children if isinstance(child, str)]
    if part.strip() in words:
        return part.strip()
    return next((word for word in words if normalised(word) == normalised(part)), None)
