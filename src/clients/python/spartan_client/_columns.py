"""Foresees which of a table's columns the service will take as the coordinates and the value."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ._tables import EASTINGS, LATITUDES, LONGITUDES, NORTHINGS, Array, Columns, key_of


class Coordinates(NamedTuple):
    """Coordinates that were found in a table, and whether the service will take them for degrees because of their columns' names."""

    values: Array | None
    are_degrees: bool = False


def named_columns(fields: Mapping[str, Any]) -> list[str]:
    """The columns that a call names in any of its options."""
    return [str(column) for option in _column_options(fields) for column in np.ravel(fields[option])]


def numbers_as_names(fields: Mapping[str, Any], labels: Iterable[Any]) -> dict[str, Any]:
    """The options that name columns, with a name for each number, since the columns are not sent in the table's own order."""
    names = list(map(str, labels))
    keys = set(map(key_of, names))
    by_number = {str(number): name for number, name in enumerate(names, 1) if str(number) not in keys}

    def named(given: Any) -> Any:
        return list(map(named, given)) if isinstance(given, list) else by_number.get(str(given), given)

    return {option: named(fields[option]) for option in _column_options(fields)}


def has_named_value(fields: Mapping[str, Any], columns: Iterable[Any]) -> bool:
    """Whether the value is found by a name. Otherwise the service takes the only other column of numbers."""
    return "valuecolumn" in map(str.lower, fields) or "value" in map(key_of, columns)


def data_y(fields: Mapping[str, Any], columns: Columns) -> Coordinates:
    """The y of a table of data."""
    cells = {key_of(name): column for name, column in columns.items() if column.dtype == float}
    y = next((name for name in (key_of(fields.get("yColumn", "y")), *LATITUDES) if name in cells), None)
    if y is None:
        return Coordinates(None)
    is_by_usual_names = not {"xColumn", "yColumn"} & fields.keys() and cells.keys().isdisjoint(EASTINGS)
    return Coordinates(cells[y], is_by_usual_names and y in LATITUDES and not cells.keys().isdisjoint(LONGITUDES))


def point_coordinates(fields: Mapping[str, Any], columns: Columns) -> Coordinates:
    """A row of coordinates for each of a table's points, if it is certain which columns the service will take."""
    keys = list(map(key_of, columns))
    cells = {key_of(name): column for name, column in columns.items() if len(column) and column.dtype == float}
    x, y, z = (key if (key := key_of(fields.get(f"{axis}Column", axis))) in keys else axis for axis in "xyz")
    longitude, latitude = (next((name for name in names if name in cells), "") for names in (LONGITUDES, LATITUDES))
    has_planar_axes = {x, y} <= cells.keys() or not cells.keys().isdisjoint(("x", "y", *EASTINGS, *NORTHINGS))
    are_degrees = bool(longitude and latitude) and not has_planar_axes
    if are_degrees:
        x, y = longitude, latitude
    # Two columns may differ only in letter case, as when R's row numbers come as a column X beside x.
    is_certain = all(keys.count(axis) == 1 and axis in cells for axis in (x, y)) and len(set(map(len, cells.values()))) == 1
    return Coordinates(np.column_stack([cells[axis] for axis in (x, y, z) if axis in cells]) if is_certain else None, are_degrees)


def _column_options(fields: Mapping[str, Any]) -> list[str]:
    return [option for option in fields if option.lower().endswith(("column", "columns"))]
