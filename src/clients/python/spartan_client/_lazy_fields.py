"""An ensemble in batches of realisations, or one field in windows, as a Dask array."""

from __future__ import annotations

import math
import secrets
from collections.abc import Sequence
from typing import Any

from ._grid import Grid, whole, whole_grid
from ._inputs import Inputs
from ._lazy import CHUNK_VALUES, Chunks, runs_of
from ._maps import Field
from ._places import places_of
from ._request import refuse
from ._transport import Transport


class LazyFields:
    """The fields of one seed, from the realisation `first` onwards."""

    def __init__(self, transport: Transport, inputs: Inputs, seed: int | None, first: int) -> None:
        refuse(inputs.fields, ("format", "points"), "a lazy array holds numbers on a grid")
        self._transport = transport
        self._inputs = inputs
        grid = inputs.fields.get("grid", {})
        self._grid = whole_grid(grid) or Grid(grid)
        # Below 2^31, as the service's own seeds are, so that R holds it as an integer.
        self._seed = secrets.randbits(31) if seed is None else whole(seed, "seed", minimum=0)
        self._first = whole(first, "first_realization", minimum=0)
        self._fields: dict[str, Any] = {**inputs.fields, "seed": self._seed}
        self._name = f"spartan_seed_{self._seed}"

    def ensemble(self, realizations: int, chunk: int | None, as_xarray: bool) -> Any:
        count = whole(realizations, "realizations")
        size = max(1, CHUNK_VALUES // math.prod(self._grid.shape)) if chunk is None else whole(chunk, "chunk")
        runs = runs_of(count, size)
        queries = [{"firstRealization": self._first + start, "realizations": length} for start, length in runs]
        chunks = Chunks(self._transport, "fields", self._fields)
        array = chunks.array(self._name, self._grid.fields, [runs, *([(0, cells)] for cells in self._grid.shape)], queries)
        return self._labelled(array) if as_xarray else array

    def windows(self, chunk: int | Sequence[int] | None, as_xarray: bool) -> Any:
        array = Chunks(self._transport, "fields", {**self._fields, "firstRealization": self._first}).windows(self._name, self._grid, chunk)
        return self._labelled(array) if as_xarray else array

    def _labelled(self, array: Any) -> Any:
        places = places_of(self._inputs, self._grid.fields, array.shape, self._first)
        method = self._fields.get("method", "certified")
        field = Field(array, places.coords, places.crs, self._seed, method, None, grid=places.grid, _axis_names=places.axis_names)
        return field.to_xarray()
