# Every family of fit, with the functions that the shared methods call.
register_fit_families <- function() {
  register_fit_family("small_areas", predict_small_areas,
                      plots = list(shrinkage = plot_area_shrinkage),
                      links = "log")
  register_fit_family(
    "coale_mcneil", predict_coale_mcneil, refit = refit_coale_mcneil,
    links = c(sd = "log", ever_married = "logit")
  )
  register_fit_family("curve", predict_curve, refit = refit_curve,
                      profile = profile_curve)
  register_fit_family(
    "gompertz", predict_gompertz, refit = refit_gompertz,
    links = c(K = "log", A = "log_log", B = "log_log")
  )
  register_fit_family("marital", predict_marital, refit = refit_marital,
                      links = c(M = "log"))
  register_fit_family(
    "polynomial", predict_polynomial,
    plots = list(criterion = plot_polynomial_criterion),
    working = working_polynomial, refit = refit_polynomial
  )
  register_fit_family(
    "relational", predict_relational,
    plots = list(double_log = plot_relational_double_log),
    refit = refit_relational, links = c(beta = "log")
  )
  register_fit_family(
    "zaba", predict_zaba,
    plots = list(points = plot_zaba_points, choices = plot_zaba_choices)
  )
}

.onLoad <- function(libname, pkgname) {
  register_fit_families()
}
