\name{spartan_simulate}
\alias{spartan_simulate}
\title{Simulate Random Fields}
\description{
Draws Gaussian random fields on a grid or at points, which honour \code{data} if it is given.
}
\usage{
spartan_simulate(client, model, grid = NULL, ..., points = NULL, seed = NULL,
  realizations = NULL, data = NULL, progress = TRUE, formula = NULL)
}
\arguments{
\item{client, model, grid}{A client, a model and a grid; see \code{\link{spartan_client}}. The model may be a fit, and the grid
  \link[=spartan_inputs]{a raster or spatial points}. A fit holds no data: it brings its formula and options only if \code{data} is
  given, and warns otherwise. With \code{data}, a model of \code{NULL} has one chosen.}
\item{\dots}{Options, such as \code{method}, \code{tolerance}, \code{first_realization}, \code{mean} and \code{transform}; with
  \code{data}, those of \code{\link{spartan_krige}}.}
\item{points}{Instead of \code{grid}: a matrix with a point in each row, or a data frame with columns \code{x}, \code{y} and \code{z}.}
\item{seed}{A whole number from 0 to \eqn{2^{53} - 1}{2^53 - 1}. By default the service draws one; \code{set.seed} has no effect.}
\item{realizations}{How many fields to draw. Giving it adds a last axis.}
\item{data, formula}{Measurements to condition on, and their formula, as for \code{\link{spartan_krige}}. The data need no name if the
  grid is given too: \code{spartan_simulate(client, fit, samples, cells)}.}
\item{progress}{Whether a request that takes over two seconds shows the time that has passed and counts its realisations, in messages.}
}
\value{
A list of
\item{x, y, z, crs}{The cells' centres along each axis that the grid has, and its reference system if it has one.}
\item{values}{An array indexed \code{[x, y, z, realization]} or \code{[point, realization]}, without the axes not asked for. A 2-D
  field is oriented for \code{\link{image}}.}
\item{seed, method}{What draws the same field again.}
\item{covariance_error}{A bound on the covariance error as a share of the variance, or \code{NA} for method \code{"waves"}.}
\item{model, lambda}{The model and the power of a Box-Cox transform, if the call fitted them.}
}
\seealso{
\code{\link{spartan_results}}, for printing, plotting and converting.
}
\examples{
\dontshow{if (nzchar(Sys.getenv("SPARTAN_URL"))) withAutoprint(\{}
model <- list(type = "spartan", eta0 = 10, eta1 = -1.5, xi = 10)
field <- spartan_simulate(spartan_client(), model, list(nx = 256, ny = 128), seed = 1)
plot(field)
\dontshow{\})}
}
