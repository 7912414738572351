"""xarray and rioxarray objects, and raster files, as inputs."""

import numpy as np
import pytest
import rasterio
import rioxarray
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from shapely.geometry import box

from spartan_client import SpartanWarning


@pytest.fixture
def bands(terrain):
    return rioxarray.open_rasterio(terrain, masked=True).load()


@pytest.fixture
def height(bands):
    return bands.sel(band=1, drop=True).rename("height").assign_attrs(long_name="height")


def packed(path):
    stored = (rioxarray.open_rasterio(path, masked=True).astype(float) - 3) * 2**30
    return stored.fillna(-2**62).astype(np.int64).assign_attrs(
        _FillValue=-2**62, scale_factor=2**-30, add_offset=3, long_name=("height", "soil")
    )


def as_variables(path):
    return rioxarray.open_rasterio(path, masked=True).assign_coords(band=["height", "soil"]).to_dataset("band")


FORMS = {
    "path": str,
    "with nodata": rioxarray.open_rasterio,
    "bands reordered": lambda path: rioxarray.open_rasterio(path, masked=True).sel(band=[2, 1]),
    "lazy": lambda path: rioxarray.open_rasterio(path, chunks=4),
    "packed": packed,
    "flipped and transposed": lambda path: as_variables(path).isel(x=slice(None, None, -1), y=slice(None, None, -1)).transpose("x", "y"),
    "with other variables": lambda path: as_variables(path).assign(rain=lambda own: own.height.expand_dims(time=2), note="text"),
}


@pytest.mark.parametrize("form", FORMS)
def test_covariates_are_those_that_gdal_reads_at_each_site_and_cell(client, wide_model, wells, terrain, textbook, form):
    kriged = client.krige(wide_model, wells, raster=FORMS[form](terrain), drift_columns=["height", "soil"], category_columns="soil")
    x, y = np.meshgrid(155_050 + 100 * np.arange(12), 463_045 + 90 * np.arange(10))
    with rasterio.open(terrain) as raster:
        sites = np.array(list(raster.sample(zip(wells.geometry.x, wells.geometry.y)))).T
        cells = np.array(list(raster.sample(zip(x.flat, y.flat)))).T
    expected, _ = textbook(wells, x, y, (sites[0], cells[0]), *((sites[1] == soil, cells[1] == soil) for soil in (2, 3)))
    assert_allclose(kriged.estimate, np.where(cells[0].reshape(x.shape) < -9000, np.nan, expected))
    assert_array_equal(np.meshgrid(kriged.coords["x"], kriged.coords["y"]), [x, y])
    assert kriged.crs == "EPSG:28992"


def test_a_raster_in_another_system_than_the_data_is_read_in_its_own(client, wide_model, wells, height):
    options = {"raster": height, "drift_columns": "height"}
    moved = client.krige(wide_model, wells.to_crs(32631), **options)
    assert moved.crs == "EPSG:28992"
    assert_allclose(moved.estimate, client.krige(wide_model, wells, **options).estimate, rtol=1e-3)


def test_a_template_gives_its_cells_and_the_result_aligns_with_it(client, wide_model, wells, height, terrain, textbook):
    template = height.rio.reproject(4326)
    kriged = client.krige(wide_model, wells, template)
    assert (kriged.to_xarray().estimate - template).shape == template.shape
    centres = kriged.to_geopandas().to_crs(28992)
    assert_allclose(centres.estimate, textbook(wells, centres.geometry.x, centres.geometry.y)[0], atol=1e-3)
    assert client.krige(wide_model, wells, terrain).grid == client.krige(wide_model, wells, height).grid == {
        "nx": 12, "dx": 100, "x0": 155_050, "ny": 10, "dy": 90, "y0": 463_045, "crs": "EPSG:28992"
    }
    assert client.lazy_field(wide_model, height, seed=1, as_xarray=True).rio.crs == "EPSG:28992"


def test_a_raster_as_data_has_its_gaps_filled_on_its_own_grid(client, wide_model, terrain, height):
    for data, options in (height, {}), (packed(terrain), {"value_column": "height"}):
        filled = client.krige(wide_model, data, **options).to_xarray().estimate
        assert filled.notnull().all() and filled.rio.crs == "EPSG:28992"
        assert abs(filled - height).count() == 110 and abs(filled - height).max() < 1e-8


def test_uneven_cells_stations_and_volumes_are_data_and_points(client, wide_model, wells, height, textbook):
    uneven = height.isel(x=[0, 1, 5, 11], y=[3, 4, 9]).T
    checked = client.cross_validate(wide_model, uneven)
    assert_array_equal(checked.observed, uneven.sel(x=xr.DataArray(checked.coords["x"]), y=xr.DataArray(checked.coords["y"])))
    stations = xr.Dataset({"head": ("well", wells["head"]), "x": ("well", wells.geometry.x), "y": ("well", wells.geometry.y)})
    frame = client.krige(wide_model, stations, points=uneven).to_geopandas()
    assert len(frame) == 12 and frame.crs == "EPSG:28992"
    assert_allclose(frame.estimate, textbook(wells, frame.geometry.x, frame.geometry.y)[0])
    coordinates = xr.DataArray(np.c_[stations.x, stations.y])
    assert_allclose(client.krige(wide_model, stations, points=coordinates).estimate, wells["head"])

    volume = xr.DataArray(np.arange(24.0).reshape(2, 3, 4), {"x": [0, 50], "z": [20, 10, 0], "y": [0, 30, 60, 90]}, ["x", "z", "y"])
    assert abs(client.krige({**wide_model, "dimension": 3, "variance": 50}, volume, volume).to_xarray().estimate - volume).max() < 1e-9


