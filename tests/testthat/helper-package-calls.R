# One valid call of every export, as a list of arguments. Each topic lists its
# own, in a function <topic>_calls() of helper-<topic>-calls.R.
valid_calls <- function() {
  helpers <- environment(valid_calls)
  topics <- setdiff(ls(helpers, pattern = "_calls$"), "valid_calls")
  do.call(c, lapply(unname(mget(topics, helpers)), do.call, list()))
}
