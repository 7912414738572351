"""Turns a user's arrays and tables into what the service reads, with no value changed."""

from __future__ import annotations

import numbers
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Columns = dict[str, NDArray[Any]]

# The names by which the service finds a column that the call does not name.
LONGITUDES, LATITUDES = ("lon", "long", "lng", "longitude"), ("lat", "latitude")
EASTINGS = ("easting", "east", "xlocation", "xcoord", "x_coord", "x-coordinate", "x_coordinate", "point_x")
NORTHINGS = ("northing", "north", "ylocation", "ycoord", "y_coord", "y-coordinate", "y_coordinate", "point_y")
_HEIGHTS = ("z", "zlocation", "zcoord", "z_coord", "point_z")
_DEFAULT_COLUMNS = ("x", "y", "value", *EASTINGS, *NORTHINGS, *_HEIGHTS, *LONGITUDES, *LATITUDES)

_MIN_CSV_ROWS = 1000


def as_numbers(values: Any, name: str) -> Array:
    array = _as_array(values)
    if array.dtype != np.float64:
        raise TypeError(f"{name} must hold real numbers.")
    return array


def key_of(name: Any) -> str:
    """A column's name as the service compares it: letter case and a unit in brackets are no part of it."""
    return re.sub(r"(?<=.)[(\[].*[)\]]$", "", str(name).strip()).strip().lower()


def items_of(table: Any) -> list[tuple[Any, Any]] | None:
    """Each column after its name, or None for what is not columns."""
    if isinstance(table, np.ndarray) and table.dtype.names:
        return [(name, table[name]) for name in table.dtype.names]
    return list(table.items()) if hasattr(table, "columns") or (isinstance(table, Mapping) and "features" not in table) else None


def columns_of(table: Any, named: Iterable[str]) -> Columns | None:
    """A table's columns, or None for what is not columns.

    A column that the request cannot use is left empty, and keeps its name so that the service can list it in an error.
    """
    if (items := items_of(table)) is None:
        return None
    wanted = {key_of(name) for name in (*_DEFAULT_COLUMNS, *named)}
    columns: Columns = {}
    for label, cells in items:
        name = str(label)
        if key_of(name) not in wanted:
            columns[name] = np.empty(0)
        elif name in columns:
            raise ValueError(f"The table has two columns named {name!r}.")
        else:
            columns[name] = np.atleast_1d(_as_array(cells))
            if columns[name].ndim > 1:
                raise ValueError(f"Column {name!r} must have one axis, but has shape {columns[name].shape}.")
    return columns


def factors_in(table: Any, names: Iterable[str]) -> list[str]:
    """The named columns that pandas holds as categories. Their levels may be numbers, which the service would take for a slope."""
    items = table.items() if hasattr(table, "items") else []
    factors = {key_of(label) for label, cells in items if getattr(getattr(cells, "dtype", None), "name", "") == "category"}
    return [name for name in names if key_of(name) in factors]


def as_csv(columns: Columns) -> bytes | None:
    """A large table of numbers as CSV, or None where only JSON is sure to carry it unchanged."""
    filled = {name: cells for name, cells in columns.items() if len(cells)}
    lengths = {len(cells) for cells in filled.values()}
    # The service's CSV reader trims blanks and comment marks from a header.
    is_plain = all(cells.dtype == np.float64 and re.fullmatch(r"\w(.*\S)?", name) for name, cells in filled.items())
    if not is_plain or len(lengths) != 1 or lengths.pop() < _MIN_CSV_ROWS:
        return None
    empty = [name for name in columns if name not in filled]
    header = ",".join('"' + name.replace('"', '""') + '"' for name in (*filled, *empty))
    row = ",".join(["%r"] * len(filled) + [""] * len(empty))
    return "\n".join([header, *(row % cells for cells in zip(*(cells.tolist() for cells in filled.values())))]).encode()


def _as_array(values: Any) -> NDArray[Any]:
    """Float64 with NaN for what is missing, or else text. NumPy's own cast would take dates as counts and drop masks."""
    array = np.asarray(values)
    mask = values.isna() if hasattr(values, "isna") else values.mask if isinstance(values, np.ma.MaskedArray) else False
    missing = np.broadcast_to(mask, array.shape)
    if array.dtype.kind == "O":
        missing = missing | np.reshape([cell is None for cell in array.flat], array.shape).astype(bool)
    if array.dtype.kind in "fiub" or (array.dtype.kind == "O" and all(isinstance(cell, numbers.Real) for cell in array[~missing])):
        return (np.where(missing, np.nan, array) if missing.any() else array).astype(np.float64, copy=False)
    return np.where(missing, "", array.astype(str))
