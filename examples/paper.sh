#!/usr/bin/env bash
# Redraws the figures and the periwinkle table of Abe and Ley's paper, and lays them out in FOLDER/index.html.
# Usage: examples/paper.sh FOLDER      Set CYL if the tool is not on the path as 'cyl'.
# The Kew table and plot are left out, because their observations are not available.
set -euo pipefail
out=${1:?Give a folder for the figures.}
cyl=${CYL:-cyl}
mkdir -p "$out"

heading() { echo "<h2>$1</h2>"; }

# panel NAME FIGURE ARGUMENTS...: draws a model into a folder of its own, and shows one of the figures.
panel() {
  "$cyl" describe "${@:3}" --figures "$out/$1" >"$out/$1.txt"
  echo "<img src=\"$1/$2.svg\" alt=\"$1\" width=\"380\">"
}

page() {
  echo '<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>Abe and Ley, redrawn</title>'
  echo '<body style="font-family: sans-serif; width: 1170px">'

  heading "Figure 1: densities of the WeiSSVM"
  for kappa in 0 1 1.5; do
    for lambda in 0 0.5 1; do
      panel "density-kappa$kappa-lambda$lambda" density \
        --model WeiSSVM --parameters "alpha=2,beta=1,mu=0,kappa=$kappa,lambda=$lambda" --value-range 0:5
    done
  done

  heading "Figure 2: the squared correlation over alpha and kappa"
  for lambda in 0 0.5 1; do
    panel "correlation-lambda$lambda" correlation \
      --model WeiSSVM --parameters "beta=1,mu=0,lambda=$lambda" --over alpha=0:7:71 --over kappa=0:5:51
  done

  heading "Figure 3: the squared correlation of the Johnson-Wehrly model"
  panel correlation-johnson-wehrly correlation --model JohnsonWehrly --parameters beta=1,mu=0 --over kappa=0:5:101

  # The paper's angles are the recorded ones less half a turn.
  LC_ALL=C awk -F, -v OFS=, 'NR > 1 { $1 -= 180 } 1' "$(dirname "$0")/periwinkle.csv" >"$out/periwinkle.csv"
  "$cyl" compare "$out/periwinkle.csv" --format json >"$out/periwinkle.json"
  "$cyl" compare "$out/periwinkle.csv" --format latex >"$out/periwinkle.tex"
  heading "Figure 4: the periwinkles and the fitted WeiSSVM"
  panel periwinkle-fit density "$out/periwinkle.csv" --from "$out/periwinkle.json" --model WeiSSVM --value-range 0:125

  heading "Table 1: the periwinkles, which periwinkle.tex sets as the paper does"
  echo '<pre>'
  "$cyl" compare "$out/periwinkle.csv" | sed 's/&/\&amp;/g; s/</\&lt;/g'
  echo '</pre></body></html>'
}

page >"$out/index.html"
echo "Open $out/index.html."
