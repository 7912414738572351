"""The results that have places: simulated fields and kriged maps."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._geotiff import geotiff_bytes
from ._grid import Grid
from ._optional import require
from ._places import Places
from ._plots import plot_layers
from ._summary import count, summarize_map
from ._tables import Array
from ._to_geopandas import to_frame
from ._to_xarray import to_dataset

if TYPE_CHECKING:
    import xarray


@dataclass(frozen=True, eq=False, repr=False)
class Field:
    """Simulated values, which NumPy and Matplotlib take as an array. `coords` has an entry for each axis, in order.

    `model` is the model that a fit gave, `lambda_` the power of a Box-Cox transform, and `grid` the grid that was used, which another
    call can take.
    """

    values: Array
    coords: dict[str, Array]
    crs: str | None
    seed: int
    method: str
    covariance_error: float | None
    model: dict[str, Any] | None = None
    lambda_: float | None = None
    grid: dict[str, Any] | None = None
    _targets: Any = None
    _axis_names: dict[str, str] | None = None

    def __array__(self, dtype: DTypeLike = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype) if copy else np.asarray(self.values, dtype)

    def __repr__(self) -> str:
        title = f"Field of {count(len(self.values), 'realisation')}" if "realization" in self.coords else "Field"
        return summarize_map(title, {"value": self.values}, self._places, self.model, **self._facts)

    def plot(self, *, ax: Any = None, **style: Any) -> Any:
        """Draws the field, or an ensemble's first, and gives the Axes. `style` goes to Matplotlib. Of a volume it is the middle slice."""
        name, values = next(iter(self._realizations().items()))
        return plot_layers({name: values}, self._places, ax, style)

    def to_xarray(self) -> xarray.DataArray:
        """The values with their coordinates and reference system, by the CF conventions, and the rest as attributes. Needs xarray."""
        dataset = to_dataset({"value": self.values}, self._places, {**self._facts, "model": self.model})
        array: xarray.DataArray = dataset["value"]
        array.attrs.update(dataset.attrs)
        return array

    def to_geopandas(self) -> Any:
        """A GeoDataFrame of the points, or of the cells that have values, with the column `value`, or `realization_0` and so on."""
        return to_frame(self._realizations(), self._places, "to_geopandas")

    def to_geotiff(self, path: str | os.PathLike[str]) -> None:
        """Writes a 2-D grid as a north-up GeoTIFF, with a band for each realisation. Needs rasterio."""
        _write_geotiff(self._realizations(), self._places, path)

    @property
    def _places(self) -> Places:
        return Places(self.coords, self.crs, self.grid, self._targets, self._axis_names)

    @property
    def _facts(self) -> dict[str, Any]:
        return {"seed": self.seed, "method": self.method, "covariance_error": self.covariance_error, "lambda": self.lambda_}

    def _realizations(self) -> dict[str, Array]:
        if "realization" not in self.coords:
            return {"value": self.values}
        return {f"realization_{number}": values for number, values in zip(self.coords["realization"], self.values)}


@dataclass(frozen=True, eq=False, repr=False)
class Kriging:
    """Kriged values, NaN where a target is masked or has no neighbour. `coords` has an entry for each axis, in order.

    `layers` holds each layer that was asked for, and `kriged["above:500"]` picks one. `estimate` and `variance` are None if they were not
    asked for. `model` is the model that a fit gave, `lambda_` the power of a Box-Cox transform, and `grid` the grid that was used, which
    another call can take. `solver_error` is the error of a solution by iteration, as a share of the model's standard deviation.
    """

    # With Any in place of None, those who did ask for a layer need not prove it to a type checker.
    estimate: Array | Any
    variance: Array | Any
    coords: dict[str, Array]
    crs: str | None
    model: dict[str, Any] | None = None
    layers: dict[str, Array] = field(default_factory=dict)
    solver_error: float | None = None
    lambda_: float | None = None
    grid: dict[str, Any] | None = None
    _targets: Any = None
    _axis_names: dict[str, str] | None = None

    def __post_init__(self) -> None:
        own = {name: values for name, values in (("estimate", self.estimate), ("variance", self.variance)) if values is not None}
        object.__setattr__(self, "layers", {**self.layers, **own})

    def __getitem__(self, layer: str) -> Array:
        name = layer if layer in self.layers else layer_name(layer)
        if name not in self.layers:
            raise KeyError(f"There is no layer {layer!r}, only {', '.join(self.layers)}. Ask krige for it in layers.")
        return self.layers[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.layers)

    def __repr__(self) -> str:
        return summarize_map("Kriging", self.layers, self._places, self.model, **self._facts)

    def plot(self, layer: str | None = None, *, ax: Any = None, **style: Any) -> Any:
        """Draws one layer, or each in a panel, and gives the Axes. `style` goes to Matplotlib. Of a volume it is the middle slice."""
        return plot_layers(_computed(self.layers if layer is None else {layer: self[layer]}), self._places, ax, style)

    def to_xarray(self) -> xarray.Dataset:
        """A variable for each layer, with the coordinates and the reference system, by the CF conventions. Needs xarray."""
        attributes = {"Conventions": "CF-1.8", **self._facts, "model": self.model}
        dataset: xarray.Dataset = to_dataset(self.layers, self._places, attributes)
        return dataset

    def to_geopandas(self) -> Any:
        """A GeoDataFrame with a column for each layer: the points or areas with their own columns, or the cells that have values."""
        return to_frame(_computed(self.layers), self._places, "to_geopandas")

    def to_geotiff(self, path: str | os.PathLike[str]) -> None:
        """Writes a 2-D grid as a north-up GeoTIFF, with a band for each layer. Needs rasterio."""
        _write_geotiff(self.layers, self._places, path)

    @property
    def _places(self) -> Places:
        return Places(self.coords, self.crs, self.grid, self._targets, self._axis_names)

    @property
    def _facts(self) -> dict[str, Any]:
        return {"solver_error": self.solver_error, "lambda": self.lambda_}


def layer_name(layer: str) -> str:
    """A layer's name as the service spells it."""
    kind, colon, number = str(layer).partition(":")
    return kind.strip().lower() + colon + number.strip()


def _computed(layers: Mapping[str, Array]) -> Mapping[str, Array]:
    """Lazy layers are computed together, since one request gives a window of them all."""
    if all(isinstance(values, np.ndarray) for values in layers.values()):
        return layers
    return dict(zip(layers, require("dask", "A lazy map").compute(*layers.values())))


def _write_geotiff(bands: Mapping[str, Array], places: Places, path: str | os.PathLike[str]) -> None:
    if places.grid is None or Grid(places.grid).names != "yx":
        raise ValueError("A GeoTIFF holds a 2-D grid. For points or areas use to_geopandas, and for other grids to_xarray.")
    Path(path).expanduser().write_bytes(geotiff_bytes(list(_computed(bands).items()), Grid(places.grid), places.crs, "to_geotiff"))
