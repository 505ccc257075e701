#ifndef FECUNDR_CORE_CENSUS_ROSTER_H_
#define FECUNDR_CORE_CENSUS_ROSTER_H_

// A household roster: linking children to mothers, and counting both.

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>

#include "own_children.h"

namespace fecundr {

// A column of ints or of doubles. A census is too long to copy into one type.
struct Numbers {
  static constexpr int kAbsent = std::numeric_limits<int>::min();
  const int* ints = nullptr;
  const double* reals = nullptr;

  bool empty() const { return ints == nullptr && reals == nullptr; }
  double operator[](int i) const {
    if (ints == nullptr) {
      return reals == nullptr ? kMissing : reals[i];
    }
    return ints[i] == kAbsent ? kMissing : ints[i];
  }
  const void* address(int i) const {
    return ints == nullptr ? static_cast<const void*>(reals + i) : ints + i;
  }
};

// A column of few distinct values, and what each of them means.
struct CodedColumn {
  const std::uint8_t* codes = nullptr;
  Span<const int> meanings;

  int operator[](int i) const { return meanings[codes[i]]; }
};

enum Sex : std::uint8_t { kMan, kWoman, kUnknownSex };

// Why a child has no mother's row. R's link_outcomes words these.
enum Unlinked : std::int8_t {
  kMotherAbsent = -1,
  kStepmother = -2,
  kSeveralWomen = -3,
  kNoSuchLine = -4,
  kNotAWoman = -5,
  kAgeGap = -6
};
inline constexpr int kLinkOutcomes = 7;

struct Roster {
  int size = 0;
  Numbers household, line, age, weight, mother_line, stepmother, surviving;
  CodedColumn sex;
  // One bit for a person's relation to the head, and the bits of the relations
  // that the person's mother could have.
  CodedColumn relation, mother_relations;
  // The rows in order of household and line; empty if that is their order.
  Span<const int> order;

  int row(int place) const { return order.empty() ? place : order[place] - 1; }
  bool is_child(int i) const { return age[i] >= 0 && age[i] < kPastYears; }
};

inline bool gap_fits(double woman_age, double child_age) {
  const int years = static_cast<int>(child_age);
  return woman_age >= years + 15 && woman_age < years + 51;
}

// Why a child's pointer is not to be followed, or 0.
inline int pointer_fault(const Roster& roster, int child) {
  const double line = roster.mother_line[child];
  if (std::isnan(line) || line == 0) {
    return kMotherAbsent;
  }
  return !roster.stepmother.empty() && roster.stepmother[child] > 0
             ? kStepmother
             : 0;
}

// The row, from 1, of the person pointed to; or why she is not the mother.
inline int named_mother(int row, bool woman, double age, double child_age) {
  if (!woman) {
    return kNotAWoman;
  }
  return gap_fits(age, child_age) ? row + 1 : kAgeGap;
}

// The mother's row, from 1, or else why there is none. The household runs from
// the place `from` to just before `to`.
inline int mother_by_pointer(const Roster& roster, int from, int to,
                             int child) {
  if (const int fault = pointer_fault(roster, child); fault != 0) {
    return fault;
  }
  const double line = roster.mother_line[child];
  // Lines mostly run 1, 2, 3, which spares the search.
  const auto line_at = [&](int place) {
    return roster.line[roster.row(place)];
  };
  int place =
      line >= 1 && line <= to - from ? from + static_cast<int>(line) - 1 : from;
  if (line_at(place) != line) {
    place = from;
    for (int last = to - 1; place < last;) {
      const int middle = place + (last - place) / 2;
      if (line_at(middle) < line) {
        place = middle + 1;
      } else {
        last = middle;
      }
    }
    if (line_at(place) != line) {
      return kNoSuchLine;
    }
  }
  const int row = roster.row(place);
  return named_mother(row, roster.sex[row] == kWoman, roster.age[row],
                      roster.age[child]);
}

inline int mother_by_relation(const Roster& roster, int from, int to,
                              int child) {
  // Relations to the head say nothing in an institution.
  constexpr int kLargestHousehold = 500;
  const int wanted = roster.mother_relations[child];
  int mother = kMotherAbsent;
  if (wanted == 0 || to - from > kLargestHousehold) {
    return mother;
  }
  for (int place = from; place < to; ++place) {
    const int i = roster.row(place);
    if ((roster.relation[i] & wanted) != 0 && roster.sex[i] == kWoman &&
        gap_fits(roster.age[i], roster.age[child]) &&
        (roster.surviving.empty() || roster.surviving[i] != 0)) {
      if (mother > 0) {
        return kSeveralWomen;
      }
      mother = i + 1;
    }
  }
  return mother;
}

struct Linking {
  // The first place that is misnumbered or not after the one before it, or -1.
  int disorder = -1;
  // Linked children, and then those of each reason.
  std::array<int, kLinkOutcomes> children{};

