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
spartan_variogram(client, data, ..., formula = NULL, progress = TRUE)
spartan_fit(client, data, model = NULL, ..., formula = NULL, progress = TRUE)
spartan_krige(client, model, data, grid = NULL, ..., points = NULL,
  formula = NULL, progress = TRUE)
spartan_cross_validate(client, model, data, ..., formula = NULL, progress = TRUE)
}
\arguments{
\item{client}{A client; see \code{\link{spartan_client}}.}
\item{data}{A data frame, \link[=spartan_inputs]{a spatial object, a file's path} or a \code{\link{spartan_dataset}}. A data frame has
  columns \code{x}, \code{y}, \code{z} and \code{value}, unless the formula or \code{x_column}, \code{y_column}, \code{z_column} or
  \code{value_column} name others. Rows with \code{NA} are left out, with a warning. A factor is read by its labels, and as drift has a
  mean for each level.}
\item{model}{A model, or a result of \code{spartan_fit}, which brings its formula, its \code{raster} and its other options about the data.
  For \code{spartan_fit}, a \code{type} and the parameters to hold fixed, or \code{NULL} to rank the usual families, or those in \code{families}.
  Kriging and cross-validation choose a model if it is \code{NULL}, and with \code{fit = TRUE} fit what a given one leaves open.}
\item{grid}{A grid (see \code{\link{spartan_client}}), or \link[=spartan_inputs]{any other targets}. By default the cells of
  \code{raster}, or else a grid over the data.}
\item{\dots}{Options. For a variogram: \code{max_lag}, \code{bins}, \code{azimuth} or \code{azimuths}, \code{dip} or \code{dips},
  \code{angle_tolerance} (22.5 by default), \code{bandwidth}, \code{group_column}, \code{estimator}; or gstat's \code{alpha} and
  \code{tol.hor}, with gstat's default. For a fit: \code{method}, \code{fit_anisotropy}, \code{fit_cutoff}, \code{measurement_error}.
  For kriging and cross-validation: \code{fit}, \code{mean}, \code{neighbors}, \code{max_distance}, \code{measurement_error}.
  For kriging: \code{mask}, \code{areas}, \code{support}, and \code{layers}, which are any of \code{"estimate"}, \code{"variance"},
  \code{"sd"}, \code{"quantile:P"}, \code{"above:T"} and \code{"below:T"}. For cross-validation: \code{folds}, \code{group_column},
  \code{block_size}. For all: \code{raster}, \code{trend}, \code{drift_columns}, \code{category_columns}, \code{error_column},
  \code{data_transform}, \code{data_crs}.}
\item{points}{Instead of \code{grid}: a matrix with a point in each row, a data frame with the data's column names, spatial points or a file.}
\item{formula}{The value and the terms of its mean; see below. It needs no name, and may come first, as in gstat: formula, data, grid, model.}
\item{progress}{Whether a request that takes over two seconds shows the time that has passed, in messages.}
}
\section{Formulas}{
In \code{log(zinc) ~ sqrt(dist) + ffreq}, the terms are computed in the data and in the targets, as by \code{\link{predict.lm}}. A variable
that either lacks comes from the layers of \code{raster}. Factors and text are categories, and \code{x} and \code{y} are the coordinates.

\strong{With \code{log()} on the left, results are in the data's own units}, where gstat gives logarithms. The variogram and the model
still describe the logarithm. Any other expression on the left is mapped as it stands, so \code{I(log(zinc))} gives what gstat does.

For a file or a dataset, a formula can have columns' names, \code{log(name)} on the left, \code{factor(name)}, and a whole trend such as
\code{x + y}.
}
\value{
\code{spartan_variogram} gives a data frame of \code{lag}, \code{value} and \code{pairs}, and for several directions \code{azimuth} and
any \code{dip}.

\code{spartan_fit} gives a list of \code{model}, \code{converged}, \code{log_likelihood}, \code{aic}, \code{weighted_squares},
\code{log_evidence}, \code{probability} (each \code{NA} where the method has none), \code{standard_errors}, \code{warnings}, and
\code{candidates}: the same for every fit tried, best first. It also has \code{coefficients}, a data frame; \code{likelihood}, which is
\code{"exact"} or \code{"vecchia"}; for a ranking \code{reason} and \code{decisive}; and \code{lambda}, the power of a Box-Cox transform.

\code{spartan_krige} gives the \code{layers} under their names, by default \code{estimate} and \code{variance}, with \code{NA} where a
target is masked or has no neighbour. For a grid they are arrays oriented for \code{\link{image}}, in a list with \code{x}, \code{y},
\code{z} and \code{crs}. For points or areas that are spatial objects they are an sf object with the targets' attributes, and for other
points or areas a data frame.

\code{spartan_cross_validate} gives a list of \code{rmse}, \code{baseline_rmse} (that of the plain mean), \code{mean_error},
\code{mean_squared_z}, \code{coverage} and \code{predictions}: a data frame of \code{row} (the position in \code{data}), the coordinates,
\code{observed}, \code{estimate}, \code{variance} and any \code{fold}.

Kriging and cross-validation also give the \code{model} and \code{lambda} if they fitted them, and \code{solver_error} if they solved by
iteration. A list has these as members, and a data frame as attributes.
}
\seealso{
\code{\link{spartan_results}}, for printing, plotting and converting.
}
\examples{
\dontshow{if (nzchar(Sys.getenv("SPARTAN_URL"))) withAutoprint(\{}
client <- spartan_client()
samples <- read.csv(paste0(client$url, "/sample.csv"))
fit <- spartan_fit(client, samples, list(type = "matern"))
plot(fit)
plot(spartan_krige(client, fit, samples, mask = "hull", layers = c("estimate", "above:12")))
\dontshow{\})}
}
