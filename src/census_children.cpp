#include <cstring>

#include "core/census/pyramid.h"
#include "core/census/scattered_roster.h"
#include "mortality_glue.h"

using namespace fecundr;

namespace {

// Column i of a matrix with `columns` of them.
template <typename T>
Span<T> column_of(Span<T> matrix, int i, int columns) {
  const int rows = matrix.size() / columns;
  return matrix.slice(i * rows, (i + 1) * rows);
}

Span<const int> integers(SEXP cells) {
  return Rf_isNull(cells) ? Span<const int>()
                          : Span<const int>(INTEGER(cells), Rf_length(cells));
}

Numbers numbers(SEXP cells) {
  if (Rf_isNull(cells)) {
    return {};
  }
  return TYPEOF(cells) == REALSXP ? Numbers{nullptr, REAL(cells)}
                                  : Numbers{INTEGER(cells), nullptr};
}

CodedColumn coded(SEXP column) {
  if (Rf_isNull(column)) {
    return {};
  }
  return {RAW(VECTOR_ELT(column, 0)), integers(VECTOR_ELT(column, 1))};
}

// The list from R's roster_columns(). It names every column, if only as NULL.
Roster read_roster(const Rcpp::List& columns) {
  return {Rf_length(columns["age"]),
          numbers(columns["household"]),
          numbers(columns["line"]),
          numbers(columns["age"]),
          numbers(columns["weight"]),
          numbers(columns["mother_line"]),
          numbers(columns["stepmother"]),
          numbers(columns["surviving"]),
          coded(columns["sex"]),
          coded(columns["relation"]),
          coded(columns["mother_relations"]),
          integers(columns["order"])};
}

// Numbers the distinct values in order of appearance, and returns the first row
// of each, from 1; none if there are too many for a byte.
template <typename T>
std::vector<int> code_values(const T* cells, Span<std::uint8_t> codes) {
  constexpr int kSlotBits = 12;
  std::vector<int> slots(1 << kSlotBits, -1);
  std::vector<std::uint64_t> distinct;
  std::vector<int> first;
  for (int i = 0; i < codes.size(); ++i) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, cells + i, sizeof(T));  // NOLINT: T may be a pointer
    std::size_t slot = bits * 0x9E3779B97F4A7C15U >> (64 - kSlotBits);
    while (slots[slot] >= 0 && distinct[slots[slot]] != bits) {
      slot = (slot + 1) % slots.size();
    }
    if (slots[slot] < 0) {
      if (first.size() > UINT8_MAX) {
        return {};
      }
      slots[slot] = static_cast<int>(first.size());
      distinct.push_back(bits);
      first.push_back(i + 1);
    }
    codes[i] = static_cast<std::uint8_t>(slots[slot]);
  }
  return first;
}

// R's own_children_plan() as plain memory.
struct OwnChildrenPlan {
  Values tables, births_per_child, steps, women_end;
  int width, span;

  explicit OwnChildrenPlan(const Rcpp::List& plan)
      : tables(element(plan, "tables")),
        births_per_child(element(plan, "births_per_child")),
        steps(element(plan, "steps")),
        women_end(element(plan, "women_end")),
        width(static_cast<int>(element(plan, "width")[0])),
        span(static_cast<int>(element(plan, "span")[0])) {}

  int size() const { return women_end.size(); }
  Values table(int i) const { return column_of(tables, i, size()); }
  OwnChildren method(int i) const {
    return {column_of(births_per_child, i, size()),
            {column_of(steps, i, size())},
            width,
            span,
            static_cast<int>(women_end[i])};
  }
};

}  // namespace

// The mean share alive in each range of ages, for one table after another.
// `own_years` counts each table's rows that state their person-years.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_mean_alive(const Rcpp::List& tables,
                                   const Rcpp::IntegerVector& own_years,
                                   const Rcpp::NumericVector& from,
                                   const Rcpp::NumericVector& to) {
  const LifeBatch life(tables);
  const int size = element(tables, "open_years").size();
  const int ranges = values(from).size();
  Rcpp::NumericVector means(static_cast<R_xlen_t>(size) * ranges);
  for (int j = 0; j < size; ++j) {
    const LifeTable table = life.table(j);
    const CensusLifeTable census{
        table, {table.age, life.survivors(j)}, own_years[j] > 0};
    for (int k = 0; k < ranges; ++k) {
      means[j * ranges + k] = census.mean_alive(from[k], to[k]);
    }
  }
  return means;
}

