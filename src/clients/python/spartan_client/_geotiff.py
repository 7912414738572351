"""Writes bands as a north-up GeoTIFF."""

from __future__ import annotations

from collections.abc import Sequence

from ._crs import standard_name
from ._grid import Grid
from ._optional import require
from ._tables import Array


def geotiff_bytes(bands: Sequence[tuple[str, Array]], grid: Grid, crs: str | None, purpose: str) -> bytes:
    """Each band has its name as its description, its southern row first, and NaN for no value."""
    rasterio = require("rasterio", purpose)
    height, width = grid.shape
    with rasterio.MemoryFile() as file:
        with file.open(
            driver="GTiff", width=width, height=height, count=len(bands), dtype=bands[0][1].dtype.name, nodata=float("nan"),
            crs=standard_name(crs), transform=rasterio.Affine(*grid.north_up()), compress="deflate", interleave="band", bigtiff="if_safer",
        ) as raster:
            for number, (name, values) in enumerate(bands, 1):
                raster.write(values[::-1], number)
                raster.set_band_description(number, name)
        return bytes(file.read())
