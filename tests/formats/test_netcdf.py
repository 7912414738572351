"""NetCDF as xarray and GDAL read it, beside the npy answer to the same request."""
import json
import urllib.request

import netCDF4
import numpy as np
import pytest
import xarray
from numpy.testing import assert_allclose, assert_array_equal
from osgeo import gdal

from answers import BLOCK, DEGREES, LINE, PLANE, axes, fields, kriging, url

# GDAL moves what it takes for longitudes from 180 to 360 into the western hemisphere.
LIKE_LONGITUDES = {**PLANE, "x0": 200, "y0": -60}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "map.nc"


@pytest.mark.parametrize("engine", ["netcdf4", "scipy"])
@pytest.mark.parametrize("dtype", ["float64", "float32"])
@pytest.mark.parametrize("grid", [LINE, PLANE, {**PLANE, "crs": "EPSG:28992"}, BLOCK])
def test_each_layer_is_a_variable_with_its_gaps(path, grid, dtype, engine):
    request = kriging(grid, maxDistance=50, dtype=dtype)
    expected = request.array()
    assert np.isnan(expected).any()
    dataset = xarray.load_dataset(request.save(path, "netcdf"), engine=engine, decode_coords="all")
    assert list(dataset.data_vars) == ["estimate", "variance"]
    assert dataset.estimate.dims == tuple(reversed(axes(grid)))
    assert dataset.estimate.dtype == dtype and np.isnan(dataset.estimate.encoding["_FillValue"])
    assert_array_equal(dataset.to_array(), expected)
    for axis, centres in axes(grid).items():
        assert_array_equal(dataset[axis], centres)


@pytest.mark.parametrize("first", [4, 2**53 - 300])
@pytest.mark.parametrize("grid", [LINE, PLANE, BLOCK])
def test_realisations_run_along_a_numbered_dimension(path, grid, first):
    request = fields(grid, realizations=300, firstRealization=first, seed=first)
    dataset = xarray.load_dataset(request.save(path, "netcdf"))
    assert dataset.value.dims == ("realization", *reversed(axes(grid)))
    assert dataset.realization.values.tolist() == list(range(first, first + 300))
    assert dataset.attrs["seed"] == first
    assert_array_equal(dataset.value, request.array())


def test_a_long_axis_is_whole(path):
    grid = {**LINE, "nx": 100_003}
    dataset = xarray.load_dataset(fields(grid).save(path, "netcdf"))
    assert_array_equal(dataset.x, axes(grid)["x"])
    assert_array_equal(dataset.value, fields(grid).array())


def test_the_fitted_model_and_the_warnings_are_attributes(path):
    request = kriging(PLANE, model={"type": "exponential"}, fit=True, colormap="gray")
    expected = json.loads(request.answer("json"))
    attributes = xarray.load_dataset(request.save(path, "netcdf")).attrs
    assert expected["warnings"]
    assert [json.loads(attributes[name]) for name in ("model", "warnings")] == [expected["model"], expected["warnings"]]


@pytest.mark.parametrize(
    "grid, code",
    [(PLANE, code) for code in (None, 28992, 32633, 27700, 3035, 3857, 5070, 2154, 2263)]
    + [(DEGREES, code) for code in (None, 4326, 4269)]
    + [(LIKE_LONGITUDES, code) for code in (None, 28992, 2263)]
    + [(BLOCK, 28992), (BLOCK, 7415)],
)
def test_gdal_places_the_grid(path, grid, code):
    request = fields({**grid, "crs": code}, realizations=2)
    raster = gdal.Open(request.save(path, "netcdf"))
    system = raster.GetSpatialRef()
    assert (system and int(system.GetAuthorityCode(None))) == code
    west, north = grid["x0"] - grid["dx"] / 2, grid["y0"] + (grid["ny"] - 0.5) * grid["dy"]
    assert_allclose(raster.GetGeoTransform(), [west, grid["dx"], 0, north, 0, -grid["dy"]], rtol=1e-12)
    assert np.isnan(raster.GetRasterBand(1).GetNoDataValue())
    assert_array_equal(raster.ReadAsArray()[:, ::-1], request.array().reshape(-1, grid["ny"], grid["nx"]))


@pytest.mark.parametrize("axis", ["nx", "ny"])
def test_gdal_places_a_single_row_or_column_from_the_south(path, axis):
    request = fields({**PLANE, axis: 1, "crs": 28992})
    raster = gdal.Open(request.save(path, "netcdf"))
    assert raster.GetGeoTransform() == (179390.5, 20, 0, 330385.25, 0, 30)
    assert_array_equal(raster.ReadAsArray(), request.array())


def test_the_system_is_also_given_in_the_terms_of_cf(path):
    dataset = xarray.load_dataset(fields({**PLANE, "crs": 32633}).save(path, "netcdf"))
    mapping = dataset[dataset.value.grid_mapping]
    assert (mapping.grid_mapping_name, mapping.longitude_of_central_meridian, dataset.x.units) == ("transverse_mercator", 15, "m")


def test_an_ensemble_can_pass_four_gigabytes(path):
    """Only the two ends are fetched, into a sparse file."""
    query = url("fields?type=exponential&variance=1&range=9&nx=256&ny=256&seed=1")
    with open(path, "wb") as file:
        for part in "0-99999", f"-{8 * 256 * 256}":
            ask = urllib.request.Request(f"{query}&realizations=9000&format=netcdf", headers={"Range": f"bytes={part}"})
            with urllib.request.urlopen(ask) as response:
                file.seek(int(response.headers["Content-Range"].split()[1].split("-")[0]))
                file.write(response.read())
    assert path.stat().st_size > 2**32
    with netCDF4.Dataset(path) as dataset, urllib.request.urlopen(f"{query}&firstRealization=8999&format=raw") as last:
        assert_array_equal(dataset["value"][-1].ravel(), np.frombuffer(last.read()))
