regions <- data.frame(
  region = rep(c("north", "south"), each = 2), age = c(15, 20),
  births = c(10, 30, 90, 150), exposure = c(100, 100, 300, 500)
)

test_that("counts are added over the keys that are not kept", {
  pooled <- pool_schedules(regions)
  expect_equal(as.list(plain_table(pooled)), list(
    age = c(15, 20), width = c(5, 5), rate = c(0.25, 0.3),
    births = c(100, 180), exposure = c(400, 600)
  ))
  years <- rbind(cbind(year = 2, regions),
                 cbind(year = 1, transform(regions, births = births / 2)))
  by_year <- pool_schedules(years[c(8, 1, 5, 3, 2, 7, 4, 6), ], by = year)
  expect_equal(by_year$rate, c(0.125, 0.15, 0.25, 0.3))
  expect_equal(attr(by_year, "keys"), "year")
  rates <- transform(regions, rate = births / exposure, births = NULL)
  expect_equal(pool_schedules(rates)$rate, pooled$rate)
})

test_that("errors combine as for separate samples", {
  regions$se <- sqrt(regions$births) / regions$exposure
  regions$se_shared <- regions$se / 2
  pooled <- pool_schedules(regions)
  expect_equal(pooled$se, sqrt(c(100, 180)) / c(400, 600))
  expect_equal(pooled$se_shared, pooled$se / 2)
})

test_that("birth orders share their women", {
  orders <- data.frame(order = rep(1:2, each = 2), age = c(15, 20),
                       births = c(8, 10, 2, 20), exposure = c(100, 200))
  expect_equal(pool_schedules(orders)$exposure, c(100, 200))
  expect_equal(pool_schedules(orders)$rate, c(0.1, 0.15))
})

test_that("parts that do not add up are refused", {
  refuses <- function(data, kind) {
    expect_error(pool_schedules(data), class = paste0("fecundr_error_", kind))
  }
  refuses(transform(regions, age = c(15, 20, 20, 25)), "uneven_ages")
  refuses(cbind(regions, width = 5)[-1, ], "uneven_ages")
  refuses(transform(regions, region = rep(c("a", "Total"), each = 2)), "keys")
  refuses(data.frame(age = c(15, 20), rate = 0.1), "missing_column")
  regions$daughters_only <- regions$region == "north"
  refuses(regions, "value")
  expect_equal(pool_schedules(regions, by = "daughters_only")$births,
               c(90, 150, 10, 30))
  expect_equal(pool_schedules(regions[1:2, ])$daughters_only, c(TRUE, TRUE))
})
