import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from spartan_client import ServiceError


def test_the_service_describes_itself(client):
    assert client.is_ready()
    assert "spartan" in [family["type"] for family in client.models()]
    assert client.limits()["maxCells"] > 0


def test_covariances_spectra_and_scales_are_the_models(client, model):
    lags = np.linspace(0, 50, 200_000)[::2]
    assert_allclose(client.covariance(model, lags), 2 * np.exp(-lags / 10))
    assert_allclose(client.covariance(model, np.array([[3, 6], [4, 8]]).T, quantity="correlation"), np.exp([-0.5, -1]))
    assert client.covariance(model, []).shape == (0,)
    assert_allclose(client.covariance_matrix(model, [[0, 0]], [[0, 0], [3, 4]]), 2 * np.exp([[0, -0.5]]))
    assert_allclose(client.spectral_density(model, [0]), [400 * np.pi])
    assert_allclose(client.integral_range(model), (np.sqrt(200 * np.pi), 2))
    spectrum = client.scale_spectrum(model, np.array([0.5]))
    assert_allclose([spectrum.alphas[0], spectrum.ranges[0]], [0.5, 2 * np.pi * spectrum.scales[0]])


def test_parameters_keep_every_digit(client):
    model = {"type": "gaussian", "variance": 1e20 / 3, "range": np.int32(1)}
    assert client.covariance(model, 0) == client.integral_range(model).variance == 1e20 / 3


def test_nested_names_can_be_snake_case(client, model):
    nested = {"type": "sum", "dimension": 3, "components": [{**model, "anisotropy": {"vertical_ratio": 0.5}}]}
    assert_allclose(client.covariance(nested, [[0, 0, 5]]), [2 / np.e])


def test_a_fields_coordinates_are_where_its_values_lie(client, model):
    field = client.simulate(model, {"NX": 5, "ny": 3, "dx": 2, "dy": None, "y0": 100}, method="waves", seed=1)
    points = np.stack(np.meshgrid(field.coords["x"], field.coords["y"]), axis=-1).reshape(-1, 2)
    assert_allclose(np.ravel(field), client.simulate(model, points=points, method="waves", seed=1), atol=1e-6)
    assert field.covariance_error is None
    assert field.values.flags.writeable


def test_an_ensemble_is_labelled_and_its_seed_draws_it_again(client, model):
    grid = {"nx": 4, "ny": 3, "crs": "EPSG:28992"}
    ensemble = client.simulate(model, grid, realizations=2, first_realization=5).to_xarray()
    assert ensemble.dims == ("realization", "y", "x")
    assert ensemble.attrs["covariance_error"] <= 1e-3 and ensemble.attrs["crs"] == "EPSG:28992"
    assert_array_equal(ensemble.sel(realization=6), client.simulate(model, grid, seed=ensemble.attrs["seed"], first_realization=6))
    small = client.simulate(model, grid, seed=2**53 - 1, dtype="float32")
    assert (small.seed, small.values.dtype) == (2**53 - 1, np.float32)


def test_tiles_and_files_arrive(client):
    model = {"type": "gaussian", "variance": 1, "range": 3000}
    south, north = (client.tile(model, 17, 5, y, seed=4) for y in (7, 6))
    assert abs(south[-1] - north[0]).max() < abs(south[0] - north[-1]).max() / 50
    assert client.tilejson(model, seed=4, tile_size=512, rescale=(-1, 1))["rescale"] == [-1, 1]
    assert client.download("fields", model=model, grid={"nx": 4, "ny": 4}, format="png")[1:4] == b"PNG"
    assert client.download("tiles/0/0/0.tif", model=model, seed=4)[:2] == b"II"


def test_errors_have_the_services_message_and_fields(client, model):
    with pytest.raises(ServiceError, match="range.*HTTP 400") as failure:
        client.covariance({**model, "range": -1}, 1)
    assert list(failure.value.errors) == ["model.range"]
    with pytest.raises(ServiceError) as failure:
        client.simulate(model, {"nx": 10**6, "ny": 10**6})
    assert (failure.value.status, failure.value.limit) == (413, "maxCells")
    with pytest.raises(ServiceError, match="lags"):
        client.covariance(model, np.ma.array([1, 2], mask=[False, True]))


@pytest.mark.parametrize("message, call", [
    ("real numbers", lambda client, model: client.covariance(model, [1j])),
    ("download", lambda client, model: client.simulate(model, {"nx": 2}, format="png")),
    ("both", lambda client, model: client.krige(model, {}, layer="variance")),
    ("twice", lambda client, model: client.variogram({}, max_lag=1, maxLag=2)),
    ("set cannot be sent", lambda client, model: client.scale_spectrum(model, {0.5})),
])
def test_misuse_is_refused(client, model, message, call):
    with pytest.raises(TypeError, match=message):
        call(client, model)
