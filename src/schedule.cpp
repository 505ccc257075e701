#include "base_glue.h"
#include "core/schedule/summary.h"

using namespace fecundr;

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
