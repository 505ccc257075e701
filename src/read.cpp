#include "core/number_text.h"
#include "glue.h"

using namespace fecundr;

// What each cell holds, and its value with a decimal point and a decimal comma.
// `proves` says, for each mark, whether some cell can be read with it alone.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_read_cells(const Rcpp::CharacterVector& cells) {
  const R_xlen_t size = cells.size();
  Rcpp::IntegerVector kind(size);
  Rcpp::NumericVector point(size);
  Rcpp::NumericVector comma(size);
  bool proves_point = false;
  bool proves_comma = false;
  int* kinds = INTEGER(kind);
  double* points = REAL(point);
  double* commas = REAL(comma);
  for (R_xlen_t i = 0; i < size; ++i) {
    const CellReading reading = read_cell(CHAR(STRING_ELT(cells, i)));
    kinds[i] = static_cast<int>(reading.kind);
    points[i] = to_r(reading.with_point);
    commas[i] = to_r(reading.with_comma);
    const bool no_point = std::isnan(reading.with_point);
    const bool no_comma = std::isnan(reading.with_comma);
    proves_point = proves_point || (no_comma && !no_point);
    proves_comma = proves_comma || (no_point && !no_comma);
  }
  return Rcpp::List::create(
      Rcpp::Named("kind") = kind, Rcpp::Named("point") = point,
      Rcpp::Named("comma") = comma,
      Rcpp::Named("proves") =
          Rcpp::LogicalVector::create(proves_point, proves_comma));
}

// No fewer than the lines that R finds in a text, whichever way they end.
// [[Rcpp::export(rng = false)]]
double cpp_most_lines(const Rcpp::RawVector& bytes) {
  const Rbyte* text = RAW(bytes);
  const R_xlen_t size = bytes.size();
  R_xlen_t lines = 1;
  for (R_xlen_t i = 0; i < size; ++i) {
    // R takes CR LF as one line end, but CR CR LF as three.
    const bool second_half =
        i > 0 && text[i - 1] == '\r' && (i == 1 || text[i - 2] != '\r');
    if (text[i] == '\r' || (text[i] == '\n' && !second_half)) {
      ++lines;
    }
  }
  return static_cast<double>(lines);
}
