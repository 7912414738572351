\name{spartan_results}
\alias{spartan_results}
\alias{plot.spartan_map}
\alias{plot.spartan_field}
\alias{plot.spartan_table}
\alias{plot.spartan_fit}
\alias{plot.spartan_variogram}
\title{Print, Plot and Convert Results}
\description{
A result prints as a summary, and is still a list or a data frame, which \code{unclass} or \code{as.data.frame} shows whole.

The classes are \code{spartan_variogram}, \code{spartan_fit}, \code{spartan_cross_validation}, \code{spartan_field}, \code{spartan_map} for
kriging on a grid, and \code{spartan_table} for kriging at points or areas that were not given as spatial objects.
}
\usage{
\method{plot}{spartan_variogram}(x, fit = NULL, ...)
\method{plot}{spartan_fit}(x, ...)
\method{plot}{spartan_map}(x, layers = NULL, ..., slice = 1, col = grDevices::hcl.colors(64))
\method{plot}{spartan_field}(x, layers = NULL, ..., slice = 1, col = grDevices::hcl.colors(64))
\method{plot}{spartan_table}(x, layers = NULL, ..., col = grDevices::hcl.colors(64))
}
\arguments{
\item{x}{A result of \code{\link{spartan_variogram}}, \code{\link{spartan_fit}}, \code{\link{spartan_krige}} or
  \code{\link{spartan_simulate}}.}
\item{fit}{A result of \code{\link{spartan_fit}}, whose model is drawn over the variogram.}
\item{layers}{The names or numbers of the layers or realisations to draw; by default the first nine.}
\item{\dots}{Arguments of \code{\link{plot.default}}, or for a map of \code{\link{image}}, such as \code{main} and \code{zlim}.}
\item{slice}{For a volume, the number of the level of \code{z} to draw.}
\item{col}{A map's colours.}
}
\details{
A fit is drawn over the variogram of its residuals, along and across the major axis if it has one. The line includes
\code{measurement_error}, but not the errors in \code{error_column}. \code{\link{points}} and \code{\link{lines}} add to a plot of one panel.
}
\section{Conversions}{
\describe{
\item{\code{as.data.frame(x, long = TRUE)}}{A map or a field with a row for each cell. Without \code{long} it is the same, unless R can
  put the list's members side by side, as for a square grid; a warning then tells.}
\item{\code{terra::rast(x)}}{A map or a field on a 2-D grid, with a layer for each of its layers or realisations.}
\item{\code{stars::st_as_stars(x)}}{The same in 2-D or 3-D, with an attribute for each.}
\item{\code{sf::st_as_sf(x)}}{A result at points or areas, the predictions of a cross-validation, or the centres of a grid's cells that have
  a value. Convert a data frame before sorting or subsetting it.}
}
}
\value{
\code{plot} gives \code{x}, invisibly.
}
\examples{
\dontshow{if (nzchar(Sys.getenv("SPARTAN_URL"))) withAutoprint(\{}
model <- list(type = "gaussian", variance = 1, range = 8)
fields <- spartan_simulate(spartan_client(), model, list(nx = 64, ny = 64), realizations = 4)
fields
plot(fields, 1:2)
if (requireNamespace("terra", quietly = TRUE)) terra::rast(fields)
\dontshow{\})}
}
