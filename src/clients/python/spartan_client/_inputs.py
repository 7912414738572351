"""Puts a call's arguments in the service's terms, and keeps what the result needs to know of them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ._columns import data_y, has_named_value, named_columns, numbers_as_names, point_coordinates
from ._crs import LON_LAT, code_only, crs_name, standard_name
from ._files import Dataset, Upload, is_path, read_file
from ._geoframes import data_table, is_placed_by_columns, points_table
from ._lengths import warn_of_short_lengths
from ._rasters import Labelled, grid_of_file, is_labelled
from ._request import LARGE_INPUTS, camel_cased
from ._systems import Systems
from ._tables import Array, columns_of, factors_in, items_of, key_of
from ._vectors import attributes_of, coordinates_of, is_frame, is_vector, polygons_of, vector_crs

# Likely guesses at an option's name, with what is meant. The service suggests the nearest name by spelling, which for these is wrong.
_MEANT_OPTIONS = {
    "value": "value_column", "values": "value_column", "column": "value_column", "x": "x_column", "y": "y_column", "z": "z_column",
    "drift": "drift_columns", "covariates": "drift_columns", "formula": "value_column, data_transform and drift_columns",
    "nmax": "neighbors", "maxdist": "max_distance", "nsim": "realizations",
}


class Inputs:
    """The arguments of one call. Each input that is in memory has a method here, which gives what is sent in its place.

    Attributes:
        fields: What is sent: plain values, columns, GeoJSON and files.
        systems: The inputs' reference systems.
        targets: The points or areas, as the GeoDataFrame that was given or as rows of coordinates; else None.
        centres: The coordinates of the xarray object whose grid the result will have, if there is one.
        axis_names: That object's own names for x, y and z.
    """

    def __init__(self, arguments: Mapping[str, Any]) -> None:
        self.fields = fields = camel_cased(arguments)
        if guess := min(fields.keys() & _MEANT_OPTIONS, default=None):
            raise TypeError(f"{guess} is not an option. Give {_MEANT_OPTIONS[guess]}.")
        self.systems = Systems(crs_name(fields.pop("dataCrs", None)), crs_name(fields.pop("pointsCrs", None)))
        self.targets: Any = None
        self.centres: dict[str, Array] = {}
        self.axis_names: dict[str, str] = {}
        self._data_y: Array | None = None
        # The input that says where the result's values lie.
        self._grid_source = next((name for name in ("grid", "points", "areas", "raster", "data") if name in fields), None)

        for name in {"driftColumns", "categoryColumns"} & fields.keys():
            # In a query, a bare name would be split at any comma.
            fields[name] = [fields[name]] if isinstance(fields[name], str) else [str(column) for column in fields[name]]
        readers = {
            "data": self._data, "points": self._points, "raster": self._raster, "mask": self._mask, "areas": self._areas, "grid": self._grid
        }
        for name, read in readers.items():
            given = fields.get(name)
            is_file = name in LARGE_INPUTS and (isinstance(given, (Dataset, Upload)) or is_path(given, name))
            if is_file:
                self._file(name, fields.pop(name))
            elif given is not None:
                fields[name] = read(given)
            if is_file or _is_geojson_with_system(given, name):
                self.systems.unread.append(name)
        fields.update(self.systems.settle())
        if self._data_y is not None and standard_name(self.systems.of_data) == LON_LAT:
            warn_of_short_lengths(fields, self._data_y)

    def _file(self, name: str, given: Any) -> None:
        if not isinstance(given, Dataset):
            self.fields[name] = given if isinstance(given, Upload) else read_file(given, name)
        elif name == "points":
            raise TypeError("points cannot be a Dataset. Give a path, a table or coordinates.")
        else:
            self.fields["dataset" if name == "data" else name] = given.name

    def _data(self, given: Any) -> Any:
        if not _is_geojson_with_system(given, "data"):
            self.systems.known["data"] = None
        if is_labelled(given):
            given = self._labelled_data(given)
        elif is_vector(given):
            given = self._vector_data(given)
        else:
            self.fields.update(numbers_as_names(self.fields, (label for label, _ in items_of(given) or [])))
        if (items := items_of(given)) is None:
            return given
        if factors := factors_in(given, self.fields.get("driftColumns", [])):
            self.fields["categoryColumns"] = list(dict.fromkeys(self.fields.get("categoryColumns", []) + factors))
        labels = [str(label) for label, _ in items]
        # With no name for the value all the columns are sent, so that the service can find it, or list them in its error.
        columns = columns_of(given, named_columns(self.fields) if has_named_value(self.fields, labels) else labels)
        self._data_y, are_degrees = data_y(self.fields, columns or {})
        if are_degrees:
            self.systems.in_degrees.add("data")
        return columns

    def _labelled_data(self, given: Any) -> Any:
        """An xarray object as a GeoTIFF, whose grid is then the map's, or where it is no raster as a table."""
        named, x_column = named_columns(self.fields), self.fields.get("xColumn")
        array = Labelled(given, "data", [*named, "value", "z"] if has_named_value(self.fields, getattr(given, "data_vars", [])) else None)
        # The array's system is that of its own coordinates, and says nothing of any others that the call names.
        if x_column is None or key_of(x_column) == key_of(array.x_name):
            self._add_system(array, "data")
        if x_column is None and array.is_raster():
            self._keep_centres(array, "data")
            self._data_y = array.centres()["y"]
            return array.geotiff(crs=None)
        return array.table(named)

    def _vector_data(self, given: Any) -> dict[Any, Any]:
        if not (attributes := attributes_of(given)):
            raise ValueError("data has places but no values. Give a GeoDataFrame with a column of them.")
        self.fields.update(numbers_as_names(self.fields, attributes))
        if is_placed_by_columns(given, "data", self.fields, self.systems.stated["data"]):
            return attributes
        self.systems.add("data", vector_crs(given))
        table, options = data_table(given, self.fields)
        self.fields.update(options)
        return table

    def _points(self, given: Any) -> Any:
        named = named_columns(self.fields)
        if is_vector(given):
            if not is_placed_by_columns(given, "points", self.fields, self.systems.stated["points"]):
                return self._vector_points(given)
            given = attributes_of(given)
        elif is_labelled(given):
            array = Labelled(given, "points", [*named, "z"])
            self._add_system(array, "points")
            # A DataArray with no x of its own holds the coordinates as its values.
            given = array.table(named) if array.x_name or isinstance(given, Mapping) else given.values
        if columns := columns_of(given, named):
            coordinates, are_degrees = point_coordinates(self.fields, columns)
            if not are_degrees or self.systems.can_points_be_degrees:
                self.targets = coordinates
                if are_degrees:
                    self.systems.in_degrees.add("points")
            return columns
        rows = np.array(given, object) if isinstance(given, (list, tuple)) else given
        if isinstance(rows, np.ndarray) and all(isinstance(cell, (int, float, np.number)) for cell in rows.flat[:1]):
            self.targets = rows.copy()
        return given

    def _vector_points(self, given: Any) -> Any:
        self.systems.add("points", vector_crs(given))
        coordinates = coordinates_of(given, "points")
        self.targets = given.copy() if is_frame(given) else np.column_stack(list(coordinates.values()))
        return points_table(given, coordinates, self.fields)

    def _raster(self, given: Any) -> Upload:
        if not is_labelled(given):
            raise TypeError(f"raster must be an xarray object, a path or a Dataset, but is a {type(given).__name__}.")
        drift = self.fields.get("driftColumns", [])
        # Without any of the drift's bands all are sent, as the first one masks the map and an error lists the others.
        has_drift = not set(map(key_of, drift)).isdisjoint(map(key_of, getattr(given, "data_vars", [])))
        array = Labelled(given, "raster", drift if has_drift else None)
        self._keep_centres(array, "raster")
        return array.geotiff(self._add_system(array, "raster"))

    def _mask(self, given: Any) -> Any:
        if is_labelled(given):
            array = Labelled(given, "mask")
            return array.outline(self._add_system(array, "mask"))
        return self._polygons(given, "mask", [])

    def _areas(self, given: Any) -> Any:
        if is_labelled(given):
            array = Labelled(given, "areas")
            return array.zones(self._add_system(array, "areas"))
        self.targets = given.copy() if is_frame(given) else None
        return self._polygons(given, "areas", self.fields.get("driftColumns", []))

    def _polygons(self, given: Any, name: str, properties: list[str]) -> Any:
        if not is_vector(given):
            return given
        self.systems.add(name, vector_crs(given))
        return polygons_of(given, name, properties)

    def _grid(self, given: Any) -> Any:
        if is_labelled(given):
            array = Labelled(given, "grid")
            self._keep_centres(array, "grid")
            crs, fields = array.crs(), array.grid().fields
        elif is_path(given, "grid"):
            grid, crs = grid_of_file(given)
            fields = grid.fields
        elif isinstance(given, Mapping):
            crs = crs_name(next((value for name, value in given.items() if name.lower() == "crs"), None))
            fields = {name: value for name, value in given.items() if name.lower() != "crs"}
        else:
            raise TypeError(
                f"grid must be a dict, an xarray object or the path of a raster, but is a {type(given).__name__}. "
                "Give other targets as points=... or areas=..."
            )
        self.systems.add("grid", crs)
        return {**fields, "crs": crs} if code_only(crs) else fields

    def _add_system(self, array: Labelled, name: str) -> str | None:
        return self.systems.add(name, array.crs(self.systems.stated.get(name)))

    def _keep_centres(self, array: Labelled, name: str) -> None:
        if name == self._grid_source:
            self.centres, self.axis_names = array.centres(), array.axis_names()


def _is_geojson_with_system(given: Any, name: str) -> bool:
    """GeoJSON points are in EPSG:4326 unless they name another system. GeoJSON polygons have one only if they name it."""
    is_geojson = isinstance(given, Mapping) and not is_labelled(given) and "features" in given
    return is_geojson and (name in ("data", "points") or "crs" in given)