def test_longitudes_with_no_system_are_degrees_though_rounded_to_float32(client, wide_model, wells):
    lon, lat = np.float32(5.388 + 0.001 * np.arange(9)), np.float32(52.16 - 0.001 * np.arange(4))
    template = xr.Dataset(coords={"lon": lon, "lat": lat})
    with pytest.warns(SpartanWarning, match="grid has longitudes but no reference system"):
        assert client.krige(wide_model, wells, template).crs == "EPSG:4326"
    template.lon.attrs["units"] = "degrees_east"
    assert_array_equal(client.krige(wide_model, wells, template).coords["y"], lat[::-1])


def test_a_mask_of_cells_leaves_just_those_that_are_true(client, wide_model, wells, height):
    mask = height.copy(data=np.random.default_rng(1).random(height.shape) < 0.6)
    kept = client.krige(wide_model, wells, height, mask=mask).to_xarray().estimate.notnull()
    assert (kept == mask).sum() == mask.size


def test_zones_are_areas(client, wide_model, wells, bands, height):
    halves = xr.where(height.x > 155_500, 3, 20).broadcast_like(height).where(height.y < 463_450).rio.write_crs(28992)
    frame = client.krige(wide_model, wells, areas=halves).to_geopandas()
    boxes = [box(155_500, 463_000, 156_200, 463_450), box(155_000, 463_000, 155_500, 463_450)]
    assert list(frame.zone) == [3, 20] and all(zone.equals(expected) for zone, expected in zip(frame.geometry, boxes))
    assert_allclose(frame.estimate, client.krige(wide_model, wells, areas=boxes).estimate)
    soils = client.krige(wide_model, wells, areas=bands.sel(band=2)).to_geopandas()
    assert list(soils.area) == [9000 * (bands.sel(band=2) == soil).sum() for soil in (1, 2, 3)]


def test_a_rotated_raster_is_data_but_no_grid(client, wide_model, wells, terrain):
    with rasterio.open(terrain, "r+") as raster:
        raster.transform *= rasterio.Affine.rotation(20)
    rotated = rioxarray.open_rasterio(terrain).sel(band=1)[2:]
    checked = client.cross_validate(wide_model, rotated)
    with rasterio.open(terrain) as raster:
        assert_array_equal(checked.observed, np.ravel(list(raster.sample(zip(checked.coords["x"], checked.coords["y"]), 1))))
    for grid in rotated, terrain:
        with pytest.raises(ValueError, match="grid.* (upright|rotated)"):
            client.krige(wide_model, wells, grid)


def test_an_ascii_grid_brings_the_system_that_lies_beside_it(client, wide_model, height, tmp_path):
    height.rio.reproject(28992, resolution=100).rio.to_raster(tmp_path / "height.asc", driver="AAIGrid")
    assert client.krige(wide_model, tmp_path / "height.asc").crs == "EPSG:28992"


@pytest.mark.parametrize("message, arguments", [
    ("grid has uneven steps along x.*as points", lambda h: {"grid": h.isel(x=[0, 1, 3])}),
    ("raster has uneven steps along y", lambda h: {"raster": h.isel(y=[0, 1, 3])}),
    ("raster has too few cells along y", lambda h: {"raster": h.isel(y=[0])}),
    ("grid has no coordinate x", lambda h: {"grid": h.drop_vars(["x", "y"])}),
    ("raster does not have a dimension for each", lambda h: {"raster": h.assign_coords(xc=h.x + h.y, yc=h.y - h.x).drop_vars(["x", "y"])}),
    ("raster has the further dimension 'time'", lambda h: {"raster": h.expand_dims(time=2)}),
    ("raster must hold numbers", lambda h: {"raster": h.astype(str)}),
    ("grid is in EPSG:28992, but its lon is in degrees", lambda h: {"grid": h.rename(x="lon", y="lat")}),
    ("raster is in EPSG:28992, but its x is in km", lambda h: {"raster": h.assign_coords(x=(h.x / 1000).assign_attrs(units="km"))}),
    ("mask must hold only true and false", lambda h: {"mask": h}),
    ("areas must hold each cell's zone", lambda h: {"areas": h}),
    ("data has a variable 'y'", lambda h: {"data": h.isel(x=[0, 1, 3]).rename(y="northing").rename("y")}),
])
def test_what_is_no_grid_is_refused_with_its_cure(client, wide_model, wells, height, message, arguments):
    with pytest.raises(ValueError, match=message):
        client.krige(wide_model, **{"data": wells, **arguments(height)})


def test_a_map_has_the_axis_names_of_the_array_whose_grid_it_has(client, wide_model):
    lon, lat = 5 + 0.001 * np.arange(5), 52 - 0.001 * np.arange(4)
    given = xr.DataArray(np.add.outer(1000 * lat, lon), {"lat": lat, "lon": lon}, ("lat", "lon")).rio.write_crs(4326)
    maps = [krige(wide_model, given).to_xarray().estimate for krige in (client.krige, client.lazy_krige)]
    fields = [client.simulate(wide_model, given, data=given).to_xarray(), client.lazy_field(wide_model, given, as_xarray=True)]
    for result in maps + fields:
        assert (result - given).sizes == given.sizes
        assert result.rio.bounds() == pytest.approx(given.sortby("lat").rename(lon="x", lat="y").rio.bounds())
    assert abs(maps[0] - given).max() < 1e-6
