#include "base_glue.h"
#include "core/read/number_text.h"
#include "core/read/split_text.h"

using namespace fecundr;

namespace {

std::string_view as_text(const Rcpp::RawVector& bytes) {
  return {reinterpret_cast<const char*>(RAW(bytes)),
          static_cast<std::size_t>(bytes.size())};
}

}  // namespace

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

// The text with LF for every line end, whether it was CR, CR LF or CR CR LF.
// [[Rcpp::export(rng = false)]]
Rcpp::RawVector cpp_plain_line_ends(const Rcpp::RawVector& bytes) {
  std::string_view text = as_text(bytes);
  if (text.find('\r') == std::string_view::npos) {
    return bytes;
  }
  std::string plain;
  plain.reserve(text.size());
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\r'), text.size());
    plain.append(text.substr(0, end));
    text.remove_prefix(end);
    const bool joined =
        text.substr(0, 2) == "\r\n" || text.substr(0, 3) == "\r\r\n";
    if (!text.empty() && !joined) {
      plain += '\n';
    }
    text.remove_prefix(text.empty() ? 0 : 1);
  }
  return {plain.begin(), plain.end()};
}

// The number of `cells` in each row, whether the text is `ascii`, and whether a
// quote is left `unclosed`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_count_cells(const Rcpp::RawVector& bytes,
                           const std::string& separator) {
  const std::string_view text = as_text(bytes);
  CellSplitter splitter(text, separator);
  std::vector<int> cells;
  while (!splitter.done()) {
    const std::size_t column = splitter.column();
    splitter.next();
    if (splitter.column() == 0) {
      cells.push_back(static_cast<int>(column + 1));
    }
  }
  const bool ascii = std::none_of(text.begin(), text.end(), [](char c) {
    return static_cast<unsigned char>(c) >= 0x80;
  });
  return Rcpp::List::create(
      Rcpp::Named("cells") = cells, Rcpp::Named("ascii") = ascii,
      Rcpp::Named("unclosed") = splitter.unclosed_quote());
}

// The first `rows` and `columns` of the text, as columns of strings.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_split_text(const Rcpp::RawVector& bytes,
                          const std::string& separator, int rows, int columns) {
  Rcpp::List result(columns);
  for (int j = 0; j < columns; ++j) {
    result[j] = Rcpp::CharacterVector(rows);
  }
  // Keys repeat down a column, and R is slow to look a string up.
  std::vector<SEXP> above(columns, R_BlankString);
  CellSplitter splitter(as_text(bytes), separator);
  for (int row = 0; row < rows && !splitter.done();) {
    const std::size_t j = splitter.column();
    const std::string_view cell = splitter.next();
    if (j < above.size() && !cell.empty()) {
      if (cell != CHAR(above[j])) {
        above[j] =
            Rf_mkCharLenCE(cell.data(), static_cast<int>(cell.size()), CE_UTF8);
      }
      SET_STRING_ELT(VECTOR_ELT(result, static_cast<R_xlen_t>(j)), row,
                     above[j]);
    }
    row += splitter.column() == 0 ? 1 : 0;
  }
  return result;
}
