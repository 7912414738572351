"""What the client returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._tables import Array

if TYPE_CHECKING:
    import xarray


@dataclass(frozen=True, eq=False)
class Field:
    """Simulated values, which NumPy and Matplotlib take as an array. `coords` has an entry for each axis, in order.

    `model` is the model that `fit=True` gave.
    """

    values: Array
    coords: dict[str, Array] = field(repr=False)
    crs: str | None
    seed: int
    method: str
    covariance_error: float | None
    model: dict[str, Any] | None = None

    def __array__(self, dtype: DTypeLike = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype) if copy else np.asarray(self.values, dtype)

    def to_xarray(self) -> xarray.DataArray:
        """The values with their coordinates, and the rest as attributes. Needs xarray."""
        import xarray

        attrs = _present(crs=self.crs, seed=self.seed, method=self.method, covariance_error=self.covariance_error)
        return xarray.DataArray(self.values, self.coords, list(self.coords), "value", attrs)


@dataclass(frozen=True, eq=False)
class Kriging:
    """Kriged values, NaN where a target has no neighbour. `coords` has an entry for each axis, in order.

    `model` is the model that `fit=True` gave.
    """

    estimate: Array
    variance: Array
    coords: dict[str, Array] = field(repr=False)
    crs: str | None
    model: dict[str, Any] | None = None

    def to_xarray(self) -> xarray.Dataset:
        """The estimate and the variance with their coordinates. Needs xarray."""
        import xarray

        dims = list(self.coords)
        return xarray.Dataset({"estimate": (dims, self.estimate), "variance": (dims, self.variance)}, self.coords, _present(crs=self.crs))


@dataclass(frozen=True, eq=False)
class CrossValidation:
    """Each usable row predicted from the others. `rows` are positions in the table, from 0, and `coords` their x, y and z.

    `baseline_rmse` is that of the plain mean, and `coverage` the share of the rows within their 95% intervals. `fold` is each row's,
    if there were folds, and `model` the one that `fit=True` gave for all the data.
    """

    rows: NDArray[np.int64] = field(repr=False)
    coords: dict[str, Array] = field(repr=False)
    observed: Array = field(repr=False)
    estimate: Array = field(repr=False)
    variance: Array = field(repr=False)
    rmse: float
    mean_error: float
    mean_squared_z: float
    baseline_rmse: float | None = None
    coverage: float | None = None
    fold: NDArray[np.int64] | None = field(default=None, repr=False)
    model: dict[str, Any] | None = None


class Coefficient(NamedTuple):
    """A coefficient of the trend or the drift, in the data's own units."""

    estimate: float
    standard_error: float


@dataclass(frozen=True)
class Fit:
    """A fitted model, ready for any other call. `candidates` holds every fit that was tried, best first.

    `likelihood` is "exact" or "vecchia". In a ranking, `reason` says why the model won, and `decisive` whether it did so clearly.
    `lambda_` is the power of a Box-Cox transform.
    """

    model: dict[str, Any]
    converged: bool
    log_likelihood: float | None
    aic: float | None
    weighted_squares: float | None
    warnings: list[str]
    candidates: list[Fit] = field(repr=False)
    standard_errors: dict[str, float] = field(default_factory=dict)
    coefficients: dict[str, Coefficient] = field(default_factory=dict)
    likelihood: str | None = None
    log_evidence: float | None = None
    probability: float | None = None
    reason: str | None = None
    decisive: bool | None = None
    lambda_: float | None = None


class Variogram(NamedTuple):
    """The bins that hold pairs: their mean distances, semivariances and numbers of pairs."""

    lags: Array
    values: Array
    pairs: NDArray[np.int64]


class DirectionalVariogram(NamedTuple):
    """The bins of several directions, one after another, each with its direction."""

    lags: Array
    values: Array
    pairs: NDArray[np.int64]
    azimuth: Array
    dip: Array | None = None


class IntegralRange(NamedTuple):
    """A model's integral range, and its variance without the nugget."""

    integral_range: float
    variance: float


class ScaleSpectrum(NamedTuple):
    """The length scale λ at each order α, and the range 2πλ."""

    alphas: Array
    scales: Array
    ranges: Array


def read_fit(fit: dict[str, Any], warnings: list[str]) -> Fit:
    candidates = [read_fit(candidate, candidate["warnings"]) for candidate in fit.get("candidates", [])]
    coefficients = {term["name"]: Coefficient(term["estimate"], term["standardError"]) for term in fit.get("coefficients", [])}
    return Fit(
        fit["model"], fit["converged"], fit.get("logLikelihood"), fit.get("aic"), fit.get("weightedSquares"), warnings, candidates,
        fit.get("standardErrors", {}), coefficients, fit.get("likelihood"), fit.get("logEvidence"), fit.get("probability"),
        fit.get("reason"), fit.get("decisive"), fit.get("lambda"),
    )


def read_cross_validation(answer: dict[str, Any]) -> CrossValidation:
    coords = {name: np.array(answer[name], float) for name in "xyz" if name in answer}
    observed, estimate, variance = (np.array(answer[name], float) for name in ("observed", "estimate", "variance"))
    rows = np.array(answer["rows"], np.int64)
    return CrossValidation(
        rows, coords, observed, estimate, variance, answer["rmse"], answer["meanError"], answer["meanSquaredZ"], answer.get("baselineRmse"),
        answer.get("coverage"), np.array(answer["fold"], np.int64) if "fold" in answer else None, answer.get("model"),
    )


def _present(**attributes: Any) -> dict[str, Any]:
    """NetCDF has no place for None."""
    return {name: value for name, value in attributes.items() if value is not None}
