"""A method for each route."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._answer import Answer, Progress
from ._grid import labels, whole
from ._lazy import LazyFields
from ._progress import counting
from ._request import Request, encode, refuse
from ._results import (
    CrossValidation, DirectionalVariogram, Field, Fit, IntegralRange, Kriging, ScaleSpectrum, Variogram, read_cross_validation, read_fit,
)
from ._tables import Array, as_numbers
from ._transport import Transport

Fields = Mapping[str, Any]


class Client:
    """A Spartan service, or several replicas of one.

    Models and grids are dicts with the service's fields. A table is a pandas DataFrame, a dict of columns, a structured array, a list
    of rows or GeoJSON. `options` are a route's other fields, in snake_case: `value_column="zinc"`.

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

    def covariance(self, model: Fields, lags: ArrayLike, *, quantity: str = "covariance") -> Array:
        """The "covariance", "correlation" or "semivariogram" at distances, or at the lag vectors in the rows of a 2-D array."""
        return self._send("covariance", "npy", {}, model=model, lags=lags, quantity=quantity).array.reshape(np.shape(lags)[:1])

    def covariance_matrix(self, model: Fields, points: ArrayLike, other_points: ArrayLike | None = None) -> Array:
        """The covariances with a row for each of `points`, and a column for each of `other_points` or of the same."""
        others = None if other_points is None else as_numbers(other_points, "other_points")
        return self._send("covariance-matrix", "npy", {}, model=model, points=as_numbers(points, "points"), other_points=others).array

    def spectral_density(self, model: Fields, wavenumbers: ArrayLike) -> Array:
        """The spectral density at wavenumbers, in radians per unit length."""
        return self._send("spectral-density", "npy", {}, model=model, wavenumbers=wavenumbers).array.reshape(np.shape(wavenumbers)[:1])

    def integral_range(self, model: Fields) -> IntegralRange:
        """The integral range and the variance."""
        answer = self._send("integral-range", "json", {}, model=model).json
        return IntegralRange(float(answer["integralRange"]), float(answer["variance"]))

    def scale_spectrum(self, model: Fields, alphas: ArrayLike | None = None) -> ScaleSpectrum:
        """The spectrum of length scales, at orders from 0 to 1."""
        return ScaleSpectrum(*self._send("scale-spectrum", "npy", {}, model=model, alphas=alphas).array)

    def simulate(
        self, model: Fields | None, grid: Fields | None = None, *, points: Any = None, seed: int | None = None,
        realizations: int | None = None, first_realization: int = 0, data: Any = None, progress: bool = True, **options: Any,
    ) -> Field:
        """A field on a grid or at points, which honours `data` if given.

        Its shape is (realizations, nz, ny, nx), without the axes not asked for. A long ensemble shows its progress on standard error.
        Options include `method`, `tolerance`, `mean`, `transform` and `dtype`.
        """
        with counting(1 if realizations is None else whole(realizations, "realizations")) as show:
            answer = self._send(
                "fields", "npy", options, show if progress and realizations else None,
                model=model, grid=grid, points=points, seed=seed, realizations=realizations, first_realization=first_realization, data=data,
            )
        error = answer.headers["Spartan-Covariance-Error"]
        coords, crs = labels(_grid_of(answer, grid), answer.array.shape, first_realization)
        seed, method = int(answer.headers["Spartan-Seed"]), answer.headers["Spartan-Method"]
        return Field(answer.array, coords, crs, seed, method, None if error is None else float(error), answer.model)

    def lazy_ensemble(
        self, model: Fields, grid: Fields, *, realizations: int, seed: int | None = None, chunk: int | None = None,
        first_realization: int = 0, as_xarray: bool = False, **options: Any,
    ) -> Any:
        """The ensemble of `simulate` as a Dask array, with `chunk` realisations in each request.

        The requests are spread over the replicas. With no seed, one is drawn now, and shows in the array's name. `as_xarray` wraps the
        array in a DataArray, with its coordinates and seed.
        """
        fields = {"model": model, **options}
        return LazyFields(self._transport, grid, seed, first_realization, fields).ensemble(realizations, chunk, as_xarray)

    def lazy_field(
        self, model: Fields, grid: Fields, *, seed: int | None = None, chunk: int | Sequence[int] | None = None,
        first_realization: int = 0, as_xarray: bool = False, **options: Any,
    ) -> Any:
        """One `waves` field of any size as a Dask array, in windows of `chunk` cells along each axis. Otherwise as `lazy_ensemble`."""
        refuse(options, ("method", "realizations"), "only the windows of one waves field join")
        fields = {"model": model, "method": "waves", **options}
        return LazyFields(self._transport, grid, seed, first_realization, fields).windows(chunk, as_xarray)

    def variogram(self, data: Any, **options: Any) -> Variogram | DirectionalVariogram:
        """The empirical variogram. Options include `max_lag`, `bins`, `trend` and `azimuth`, or for several directions `azimuths`."""
        lags, values, pairs, *direction = self._send("variogram", "npy", options, data=data).array
        bins = Variogram(lags, values, pairs.astype(np.int64))
        return DirectionalVariogram(*bins, *direction) if direction else bins

    def fit(self, data: Any, model: Fields | None = None, **options: Any) -> Fit:
        """Fits the parameters that `model` leaves out, or ranks every family. Options include `method`, `trend` and `fit_anisotropy`."""
        answer = self._send("fit", "json", options, data=data, model=model)
        return read_fit(answer.json, answer.warnings)

    def krige(self, model: Fields | None, data: Any, grid: Fields | None = None, *, points: Any = None, **options: Any) -> Kriging:
        """Kriges to a grid, to points, or over the data. Options include `trend`, `drift_columns`, `data_transform` and `mask`.

        With `fit=True`, what `model` leaves open is fitted first, and it may be None. A pandas categorical drift has a mean for each level.
        """
        refuse(options, ("layer", "layers"), "the result holds both the estimate and the variance, and download gives other layers")
        answer = self._send("kriging", "npy", options, model=model, data=data, grid=grid, points=points)
        estimate, variance = answer.array
        return Kriging(estimate, variance, *labels(_grid_of(answer, grid), estimate.shape), answer.model)

    def cross_validate(self, model: Fields | None, data: Any, **options: Any) -> CrossValidation:
        """Predicts each row from the others, with the options of `krige` and `folds`, `group_column` or `block_size`."""
        return read_cross_validation(self._send("cross-validation", "json", options, model=model, data=data).json)

    def tile(self, model: Fields, z: int, x: int, y: int, *, seed: int, **options: Any) -> Array:
        """The values of an XYZ map tile, with the southern row first. Options include `tile_size` and `latitude`."""
        return self._send(f"tiles/{z}/{x}/{y}.npy", None, options, model=model, seed=seed).array

    def tilejson(self, model: Fields, *, seed: int, **options: Any) -> dict[str, Any]:
        """TileJSON for a layer of map tiles. Its URL template does not hold the API key."""
        return self._send("tiles/tilejson.json", None, options, model=model, seed=seed).json

    def download(self, route: str, **fields: Any) -> bytes:
        """The answer of a computing route under /v1 as the bytes of a file: `download("kriging", format="tiff", model=..., ...)`."""
        return bytes(self._transport.send(encode(route, fields)).body)

    def _send(self, route: str, format: str | None, options: Fields, progress: Progress | None = None, **fields: Any) -> Answer:
        refuse(options, ("format",), "download gives other formats")
        request = encode(route, {**fields, **options, "format": format})
        return self._transport.send(request, progress=progress)


def _grid_of(answer: Answer, asked: Fields | None) -> Fields | None:
    """The grid that was used, with its system as the caller wrote it. A service of version 1.0 does not repeat the grid."""
    own_crs = {name: value for name, value in (asked or {}).items() if name.lower() == "crs" and value is not None}
    return asked if answer.grid is None else {**answer.grid, **own_crs}
