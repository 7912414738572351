"""The operations that PROJ chooses among when it transforms between two systems.

pyproj's TransformerGroup searches as if every grid were installed, which hides the routes that PROJ takes when one is missing.
So this asks the C library, with the settings of proj_create_crs_to_crs.
"""

import ctypes
import ctypes.util
from ctypes import byref, c_char_p, c_double, c_int, c_void_p
from functools import cache
from typing import Any, NamedTuple

# West, south, east and north, in degrees.
Box = tuple[float, float, float, float]

# Values of PROJ_SPATIAL_CRITERION and PROJ_GRID_AVAILABILITY_USE in proj.h.
PARTIAL_INTERSECTION = 1
DISCARD_OPERATION_IF_MISSING_GRID = 1

LIBRARY = ctypes.CDLL(ctypes.util.find_library("proj"))


class Operation(NamedTuple):
    name: str
    accuracy: float
    area: Box
    is_offshore: bool
    pipeline: str


def call(name: str, result: Any, *arguments: Any) -> Any:
    function = getattr(LIBRARY, f"proj_{name}")
    function.restype = result
    value = function(*arguments)
    return c_void_p(value) if result is c_void_p else value


@cache
def system(code: int) -> Any:
    return call("create", c_void_p, None, f"EPSG:{code}".encode())


@cache
def search_settings() -> Any:
    settings = call("create_operation_factory_context", c_void_p, None, None)
    call("operation_factory_context_set_spatial_criterion", None, None, settings, PARTIAL_INTERSECTION)
    call("operation_factory_context_set_grid_availability_use", None, None, settings, DISCARD_OPERATION_IF_MISSING_GRID)
    return settings


def operations(source: int, target: int) -> list[Operation]:
    """Leaves out the ballpark operation, which shifts nothing, and those that PROJ cannot run."""
    found = []
    results = call("create_operations", c_void_p, None, system(source), system(target), search_settings())
    for index in range(call("list_get_count", c_int, results)):
        operation = call("list_get", c_void_p, None, results, index)
        is_ballpark = call("coordoperation_has_ballpark_transformation", c_int, None, operation)
        if not is_ballpark and call("coordoperation_is_instantiable", c_int, None, operation):
            west, south, east, north = c_double(-180), c_double(-90), c_double(180), c_double(90)
            area_name = c_char_p()
            call("get_area_of_use", c_int, None, operation, byref(west), byref(south), byref(east), byref(north), byref(area_name))
            found.append(Operation(
                call("get_name", c_char_p, operation).decode(),
                call("coordoperation_get_accuracy", c_double, None, operation),
                (west.value, south.value, east.value, north.value),
                b"- offshore" in (area_name.value or b""),
                call("as_proj_string", c_char_p, None, operation, 0, None).decode(),
            ))
        call("destroy", None, operation)
    call("list_destroy", None, results)
    # PROJ lists a deformation model as runnable even when its file is missing.
    return [operation for operation in found if "+proj=defmodel" not in operation.pipeline]
