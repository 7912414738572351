"""The shape and the coordinates of a grid, with the service's defaults."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ._tables import Array


class Axis(NamedTuple):
    name: str
    cells: int
    step: float
    origin: float


class Grid:
    def __init__(self, fields: Mapping[str, Any]) -> None:
        self.fields = given = {name.lower(): value for name, value in fields.items() if value is not None}
        dx = given.get("dx", 1)
        self.axes = [
            Axis(name, whole(given.get(f"n{name}"), f"grid.n{name}"), float(given.get(f"d{name}", dx)), float(given.get(f"{name}0", 0)))
            for name in "zyx" if f"n{name}" in given or name == "x"
        ]

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(axis.cells for axis in self.axes)


def whole(value: Any, name: str, least: int = 1) -> int:
    if not (isinstance(value, numbers.Real) and float(value).is_integer() and float(value) >= least):
        raise ValueError(f"{name} must be a whole number from {least}, but is {value!r}.")
    return int(float(value))


def labels(grid: Mapping[str, Any] | None, shape: tuple[int, ...], first_realization: int = 0) -> tuple[dict[str, Array], str | None]:
    """The coordinates along each axis of an answer of this shape, in order, and their reference system."""
    coords: dict[str, Any] = {"point": np.arange(shape[-1])}
    crs = None
    if grid is not None:
        read = Grid(grid)
        coords = {axis.name: axis.origin + axis.step * np.arange(axis.cells) for axis in read.axes}
        crs = read.fields.get("crs")
    if len(shape) > len(coords):
        coords = {"realization": int(first_realization) + np.arange(shape[0]), **coords}
    return coords, crs
