"""Layers, summaries, and the files and objects that results become."""

import dataclasses
import subprocess
import sys
from pathlib import Path
from statistics import NormalDist

import numpy as np
import pyproj
import pytest
import rasterio
import rioxarray  # noqa: F401 (it gives xarray the accessor rio)
from numpy.testing import assert_allclose, assert_array_equal

import spartan_client

GRID = {"nx": 6, "ny": 4, "dx": 200, "dy": 150, "x0": 155_100, "y0": 463_075}


def test_every_layer_comes_back_under_its_name(client, wide_model, wells, textbook):
    kriged = client.krige(wide_model, wells, GRID, layers=["Above: 7", "sd", "quantile:0.9", "estimate"])
    estimate, variance = textbook(wells, *np.meshgrid(kriged.coords["x"], kriged.coords["y"]))
    sd = np.sqrt(variance)
    above = np.vectorize(NormalDist().cdf)((estimate - 7) / sd)
    assert list(kriged) == list(kriged.to_xarray()) == ["above:7", "sd", "quantile:0.9", "estimate"]
    assert_allclose(list(kriged.layers.values()), [above, sd, estimate + NormalDist().inv_cdf(0.9) * sd, estimate], atol=1e-7)
    assert kriged["Above: 7"] is kriged["above:7"]
    assert kriged.variance is None and kriged.solver_error is None
    assert_array_equal(client.krige(wide_model, wells, GRID, layers="sd")["sd"], kriged["sd"])
    assert_array_equal(dataclasses.replace(kriged, estimate=-kriged.estimate).to_xarray().estimate, -kriged.estimate)
    with pytest.raises(KeyError, match="only above:7, sd"):
        kriged["variance"]


def test_a_solution_by_iteration_says_its_error(client, model):
    x, y = np.random.default_rng(1).uniform(0, 1000, (2, 26_000))
    kriged = client.krige({**model, "nugget": 1}, {"x": x, "y": y, "value": np.sin(x / 20)}, {"nx": 2, "ny": 2}, layers="estimate")
    assert 0 < kriged.solver_error <= 1e-4 and "solver error" in repr(kriged)


def write(result, writer, folder):
    path = folder / ("result.nc" if writer == "netcdf" else "result.tif")
    if writer == "geotiff":
        result.to_geotiff(path)
    elif writer == "rioxarray":
        result.to_xarray().rio.to_raster(path)
    else:
        result.to_xarray().to_netcdf(path)
    return path


@pytest.mark.parametrize("writer", ["geotiff", "rioxarray", "netcdf"])
@pytest.mark.parametrize("grid", [
    {**GRID, "crs": "EPSG:28992"}, {**GRID, "crs": 2263}, {**GRID, "crs": "urn:ogc:def:crs:EPSG::3035"}, {**GRID, "ny": 1, "crs": "28992"},
    {"nx": 5, "ny": 3, "dx": 0.5, "x0": 5, "y0": -40, "crs": "EPSG:4326"}, {"nx": 5, "ny": 3, "x0": 200, "y0": 10},
    {**GRID, "crs": pyproj.CRS("+proj=laea +lat_0=52 +lon_0=5 +ellps=GRS80")},
], ids=["metres", "feet", "northing first", "one row", "degrees", "no system", "no code"])
@pytest.mark.filterwarnings("ignore:Without data")
def test_gdal_finds_each_value_in_its_place(client, model, tmp_path, writer, grid):
    field = client.simulate(model, grid, seed=1)
    x, y = np.meshgrid(field.coords["x"], field.coords["y"])
    with rasterio.open(write(field, writer, tmp_path)) as raster:
        assert_array_equal(np.ravel(list(raster.sample(zip(x.flat, y.flat)))), field.values.flat)
        assert_allclose(raster.xy(*raster.index(x[0, 0], y[0, 0])), (x[0, 0], y[0, 0]), rtol=1e-12)
        assert_allclose(raster.res, (grid.get("dx", 1), grid.get("dy", grid.get("dx", 1))))
        assert pyproj.CRS(raster.crs).equals(pyproj.CRS(grid["crs"]), ignore_axis_order=True) if "crs" in grid else not raster.crs


@pytest.mark.parametrize("writer", ["geotiff", "rioxarray"])
def test_a_geotiff_has_what_the_services_own_has(client, wide_model, wells, tmp_path, writer):
    options = {"model": wide_model, "data": wells, "grid": GRID, "mask": "hull", "layers": ["estimate", "above:7"]}
    path = write(client.krige(**options), writer, tmp_path)
    (tmp_path / "theirs.tif").write_bytes(client.download("kriging", format="tiff", **options))
    with rasterio.open(path) as ours, rasterio.open(tmp_path / "theirs.tif") as theirs:
        assert ours.descriptions == ("estimate", "above:7") and ours.crs == theirs.crs and np.isnan(ours.nodata)
        centres = [theirs.xy(row, column) for row, column in np.ndindex(theirs.shape)]
        assert_array_equal(list(ours.sample(centres)), list(theirs.sample(centres)))
        assert writer == "rioxarray" or ours.transform == theirs.transform


