# A table means the same however it comes. Each property is tried on every
# export that it applies to, as found from valid_calls(): the answers agree, or
# the package says why not.

skip_on_cran()
skip_if_not_installed("dplyr")
withr::local_seed(1)
local_plain_conditions()

calls <- valid_calls()
# These draw what other exports return, and take seconds to do it.
calls[c("fertility_report", "lexis_plot", "autoplot.fecundr_fit")] <- NULL
calls <- Filter(function(call) any(vapply(call, holds_data, NA)), calls)

survey <- example_data("simulated_survey")
history <- dhs_history(survey)
calls <- lapply(calls, with_data, history = history)
answers <- Map(ask, names(calls), calls)
slots <- data_slots(calls)

expect_no_faults <- function(faults) {
  expect_equal(as.character(unlist(faults)), character())
}

test_that("the comparison sees a changed number, and a silent refusal", {
  first <- answers$fertility_summary
  changed <- with_data(calls$fertility_summary, unrelated)
  expect_match(disagreement("x", first, ask("fertility_summary", changed)),
               "tfr, mean_age")
  expect_match(disagreement("x", first, ask("fertility_summary", list(1)),
                            strict = TRUE), "refused")
  expect_no_faults(lapply(answers, `[`, "fault"))
  expect_no_faults(names(Filter(function(x) is.null(x$result), answers)))
})

test_that("the order of rows changes nothing", {
  shuffle <- function(table) table[sample(nrow(table)), , drop = FALSE]
  shuffled <- dhs_history(shuffle(survey))
  expect_no_faults(lapply(names(calls), function(name) {
    again <- ask(name, with_data(calls[[name]], shuffle, shuffled))
    disagreement(name, answers[[name]], again, strict = TRUE)
  }))
})

test_that("a schedule's answer does not depend on its batch", {
  exempt <- c(fit_small_areas = "it exists to borrow from the other areas")
  other <- transform(survey[survey$v021 %% 2 == 0, ], v021 = v021 + 1e4,
                     v022 = v022 + 1e4, v008 = v008 + 30)
  both <- dhs_history(among(survey, a = other), extra = "place")
  # The second neighbour also has other ages, which some methods refuse.
  stackings <- list(
    function(table) among(table, a = unrelated(table)),
    function(table) {
      age <- table[["age"]] %||% seq_len(nrow(table))
      among(table, c = unrelated(table)[age > min(age) & age < max(age), ])
    }
  )
  batched <- Filter(takes_by, names(calls))
  expect_no_faults(lapply(setdiff(batched, names(exempt)), function(name) {
    call <- calls[[name]]
    main <- c(1L, which(names(call) %in% c("second", "fathers")))
    call$by <- keys_for(name, c("place", attr(call[[1L]], "keys"), call$by))
    Map(function(stack, strict) {
      call[main] <- with_data(call[main], stack, both)
      again <- only_b(ask(name, call))
      # A neighbour's warning is no excuse.
      if (!is.null(again$result)) again$said <- NULL
      disagreement(name, answers[[name]], again, strict)
    }, stackings, c(TRUE, FALSE))
  }))
})

test_that("the scale of the weights changes only weighted counts", {
  counts <- c("births", "exposure", "women", "at_risk", "reached", "weight",
              "children", paste0("child_", 0:14))
  heavy <- dhs_history(transform(survey, v005 = v005 * 1000))
  rosters <- lapply(c(1, 1000), function(scale) {
    transform(calls$own_children$data, weight = scale * (1 + household %% 3))
  })
  makers <- c(Filter(function(slot) is_history(slot$arguments[[1L]]), slots),
              lapply(list(list(years = 2003:2014),
                          list(years = 2009:2014, max_order = 3)),
                     function(more) {
                       list(name = "period_rates", argument = "history",
                            arguments = more)
                     }))
  pairs <- lapply(makers, function(slot) {
    lapply(list(history, heavy), function(x) ask_with(slot, x)$result)
  })
  names(pairs) <- vapply(makers, `[[`, "", "name")
  pairs <- c(pairs, list(history = list(history, heavy), roster = rosters))
  expect_no_faults(Map(function(pair, source) {
    expect_true(holds_data(pair[[1L]]), label = source)
    lapply(slots, function(slot) {
      first <- ask_with(slot, pair[[1L]])
      second <- if (is.null(first$result)) first else ask_with(slot, pair[[2L]])
      disagreement(paste(source, "into", slot$name), first, second,
                   strict = TRUE, scaled = counts, factor = 1000)
    })
  }, pairs, names(pairs)))
})

test_that("results mean the same after rbind(), dplyr and a CSV file", {
  results <- lapply(answers, `[[`, "result")
  results <- Filter(is.data.frame, results)
  results <- results[!duplicated(lapply(results, names))]
  half <- dhs_history(survey[survey$v021 %% 2 == 0, ])
  tried <- 0L
  expect_no_faults(Map(function(result, source) {
    other <- ask(source, with_data(calls[[source]], unrelated, half))$result
    if (!identical(names(other), names(result))) other <- result
    arrived <- lapply(journeys, function(journey) journey(result, other))
    arrived <- Filter(function(table) !identical(table, result), arrived)
    lapply(slots, function(slot) {
      label <- paste(source, "into", slot$name, slot$argument)
      first <- ask_with(slot, result)
      if (is.null(first$result)) {
        return(disagreement(label, first, first))
      }
      tried <<- tried + 1L
      Map(function(table, journey) {
        again <- ask_with(slot, table)
        # A file forgets which columns are keys, and the error asks for them.
        if (is.null(again$result) && takes_by(slot$name)) {
          keys <- intersect(attr(result, "keys"), names(first$tables[[1L]]))
          again <- ask_with(slot, table, by = keys_for(slot$name, keys))
        }
        disagreement(paste(label, "by", journey), first, again)
      }, arrived, names(arrived))
    })
  }, results, names(results)))
  expect_gt(tried, 300L)
})

test_that("single ages and their groups tell one story", {
  expect_no_faults(lapply(slots, function(slot) {
    table <- other_ages(slot$arguments[[slot$argument]])
    if (!is.null(table)) {
      disagreement(slot$name, answers[[slot$name]], ask_with(slot, table),
                   compare = differing_headlines)
    }
  }))
  for (name in c("period_rates", "exposure_table")) {
    grouped <- group_ages(ask(name, list(history, width = 1))$result)
    expect_equal(grouped[c("age", "births", "exposure", "rate")],
                 answers[[name]]$result[c("age", "births", "exposure", "rate")],
                 ignore_attr = TRUE)
  }
})