// `tables` has a column for each date. Each series of them gives a column for
// each of the dates `wanted`.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_between_dates(const Rcpp::List& series,
                                      const Rcpp::NumericVector& tables,
                                      const Rcpp::NumericVector& dates,
                                      const Rcpp::NumericVector& wanted) {
  const Batch batch(series);
  const Values cells = values(tables);
  const int rows = cells.size() / batch.rows();
  Rcpp::NumericVector mixed(wanted.size() * rows * batch.size());
  double* next = mixed.begin();
  for (int i = 0; i < batch.size(); ++i) {
    for (const double date : wanted) {
      const DateWeight weight = date_weight(batch.part(values(dates), i), date);
      const int before = (batch.first_row(i) + weight.before) * rows;
      const int after = (batch.first_row(i) + weight.after) * rows;
      for (int row = 0; row < rows; ++row) {
        *next++ = weight.mix(cells[before + row], cells[after + row]);
      }
    }
  }
  return mixed;
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_child_survival(const Rcpp::NumericVector& steps,
                                       int populations) {
  Rcpp::NumericVector alive(populations * kPastYears);
  for (int i = 0; i < populations; ++i) {
    for (int x = 0; x < kPastYears; ++x) {
      alive[i * kPastYears + x] =
          child_survival({column_of(values(steps), i, populations)}, x);
    }
  }
  return alive;
}

// For one schedule after another, `count` summed over each range of ages; or,
// with no `count`, the children that its rates give there.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_sum_ages(const Rcpp::List& schedules,
                                 const Rcpp::NumericVector& count,
                                 const Rcpp::NumericVector& from,
                                 const Rcpp::NumericVector& to) {
  const Batch batch(schedules);
  const Values counts = values(count);
  const int ranges = values(from).size();
  Rcpp::NumericVector sums(from.size() * batch.size());
  for (int i = 0; i < batch.size(); ++i) {
    const Schedule rows = batch.schedule(i);
    for (int k = 0; k < ranges; ++k) {
      sums[i * ranges + k] =
          to_r(counts.empty()
                   ? children_between(rows, from[k], to[k])
                   : count_between(rows.age, rows.width, batch.part(counts, i),
                                   from[k], to[k]));
    }
  }
  return sums;
}

// Each argument has a column for each population. Results are earliest first.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_reverse_survival(const Rcpp::NumericVector& births,
                                const Rcpp::NumericVector& women,
                                const Rcpp::NumericVector& steps,
                                const Rcpp::NumericVector& pattern,
                                const Rcpp::List& control) {
  const Values all_births = values(births);
  const Values all_women = values(women);
  const Values all_steps = values(steps);
  const Values patterns = values(pattern);
  const int size = all_births.size() / kPastYears;
  const Columns rows(all_births.size(),
                     {"births", "gfr", "tfr", "women", "heaping"});
  run_batch(size, control, [&](int i) {
    const Values born = column_of(all_births, i, size);
    const PastWomen past(column_of(all_women, i, size),
                         {column_of(all_steps, i, size)});
    const double heaping = heaping_index(born);
    for (int x = 0; x < kPastYears; ++x) {
      const ReverseYear year =
          reverse_year(born[x], past, {column_of(patterns, i, size)}, x);
      rows.set((i + 1) * kPastYears - 1 - x,
               {year.births, year.births / year.women, year.tfr, year.women,
                heaping});
    }
  });
  return rows.list();
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_implied_tfr(const Rcpp::NumericVector& children_per_woman,
                           const Rcpp::NumericVector& share,
                           const Rcpp::NumericVector& q5) {
  const Columns rows(values(share).size(), {"itfr", "xtfr"});
  for (int i = 0; i < values(share).size(); ++i) {
    const ImpliedTotals totals =
        implied_totals(children_per_woman[i], share[i], q5[i]);
    rows.set(i, {totals.itfr, totals.xtfr});
  }
  return rows.list();
}

// A byte for each cell of a plain column, and the `first` row of each code.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_code_values(SEXP column) {
  const int size = Rf_length(column);
  const Rcpp::RawVector codes(Rcpp::no_init(size));
  const Span<std::uint8_t> bytes(RAW(codes), size);
  const std::vector<int> first =
      TYPEOF(column) == STRSXP    ? code_values(STRING_PTR_RO(column), bytes)
      : TYPEOF(column) == REALSXP ? code_values(REAL(column), bytes)
                                  : code_values(INTEGER(column), bytes);
  return Rcpp::List::create(
      Rcpp::Named("codes") = codes,
      Rcpp::Named("first") = Rcpp::IntegerVector(first.begin(), first.end()));
}

