un_mortality <- function(area = "Mexico", year = 1970) {
  rates <- example_data("wpp2024_mortality")
  rates[rates$area %in% area & rates$year %in% year, ]
}
