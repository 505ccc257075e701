#!/usr/bin/env bash
# Fuzzes the core's number parser and cell splitter under g++'s address and
# undefined-behaviour sanitizers. Usage: tools/fuzz.sh [CPU seconds] [seed]
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

g++ -std=c++17 -O1 -g1 -Wall -Wextra -D_GLIBCXX_ASSERTIONS \
  -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all \
  -o "$work/fuzz" tools/fuzz-read.cpp
"$work/fuzz" "${1:-600}" "${2:-1}"
