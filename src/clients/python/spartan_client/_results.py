"""The results that are not maps: variograms, fits, cross-validations and a model's lengths."""

from __future__ import annotations

import textwrap
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._answer import Answer
from ._plots import Series, direction_label, plot_variograms
from ._summary import count, family_of, fitted_model, number, parameters_of, table
from ._survey import Survey
from ._tables import Array

# The attribute in which a fit keeps its data. It is not a dataclass field, so `==` and `dataclasses.asdict` see only the answer.
_SURVEY = "_survey"

_LINE_LENGTH = 100


@dataclass(frozen=True, eq=False, repr=False)
class CrossValidation:
    """Each usable row predicted from the others. `rows` are positions in the table, from 0, and `coords` their x, y and z.

    `baseline_rmse` is that of the plain mean, and `coverage` the share of the rows within their 95% intervals. `fold` is each row's,
    if there were folds. `model` is the one that a fit gave for all the data. `lambda_` and `solver_error` are as in `Kriging`.
    """

    rows: NDArray[np.int64]
    coords: dict[str, Array]
    observed: Array
    estimate: Array
    variance: Array
    rmse: float
    mean_error: float
    mean_squared_z: float
    baseline_rmse: float | None = None
    coverage: float | None = None
    fold: NDArray[np.int64] | None = None
    model: dict[str, Any] | None = None
    lambda_: float | None = None
    solver_error: float | None = None

    def __repr__(self) -> str:
        scores = {
            "RMSE": self.rmse, "RMSE of the mean": self.baseline_rmse, "mean error": self.mean_error, "mean squared z": self.mean_squared_z,
            "coverage": self.coverage,
        }
        known = ", ".join(f"{name} {number(value)}" for name, value in scores.items() if value is not None)
        return "\n".join([f"Cross-validation of {count(len(self.rows), 'row')}", *fitted_model(self.model), f"  {known}"])


class Coefficient(NamedTuple):
    """A coefficient of the trend or the drift, in the data's own units."""

    estimate: float
    standard_error: float


@dataclass(frozen=True, repr=False)
class Fit:
    """A fitted model, ready for any other call. `candidates` holds every fit that was tried, best first.

    Given in place of a model, the fit itself also brings its data and the options that describe them: `client.krige(fit)`.

    `likelihood` is "exact" or "vecchia". In a ranking, `reason` says why the model won, and `decisive` whether it did so clearly.
    `probability` is the model's among the candidates, and comes from its `log_evidence`. `lambda_` is the power of a Box-Cox transform.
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

    def __repr__(self) -> str:
        scores = {"log-likelihood": self.log_likelihood, "AIC": self.aic, "weighted squares": self.weighted_squares, "lambda": self.lambda_}
        facts = [f"{name} {value:.6g}" for name, value in scores.items() if value is not None]
        rows = [[name, value, self.standard_errors.get(name)] for name, value in parameters_of(self.model).items()]
        rows += [[name, *term] for name, term in self.coefficients.items()]
        return "\n".join([
            ", ".join([f"Fit: {family_of(self.model)}", *facts, *([] if self.converged else ["not converged"])]),
            *table(["", "estimate", "standard error"], rows),
            *textwrap.wrap(self.reason or "", _LINE_LENGTH, initial_indent="  ", subsequent_indent="  "),
        ])

    def plot(self, *, ax: Any = None, **style: Any) -> Any:
        """Draws the model over the variogram of the residuals, along the model's axes if it is anisotropic, and gives the Axes."""
        series = survey_of(self).variograms(self.model, self.lambda_, self.warnings)
        return plot_variograms(series, f"Variogram and {family_of(self.model)} model", ax, style)


class Variogram(NamedTuple):
    """The bins that hold pairs: their mean distances, semivariances and numbers of pairs."""

    lags: Array
    values: Array
    pairs: NDArray[np.int64]

    def __repr__(self) -> str:
        return "\n".join([f"Variogram of {count(len(self.lags), 'bin')}", *table(["lag", "semivariance", "pairs"], zip(*self))])

    def plot(self, *, ax: Any = None, **style: Any) -> Any:
        """Draws the bins, and gives the Axes. `style` goes to Matplotlib."""
        return plot_variograms([Series(None, self.lags, self.values)], "Variogram", ax, style)


class DirectionalVariogram(NamedTuple):
    """The bins of several directions, one after another, each with its direction."""

    lags: Array
    values: Array
    pairs: NDArray[np.int64]
    azimuth: Array
    dip: Array | None = None

    def __repr__(self) -> str:
        rows = [[label, len(lags), lags.max(), values.max()] for label, lags, values, _ in self._directions()]
        header = ["", "bins", "longest lag", "largest semivariance"]
        return "\n".join([f"Variograms in {count(len(rows), 'direction')}", *table(header, rows)])

    def plot(self, *, ax: Any = None, **style: Any) -> Any:
        """Draws each direction's bins in a colour of its own, and gives the Axes. `style` goes to Matplotlib."""
        return plot_variograms(self._directions(), "Variogram", ax, {"linestyle": ":", **style})

    def _directions(self) -> list[Series]:
        dips = np.zeros_like(self.azimuth) if self.dip is None else self.dip
        chosen = {(azimuth, dip): (self.azimuth == azimuth) & (dips == dip) for azimuth, dip in zip(self.azimuth, dips)}
        return [Series(direction_label(*angles), self.lags[bins], self.values[bins]) for angles, bins in chosen.items()]


class IntegralRange(NamedTuple):
    """A model's integral range, and its variance without the nugget."""

    integral_range: float
    variance: float


class ScaleSpectrum(NamedTuple):
    """The length scale λ at each order α, and the range 2πλ."""

    alphas: Array
    scales: Array
    ranges: Array


def survey_of(fit: Fit) -> Survey:
    survey: Survey | None = getattr(fit, _SURVEY, None)
    if survey is None:
        raise ValueError("This fit was not made by Client.fit, so it has no data. Give its model and the data instead.")
    return survey


def read_fit(fit: dict[str, Any], warnings: list[str], survey: Survey) -> Fit:
    # The candidates describe the same transformed values as the winner.
    candidates = [read_fit({"lambda": fit.get("lambda"), **other}, other["warnings"], survey) for other in fit.get("candidates", [])]
    coefficients = {term["name"]: Coefficient(term["estimate"], term["standardError"]) for term in fit.get("coefficients", [])}
    result = Fit(
        fit["model"], fit["converged"], fit.get("logLikelihood"), fit.get("aic"), fit.get("weightedSquares"), warnings, candidates,
        fit.get("standardErrors", {}), coefficients, fit.get("likelihood"), fit.get("logEvidence"), fit.get("probability"),
        fit.get("reason"), fit.get("decisive"), fit.get("lambda"),
    )
    object.__setattr__(result, _SURVEY, survey)
    return result


def read_cross_validation(response: Answer) -> CrossValidation:
    answer = response.json
    coords = {name: np.array(answer[name], float) for name in "xyz" if name in answer}
    observed, estimate, variance = (np.array(answer[name], float) for name in ("observed", "estimate", "variance"))
    rows = np.array(answer["rows"], np.int64)
    return CrossValidation(
        rows, coords, observed, estimate, variance, answer["rmse"], answer["meanError"], answer["meanSquaredZ"], answer.get("baselineRmse"),
        answer.get("coverage"), np.array(answer["fold"], np.int64) if "fold" in answer else None, answer.get("model"),
        response.lambda_, response.solver_error,
    )
