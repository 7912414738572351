"""A method for each route."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._answer import UNUSED_RASTER, Answer
from ._grid import whole
from ._inputs import Inputs
from ._kriging import layer_names, needs_features, read_kriging
from ._lazy_fields import LazyFields
from ._lazy_kriging import lazy_kriging, trial_fields
from ._maps import Field, Kriging
from ._places import places_of
from ._progress import counting, timing
from ._request import Request, encode, refuse, camel_cased
from ._results import (
    CrossValidation, DirectionalVariogram, Fit, IntegralRange, ScaleSpectrum, Variogram, read_cross_validation, read_fit, survey_of,
)
from ._survey import Survey
from ._tables import Array, as_numbers
from ._transport import Transport

Fields = Mapping[str, Any]

_OTHER_FORMATS = "download gives other formats"


class Client:
    """A Spartan service, or several replicas of one.

    Models are dicts with the service's fields. `options` are a route's other fields, in snake_case: `value_column="zinc"`.

    - `data` and `points` are a DataFrame, a GeoDataFrame, an xarray object, a dict of columns, a structured array, a list of rows, GeoJSON
      or a path. `points` may also be coordinates, a GeoSeries or shapely points.
    - `grid` is a dict with the service's fields, or an xarray object or the path of a raster whose cells to use.
    - `raster`, the covariates, is an xarray object or a path.
    - `mask` and `areas` are GeoPandas or shapely polygons, an xarray object, GeoJSON or a path. `mask` may also be "hull".
    - A `Dataset` stands for a file that the service has.

    A `Fit` can stand for a model. Where a call takes data, the fit brings its own data and their options, and a model of None has one
    chosen. A call that takes over two seconds shows its progress on standard error, unless `progress` is false.

    Args:
        url: An address, or a list of replicas; by default $SPARTAN_URL, or else http://127.0.0.1:8080.
        api_key: By default $SPARTAN_API_KEY.
        timeout: The seconds of silence after which a replica is taken for dead.
        retry_seconds: The most that a request pauses in all, while the service is busy.
    """

    def __init__(
        self, url: str | Sequence[str] | None = None, *, api_key: str | None = None, timeout: float = 600, retry_seconds: float = 120
    ) -> None:
        if url is None:
            url = os.environ.get("SPARTAN_URL") or "http://127.0.0.1:8080"
        key = os.environ.get("SPARTAN_API_KEY", "") if api_key is None else api_key
        self._transport = Transport([url] if isinstance(url, str) else url, key.strip(), timeout, retry_seconds)

    def __repr__(self) -> str:
        return f"Client({list(self.urls)})"

    @property
    def urls(self) -> tuple[str, ...]:
        """The replicas' addresses."""
        return self._transport.urls

    def is_ready(self) -> bool:
        """Whether any replica takes work now."""
        return any(map(self._transport.is_ready, self.urls))

    def models(self) -> list[dict[str, Any]]:
        """The covariance families, with their parameters and allowed ranges."""
        return list(self._transport.send(Request("/v1/models")).json["models"])

    def limits(self) -> dict[str, float]:
        """The limits in force, under the names that errors use."""
        return self._transport.send(Request("/v1/limits")).json

    def datasets(self) -> list[dict[str, Any]]:
        """The `name` and `bytes` of each file that the service has. `Dataset(name)` stands for one in any call."""
        return list(self._transport.send(Request("/v1/datasets")).json["datasets"])

    def covariance(self, model: Fields | Fit, lags: ArrayLike, *, quantity: str = "covariance") -> Array:
        """The "covariance", "correlation" or "semivariogram" at distances, or at the lag vectors in the rows of a 2-D array."""
        return self._send("covariance", "npy", {}, model=model, lags=lags, quantity=quantity).array.reshape(np.shape(lags)[:1])

    def covariance_matrix(self, model: Fields | Fit, points: ArrayLike, other_points: ArrayLike | None = None) -> Array:
        """The covariances with a row for each of `points`, and a column for each of `other_points` or of the same."""
        others = None if other_points is None else as_numbers(other_points, "other_points")
        return self._send("covariance-matrix", "npy", {}, model=model, points=as_numbers(points, "points"), other_points=others).array

    def spectral_density(self, model: Fields | Fit, wavenumbers: ArrayLike) -> Array:
        """The spectral density at wavenumbers, in radians per unit length."""
        return self._send("spectral-density", "npy", {}, model=model, wavenumbers=wavenumbers).array.reshape(np.shape(wavenumbers)[:1])

    def integral_range(self, model: Fields | Fit) -> IntegralRange:
        """The integral range and the variance."""
        answer = self._send("integral-range", "json", {}, model=model).json
        return IntegralRange(float(answer["integralRange"]), float(answer["variance"]))

    def scale_spectrum(self, model: Fields | Fit, alphas: ArrayLike | None = None) -> ScaleSpectrum:
        """The spectrum of length scales, at orders from 0 to 1."""
        return ScaleSpectrum(*self._send("scale-spectrum", "npy", {}, model=model, alphas=alphas).array)

    def simulate(
        self, model: Fields | Fit | None, grid: Any = None, *, points: Any = None, seed: int | None = None,
        realizations: int | None = None, first_realization: int = 0, data: Any = None, progress: bool = True, **options: Any,
    ) -> Field:
        """A field on a grid or at points, which honours `data` if given, or a `Fit`'s.

        Its shape is (realizations, nz, ny, nx), without the axes not asked for. Options include `method`, `tolerance`, `mean`,
        `transform` and `dtype`.
        """
        count = 1 if realizations is None else whole(realizations, "realizations")
        inputs = _inputs(
            model, options, grid=grid, points=points, seed=seed, realizations=realizations, first_realization=first_realization, data=data
        )
        if realizations is None:
            answer = self._compute("fields", "npy", inputs.fields, "Simulating" if progress else None)
        else:
            with counting(count) as show:
                answer = self._transport.send(encode("fields", {**inputs.fields, "format": "npy"}), progress=show if progress else None)
            answer.warn()
        places = places_of(inputs, answer.grid, answer.array.shape, first_realization)
        return Field(
            answer.array, places.coords, places.crs, int(answer.headers["Spartan-Seed"]), answer.headers["Spartan-Method"],
            answer.number("Spartan-Covariance-Error"), answer.model, answer.lambda_, places.grid, places.targets, places.axis_names,
        )

    def lazy_ensemble(
        self, model: Fields | Fit, grid: Any, *, realizations: int, seed: int | None = None, chunk: int | None = None,
        first_realization: int = 0, as_xarray: bool = False, **options: Any,
    ) -> Any:
        """The ensemble of `simulate` as a Dask array, with `chunk` realisations in each request.

        The requests are spread over the replicas. With no seed, one is drawn now, and shows in the array's name. `as_xarray` wraps the
        array in a DataArray, with its coordinates and seed.
        """
        fields = LazyFields(self._transport, _inputs(model, options, grid=grid), seed, first_realization)
        return fields.ensemble(realizations, chunk, as_xarray)

    def lazy_field(
        self, model: Fields | Fit, grid: Any, *, seed: int | None = None, chunk: int | Sequence[int] | None = None,
        first_realization: int = 0, as_xarray: bool = False, **options: Any,
    ) -> Any:
        """One `waves` field of any size as a Dask array, in windows of `chunk` cells along each axis. Otherwise as `lazy_ensemble`."""
        refuse(options, ("method", "realizations"), "only the windows of one waves field join")
        fields = LazyFields(self._transport, _inputs(model, options, grid=grid, method="waves"), seed, first_realization)
        return fields.windows(chunk, as_xarray)

    def variogram(self, data: Any, *, progress: bool = True, **options: Any) -> Variogram | DirectionalVariogram:
        """The empirical variogram. Options include `max_lag`, `bins`, `trend` and `azimuth`, or for several directions `azimuths`."""
        lags, values, pairs, *direction = self._send("variogram", "npy", options, "Variogram" if progress else None, data=data).array
        bins = Variogram(lags, values, pairs.astype(np.int64))
        return DirectionalVariogram(*bins, *direction) if direction else bins

    def fit(self, data: Any, model: Fields | None = None, *, progress: bool = True, **options: Any) -> Fit:
        """Fits the parameters that `model` leaves out, or ranks `families`. Options include `method`, `trend` and `fit_anisotropy`."""
        survey = Survey(self._transport, {"data": data, "model": model, **options})
        refuse(options, ("format",), _OTHER_FORMATS)
        inputs = Inputs(survey.arguments)
        survey.crs = inputs.systems.of_data
        answer = self._compute("fit", "json", inputs.fields, "Fitting" if progress else None)
        return read_fit(answer.json, answer.warnings, survey)

    def krige(
        self, model: Fields | Fit | None = None, data: Any = None, grid: Any = None, *, points: Any = None, areas: Any = None,
        layers: str | Sequence[str] | None = None, progress: bool = True, **options: Any,
    ) -> Kriging:
        """Kriges to a grid, to points, to the means of areas, or with none of them over the `raster` or the data.

        `layers` lists any of "estimate", "variance", "sd", "quantile:P", "above:T" and "below:T"; by default the first two. With
        `fit=True`, what `model` leaves open is fitted first. Options include `trend`, `drift_columns`, `raster`, `data_transform`, `mask`
        and `neighbors`. A pandas categorical drift has a mean for each level.
        """
        refuse(options, ("layer",), "the result holds both the estimate and the variance, or whatever layers lists")
        names = layer_names(layers)
        inputs = _inputs(model, options, data=data, grid=grid, points=points, areas=areas, layers=None if layers is None else names)
        task = "Fitting and kriging" if inputs.fields.get("fit") else "Kriging"
        answer = self._compute("kriging", "geojson" if needs_features(inputs) else "npy", inputs.fields, task if progress else None)
        return read_kriging(answer, inputs, names)

    def lazy_krige(
        self, model: Fields | Fit | None = None, data: Any = None, grid: Any = None, *, chunk: int | Sequence[int] | None = None,
        layers: str | Sequence[str] | None = None, progress: bool = True, **options: Any,
    ) -> Kriging:
        """The map of `krige` with Dask arrays for layers, in windows of `chunk` cells along each axis that are spread over the replicas.

        Any fit is made now, once. The grid may have more cells than one request can. The result has no `solver_error`: each window
        meets `tolerance` by itself.
        """
        refuse(options, ("layer",), "name it in layers")
        refuse(options, ("points", "areas"), "a lazy map is on a grid, and krige takes other targets")
        inputs = _inputs(model, options, data=data, grid=grid, layers=layer_names(layers))
        with timing("Fitting" if inputs.fields.get("fit") else "Preparing") if progress else nullcontext():
            trial = self._transport.send(encode("kriging", trial_fields(inputs)))
        return lazy_kriging(self._transport, inputs, trial, chunk)

    def cross_validate(
        self, model: Fields | Fit | None = None, data: Any = None, *, progress: bool = True, **options: Any
    ) -> CrossValidation:
        """Predicts each row from the others, with the options of `krige` and `folds`, `group_column` or `block_size`."""
        fields = _inputs(model, options, data=data).fields
        return read_cross_validation(self._compute("cross-validation", "json", fields, "Cross-validating" if progress else None))

    def tile(
        self, model: Fields | Fit | None, z: int, x: int, y: int, *, seed: int | None = None, data: Any = None, **options: Any
    ) -> Array:
        """The values of an XYZ map tile, with the southern row first. Options include `tile_size` and `latitude`.

        With a `Dataset` as `data`, it is a `layer` of kriging and takes the options of `krige`, or with a `seed` a conditional field.
        """
        return self._compute(f"tiles/{z}/{x}/{y}.npy", None, _inputs(model, options, seed=seed, data=data).fields).array

    def tilejson(self, model: Fields | Fit | None = None, *, seed: int | None = None, data: Any = None, **options: Any) -> dict[str, Any]:
        """TileJSON for a layer of the tiles of `tile`. Its URL template does not hold the API key."""
        return self._compute("tiles/tilejson.json", None, _inputs(model, options, seed=seed, data=data).fields).json

    def download(self, route: str, *, progress: bool = True, **fields: Any) -> bytes:
        """The answer of a computing route under /v1 as the bytes of a file: `download("kriging", format="tiff", model=..., ...)`."""
        return bytes(self._compute(route, None, _with_survey(camel_cased(fields)).fields, "Downloading" if progress else None).body)

    def _send(self, route: str, format: str, options: Fields, task: str | None = None, **fields: Any) -> Answer:
        """A request of a route that needs none of a fit's data, so that a fit there stands for its model alone."""
        refuse(options, ("format",), _OTHER_FORMATS)
        if isinstance(fields.get("model"), Fit):
            fields["model"] = fields["model"].model
        return self._compute(route, format, Inputs({**fields, **options}).fields, task)

    def _compute(self, route: str, format: str | None, fields: Fields, task: str | None = None) -> Answer:
        """Sends a request, and shows the name of its task if it takes long. Warnings wait until that line has ended."""
        request = encode(route, {**fields, "format": format} if format else fields)
        with timing(task) if task else nullcontext():
            answer = self._transport.send(request)
        # These routes are given the map's options. If the data have the covariates too, its raster goes unread, which is no fault.
        if route in ("fit", "cross-validation") or (route == "variogram" and "driftColumns" in fields):
            answer.warnings = [message for message in answer.warnings if message != UNUSED_RASTER]
        answer.warn()
        return answer


def _inputs(model: Fields | Fit | None, options: Fields, **arguments: Any) -> Inputs:
    """The inputs of a route that can work from data, where no model means that one is to be chosen."""
    refuse(options, ("format",), _OTHER_FORMATS)
    if not (model is None or isinstance(model, (Mapping, Fit))):
        raise TypeError(f"model must be a dict, a Fit or None, but is a {type(model).__name__}. With None, the data choose one.")
    fields = camel_cased({"model": model, **arguments, **options})
    if model is None and ("data" in fields or "dataset" in fields):
        fields.setdefault("fit", True)
    return _with_survey(fields)


def _with_survey(fields: dict[str, Any]) -> Inputs:
    """A fit in place of a model brings its data and their options."""
    fit = fields.get("model")
    return survey_of(fit).inputs({**fields, "model": fit.model}, fit.lambda_) if isinstance(fit, Fit) else Inputs(fields)
