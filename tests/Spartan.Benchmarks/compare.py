"""Times the service beside its peers, and checks that they give the same answers. Build the solution in Release first.

Needs Debian's python3-scipy, python3-pyfftw, libopenblas0-pthread, r-cran-gstat and r-cran-fields.
"""
import io
import json
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import peers
from timing import ROOT, Service, median_seconds, running_service
from workloads import LAGS, as_csv, exponential_cube, kriging_path, survey, unseen, whittle_field

# Each model's query, its benchmark in this project, and SciPy's version.
COVARIANCES = {
    **{f"eta1 = {eta1}": (f"type=spartan&eta1={eta1}", f"Spartan eta1={eta1}", partial(peers.spartan, eta1)) for eta1 in (-1.5, 2, 15)},
    "Bessel-Lommel": ("type=bessel-lommel&eta1=2&cutoff=1", "BesselLommel ", peers.bessel_lommel),
}


def report(work: str, ours: float, peer: str, theirs: float) -> None:
    print(f"| {work} | {1000 * ours:.1f} | {peer} | {1000 * theirs:.1f} | {theirs / ours:.1f}x |", flush=True)


def array(answer: memoryview) -> np.ndarray:
    return np.load(io.BytesIO(answer))


def beside_scipy(work: str, ours: Callable[[], memoryview], theirs: Callable[[], np.ndarray], is_random: bool = False) -> None:
    if is_random:
        np.testing.assert_allclose([array(ours()).var(), theirs().var()], 1, atol=0.4)
    else:
        np.testing.assert_allclose(array(ours()).ravel(), theirs().ravel(), rtol=0, atol=1e-9)
    report(work, median_seconds(ours), "SciPy", median_seconds(theirs))


def over_http(service: Service) -> None:
    for side in (512, 2048):
        beside_scipy(f"Field, {side}²", lambda: service.call("fields", whittle_field(side)),
                     lambda: peers.Embedding(peers.whittle, side, 2).draw(), is_random=True)
    beside_scipy("Field, 128³", lambda: service.call("fields", exponential_cube(128)),
                 lambda: peers.Embedding(lambda lags: np.exp(lags / -10), 128, 3).draw(), is_random=True)
    tile = "tiles/9/263/169.png?type=spartan&variance=1&eta1=1000&seed=4&xi="
    report("PNG tile", median_seconds(lambda: service.call(f"{tile}{unseen(2000)!r}")),
           "SciPy, a further 512² field", median_seconds(peers.Embedding(peers.whittle, 512, 2).draw))
    lags = LAGS.tobytes()
    for name, (query, _, scipy) in COVARIANCES.items():
        path = f"covariance?{query}&eta0=1&format=npy&xi="
        beside_scipy(f"A million lags, {name}", lambda: service.call(f"{path}{unseen(1)!r}", lags, "application/octet-stream"), scipy)
    rows, table = survey(2000), as_csv(survey(2000))
    beside_scipy("Global kriging, 2,000 points to 10,000 cells", lambda: service.call(kriging_path(100), table, "text/csv"),
                 lambda: peers.ordinary_kriging(rows, 100))


def beside_gstat(service: Service) -> None:
    seconds, mean, table = peers.gstat("variogram", as_csv(survey(20_000)))
    variogram = partial(service.call, "variogram?maxLag=450&format=npy", table, "text/csv")
    np.testing.assert_allclose(array(variogram())[1].mean(), mean, rtol=1e-9)
    report("Variogram, 20,000 points", median_seconds(variogram), "gstat", seconds)

    seconds, mean, table = peers.gstat("local", as_csv(survey(100_000)))
    np.testing.assert_allclose(array(service.call(kriging_path(500, 32), table, "text/csv"))[0].mean(), mean, rtol=1e-9)
    report("Local kriging, 100,000 points to 250,000 cells",
           median_seconds(lambda: service.call(kriging_path(500, 32), table, "text/csv")), "gstat", seconds)
    for layers, name in (("estimate", "estimate alone"), ("estimate,variance", "with the variance")):
        everything = partial(service.call, f"{kriging_path(500)}&layers={layers}", table, "text/csv")
        np.testing.assert_allclose(array(everything())[0].mean(), mean, rtol=1e-2)
        report(f"The same from all the data, {name}", median_seconds(everything), "gstat, the kriging above", seconds)
    report("Ranking of 13 models, 100,000 points", median_seconds(lambda: service.call("fit", table, "text/csv")),
           "gstat, the kriging above", seconds)

    seconds, nugget, table = peers.gstat("fit", as_csv(survey(300)))
    ranking = partial(service.call, "fit", table, "text/csv")
    np.testing.assert_allclose(json.loads(bytes(ranking()))["model"]["nugget"], nugget, rtol=0.4)
    report("Ranking of 13 models, 300 points", median_seconds(ranking), "fields, one model", seconds)

    # gstat fills the 3,103 cells of the flood plain; we fill the whole rectangle round it, so the means are only near.
    seconds, mean, table = peers.gstat("conditional")
    path = "fields?type=spherical&variance=0.59&nugget=0.05&nx=78&ny=104&dx=40&x0=178460&y0=329620&realizations=100&range="
    np.testing.assert_allclose(array(service.call(f"{path}897", table, "text/csv")).mean(), mean, rtol=0.15)
    report("100 conditional fields, Meuse", median_seconds(lambda: service.call(f"{path}{unseen(897)!r}", table, "text/csv")),
           "gstat", seconds)


def in_process() -> None:
    program = ROOT / "tests/Spartan.Benchmarks/bin/Release/net10.0/Spartan.Benchmarks.dll"
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["dotnet", program, "--filter", "*", "--artifacts", folder], check=True, stdout=subprocess.DEVNULL)
        results = [result for file in Path(folder).glob("results/*.json") for result in json.loads(file.read_text())["Benchmarks"]]
    ours = {f"{result['Method']} {result['Parameters']}": result["Statistics"]["Median"] / 1e9 for result in results}
    for name, (_, benchmark, scipy) in COVARIANCES.items():
        report(f"In process: a million lags, {name}", ours[benchmark], "SciPy", median_seconds(scipy))
    for side in (1024, 4096):
        report(f"In process: real FFT, {side}²", ours[f"Fft Side={side}"], "FFTW", median_seconds(peers.fftw(side)))


if __name__ == "__main__":
    print("| Work | Ours, ms | Peer | Peer, ms | Ratio |\n|---|--:|---|--:|--:|")
    with running_service() as started:
        over_http(started)
        beside_gstat(started)
    in_process()