  void count(int mother) { ++children[std::max(-mother, 0)]; }
};

// `mothers` is 0 for all who are not children.
inline Linking link_mothers(const Roster& roster, Span<int> mothers) {
  Linking done;
  const bool by_pointer = !roster.mother_line.empty();
  for (int from = 0, to = 0; from < roster.size; from = to) {
    const double household = roster.household[roster.row(from)];
    double line = -1.0;
    for (; to < roster.size; ++to) {
      const int i = roster.row(to);
      if (roster.household[i] > household) {
        break;
      }
      if (!(roster.household[i] == household && roster.line[i] > line &&
            household >= 0 && household + roster.line[i] < kInfinity)) {
        done.disorder = to;
        return done;
      }
      line = roster.line[i];
    }
    for (int place = from; place < to; ++place) {
      const int i = roster.row(place);
      int mother = 0;
      if (roster.is_child(i)) {
        mother = by_pointer ? mother_by_pointer(roster, from, to, i)
                            : mother_by_relation(roster, from, to, i);
        done.count(mother);
      }
      mothers[i] = mother;
    }
  }
  return done;
}

// A linked roster's people, as cells of a ChildTable.
struct LinkedRoster {
  const Roster& roster;
  Span<const int> mothers;

  double weight(int i) const {
    return roster.weight.empty() ? 1.0 : roster.weight[i];
  }
  // Whose characteristics a person is counted under.
  int owner(int i) const { return mothers[i] > 0 ? mothers[i] - 1 : i; }
  // -1 for those who are neither children nor women of the ages needed.
  int cell(int i) const {
    const double age = roster.age[i];
    if (mothers[i] != 0) {
      const int row =
          mothers[i] < 0
              ? ChildTable::kUnlinked
              : static_cast<int>(roster.age[mothers[i] - 1]) - kYoungestMother;
      return ChildTable::child_cell(row, static_cast<int>(age));
    }
    const bool counted = roster.sex[i] == kWoman && age >= kYoungestMother &&
                         age < kYoungestMother + kMotherAges;
    return counted ? static_cast<int>(age) - kYoungestMother : -1;
  }

  // The age of the mother of a person some rows on, to be fetched early.
  const void* coming_age(int i) const {
    const int ahead = i + std::min(64, roster.size - 1 - i);
    return roster.age.address(std::max(mothers[ahead] - 1, 0));
  }

  // Adds a person of the area to the table of one of its subgroups.
  void add(int i, bool in_subgroup, Output table) const {
    const int own = cell(i);
    if (own >= 0 && (in_subgroup || mothers[i] < 0)) {
      table[own] += weight(i);
    }
    if (mothers[i] > 0) {
      table[ChildTable::child_cell(
          ChildTable::kLinked, static_cast<int>(roster.age[i]))] += weight(i);
    }
  }
};

struct RosterDesign {
  Span<const int> group, stratum, cluster, stratum_sizes;
};

// Drops each cluster in turn. `people` are those of the subgroup's area, sorted
// by stratum and cluster.
inline void drop_clusters(const LinkedRoster& linked,
                          const RosterDesign& design, Span<const int> people,
                          int group, OwnChildrenJackknife& jackknife) {
  std::vector<double> stratum(ChildTable::kCells);
  std::vector<double> cluster(ChildTable::kCells);
  // Counts the run of people who share a key, and returns where it ends.
  const auto count_run = [&](int from, Span<const int> key, Output table) {
    std::fill(table.begin(), table.end(), 0.0);
    int to = from;
    for (; to < people.size() && key[people[to]] == key[people[from]]; ++to) {
      linked.add(people[to], design.group[linked.owner(people[to])] == group,
                 table);
    }
    return to;
  };
  for (int from = 0; from < people.size();) {
    const int clusters = design.stratum_sizes[design.stratum[people[from]]];
    const int end = count_run(from, design.stratum, stratum);
    int elsewhere = clusters;
    for (; from < end; --elsewhere) {
      from = count_run(from, design.cluster, cluster);
      jackknife.drop(stratum, cluster, clusters, 1);
    }
    if (elsewhere > 0) {
      std::fill(cluster.begin(), cluster.end(), 0.0);
      jackknife.drop(stratum, cluster, clusters, elsewhere);
    }
  }
}

}  // namespace fecundr

#endif  // FECUNDR_CORE_CENSUS_ROSTER_H_
