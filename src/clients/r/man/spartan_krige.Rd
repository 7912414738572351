\name{spartan_krige}
\alias{spartan_krige}
\alias{spartan_variogram}
\alias{spartan_fit}
\alias{spartan_cross_validate}
\title{From Measurements to a Map}
\description{
Estimates a variogram, fits a model, kriges, and predicts each measurement from the others.
}
\usage{
spartan_variogram(client, data, ...)
spartan_fit(client, data, model = NULL, ...)
spartan_krige(client, model, data, grid = NULL, ..., points = NULL)
spartan_cross_validate(client, model, data, ...)
}
\arguments{
\item{client, grid}{A client and a grid; see \code{\link{spartan_client}}.}
\item{data}{A data frame with columns \code{x}, \code{y}, \code{z} and \code{value}, unless \code{x_column}, \code{y_column},
  \code{z_column} or \code{value_column} name others. Rows with \code{NA} are left out, with a warning. A factor is read by its labels,
  and in \code{drift_columns} has a mean for each level, against the first in sorted order.}
\item{model}{A model. For \code{spartan_fit}, a \code{type} and the parameters to hold fixed, or \code{NULL} to rank every family.
  With \code{fit = TRUE}, kriging and cross-validation take the same, and fit it first.}
\item{\dots}{Options. For a variogram: \code{max_lag}, \code{bins}, \code{azimuth} or \code{azimuths}, \code{dip} or \code{dips},
  \code{angle_tolerance}, \code{bandwidth}, \code{group_column}, \code{estimator}. For a fit: \code{method}, \code{fit_anisotropy},
  \code{fit_cutoff}, \code{measurement_error}. For kriging and cross-validation: \code{fit}, \code{mean}, \code{neighbors},
  \code{max_distance}, \code{measurement_error}. For cross-validation: \code{folds}, \code{group_column}, \code{block_size}.
  For all: \code{trend}, \code{drift_columns}, \code{category_columns}, \code{error_column}, \code{data_crs}.}
\item{points}{Instead of \code{grid}: a matrix with a point in each row, or a data frame with the data's column names.}
}
\value{
\code{spartan_variogram} gives a data frame of \code{lag}, \code{value} and \code{pairs}, and for several directions \code{azimuth} and
any \code{dip}.

\code{spartan_fit} gives a list of \code{model}, \code{converged}, \code{log_likelihood}, \code{aic}, \code{weighted_squares},
\code{log_evidence}, \code{probability} (each \code{NA} where the method has none), \code{standard_errors}, \code{warnings}, and
\code{candidates}: the same for every fit tried, best first. It also has \code{coefficients}, a data frame; \code{likelihood}, which is
\code{"exact"} or \code{"vecchia"}; for a ranking \code{reason} and \code{decisive}; and \code{lambda}, the power of a Box-Cox transform.

\code{spartan_krige} gives \code{estimate} and \code{variance}, which are \code{NA} where a target has no neighbour. For points they are
a data frame. For a grid they are arrays oriented for \code{\link{image}}, in a list with \code{x}, \code{y}, \code{z} and \code{crs}.

\code{spartan_cross_validate} gives a list of \code{rmse}, \code{baseline_rmse} (that of the plain mean), \code{mean_error},
\code{mean_squared_z}, \code{coverage} and \code{predictions}: a data frame of \code{row} (the position in \code{data}), the coordinates,
\code{observed}, \code{estimate}, \code{variance} and any \code{fold}.

With \code{fit = TRUE}, a list has the fitted \code{model} too, and a data frame has it as an attribute.
}
\examples{
\dontshow{if (nzchar(Sys.getenv("SPARTAN_URL"))) withAutoprint(\{}
client <- spartan_client()
samples <- read.csv(paste0(client$url, "/sample.csv"))
fit <- spartan_fit(client, samples, list(type = "matern"))
map <- spartan_krige(client, fit$model, samples, list(nx = 100, ny = 80, dx = 10))
image(map$x, map$y, map$estimate, asp = 1)
\dontshow{\})}
}
