"""Fills the clouds of the satellite image of Heaton et al. (2019) in one request, scores the result and draws it.

    satellite.py TRAINING.tif TRUTH.tif PICTURE.png

docs/satellite.md says where the data are published. Needs Debian's python3-rasterio, python3-scipy and python3-matplotlib.
"""
import io
import sys
import time
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import rasterio
from scipy.stats import norm

from timing import running_service

REQUEST = "kriging?fit=true&layers=estimate,sd&format=tiff"


def bands(file: bytes) -> np.ndarray:
    with rasterio.open(io.BytesIO(file)) as raster:
        return np.asarray(raster.read())


def scores(errors: np.ndarray, sd: np.ndarray) -> str:
    z = errors / sd
    crps = sd * (z * (2 * norm.cdf(z) - 1) + 2 * norm.pdf(z) - 1 / np.sqrt(np.pi))
    return (f"MAE {np.abs(errors).mean():.2f}, RMSE {np.sqrt(np.mean(errors ** 2)):.2f}, CRPS {crps.mean():.2f}, "
            f"cover {np.mean(np.abs(z) < norm.ppf(0.975)):.2f}")


def draw(temperatures: dict[str, np.ndarray], sd: np.ndarray, path: str) -> None:
    figure, axes = plt.subplots(2, 2, figsize=(9, 5.2), layout="constrained")
    low, high = np.nanpercentile(list(temperatures.values()), [0.1, 99.9])
    panels = [(title, values, "inferno", low, high) for title, values in temperatures.items()]
    for panel, (title, values, colours, least, most) in zip(axes.flat, [*panels, ("Standard deviation", sd, "viridis", 0, sd.max())]):
        figure.colorbar(panel.imshow(values, cmap=colours, vmin=least, vmax=most), label="°C", shrink=0.85)
        panel.set(title=title, xticks=[], yticks=[])
    figure.savefig(path, dpi=100)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    training_file, truth_file = (Path(path).read_bytes() for path in sys.argv[1:3])
    with running_service() as service:
        started = time.perf_counter()
        estimate, deviation = bands(bytes(service.call(REQUEST, training_file, "image/tiff")))
        print(f"{time.perf_counter() - started:.0f} s, {service.headers['Spartan-Model']}")
    training, truth = bands(training_file)[0], bands(truth_file)[0]
    hidden = np.isnan(training) & ~np.isnan(truth)
    print(scores((truth - estimate)[hidden], deviation[hidden]))
    draw({"Given": training, "Filled": estimate, "Truth": truth}, deviation, sys.argv[3])
