#!/usr/bin/env bash
# Format, clang-tidy and compiler warnings for the hand-written C++.
set -euo pipefail
cd "$(dirname "$0")/.."

mapfile -t sources < <(find src -name '*.cpp' ! -name RcppExports.cpp | sort)
mapfile -t includes < <(Rscript -e 'writeLines(paste0("-isystem", c(
  R.home("include"), system.file("include", package = "Rcpp"),
  system.file("include", package = "RcppEigen"))))')
flags=(-std=c++17 -Wall -Wextra -Wpedantic -Wshadow -Werror "${includes[@]}")

clang-format --dry-run --Werror "${sources[@]}" src/*.h src/core/*/*.h

if grep -nE 'Rcpp|SEXP|<R\.h>|Rinternals' src/core/*/*.h; then
  echo "The core must not use R types."
  exit 1
fi

# All headers at once: two that define one name differently would otherwise
# link without a word.
printf '#include "%s"\n' src/core/*/*.h |
  g++ -x c++ -fsyntax-only "${flags[@]}" -

printf '%s\n' "${sources[@]}" |
  xargs -P 2 -I {} g++ -O2 -c -o /dev/null "${flags[@]}" {}
printf '%s\n' "${sources[@]}" |
  xargs -P 2 -I {} clang-tidy --quiet {} -- "${flags[@]}"
