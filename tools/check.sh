#!/usr/bin/env bash
# Builds the tarball under build-output and checks it as CRAN would, failing on
# an error or a warning. The checks that need the web or LaTeX are left out.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "$root/build-output"
cd "$root/build-output"
rm -f fecundr_*.tar.gz

export _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false
export MAKEFLAGS=-j2
R CMD build "$root"
R CMD check --as-cran --no-manual fecundr_*.tar.gz
! grep -E '^Status:.*(ERROR|WARNING)' fecundr.Rcheck/00check.log
