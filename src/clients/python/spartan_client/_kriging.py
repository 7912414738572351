"""Asks for kriging's layers, and reads them from the answer."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ._answer import Answer
from ._files import Upload
from ._inputs import Inputs
from ._maps import Kriging, layer_name
from ._places import Places, places_of, places_of_features
from ._tables import Array


def layer_names(layers: str | Sequence[str] | None) -> list[str]:
    """The names as the answer has them."""
    if layers is None:
        return ["estimate", "variance"]
    names = [layer_name(layer) for layer in (layers.split(",") if isinstance(layers, str) else layers)]
    if not names:
        raise ValueError('layers must name at least one layer, such as "estimate".')
    return names


def needs_features(inputs: Inputs) -> bool:
    """Whether to ask for GeoJSON, because only the service knows where the targets are. GeoJSON cannot hold 1-D points."""
    fields = inputs.fields
    is_on_a_line = fields.get("dimension", fields.get("model", {}).get("dimension")) == 1
    return inputs.targets is None and ("areas" in fields or (isinstance(fields.get("points"), Upload) and not is_on_a_line))


def read_kriging(answer: Answer, inputs: Inputs, names: Sequence[str]) -> Kriging:
    if needs_features(inputs):
        places = places_of_features(inputs, answer.json)
        layers = {name: np.array([feature["properties"][name] for feature in places.targets], float) for name in names}
    else:
        places = places_of(inputs, answer.grid, answer.array.shape[1:])
        layers = dict(zip(names, answer.array))
    return kriging_of(layers, places, answer, answer.solver_error)


def kriging_of(layers: Mapping[str, Array], places: Places, fitted: Answer, solver_error: float | None) -> Kriging:
    return Kriging(
        layers.get("estimate"), layers.get("variance"), places.coords, places.crs, fitted.model, dict(layers), solver_error,
        fitted.lambda_, places.grid, places.targets, places.axis_names,
    )
