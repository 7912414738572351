"""What a fit remembers: its data and the options that describe them, so that they are given once."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from ._answer import UNUSED_RASTER
from ._crs import title_of
from ._errors import warn
from ._files import is_path, read_file
from ._inputs import Inputs
from ._lengths import length_unit
from ._plots import Series, direction_label
from ._rasters import is_labelled
from ._request import LARGE_INPUTS, encode, camel_cased
from ._tables import Array, items_of, key_of
from ._transport import Transport
from ._vectors import vector_crs

# The options of a fit that say how to search, and those that say how to bin. The rest describe the data.
_SEARCH_OPTIONS = ("model", "method", "fitanisotropy", "fitcutoff", "families", "dimension")
_BIN_OPTIONS = ("maxlag", "bins", "azimuth", "angletolerance", "estimator")

_CURVE_POINTS = 256
# The curve ends at this many times the longest lag, just beyond the last bin.
_CURVE_REACH = 1.03


class Survey:
    """The arguments of a fit. They are copies, so that a later change to a table or a file does not change what the model describes."""

    def __init__(self, transport: Transport, arguments: Mapping[str, Any]) -> None:
        self._transport = transport
        # The data's system, where it is known.
        self.crs: str | None = None
        self.arguments = {
            name: read_file(value, name) if name in LARGE_INPUTS and is_path(value, name) else _copy(value)
            for name, value in camel_cased(arguments).items()
        }

    def __getstate__(self) -> dict[str, Any]:
        # A fit that is saved or shared must not carry the API key.
        return {**vars(self), "_transport": self._transport.without_key()}

    def description(self, power: float | None) -> dict[str, Any]:
        """The arguments that kriging takes too, with the fitted power of a Box-Cox transform."""
        kept = {name: value for name, value in self.arguments.items() if name.lower() not in _SEARCH_OPTIONS + _BIN_OPTIONS}
        return kept if power is None else {**kept, "lambda": power}

    def inputs(self, fields: Mapping[str, Any], power: float | None) -> Inputs:
        """The inputs of a call that uses the fit. Its own `fields` go first, with a warning where the model does not describe them."""
        described = self.description(power)
        _warn_of_other_values(described, fields)
        if vector_crs(fields.get("data")):
            described.pop("dataCrs", None)
        inputs = Inputs({**described, **fields})
        if self.crs and (crs := inputs.systems.of_data) and length_unit(self.crs) != length_unit(crs):
            warn(
                f"The fit's unit of length is the {length_unit(self.crs)}, from {title_of(self.crs)}, but here it is the "
                f"{length_unit(crs)}, in {title_of(crs)}. Use the fit's system, or fit again."
            )
        return inputs

    def variograms(self, model: Mapping[str, Any], power: float | None, known_warnings: Collection[str]) -> list[Series]:
        """The variogram of the residuals with the model's curve, along each of the model's axes if it is anisotropic."""
        bins = {name: value for name, value in self.arguments.items() if name.lower() in _BIN_OPTIONS}
        dimension = model.get("dimension", 2)
        fields = Inputs({**self.description(power), **bins, "dimension": dimension, "format": "npy"}).fields
        # Errors of measurement raise every bin, though they are no part of the model.
        error = fields.pop("measurementError", 0)
        series = []
        for direction in [{"azimuth": fields["azimuth"]}] if "azimuth" in fields else _axes_of(model):
            answer = self._transport.send(encode("variogram", {**fields, **direction}))
            answer.warn([*known_warnings, UNUSED_RASTER])
            lags, values, _ = answer.array
            if len(lags):
                along = np.linspace(0, _CURVE_REACH * lags.max(), _CURVE_POINTS)
                # At 0 itself the semivariogram is 0, and just above it the nugget shows.
                along[0] = along[1] / 1e4
                vectors = np.outer(along, _unit_vector(**direction)[:dimension]) if direction else along
                request = encode("covariance", {"model": model, "lags": vectors, "quantity": "semivariogram", "format": "npy"})
                label = direction_label(direction["azimuth"], direction.get("dip")) if direction else None
                series.append(Series(label, lags, values, (along, self._transport.send(request).array + error)))
        return series


def _warn_of_other_values(described: Mapping[str, Any], fields: Mapping[str, Any]) -> None:
    has_value = any(key_of(name) == "value" for name, _ in items_of(described.get("data")) or [])
    fitted = {"valueColumn": "value" if has_value else None, "dataTransform": "none", "lambda": None, **described}
    for name, option in ("valueColumn", "value_column"), ("dataTransform", "data_transform"), ("lambda", "lambda_"):
        if fitted[name] is not None and name in fields and key_of(fields[name]) != key_of(fitted[name]):
            warn(
                f"The fit describes {option} {fitted[name]!r}, but this call has {fields[name]!r}. "
                "Fit again, or give fit.model and the data if this is meant."
            )


def _axes_of(model: Mapping[str, Any]) -> list[dict[str, float]]:
    """The directions that show a model's anisotropy; with none, the one variogram of all directions."""
    anisotropies = (part.get("anisotropy") or {} for part in model.get("components", [model]))
    axes = next((axes for axes in anisotropies if min(axes.get("ratio", 1), axes.get("verticalRatio", 1)) < 1), None)
    if axes is None:
        return [{}]
    major, minor = axes.get("azimuth", 0), (axes.get("azimuth", 0) + 90) % 180
    if model.get("dimension", 2) == 2:
        return [{"azimuth": major}, {"azimuth": minor}]
    dip = (axes.get("dip", 0) + 90) % 180 - 90
    return [{"azimuth": major, "dip": dip}, {"azimuth": minor, "dip": 0}, {"azimuth": 0, "dip": 90}]


def _unit_vector(azimuth: float, dip: float = 0) -> Array:
    """The azimuth is clockwise from north, and the dip upwards."""
    turn, rise = math.radians(azimuth), math.radians(dip)
    return np.array([math.sin(turn) * math.cos(rise), math.cos(turn) * math.cos(rise), math.sin(rise)])


def _copy(value: Any) -> Any:
    if is_labelled(value):
        return value.copy(deep=True)
    if isinstance(value, Mapping):
        return {name: _copy(item) for name, item in value.items()}
    if isinstance(value, list):
        return [_copy(item) if isinstance(item, (list, dict)) else item for item in value]
    return value.copy() if hasattr(value, "copy") else value
