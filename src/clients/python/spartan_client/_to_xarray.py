"""Labels values by the CF conventions, so that GDAL, rioxarray and a GIS put them in their place."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._crs import standard_name
from ._errors import warn
from ._grid import Grid
from ._optional import require
from ._places import Places
from ._tables import Array
from ._vectors import coordinates_of, holds_points, is_frame

# The name that rioxarray gives to the variable that holds the reference system.
_GRID_MAPPING = "spatial_ref"


def to_dataset(layers: Mapping[str, Array], places: Places, attributes: Mapping[str, Any]) -> Any:
    xarray = require("xarray", "to_xarray")
    system = _system(places.crs)
    dims = list(places.coords)
    coords = {name: (name, values) for name, values in places.coords.items()}
    coords.update({name: ("point", values) for name, values in _point_coordinates(places.targets).items()})
    # NetCDF has no place for None or for a dict.
    given = {"crs": places.crs, **attributes}
    attrs = {name: json.dumps(value) if isinstance(value, dict) else value for name, value in given.items() if value is not None}
    dataset = xarray.Dataset({name: (dims, values) for name, values in layers.items()}, coords, attrs)
    for axis in {"x", "y", "z"} & coords.keys():
        dataset[axis].attrs.update(_axis_attributes(axis, system))
        # CF allows no missing values in a coordinate.
        dataset[axis].encoding["_FillValue"] = None
    if system is not None:
        dataset.coords[_GRID_MAPPING] = ((), 0, {**system.to_cf(), **_geotransform_of_strip(places.grid)})
    for layer in dataset.data_vars.values():
        layer.encoding["_FillValue"] = np.nan
        if system is not None:
            layer.encoding["grid_mapping"] = _GRID_MAPPING
    return dataset.rename({axis: name for axis, name in (places.axis_names or {}).items() if axis in dims and axis != name})


def _system(crs: str | None) -> Any:
    if crs is None:
        return None
    try:
        pyproj = require("pyproj", "Describing a reference system")
    except ImportError as failure:
        warn(f"The array names its system only in the attribute crs, which GDAL does not read. {failure}")
        return None
    try:
        return pyproj.CRS(standard_name(crs))
    except pyproj.exceptions.CRSError:
        warn(f"The array names its system only in the attribute crs, since this version of PROJ does not know {crs}.")
        return None


def _point_coordinates(targets: Any) -> dict[str, Array]:
    if isinstance(targets, list) and targets and targets[0]["geometry"]["type"] == "Point":
        targets = np.array([feature["geometry"]["coordinates"] for feature in targets], float)
    if isinstance(targets, np.ndarray):
        return dict(zip("xyz", targets.T))
    return coordinates_of(targets, "points") if is_frame(targets) and holds_points(targets) else {}


def _axis_attributes(axis: str, system: Any) -> dict[str, str]:
    if axis == "z":
        return {"axis": "Z", "positive": "up"}
    if system is not None and system.is_geographic:
        name, units = ("longitude", "degrees_east") if axis == "x" else ("latitude", "degrees_north")
        return {"axis": axis.upper(), "standard_name": name, "units": units}
    attributes = {"standard_name": f"projection_{axis}_coordinate"}
    if system is None:
        return attributes
    # GDAL takes an axis X that is not in metres for longitude, and would move a grid that lies between 180 and 360.
    metres = system.axis_info[0].unit_conversion_factor
    return {**attributes, "axis": axis.upper(), "units": "m"} if metres == 1 else {**attributes, "units": f"{metres} m"}


def _geotransform_of_strip(fields: Mapping[str, Any] | None) -> dict[str, str]:
    """GDAL takes the cells' size from the coordinates, which fails for a single row or column.

    Only such a grid states its placement, since slicing an array would leave the statement stale.
    """
    if fields is None or (grid := Grid(fields)).names[-2:] != "yx" or 1 not in grid.shape[-2:]:
        return {}
    y, x = grid.axes[-2:]
    return {"GeoTransform": f"{x.edges[0]} {x.step} 0 {y.edges[0]} 0 {y.step}"}
