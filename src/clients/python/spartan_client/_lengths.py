"""The unit of a model's lengths, which is the data's own, or the metre for longitude and latitude."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._crs import LON_LAT, pyproj_crs, standard_name
from ._errors import warn
from ._tables import Array

_KILOMETRES_PER_DEGREE = 111


def length_unit(crs: str) -> str:
    if standard_name(crs) == LON_LAT:
        return "metre"
    if standard_name(crs) == "EPSG:3857":
        return "stretched metre of Web Mercator"
    try:
        return str(pyproj_crs(crs).axis_info[0].unit_name)
    except (ImportError, RuntimeError):
        # Without pyproj, or for a code that PROJ does not know, a system's unit is like no other.
        return f"unit of {standard_name(crs)}"


def warn_of_short_lengths(fields: Mapping[str, Any], latitudes: Array) -> None:
    """Warns of lengths that seem to be degrees or kilometres, which as metres would give a flat map.

    A length is seldom longer than the survey. So one that was meant as either is a smaller number than the survey's span in kilometres.
    """
    known = latitudes[np.isfinite(latitudes)]
    kilometres = _KILOMETRES_PER_DEGREE * np.ptp(known) if len(known) else 0
    model = fields.get("model")
    parts = [part for part in (model, *model.get("components", [])) if isinstance(part, Mapping)] if isinstance(model, Mapping) else []
    # A power model's range is only the unit of its lags.
    parts = [part for part in parts if part.get("type") != "power"]
    lengths = {
        **{f"The model's {name}": [part.get(name) for part in parts] for name in ("range", "xi")},
        "max_lag": [fields.get("maxLag")], "max_distance": [fields.get("maxDistance")], "block_size": [fields.get("blockSize")],
    }
    for name, values in lengths.items():
        longest = max((float(value) for value in values if isinstance(value, numbers.Real)), default=np.inf)
        if longest < kilometres:
            warn(
                f"{name} is {longest:g} metres, and the data span {kilometres:.3g} km. "
                "For longitude and latitude, lengths are metres, not degrees or km."
            )
