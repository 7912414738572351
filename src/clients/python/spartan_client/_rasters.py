"""Reads the arrays of xarray and rioxarray: their axes, their reference system, and their values as GDAL would give them."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._crs import LON_LAT, code_only, crs_name, pyproj_crs, title_of
from ._errors import warn
from ._files import Upload, existing
from ._geotiff import geotiff_bytes
from ._grid import Axis, Grid
from ._optional import is_instance, require
from ._tables import Array, key_of
from ._vectors import feature_collection

# The names and the CF standard names by which an axis is known. rioxarray calls a rotated raster's coordinates xc and yc.
_AXIS_NAMES = {
    "x": ("x", "xc", "easting", "projection_x_coordinate", "lon", "long", "longitude"),
    "y": ("y", "yc", "northing", "projection_y_coordinate", "lat", "latitude"),
    "z": ("z",),
}
# NumPy's kinds of float, integer, unsigned integer and boolean.
_NUMBER_KINDS = "fiub"
_SYSTEM_ATTRIBUTES = ("crs_wkt", "spatial_ref", "grid_mapping_name")

# Coordinates that are this share of a cell from even steps were only rounded.
_UNEVENNESS = 1e-3


def is_labelled(value: Any) -> bool:
    return is_instance(value, "xarray", "DataArray", "Dataset")


class Labelled:
    """A DataArray or a Dataset that was given as some argument. Of a Dataset's variables only the `wanted` are read, or else all."""

    def __init__(self, value: Any, argument: str, wanted: Collection[str] | None = None) -> None:
        self._value = value
        self._argument = argument
        self._wanted = None if wanted is None else set(map(key_of, wanted))
        self._is_dataset = is_instance(value, "xarray", "Dataset")
        self._variables = value.variables if self._is_dataset else value.coords
        self._axes = {axis: name for axis in "zyx" if (name := self._coordinate(axis)) is not None}

    @property
    def x_name(self) -> str | None:
        """The array's own name for its x."""
        return str(self._axes["x"]) if "x" in self._axes else None

    def crs(self, stated: str | None = None) -> str | None:
        """The system that the array names. Failing that and any stated one, longitude and latitude are EPSG:4326."""
        declared = self._declared_crs()
        if self.x_name is None:
            return declared
        units = str(self._variables[self._axes["x"]].attrs.get("units")).lower()
        is_longitude = units.startswith("degree") or self.x_name.lower().startswith("lon")
        # Weather models often give a projection beside coordinates that are in degrees or in kilometres.
        if declared and (is_longitude or units.startswith(("km", "kilomet"))):
            system = pyproj_crs(declared)
            if not (system.is_geographic if is_longitude else system.axis_info[0].unit_conversion_factor == 1000):
                raise ValueError(
                    f"{self._argument} is in {title_of(declared)}, but its {self.x_name} is in {'degrees' if is_longitude else units}. "
                    "Give it coordinates in that system's units, or correct the system with rio.write_crs."
                )
        if declared or stated or not is_longitude:
            return declared
        if not units.startswith("degree"):
            warn(f"{self._argument} has longitudes but no reference system, and was taken as {LON_LAT}. rio.write_crs names one.")
        return LON_LAT

    def is_raster(self) -> bool:
        """Whether this is numbers on an even, upright, flat grid."""
        try:
            return all(array.dtype.kind in _NUMBER_KINDS for _, array in self._arrays(tuple(self._flat_sizes())))
        except ValueError:
            return False

    def centres(self) -> dict[str, Array]:
        """The array's own coordinates along each axis, rising. xarray aligns arrays only if theirs agree to the last digit."""
        return {axis: np.sort(self._variables[name].values) for axis, name in self._axes.items() if self._variables[name].ndim == 1}

    def axis_names(self) -> dict[str, str]:
        """The array's own name for each axis that is one of its dimensions."""
        return {axis: str(name) for axis, name in self._axes.items() if name in self._value.dims}

    def grid(self) -> Grid:
        dims = {axis: self._variables[name].dims for axis, name in self._axes.items() if axis != "z" or self._variables[name].ndim}
        if "x" not in dims:
            raise ValueError(f"{self._argument} has no coordinate x, lon or longitude. Name its axes so, with rename or assign_coords.")
        if any(len(own) != 1 for own in dims.values()) or len(set(dims.values())) < len(dims):
            raise self._not_a_grid("does not have a dimension for each of its coordinates, as an upright grid does")
        return Grid.of_axes([self._even(axis, centres.astype(float), centres.dtype) for axis, centres in self.centres().items()])

    def geotiff(self, crs: str | None) -> Upload:
        bands = list(self._bands())
        for name, values in bands:
            if values.dtype.kind != "f":
                raise ValueError(
                    f"{self._argument} must hold numbers, but {name!r} does not. Drop it, or number its categories and name it in "
                    "category_columns."
                )
        return Upload(geotiff_bytes(bands, self.grid(), code_only(crs), f"An xarray object as {self._argument}"))

    def table(self, named: Collection[str]) -> dict[str, NDArray[Any]]:
        """A row for each cell or station, with its place as x, y and z, and any other coordinate that is named."""
        columns = {axis: self._value[name].variable for axis, name in self._axes.items()}
        sizes = {dim: size for column in columns.values() for dim, size in column.sizes.items()}
        if "x" not in columns:
            # Columns of other names are found as in any table, by x_column and y_column.
            sizes = dict(self._value.sizes)
        for name, array in self._arrays(tuple(sizes)):
            if name in columns and name != self._axes.get(name):
                raise ValueError(f"{self._argument} has a variable {name!r}, which also names a coordinate or a band. Rename it.")
            columns[name] = _decoded(array)
        for name, coordinate in self._value.coords.items():
            if key_of(name) in map(key_of, named) and set(coordinate.dims) <= set(sizes):
                columns.setdefault(str(name), coordinate.variable)
        return {name: column.to_base_variable().set_dims(sizes).values.ravel() for name, column in columns.items()}

    def outline(self, crs: str | None) -> dict[str, Any]:
        """The cells that are true, as GeoJSON."""
        values = self._only_band()
        if not np.isin(values[~np.isnan(values)], (0, 1)).all():
            raise ValueError(f"{self._argument} must hold only true and false. Give a condition, such as array.notnull() or array > 0.")
        return feature_collection(((shape, {}) for _, shape in self._patches(np.where(values == 1, 1, np.nan))), crs)

    def zones(self, crs: str | None) -> dict[str, Any]:
        """A GeoJSON feature for each number that cells have, in rising order, with it as the property `zone`."""
        values = self._only_band()
        if (values[~np.isnan(values)] % 1 != 0).any():
            raise ValueError(f"{self._argument} must hold each cell's zone as a whole number, or NaN for none.")
        zones: dict[float, list[Any]] = {}
        for zone, shape in self._patches(values):
            zones.setdefault(zone, []).append(shape["coordinates"])
        return feature_collection((({"type": "MultiPolygon", "coordinates": zones[z]}, {"zone": int(z)}) for z in sorted(zones)), crs)

    def _declared_crs(self) -> str | None:
        """A CF grid mapping, as rioxarray writes it; else the attribute crs, which older tools fill with a code or a PROJ string."""
        for variable in self._variables.values():
            if variable.ndim == 0 and any(variable.attrs.get(name) for name in _SYSTEM_ATTRIBUTES):
                wkt = variable.attrs.get("crs_wkt") or variable.attrs.get("spatial_ref")
                return crs_name(wkt or require("pyproj", "Reading a reference system").CRS.from_cf(variable.attrs))
        text = self._value.attrs.get("crs")
        return crs_name(require("pyproj", "Reading a reference system").CRS(text) if "+" in str(text) else text)

    def _coordinate(self, axis: str) -> Any:
        """The names are tried in their order, since a projected grid may also carry each cell's longitude and latitude.

        A table of stations may hold its x and y as variables. A variable z is more often what was measured.
        """
        for variables in (self._value.coords, {} if axis == "z" else self._variables):
            for usual in _AXIS_NAMES[axis]:
                for name, variable in variables.items():
                    if usual in (str(name).lower(), variable.attrs.get("standard_name")):
                        return name
        return next((name for name, coordinate in self._value.coords.items() if coordinate.attrs.get("axis") == axis.upper()), None)

    def _even(self, axis: str, centres: Array, dtype: np.dtype[Any]) -> Axis:
        if len(centres) < 2:
            raise self._not_a_grid(f"has too few cells along {axis} to tell their size")
        step = (centres[-1] - centres[0]) / (len(centres) - 1)
        rounding = 2 * np.finfo(dtype).eps * np.abs(centres).max() if dtype.kind == "f" else 0
        slack = min(max(_UNEVENNESS * step, rounding), step / 4)
        if not (step > 0 and np.abs(centres - np.linspace(centres[0], centres[-1], len(centres))).max() <= slack):
            raise self._not_a_grid(f"has uneven steps along {axis}")
        return Axis(axis, len(centres), float(step), float(centres[0]))

    def _not_a_grid(self, problem: str) -> ValueError:
        other = ", or give it as points" if self._argument == "grid" else ""
        return ValueError(f"{self._argument} {problem}. Put it on an even grid with interp or rio.reproject{other}.")

    def _arrays(self, dims: tuple[Any, ...]) -> Iterator[tuple[str, Any]]:
        """Each variable or band that varies along any of these dimensions, with its name."""
        variables = self._value.data_vars.items() if self._is_dataset else [(self._value.name, self._value)]
        for name, variable in variables:
            # A Dataset also holds its reference system, its cells' bounds and the like as variables.
            is_bounds = any(coordinate.attrs.get("bounds") == name for coordinate in self._value.coords.values()) and name is not None
            is_wanted = not self._is_dataset or self._wanted is None or key_of(name) in self._wanted or "band" in variable.dims
            if is_bounds or not is_wanted or not set(variable.dims) & set(dims):
                continue
            array = variable.squeeze([dim for dim in variable.dims if dim not in dims and variable.sizes[dim] == 1])
            others = [dim for dim in array.dims if dim not in dims]
            if not others:
                yield _name_of(array, name, 1), array
            elif others in (["band"], ["variable"]):
                for index in range(array.sizes[others[0]]):
                    band = array.isel({others[0]: index})
                    yield _name_of(band, None, index + 1), band
            else:
                raise ValueError(f"{self._argument} has the further dimension {others[0]!r}. Pick one of its values with sel or isel.")

    def _flat_sizes(self) -> dict[Any, int]:
        """The dimensions of y and x, with their lengths."""
        if (names := self.grid().names) != "yx":
            raise ValueError(f"{self._argument} must have just the axes y and x, but has {' and '.join(names)}.")
        return {dim: size for axis in "yx" for dim, size in self._variables[self._axes[axis]].sizes.items()}

    def _bands(self) -> Iterator[tuple[str, NDArray[Any]]]:
        """Each band as (y, x), from the south-west."""
        sizes = self._flat_sizes()
        rising = np.ix_(*(np.argsort(self._variables[self._axes[axis]].values) for axis in "yx"))
        arrays = list(self._arrays(tuple(sizes)))
        if not arrays:
            raise ValueError(f"{self._argument} has no variable on its grid.")
        for name, array in arrays:
            yield name, _decoded(array).set_dims(sizes).values[rising]

    def _only_band(self) -> Array:
        bands = [values for _, values in self._bands()]
        if len(bands) > 1 or bands[0].dtype.kind != "f":
            raise ValueError(f"{self._argument} must be a single band of numbers or booleans. Pick one.")
        return bands[0]

    def _patches(self, values: Array) -> Iterator[tuple[float, dict[str, Any]]]:
        """The polygons of joined cells that share a value, each after that value."""
        rasterio, features = (require(module, f"An xarray object as {self._argument}") for module in ("rasterio", "rasterio.features"))
        has_value = ~np.isnan(values)
        # GDAL traces only small integers exactly.
        distinct, numbers = np.unique(np.where(has_value, values, 0), return_inverse=True)
        numbered = numbers.reshape(values.shape).astype(np.int32)
        for shape, number in features.shapes(numbered[::-1], has_value[::-1], transform=rasterio.Affine(*self.grid().north_up())):
            yield distinct[int(number)], shape


