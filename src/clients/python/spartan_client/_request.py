"""Encodes a route's fields as an HTTP request, with its large input in the most compact form that the route takes."""

from __future__ import annotations

import hashlib
import io
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import quote, urlencode

import numpy as np

from ._files import Upload
from ._optional import is_instance
from ._tables import as_csv, as_numbers

LARGE_INPUTS = ("data", "points", "raster", "mask", "areas")


@dataclass(frozen=True)
class Request:
    path: str
    query: Mapping[str, Any] = field(default_factory=dict)
    body: bytes | None = field(default=None, repr=False)
    content_type: str = "application/json"

    @property
    def target(self) -> str:
        texts = {name: _as_text(value) for name, value in self.query.items()}
        return quote(self.path) + (f"?{urlencode(texts)}" if texts else "")

    def with_query(self, fields: Mapping[str, Any]) -> Request:
        return replace(self, query={**self.query, **fields})


def encode(route: str, fields: Mapping[str, Any]) -> Request:
    """The request for a route under /v1, from fields that `Inputs` has put in the service's terms."""
    path, fields = f"/v1/{route}", dict(fields)
    if route.startswith("tiles/"):
        for name, value in fields.items():
            if name == "data" or isinstance(value, Upload):
                raise TypeError(f"{name} must be a Dataset here, since a tile depends on its URL alone. Put it in the service's folder.")
        return Request(path, _flat(fields))
    for name in ("lags", "wavenumbers"):
        if name in fields:
            body = io.BytesIO()
            np.save(body, as_numbers(fields.pop(name), name))
            return Request(path, fields, body.getvalue(), "application/x-npy")

    data = fields.get("data")
    is_columns = isinstance(data, dict) and all(isinstance(cells, np.ndarray) for cells in data.values())
    has_files = any(isinstance(value, Upload) for value in fields.values())
    # Beside points, which can be too many for a query, a table stays JSON unless there is a form anyway.
    if is_columns and (has_files or "points" not in fields) and (text := as_csv(fields["data"])):
        if not (has_files or "mask" in fields or "areas" in fields):
            del fields["data"]
            return Request(path, _flat(fields), text, "text/csv; charset=utf-8")
        fields["data"], has_files = Upload(text), True
    return _form(path, _flat(fields)) if has_files else Request(path, body=_as_json(fields).encode())


def refuse(options: Mapping[str, Any], names: tuple[str, ...], advice: str) -> None:
    """Refuses options that would change an answer's shape behind the method that reads it."""
    for name in options:
        if name.lower() in names:
            raise TypeError(f"{name} cannot be given here: {advice}.")


def camel_cased(fields: Mapping[str, Any]) -> dict[str, Any]:
    """The fields that are not None, under the service's camelCase names. `lambda_` stands for Python's keyword."""
    result = {}
    for given, value in fields.items():
        name = re.sub(r"_(\w)", lambda match: match[1].upper(), given.rstrip("_"))
        if value is None:
            continue
        if name in result:
            raise TypeError(f"{name} is given twice.")
        if name == "components" and isinstance(value, (list, tuple)):
            value = [camel_cased(part) if isinstance(part, Mapping) else part for part in value]
        # Tables keep their columns' names.
        is_group = isinstance(value, Mapping) and name not in LARGE_INPUTS and not is_instance(value, "xarray", "Dataset")
        result[name] = camel_cased(value) if is_group else value
    return result


def _flat(fields: dict[str, Any]) -> dict[str, Any]:
    """The fields of a query or a form. There `dimension` is the model's own, so the service would refuse a repeat as given twice."""
    model = fields.get("model")
    is_repeated = isinstance(model, Mapping) and model.get("dimension") == fields.get("dimension")
    return {name: value for name, value in fields.items() if not (name == "dimension" and is_repeated)}


def _form(path: str, fields: Mapping[str, Any]) -> Request:
    parts = []
    for name, value in fields.items():
        filename, content = (f'; filename="{name}"', value.content) if isinstance(value, Upload) else ("", _as_text(value).encode())
        parts.append(f'\r\nContent-Disposition: form-data; name="{quote(name)}"{filename}\r\n\r\n'.encode() + content + b"\r\n")
    # A hash of the content cannot occur within it. Unlike a random boundary it gives equal requests equal bytes, by which Dask names them.
    boundary = hashlib.sha256(b"".join(parts)).hexdigest()
    body = f"--{boundary}".encode().join([b"", *parts, b"--\r\n"])
    return Request(path, body=body, content_type=f"multipart/form-data; boundary={boundary}")


def _as_text(value: Any) -> str:
    return value if isinstance(value, str) else _as_json(value)


def _as_json(value: Any) -> str:
    """NaN is written bare, which the service takes as missing in a table and refuses elsewhere."""
    return json.dumps(value, default=_as_plain, separators=(",", ":"))


def _as_plain(value: Any) -> Any:
    if not hasattr(value, "__array__") and not isinstance(value, range):
        raise TypeError(f"A {type(value).__name__} cannot be sent to the service.")
    array = np.asanyarray(value)
    # tolist would turn dates into counts, and leave a long double as it is.
    return (array.astype(str) if array.dtype.kind in "mM" else array.astype(float) if array.dtype.kind == "f" else array).tolist()
