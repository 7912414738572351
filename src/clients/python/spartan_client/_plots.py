"""Draws variograms and maps with Matplotlib."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ._crs import LON_LAT, standard_name
from ._grid import Grid
from ._optional import require
from ._places import Places
from ._summary import number
from ._tables import Array
from ._to_geopandas import to_frame

_PANELS_ACROSS = 3
_PANEL_INCHES = (5, 4.2)


class Series(NamedTuple):
    """The bins of one direction, and perhaps a model's lags and semivariances along it."""

    label: str | None
    lags: Array
    values: Array
    curve: tuple[Array, Array] | None = None


def direction_label(azimuth: float, dip: float | None) -> str:
    return "vertical" if dip in (90, -90) else f"azimuth {azimuth:.0f}°" + (f", dip {dip:.0f}°" if dip else "")


def plot_variograms(directions: Sequence[Series], title: str, ax: Any, style: Mapping[str, Any]) -> Any:
    ax = _panels(1)[0] if ax is None else ax
    for series in directions:
        points, = ax.plot(series.lags, series.values, **{"marker": "o", "linestyle": "", "label": series.label, **style})
        if series.curve is not None:
            ax.plot(*series.curve, color=points.get_color())
    # The axes start at 0, where the nugget can be read, and stay free to grow with whatever is drawn next.
    ax.update_datalim([(0, 0)])
    for line in ax.lines:
        line.sticky_edges.x.append(0)
        line.sticky_edges.y.append(0)
    ax.autoscale_view()
    ax.set(xlabel="lag", ylabel="semivariance", title=title)
    if any(series.label for series in directions):
        ax.legend()
    return ax


def plot_layers(layers: Mapping[str, Array], places: Places, ax: Any, style: Mapping[str, Any]) -> Any:
    """A panel for each layer: the axes of one, or an array of them."""
    panels = _panels(len(layers)) if ax is None else np.ravel(ax)
    if len(panels) != len(layers):
        raise ValueError(f"ax must hold one Axes for each of the layers {', '.join(layers)}. Name the layer to draw.")
    for (name, values), panel in zip(layers.items(), panels):
        panel.set_title(name)
        if places.grid is not None and Grid(places.grid).names == "x":
            panel.plot(places.coords["x"], values, **style)
            panel.set_xlabel("x")
            continue
        is_probability = name.startswith(("above:", "below:")) and "norm" not in style
        colours = {"vmin": 0, "vmax": 1, **style} if is_probability else style
        if places.grid is None:
            is_usual_bar = colours.keys().isdisjoint(("legend", "legend_kwds", "cax", "scheme", "categorical"))
            legend = {"legend": True, "cax": _bar_beside(panel) if is_usual_bar else None}
            to_frame({name: values}, places, "A plot of points or areas").plot(name, ax=panel, **{**legend, **colours})
        else:
            _plot_cells(values, Grid(places.grid), standard_name(places.crs) == LON_LAT, panel, colours)
        panel.ticklabel_format(useOffset=False, style="plain")
        panel.locator_params(nbins=4)
    return panels[0] if len(panels) == 1 else panels


def _plot_cells(values: Array, grid: Grid, in_degrees: bool, panel: Any, style: Mapping[str, Any]) -> None:
    *vertical, y, x = grid.axes
    for z in vertical:
        values = values[z.cells // 2]
        panel.set_title(f"{panel.get_title()}, z = {number(z.origin + z.cells // 2 * z.step)}")
    # A degree of longitude shrinks towards the poles.
    aspect = 1 / math.cos(math.radians(sum(y.edges) / 2)) if in_degrees else 1
    image = panel.imshow(values, **{"aspect": aspect, **style}, origin="lower", extent=(*x.edges, *y.edges))
    panel.figure.colorbar(image, cax=_bar_beside(panel))
    panel.set(xlabel="longitude" if in_degrees else "x", ylabel="latitude" if in_degrees else "y")


def _bar_beside(panel: Any) -> Any:
    """Axes that follow the map's own height. Matplotlib would give a colour bar that of the room for the map."""
    return panel.inset_axes([1.04, 0, 0.05, 1])


def _panels(count: int) -> Any:
    across = min(count, _PANELS_ACROSS)
    down = math.ceil(count / across)
    figure = require("matplotlib.pyplot", "plot").figure(figsize=np.multiply(_PANEL_INCHES, (across, down)), constrained_layout=True)
    return np.array([figure.add_subplot(down, across, index + 1) for index in range(count)])
