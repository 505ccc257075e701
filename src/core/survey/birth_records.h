#ifndef FECUNDR_CORE_SURVEY_BIRTH_RECORDS_H_
#define FECUNDR_CORE_SURVEY_BIRTH_RECORDS_H_

// Arranging births by mother. Mothers are row numbers, from 1.

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "../base/span.h"

namespace fecundr {

struct OrderedBirths {
  std::vector<int> first_birth;  // offsets into `date`, one past the end
  std::vector<int> date;
  std::vector<int> row;  // the place of each in the input, from 1
};

// A counting sort by mother, and then each mother's few births by date. Twins
// keep their order.
inline OrderedBirths order_births(Span<const int> mother, Span<const int> date,
                                  int women) {
  OrderedBirths births{std::vector<int>(women + 1),
                       std::vector<int>(date.size()),
                       std::vector<int>(date.size())};
  std::vector<int>& first = births.first_birth;
  for (const int row : mother) {
    ++first[row];
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<int> next = first;
  for (int i = 0; i < date.size(); ++i) {
    births.row[next[mother[i] - 1]++] = i + 1;
  }
  const auto earlier = [&](int a, int b) {
    return date[a - 1] != date[b - 1] ? date[a - 1] < date[b - 1] : a < b;
  };
  for (int woman = 0; woman < women; ++woman) {
    const auto from = births.row.begin() + first[woman];
    const auto to = births.row.begin() + first[woman + 1];
    if (!std::is_sorted(from, to, earlier)) {
      std::sort(from, to, earlier);
    }
  }
  for (int i = 0; i < date.size(); ++i) {
    births.date[i] = date[births.row[i] - 1];
  }
  return births;
}

// The places, from 1, of the values that are outside the limits, not a number
// or, if they must be `whole`, fractions.
template <typename Number>
std::vector<int> places_outside(Span<const Number> values, double min,
                                double max, bool whole) {
  std::vector<int> places;
  for (int i = 0; i < values.size(); ++i) {
    const double x = values[i];
    if (!(x >= min && x <= max) || (whole && x != std::trunc(x))) {
      places.push_back(i + 1);
    }
  }
  return places;
}

// The places, from 1, of births that fall outside the life that was reported.
struct MistimedBirths {
  std::vector<int> early;
  std::vector<int> late;
};

// Births with no mother, or no date, are passed over.
inline MistimedBirths mistimed_births(Span<const int> mother, Values date,
                                      Values born, Values interview) {
  MistimedBirths births;
  for (int i = 0; i < date.size(); ++i) {
    if (mother[i] < 1 || mother[i] > born.size()) {
      continue;
    }
    if (date[i] <= born[mother[i] - 1]) {
      births.early.push_back(i + 1);
    } else if (date[i] > interview[mother[i] - 1]) {
      births.late.push_back(i + 1);
    }
  }
  return births;
}

// Stacks wide columns of dates, which are added from the last to the first. A
// blank before a later column's date is a birth whose date is missing.
class WideBirths {
 public:
  explicit WideBirths(int women) : has_later_(women) {}

  template <typename Column, typename IsBlank>
  void add(const Column& column, int number, IsBlank is_blank, double missing) {
    for (int woman = 0; woman < column.size(); ++woman) {
      const bool blank = is_blank(column[woman]);
      if (!blank || has_later_[woman]) {
        has_later_[woman] = 1;
        mother.push_back(woman + 1);
        slot.push_back(number);
        date.push_back(blank ? missing : column[woman]);
      }
    }
  }

  std::vector<int> mother;
  std::vector<int> slot;  // the column of each birth
  std::vector<double> date;

 private:
  std::vector<char> has_later_;
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_SURVEY_BIRTH_RECORDS_H_
