#ifndef FECUNDR_CORE_READ_NUMBER_TEXT_H_
#define FECUNDR_CORE_READ_NUMBER_TEXT_H_

// Numbers as statistical tables print them: with either decimal mark, marks
// for thousands, signs for missing values, and flags. Text is UTF-8.

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <initializer_list>
#include <string>
#include <string_view>

#include "../base/status.h"

namespace fecundr {

// R/read-numbers.R names these in the same order.
enum class CellKind { kBlank = 1, kNoValue, kDash, kNumber, kPercent, kText };

// A cell under both conventions. One that cannot apply gives a missing value.
struct CellReading {
  CellKind kind = CellKind::kText;
  double with_point = kMissing;
  double with_comma = kMissing;
};

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

inline bool is_one_of(std::string_view text,
                      std::initializer_list<std::string_view> choices) {
  return std::find(choices.begin(), choices.end(), text) != choices.end();
}

inline bool has_only(std::string_view text, std::string_view allowed) {
  return text.find_first_not_of(allowed) == std::string_view::npos;
}

inline std::string_view trim_cell(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" '="), text.size()));
  return text.substr(0, text.find_last_not_of(' ') + 1);
}

// Lower case, with typographic spaces, dashes and note marks made plain.
inline std::string plain_cell(std::string_view text) {
  struct Swap {
    std::string_view from;
    std::string_view to;
  };
  static constexpr Swap kSwaps[] = {
      {"\xc2\xa0", " "},     {"\xe2\x80\xaf", " "},   {"\xe2\x80\x89", " "},
      {"\xe2\x80\x8b", ""},  {"\xef\xbb\xbf", ""},    {"\xe2\x80\x99", "'"},
      {"\xe2\x80\x93", "-"}, {"\xe2\x80\x94", "-"},   {"\xe2\x88\x92", "-"},
      {"\xc2\xb9", "*"},     {"\xc2\xb2", "*"},       {"\xc2\xb3", "*"},
      {"\xe2\x80\xa0", "*"}, {"\xe2\x80\xa6", "..."}, {"\xe2\x80\xb0", "*"}};
  std::string plain;
  while (!text.empty()) {
    const char c = text.front();
    std::size_t used = 1;
    if (c >= 'A' && c <= 'Z') {
      plain += static_cast<char>(c - 'A' + 'a');
    } else if (static_cast<unsigned char>(c) < 0x80) {
      plain += c < ' ' ? ' ' : c;
    } else {
      const Swap* swap = std::find_if(
          std::begin(kSwaps), std::end(kSwaps),
          [&](Swap s) { return text.substr(0, s.from.size()) == s.from; });
      const bool known = swap != std::end(kSwaps);
      plain += known ? swap->to : text.substr(0, 1);
      used = known ? swap->from.size() : 1;
    }
    text.remove_prefix(used);
  }
  return plain;
}

// "p", "bep", "*", "(1)", "[a]", "2/" or "@c". No "k" or "m": they multiply.
inline bool is_flag(std::string_view text) {
  text = trim_cell(text);
  if (text.size() > 4) {
    return false;
  }
  const bool bracketed =
      text.size() > 2 && ((text.front() == '(' && text.back() == ')') ||
                          (text.front() == '[' && text.back() == ']'));
  const bool slashed = text.size() == 2 && text.back() == '/';
  return bracketed || slashed || has_only(text, "abcdefinprsuvz*@");
}

// Eurostat's ":" takes any flag, and a spreadsheet's errors are like "#REF!".
inline bool marks_no_value(std::string_view text) {
  return has_only(text, ".") || has_only(text, "*") ||
         (text.front() == ':' && text.size() <= 6 &&
          std::none_of(text.begin(), text.end(), is_digit)) ||
         (text.front() == '#' && (text.back() == '!' || text.back() == '?')) ||
         is_one_of(text,
                   {"na",   "n/a",  "n.a.", "#n/a", "#n/d", "nan", "nd",
                    "n/d",  "n.d.", "n.d",  "s/d",  "s.d.", "s/i", "null",
                    "none", "x",    "np",   "n.p.", "[x]",  "[z]", "[c]"});
}

// Digits in threes, after a first group of one to three that is not zero.
inline bool is_grouped(std::string_view whole, std::size_t first_mark) {
  if (first_mark == 0 || first_mark > 3 || whole.front() == '0' ||
      (whole.size() - first_mark) % 4 != 0) {
    return false;
  }
  for (std::size_t i = first_mark; i < whole.size(); ++i) {
    const bool mark_due = (i - first_mark) % 4 == 0;
    if (mark_due ? whole[i] != whole[first_mark] : !is_digit(whole[i])) {
      return false;
    }
  }
  return true;
}