def test_a_maps_netcdf_opens_in_gdal_with_its_fitted_model(client, wells, tmp_path):
    kriged = client.krige({"type": "gaussian"}, wells, GRID, fit=True, trend="linear", layers=["estimate", "above:7"])
    kriged.to_xarray().to_netcdf(tmp_path / "map.nc")
    with rasterio.open(f'NETCDF:"{tmp_path}/map.nc":estimate') as raster:
        assert raster.crs == "EPSG:28992" and raster.bounds == (155_000, 463_000, 156_200, 463_600)
        assert_array_equal(raster.read(1), kriged.estimate[::-1])
        assert "gaussian" in raster.tags()["NC_GLOBAL#model"]


def test_an_ensemble_has_a_band_and_a_column_for_each_realisation(client, model, tmp_path):
    ensemble = client.simulate(model, GRID, realizations=2, first_realization=4, seed=1, dtype="float32")
    ensemble.to_geotiff(tmp_path / "ensemble.tif")
    frame = ensemble.to_geopandas()
    with rasterio.open(tmp_path / "ensemble.tif") as raster:
        assert raster.descriptions == ("realization_4", "realization_5") and raster.dtypes == ("float32",) * 2
        assert_array_equal(list(raster.sample(zip(frame.geometry.x, frame.geometry.y))), frame[["realization_4", "realization_5"]])


def test_what_a_format_cannot_hold_is_refused(client, model, tmp_path):
    with pytest.raises(ValueError, match="use to_geopandas"):
        client.simulate(model, points=[[0, 0]]).to_geotiff(tmp_path / "points.tif")
    with pytest.raises(ValueError, match="dimension 1"):
        client.simulate({**model, "dimension": 1}, {"nx": 3}).to_geopandas()


def test_results_print_in_a_few_lines(client, wide_model, wells):
    kriged = client.krige(wide_model, wells, mask="hull")
    title, _, estimate, _ = repr(kriged).splitlines()
    assert title == f"Kriging on {kriged.grid['nx']} x {kriged.grid['ny']} cells of 2.5 x 2.5, in EPSG:28992"
    statistics = [function(kriged.estimate) for function in (np.nanmin, np.nanmean, np.nanmax)] + [np.isnan(kriged.estimate).sum()]
    assert_allclose([float(cell.replace(",", "")) for cell in estimate.split()[1:]], statistics, rtol=1e-3)

    areas = client.krige(wide_model, wells, areas=wells[:2].buffer(50), layers="sd")
    assert repr(areas).split()[-4:] == ["w0", f"{areas['sd'][0]:.4g}", "w1", f"{areas['sd'][1]:.4g}"]
    fit = client.fit(wells, {"type": "gaussian"}, trend="linear")
    assert ["range", f"{fit.model['range']:.4g}", f"{fit.standard_errors['range']:.4g}"] in map(str.split, repr(fit).splitlines())
    ensemble = client.simulate(wide_model, GRID, realizations=50, seed=123456789)
    assert "50 realisations" in repr(ensemble) and "seed 123456789" in repr(ensemble)
    for result in (ensemble, fit, client.variogram(wells, bins=200), client.variogram(wells, azimuths=[0, 45, 90], bins=200)):
        assert 3 < len(repr(result).splitlines()) < 20


ONLY_NUMPY = """
import sys
sys.modules.update(dict.fromkeys("pandas xarray dask matplotlib geopandas shapely rasterio rioxarray pyproj".split()))
from spartan_client import Client
model, data = {"type": "nugget", "nugget": 1}, {"x": [0, 1], "y": [0, 1], "value": [1, 2]}
kriged = Client().krige(model, data, {"nx": 2, "ny": 2}, data_crs=28992)
print(kriged)
for call in (kriged.plot, kriged.to_xarray, kriged.to_geopandas, lambda: kriged.to_geotiff(""), lambda: Client().lazy_krige(model, data)):
    try:
        call()
    except ImportError as error:
        print(error)
"""


def test_numpy_alone_will_do_and_a_missing_package_is_named(client):
    folder = Path(spartan_client.__file__).parent.parent
    lines = subprocess.run([sys.executable, "-c", ONLY_NUMPY], cwd=folder, check=True, capture_output=True, text=True).stdout.splitlines()
    assert lines[0].endswith("EPSG:28992")
    assert [line.split("pip install ")[1] for line in lines[-5:]] == ["matplotlib", "xarray", "geopandas", "rasterio", "dask"]


def test_without_pyproj_an_array_keeps_its_systems_name_and_warns(client, model, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyproj", None)
    with pytest.warns(spartan_client.SpartanWarning, match="pip install pyproj"):
        assert client.simulate(model, {**GRID, "crs": "EPSG:28992"}).to_xarray().attrs["crs"] == "EPSG:28992"
