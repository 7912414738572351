\name{spartan_covariance}
\alias{spartan_covariance}
\alias{spartan_covariance_matrix}
\alias{spartan_spectral_density}
\alias{spartan_integral_range}
\alias{spartan_scale_spectrum}
\title{Covariances, Spectra and Scales}
\description{
Evaluates a covariance model.
}
\usage{
spartan_covariance(client, model, lags, quantity = "covariance")
spartan_covariance_matrix(client, model, points, other_points = NULL)
spartan_spectral_density(client, model, wavenumbers)
spartan_integral_range(client, model)
spartan_scale_spectrum(client, model, alphas = NULL)
}
\arguments{
\item{client, model}{A client, and a model or a fit; see \code{\link{spartan_client}}.}
\item{lags}{A vector of distances, or a matrix with a lag vector in each row.}
\item{quantity}{\code{"covariance"}, \code{"correlation"} or \code{"semivariogram"}.}
\item{points, other_points}{Matrices or data frames with a point in each row and a column for each coordinate, in order.}
\item{wavenumbers}{A vector, in radians per unit length.}
\item{alphas}{Orders from 0 to 1; by default in steps of 0.05.}
}
\value{
\code{spartan_covariance} and \code{spartan_spectral_density} give a vector. \code{spartan_covariance_matrix} gives a row for each of
\code{points} and a column for each of \code{other_points}, by default the same. \code{spartan_integral_range} gives a list of
\code{integral_range} and \code{variance}, and \code{spartan_scale_spectrum} a data frame of \code{alpha}, \code{scale} and \code{range}.
}
\examples{
\dontshow{if (nzchar(Sys.getenv("SPARTAN_URL"))) withAutoprint(\{}
model <- list(type = "spartan", eta0 = 10, eta1 = -1.5, xi = 10)
plot(0:100, spartan_covariance(spartan_client(), model, 0:100), type = "l")
\dontshow{\})}
}
