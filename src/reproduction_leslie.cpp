#include <optional>

#include "core/reproduction/projection.h"
#include "reproduction_glue.h"

using namespace fecundr;

namespace {

// The list from R's leslie_population(). Its `table` says which population each
// projection starts from.
class Populations {
 public:
  explicit Populations(const Rcpp::List& populations)
      : batch_(populations),
        people_(batch_.column("population")),
        table_(values(Rcpp::IntegerVector(populations["table"]))) {}

  int size() const { return table_.size(); }
  bool has(int i) const { return table_[i] != NA_INTEGER; }
  double step(int i) const { return batch_.schedule(table_[i] - 1).width[0]; }
  std::vector<double> people(int i) const {
    const Values counts = batch_.part(people_, table_[i] - 1);
    return {counts.begin(), counts.end()};
  }

 private:
  Batch batch_;
  Values people_;
  Span<const int> table_;
};

// The list from R's projection_epochs(), with the rates of each epoch.
class Epochs {
 public:
  Epochs(const Rcpp::List& epochs, const Rcpp::List& schedules,
         const Rcpp::List& migration)
      : batch_(epochs),
        time_(batch_.column("time")),
        parents_(schedules),
        all_share_(element(schedules, "all_share")),
        migration_(migration),
        migrants_(migration_.column("migrants")),
        migration_table_(values(Rcpp::IntegerVector(epochs["migration"]))) {}

  // The epoch of projection i that holds `time`.
  int at(int i, double time) const {
    const Values times = batch_.part(time_, i);
    return batch_.first_row(i) - 1 +
           static_cast<int>(std::upper_bound(times.begin(), times.end(), time) -
                            times.begin());
  }

  // The mean rates of the epochs `first` to `last`, over a step from `time`.
  Status mean_rates(int first, int last, double time, double step, int groups,
                    std::optional<ProjectionStep>& mean) const {
    NetFertility net;
    for (int epoch = first; epoch <= last; ++epoch) {
      const int table = migration_table_[epoch];
      const Status status =
          table == NA_INTEGER ? kNoMigration : parents_.net(epoch, net);
      if (!status.ok()) {
        return status;
      }
      ProjectionStep rates(parents_[epoch], parents_.part(all_share_, epoch),
                           migration_.schedule(table - 1),
                           migration_.part(migrants_, table - 1), step, groups);
      if (!rates.matrix().status().ok()) {
        return rates.matrix().status();
      }
      if (epoch == first || !mean) {
        mean = std::move(rates);
      } else {
        const double end = epoch == last ? time + step : time_[epoch + 1];
        mean->blend(rates, (end - time_[epoch]) / (end - time));
      }
    }
    return kOk;
  }

 private:
  static constexpr Status kNoMigration{"no_migration"};

  Batch batch_;
  Values time_;
  ParentsBatch parents_;
  Values all_share_;
  Batch migration_;
  Values migrants_;
  Span<const int> migration_table_;
};

struct ProjectionPlan {
  Populations populations;
  Epochs epochs;
  double years;
  bool replacement;
};

Status project(const ProjectionPlan& plan, int i, ResultRows& rows) {
  if (!plan.populations.has(i)) {
    return kUnmatched;
  }
  const double step = plan.populations.step(i);
  std::vector<double> people = plan.populations.people(i);
  const auto groups = static_cast<int>(people.size());
  std::vector<double> stable;
  std::vector<double> before;
  std::vector<double> births;
  std::optional<ProjectionStep> rates;
  int earlier = -1;  // the epoch in which the last step began
  for (int n = 0;; ++n) {
    const double time = n * step;
    const bool end = time >= plan.years - kAgeTolerance;
    const int last = plan.epochs.at(i, time + step - kAgeTolerance);
    if (!rates || (!end && last != earlier)) {
      earlier = plan.epochs.at(i, time + kAgeTolerance);
      const Status status =
          plan.epochs.mean_rates(earlier, last, time, step, groups, rates);
      if (!status.ok() || !rates) {
        return status;
      }
      if (plan.replacement) {
        rates->scale_to_replacement();
      }
      const Growth growth = rates->matrix().growth();
      if (!growth.status.ok()) {
        return growth.status;
      }
      stable = rates->matrix().stable_shares(growth.rate);
    }
    const double total = people_in(people);
    if (!std::isfinite(total)) {
      return kOverflow;
    }
    before = people;
    const Status status = end ? kOk : rates->advance(people, births);
    for (int j = 0; j < groups && status.ok(); ++j) {
      rows.add({time, j * step, step, before[j], before[j] / total, stable[j],
                end ? kMissing : births[j],
                end ? kMissing : rates->migrants(j)});
    }
    if (end || !status.ok()) {
      return status;
    }
  }
}

}  // namespace

