\name{spartan_tile}
\alias{spartan_tile}
\alias{spartan_tilejson}
\title{Map Tiles}
\description{
XYZ tiles of one unbounded field on the Web Mercator plane.
}
\usage{
spartan_tile(client, model, z, x, y, seed, ...)
spartan_tilejson(client, model, seed, ...)
}
\arguments{
\item{client, model}{A client and a 2-D model with lengths in metres; see \code{\link{spartan_client}}.}
\item{z, x, y}{The tile's zoom, column and row.}
\item{seed}{The layer's seed.}
\item{\dots}{Options, such as \code{tile_size} and \code{latitude}.}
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
