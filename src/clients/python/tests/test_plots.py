import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.backend_bases import MouseEvent
from numpy.testing import assert_allclose, assert_array_equal


@pytest.fixture(autouse=True)
def closed_figures():
    yield
    plt.close("all")


def value_drawn_at(ax, x, y):
    ax.figure.canvas.draw()
    return ax.images[0].get_cursor_data(MouseEvent("motion_notify_event", ax.figure.canvas, *ax.transData.transform((x, y))))


def test_a_map_shows_each_value_in_its_place(client, wide_model, wells, textbook):
    kriged = client.krige(wide_model, wells, {"cell_size": 100}, layers=["estimate", "above:7"])
    estimate, above = kriged.plot()
    assert value_drawn_at(estimate, 155_180, 463_620) == pytest.approx(textbook(wells, 155_150, 463_650)[0])
    assert above.get_title() == "above:7" and above.images[0].get_clim() == (0, 1)
    _, ax = plt.subplots()
    assert kriged.plot("estimate", ax=ax, cmap="magma") is ax and ax.images[0].cmap.name == "magma"
    with pytest.raises(ValueError, match="Name the layer"):
        kriged.plot(ax=ax)


def test_points_and_areas_are_coloured_by_their_values(client, wide_model, wells):
    for targets in {"points": wells}, {"areas": wells[:3].buffer(50)}:
        kriged = client.krige(wide_model, wells, **targets)
        assert_array_equal(kriged.plot("estimate").collections[0].get_array(), kriged.estimate)


def test_a_field_is_a_line_a_picture_or_a_named_slice(client, model):
    line = client.simulate({**model, "dimension": 1}, {"nx": 5, "dx": 2})
    assert_array_equal(line.plot().lines[0].get_data(), [[0, 2, 4, 6, 8], line.values])
    volumes = client.simulate({**model, "dimension": 3}, {"nx": 4, "ny": 3, "nz": 5, "dz": 10}, realizations=2)
    ax = volumes.plot()
    assert ax.get_title() == "realization_0, z = 20" and value_drawn_at(ax, 3, 0) == volumes.values[0, 2, 0, 3]


def test_a_variogram_shows_the_bins_of_each_direction(client, wells):
    ax = client.variogram(wells, azimuths=[0, 90]).plot()
    east = client.variogram(wells, azimuth=90)
    assert_array_equal([ax.lines[1].get_data(), east.plot().lines[0].get_data()], [east[:2]] * 2)
    assert ax.lines[1].get_label() == "azimuth 90°" and ax.get_ylim()[0] == 0


def test_a_fit_shows_its_model_over_the_variogram_of_what_it_describes(client, wide_model, wells, terrain):
    options = {"data_transform": "log", "raster": terrain, "drift_columns": "height", "max_lag": 500}
    with pytest.warns(UserWarning):
        fit = client.fit(wells, {**wide_model, "nugget": None}, method="least-squares", measurement_error=1e-3, **options)
    bins, curve = fit.plot().lines
    assert_array_equal(bins.get_data(), client.variogram(wells, **options)[:2])
    assert_allclose(curve.get_ydata(), 1e-3 + fit.model.get("nugget", 0) + 2 * (1 - np.exp(-curve.get_xdata() / 300)))


@pytest.mark.filterwarnings("ignore::spartan_client.SpartanWarning")
@pytest.mark.parametrize("more, ranges", [({}, [300, 75]), ({"dip": 20, "vertical_ratio": 0.1}, [300, 75, None])], ids=["2-D", "3-D"])
def test_an_anisotropic_fit_is_drawn_along_its_axes(client, wide_model, more, ranges):
    table = dict(zip(["x", "y", "z", "value"], np.random.default_rng(1).uniform(0, 500, (4, 80))))
    fit = client.fit(table, {**wide_model, "dimension": len(ranges), "anisotropy": {"azimuth": 30, "ratio": 0.25, **more}})
    lines = fit.plot().lines
    assert len(lines) == 2 * len(ranges) and lines[2].get_label() == "azimuth 120°"
    for curve, length in zip(lines[1:4:2], ranges):
        assert_allclose(curve.get_ydata(), 0.1 + 2 * (1 - np.exp(-curve.get_xdata() / length)))


def test_a_colour_bar_is_as_high_as_its_map(client, wide_model, wells):
    for targets in {"grid": {"bbox": [155_000, 463_000, 156_200, 463_300], "cell_size": 50}}, {"points": wells}:
        panel = client.krige(wide_model, wells, **targets).plot()[0]
        panel.figure.canvas.draw()
        bar = (panel.images or panel.collections)[0].colorbar
        box = (bar.ax if bar else [*panel.figure.axes, *panel.child_axes][-1]).get_window_extent()
        assert box.height == pytest.approx(panel.get_window_extent().height)
