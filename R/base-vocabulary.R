# Column names that leave no doubt, in English, Spanish, Portuguese and French.
# Each pattern is for the whole of a name, after text_words().

column_words <- c(
  age = paste0(
    "(mother s |maternal )?ages?( ?(groups?|grp|class|start|",
    "of (the )?mother))?|",
    "((grupos?|tramos?|rangos?)( quinquenal(es)?)? ?(de )?)?(edad|idade)(e?s)?",
    "( (de la |da )?(madre|mae))?|(grupos?|faixas?) et[ae]ri[ao]s?|",
    "(groupes?|classes?|tranches?) d ages?|age de la mere"
  ),
  rate = paste0(
    "asfrs?|tefe?|\\d?n?f ?x|f( ?i)?|",
    "(age specific )?(fertility |birth )?rates?|",
    "ta(sas?|xas?|ux)( especificas?)?( (de )?(fecundidade?|fecondite))?",
    "( por (edad|idade)| par age)?|fertility|fecundidade?|fecondite"
  ),
  births = paste0("(live )?births|nacimientos|nas?cidos vivos|nascimentos|",
                  "naissances"),
  exposure = paste0("women|females?|mujeres|mulheres|femmes|exposures?|",
                    "exposicion|exposicao|(wom[ae]n|person) years|popfemale|",
                    "female population|(poblacion|populacao) fem[ei]nina"),
  parity = "(mean )?parity|paridez( media)?|p ?i",
  cumulative = "cumulative( fertility)?|fecundidade? acumulada",
  se = "se|std err(or)?|standard error|error estandar|erro padrao|erreur type",
  survival = "survival",
  width = "width|agegrpspan|ageint(erval)?|age interval n|amplitude?"
)

time_words <- c(
  year = "(calendar )?years?|an[ih]?os?|annees?|period[oe]?s?|quinquenio",
  cohort = "(birth )?cohort[es]*|coortes?|generation|year of birth|birth year"
)

# The column of the package that each name stands for, or "". A unit after the
# name, as in "rate per 1000", is passed over.
column_roles <- function(names, words = column_words) {
  text <- text_swap(text_words(names),
                    " (per|por|pour|x) ?(1 ?000|thousand|mil|mille)( \\w+)?$")
  roles <- character(length(text))
  for (role in rev(names(words))) {
    roles[text_has(text, "^(", words[[role]], ")$")] <- role
  }
  # F(x) is a sum of rates, where f(x) is a rate.
  replace(roles, roles == "rate" & names %in% c("F", "F(x)", "F(i)"), "")
}
