import socket

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from spartan_client import Client

GRID = {"nx": 12, "ny": 7, "dx": 0.3, "x0": 100.1}


def test_a_lazy_ensemble_is_the_ensemble_in_other_processes_too(client, model):
    options = {"realizations": 5, "seed": 3, "first_realization": 2, "data": {"x": [101, 102], "y": [1, 0], "value": [1, 2]}}
    lazy = client.lazy_ensemble(model, GRID, chunk=2, **options)
    assert lazy.chunks == ((2, 2, 1), (7,), (12,))
    assert_array_equal(lazy.compute(scheduler="processes", num_workers=2), client.simulate(model, GRID, **options))


def test_chunks_are_spread_and_survive_a_dead_replica_and_a_cut_stream(client, model, mock):
    cutting = mock((200, {"Content-Type": "application/x-npy", "Content-Length": 999}, b"\x93NUMPY"))
    with socket.socket() as dead:
        dead.bind(("127.0.0.1", 0))
        replicas = Client([f"http://127.0.0.1:{dead.getsockname()[1]}", cutting.url, *client.urls])
        lazy = replicas.lazy_ensemble(model, GRID, realizations=6, seed=3, chunk=1)
        assert not cutting.requests
        assert_array_equal(lazy.compute(), client.simulate(model, GRID, realizations=6, seed=3))
    assert len(cutting.requests) == 4


def test_the_seed_and_the_model_are_fixed_up_front(client, model):
    changing = dict(model)
    lazy = client.lazy_ensemble(changing, GRID, realizations=3, chunk=1, as_xarray=True, dtype="float32")
    changing["range"] = 1
    expected = client.simulate(model, GRID, realizations=3, seed=lazy.attrs["seed"], dtype="float32").to_xarray()
    assert lazy.dtype == np.float32 and lazy.chunks and lazy.equals(expected)


def test_different_requests_do_not_share_chunks(client, model):
    low, high = (client.lazy_ensemble(model, GRID, realizations=1, seed=1, mean=mean) for mean in (0, 5))
    assert_allclose((high - low).compute(), 5)


@pytest.mark.parametrize("grid, chunk", [(GRID, (4, 5)), ({"nx": 9}, 4), ({"nx": 3, "ny": 4, "nz": 5, "dz": 2}, 3)])
def test_windows_join_into_the_whole_field(client, model, grid, chunk):
    model = {**model, "nugget": 0.5, "dimension": sum(name.startswith("n") for name in grid)}
    whole = client.simulate(model, grid, seed=1, method="waves")
    assert_allclose(client.lazy_field(model, grid, seed=1, chunk=chunk).compute(), whole, atol=1e-6)


def test_a_field_past_the_services_limit_is_read_in_part(client, model):
    huge = client.lazy_field(model, {"nx": 20_000, "ny": 10_000}, seed=1, chunk=256, as_xarray=True)
    corner = client.simulate(model, {"nx": 2, "ny": 2, "x0": 19_998, "y0": 9_998}, seed=1, method="waves")
    assert_allclose(huge.sel(x=[19_998, 19_999], y=[9_998, 9_999]), corner, atol=1e-6)


def test_a_box_has_the_cells_that_the_service_gives_it(client, model):
    grid = {"bbox": [0.1, 5, 10, 9], "cell_size": 2, "crs": "EPSG:28992"}
    ensemble = client.lazy_ensemble(model, grid, realizations=2, seed=1, as_xarray=True)
    assert ensemble.equals(client.simulate(model, grid, realizations=2, seed=1).to_xarray())
    assert_allclose(client.lazy_field(model, grid, seed=1, chunk=2), client.simulate(model, grid, seed=1, method="waves"), atol=1e-6)


def test_what_cannot_be_split_is_refused_at_once(client, model):
    with pytest.raises(TypeError, match="waves"):
        client.lazy_field(model, GRID, method="certified")
    with pytest.raises(ValueError, match="chunk"):
        client.lazy_field(model, GRID, chunk=(1, 2, 3))
    with pytest.raises(ValueError, match="chunk"):
        client.lazy_ensemble(model, GRID, realizations=2, chunk=0)
    with pytest.raises(ValueError, match="grid.ny"):
        client.lazy_ensemble(model, {"nx": 2, "ny": 2.5}, realizations=2)
