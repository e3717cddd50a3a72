"""Matching what users write against the names that exist."""

import difflib
import re
import unicodedata
from collections.abc import Collection, Iterable
from itertools import islice

_AMERICAN = {
    "stories": "storeys",
    "storys": "storeys",
    "story": "storey",
    "fiber": "fibre",
    "catalogs": "catalogues",
}
_AMERICAN_WORDS = re.compile("|".join(_AMERICAN))
_MOST_HINTS = 100
_SEARCHED = 2000  # names; a hint is not worth a long search


def normalised(word: str) -> str:
    """A key or keyword without its letter case, separators and American spelling."""
    plain = re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", word).casefold())
    return _AMERICAN_WORDS.sub(lambda match: _AMERICAN[match[0]], plain)


def quoted(value: object, width: int = 60) -> str:
    """A user's value on one short line, with control characters escaped."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, dict | list):
        return "a table" if isinstance(value, dict) else "a list"
    if isinstance(value, int) and abs(value) > 10**30:
        return "a huge number"
    text = printable(str(value), width)
    return f'"{text}"' if isinstance(value, str) else text


def printable(text: str, width: int = 60) -> str:
    """The text cut to `width`, with control characters escaped."""
    cut = text if len(text) <= width else text[: width - 3] + "..."
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in cut)


def listing(names: Iterable[str], most: int = 12) -> str:
    """The first `most` names, separated by commas."""
    every = list(islice(names, most + 1))
    return ", ".join(map(printable, every[:most])) + (", ..." if len(every) > most else "")


def nearest(word: str, names: Collection[str], cutoff: float = 0.62) -> str | None:
    """The name of which `word` is most likely a misspelling, if any is close."""
    folded = {name.casefold(): name for name in islice(names, _SEARCHED)}
    close = difflib.get_close_matches(word[:100].casefold(), folded, n=1, cutoff=cutoff)
    return folded[close[0]] if close else None


def suggestion(word: str, names: Collection[str]) -> str:
    """A sentence that offers the nearest of `names`, or else lists them."""
    if close := nearest(word, names):
        return f"Did you mean {quoted(close)}?"
    return f"Choose from {listing(names, 16)}." if names else "The case defines none."


class Names:
    """The names of one `kind` of thing, found exactly or else in any letter case."""

    def __init__(self, names: Iterable[str], kind: str) -> None:
        self._names, self._kind, self._misses = dict.fromkeys(names), kind, 0
        self._by_case: dict[str, list[str]] = {}
        for name in self._names:
            self._by_case.setdefault(name.casefold(), []).append(name)

    def get(self, word: str) -> str | None:
        alike = [word] if word in self._names else self._by_case.get(word.strip().casefold(), [])
        return alike[0] if len(alike) == 1 else None

    def match(self, word: str) -> str:
        if (name := self.get(word)) is not None:
            return name
        self._misses += 1
        advice = suggestion(word, self._names) if self._misses <= _MOST_HINTS else "Check its name."
        raise ValueError(f"there is no {self._kind} {quoted(word)}. {advice}")


def match_name(word: str, names: Collection[str], kind: str) -> str:
    """The one of `names` that `word` means: itself, or the only one that differs in letter case."""
    return word if word in names else Names(names, kind).match(word)
