#ifndef FECUNDR_FECUNDR_TYPES_H_
#define FECUNDR_FECUNDR_TYPES_H_

// RcppExports.cpp includes this first. No Eigen type crosses into R, so it can
// skip RcppEigen's converters and most of Rcpp, which are slow to compile.
#define RcppEigen__RcppEigen__h
#include <Rcpp/Lightest>

#endif  // FECUNDR_FECUNDR_TYPES_H_
