name: Fertility report
description: >
  Checks, summary, fits, single ages and reproduction rates for a table of
  fertility rates, in English or Spanish.
create_dir: false
