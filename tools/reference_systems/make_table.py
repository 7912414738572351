"""Makes the service's table of EPSG systems from PROJ's database. See docs/reference-systems.md."""

import json
import math
import re
import warnings
import zipfile
from collections import defaultdict
from functools import cache
from pathlib import Path
from typing import Any, Optional

import rasterio.warp
from pyproj import Transformer
from rasterio._err import CPLE_BaseError

from datum_shifts import DATABASE, Json, System, area, epsg, proj_parameters, shift_grid, shift_table
from proj_operations import operations

ROOT = Path(__file__).resolve().parents[2]
TABLE = ROOT / "src/Spartan.Service/ReferenceSystems/epsg.zip"

WGS84 = 4326
WGS84_SEMI_MAJOR_AXIS = 6378137

# The systems are zipped in blocks, so that the service unpacks only the block of the code that it needs.
CODES_PER_ENTRY = 100

# The other worldwide frames, such as the ITRFs, drift from the ground, so their coordinates mean little without an epoch.
WORLDWIDE_DATUMS = {WGS84, 4322, 4324}

# Tokyo 1892, MGI (Ferro) and Aratu. PROJ shifts these by one route and the grids on them by another, 200 to 300 m apart.
AMBIGUOUS_DATUMS = {5132, 4805, 4208}

# The service's projections, by EPSG's codes of methods.
METHODS = {
    "TransverseMercator": [9807, 9808],
    "LambertConformalConic": [9801, 9802, 1051],
    "AlbersEqualArea": [9822],
    "LambertAzimuthalEqualArea": [9820, 1027],
    "CylindricalEqualArea": [9835, 9834],
    "EqualEarth": [1078],
    "PolarStereographic": [9810, 9829],
    "ObliqueStereographic": [9809],
    "HotineFromEquator": [9812],
    "HotineFromCentre": [9815],
    "Krovak": [9819, 1041],
    "Mercator": [9804, 9805],
    "WebMercator": [1024],
    "Cassini": [9806],
    "Polyconic": [9818],
    "PlateCarree": [1028],
}
SPHERICAL_METHODS = {1027, 9834}

# The service's parameters of a projection, by PROJ's names.
PARAMETERS = {
    "originLatitude": ["lat_0"],
    "centralMeridian": ["lon_0", "lonc"],
    "firstParallel": ["lat_1", "lat_ts"],
    "secondParallel": ["lat_2"],
    "scaleFactor": ["k", "k_0"],
    "azimuth": ["alpha"],
    "skewAngle": ["gamma"],
    "falseEasting": ["x_0"],
    "falseNorthing": ["y_0"],
}


def codes_of(table: str, condition: str = "1") -> list[int]:
    return [int(code) for code, in DATABASE.execute(f"select code from {table} where auth_name = 'EPSG' and {condition} order by 1")]


def code_of(system: System) -> int:
    return int(system.to_json_dict()["id"]["code"])


@cache
def is_tied_to_wgs84(code: int) -> bool:
    """Whether PROJ knows a shift, or the datum is a modern geocentric one, which needs none at the scale of metres."""
    system = epsg(code)
    if system.area_of_use.bounds == (-180, -90, 180, 90):
        return code in WORLDWIDE_DATUMS
    return abs(system.ellipsoid.semi_major_metre - WGS84_SEMI_MAJOR_AXIS) < 1 or bool(operations(min(code, WGS84), max(code, WGS84)))


def gdal_agrees(code: int) -> bool:
    """GDAL reads some deprecated codes as their replacements, and PROJ does not. Such a code has no one meaning."""
    west, south, east, north = epsg(code).area_of_use.bounds
    longitude, latitude = west + (east - west) % 360 / 3, south + (north - south) / 3
    try:
        (x,), (y,) = rasterio.warp.transform(f"EPSG:{WGS84}", f"EPSG:{code}", [longitude], [latitude])
    except CPLE_BaseError:
        return False
    # About a metre, in either unit.
    tolerance = 1e-5 if epsg(code).is_geographic else 1
    return math.dist((x, y), Transformer.from_crs(WGS84, code, always_xy=True).transform(longitude, latitude)) < tolerance


def projection(system: System) -> Optional[Json]:
    method_code = int(system.coordinate_operation.method_code)
    method = next((name for name, codes in METHODS.items() if method_code in codes), None)
    if method is None or not (text := system.to_proj4()) or method_code in SPHERICAL_METHODS and system.ellipsoid.inverse_flattening:
        return None
    given = proj_parameters(text)
    # With a southing and then a westing, programs differ on which is x.
    if given.get("axis", "enu") not in ("enu", "wsu"):
        return None
    if given["proj"] == "utm":
        false_northing = "1e7" if "south" in given else "0"
        given |= {"lon_0": str(6 * int(given["zone"]) - 183), "k": "0.9996", "x_0": "5e5", "y_0": false_northing}
    if given["proj"] == "somerc":
        given |= {"alpha": "90", "gamma": "90"}
    values = {name: float(given[key]) for name, keys in PARAMETERS.items() for key in keys if key in given}
    return {"method": method, **values, "isSouthOriented": given.get("axis") == "wsu" or None}


