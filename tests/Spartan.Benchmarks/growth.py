"""Time and peak memory at the usual sizes and at ten times them, for the paper's figures, and from start to first field.

Each memory figure is from a process of its own. Build the solution in Release first.
"""
import statistics
import time
from collections.abc import Callable

import numpy as np

from timing import Service, median_seconds, running_service
from workloads import LAGS, as_csv, exponential_cube, kriging_path, survey, unseen, whittle_field

Work = Callable[[Service], object]
FIGURES = [
    *(f"type=spartan&eta0=10&eta1={eta1}&xi=10" for eta1 in (-1.5, 0, 1.5, 15)),
    "type=spartan&eta0=1e4&eta1=1e5&xi=10", "type=spartan&eta0=1e6&eta1=1e6&xi=10",
    *(f"type=bessel-lommel&eta0=0.01&eta1=1&cutoff={cutoff}&xi=2" for cutoff in (0.05, 0.1, 0.2, 0.5)),
]


def posting(path: str, body: object, kind: str = "application/json") -> Work:
    return lambda service: service.call(path, body, kind)


def on_survey(path: str, count: int) -> Work:
    return posting(path, as_csv(survey(count)), "text/csv")


def lags(millions: int) -> Work:
    body = np.tile(LAGS, millions).tobytes()
    return posting("covariance?type=spartan&eta0=1&eta1=-1.5&xi=1&format=npy", body, "application/octet-stream")


def alone(work: Work) -> str:
    """Cells for the seconds of the second run, or of the first if that is long, and the peak megabytes of the first."""
    with running_service() as service:
        seconds, megabytes = timed(work, service), service.peak_megabytes()
        return f"{seconds if seconds > 10 else timed(work, service):.3g} | {megabytes:.0f}"


def timed(work: Work, service: Service) -> float:
    started = time.perf_counter()
    work(service)
    return time.perf_counter() - started


def tenfold() -> None:
    conditional = "fields?type=spherical&variance=1&range=300&nugget=0.05&nx=78&ny=104&dx=10&realizations="
    rippling = "kriging?type=bessel-lommel&variance=1&eta1=1&xi=2&cutoff=0.2&nugget=0.1&nx=500&ny=500&dx=2&layers=estimate&format=npy"
    cases: dict[str, Callable[[bool], Work]] = {
        "Field, 2048² and 6476²": lambda big: posting("fields", whittle_field(6476 if big else 2048)),
        "Field, 128³ and 276³": lambda big: posting("fields", exponential_cube(276 if big else 128)),
        "1 and 10 million lags": lambda big: lags(10 if big else 1),
        "Variogram, 20,000 and 200,000 points": lambda big: on_survey("variogram?maxLag=450", 200_000 if big else 20_000),
        "Global kriging, 2,000 points to 10,000 and 100,000 cells": lambda big: on_survey(kriging_path(316 if big else 100), 2000),
        "Global kriging, 500 and 5,000 points to 10,000 cells": lambda big: on_survey(kriging_path(100), 5000 if big else 500),
        "Local kriging, 100,000 points to 500² and a million to 1581²":
            lambda big: on_survey(kriging_path(1581 if big else 500, 32), 1_000_000 if big else 100_000),
        "All the data, 100,000 and a million points to 500², estimate alone":
            lambda big: on_survey(kriging_path(500) + "&layers=estimate", 1_000_000 if big else 100_000),
        "All the data, 100,000 points to 500² and a million to 1581², with the variance":
            lambda big: on_survey(kriging_path(1581 if big else 500), 1_000_000 if big else 100_000),
        "All the data, Bessel-Lommel with 32 waves across, 30,000 and 300,000 points to 500², estimate alone":
            lambda big: on_survey(rippling, 300_000 if big else 30_000),
        "Spartan fit, 100,000 and a million points": lambda big: on_survey("fit?type=spartan", 1_000_000 if big else 100_000),
        "Ranking, 100,000 and a million points": lambda big: on_survey("fit", 1_000_000 if big else 100_000),
        "100 and 1,000 conditional fields": lambda big: on_survey(conditional + ("1000" if big else "100"), 155),
    }
    print("| Work | s | MB | Tenfold, s | Tenfold, MB |\n|---|--:|--:|--:|--:|")
    for name, case in cases.items():
        print(f"| {name} | {alone(case(False))} | {alone(case(True))} |", flush=True)


def figures() -> None:
    print("\n| Model | 512², ms | Over the 512² field above | 8192², s | 8192², MB |\n|---|--:|--:|--:|--:|")
    with running_service() as service:
        base = median_seconds(lambda: service.call("fields", whittle_field(512)))
        for query in FIGURES:
            start, xi = query.rsplit("=", 1)
            seconds = median_seconds(lambda: service.call(f"fields?{start}={unseen(float(xi))!r}&nx=512&ny=512"), 1)
            largest = alone(posting(f"fields?{query}&nx=8192&ny=8192", None))
            print(f"| `{query}` | {1000 * seconds:.1f} | {seconds / base:.1f}x | {largest} |", flush=True)


def first_field() -> float:
    started = time.perf_counter()
    with running_service() as service:
        service.call("fields", whittle_field(512))
        return time.perf_counter() - started


if __name__ == "__main__":
    tenfold()
    figures()
    print(f"\nFrom start to the first 512² field: {statistics.median(first_field() for _ in range(5)):.2f} s")