def grid_of_file(given: Any) -> tuple[Grid, str | None]:
    """The cells and the reference system of a raster file, without its values."""
    with require("rasterio", "A file as grid").open(existing(given, "grid")) as raster:
        at = raster.transform
        if at.b or at.d or at.is_identity:
            raise ValueError("grid is a raster that is rotated or has no georeferencing. Put it on a north-up grid with gdalwarp.")
        axes = [
            Axis(name, cells, abs(step), min(edge, edge + cells * step) + abs(step) / 2)
            for name, cells, step, edge in (("y", raster.height, at.e, at.f), ("x", raster.width, at.a, at.c))
        ]
        return Grid.of_axes(axes), crs_name(raster.crs or None)


def _band_number(array: Any) -> int | None:
    """The number in its file of a band that rioxarray read, which a selection keeps."""
    band = array.coords.get("band")
    return int(band) if band is not None and band.ndim == 0 and band.dtype.kind in "iu" else None


def _of_band(array: Any, attribute: str) -> Any:
    """rioxarray gives an attribute as a list, where the bands of a file differ in it."""
    value, number = array.attrs.get(attribute), _band_number(array)
    if not isinstance(value, (list, tuple)):
        return value
    return value[number - 1] if number and number <= len(value) else None


def _name_of(array: Any, own: Any, position: int) -> str:
    """A variable's name; else its band's label or description; else its number, as the service names the bands of a file."""
    if own not in (None, "band_data"):
        return str(own)
    labels = [array.coords[dim].item() for dim in ("band", "variable") if dim in array.coords and array.coords[dim].ndim == 0]
    texts = (text for text in (*labels, _of_band(array, "long_name")) if isinstance(text, str) and text)
    return next(texts, f"band{_band_number(array) or position}")


def _decoded(array: Any) -> Any:
    """A variable with NaN for nodata, and scaled. Whatever xarray has applied already is no longer among the attributes."""
    stored: NDArray[Any] = array.values
    if stored.dtype.kind not in _NUMBER_KINDS:
        return array.variable
    values = stored.astype(float)
    for attribute in ("_FillValue", "missing_value", "nodata", "nodatavals"):
        codes = _of_band(array, attribute)
        if codes is not None and stored.dtype.kind != "b":
            # A float32 band holds its code rounded.
            values[np.isin(stored, np.asarray(codes, stored.dtype if stored.dtype.kind == "f" else float))] = np.nan
    scale = _of_band(array, "scales") or array.attrs.get("scale_factor", 1)
    offset = _of_band(array, "offsets") or array.attrs.get("add_offset", 0)
    return array.variable.to_base_variable().copy(data=values if stored.dtype.kind == "b" else values * scale + offset)
