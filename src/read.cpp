#include "base_glue.h"
#include "core/read/number_text.h"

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

// The number of `lines`, whether the text is `ascii`, and whether its quotes
// are `regular`: each pair encloses one whole cell, on one line.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_survey_text(const Rcpp::RawVector& bytes,
                           const std::string& separator) {
  const std::string_view text = as_text(bytes);
  const char mark = separator.empty() ? ' ' : separator.front();
  const auto is_edge = [&](std::size_t i) {
    return i >= text.size() || text[i] == mark || text[i] == '\n';
  };
  std::size_t lines = !text.empty() && text.back() != '\n' ? 1 : 0;
  bool ascii = true;
  bool regular = true;
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"') {
      regular = regular && (quoted ? is_edge(i + 1) : i == 0 || is_edge(i - 1));
      quoted = !quoted;
    } else if (text[i] == '\n') {
      ++lines;
      regular = regular && !quoted;
    } else if (static_cast<unsigned char>(text[i]) >= 0x80) {
      ascii = false;
    }
  }
  return Rcpp::List::create(Rcpp::Named("lines") = static_cast<double>(lines),
                            Rcpp::Named("ascii") = ascii,
                            Rcpp::Named("regular") = regular && !quoted);
}
