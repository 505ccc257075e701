#include "base_glue.h"
#include "core/curve/singulate.h"

using namespace fecundr;

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_singulate_mean_age(const Rcpp::List& tables,
                                  const Rcpp::List& control) {
  const Batch batch(tables);
  const Values single = batch.column("single");
  const Columns measures(batch.size(), {"smam", "never_married"});
  std::vector<Status> status(batch.size());
  run_batch(batch.size(), control, [&](int i) {
    const Singulate result =
        singulate_mean_age(batch.schedule(i), batch.part(single, i));
    measures.set(i, {result.mean_age, result.never_married});
    status[i] = result.status;
  });
  return Rcpp::List::create(Rcpp::Named("measures") = measures.list(),
                            Rcpp::Named("status") = status_codes(status));
}
