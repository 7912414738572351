# Settles the inputs' reference systems. Here a system is "EPSG:n", or its WKT if it has no code, or NULL if it is not known.
# The service transforms between codes. What has no code is carried to the data's system here, and then travels with that system's name.

lon_lat <- "EPSG:4326"

crs_name <- function(crs, name) {
  if (is.null(crs)) return(NULL)
  if (inherits(crs, "crs")) return(name_of_sf_crs(crs, name))
  if (grepl("CRS:?84$", crs[1], ignore.case = TRUE)) return(lon_lat)
  sub("^(.*EPSG\\b.*\\D)?(\\d+)$", "EPSG:\\2", trimws(crs[1]), ignore.case = TRUE)
}

name_of_sf_crs <- function(crs, name) {
  # A GeoPackage or a GeoTIFF with no system comes back from GDAL with an engineering one.
  if (is.na(crs) || startsWith(crs$wkt, "ENGCRS")) return(NULL)
  if (!is.na(crs$epsg)) return(paste0("EPSG:", crs$epsg))
  if (!isTRUE(sf::st_is_longlat(crs))) return(crs$wkt)
  if (grepl("+datum=WGS84", crs$proj4string, fixed = TRUE)) return(lon_lat)
  stop(name, " is in longitude and latitude, in a system with no EPSG code. Transform it to EPSG:4326.", call. = FALSE)
}

as_crs_field <- function(crs, name) {
  if (!inherits(crs, "crs")) return(crs)
  crs <- crs_name(crs, name)
  if (!is.null(crs) && !has_code(crs)) stop(name, " needs an EPSG code. For any other system, give an sf object.", call. = FALSE)
  crs
}

has_code <- function(crs) {
  startsWith(crs, "EPSG:")
}

# A system that is not known is the same as any.
is_same_crs <- function(one, other) {
  if (is.null(one) || is.null(other) || one == other) return(TRUE)
  !(has_code(one) && has_code(other)) && sf::st_crs(one) == sf::st_crs(other)
}

is_geographic <- function(crs) {
  if (is.null(crs) || crs == lon_lat) return(!is.null(crs))
  # The service refuses a code that PROJ does not know, and says why.
  requireNamespace("sf", quietly = TRUE) && isTRUE(tryCatch(sf::st_is_longlat(sf::st_crs(crs)), condition = function(failure) FALSE))
}

transformed <- function(coordinates, from, to) {
  if (is_same_crs(from, to)) return(coordinates)
  require_package("sf", "Carrying coordinates to another system")
  coordinates[1:2] <- sf::sf_project(sf::st_crs(from), sf::st_crs(to), as.matrix(coordinates[1:2]), keep = TRUE, warn = FALSE)
  coordinates
}

# The system that the model works in: the data's, or else the one that the other inputs agree on.
working_crs <- function(client, fields) {
  others <- systems_beside_data(fields)
  own <- stated_crs(fields, "data") %||% implied_crs(client, fields)
  if (!is.null(own) || length(others) == 0) return(own)
  has_data <- !is.null(fields[["data"]])
  differing <- names(Filter(function(crs) !is_same_crs(crs, others[[1]]), others))
  if (has_data && length(differing) > 0) {
    stop(sprintf("data has no reference system, and those of %s and %s differ. Give data_crs.", names(others)[1], differing[1]),
         call. = FALSE)
  }
  if (has_data && is_geographic(others[[1]]) && is_spatial(fields[[names(others)[1]]])) {
    stop(sprintf("data has no reference system, and %s is in longitude and latitude. Give data_crs.", names(others)[1]), call. = FALSE)
  }
  others[[1]]
}

systems_beside_data <- function(fields) {
  Filter(Negate(is.null), sapply(c("grid", "points", "areas", "raster", "mask"), stated_crs, fields = fields, simplify = FALSE))
}

# The system of an object, or that of its option.
stated_crs <- function(fields, name) {
  input <- fields[[name]]
  if (name == "grid") return(crs_name(input[["crs"]], name))
  given <- crs_name(fields[[paste0(name, "Crs")]], name)
  own <- if (is_spatial(input)) input$crs
  if (!is_same_crs(given, own)) {
    stop(sprintf("%s_crs is %s, but %s has another system of its own. Leave it out, or mend the object's.", name, given, name),
         call. = FALSE)
  }
  given %||% own
}