def horizontal_code(system: System) -> int:
    if system.is_compound:
        return code_of(system.sub_crs_list[0])
    query = """select flat.code from geodetic_crs solid join geodetic_crs flat using (auth_name, datum_auth_name, datum_code)
        where auth_name = 'EPSG' and solid.code = ? and solid.type = 'geographic 3D' and flat.type = 'geographic 2D'
        order by flat.name <> solid.name, flat.deprecated, flat.code"""
    return int(next(DATABASE.execute(query, [code_of(system)]), [code_of(system)])[0])


def definition(code: int, deprecated: set[int]) -> Json:
    system = epsg(code)
    wkt = system.to_wkt("WKT1_GDAL") or system.to_wkt("WKT2_2019")
    if (horizontal := horizontal_code(system)) != code:
        return {"wkt": wkt, "horizontalCode": horizontal}
    if not (system.is_geographic or system.is_projected):
        return {"wkt": wkt}
    base = code_of(system.geodetic_crs)
    conversion = projection(system) if system.is_projected else None
    unit = system.axis_info[0].unit_conversion_factor
    surface = {
        "geographicCode": base,
        "isGeographic": system.is_geographic or None,
        "area": area(system.area_of_use.bounds),
        "ellipsoid": {"semiMajorAxis": system.ellipsoid.semi_major_metre, "inverseFlattening": system.ellipsoid.inverse_flattening},
        "primeMeridian": round(math.degrees(system.prime_meridian.longitude * system.prime_meridian.unit_conversion_factor), 12) or None,
        "unit": round(math.degrees(unit), 12) if system.is_geographic else unit,
        "projection": conversion,
        "methodName": system.coordinate_operation.method_name if system.is_projected else None,
        "canBeTransformed": len(system.axis_info) == 2 and (system.is_geographic or conversion is not None)
        and base not in AMBIGUOUS_DATUMS and is_tied_to_wgs84(base) and (code not in deprecated or gdal_agrees(code)),
    }
    return {"wkt": wkt, "esriWkt": system.to_wkt("WKT1_ESRI"), "surface": surface}


def names(definitions: dict[int, Json], deprecated: set[int]) -> dict[int, list[str]]:
    """The present, former and ESRI names of each 2-D system, as WktNode.Simplify writes them. Deprecated codes come last."""
    found: dict[int, set[str]] = defaultdict(set)
    query = """select code, name from crs_view where auth_name = 'EPSG' union
        select code, alt_name from alias_name where auth_name = 'EPSG' and table_name in ('geodetic_crs', 'projected_crs')"""
    for code, name in DATABASE.execute(query):
        if "surface" in (entry := definitions.get(int(code), {})):
            spellings = name, (entry["esriWkt"] or entry["wkt"]).split('"')[1]
            found[int(code)] |= {re.sub("[^A-Za-z0-9]", "", spelling).lower() for spelling in spellings}
    return {code: sorted(found[code]) for code in sorted(found, key=lambda code: (code in deprecated, code))}


def without_nulls(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: without_nulls(member) for key, member in value.items() if member is not None}
    return [without_nulls(member) for member in value] if isinstance(value, list) else value


def main() -> None:
    # pyproj warns whenever a system is written as a PROJ string, or has no WKT 1.
    warnings.simplefilter("ignore")
    deprecated = set(codes_of("crs_view", "deprecated"))
    definitions = {code: definition(code, deprecated) for code in codes_of("crs_view", "code between 1024 and 32766")}
    surfaces = [entry["surface"] for entry in definitions.values() if "surface" in entry]
    datums = {surface["geographicCode"] for surface in surfaces if surface["canBeTransformed"]}

    entries: dict[str, Any] = defaultdict(dict, names=names(definitions, deprecated), shifts=shift_table(list(datums)))
    for name in sorted({step["gridName"] for step in entries["shifts"]["steps"] if "gridName" in step}):
        entries[f"grids/{name}"] = shift_grid(name)
    for code, entry in definitions.items():
        entries[f"systems/{code // CODES_PER_ENTRY}"][code] = entry
    with zipfile.ZipFile(TABLE, "w") as table:
        for name, content in entries.items():
            # A ZipInfo has a fixed date, so the same database gives the same bytes.
            text = json.dumps(without_nulls(content), separators=(",", ":"))
            table.writestr(zipfile.ZipInfo(f"{name}.json"), text, zipfile.ZIP_DEFLATED, compresslevel=9)


if __name__ == "__main__":
    main()
