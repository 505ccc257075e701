#ifndef FECUNDR_CORE_READ_SPLIT_TEXT_H_
#define FECUNDR_CORE_READ_SPLIT_TEXT_H_

// Lines of text cut into cells. Nothing is skipped or repaired, so that rows
// are numbered as a spreadsheet would number them. Lines end in LF.

#include <algorithm>
#include <string>
#include <string_view>

namespace fecundr {

// A separator is one character, "" for any white space, or "  " for a tab or a
// run of spaces.
class CellSplitter {
 public:
  CellSplitter(std::string_view text, std::string_view separator)
      : text_(text),
        spaced_(separator.empty() || separator == "  "),
        wide_(separator == "  "),
        mark_(spaced_ ? '\t' : separator.front()) {}

  bool done() const { return at_ >= text_.size() && column_ == 0; }
  bool unclosed_quote() const { return unclosed_; }
  // Of the next cell.
  std::size_t column() const { return column_; }

  // Without its quotes and outer spaces. Valid until the next call.
  std::string_view next() {
    skip_spaces();
    // Spreadsheets are told to keep text as text by ="15-19".
    at_ += peek(0) == '=' && peek(1) == '"' ? 1 : 0;
    std::string_view cell = peek(0) == '"' ? quoted_cell() : bare_cell();
    cell.remove_prefix(std::min(cell.find_first_not_of(' '), cell.size()));
    cell = cell.substr(0, cell.find_last_not_of(' ') + 1);
    skip_spaces();
    const bool ends_row = peek(0) == '\n';
    column_ = ends_row ? 0 : column_ + 1;
    at_ += ends_row || !spaced_ ? 1 : 0;
    return cell;
  }

 private:
  char peek(std::size_t ahead) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\n';
  }

  void skip_spaces() {
    while (peek(0) == ' ' || (spaced_ && peek(0) == '\t')) {
      ++at_;
    }
  }

  std::string_view bare_cell() {
    const std::size_t start = std::min(at_, text_.size());
    std::size_t end = start;
    for (; end < text_.size(); ++end) {
      const char c = text_[end];
      if (c == mark_ || c == '\n' ||
          (spaced_ && c == ' ' && (!wide_ || text_.substr(end, 2) == "  "))) {
        break;
      }
    }
    at_ = end;
    return text_.substr(start, end - start);
  }

  // Two quotes stand for one, and text after the last is part of the cell.
  std::string_view quoted_cell() {
    buffer_.clear();
    while (peek(0) == '"') {
      const std::size_t end = std::min(text_.find('"', at_ + 1), text_.size());
      unclosed_ = unclosed_ || end == text_.size();
      buffer_.append(text_.substr(at_ + 1, end - at_ - 1));
      at_ = end + 1;
      if (peek(0) == '"') {
        buffer_ += '"';
      }
    }
    return buffer_.append(bare_cell());
  }

  std::string_view text_;
  bool spaced_;
  bool wide_;
  char mark_;
  std::size_t at_ = 0;
  std::size_t column_ = 0;
  bool unclosed_ = false;
  std::string buffer_;
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_READ_SPLIT_TEXT_H_
