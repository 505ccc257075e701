#' @keywords internal
#' @useDynLib fecundr, .registration = TRUE
#' @importFrom Rcpp sourceCpp
#' @importFrom rlang .data %||%
#' @importFrom stats coef fitted predict residuals
"_PACKAGE"
