#!/bin/sh
# costs.sh BINARY FOLDER [EVALUATIONS]: the worst ratio that each method of the cost search finds at k = λ+2.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
echo "network random nelder-mead cma-es"
for file in "$2"/*.gml; do
  printf '%s' "$(basename "$file" .gml)"
  for method in random nelder-mead cma-es; do
    "$1" hunt "$file" --k +2 --method $method --evaluations "${3:-400}" --time-limit 1h --jobs 1 --out "$scratch" --overwrite 2>/dev/null |
      sed -n 's/^Worst ratio found: \([0-9.]*\),.*/ \1/p' | tr -d '\n'
  done
  echo
done
