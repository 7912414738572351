"""PROJ's shifts between pairs of geographic systems, reduced to three kinds of step that work on Greenwich degrees."""

import itertools
import json
import sqlite3
from functools import cache
from pathlib import Path
from typing import Any, Optional

import numpy as np
import rasterio
from pyproj import CRS, Geod, Transformer
from pyproj.datadir import get_data_dir

from proj_operations import Box, Operation, operations

Json = dict[str, Any]

# A pyproj CRS. Its own type makes every part optional, though an EPSG system of a known kind has them all.
System = Any

DATABASE = sqlite3.connect(f"file:{get_data_dir()}/proj.db?mode=ro", uri=True)

# Steps that only order the axes, change the angles' unit or prime meridian, or set the height aside.
BOOKKEEPING = {"noop", "axisswap", "unitconvert", "longlat", "push", "pop"}

# A grid with more nodes along a side is resampled, which costs decimetres.
MAX_GRID_NODES = 81
MILLIARCSECONDS_PER_DEGREE = 3_600_000


@cache
def epsg(code: int) -> System:
    return CRS(code)


def proj_parameters(text: str) -> dict[str, str]:
    return {name: value for name, _, value in (word.lstrip("+").partition("=") for word in text.split())}


def overlap(first: Box, second: Box) -> bool:
    def spans(box: Box) -> list[tuple[float, float]]:
        return [(box[0], box[2])] if box[0] <= box[2] else [(box[0], 180), (-180, box[2])]

    in_longitude = any(a[0] <= b[1] and b[0] <= a[1] for a in spans(first) for b in spans(second))
    return in_longitude and first[1] <= second[3] and second[1] <= first[3]


def ellipsoid(step: str) -> Json:
    given = proj_parameters(step)
    shape = Geod(ellps=given["ellps"]) if "ellps" in given else Geod(" ".join(w for w in step.split() if w not in ("+inv", "+proj=cart")))
    return {"semiMajorAxis": shape.a, "inverseFlattening": round(1 / shape.f, 9) if shape.f else 0}


@cache
def affine_matrix(steps: tuple[str, ...]) -> list[float]:
    """Every variant of Helmert's transformation is affine, so four points give its matrix, whatever its conventions."""
    # About the Earth's size in metres, so that the matrix is accurate where it is used.
    arm = 1e7
    transformer = Transformer.from_pipeline(" +step ".join(["+proj=pipeline", "+proj=noop", *steps]))
    images = np.array(transformer.transform([arm, 0, 0, 0], [0, arm, 0, 0], [0, 0, arm, 0]))
    linear = np.round((images[:, :3] - images[:, 3:]) / arm, 9)
    return [float(value) for value in np.hstack([linear, np.round(images[:, 3:], 3)]).ravel()]


def shift_grid(name: str) -> Json:
    # Debian installs the grids under their former names.
    former_name, = DATABASE.execute("select old_proj_grid_name from grid_alternatives where proj_grid_name = ?", [name]).fetchone()
    with rasterio.open(Path(get_data_dir()) / former_name) as grid:
        (west, north), (east, south) = grid.xy(0, 0), grid.xy(grid.height - 1, grid.width - 1)
        columns, rows = min(grid.width, MAX_GRID_NODES), min(grid.height, MAX_GRID_NODES)
    longitudes, latitudes = np.meshgrid(np.linspace(west, east, columns), np.linspace(south, north, rows))
    shifted = Transformer.from_pipeline(f"+proj=hgridshift +grids={name}").transform(longitudes, latitudes, errcheck=True)
    eastward, northward = np.rint((np.array(shifted) - [longitudes, latitudes]) * MILLIARCSECONDS_PER_DEGREE).astype(int)
    return {
        "area": area([round(edge, 9) for edge in (west, south, east, north)]),
        "columns": columns,
        "eastward": eastward.ravel().tolist(),
        "northward": northward.ravel().tolist(),
    }


def area(box: Any) -> Json:
    return dict(zip(("west", "south", "east", "north"), box))


def reduce_to_steps(pipeline: str) -> list[Json]:
    steps: list[Json] = []
    source: Optional[Json] = None
    geocentric: list[str] = []
    for step in pipeline.removeprefix("+proj=pipeline +step ").split(" +step "):
        given = proj_parameters(step)
        sign = -1 if "inv" in given else 1
        if given["proj"] == "cart" and sign > 0:
            source, geocentric = ellipsoid(step), []
        elif given["proj"] in ("helmert", "molobadekas"):
            geocentric.append(step)
        elif given["proj"] == "cart":
            steps.append({"kind": "helmert", "source": source, "matrix": affine_matrix(tuple(geocentric)), "target": ellipsoid(step)})
        elif given["proj"] == "geogoffset":
            eastward, northward = (sign * float(given.get(name, 0)) / 3600 for name in ("dlon", "dlat"))
            steps.append({"kind": "offset", "eastward": eastward, "northward": northward})
        elif given["proj"] == "hgridshift":
            steps.append({"kind": "grid", "gridName": given["grids"], "isReversed": sign < 0})
        elif given["proj"] not in BOOKKEEPING:
            raise NotImplementedError(pipeline)
    return steps


def last_resort_order(found: list[Operation]) -> list[Operation]:
    """PROJ's preference among operations of the same area and accuracy: no grid, fewer steps, a shorter name, a later name."""
    def complexity(operation: Operation) -> tuple[bool, int, int, int]:
        return "+grids" in operation.pipeline, operation.name.count(" + "), operation.pipeline.count("+step"), len(operation.name)

    return sorted(sorted(found, key=lambda operation: operation.name, reverse=True), key=complexity)


def shift_table(codes: list[int]) -> Json:
    """The shifts of each pair whose areas overlap, from the lower code to the higher. Steps are listed once and cited by index."""
    areas = {code: epsg(code).area_of_use.bounds for code in codes}
    step_indices: dict[str, int] = {}
    pairs = {}
    for source, target in itertools.combinations(sorted(codes), 2):
        if overlap(areas[source], areas[target]) and (found := operations(source, target)):
            pairs[f"{source}-{target}"] = [
                {
                    "area": area(operation.area),
                    "accuracy": round(operation.accuracy, 9) if operation.accuracy >= 0 else None,
                    "isOffshore": operation.is_offshore or None,
                    "steps": [step_indices.setdefault(json.dumps(step), len(step_indices)) for step in reduce_to_steps(operation.pipeline)],
                }
                for operation in last_resort_order(found)
            ]
    return {"steps": [json.loads(step) for step in step_indices], "pairs": pairs}
