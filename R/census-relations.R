# Relations to the head of a household, and the mother that each could have.

# Patterns on text_words(). A later one overrides an earlier one.
relation_words <- c(
  head = "^(head|householder|jef[ea]|chefe)\\b",
  spouse = "^(spouse|wife|husband|partner|espos[oa]|conyuge|companer[oa])\\b",
  child = "^((biological )?child|son|daughter|hij[oa])\\b",
  stepchild = "^(step ?(child|son|daughter)|hijastr[oa])\\b",
  child_in_law = "^((child|son|daughter)( daughter)? in law|yerno|nuera)\\b",
  grandchild = "^(grand ?(child|son|daughter)|niet[oa])\\b",
  great_grandchild = "^(great grand ?(child|son|daughter)|bis?zniet|bisniet)",
  parent = "^(parent|mother|father|madre|padre)\\b(?!.* in law)",
  sibling = "^(sibling|brother|sister|herman[oa])\\b",
  sibling_in_law = "^((sibling|brother|sister)( sister)? in law|cunad[oa])\\b",
  nephew = "^(nephew|niece|sobrin[oa])\\b"
)

mother_relations <- list(
  child = c("head", "spouse"),
  stepchild = "spouse",
  grandchild = c("child", "stepchild", "child_in_law"),
  great_grandchild = "grandchild",
  nephew = c("sibling", "sibling_in_law"),
  sibling = "parent"
)

# A name of `relation_words` for each value, or "other".
read_relations <- function(values) {
  words <- text_words(as.character(unlabel(values)))
  relation <- rep("other", length(words))
  for (name in names(relation_words)) {
    relation[text_has(words, relation_words[[name]])] <- name
  }
  if (!any(relation %in% names(mother_relations))) {
    abort_fecundr("value", c(
      "{.var relation} marks nobody as a child or grandchild of the head.",
      x = "It holds {.val {utils::head(words)}}.",
      i = "Recode it with {.val {names(relation_words)}}."
    ))
  }
  unknown <- words[relation == "other" & !is.na(words) & words != "other"]
  if (length(unknown) > 0L) {
    inform_fecundr("relations",
                   "These relations play no part in linking: {.val {unknown}}.")
  }
  relation
}

relation_bits <- function(relation) {
  as.integer(2^match(relation, names(relation_words), nomatch = 0L) %/% 2)
}
