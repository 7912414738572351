"""Turns GeoPandas and shapely points into the tables that the service reads as data and as targets."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ._columns import named_columns
from ._crs import LON_LAT
from ._errors import warn
from ._tables import Array, Columns, as_numbers, columns_of, key_of
from ._vectors import attributes_of, coordinates_of, holds_points, vector_crs

# A column that is this close to a coordinate, as a share of it, is a copy that was only rounded.
_COPY_TOLERANCE = 1e-9


def is_placed_by_columns(frame: Any, argument: str, fields: Mapping[str, Any], stated_crs: str | None) -> bool:
    """Whether a GeoDataFrame is to be read as a plain table, without its geometry and its reference system.

    Columns x and y are the coordinates of any table, and so of a GeoDataFrame too. Its geometry is used beside them only where that
    changes neither the coordinates nor the unit of the model's lengths.
    """
    table = {key_of(label): cells for label, cells in attributes_of(frame).items()}
    keys = {axis: key_of(fields.get(f"{axis}Column", axis)) for axis in "xy"}
    named_axes = [axis for axis in "xy" if f"{axis}Column" in fields]
    used_otherwise = {key_of(column) for column in named_columns(fields)} - {keys[axis] for axis in named_axes}
    columns = {axis: table[key] for axis, key in keys.items() if key in table and key not in used_otherwise}
    if len(columns) < 2 and not named_axes:
        return False
    if not holds_points(frame):
        return True
    coordinates = coordinates_of(frame, argument)
    if not all(_is_copy(cells, coordinates[axis]) for axis, cells in columns.items()):
        if not named_axes:
            warn(f"The columns x and y of {argument} differ from its geometry, and were used. Drop them to use the geometry.")
        return True
    is_in_plain_degrees = argument == "data" and vector_crs(frame) == LON_LAT and not stated_crs
    if is_in_plain_degrees:
        warn("data was placed by its columns, so lengths are in degrees. Give data_crs=4326 to work in metres.")
    return is_in_plain_degrees


def data_table(frame: Any, fields: Mapping[str, Any]) -> tuple[dict[Any, Any], dict[str, str]]:
    """The attributes with the points as further columns, and the options that name those columns where they cannot be x, y and z."""
    table, options = attributes_of(frame), {}
    labels = {key_of(label): label for label in table}
    named = {key_of(name) for name in named_columns(fields)}
    for axis, cells in coordinates_of(frame, "data").items():
        if f"{axis}Column" in fields:
            continue
        name = axis
        if axis in labels and axis in named:
            # The column has another use, as when the values are called y.
            name = options[f"{axis}Column"] = f"geometry_{axis}"
        elif axis in labels and not _is_copy(table.pop(labels[axis]), cells):
            warn(f"The column {labels[axis]!r} of data differs from its geometry, which was used. To use it, give it as {axis}_column.")
        table[name] = cells
    return table, options


def points_table(points: Any, coordinates: Mapping[str, Array], fields: Mapping[str, Any]) -> Columns | None:
    """The coordinates, with the attributes that are covariates or the height."""
    drift = {key_of(name) for name in fields.get("driftColumns", [])}
    height = key_of(fields.get("zColumn", "z"))
    attributes = attributes_of(points)
    has_height_column = "zColumn" in fields and height in map(key_of, attributes)
    axes = {axis: cells for axis, cells in coordinates.items() if not (axis == "z" and has_height_column)}
    table, wanted = {}, {*drift, height}
    for name, cells in attributes.items():
        if key_of(name) in wanted and key_of(name) not in axes:
            table[name] = cells
        elif key_of(name) in drift and not _is_copy(cells, axes[key_of(name)]):
            raise ValueError(f"The drift column {name!r} of points has the name of one of their coordinates. Rename it.")
    return columns_of({**axes, **table}, wanted)


def _is_copy(column: Any, coordinates: Array) -> bool:
    try:
        return bool(np.allclose(as_numbers(column, "column"), coordinates, rtol=_COPY_TOLERANCE, atol=0, equal_nan=True))
    except TypeError:
        return False
