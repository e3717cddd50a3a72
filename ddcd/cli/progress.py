"""A line of progress on standard error."""

import math
import sys
import time


class ProgressLine:
    """On a terminal it is redrawn in place, and wiped at the end. In a log it is added every ten seconds."""

    def __init__(self) -> None:
        self._is_live, self._shown_at, self._width = sys.stderr.isatty(), -math.inf, 0

    def __enter__(self) -> "ProgressLine":
        return self

    def __exit__(self, *_: object) -> None:
        if self._width:
            print(" " * self._width, end="\r", file=sys.stderr)

    @property
    def is_due(self) -> bool:
        return time.monotonic() - self._shown_at >= (0.1 if self._is_live else 10)

    def show(self, text: str, *, stays: bool = False) -> None:
        stays = stays or not self._is_live
        print(text.ljust(self._width), end="\n" if stays else "\r", file=sys.stderr, flush=True)
        self._shown_at, self._width = time.monotonic(), 0 if stays else len(text)
