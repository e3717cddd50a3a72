"""Lists and counts in a sentence."""

from collections.abc import Sequence


def listed(names: Sequence[str], most: int = 6) -> str:
    """The first `most` names, and how many more there are."""
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def counted(count: int, noun: str) -> str:
    """A number with its noun: "1 storey", "3 storeys"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
