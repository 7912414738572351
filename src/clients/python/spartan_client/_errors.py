"""What the client raises and warns of."""

from __future__ import annotations

import inspect
import warnings


class SpartanError(Exception):
    """A request gave no result."""


class TransportError(SpartanError):
    """No replica could be reached, or its answer was cut short."""


class ServiceError(SpartanError):
    """The service refused a request. `errors` maps each invalid field's path to its faults; `limit` names a limit that was passed."""

    def __init__(self, status: int, detail: str, errors: dict[str, list[str]] | None = None, limit: str | None = None) -> None:
        # Pickle rebuilds an exception from these arguments, when a Dask worker sends it back.
        super().__init__(status, detail, errors, limit)
        self.status = status
        self.detail = detail
        self.errors = errors or {}
        self.limit = limit

    def __str__(self) -> str:
        return f"{self.detail} (HTTP {self.status})"


class SpartanWarning(UserWarning):
    """The service answered with a caveat, such as rows left out."""


def warn(message: str) -> None:
    """Warns at the first line outside this package, which is the one that the user wrote."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, SpartanWarning, stacklevel=level)