// `disorder` is a row that is out of order, from 1, or else 0. Given the
// `last_household`, rows may be in any order that ScatteredRoster can link.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_link_mothers(const Rcpp::List& columns,
                            int last_household = -1) {
  const Roster roster = read_roster(columns);
  const Rcpp::IntegerVector mothers(Rcpp::no_init(roster.size));
  const Span<int> links(INTEGER(mothers), roster.size);
  const Linking done =
      last_household < 0 ? link_mothers(roster, links)
                         : ScatteredRoster(roster, links).link(last_household);
  return Rcpp::List::create(
      Rcpp::Named("mothers") = mothers,
      Rcpp::Named("children") =
          Rcpp::IntegerVector(done.children.begin(), done.children.end()),
      Rcpp::Named("disorder") =
          done.disorder < 0 ? 0 : roster.row(done.disorder) + 1);
}

// Whether each linked child has the mother's value of a key.
// [[Rcpp::export(rng = false)]]
bool cpp_shared_with_mothers(const Rcpp::IntegerVector& mothers,
                             const Rcpp::IntegerVector& group,
                             const Rcpp::IntegerVector& key_of_group) {
  const Span<const int> links = values(mothers);
  const Span<const int> groups = values(group);
  const Span<const int> key = values(key_of_group);
  for (int i = 0; i < links.size(); ++i) {
    if (links[i] > 0 && key[groups[i] - 1] != key[groups[links[i] - 1] - 1]) {
      return false;
    }
  }
  return true;
}

// A ChildTable for each of the `groups`, and the people of unknown age or sex.
// `bad` is the first row with an impossible age or weight, from 1, or else 0.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_tabulate_children(const Rcpp::List& columns,
                                 const Rcpp::IntegerVector& mothers, SEXP group,
                                 int groups, double oldest) {
  const Roster roster = read_roster(columns);
  const LinkedRoster linked{roster, values(mothers)};
  const Span<const int> ids = integers(group);
  Rcpp::NumericVector tables(groups * ChildTable::kCells);
  const Output cells = output(tables);
  int unknown = 0;
  int bad = 0;
  for (int i = 0; i < roster.size && bad == 0; ++i) {
    __builtin_prefetch(linked.coming_age(i));
    const double age = roster.age[i];
    const double weight = linked.weight(i);
    if (age < 0 || age == kInfinity || !(weight >= 0 && weight < 1e15)) {
      bad = i + 1;
    }
    unknown += static_cast<int>(!(age <= oldest) ||
                                (roster.sex[i] == kUnknownSex &&
                                 age >= kYoungestMother &&
                                 age < kYoungestMother + kMotherAges));
    const int cell = linked.cell(i);
    if (cell >= 0) {
      const int table = ids.empty() ? 0 : ids[linked.owner(i)] - 1;
      cells[table * ChildTable::kCells + cell] += weight;
    }
  }
  return Rcpp::List::create(Rcpp::Named("tables") = tables,
                            Rcpp::Named("unknown") = unknown,
                            Rcpp::Named("bad") = bad);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_own_children(const Rcpp::List& settings,
                            const Rcpp::List& control) {
  const OwnChildrenPlan plan(settings);
  const Columns rows(plan.size() * plan.method(0).cells(),
                     {"births", "exposure"});
  run_batch(plan.size(), control, [&](int i) {
    plan.method(i).count({plan.table(i)},
                         column_of(rows.column(0), i, plan.size()),
                         column_of(rows.column(1), i, plan.size()));
  });
  return rows.list();
}

// The people of table i are `people` from `from[i]` to just before `to[i]`, and
// its own are those of the group `table_group[i]`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_own_children_errors(const Rcpp::List& settings,
                                   const Rcpp::List& columns,
                                   const Rcpp::List& sample,
                                   const Rcpp::List& control) {
  const OwnChildrenPlan plan(settings);
  const Roster roster = read_roster(columns);
  const LinkedRoster linked{roster, integers(sample["mothers"])};
  const RosterDesign design{
      integers(sample["group"]), integers(sample["stratum"]),
      integers(sample["cluster"]), integers(sample["stratum_sizes"])};
  const Span<const int> people = integers(sample["people"]);
  const Span<const int> from = integers(sample["from"]);
  const Span<const int> to = integers(sample["to"]);
  const Span<const int> table_group = integers(sample["table_group"]);
  const Columns rows(plan.size() * plan.method(0).cells(), {"se", "se_shared"});
  run_batch(plan.size(), control, [&](int i) {
    const OwnChildren method = plan.method(i);
    OwnChildrenJackknife jackknife(method, plan.table(i));
    drop_clusters(linked, design, people.slice(from[i], to[i]), table_group[i],
                  jackknife);
    jackknife.errors(column_of(rows.column(0), i, plan.size()),
                     column_of(rows.column(1), i, plan.size()));
  });
  return rows.list();
}
