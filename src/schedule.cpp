#include "base_glue.h"
#include "core/schedule/combine.h"
#include "core/schedule/rates.h"
#include "core/schedule/summary.h"

using namespace fecundr;

// One pass over the schedules, which derives `rate` where `derive` asks for it,
// and finds the first row with each fault and the implausible schedules.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_settle_rates(const Rcpp::List& schedules, bool derive,
                            double most_children,
                            const Rcpp::NumericVector& parent_ages) {
  const Batch batch(schedules);
  const PlausibleLimits limits{most_children, parent_ages[0], parent_ages[1]};
  Rcpp::NumericVector derived(Rcpp::no_init(derive ? batch.rows() : 0));
  const Output rates = output(derived);
  const Columns impossible(batch.size(), {"total", "age"});
  RateFindings found;
  for (int i = 0; i < batch.size(); ++i) {
    Schedule schedule = batch.schedule(i);
    if (derive) {
      const Output rate = batch.part(rates, i);
      for (int row = 0; row < rate.size(); ++row) {
        rate[row] = to_r(derived_rate(schedule, row));
      }
      schedule.rate = rate;
    }
    found.rows_before = batch.first_row(i);
    check_rising(schedule.cumulative, found);
    if (!schedule.rate.empty()) {
      check_rates(schedule, !derive, found);
    }
    impossible.set(i, {impossible_total(schedule, limits.most_children),
                       impossible_age(schedule, limits)});
  }
  return Rcpp::List::create(Rcpp::Named("rate") = derived,
                            Rcpp::Named("row") = Rcpp::IntegerVector(
                                found.row.begin(), found.row.end()),
                            Rcpp::Named("other") = Rcpp::NumericVector(
                                found.other.begin(), found.other.end()),
                            Rcpp::Named("impossible") = impossible.list());
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_summarise(const Rcpp::List& schedules,
                         const Rcpp::List& control) {
  const Batch batch(schedules);
  const Columns measures(batch.size(),
                         {"total", "mean_age", "sd_age", "median_age", "iqr",
                          "first_age", "end_age"});
  std::vector<Status> status(batch.size());
  run_batch(batch.size(), control, [&](int i) {
    const Schedule whole = batch.schedule(i);
    const KnownRange known = known_range(whole.rate);
    status[i] = completeness(whole, known);
    if (status[i] == kMissingRate) {
      return;
    }
    const Schedule schedule = whole.slice(known.from, known.to);
    const AgeMoments moments = age_moments(schedule);
    const auto quantile = [&](double share) {
      return age_reaching(schedule, share * moments.total);
    };
    measures.set(i, {moments.total, moments.mean, std::sqrt(moments.variance),
                     quantile(0.5), quantile(0.75) - quantile(0.25),
                     whole.age[known.from], whole.end(known.to - 1)});
  });
  return Rcpp::List::create(Rcpp::Named("measures") = measures.list(),
                            Rcpp::Named("status") = status_codes(status));
}

// The `offsets` of the age groups and the `schedule` of each; or else the `row`
// that crosses the `limit` of a group.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_age_groups(const Rcpp::List& schedules, double width) {
  const Batch batch(schedules);
  std::vector<int> offsets{0};
  std::vector<int> owners;
  Straddle straddle;
  for (int i = 0; i < batch.size() && straddle.row < 0; ++i) {
    straddle =
        find_group_ends(batch.schedule(i), width, batch.first_row(i), offsets);
    owners.resize(offsets.size() - 1, i + 1);
  }
  return Rcpp::List::create(Rcpp::Named("offsets") = Rcpp::IntegerVector(
                                offsets.begin(), offsets.end()),
                            Rcpp::Named("schedule") = Rcpp::IntegerVector(
                                owners.begin(), owners.end()),
                            Rcpp::Named("row") = straddle.row + 1,
                            Rcpp::Named("limit") = straddle.limit);
}

// Weighted means over runs of rows. With `errors`, x holds the standard errors
// of independent rows, and the result is that of their mean.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_mean_runs(const Rcpp::NumericVector& x,
                                  const Rcpp::NumericVector& weight,
                                  const Rcpp::IntegerVector& offsets,
                                  bool errors = false) {
  const Values cells = values(x);
  const Values weights = values(weight);
  const Span<const int> bounds = values(offsets);
  Rcpp::NumericVector means(Rcpp::no_init(bounds.size() - 1));
  const Output out = output(means);
  for (int i = 0; i < out.size(); ++i) {
    const WeightedMean run =
        weighted_mean(cells.slice(bounds[i], bounds[i + 1]),
                      weights.slice(bounds[i], bounds[i + 1]));
    out[i] = to_r(errors ? run.error : run.mean);
  }
  return means;
}
