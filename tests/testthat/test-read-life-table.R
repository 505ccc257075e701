life <- data.frame(
  age = c(0, 1, 5, 10), width = c(1, 4, 5, 5), lx = c(1e5, 98e3, 97600, 97400),
  Lx = c(98500, 391000, 487500, 486500), mx = c(0.0203, 0.001, 0.0004, 0.0005)
)
life_labels <- c("<1", "1-4", "5-9", "10+")
read_life <- function(..., options = list()) {
  plain_table(suppressMessages(
    do.call(read_life_table, c(lines_file(...), options))
  ))
}

test_that("lx and Lx are told apart, even when case is lost", {
  rows <- csv_rows(life_labels, life$mx, 0.5, life$lx, life$Lx, 70)
  for (header in c("Age,mx,qx,lx,Lx,ex", "AGE,MX,QX,LX,LX,EX",
                   "age,mx,qx,lx,lx,ex", "x,nMx,nqx,l(x),nLx,e(x)",
                   paste0("Age (x),\"Central death rate m(x,n)\",q,Number of ",
                          "survivors l(x),Person-years lived,e"))) {
    expect_equal(read_life(header, rows), life)
  }
  expect_equal(read_life("age,LX,LX", csv_rows(life_labels, life$Lx, life$lx))[
    c("lx", "Lx")
  ], life[3:4])
  expect_equal(read_life("age,LX", csv_rows(life_labels, life$lx)), life[1:3])
  expect_equal(read_life("age,n,Lx",
                         csv_rows(life_labels, c(1, 4, 5, -1), life$Lx)),
               life[c(1:2, 4)])
  expect_error(read_life("age,LX", "15,9", "20,8"), class = "fecundr_error")
  expect_error(read_life("age,lx", csv_rows(life_labels, life$Lx)),
               "must not rise")
})

test_that("wide life tables keep their keys", {
  table <- read_life(",Men,,Women,", "Age,lx,Lx,lx,Lx",
                     csv_rows(life_labels, life$lx, life$Lx, life$lx, life$Lx))
  expect_equal(table$Lx, rep(life$Lx, 2))
  expect_equal(unique(table[[1]]), c("Men", "Women"))
  rows <- c("age,1950,1955", csv_rows(life_labels, life$mx, life$mx))
  expect_error(read_life(rows), "mx = \"value\"")
  expect_equal(read_life(rows, options = list(mx = "value"))$mx,
               rep(life$mx, 2))
  expect_equal(read_life("Death rates", rows)$year,
               rep(c(1950, 1955), each = 4))
})

test_that("death rates per 1,000 are scaled or refused", {
  rows <- csv_rows(life_labels, 1000 * life$mx)
  expect_equal(read_life("age,mx (per 1000)", rows)$mx, life$mx)
  expect_equal(read_life("age,mx", rows, options = list(per = 1000))$mx,
               life$mx)
  expect_error(read_life("age,mx", rows), class = "fecundr_error_unit")
  expect_error(read_life("age,qx", rows),
               class = "fecundr_error_missing_column")
  expect_error(read_life("age,Lx", rows, options = list(per = 10)),
               class = "fecundr_error_argument")
})
