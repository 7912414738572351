"""Encodes a route's fields as an HTTP request, with its large input in the most compact form that the route takes."""

from __future__ import annotations

import io
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import quote, urlencode

import numpy as np

from ._tables import as_csv, as_numbers, columns_of, factors_in


@dataclass(frozen=True)
class Request:
    path: str
    query: Mapping[str, Any] = field(default_factory=dict)
    body: bytes | None = field(default=None, repr=False)
    content_type: str = "application/json"

    @property
    def target(self) -> str:
        texts = {name: value if isinstance(value, str) else _as_json(value) for name, value in self.query.items()}
        return quote(self.path) + (f"?{urlencode(texts)}" if texts else "")

    def with_query(self, fields: Mapping[str, Any]) -> Request:
        return replace(self, query={**self.query, **fields})


def encode(route: str, fields: Mapping[str, Any]) -> Request:
    """The request for a route under /v1. A field that is None is absent."""
    path, fields = f"/v1/{route}", _renamed(fields)
    if route.startswith("tiles/"):
        return Request(path, fields)
    for name in ("lags", "wavenumbers"):
        if name in fields:
            body = io.BytesIO()
            np.save(body, as_numbers(fields.pop(name), name))
            return Request(path, fields, body.getvalue(), "application/x-npy")

    for name in {"driftColumns", "categoryColumns"} & fields.keys():
        # In a query, a bare name would be split at any comma.
        fields[name] = [fields[name]] if isinstance(fields[name], str) else [str(column) for column in fields[name]]
    if factors := factors_in(fields.get("data"), fields.get("driftColumns", [])):
        fields["categoryColumns"] = list(dict.fromkeys(fields.get("categoryColumns", []) + factors))
    named = [str(column) for name, value in fields.items() if name.lower().endswith(("column", "columns")) for column in np.ravel(value)]
    if "points" in fields:
        fields["points"] = columns_of(fields["points"], named) or fields["points"]
    if columns := columns_of(fields.get("data"), named):
        # Points can be too many for a query.
        if "points" not in fields and (text := as_csv(columns)):
            del fields["data"]
            return Request(path, fields, text, "text/csv; charset=utf-8")
        fields["data"] = columns
    return Request(path, body=_as_json(fields).encode())


def refuse(options: Mapping[str, Any], names: tuple[str, ...], advice: str) -> None:
    """Refuses options that would change an answer's shape behind the method that reads it."""
    for name in options:
        if name.lower() in names:
            raise TypeError(f"{name} cannot be given here: {advice}.")


def _renamed(fields: Mapping[str, Any]) -> dict[str, Any]:
    """The fields under the service's camelCase names, where `lambda_` stands for Python's keyword. Tables keep their columns' names."""
    result = {}
    for given, value in fields.items():
        name = re.sub(r"_(\w)", lambda match: match[1].upper(), given.rstrip("_"))
        if value is None:
            continue
        if name in result:
            raise TypeError(f"{name} is given twice.")
        if name == "components" and isinstance(value, (list, tuple)):
            value = [_renamed(part) if isinstance(part, Mapping) else part for part in value]
        result[name] = _renamed(value) if isinstance(value, Mapping) and name not in ("data", "points", "mask", "areas") else value
    return result


def _as_json(value: Any) -> str:
    """NaN is written bare, which the service takes as missing in a table and refuses elsewhere."""
    return json.dumps(value, default=_as_plain, separators=(",", ":"))


def _as_plain(value: Any) -> Any:
    if not hasattr(value, "__array__") and not isinstance(value, range):
        raise TypeError(f"A {type(value).__name__} cannot be sent to the service.")
    array = np.asanyarray(value)
    # tolist would turn dates into counts, and leave a long double as it is.
    return (array.astype(str) if array.dtype.kind in "mM" else array.astype(float) if array.dtype.kind == "f" else array).tolist()
