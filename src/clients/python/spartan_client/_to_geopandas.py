"""Puts values in a GeoDataFrame, with a row for each point, area or cell."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ._crs import standard_name
from ._optional import is_instance, require
from ._places import Places
from ._tables import Array

# What the service adds to the name of a target's own column, where a layer has that name.
_OWN_ENDING = "_input"


def to_frame(layers: Mapping[str, Array], places: Places, purpose: str) -> Any:
    geopandas = require("geopandas", purpose)
    columns = {name: values.ravel() for name, values in layers.items()}
    targets = places.targets
    if places.grid is not None:
        axes = [axis for axis in "zyx" if axis in places.coords]
        has_value = ~np.all([np.isnan(values) for values in columns.values()], axis=0)
        centres = np.meshgrid(*(places.coords[axis] for axis in axes), indexing="ij")
        targets = np.column_stack([along.ravel()[has_value] for along in centres[::-1]])
        columns = {name: values[has_value] for name, values in columns.items()}

    if targets is None:
        raise ValueError(f"{purpose} needs to know where the points are. Give them as a GeoDataFrame, an array, or a table with x and y.")
    if isinstance(targets, np.ndarray):
        if targets.shape[1] not in (2, 3):
            raise ValueError(f"{purpose} needs places with an x and a y, but these have dimension {targets.shape[1]}.")
        frame = geopandas.GeoDataFrame(geometry=geopandas.points_from_xy(*targets.T))
    elif isinstance(targets, list):
        frame = geopandas.GeoDataFrame.from_features(targets).drop(columns=list(columns))
        if all("id" in feature for feature in targets):
            frame.index = [feature["id"] for feature in targets]
    else:
        frame = geopandas.GeoDataFrame(geometry=targets) if is_instance(targets, "geopandas", "GeoSeries") else targets.copy()

    for name, values in columns.items():
        free = name
        while free in frame.columns:
            free += _OWN_ENDING
        frame = frame.rename(columns={name: free})
        frame[name] = values
    return frame if frame.crs is not None or not places.crs else frame.set_crs(standard_name(places.crs))
