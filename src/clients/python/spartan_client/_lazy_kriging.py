"""A kriged map whose windows are requests.

One cheap request goes first, the trial. It fits the model if need be, so that all the windows share one. It also finds the grid and its
reference system, and has the service refuse bad input now, and not in the middle of a computation.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

from ._answer import Answer
from ._grid import Axis, Grid
from ._inputs import Inputs
from ._kriging import kriging_of
from ._lazy import Chunks
from ._maps import Kriging
from ._places import places_of
from ._transport import Transport

# A trial has up to this many cells. Kriged from one neighbour each, they take a fraction of a second.
_TRIAL_CELLS = 250_000

# As in the service, a box that is a whole number of cells wide but for this much rounding gets no further cell.
_ROUNDING = 1e-9

# The options that the trial leaves out, and those that only the trial has.
_COSTLY_OPTIONS = ("neighbors", "maxdistance", "search", "tolerance", "support", "dtype")
_FIT_OPTIONS = ("fit", "fitanisotropy", "fitcutoff", "families")


def trial_fields(inputs: Inputs) -> dict[str, Any]:
    """The layers from one neighbour, on a sample of the cells if they are known."""
    fields = {name: value for name, value in inputs.fields.items() if name.lower() not in _COSTLY_OPTIONS}
    if (grid := _given_grid(inputs)) is not None:
        max_cells = round(_TRIAL_CELLS ** (1 / len(grid.axes)))
        fields["grid"] = _with_crs(Grid.of_axes(_thinned(axis, max_cells) for axis in grid.axes), inputs.fields["grid"]).fields
    return {**fields, "neighbors": 1, "format": "npy", "dtype": "float32"}


def lazy_kriging(transport: Transport, inputs: Inputs, trial: Answer, chunk: int | Sequence[int] | None) -> Kriging:
    # One neighbour is too few for a trend, which says nothing of the map itself.
    trial.warn(known=[message for message in trial.warnings if "have no neighbour" in message])
    answered = trial.grid or {}
    grid = _with_crs(_given_grid(inputs) or Grid(answered), answered)
    fields = {name: value for name, value in inputs.fields.items() if name.lower() not in _FIT_OPTIONS}
    fitted = {"model": trial.model, "lambda": trial.lambda_}
    fields.update({name: value for name, value in fitted.items() if value is not None})
    names = fields["layers"]
    chunks = Chunks(transport, "kriging", fields, trial.warnings, may_be_masked=True)
    stack = chunks.windows("spartan_kriging", grid, chunk, leading=(len(names),))
    layers = {name: stack[index] for index, name in enumerate(names)}
    return kriging_of(layers, places_of(inputs, grid.fields, grid.shape), trial, solver_error=None)


def _given_grid(inputs: Inputs) -> Grid | None:
    """The grid, unless the service is to choose it. A box is laid out here, as it may have more cells than one request can."""
    fields = {name.lower(): value for name, value in inputs.fields.get("grid", {}).items() if name.lower() != "crs"}
    if fields.keys() == {"bbox", "cellsize"}:
        box, size = [float(edge) for edge in fields["bbox"]], float(fields["cellsize"])
        sides = list(zip("xyz", box[:len(box) // 2], box[len(box) // 2:]))
        if len(box) in (2, 4, 6) and 0 < size < math.inf and all(0 < high - low < math.inf for _, low, high in sides):
            return Grid.of_axes(
                Axis(name, max(1, math.ceil((high - low) / size - _ROUNDING)), size, float(f"{low + size / 2:.15g}"))
                for name, low, high in sides
            )
    # Whatever else is given goes to the service as it is, which also finds any fault in it.
    is_plain = "nx" in fields and fields.keys() <= {name for axis in Grid(fields).axes for name in axis.fields}
    return Grid(fields) if is_plain else None


def _with_crs(grid: Grid, source: Mapping[str, Any]) -> Grid:
    return Grid({**grid.fields, "crs": source.get("crs")})


def _thinned(axis: Axis, max_cells: int) -> Axis:
    stride = math.ceil(axis.cells / max_cells)
    return Axis(axis.name, math.ceil(axis.cells / stride), axis.step * stride, axis.origin)
