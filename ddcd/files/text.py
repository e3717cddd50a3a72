"""Reading users' files as text, however they were saved."""

import codecs
import os
import re
import unicodedata
from contextlib import suppress
from pathlib import Path

from ddcd.model.errors import InputError, warn_of_input

MEGABYTE = 1_000_000
SIZE_LIMIT = 50 * MEGABYTE

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "cp949", "big5"]
_STRAY = re.compile(r"[\udc80-\udcff]")
_SIGNATURES = {
    b"PK\x03\x04": "a workbook or a zip archive",
    b"\x1f\x8b": "a gzip archive",
    b"%PDF": "a PDF document",
    b"\xd0\xcf\x11\xe0": "an old Office document",
    b"{\\rtf": "a rich-text document",
}


def read_bytes(path: str | os.PathLike[str], *, limit: int = SIZE_LIMIT) -> bytes:
    """The content of a file of at most `limit` bytes."""
    try:
        with Path(path).open("rb") as file:
            content = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. Check its name and folder.") from None
    except (OSError, ValueError) as error:
        if os.path.isdir(Path(path)):  # noqa: PTH112 (unlike Path.is_dir, it never raises)
            raise InputError(f"{path}: this is a folder. Name a file in it.") from None
        raise InputError(f"{path}: cannot be read ({getattr(error, 'strerror', None) or error}).") from None
    if len(content) > limit:
        raise InputError(f"{path}: the file is larger than the limit of {limit / MEGABYTE:g} MB.")
    return content


def read_text(path: str | os.PathLike[str], *, limit: int = SIZE_LIMIT) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or a legacy code page, with every line ending as "\\n"."""
    return decode(read_bytes(path, limit=limit), str(path))


def decode(content: bytes, name: str) -> str:
    """`content` as text. `name` stands for it in messages."""
    for signature, kind in _SIGNATURES.items():
        if content.startswith(signature):
            raise InputError(f"{name}: this is {kind}, not text. Unpack it, or save it as plain text.")
    encoding = _marked_encoding(content)
    try:
        text = content.decode(encoding) if encoding else _decode_unmarked(content, name)
    except UnicodeDecodeError:
        raise InputError(
            f"{name}: the text is damaged or in an unknown encoding. Save it as UTF-8."
        ) from None
    # Old editors pad with NUL or end with Ctrl-Z, and joined files repeat the byte-order mark.
    text = text.rstrip("\x00\x1a").replace("\ufeff", "")
    if "\x00" in text:
        raise InputError(f"{name}: this is a binary file, not text. Save it as plain text in UTF-8.")
    text = unicodedata.normalize("NFC", text)  # macOS keeps accents apart from their letters.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _marked_encoding(content: bytes) -> str | None:
    """The encoding that a byte-order mark declares, or UTF-16 if every second byte is zero."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:2000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) <= len(head) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_unmarked(content: bytes, name: str) -> str:
    """UTF-8 if it is valid, else the likeliest code page. All of them agree on digits and plain letters."""
    with suppress(UnicodeDecodeError):
        return content.decode("utf-8")
    # An old editor leaves stray bytes in UTF-8. A code page seldom makes as many valid sequences.
    mixed = content.decode("utf-8", "surrogateescape")
    strays = len(_STRAY.findall(mixed[:200_000]))
    if 0 < 2 * strays <= sum(not letter.isascii() for letter in mixed[:200_000]):
        return _STRAY.sub(lambda stray: bytes([ord(stray[0]) & 0xFF]).decode("cp1252", "replace"), mixed)
    # Western text has lone accents and signs among plain letters. Detectors misjudge so few bytes.
    high = [byte > 127 for byte in content[:200_000]]
    if not any(map(all, zip(high, high[1:], high[2:], strict=False))):
        with suppress(UnicodeDecodeError):
            return content.decode("cp1252")
    from charset_normalizer import from_bytes

    foreign = b"\n".join(line for line in content[:200_000].splitlines() if not line.isascii())
    match = from_bytes(foreign, cp_isolation=_CODE_PAGES).best()
    encoding = match.encoding if match else "latin-1"
    text = content.decode(encoding)
    warn_of_input(
        f"{name}: its encoding is not marked, and was taken to be {encoding}. Numbers are not affected. "
        "If names look wrong, save it as UTF-8."
    )
    return text
