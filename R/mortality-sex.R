# The sex of a life table or of a person, however it is written.

male_shares <- c(female = 0, male = 1, both = 0.5)

sex_words <- c(
  female = paste0("^(f|w|2|females?|wom[ae]n|girls?|mujer(es)?|mulher(es)?|",
                  "fem[ei]nin[oa]?|femmes?)$"),
  male = paste0("^(m|h|v|1|males?|m[ae]n|boys?|hombres?|varon(es)?|homem|",
                "homens|masculin[oa]?|hommes?)$"),
  both = "^(b|t|both( sexes)?|total|all|ambos( sexos)?|ensemble)$"
)

# "female", "male", "both" or NA. Labelled codes are read by their labels.
read_sex <- function(x) {
  x <- as.character(unlabel(x))
  distinct <- unique(x)
  words <- text_words(distinct)
  sex <- rep(NA_character_, length(distinct))
  for (name in names(sex_words)) {
    sex[text_has(words, sex_words[[name]])] <- name
  }
  # Beside H for "hombre" or V for "varon", M is "mujer".
  if (any(c("h", "v") %in% words)) {
    sex[words %in% "m"] <- "female"
  }
  # Among codes 0 and 1, either may be the women.
  if ("0" %in% words && !"2" %in% words) {
    sex[words %in% "1"] <- NA
  }
  sex[match(x, distinct)]
}

# The column `sex`; or else one, such as a file's `series`, that holds nothing
# but words for the sexes. NA if there is none.
sex_column <- function(table) {
  if ("sex" %in% names(table)) {
    return("sex")
  }
  holds_sexes <- function(x) {
    if (!is_plain_column(x) || !(is.character(x) || is.factor(x)) ||
          is.na(read_sex(x[1L]))) {
      return(FALSE)
    }
    words <- as.character(unique(x))
    sex <- read_sex(words)
    !anyNA(sex) && any(sex != "both") && all(nchar(words) > 1L)
  }
  names(table)[vapply(table, holds_sexes, NA)][1L]
}
