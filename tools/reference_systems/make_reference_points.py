"""Writes what pyproj gives for each system that the table can transform, and for pairs of them. See docs/reference-systems.md.

A line has two codes, and then six numbers for each point: its place in the first system, that place carried to the second, and
that image carried back. The way back is its own reference, since PROJ may choose another datum shift for it.
"""

import argparse
import gzip
import itertools
import json
import math
import random
import zipfile
from collections import defaultdict
from pathlib import Path
from typing import Iterator, Optional

from pyproj import Transformer
from pyproj.exceptions import ProjError

from datum_shifts import epsg
from make_table import ROOT, TABLE, WGS84
from proj_operations import Box

POINTS = ROOT / "tests/Spartan.Service.Tests/Reference/proj-points.txt.gz"

# Every pair of these that overlaps is included.
COMMON = [
    3857, 4258, 4269, 28992, 27700, 31370, 2154, 2056, 21781, 3035, 5070, 3577, 6933, 3413, 3031, 3976, 2193, 31467, 3067, 3006,
    2263, 2229, 25831, 25832, 25833, 32631, 32632, 26911, 26918, 28355, 7855, 32755, 23031, 26718, 4272, 27572, 5514, 29903,
]

# The centre, and the corners moved a little inward, as fractions of an area's sides.
CENTRE_AND_CORNERS = [(0.5, 0.5), (0.03, 0.03), (0.03, 0.97), (0.97, 0.03), (0.97, 0.97)]


def transformable_areas() -> dict[int, Box]:
    with zipfile.ZipFile(TABLE) as table:
        blocks = [json.loads(table.read(name)) for name in table.namelist() if name.startswith("systems/")]
    entries = {int(code): entry for block in blocks for code, entry in block.items()}
    return {
        code: epsg(code).area_of_use.bounds
        for code, entry in entries.items()
        if entries[entry.get("horizontalCode", code)].get("surface", {}).get("canBeTransformed")
    }


def intersection(first: Box, second: Box) -> Optional[Box]:
    """Its east edge may lie beyond 180."""
    def east_of(box: Box) -> float:
        return box[2] + 360 * (box[2] < box[0])

    south, north = max(first[1], second[1]), min(first[3], second[3])
    if first[2] - first[0] == 360:
        first = (second[0], south, second[2], north)
    spans = ((max(first[0], second[0] + turn), min(east_of(first), east_of(second) + turn)) for turn in (0, 360, -360))
    return next(((west, south, east, north) for west, east in spans if west < east and south < north), None)


def overlapping_pairs(areas: dict[int, Box], chance: random.Random) -> Iterator[tuple[int, int]]:
    """Pairs of 2-D systems. Datums are drawn first, since a few of them have most of the codes."""
    by_datum = defaultdict(list)
    for code in areas:
        if code != WGS84 and len((system := epsg(code)).axis_info) == 2:
            by_datum[system.geodetic_crs.name].append(code)
    while True:
        source, target = (chance.choice(codes) for codes in chance.sample(list(by_datum.values()), 2))
        if intersection(areas[source], areas[target]):
            yield source, target


def line(source: int, target: int, box: Box, fractions: list[tuple[float, float]]) -> str:
    def rounded(code: int, point: tuple[float, float]) -> tuple[float, float]:
        digits = 8 if is_geographic[code] else 3
        return round(point[0], digits), round(point[1], digits)

    is_geographic = {code: epsg(code).is_geographic for code in (source, target)}
    routes = (WGS84, source), (source, target), (target, source)
    try:
        place, forward, back = (Transformer.from_crs(*ends, always_xy=True) for ends in routes)
    except ProjError:
        # PROJ itself fails where its route needs a deformation model that is not installed.
        return ""
    numbers: list[float] = [source, target]
    for across, up in fractions:
        # The odd offset keeps a point off the edges of the shifts' areas, which are whole hundredths of a degree.
        longitude = math.remainder(round(box[0] + across * (box[2] - box[0]), 3) + 0.0003, 360)
        start = rounded(source, place.transform(longitude, round(box[1] + up * (box[3] - box[1]), 3) + 0.0003))
        image = rounded(target, forward.transform(*start))
        point = [*start, *image, *rounded(source, back.transform(*image))]
        if all(map(math.isfinite, point)):
            numbers += point
    return " ".join(map(str, numbers)) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=POINTS)
    parser.add_argument("--random-points", type=int, default=0, help="further points for each line")
    parser.add_argument("--random-pairs", type=int, default=1000, help="further pairs of overlapping systems")
    options = parser.parse_args()

    chance = random.Random(1)
    areas = transformable_areas()
    random_pairs = overlapping_pairs(areas, chance)
    pairs = [*((WGS84, code) for code in areas), *itertools.combinations(COMMON, 2), *itertools.islice(random_pairs, options.random_pairs)]
    lines = [
        line(source, target, box, CENTRE_AND_CORNERS + [(chance.random(), chance.random()) for _ in range(options.random_points)])
        for source, target in pairs
        if (box := intersection(areas[source], areas[target]))
    ]
    options.output.parent.mkdir(exist_ok=True)
    options.output.write_bytes(gzip.compress("".join(lines).encode(), mtime=0))


if __name__ == "__main__":
    main()
