#!/usr/bin/env bash
# The script that redraws the paper, with the installed tool.
set -euo pipefail
source .ci/lib.sh
out="$WORK/the paper"
examples/paper.sh "$out" >/dev/null 2>"$WORK/paper.txt" || fail "examples/paper.sh: $(cat "$WORK/paper.txt")"

mapfile -t figures < <(sed -n 's/^<img src="\([^"]*\)".*/\1/p' "$out/index.html")
[ ${#figures[@]} = 14 ] || fail "the page shows ${#figures[@]} figures, not 14"
for figure in "${figures[@]}"; do
  grep -q '</svg>' "$out/$figure" || fail "$figure is missing"
done

# The paper's figures for the WeiSSVM, whose location is right only in the paper's frame.
grep -Eq '^WeiSSVM & 2\.01 .*\$-\$1\.90 & 1\.68 .*168\.57 & 347\.13 & 354\.30' "$out/periwinkle.tex" || fail "the table differs from the paper's"
