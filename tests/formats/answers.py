"""Requests to the service at SPARTAN_URL, and their answers in any format."""
import io
import json
import os
import urllib.request
from dataclasses import dataclass

import numpy as np
from osgeo import gdal

gdal.UseExceptions()

LINE = {"nx": 7, "dx": 20, "x0": 179400.5}
PLANE = {**LINE, "ny": 5, "dy": 30, "y0": 330400.25}
BLOCK = {**PLANE, "nz": 3, "dz": 2.5, "z0": -40}
DEGREES = {"nx": 7, "ny": 5, "dx": 0.25, "dy": 0.5, "x0": -3.125, "y0": 50.25}


@dataclass
class Request:
    route: str
    fields: dict

    def answer(self, format, **options):
        body = json.dumps({**self.fields, "format": format, **options}).encode()
        with urllib.request.urlopen(urllib.request.Request(url(self.route), body, {"Content-Type": "application/json"})) as response:
            return response.read()

    def array(self, **options):
        return np.load(io.BytesIO(self.answer("npy", **options)))

    def save(self, path, format, **options):
        path.write_bytes(self.answer(format, **options))
        return str(path)


def url(route):
    return f"{os.environ['SPARTAN_URL']}/v1/{route}"


def axes(grid):
    """The centres along each axis of a grid, x first."""
    return {axis: grid[f"{axis}0"] + grid[f"d{axis}"] * np.arange(grid[f"n{axis}"]) for axis in "xyz" if f"n{axis}" in grid}


def model(grid):
    return {"type": "exponential", "variance": 2, "range": 4 * grid["dx"], "dimension": len(axes(grid))}


def fields(grid, **options):
    return Request("fields", {"model": model(grid), "grid": grid, "seed": 1, **options})


def kriging(grid, **options):
    """Kriging from a dozen sites in the western half of the grid, so that a maxDistance leaves gaps in the east."""
    random = np.random.default_rng(1)
    data = {axis: random.uniform(at[0], at[len(at) // 2 if axis == "x" else -1], 12).tolist() for axis, at in axes(grid).items()}
    return Request("kriging", {"model": model(grid), "grid": grid, "data": {**data, "value": random.normal(size=12).tolist()}, **options})
