"""Parsing TOML within limits of size, with advice on common syntax errors."""

import re
import tomllib
from typing import Any

from ddcd.files.case.key_lines import without_strings
from ddcd.files.spelling import printable
from ddcd.model.errors import InputError

DEEPEST = 20  # levels of lists and tables
TOO_DEEP = f"lists or tables are nested over the limit of {DEEPEST} levels."
MOST_VALUES = 500_000
_MOST_SYNTAX_ERRORS = 20
_DOTTED = re.compile(rf"(?:\.[^.=,\n]*+){{{DEEPEST}}}\.")  # a key of too many parts
_FENCE = re.compile(r"^```\w* *$", re.M)  # around a case that was copied from a page
_POSITION = re.compile(r"(.*) \(at (?:line (\d+), column \d+|end of document)\)", re.S)
# Word processors, mail and web pages put these in the place of plain quotes, spaces and minus signs.
_TYPOGRAPHY = str.maketrans("“”„‘’\u00a0\u202f\u2009\u3000−–", '"""\'\'    --', "\u200b")
_ADVICE = (
    (r"=\s*[+-]?\d+,\d+\s*(#|$|}|,\s*\w+\s*=)", 'Write decimals with a point, or in quotes: 27.5 or "27,5".'),
    (r"[=\[,]\s*(True|False|TRUE|FALSE)\b", "Write true and false in lower case."),
    (r"[=\[,]\s*[+-]?(NaN|Inf|NAN|INF)", "Give a finite number."),
    (r"[=\[,]\s*[+-]?\.\d|\d\.\s*([,\]}#]|$)", "A decimal point needs a digit on both sides: 0.5, 5.0."),
    (r"[=\[,]\s*[+-]?0\d", "A number cannot start with a spare 0."),
    (r"=\s*[+-]?[\d.]+\s*,", "A list goes in square brackets: [5, 5, 5]."),
    (r"=.*\d\s*;\s*\d|=\s*\[[\d.]+\s+\d", "Put commas between the values of a list."),
    (
        r"[=\[,]\s*[+-]?[\d.]+\s*(?![eE][+-]?\d)[A-Za-z%/]",
        'A value with a unit goes in quotes: "16 ft", "45%".',
    ),
    (r"=\s*(\[\s*)?(?!true|false)[^\W\d]", 'Text goes in quotes: "HEB280".'),
    (r"=\s*(#|$)", "Give this key a value, or remove it."),
    (r"^\s*(;|//)", "A comment starts with #."),
    (r"^\s*\w+\s*:", "Write = between a key and its value."),
    (
        r"^\s*\[[^\]]*[^\w.\s\]-]|^\s*\[?[\w.]+ +\w|^[^=]*[^\x00-\x7f]",
        "Put quotes around a name with spaces or signs.",
    ),
)


def parse(text: str, file: str) -> tuple[dict[str, Any], str, dict[int, str]]:
    """Parse TOML, and return its tables, its text, and its syntax errors by line.

    Typographic quotes and spaces are made plain on the lines where they are errors. A key with a syntax error
    is given the value false, so that the rest of the file can still be checked.
    """
    _check_limits(text, file)
    text = _FENCE.sub("", text) if text.lstrip().startswith("```") else text
    lines, syntax_errors = text.split("\n"), dict[int, str]()
    for _ in range(_MOST_SYNTAX_ERRORS + 500_000 // (len(text) + 1)):
        try:
            return tomllib.loads("\n".join(lines)), text if syntax_errors else "\n".join(lines), syntax_errors
        except tomllib.TOMLDecodeError as error:
            number, reason = _position(error, len(lines))
        except ValueError:
            raise InputError(located(file, 0, "a number has too many digits. Shorten it.")) from None
        if reason.startswith("Unclosed") or number == len(lines):
            number = _unclosed("\n".join(lines), number)
        line = lines[number - 1]
        if (plain := line.translate(_TYPOGRAPHY)) != line:
            lines[number - 1] = plain
            continue
        if number in syntax_errors:
            break
        syntax_errors[number] = _explain(line, reason)
        if len(syntax_errors) == _MOST_SYNTAX_ERRORS or not (placeholder := _placeholder(line, reason)):
            break
        lines[number - 1] = placeholder
    else:
        syntax_errors[number] = "typographic quotes or spaces start here. Replace them with plain ones."
    raise InputError(*(located(file, number, syntax_error) for number, syntax_error in syntax_errors.items()))


def located(file: str, line: int, message: str) -> str:
    """The message after its file and line. Either may be missing: "" or 0."""
    place = ", ".join(filter(None, [file, f"line {line}" if line else ""]))
    return f"{place}: {message}" if place else message


def _position(error: Exception, last: int) -> tuple[int, str]:
    match = _POSITION.fullmatch(str(error))
    return (int(match[2] or last), match[1]) if match else (last, str(error))


def _unclosed(text: str, reported_line: int) -> int:
    """The line of a bracket that is never closed, which the parser only notices on a later line."""
    opened: list[int] = []
    for number, line in enumerate(without_strings(text).split("\n"), 1):
        for bracket in re.findall(r"[\[\]{}]", line):
            opened = [*opened, number] if bracket in "[{" else opened[:-1]
    return min([*opened[:1], reported_line])


def _placeholder(line: str, reason: str) -> str | None:
    """A valid line to parse in place of an invalid one, if that holds one whole key and value."""
    key = re.match(r"""\s*(?:[\w.-]+|"[^"]*")\s*=""", line, re.A)
    is_whole = line.count("[") + line.count("{") == line.count("]") + line.count("}")
    if not key or not is_whole or "Unclosed" in reason:
        return None
    return "#" if reason.startswith("Cannot overwrite") else f"{key[0]} false"


def _explain(line: str, reason: str) -> str:
    if reason.startswith("Cannot") or "Duplicate" in reason:
        advice = "This key or table is given twice. Keep one."
    elif reason.startswith(("Illegal character '\\n", "Unterminated")):
        advice = "A quotation mark is not closed."
    elif "\\" in line and ("Unescaped" in reason or "hex value" in reason):
        advice = "Write paths with / in place of a backslash."
    else:
        bare = re.sub(r'"[^"]*"|#.*', lambda match: match[0][0] * 2, line[:500])
        usual = f"{printable(reason, 100)}. Check the quotes, commas and brackets here and just above."
        advice = next((advice for pattern, advice in _ADVICE if re.search(pattern, bare)), usual)
    what = f"`{printable(line.strip())}`" if line.strip() else "the end of the file"
    return f"{what} is not valid TOML. {advice}"


def _check_limits(text: str, file: str) -> None:
    """Refuse a huge or deeply nested file before parsing, which would be slow or overflow the stack."""
    bare = without_strings(text)
    if bare.count(",") + bare.count("=") > MOST_VALUES:
        raise InputError(located(file, 0, f"the case has more values than the limit of {MOST_VALUES:,}."))
    if deep := _DOTTED.search(bare) or _too_deep(bare):
        line = bare.count("\n", 0, deep.start()) + 1
        raise InputError(located(file, line, TOO_DEEP))


def _too_deep(bare: str) -> re.Match[str] | None:
    depth = 0
    for bracket in re.finditer(r"[\[\]{}]", bare):
        depth = depth + 1 if bracket[0] in "[{" else max(depth - 1, 0)
        if depth > DEEPEST:
            return bracket
    return None