inline double read_digits(std::string_view digits, std::string_view exponent,
                          char decimal_mark) {
  constexpr std::string_view kDigits = "0123456789";
  const std::size_t split = std::min(digits.find(decimal_mark), digits.size());
  const std::string_view whole = digits.substr(0, split);
  const std::string_view fraction =
      digits.substr(std::min(split + 1, digits.size()));
  const std::size_t mark = whole.find_first_not_of(kDigits);
  if ((mark != std::string_view::npos &&
       !(exponent.empty() && is_grouped(whole, mark))) ||
      !std::all_of(fraction.begin(), fraction.end(), is_digit)) {
    return kMissing;
  }
  std::string number;
  for (const char c : digits) {
    if (is_digit(c) || c == decimal_mark) {
      number += is_digit(c) ? c : '.';
    }
  }
  return std::strtod(number.append(exponent).c_str(), nullptr);
}

// The length of the digits and marks that start the text. A space counts only
// before three digits, so that "12 1/" is twelve with a note.
inline std::size_t digits_length(std::string_view text) {
  std::size_t end = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    const bool spaced = (c == ' ' || c == '\'') && i + 3 < text.size() &&
                        is_digit(text[i + 1]) && is_digit(text[i + 2]);
    if (is_digit(c)) {
      end = i + 1;
    } else if (c != '.' && c != ',' && !spaced) {
      break;
    }
  }
  return end;
}

inline std::size_t exponent_length(std::string_view text) {
  if (text.size() < 2 || text.front() != 'e') {
    return 0;
  }
  const std::size_t first = text[1] == '-' || text[1] == '+' ? 2 : 1;
  const std::size_t end =
      std::min(text.find_first_not_of("0123456789", first), text.size());
  return end > first ? end : 0;
}

inline CellReading read_number(std::string_view text) {
  // Survey reports bracket the figures that rest on few cases.
  if (text.size() > 2 && is_one_of(text.substr(0, 1), {"(", "["}) &&
      is_one_of(text.substr(text.size() - 1), {")", "]"})) {
    text = text.substr(1, text.size() - 2);
  }
  const double sign = text.front() == '-' ? -1.0 : 1.0;
  if (text.front() == '-' || text.front() == '+') {
    text.remove_prefix(1);
  }
  const std::string_view digits = text.substr(0, digits_length(text));
  text.remove_prefix(digits.size());
  const std::string_view exponent = text.substr(0, exponent_length(text));
  text = trim_cell(text.substr(exponent.size()));
  const bool percent = text == "%";
  if (digits.empty() || !(percent || text == "." || is_flag(text))) {
    return {};
  }
  const double point = sign * read_digits(digits, exponent, '.');
  const double comma = sign * read_digits(digits, exponent, ',');
  if (!std::isfinite(point) && !std::isfinite(comma)) {
    return {};
  }
  return {percent ? CellKind::kPercent : CellKind::kNumber, point, comma};
}

// The common case, quickly: digits with a decimal point that cannot be a mark
// for thousands. Up to 15 digits are exact, so one division rounds correctly.
inline bool read_plain_number(std::string_view text, CellReading& reading) {
  if (text.empty() || text.size() > 22 || !is_digit(text.back())) {
    return false;
  }
  double digits = 0.0;
  double scale = 0.0;
  for (const char c : text) {
    if (is_digit(c)) {
      digits = 10.0 * digits + (c - '0');
      scale *= 10.0;
    } else if (c == '.' && scale == 0.0) {
      scale = 1.0;
    } else {
      return false;
    }
  }
  reading = scale == 0.0 ? CellReading{CellKind::kNumber, digits, digits}
                         : CellReading{CellKind::kNumber, digits / scale};
  return scale != 1000.0 && digits < 1e15;
}

inline CellReading read_cell(std::string_view cell) {
  if (CellReading reading; read_plain_number(cell, reading)) {
    return reading;
  }
  const std::string plain = plain_cell(cell);
  const std::string_view text = trim_cell(plain);
  if (text.empty()) {
    return {CellKind::kBlank};
  }
  if (!is_digit(text.front())) {
    if (has_only(text, "-")) {
      return {CellKind::kDash};
    }
    if (marks_no_value(text)) {
      return {CellKind::kNoValue};
    }
  }
  return read_number(text);
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_READ_NUMBER_TEXT_H_
