import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from spartan_client import ServiceError, SpartanWarning


@pytest.fixture(params=[30, 1200], ids=["json", "csv"])
def table(request):
    return pd.DataFrame(np.random.default_rng(1).uniform(0, 100, (request.param, 3)), columns=["x", "y", "value"])


@pytest.fixture
def model():
    """About as variable as the values of `table`, so that the service has no doubt of it."""
    return {"type": "exponential", "variance": 2000, "range": 10}


@pytest.fixture
def validate(client, model):
    return lambda data, **options: client.cross_validate(model, data, neighbors=8, **options)


@pytest.mark.parametrize("name", ['Zn, "total" (µg/kg)', "# count", "soil_pH"])
def test_values_and_odd_names_arrive_unchanged(validate, table, name):
    table["y"] = np.arange(len(table))
    given = table[["value", "y", "x"]].rename(columns={"value": name}).assign(**{"a;\nb": "text", "day": pd.Timestamp(0)})
    result = validate(given, value_column=name)
    assert_array_equal([result.coords["x"], result.coords["y"], result.observed], table.T)


def test_every_form_of_table_is_read_alike(validate, table):
    features = [
        {"type": "Feature", "geometry": {"type": "Point", "coordinates": [x, y]}, "properties": {"value": value}}
        for x, y, value in table.to_numpy()
    ]
    expected = validate(table).estimate
    for form in (table.to_dict("list"), table.to_dict("records"), table.to_records(), {"type": "FeatureCollection", "features": features}):
        assert_array_equal(validate(form, data_crs="EPSG:28992").estimate, expected)


def test_missing_values_warn_at_the_users_line(client, validate, table):
    table["value"] = table["value"].round().astype("Int64")
    table.loc[1, "value"] = pd.NA
    table.loc[4, "x"] = np.nan
    with pytest.warns(SpartanWarning, match="2 of") as caught:
        rows = validate(table).rows
        client.variogram(table)
    assert_array_equal(rows, np.delete(table.index, [1, 4]))
    assert [warning.filename for warning in caught] == [__file__] * 2


def test_categories_are_read_by_their_labels(validate, table):
    labels = np.resize(["30", "10"], len(table))
    assert validate(table.assign(value=pd.Categorical(labels))).observed[:2].tolist() == [30, 10]
    assert validate(table.assign(value=labels == "30")).observed[:2].tolist() == [1, 0]


@pytest.mark.parametrize("cell, message", [(np.inf, "(?i)inf"), ("clay", "clay"), (pd.Timestamp("2020-01-02"), "2020-01-02")])
def test_what_is_not_a_number_is_refused(validate, table, cell, message):
    with pytest.raises(ServiceError, match=message):
        validate(table.assign(value=cell))


def test_a_missing_or_repeated_column_is_named(validate, table):
    with pytest.raises(ServiceError, match="zinc"):
        validate(table.rename(columns={"value": "zinc"}).assign(lead=1))
    with pytest.raises(ServiceError, match="zinc"):
        validate(table.rename(columns={"value": "zinc"}), value_column="lead")
    with pytest.raises(ValueError, match="two columns named 'x'"):
        validate(table[["x", "y", "value", "x"]])


def test_columns_are_found_as_in_a_file(validate, table):
    given = table.set_axis(["Easting (m)", "northing", "Zn [ppm]"], axis=1)
    assert_array_equal(validate(given).observed, table["value"])
    assert_array_equal(validate(given.assign(lead=1), value_column="zn").observed, table["value"])


@pytest.mark.parametrize("x, y", [("xcoord", "ycoord"), ("POINT_X", "POINT_Y"), ("East (m)", "North (m)")])
def test_coordinates_may_have_any_of_the_services_usual_names(client, model, table, x, y):
    given = table.set_axis([x, y, "value"], axis=1)
    assert_allclose(client.krige(model, given, points=given[:3], neighbors=4).estimate, table["value"][:3])


def test_a_column_is_found_by_its_number_unless_that_is_a_name(validate, table):
    given = table[["value", "x", "y"]].rename(columns={"value": "zinc"}).assign(lead=-table["value"])
    assert_array_equal(validate(given, value_column=1).observed, given["zinc"])
    assert_array_equal(validate(given, value_column="4").observed, given["lead"])
    assert_array_equal(validate(given.rename(columns={"lead": "1"}), value_column="1").observed, given["lead"])


def test_a_drift_columns_name_can_hold_a_comma(validate, table):
    table["depth, m"] = 3 * table["value"]
    assert_allclose(validate(table, drift_columns=["depth, m"]).estimate, table["value"], atol=1e-6)
    assert_allclose(validate(table, drift_columns="depth, m").estimate, table["value"], atol=1e-6)


@pytest.mark.filterwarnings("ignore:The covariance error does not cover")
def test_kriging_and_conditional_fields_honour_the_data(client, model, table):
    assert_allclose(client.krige(model, table, points=table, neighbors=4).estimate, table["value"])
    assert_allclose(client.simulate(model, points=table[:3], data=table, neighbors=4), table["value"][:3], atol=1e-6)


def test_a_kriged_map_is_labelled_and_has_nan_without_neighbours(client, model):
    with pytest.warns(SpartanWarning, match="no neighbour"):
        kriged = client.krige(model, {"x": [0, 20], "y": [10, 0], "value": [1, 2]}, {"nx": 3, "ny": 2, "dx": 10}, max_distance=1)
    assert_allclose(kriged.estimate, [[np.nan, np.nan, 2], [1, np.nan, np.nan]])
    assert kriged.to_xarray().sel(x=20, y=0).to_array().values.tolist() == [2, 0]


def test_a_variogram_has_its_bins(client):
    bins = client.variogram({"x": [0, 1, 2], "value": [0, 2, 4]}, dimension=1, max_lag=2, bins=2)
    assert_allclose(bins, [[1, 2], [2, 8], [2, 1]])


def test_a_fit_holds_what_is_fixed_and_its_model_goes_back_in(client):
    samples = pd.read_csv(f"{client.urls[0]}/sample.csv")
    fit = client.fit(samples, {"type": "matern", "nu": 1.5}, fit_anisotropy=True)
    assert fit.model["nu"] == 1.5 and fit.candidates[0].aic == fit.aic
    assert client.cross_validate(fit.model, samples).mean_squared_z == pytest.approx(1, abs=0.3)
