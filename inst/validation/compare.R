# Each script in the folder `checks` ends with rows made by compare(). The tests
# and the validation vignette both run them, so the two cannot drift apart.

# One row for a figure, or for a whole column of them at its largest gap.
compare <- function(quantity, published, ours, tolerance) {
  stopifnot(length(published) == length(ours), !all(is.na(published)))
  printed <- !is.na(published)
  published <- as.numeric(published)[printed]
  ours <- as.numeric(ours)[printed]
  gap <- abs(published - ours)
  worst <- if (anyNA(gap)) which(is.na(gap))[1] else which.max(gap)
  data.frame(
    quantity = quantity, figures = length(gap), published = published[worst],
    ours = ours[worst], gap = gap[worst], tolerance = tolerance
  )
}

validate <- function(topic) {
  script <- system.file("validation", "checks", paste0(topic, ".R"),
                        package = "fecundr", mustWork = TRUE)
  source(script, local = new.env(), encoding = "UTF-8")$value
}
