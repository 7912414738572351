"""Reads one HTTP response whole, or fails."""

from __future__ import annotations

import io
import json
import math
from collections.abc import Callable, Collection
from http.client import HTTPResponse, IncompleteRead
from typing import Any

import numpy as np

from ._errors import ServiceError, SpartanError, warn
from ._tables import Array

Progress = Callable[[float], None]

UNUSED_RASTER = "raster has no effect on this request."

_JSON_TYPES = ("application/json", "application/geo+json")
_BLOCK_BYTES = 1 << 18
_MAX_NPY_HEADER_BYTES = 4096


class Answer:
    """A successful response. It is decoded at once: without a declared length, only its content shows whether it was cut short."""

    def __init__(self, response: HTTPResponse, progress: Progress | None) -> None:
        self.headers = response.headers
        self.body = _read(response, progress)
        media_type = self.headers.get_content_type()
        try:
            self._json: dict[str, Any] | None = json.loads(self.body) if media_type in _JSON_TYPES else None
            self._array = _view_npy(self.body) if media_type == "application/x-npy" else None
        except ValueError as failure:
            raise IncompleteRead(b"") from failure
        self.warnings: list[str] = self._json.pop("warnings", []) if self._json else json.loads(self.headers.get("Spartan-Warnings", "[]"))

    @property
    def json(self) -> dict[str, Any]:
        if self._json is None:
            raise self._unexpected()
        return self._json

    @property
    def array(self) -> Array:
        if self._array is None:
            raise self._unexpected()
        return self._array

    @property
    def model(self) -> dict[str, Any] | None:
        """The model, if the request fitted one."""
        return self._object("Spartan-Model")

    @property
    def lambda_(self) -> float | None:
        """The power of a Box-Cox transform."""
        return self.number("Spartan-Lambda")

    @property
    def solver_error(self) -> float | None:
        return self.number("Spartan-Solver-Error")

    @property
    def grid(self) -> dict[str, Any] | None:
        """The grid that was used, which the service may have chosen."""
        return self._object("Spartan-Grid")

    def number(self, header: str) -> float | None:
        text = self.headers[header]
        return None if text is None else float(text)

    def warn(self, known: Collection[str] = ()) -> None:
        """Passes on the service's warnings, but for those that the user has had already."""
        for message in self.warnings:
            if message not in known:
                warn(message)

    def _object(self, header: str) -> dict[str, Any] | None:
        text = self.headers[header]
        return None if text is None else dict(json.loads(text))

    def _unexpected(self) -> SpartanError:
        return SpartanError(f"The answer is {self.headers.get_content_type()}, which was not asked for. Is the URL the service's?")


def refusal(response: HTTPResponse) -> ServiceError:
    body = response.read()
    try:
        problem = json.loads(body)
        return ServiceError(response.status, problem["detail"], problem.get("errors"), problem.get("limit"))
    except (ValueError, KeyError, TypeError):
        # A proxy's page, not problem details.
        return ServiceError(response.status, response.reason)


def _read(response: HTTPResponse, progress: Progress | None) -> bytearray:
    if response.length is None:
        return bytearray(response.read())
    body, done = bytearray(response.length), 0
    while done < len(body):
        count = response.readinto(memoryview(body)[done:done + _BLOCK_BYTES])
        if count == 0:
            raise IncompleteRead(b"")
        done += count
        if progress:
            progress(done / len(body))
    return body


def _view_npy(body: bytearray) -> Array:
    """The array where it lies: np.load would hold a large ensemble twice."""
    header = io.BytesIO(body[:_MAX_NPY_HEADER_BYTES])
    npy: Any = np.lib.format
    npy.read_magic(header)
    shape, _, dtype = npy.read_array_header_1_0(header)
    return np.frombuffer(body, dtype, math.prod(shape), header.tell()).reshape(shape)
