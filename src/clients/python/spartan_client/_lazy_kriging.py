"""A kriged map whose windows are requests.

One cheap request goes first, the trial. It fits the model if need be, so that all the windows share one. It also finds the grid and its
reference system, and has the service refuse bad input now, and not in the middle of a computation.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from ._answer import Answer
from ._grid import Axis, Grid, whole_grid
from ._inputs import Inputs
from ._kriging import kriging_of
from ._lazy import Chunks
from ._maps import Kriging
from ._places import places_of
from ._transport import Transport

# A trial has up to this many cells. Kriged from one neighbour each, they take a fraction of a second.
_TRIAL_CELLS = 250_000

# The options that the trial leaves out, and those that only the trial has.
_COSTLY_OPTIONS = ("neighbors", "maxdistance", "search", "tolerance", "support", "dtype")
_FIT_OPTIONS = ("fit", "fitanisotropy", "fitcutoff", "families")


def trial_fields(inputs: Inputs) -> dict[str, Any]:
    """The layers from one neighbour, on a sample of the cells if they are known."""
    fields = {name: value for name, value in inputs.fields.items() if name.lower() not in _COSTLY_OPTIONS}
    if (grid := whole_grid(inputs.fields.get("grid", {}))) is not None:
        max_cells = round(_TRIAL_CELLS ** (1 / len(grid.axes)))
        fields["grid"] = Grid.of_axes(_thinned(axis, max_cells) for axis in grid.axes).with_crs_of(grid.fields).fields
    return {**fields, "neighbors": 1, "format": "npy", "dtype": "float32"}


def lazy_kriging(transport: Transport, inputs: Inputs, trial: Answer, chunk: int | Sequence[int] | None) -> Kriging:
    # One neighbour is too few for a trend, which says nothing of the map itself.
    trial.warn(known=[message for message in trial.warnings if "have no neighbour" in message])
    answered = trial.grid or {}
    grid = (whole_grid(inputs.fields.get("grid", {})) or Grid(answered)).with_crs_of(answered)
    fields = {name: value for name, value in inputs.fields.items() if name.lower() not in _FIT_OPTIONS}
    fitted = {"model": trial.model, "lambda": trial.lambda_}
    fields.update({name: value for name, value in fitted.items() if value is not None})
    names = fields["layers"]
    chunks = Chunks(transport, "kriging", fields, trial.warnings, may_be_masked=True)
    stack = chunks.windows("spartan_kriging", grid, chunk, leading=(len(names),))
    layers = {name: stack[index] for index, name in enumerate(names)}
    return kriging_of(layers, places_of(inputs, grid.fields, grid.shape), trial, solver_error=None)


def _thinned(axis: Axis, max_cells: int) -> Axis:
    stride = math.ceil(axis.cells / max_cells)
    return Axis(axis.name, math.ceil(axis.cells / stride), axis.step * stride, axis.origin)
