# The words under which `??` finds each help page, in English and Spanish,
# beyond those of its title. Each block joins the page of the same name.

#' @name as_schedule
#' @concept ASFR, age-specific fertility rate
#' @concept TEF, tasas específicas de fecundidad por edad
NULL

#' @name fertility_summary
#' @concept TFR, total fertility rate, MAC, mean age at childbearing
#' @concept TGF, tasa global de fecundidad, edad media de la fecundidad
#' @concept TFT, ISF, índice sintético, indicador coyuntural
NULL

#' @name group_ages
#' @concept abridge, five-year groups, agrupar edades, grupos quinquenales
NULL

#' @name pool_schedules
#' @concept aggregate regions, national total, sumar regiones
NULL

#' @name example_data
#' @concept data sets, WPP, datos de ejemplo
NULL

#' @name read_schedule
#' @concept import, CSV, Excel, HFD, HFC, WPP, Eurostat, Redatam
#' @concept leer, importar, archivo, planilla, hoja de cálculo
NULL

#' @name read_life_table
#' @concept HMD, importar una tabla de vida o de mortalidad
NULL

#' @name fertility_report
#' @concept HTML, Word, docx, informe, reporte
NULL

#' @name fecundr_fit
#' @concept coefficients, residuals, ajuste, coeficientes, residuos
NULL

#' @name fit_inference
#' @concept standard error, confidence interval, AIC, BIC, likelihood
#' @concept error estándar, intervalo de confianza, verosimilitud
NULL

#' @name predict.fecundr_fit
#' @concept fitted values, predicción, valores ajustados
NULL

#' @name fit_gompertz
#' @concept Spielman, Bocaz, función de Gompertz, fecundidad acumulada
NULL

#' @name gompertz_iterations
#' @concept Bocaz, iteraciones
NULL

#' @name truncation_test
#' @concept Spielman, extrapolation, truncamiento, extrapolación
NULL

#' @name fit_relational
#' @concept Brass, Booth, Mina, gompit, modelo relacional de Gompertz
NULL

#' @name relational_schedule
#' @concept Brass, Booth, standard schedule, estándar de fecundidad
NULL

#' @name project_relational
#' @concept proyección de la estructura de la fecundidad
NULL

#' @name fit_curve
#' @concept Hadwiger, gamma, beta, Peristera-Kostaki, Coale-Trussell
#' @concept ajuste de curvas, modelos de fecundidad
NULL

#' @name compare_curves
#' @concept model selection, goodness of fit, AIC
#' @concept comparar modelos, bondad de ajuste
NULL

#' @name fit_marital
#' @concept natural fertility, fertility control, Coale-Trussell
#' @concept fecundidad marital, fecundidad natural
NULL

#' @name coale_indices
#' @concept Princeton indices, Hutterites, índices de Coale, huteritas
NULL

#' @name coale_mcneil
#' @concept nuptiality, nupcialidad, primera unión
NULL

#' @name fit_coale_mcneil
#' @concept nuptiality, nupcialidad, edad al primer matrimonio
NULL

#' @name singulate_mean_age
#' @concept SMAM, Hajnal, edad media a la primera unión, soltería
NULL

#' @name split_ages
#' @concept Sprague, Beers, spline, interpolation, graduation
#' @concept interpolación, desagregación, edades simples
NULL

#' @name fit_polynomial
#' @concept Brass, smoothing, graduación, suavizamiento, polinomios
NULL

#' @name polynomial_multipliers
#' @concept multiplicadores, graduación
NULL

#' @name polynomial_table
#' @concept polinomios ortogonales, hoja de trabajo
NULL

#' @name parity_to_rates
#' @concept CEB, children ever born, de paridez a tasas
NULL

#' @name rates_to_parity
#' @concept CEB, parity equivalents, de tasas a paridez
NULL

#' @name reproduction_rates
#' @concept NRR, GRR, R0, Lotka, Euler, Wicksell, generation length
#' @concept TNR, TBR, tasa neta y tasa bruta de reproducción
#' @concept tasa intrínseca de crecimiento, nivel de reemplazo
NULL

#' @name vital_rates
#' @concept CBR, CDR, GFR, general fertility rate, standardization
#' @concept TBN, TBM, TFG, tasa bruta de natalidad, estandarización
#' @concept tasa de fecundidad general, tipificación
NULL

#' @name replacement_index
#' @concept Thompson, Lotka, child-woman ratio, índice de reemplazo
NULL

#' @name stable_population
#' @concept Lotka, age structure, población estable
NULL

#' @name leslie_matrix
#' @concept projection matrix, matriz de Leslie
NULL

#' @name leslie_projection
#' @concept cohort-component method, Keyfitz
#' @concept proyección de población, componentes, inercia demográfica
NULL

#' @name daughter_ages
#' @concept kinship, parentesco, edades de las hijas
NULL

#' @name living_mothers
#' @concept kinship, orphanhood, parentesco, orfandad
NULL

#' @name marriage_reproduction
#' @concept duration of marriage, fecundidad por duración del matrimonio
NULL

#' @name cohort_marriages
#' @concept nuptiality, nupcialidad, proporción de casadas
NULL

#' @name marriage_shock
#' @concept marriage boom, cambio de la nupcialidad
NULL

#' @name joint_reproduction
#' @concept two-sex problem, male fertility
#' @concept dos sexos, tasa conjunta, fecundidad masculina
NULL