# The system that the service will find in the data. Only the service can tell it for a file, so it is asked, if anything depends on it.
implied_crs <- function(client, fields) {
  data <- fields[["data"]]
  if (is.null(data) || is_spatial(data)) return(NULL)
  if (!is.null(table_of(data))) return(crs_of_table(data, fields))
  is_needed <- has_objects(fields) || answers_in_geojson(fields) || has_gstat_range(fields[["model"]])
  if (!is_needed || dimension_of(fields) == 1) return(NULL)
  reading <- fields[intersect(names(fields), c("data", "xColumn", "yColumn", "valueColumn", "sheet", "decimal", "thousands", "missing"))]
  reading$valueColumn <- reading[["valueColumn"]] %||% response_column(fields[["formula"]])
  one_cell <- list(model = list(type = "nugget", nugget = 1), grid = list(nx = 1, ny = 1), neighbors = 1)
  header_json(quietly(ask(client, "kriging", "raw", c(reading, one_cell))), "spartan-grid")$crs
}

# The service's rule: columns that are found by the names of longitude and latitude, and are in range, are EPSG:4326.
crs_of_table <- function(table, fields) {
  axes <- axis_columns(table, fields)
  if (any(c("xColumn", "yColumn") %in% names(fields)) || !is_found_by(axes[1], longitude_names)) return(NULL)
  is_within <- function(axis, limit) is.numeric(table[[axis]]) && all(abs(table[[axis]]) <= limit, na.rm = TRUE)
  if (is_within(axes[1], 360) && is_within(axes[2], 90)) lon_lat
}

in_known_systems <- function(fields, crs) {
  if (is.null(crs)) return(fields)
  if (!has_code(crs)) refuse_unread_inputs(fields)
  for (name in names(Filter(is_spatial, fields))) fields[[name]] <- in_known_system(fields[[name]], name, crs, fields)
  if (!is.null(fields[["grid"]][["crs"]])) fields$grid$crs <- crs_to_send(fields$grid$crs, crs, "grid")
  fields$pointsCrs <- points_crs_field(fields, crs)
  fields$dataCrs <- data_crs_field(fields, crs)
  fields
}

# The service would take a file's numbers, or GeoJSON's, as they stand, whatever system it names.
refuse_unread_inputs <- function(fields) {
  is_geojson <- function(input) is.list(input) && !is_spatial(input)
  for (name in names(c(Filter(is_remote, fields), Filter(is_geojson, fields[c("areas", "mask")])))) {
    refuse_system(name, "Read it into an sf, stars or terra object")
  }
}

points_crs_field <- function(fields, crs) {
  if (is_spatial(fields[["points"]])) return(fields$points$crs)
  if (!is.null(fields[["pointsCrs"]])) crs_to_send(fields$pointsCrs, crs, "points")
}

data_crs_field <- function(fields, crs) {
  if (is_spatial(fields[["data"]])) return(fields$data$crs)
  # A table that takes its system from an object must name it, or the service would not carry a file in another system to it.
  is_borrowed <- !is.null(fields[["data"]]) && has_objects(fields) && has_code(crs) && !is_geographic(crs)
  if (is_borrowed) crs else fields[["dataCrs"]]
}

has_objects <- function(fields) {
  any(vapply(fields, is_spatial, TRUE))
}

in_known_system <- function(spatial, name, crs, fields) {
  own <- stated_crs(fields, name)
  if (is.null(own)) {
    warn(sprintf("%s has no reference system, and was taken to be in %s. Set its own to be sure.", name, crs_label(crs)))
  } else if (!is_cells(spatial) && !is_same_crs(own, crs) && !(has_code(own) && has_code(crs))) {
    spatial$geometry <- sf::st_transform(sf::st_set_crs(sf::st_set_crs(spatial$geometry, NA), own), crs)
    own <- crs
  }
  spatial["crs"] <- list(crs_to_send(own %||% crs, crs, name))
  spatial
}

# The code that an input is sent with. In a system with no code, all the inputs go without one.
crs_to_send <- function(own, crs, name) {
  named <- crs_name(own, name)
  if (has_code(named) && has_code(crs)) return(own)
  if (!is_same_crs(named, crs)) refuse_system(name, "Put both in one system, as terra::project() and sf::st_transform() do")
  if (has_code(crs)) crs
}

refuse_system <- function(name, cure) {
  stop(sprintf("%s cannot be placed beside the data, since one of their systems has no EPSG code. %s.", name, cure), call. = FALSE)
}

crs_label <- function(crs) {
  if (is.null(crs)) "no reference system" else if (has_code(crs_name(crs, "crs"))) crs_name(crs, "crs") else "a system with no EPSG code"
}
