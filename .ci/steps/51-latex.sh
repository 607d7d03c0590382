#!/usr/bin/env bash
# The LaTeX compiles with booktabs alone, stays on its pages, and sets hostile names as text.
set -euo pipefail
source .ci/lib.sh
need_packages texlive-latex-base texlive-latex-recommended poppler-utils python3
root=$PWD
mkdir "$WORK/latex"
cd "$WORK/latex"

"$CYL" compare "$root/examples/periwinkle.csv" --format latex --bootstrap 19 --cv 3 --fix JohnsonWehrly.beta=0.1 >periwinkle.tex
"$CYL" compare "$root/examples/periwinkle.csv" --format latex --models all >all.tex
"$CYL" compare "$(python3 "$root/.ci/report/hostile.py")" --angle 1 --value 2 --unit deg --format latex >hostile.tex
"$CYL" compare "$root/examples/station.csv" --rounded auto --time time --rank-by clic --format latex >station.tex
"$CYL" compare "$root/examples/track.csv" --track easting,northing --id animal --time time --format latex \
  --models GammaVonMises:hmm1-3,GammaVonMises:mix2 >track.tex

for name in periwinkle all hostile station track; do
  printf '%s\n' '\documentclass{article}\usepackage{booktabs}\begin{document}' "\\input{$name}" '\end{document}' >paper-$name.tex
  pdflatex -interaction=nonstopmode -halt-on-error paper-$name.tex >/dev/null 2>&1 || fail "$name.tex: $(grep -A3 '^!' paper-$name.log)"
  ! grep -E 'Float too large|Missing character|Overfull \\vbox' paper-$name.log || fail "$name.tex does not fit its pages"
  pdftotext -layout paper-$name.pdf
done
grep -q 'WeiSSVM.*2\.01.*168\.57.*347\.13.*354\.30' paper-periwinkle.txt || fail "the paper's row is not in the PDF"
grep -qF 'input{x}' paper-hostile.txt || fail "a hostile name is not set as text"
echo "the LaTeX compiles"
