#ifndef FECUNDR_CORE_CENSUS_SCATTERED_ROSTER_H_
#define FECUNDR_CORE_CENSUS_SCATTERED_ROSTER_H_

// Linking by pointer when a roster's rows are in no order. A sort would miss
// the cache at nearly every cell. So people are dealt into blocks of
// neighbouring households, and each block is linked within the cache.

#include <algorithm>
#include <cstdint>
#include <memory>
#include <numeric>
#include <vector>

#include "roster.h"

namespace fecundr {

class ScatteredRoster {
 public:
  ScatteredRoster(const Roster& roster, Span<int> mothers)
      : roster_(roster), mothers_(mothers) {}

  // As link_mothers(). It reports disorder if a line is repeated, or if the
  // numbers are not small and whole.
  Linking link(int last_household) {
    bool fits = count_blocks(last_household) && deal();
    for (std::size_t i = 0; fits && i + 1 < starts_.size(); ++i) {
      fits = link_block({&people_[starts_[i]], starts_[i + 1] - starts_[i]});
    }
    done_.disorder = fits ? -1 : 0;
    return done_;
  }

 private:
  static constexpr int kHomes = 4096;  // households in a block

  struct Person {
    int row;
    std::uint16_t home, line;
    std::uint16_t sought;  // the mother's line, or 0 if none is to be found
    std::uint8_t age;
    bool woman;
  };

  static bool is_whole(double x, int least, int most) {
    return x >= least && x <= most && static_cast<int>(x) == x;
  }

  bool count_blocks(int last_household) {
    starts_.assign(last_household / kHomes + 2, 0);
    for (int i = 0; i < roster_.size; ++i) {
      const double household = roster_.household[i];
      if (!is_whole(household, 0, last_household)) {
        return false;
      }
      ++starts_[static_cast<int>(household) / kHomes + 1];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    return true;
  }

  bool deal() {
    // A vector would first fill itself with zeros.
    people_.reset(new Person[roster_.size + 1]);  // NOLINT
    std::vector<int> next = starts_;
    for (int i = 0; i < roster_.size; ++i) {
      const auto household = static_cast<unsigned>(roster_.household[i]);
      const double line = roster_.line[i];
      const double age = roster_.age[i];
      if (!is_whole(line, 0, UINT16_MAX)) {
        return false;
      }
      Person* const place = &people_[next[household / kHomes]++];
      __builtin_prefetch(
          &people_[std::min(next[household / kHomes] + 8, roster_.size)]);
      *place = {i,
                static_cast<std::uint16_t>(household % kHomes),
                static_cast<std::uint16_t>(line),
                sought_line(i),
                static_cast<std::uint8_t>(
                    age >= 0 && age < UINT8_MAX ? age : UINT8_MAX),
                roster_.sex[i] == kWoman};
    }
    return true;
  }

  // Settles everyone who needs no search.
  std::uint16_t sought_line(int i) {
    mothers_[i] = 0;
    if (!roster_.is_child(i)) {
      return 0;
    }
    const double line = roster_.mother_line[i];
    const int fault = pointer_fault(roster_, i);
    if (fault == 0 && is_whole(line, 1, UINT16_MAX)) {
      return static_cast<std::uint16_t>(line);
    }
    settle(i, fault == 0 ? kNoSuchLine : fault);
    return 0;
  }

  void settle(int child, int mother) {
    mothers_[child] = mother;
    done_.count(mother);
  }

  // Each household gets a seat for every line from 0 to its highest.
  bool link_block(Span<const Person> people) {
    first_.assign(kHomes + 1, 0);
    for (const Person& person : people) {
      int& lines = first_[person.home + 1];
      lines = std::max(lines, person.line + 1);
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    if (first_.back() / 64 > people.size() + kHomes) {
      return false;
    }
    seats_.assign(first_.back(), -1);
    seekers_.resize(people.size());
    int seekers = 0;
    for (int k = 0; k < people.size(); ++k) {
      int& seat = seats_[first_[people[k].home] + people[k].line];
      if (seat >= 0) {
        return false;
      }
      seat = k;
      seekers_[seekers] = k;
      seekers += static_cast<int>(people[k].sought > 0);
    }
    for (int k = 0; k < seekers; ++k) {
      __builtin_prefetch(
          &mothers_[people[seekers_[std::min(k + 16, seekers - 1)]].row]);
      const Person& child = people[seekers_[k]];
      const int seat = first_[child.home] + child.sought;
      const int named = seat < first_[child.home + 1] ? seats_[seat] : -1;
      settle(child.row,
             named < 0 ? kNoSuchLine
                       : named_mother(people[named].row, people[named].woman,
                                      people[named].age, child.age));
    }
    return true;
  }

  const Roster& roster_;
  Span<int> mothers_;
  Linking done_;
  std::unique_ptr<Person[]> people_;  // NOLINT
  std::vector<int> starts_, first_, seats_, seekers_;
};

}  // namespace fecundr

#endif  // FECUNDR_CORE_CENSUS_SCATTERED_ROSTER_H_
