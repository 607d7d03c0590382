#!/usr/bin/env bash
# The example study runs in under a minute, its tests have about their nominal size, and its LaTeX compiles.
set -euo pipefail
source .ci/lib.sh
need_packages texlive-latex-base texlive-latex-recommended

SECONDS=0
"$CYL" study examples/study.json --out "$WORK/study" >"$WORK/study.txt"
[ "$SECONDS" -lt 60 ] || fail "the example study took $SECONDS s"
cd "$WORK/study"
awk 'length > 100 { exit 1 }' ../study.txt || fail "the summary is wider than 100 columns"

# Three Monte Carlo errors of a 5% rate from 200 replicates are 0.046.
awk -F, '$2 == 300 && $6 == "size" { sizes++; bad += ($10 < 0.004 || $10 > 0.096) }
         $2 == 300 && $6 == "power" { bad += ($10 < 0.99) }
         END { exit bad || sizes != 5 }' tests.csv || fail "a size or a power at n = 300 is off: $(cat tests.csv)"
grep -q "<svg" report.html || fail "the report has no figure"

printf '%s\n' '\documentclass{article}\usepackage{booktabs}\begin{document}\input{study/tables}\end{document}' >../paper.tex
cd .. && pdflatex -interaction=nonstopmode -halt-on-error paper.tex >latex.txt || fail "tables.tex does not compile: $(tail latex.txt)"
