"""The shape and the coordinates of a grid, with the service's defaults."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

# As in the service, a box that is a whole number of cells wide but for this much rounding gets no further cell.
_ROUNDING = 1e-9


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

    def with_crs_of(self, fields: Mapping[str, Any]) -> Grid:
        return Grid({**self.fields, "crs": fields.get("crs")})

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


def whole_grid(given: Mapping[str, Any]) -> Grid | None:
    """The grid, if its fields leave the service nothing to choose. A box is laid out here, as it may be too large for one request."""
    fields = {name.lower(): value for name, value in given.items() if name.lower() != "crs"}
    if fields.keys() == {"bbox", "cellsize"}:
        box, size = [float(edge) for edge in fields["bbox"]], float(fields["cellsize"])
        sides = list(zip("xyz", box[:len(box) // 2], box[len(box) // 2:]))
        if len(box) in (2, 4, 6) and 0 < size < math.inf and all(0 < high - low < math.inf for _, low, high in sides):
            return Grid.of_axes(
                Axis(name, max(1, math.ceil((high - low) / size - _ROUNDING)), size, float(f"{low + size / 2:.15g}"))
                for name, low, high in sides
            ).with_crs_of(given)
    # Whatever else is given goes to the service as it is, which also finds any fault in it.
    is_plain = "nx" in fields and fields.keys() <= {name for axis in Grid(fields).axes for name in axis.fields}
    return Grid(given) if is_plain else None


def whole(value: Any, name: str, minimum: int = 1) -> int:
    if not (isinstance(value, numbers.Real) and float(value).is_integer() and float(value) >= minimum):
        raise ValueError(f"{name} must be a whole number from {minimum}, but is {value!r}.")
    return int(float(value))
