"""The same work in SciPy, FFTW and gstat, in process and on every core."""
import os
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pyfftw
from scipy import fft, linalg, spatial, special

from workloads import LAGS

CORES = len(os.sched_getaffinity(0))
RANDOM = np.random.default_rng(1)


class Embedding:
    """Circulant embedding at twice the size, using the symmetry of the covariance and dropping unwanted rows early."""

    def __init__(self, correlation: Callable[[np.ndarray], np.ndarray], side: int, dimension: int) -> None:
        offsets = np.ogrid[(slice(side + 1),) * dimension]
        eigenvalues = fft.dctn(correlation(np.sqrt(sum(axis ** 2.0 for axis in offsets))), type=1, workers=CORES)
        self.side = side
        self.amplitudes = np.pad(np.sqrt(eigenvalues.clip(0) / 2), [(0, side - 1)] * (dimension - 1) + [(0, 0)], "reflect")
        self.amplitudes[..., ::side] *= np.sqrt(2)

    def draw(self) -> np.ndarray:
        spectrum = RANDOM.standard_normal(2 * self.amplitudes.size).view(complex).reshape(self.amplitudes.shape)
        spectrum *= self.amplitudes
        for axis in range(spectrum.ndim - 1):
            spectrum = np.split(fft.ifft(spectrum, axis=axis, norm="ortho", overwrite_x=True, workers=CORES), 2, axis)[0]
        return fft.irfft(spectrum, norm="ortho", workers=CORES)[..., :self.side]


def whittle(lags: np.ndarray) -> np.ndarray:
    scaled = (lags / 10).clip(1e-200)
    return scaled * special.k1(scaled)


def spartan(eta1: float) -> np.ndarray:
    if eta1 == 2:
        return LAGS * special.k1(LAGS) / (4 * np.pi)
    gap = np.sqrt(abs(eta1 ** 2 - 4))
    if eta1 < 2:
        return -special.kv(0, np.sqrt(complex(eta1, gap) / 2) * LAGS).imag / (np.pi * gap)
    root = np.sqrt((eta1 + gap) / 2)
    return (special.k0(LAGS / root) - special.k0(LAGS * root)) / (2 * np.pi * gap)


def bessel_lommel() -> np.ndarray:
    """For eta1 = 2 and a cutoff of 1, in the form that keeps its digits at small lags."""
    second, third = special.jv(2, LAGS) / LAGS ** 2, special.jv(3, LAGS) / LAGS
    return (4 * second - 2 * third + 4 * third / LAGS ** 2) / np.pi


def ordinary_kriging(rows: np.ndarray, side: int) -> np.ndarray:
    """Estimate and variance, by one Cholesky factor and triangular solves."""
    def covariance(places: np.ndarray) -> np.ndarray:
        distances = spatial.distance.cdist(places, rows[:, :2])
        return np.exp(np.multiply(distances, -0.01, out=distances), out=distances)

    def whiten(columns: np.ndarray) -> np.ndarray:
        return linalg.solve_triangular(factor, columns, lower=True, overwrite_b=True, check_finite=False)

    factor = linalg.cholesky(covariance(rows[:, :2]) + np.diag(np.full(len(rows), 0.1)), lower=True, check_finite=False)
    centres = (np.indices((side, side))[::-1].reshape(2, -1).T + 0.5) * 1000 / side
    ones, values, targets = whiten(np.ones(len(rows))), whiten(rows[:, 2].copy()), whiten(covariance(centres).T)
    shortfall = 1 - ones @ targets
    multiplier = shortfall / (ones @ ones)
    return np.stack([values @ targets + multiplier * (ones @ values),
                     1.1 - np.einsum("ij,ij->j", targets, targets) + multiplier * shortfall])


def fftw(side: int) -> Callable[[], object]:
    """A measured plan of the complex-to-real transform; planning is not timed."""
    spectrum, field = pyfftw.zeros_aligned((side, side // 2 + 1), complex), pyfftw.empty_aligned((side, side))
    plan = pyfftw.FFTW(spectrum, field, (0, 1), "FFTW_BACKWARD", ["FFTW_MEASURE"], CORES, planning_timelimit=10)
    spectrum[:] = 0
    return plan.execute


def gstat(work: str, table: bytes = b"") -> tuple[float, float, bytes]:
    """The seconds that gstat took, the mean of its answer, and the table that it used."""
    with tempfile.NamedTemporaryFile(suffix=".csv") as file:
        Path(file.name).write_bytes(table)
        printed = subprocess.check_output(["Rscript", Path(__file__).with_name("peers.R"), work, file.name], text=True)
        seconds, mean = map(float, printed.split())
        return seconds, mean, Path(file.name).read_bytes()
