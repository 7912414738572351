"""A line on standard error that counts the realisations of a long ensemble."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from ._answer import Progress

_QUIET_SECONDS = 2.0
_REFRESH_SECONDS = 0.2


@contextmanager
def counting(realizations: int) -> Iterator[Progress]:
    due, shown = time.monotonic() + _QUIET_SECONDS, False

    def show(share: float) -> None:
        nonlocal due, shown
        if time.monotonic() >= due or (shown and share == 1):
            print(f"\r{int(share * realizations)} of {realizations} realisations", end="", file=sys.stderr, flush=True)
            due, shown = time.monotonic() + _REFRESH_SECONDS, True

    try:
        yield show
    finally:
        if shown:
            print(file=sys.stderr)
