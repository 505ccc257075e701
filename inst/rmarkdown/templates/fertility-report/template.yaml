name: Fertility report
description: >
  Findings, model curves, single ages and reproduction rates for a table of
  fertility rates, in English or Spanish, as a web page or for Word.
create_dir: false
