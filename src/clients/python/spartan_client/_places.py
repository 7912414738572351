"""Where a result's values lie: on a grid, at points or over areas."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ._crs import LON_LAT, are_same, code_only, standard_name
from ._grid import Grid
from ._inputs import Inputs
from ._tables import Array


class Places(NamedTuple):
    """`targets` is a GeoDataFrame or a GeoSeries, an array with a row for each point, a list of GeoJSON features, or None.

    `axis_names` are those of the xarray object that gave the grid.
    """

    coords: dict[str, Array]
    crs: str | None
    grid: dict[str, Any] | None = None
    targets: Any = None
    axis_names: dict[str, str] | None = None


def places_of(inputs: Inputs, used: Mapping[str, Any] | None, shape: tuple[int, ...], first_realization: int = 0) -> Places:
    """The places of an array of this shape. `used` is the answer's grid, which a service of version 1.0 does not give."""
    fields, crs = used or inputs.fields.get("grid"), inputs.systems.of_targets
    grid, targets = None, inputs.targets
    coords: dict[str, Any]
    if fields is None:
        coords = {_item_name(inputs): np.arange(shape[-1])}
        if isinstance(targets, np.ndarray):
            targets = targets.astype(float).reshape(shape[-1], -1) if targets.size else np.empty((0, 2))
    else:
        cells = Grid(fields)
        # A system keeps the name that the caller wrote.
        if (answered := cells.fields.get("crs")) and not (crs and are_same(crs, answered)):
            crs = answered
        coords = {axis.name: inputs.centres.get(axis.name, axis.origin + axis.step * np.arange(axis.cells)) for axis in cells.axes}
        grid = {**Grid.of_axes(cells.axes[::-1]).fields, **({"crs": crs} if crs else {})}
    if len(shape) > len(coords):
        coords = {"realization": int(first_realization) + np.arange(shape[0]), **coords}
    return Places(coords, crs, grid, targets, inputs.axis_names)


def places_of_features(inputs: Inputs, collection: Mapping[str, Any]) -> Places:
    """The places of a GeoJSON answer, which names any system but EPSG:4326, and cannot tell that from none."""
    features = collection["features"]
    if "crs" in collection:
        crs = standard_name(collection["crs"]["properties"]["name"])
    else:
        crs = LON_LAT if code_only(inputs.systems.of_targets) else inputs.systems.without_code
    coords: dict[str, Any] = {_item_name(inputs): np.arange(len(features))}
    return Places(coords, crs, targets=features)


def _item_name(inputs: Inputs) -> str:
    return "area" if "areas" in inputs.fields else "point"
