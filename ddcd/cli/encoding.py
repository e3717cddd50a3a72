"""Spelling out the characters that an output stream cannot encode.

On Windows, output that is piped or redirected has a code page such as cp1252, which lacks θ and ≤.
"""

import codecs
import io
import sys
import unicodedata

_ERROR_HANDLER = "ddcd.spell_out"
_OPERATORS = {"×": "x", "·": "*", "−": "-", "±": "+/-", "≤": "<=", "≥": ">=", "≠": "!=", "√": "sqrt"}
_UNITS = {"²": "^2", "³": "^3", "⁴": "^4", "°": " deg", "⁄": "/"}
_PUNCTUATION = {"–": "-", "—": "-", "‘": "'", "’": "'", "“": '"', "”": '"'}
_SPELLINGS = _OPERATORS | _UNITS | _PUNCTUATION


def spell_out_on_standard_streams() -> None:
    """Make standard output and standard error spell out what their encodings lack, whoever writes to them."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_ERROR_HANDLER)


def as_printed(text: str, stream: object) -> str:
    """Return the text as the stream will show it, so that its width can be measured."""
    encoding = getattr(stream, "encoding", None) or "utf-8"
    return text.encode(encoding, _ERROR_HANDLER).decode(encoding)


def _in_ascii(character: str) -> str:
    """Spell a symbol, name a Greek letter, or drop an accent. Anything else becomes a backslash escape."""
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    parts = unicodedata.normalize("NFKD", character)
    if parts != character:
        # Only a letter may lose its mark: without its stroke, ∉ would mean the opposite.
        return "".join(
            _in_ascii(part) for part in parts if not (unicodedata.combining(part) and character.isalpha())
        )
    name = unicodedata.name(character, "").replace("LAMDA", "LAMBDA")
    if name.startswith("GREEK") and character.isalpha():
        return name.split()[-1].capitalize() if character.isupper() else name.split()[-1].lower()
    return character.encode("ascii", "backslashreplace").decode()


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """Replace one character. A subscript is set off from its Greek letter, so θy becomes theta_y."""
    assert isinstance(error, UnicodeEncodeError)
    character, following = error.object[error.start], error.object[error.start + 1 : error.start + 2]
    has_subscript = "Α" <= character <= "ω" and following.isalpha()
    return _in_ascii(character) + ("_" if has_subscript else ""), error.start + 1


codecs.register_error(_ERROR_HANDLER, _spell_out)
