# Sorts a call's arguments, which may come in gstat's order or under gstat's names.

# gstat's names, each with what to give here instead.
gstat_names <- c(
  locations = "data", newdata = "grid", nmax = "neighbors", maxdist = "max_distance", beta = "mean", nsim = "realizations", nfold = "folds",
  block = "support = \"cell\", or areas", width = "bins, a count", cressie = "estimator = \"cressie\"",
  debug.level = "progress", indicators = "layers such as \"above:500\""
)

# The calling function's `arguments` under the names that they were meant to have. `slots` are its parameters that can be given by position.
# R fills those in order with whatever has no name, so in spartan_krige(client, zinc ~ 1, samples, cells, model) the formula arrives as
# the model, and the model with no name. Here the arguments that were written with no name are dealt out again.
in_meant_order <- function(arguments, slots) {
  written <- names(match.call(function(...) NULL, sys.call(sys.parent()), envir = parent.frame(2)))
  open <- setdiff(slots, slots[pmatch(written, slots)])
  is_formula <- vapply(arguments, inherits, TRUE, "formula")
  is_loose <- names(arguments) %in% c(open, "")
  starts_with_formula <- isTRUE(is_formula[is_loose][1])
  names(arguments)[is_loose] <- ""
  loose <- which(is_loose & !is_formula)

  # spartan_simulate() has no slot for data, which a field does not need. They may still come before the grid, as in kriging.
  has_spare <- length(loose) > length(open) && !any(vapply(arguments[loose], is.numeric, TRUE))
  if (!"data" %in% c(slots, written) && (starts_with_formula || has_spare)) open <- intersect(c("model", "data", "grid"), c(open, "data"))
  # Beside a formula the model may stand anywhere, so it is known by its content. Failing that it is last, as in gstat.
  if (any(is_formula) && "model" %in% open) {
    model <- Find(function(place) is_model(arguments[[place]]), loose)
    if (starts_with_formula && is.null(model)) open <- c(setdiff(open, "model"), "model")
    if (!is.null(model)) loose <- append(setdiff(loose, model), model, match("model", open) - 1)
  }
  filled <- seq_len(min(length(loose), length(open)))
  names(arguments)[loose[filled]] <- open[filled]
  arguments
}

# GeoJSON has a type too, but in capitals.
is_model <- function(value) {
  if (inherits(value, c("spartan_fit", "variogramModel"))) return(TRUE)
  is.list(value) && !is.data.frame(value) && is_text_like(unclass(value)[["type"]], "^[a-z]")
}

# The arguments under the service's names. A formula is known by its class, so it needs no name.
fields_of <- function(arguments, foreign = gstat_names) {
  names(arguments)[vapply(arguments, inherits, TRUE, "formula")] <- "formula"
  for (name in intersect(names(arguments), names(foreign))) {
    stop(sprintf("%s is gstat's name. Here, give %s.", name, foreign[[name]]), call. = FALSE)
  }
  camel_cased(arguments)
}
