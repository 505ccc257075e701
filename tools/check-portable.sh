#!/usr/bin/env bash
# Compiles the core as Windows (MinGW) and macOS (clang with libc++) will.
set -euo pipefail
cd "$(dirname "$0")/.."

eigen=$(Rscript -e 'cat(system.file("include", package = "RcppEigen"))')
flags=(-x c++ -std=c++17 -fsyntax-only -Wall -Wextra -Wpedantic -Werror
  -DEIGEN_DONT_VECTORIZE -isystem "$eigen")
core() { printf '#include "%s"\n' src/core/*/*.h; }

core | x86_64-w64-mingw32-g++-posix "${flags[@]}" -
core | clang++ -stdlib=libc++ "${flags[@]}" -
