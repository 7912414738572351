"""Reference systems. One is named by its EPSG code, which is all that the service takes, or failing that by its WKT."""

from __future__ import annotations

import numbers
from typing import Any

from ._optional import require

LON_LAT = "EPSG:4326"

# PROJ's confidence, in per cent, in a code whose definition and name both agree with a system's.
_CERTAIN_MATCH = 90


def crs_name(crs: Any) -> str | None:
    """The name of a code, of WKT, or of a CRS object of pyproj or rasterio. Other text stays as it is, for the service to judge."""
    if crs is None or (isinstance(crs, str) and not is_wkt(crs)):
        return crs
    if isinstance(crs, numbers.Real):
        return f"EPSG:{crs:g}"
    systems = require("pyproj", "Reading a reference system").CRS
    system = systems.from_user_input(crs)
    # GDAL wraps a system with its shift to WGS 84, which hides its code.
    bare = system.source_crs if system.is_bound else system
    # A less certain match may be on another datum, and so hundreds of metres away.
    equals = (code for code in (bare.to_epsg(), 4326) if code and systems.from_epsg(code).equals(bare, ignore_axis_order=True))
    code = bare.to_epsg(_CERTAIN_MATCH) or next(equals, None)
    return f"EPSG:{code}" if code else str(system.to_wkt())


def is_wkt(name: str | None) -> bool:
    return name is not None and "[" in name


def code_only(name: str | None) -> str | None:
    """What the service is told. A system with no code goes unnamed, and is put back on the result."""
    return None if is_wkt(name) else name


def standard_name(name: str | None) -> str | None:
    """A name as PROJ and GDAL read it. The service also takes a bare code, a URN and OGC's name for longitude and latitude."""
    if name is None or is_wkt(name):
        return name
    return LON_LAT if name.upper().endswith("CRS84") else "EPSG:" + name.split(":")[-1].strip()


def pyproj_crs(name: str) -> Any:
    return require("pyproj", "Reading a reference system").CRS(standard_name(name))


def are_same(first: str, second: str) -> bool:
    if is_wkt(first) and is_wkt(second):
        return bool(pyproj_crs(first).equals(second, ignore_axis_order=True))
    return standard_name(first) == standard_name(second)


def title_of(name: str) -> str:
    """The system as a message names it."""
    return repr(name.split('"')[1]) + " (no EPSG code)" if is_wkt(name) else name
