"""The reference systems of one call's inputs, and the checks that they fit together. No file is opened to learn its system."""

from __future__ import annotations

from ._crs import LON_LAT, are_same, code_only, is_wkt, pyproj_crs, standard_name, title_of


class Systems:
    """Filled as the inputs are read, and then settled once.

    Attributes:
        stated: What `data_crs` and `points_crs` say, under "data" and "points".
        known: The system of each input that is in memory, or None if it has none.
        unread: The inputs whose system only the service will see, such as files.
        in_degrees: The tables that the service will take for EPSG:4326 because of their columns' names.
    """

    def __init__(self, data_crs: str | None, points_crs: str | None) -> None:
        self.stated = {"data": data_crs, "points": points_crs}
        self.known: dict[str, str | None] = {}
        self.unread: list[str] = []
        self.in_degrees: set[str] = set()

    def add(self, argument: str, own: str | None) -> str | None:
        """Records an object's own system, or else the one that the call states for it, and gives it. The two must not disagree."""
        stated = self.stated.get(argument)
        if own and stated and not are_same(own, stated):
            raise ValueError(
                f"{argument} is in {title_of(own)}, but {argument}_crs says {title_of(stated)}. Leave {argument}_crs out. "
                "To move the coordinates use to_crs, and to correct their label use set_crs or rio.write_crs."
            )
        self.known[argument] = stated or own
        return stated or own

    def settle(self) -> dict[str, str]:
        """Checks the systems together, and gives the fields that name those of data and points. Other inputs carry their own."""
        self.known.update({argument: name for argument, name in self.stated.items() if name})
        self._refuse_mismatches()
        return {f"{argument}Crs": code for argument in self.stated if (code := code_only(self.known.get(argument)))}

    @property
    def of_data(self) -> str | None:
        """Data that have no system are in that of the other inputs."""
        if "data" not in self.known:
            return None
        shared = next((name for name in self.known.values() if name), None)
        return self.known["data"] or (LON_LAT if "data" in self.in_degrees else shared)

    @property
    def of_targets(self) -> str | None:
        """Targets that have no system are in that of the data."""
        own = next(filter(None, map(self.known.get, ("grid", "points", "areas"))), None)
        return self.without_code or own or (LON_LAT if "points" in self.in_degrees else self.known.get("data"))

    @property
    def without_code(self) -> str | None:
        """The system of all the inputs, if it has no EPSG code and so the service was not told."""
        return next(filter(is_wkt, self.known.values()), None)

    @property
    def can_points_be_degrees(self) -> bool:
        """Beside data in another system, only the service can tell whether it takes the points' longitudes for degrees."""
        return bool(self.stated["points"]) or standard_name(self.known.get("data")) in (None, LON_LAT)

    def _refuse_mismatches(self) -> None:
        """Refuses inputs that the service would take to be in one system, when they may not be."""
        named = {argument: name for argument, name in self.known.items() if name}
        unseen = [argument for argument in self.unread if argument not in named]
        for argument, name in named.items():
            other = next((other for other in named if not are_same(name, named[other])), None)
            if is_wkt(name):
                problem = f"{argument} is in {title_of(name)}"
                cure = "Move it to a system that has a code, with to_crs or rio.reproject"
                if pyproj_crs(name).is_geographic:
                    raise ValueError(f"{problem}, whose degrees would be taken as planar. {cure}, such as {LON_LAT}.")
                if other:
                    raise ValueError(f"{problem}, and cannot be matched with {other}, in {title_of(named[other])}. {cure}.")
                if unseen:
                    raise ValueError(f"{problem}, and cannot be matched with the file of {min(unseen)}. {cure}, or read that file first.")
            elif other and "data" in self.known and "data" not in named and not is_wkt(named[other]):
                raise ValueError(
                    f"data has no reference system, while {argument} is in {name} and {other} in {named[other]}. Give data_crs."
                )
