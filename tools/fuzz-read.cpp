// Random and mutated text for src/core/read. Besides what the sanitizers catch,
// a number or a row of cells that is written out must read back.
// Run by tools/fuzz.sh.

#include <cstdio>
#include <ctime>
#include <random>
#include <vector>

#include "../src/core/read/number_text.h"
#include "../src/core/read/split_text.h"

using namespace fecundr;

namespace {

std::mt19937_64 engine;

std::size_t below(std::size_t n) { return engine() % n; }

std::string pick(std::initializer_list<const char*> choices) {
  return choices.begin()[below(choices.size())];
}

void require(bool holds, const char* rule, std::string_view text) {
  if (!holds) {
    std::printf("Failed: %s\nBytes:", rule);
    for (const char c : text) {
      std::printf(" %02x", static_cast<unsigned char>(c));
    }
    std::printf("\n");
    std::exit(1);
  }
}

std::string digits(std::size_t size) {
  std::string text;
  while (text.size() < size) {
    text += static_cast<char>('0' + below(10));
  }
  return text;
}

std::string piece() {
  switch (below(4)) {
    case 0:
      return digits(below(8) == 0 ? below(400) : below(5));
    case 1:
      return std::string(1, static_cast<char>(engine()));
    default:
      return pick({".",  ",",  " ",   "  ",   "'",        "-",
                   "+",  "e",  "E-",  "%",    "(",        ")",
                   "[",  "]",  ":",   "*",    "/",        "=",
                   "\"", "\n", "\t",  ";",    "\xc2\xa0", "\xe2\x80",
                   "p",  "#",  "n/a", "e999", "!",        "\xe2\x88\x92"});
  }
}

std::string mutate(std::string text) {
  for (std::size_t n = 1 + below(6); n > 0; --n) {
    text.replace(below(text.size() + 1), below(3), below(4) ? piece() : "");
  }
  return text;
}

std::string check_written_number() {
  const std::string whole = std::to_string(engine() >> (20 + below(44)));
  const std::string fraction = digits(below(9));
  const bool comma = below(2) == 0;
  const std::string group = pick({"", " ", "'", "\xc2\xa0", comma ? "." : ","});
  const std::string sign = pick({"", "", "-"});
  std::string text = sign;
  for (std::size_t i = 0; i < whole.size(); ++i) {
    text += (i > 0 && (whole.size() - i) % 3 == 0 ? group : "") + whole[i];
  }
  text += fraction.empty() ? "" : (comma ? "," : ".") + fraction;
  text += pick({"", "", " p", "*", " (1)", " "});
  const CellReading reading = read_cell(text);
  const double value =
      std::strtod((sign + whole + "." + fraction).c_str(), nullptr);
  require((comma ? reading.with_comma : reading.with_point) == value,
          "a written number reads back", text);
  return text;
}

std::string check_written_row() {
  const std::string separator = pick({",", ";", "\t", "|", "  "});
  std::vector<std::string> cells(1 + below(5));
  std::string text;
  for (std::string& cell : cells) {
    cell = "a" + mutate("") + "z";
    text += text.empty() ? "\"" : separator + "\"";
    for (const char c : cell) {
      text.append(c == '"' ? 2 : 1, c);
    }
    text += '"';
  }
  CellSplitter splitter(text, separator);
  for (const std::string& cell : cells) {
    require(splitter.next() == cell, "a quoted cell reads back", text);
  }
  require(splitter.done() && !splitter.unclosed_quote(), "the row ends", text);
  return text;
}

// An exact copy on the heap, so that one byte too far is caught.
void check_any_text(const std::string& source) {
  const std::vector<char> bytes(source.begin(), source.end());
  const std::string_view text(bytes.data(), bytes.size());
  const CellReading reading = read_cell(text);
  const bool number =
      reading.kind == CellKind::kNumber || reading.kind == CellKind::kPercent;
  require(number != (std::isnan(reading.with_point) &&
                     std::isnan(reading.with_comma)),
          "numbers, and only numbers, have a value", text);
  require(!std::isinf(reading.with_point) && !std::isinf(reading.with_comma),
          "no value is infinite", text);
  CellSplitter splitter(text, pick({",", ";", "\t", "  ", ""}));
  for (std::size_t n = 0; !splitter.done(); ++n) {
    require(n <= text.size() && splitter.next().size() <= text.size(),
            "splitting ends", text);
  }
}

}  // namespace

int main(int argc, char** argv) {
  const double seconds = argc > 1 ? std::atof(argv[1]) : 600.0;
  engine.seed(argc > 2 ? std::strtoull(argv[2], nullptr, 10) : 1);
  long long rounds = 0;
  while (static_cast<double>(std::clock()) < seconds * CLOCKS_PER_SEC) {
    for (int i = 0; i < 1000; ++i, ++rounds) {
      check_any_text(mutate(check_written_number()));
      check_any_text(mutate(check_written_row()));
      check_any_text(mutate(""));
    }
  }
  std::printf("%lld texts in %g CPU seconds; none failed.\n", 5 * rounds,
              seconds);
}
