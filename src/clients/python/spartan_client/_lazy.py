"""Fields as Dask arrays, each of whose chunks is one request."""

from __future__ import annotations

import hashlib
import itertools
import math
import secrets
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ._grid import Grid, labels, whole
from ._request import Request, encode, refuse
from ._results import Field
from ._tables import Array
from ._transport import Transport

# The start and the length of each chunk along an axis.
Runs = list[tuple[int, int]]

# 32 MiB of float64: little to lose when a chunk is retried.
_CHUNK_VALUES = 1 << 22


class LazyFields:
    """What all the chunks share. It is encoded once, and each chunk adds its own place in the query."""

    def __init__(self, transport: Transport, grid: Mapping[str, Any], seed: int | None, first: int, fields: Mapping[str, Any]) -> None:
        refuse(fields, ("format", "points"), "a lazy array holds numbers on a grid")
        self._transport = transport
        self._grid = Grid(grid)
        # Below 2^31, as the service's own seeds are, so that R holds it as an integer.
        self._seed = secrets.randbits(31) if seed is None else whole(seed, "seed", least=0)
        self._first = whole(first, "first_realization", least=0)
        self._fields: dict[str, Any] = {**fields, "seed": self._seed, "format": "npy", "dtype": np.dtype(fields.get("dtype")).name}

    def ensemble(self, realizations: int, chunk: int | None, as_xarray: bool) -> Any:
        count = whole(realizations, "realizations")
        size = max(1, _CHUNK_VALUES // math.prod(self._grid.shape)) if chunk is None else whole(chunk, "chunk")
        runs = _runs(count, size)
        queries = [{"firstRealization": self._first + start, "realizations": length} for start, length in runs]
        return self._array(self._grid.fields, [runs, *([(0, cells)] for cells in self._grid.shape)], queries, as_xarray)

    def windows(self, chunk: int | Sequence[int] | None, as_xarray: bool) -> Any:
        axes = self._grid.axes
        sizes = np.ravel(round(_CHUNK_VALUES ** (1 / len(axes))) if chunk is None else chunk).tolist()
        if len(sizes) not in (1, len(axes)):
            raise ValueError(f"chunk must be one size, or one for each of the grid's {len(axes)} axes.")
        runs = [_runs(axis.cells, whole(size, "chunk")) for axis, size in zip(axes, itertools.cycle(sizes))]
        queries = []
        for window in itertools.product(*runs):
            query: dict[str, float] = {"firstRealization": self._first}
            for axis, (start, length) in zip(axes, window):
                query.update({f"n{axis.name}": length, f"{axis.name}0": axis.origin + start * axis.step})
            queries.append(query)
        return self._array({name: value for name, value in self._grid.fields.items() if name not in queries[0]}, runs, queries, as_xarray)

    def _array(self, grid: Mapping[str, Any], runs: list[Runs], queries: Sequence[Mapping[str, Any]], as_xarray: bool) -> Any:
        from dask.array.core import Array as DaskArray

        request = encode("fields", {**self._fields, "grid": grid})
        token = hashlib.sha256(repr((self._transport.urls, request.target, queries)).encode() + (request.body or b"")).hexdigest()[:32]
        name, shared = f"spartan_seed_{self._seed}-{token}", f"spartan_request-{token}"
        # One task holds the body, so that a table to condition on is not copied into every chunk.
        graph: dict[Any, Any] = {shared: _Chunks(self._transport, request)}
        for number, (index, query) in enumerate(zip(np.ndindex(*map(len, runs)), queries)):
            graph[(name, *index)] = (_Chunks.fetch, shared, query, number)
        chunks = tuple(tuple(length for _, length in axis) for axis in runs)
        make: Any = DaskArray
        array = make(graph, name, chunks, dtype=self._fields["dtype"])
        if not as_xarray:
            return array
        coords, crs = labels(self._grid.fields, array.shape, self._first)
        return Field(array, coords, crs, self._seed, self._fields.get("method") or "certified", None).to_xarray()


class _Chunks:
    def __init__(self, transport: Transport, request: Request) -> None:
        self._transport = transport
        self._request = request

    def fetch(self, query: Mapping[str, Any], number: int) -> Array:
        return self._transport.send(self._request.with_query(query), first_replica=number).array


def _runs(count: int, size: int) -> Runs:
    return [(start, min(size, count - start)) for start in range(0, count, size)]