// As many groups as the life table holds.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_leslie_matrix(const Rcpp::List& schedules, double step,
                             const Rcpp::List& control) {
  const ParentsBatch parents(schedules);
  return stack_results(
      parents.size(), {"fertility", "survival"}, control,
      [&](int i, ResultRows& rows) {
        NetFertility net;
        const Status status = parents.net(i, net);
        if (!status.ok()) {
          return status;
        }
        const LifeTable life = parents[i].life;
        const bool unknown_end = std::isnan(life.lived.back());
        const bool open = life.open() && !unknown_end;
        const double end =
            life.age.back() + (open || unknown_end ? 0.0 : life.width.back());
        const auto closed = static_cast<int>(end / step + kAgeTolerance);
        if (closed * step < net.back().age + net.back().width - kAgeTolerance) {
          return kCoarseGroups;
        }
        const Leslie matrix(parents[i], step, closed + (open ? 1 : 0), open);
        for (int j = 0; j < matrix.size(); ++j) {
          rows.add({matrix.fertility(j), matrix.survival(j)});
        }
        return matrix.status();
      });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_leslie_projection(const Rcpp::List& schedules,
                                 const Rcpp::List& populations,
                                 const Rcpp::List& migration,
                                 const Rcpp::List& epochs, double years,
                                 bool replacement, const Rcpp::List& control) {
  const ProjectionPlan plan{Populations(populations),
                            Epochs(epochs, schedules, migration), years,
                            replacement};
  return stack_results(
      plan.populations.size(),
      {"time", "age", "width", "population", "share", "stable_share", "births",
       "migrants"},
      control, [&](int i, ResultRows& rows) { return project(plan, i, rows); });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_population_momentum(const Rcpp::List& schedules,
                                   const Rcpp::List& populations,
                                   const Rcpp::List& control) {
  const ParentsBatch parents(schedules);
  const Populations present(populations);
  const auto measure = [&](int i, ResultRows& rows) {
    NetFertility net;
    const Status status = present.has(i) ? parents.net(i, net) : kUnmatched;
    if (!status.ok()) {
      return status;
    }
    const std::vector<double> people = present.people(i);
    const Leslie matrix(parents[i], present.step(i),
                        static_cast<int>(people.size()), true);
    if (!matrix.status().ok()) {
      return matrix.status();
    }
    const Growth growth = matrix.growth();
    const std::vector<double> stable = matrix.stable_shares(growth.rate);
    const double total = people_in(people);
    const double ultimate = matrix.stationary_size(people);
    double distance = 0.0;
    for (int j = 0; j < matrix.size(); ++j) {
      distance += 0.5 * std::abs(people[j] / total - stable[j]);
    }
    rows.add({ultimate / total, total, ultimate, matrix.net_rate(), growth.rate,
              distance});
    return growth.status;
  };
  return stack_results(parents.size(),
                       {"momentum", "population", "stationary_population",
                        "nrr", "leslie_rate", "distance"},
                       control, measure);
}
