\name{spartan_tile}
\alias{spartan_tile}
\alias{spartan_tilejson}
\title{Map Tiles}
\description{
XYZ tiles of one unbounded field on the Web Mercator plane, or of a kriged dataset.
}
\usage{
spartan_tile(client, model, z, x, y, seed = NULL, ...)
spartan_tilejson(client, model, seed = NULL, ...)
}
\arguments{
\item{client, model}{A client and a 2-D model with lengths in metres; see \code{\link{spartan_client}}. For a dataset, lengths are
  in its own units, and the model may be a fit, or \code{NULL} to have one chosen.}
\item{z, x, y}{The tile's zoom, column and row.}
\item{seed}{The field's seed. With a dataset, it gives a conditional field in place of kriging.}
\item{\dots}{Options, such as \code{tile_size} and \code{latitude}. For a dataset, \code{data = \link{spartan_dataset}(name)}, one
  \code{layer}, and the options and formula of \code{\link{spartan_krige}}.}
}
\value{
\code{spartan_tile} gives a matrix oriented for \code{\link{image}}. \code{spartan_tilejson} gives TileJSON as a list, whose URL
template \code{tiles} does not hold the API key.
}
\examples{
\dontshow{if (nzchar(Sys.getenv("SPARTAN_URL"))) withAutoprint(\{}
model <- list(type = "exponential", variance = 1, range = 5000)
image(spartan_tile(spartan_client(), model, 10, 525, 336, seed = 4))
\dontshow{\})}
}
