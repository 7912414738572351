"""A client of the Spartan random-field service. Start with `Client`."""

from ._client import Client
from ._errors import ServiceError, SpartanError, SpartanWarning, TransportError
from ._results import Coefficient, CrossValidation, DirectionalVariogram, Field, Fit, IntegralRange, Kriging, ScaleSpectrum, Variogram

__all__ = [
    "Client", "Coefficient", "CrossValidation", "DirectionalVariogram", "Field", "Fit", "IntegralRange", "Kriging", "ScaleSpectrum",
    "ServiceError", "SpartanError", "SpartanWarning", "TransportError", "Variogram",
]
