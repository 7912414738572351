"""The shape and the coordinates of a grid, with the service's defaults."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple


class Axis(NamedTuple):
    """`origin` is the centre of the first cell."""

    name: str
    cells: int
    step: float
    origin: float

    @property
    def edges(self) -> tuple[float, float]:
        return self.origin - self.step / 2, self.origin + (self.cells - 0.5) * self.step

    @property
    def fields(self) -> dict[str, float]:
        return {f"n{self.name}": self.cells, f"d{self.name}": self.step, f"{self.name}0": self.origin}


class Grid:
    """A grid from the service's fields. Its `axes` are in the order of an array's, with x last."""

    def __init__(self, fields: Mapping[str, Any]) -> None:
        self.fields = given = {name.lower(): value for name, value in fields.items() if value is not None}
        dx = given.get("dx", 1)
        self.axes = [
            Axis(name, whole(given.get(f"n{name}"), f"grid.n{name}"), float(given.get(f"d{name}", dx)), float(given.get(f"{name}0", 0)))
            for name in "zyx" if f"n{name}" in given or name == "x"
        ]

    @classmethod
    def of_axes(cls, axes: Iterable[Axis]) -> Grid:
        return cls({name: value for axis in axes for name, value in axis.fields.items()})

    @property
    def names(self) -> str:
        """The axes in the order of an array's, such as "yx"."""
        return "".join(axis.name for axis in self.axes)

    def north_up(self) -> tuple[float, ...]:
        """The affine transform from a column and a row to x and y, for a flat grid that is stored from the north."""
        y, x = self.axes
        return x.step, 0, x.edges[0], 0, -y.step, y.edges[1]

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(axis.cells for axis in self.axes)


def whole(value: Any, name: str, minimum: int = 1) -> int:
    if not (isinstance(value, numbers.Real) and float(value).is_integer() and float(value) >= minimum):
        raise ValueError(f"{name} must be a whole number from {minimum}, but is {value!r}.")
    return int(float(value))
