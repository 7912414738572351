import dataclasses
import io
import json
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from spartan_client import Client, ServiceError


def survey(rows):
    random = np.random.default_rng(1)
    x, y, noise = random.uniform(0, 100, (3, rows))
    soil = np.resize([10, 2, 3], rows)
    return pd.DataFrame({"x": x, "y": y, "soil": soil, "value": np.sin(x / 15) + noise / 200 + 5 * (soil == 3)})


# The larger table travels as CSV.
@pytest.mark.parametrize("rows", [30, 1200])
def test_a_categorical_has_a_mean_for_each_level_though_its_levels_are_numbers(client, rows):
    table = survey(rows)
    means = table.groupby("soil")["value"].mean()
    assert list(client.fit(table, {"type": "nugget"}, drift_columns="soil").coefficients) == ["intercept", "soil"]
    for given, options in (table.astype({"soil": "category"}), {}), (table, {"category_columns": "soil"}):
        found = client.fit(given, {"type": "nugget"}, drift_columns=["soil"], **options).coefficients
        assert list(found) == ["intercept", "soil=3", "soil=10"]
        assert_allclose([term.estimate for term in found.values()], [means[2], means[3] - means[2], means[10] - means[2]])


# The values are stripes, along which the variogram has no sill.
@pytest.mark.filterwarnings("ignore:The fitted variogram shows no sill")
def test_a_route_that_fits_gives_its_model(client):
    table, grid = survey(40).astype({"soil": "category"}), {"nx": 3, "ny": 2, "dx": 30}
    fit = client.fit(table, drift_columns="soil")
    assert fit.reason.startswith("Of 13") and fit.likelihood == "exact" and fit.standard_errors["nugget"] > 0
    assert sum(candidate.probability for candidate in fit.candidates) == pytest.approx(1)
    kriged = client.krige(None, table, points=table[:2], drift_columns="soil", fit=True)
    assert kriged.model == fit.model
    assert_allclose(kriged.estimate, table["value"][:2])
    assert client.simulate({"type": "nugget"}, grid, data=table, fit=True).model["nugget"] == pytest.approx(table["value"].var())

    checked = client.cross_validate({"type": "gaussian"}, table, drift_columns="soil", fit=True, folds=4)
    assert_array_equal(np.bincount(checked.fold), [10] * 4)
    assert checked.rmse < checked.baseline_rmse / 5 and checked.coverage > 0.8 and checked.model["type"] == "gaussian"


def test_several_directions_say_which_each_bin_has(client):
    both = client.variogram(survey(60), azimuths=[0, 90])
    assert_array_equal(both.values[both.azimuth == 90], client.variogram(survey(60), azimuth=90).values)


@pytest.mark.filterwarnings("ignore:The fitted variogram shows no sill")
def test_a_map_has_the_grid_that_the_service_chose_and_takes_the_fitted_power(client):
    table = survey(40).assign(value=lambda rows: np.exp(np.sin(rows.x / 15) + np.cos(rows.y)))
    fit = client.fit(table, {"type": "exponential"}, data_transform="box-cox")
    options = {"data_transform": "box-cox", "lambda_": fit.lambda_}
    kriged = client.krige(fit.model, table, {"cell_size": 25}, **options)
    assert_array_equal([kriged.coords["x"], kriged.coords["y"]], [[12.5, 37.5, 62.5, 87.5]] * 2)
    assert_allclose(kriged.estimate[1, 3], client.krige(fit.model, table, points=[[87.5, 37.5]], **options).estimate[0])
    assert_array_equal(client.krige(fit, grid={"cell_size": 25}).estimate, kriged.estimate)
    assert client.krige(fit.candidates[0], points=[[0, 0]]).lambda_ == fit.lambda_


@pytest.mark.filterwarnings("ignore:The fitted variogram shows no sill")
def test_a_fit_brings_its_data_as_they_were_and_their_options(client):
    table = survey(40).assign(zinc=lambda rows: np.exp(rows.pop("value")))
    options = {"value_column": "zinc", "data_transform": "log", "drift_columns": "soil", "category_columns": "soil"}
    fit = client.fit(table, {"type": "gaussian"}, method="likelihood", fit_anisotropy=False, **options)
    points = table[:5].assign(x=50)
    expected = client.krige(fit.model, table, points=points, **options).estimate
    field = client.simulate(fit.model, points=points, data=table, seed=1, **options)
    rmse = client.cross_validate(fit.model, table, **options).rmse
    table["zinc"] *= 2
    assert_array_equal(client.krige(fit, points=points).estimate, expected)
    assert_array_equal(client.simulate(fit, points=points, seed=1), field)
    assert client.cross_validate(fit).rmse == rmse
    assert_allclose(client.krige(fit, table, points=points).estimate, 2 * expected)
    assert_array_equal(np.load(io.BytesIO(client.download("kriging", model=fit, points=points, format="npy")))[0], expected)


def test_a_fit_copies_a_list_of_rows_too(client):
    rows = survey(30).to_dict("records")
    fit = client.fit(rows, {"type": "nugget"})
    rows[0]["value"] += 100
    assert_array_equal(client.cross_validate(fit).observed, survey(30)["value"])


def test_a_fit_stands_for_its_model_where_a_call_takes_no_data(client):
    fit = client.fit(survey(40), {"type": "gaussian", "range": 20}, drift_columns="soil", category_columns="soil")
    assert client.covariance(fit, 5) == client.covariance(fit.model, 5)
    assert client.integral_range(fit) == client.integral_range(fit.model)


@pytest.mark.filterwarnings("ignore::spartan_client.SpartanWarning")
def test_every_route_that_fits_gives_the_power_of_its_transform(client):
    table = survey(40).assign(value=lambda rows: np.exp(np.sin(rows.x / 15) + np.cos(rows.y)))
    model, options = {"type": "exponential"}, {"data": table, "data_transform": "box-cox"}
    power = pytest.approx(client.fit(model=model, **options).lambda_)
    assert client.cross_validate(model, fit=True, **options).lambda_ == power
    assert client.simulate(model, points=[[1, 1]], fit=True, **options).lambda_ == power


def test_a_saved_fit_still_works_and_holds_no_key(client):
    fit = Client(api_key="sesame").fit(survey(40), {"type": "nugget"})
    saved = pickle.dumps(fit)
    assert b"sesame" not in saved and pickle.loads(saved) == fit
    assert client.krige(pickle.loads(saved), points=[[1, 1]]).estimate == pytest.approx(survey(40)["value"].mean())
    assert json.loads(json.dumps(dataclasses.asdict(fit)))["model"] == fit.model
    with pytest.raises(ValueError, match="has no data"):
        client.krige(dataclasses.replace(fit))


def test_no_model_means_that_one_is_chosen(client):
    table = survey(30)
    assert client.krige(None, table).model == client.krige(data=table).model == client.fit(table).model
    with pytest.raises(ServiceError, match="model is missing"):
        client.krige(None, table, fit=False)
    with pytest.raises(TypeError, match="model must be a dict, a Fit or None, but is a DataFrame"):
        client.krige(table)


def test_a_cross_validation_prints_its_scores_in_short(client, model):
    checked = client.cross_validate(model, survey(30))
    assert repr(checked).startswith("Cross-validation of 30 rows") and f"RMSE {checked.rmse:.4g}," in repr(checked)