#' @name joint_population
#' @concept pyramid, población estable de dos sexos, pirámide
NULL

#' @name birth_trajectory
#' @concept renewal equation, Lotka, ecuación de renovación
NULL

#' @name proximate_determinants
#' @concept contraception, breastfeeding, abortion
#' @concept determinantes próximos, variables intermedias, anticoncepción
NULL

#' @name decompose_change
#' @concept decomposition, Kitagawa, Das Gupta, descomposición
NULL

#' @name as_life_table
#' @concept life expectancy, mortality
#' @concept tabla de vida, tabla de mortalidad, esperanza de vida
NULL

#' @name brass_life_table
#' @concept model life table, sistema logito, tabla modelo de mortalidad
NULL

#' @name gompertz_survival
#' @concept ley de mortalidad de Gompertz
NULL

#' @name birth_history
#' @concept WFS, historia de nacimientos, encuesta de fecundidad
NULL

#' @name dhs_history
#' @concept Demographic and Health Surveys, CMC, ENDES, ENDS, EDS
NULL

#' @name period_rates
#' @concept ASFR, TEF, tasas de período y de cohorte, encuesta
NULL

#' @name survey_tfr
#' @concept TFR, GFR, jackknife, TGF, TFG, error de muestreo
NULL

#' @name exposure_table
#' @concept Poisson regression, person-years, años-persona, exposición
NULL

#' @name mean_parities
#' @concept CEB, children ever born, paridez media, hijos nacidos vivos
NULL

#' @name interval_life_table
#' @concept spacing, Kaplan-Meier, trimean
#' @concept intervalos intergenésicos, espaciamiento
NULL

#' @name lexis_plot
#' @concept diagrama de Lexis
NULL

#' @name parity_progression
#' @concept PPR, childlessness
#' @concept probabilidades de agrandamiento, progresión de la paridez
NULL

#' @name fertility_table
#' @concept PATFR, birth order, tabla de fecundidad, orden de nacimiento
NULL

#' @name parity_summary
#' @concept PATFR, PPR, fecundidad por orden de nacimiento
NULL

#' @name adjust_tempo
#' @concept Bongaarts-Feeney, quantum, postponement
#' @concept efecto tempo, calendario, postergación, TGF ajustada
NULL

#' @name ryder_translation
#' @concept traslación demográfica, período y cohorte
NULL

#' @name complete_cohorts
#' @concept CFR, CTFR, completed fertility, descendencia final, cohortes
NULL

#' @name backtest_cohorts
#' @concept out-of-sample error, validación, descendencia final
NULL

#' @name forecast_rates
#' @concept projection, prediction interval
#' @concept pronóstico, proyección de la fecundidad
NULL

#' @name backtest_forecasts
#' @concept out-of-sample error, validación de pronósticos
NULL

#' @name fit_small_areas
#' @concept empirical Bayes, shrinkage, áreas menores, áreas pequeñas
NULL

#' @name pf_ratio
#' @concept PF ratio, Manual X, indirect estimation
#' @concept razón P/F, método de Brass, estimación indirecta, censo
NULL

#' @name fit_zaba
#' @concept Brass, Gompertz relacional, estimación indirecta, censo
NULL

#' @name zaba_choices
#' @concept sensitivity, sensibilidad, selección de puntos
NULL

#' @name el_badry
#' @concept parity not stated, paridez no declarada, corrección de El-Badry
NULL

#' @name synthetic_cohort
#' @concept hypothetical cohort, cohorte hipotética, intercensal
NULL

#' @name project_progression
#' @concept PPR, probabilidades de agrandamiento proyectadas
NULL

#' @name cohort_period_rates
#' @concept data quality, tasas por cohorte y período, razón P/F
NULL

#' @name implied_tfr
#' @concept iTFR, xTFR, child-woman ratio, CWR
#' @concept relación niños-mujeres, pirámide de edades
NULL

#' @name reverse_survival
#' @concept retroproyección, supervivencia inversa
NULL

#' @name own_children
#' @concept OCM, método de hijos propios
NULL

#' @name link_mothers
#' @concept MOMLOC, IPUMS, hijos propios, hogar
NULL

#' @name tabulate_children
#' @concept matriz de hijos propios
NULL

#' @name compare_estimates
#' @concept comparar estimaciones de la TGF
NULL

#' @name barrett_model
#' @concept microsimulation, fecundability, fecundabilidad
NULL

#' @name simulate_barrett
#' @concept microsimulation, Monte Carlo, microsimulación
NULL

#' @name as_birth_history
#' @concept encuesta simulada
NULL

#' @name family_size
#' @concept completed parity, tamaño de la familia
NULL

#' @name family_rates
#' @concept tasas de un modelo de formación de familias
NULL

#' @name birth_intervals
#' @concept intervalos intergenésicos, truncamiento
NULL

#' @name fermod_model
#' @concept fecundability, formación de familias, fecundabilidad
NULL

#' @name expected_families
#' @concept tamaño esperado de la familia
NULL

#' @name perrin_sheps
#' @concept Perrin, Sheps, fecundability, teoría de la renovación
NULL

#' @name wolfers_interval
#' @concept intervalo intergenésico medio por mujer
NULL

#' @name henry_mothers
#' @concept infertility, esterilidad, infertilidad
NULL

#' @name sterility_estimates
#' @concept infertility, esterilidad
NULL
