#!/usr/bin/env bash
# Reports in headless Chromium: every figure drawn, no label clipped or overlapping, no console message, no request.
set -euo pipefail
source .ci/lib.sh
need_packages chromium fonts-liberation python3
root=$PWD
mkdir "$WORK/reports"
cd "$WORK/reports"

# report NAME FIGURES ARGUMENTS...
pages=()
report() {
  "$CYL" compare "${@:3}" --report "$1.html" --figures "$1" >/dev/null 2>"$1.log" || fail "$1: $(cat "$1.log")"
  ! grep 'not drawn' "$1.log" || fail "$1 lost a figure"
  [ "$(find "$1" -name '*.svg' | wc -l)" = "$2" ] || fail "$1 does not have $2 SVG files"
  pages+=("$1.html=$2")
}

report periwinkle 27 "$root/examples/periwinkle.csv" --bootstrap 19 --cv 3
report station 33 "$root/examples/station.csv" --rounded auto --time time
report track 12 "$root/examples/track.csv" --track easting,northing --id animal --time time --models GammaVonMises:hmm2
hostile=$(python3 "$root/.ci/report/hostile.py")
report hostile 27 "$hostile" --angle 1 --value 2 --unit deg

"$CYL" simulate --model WeiSSVM --parameters alpha=2,beta=0.2,mu=3,kappa=1,lambda=0.5 -n 1000000 >million.csv
report million 27 million.csv
[ "$(wc -c <million.html)" -lt 3000000 ] || fail "the page of a million rows is over 3 MB"

if [ -n "${SHARED:-}" ]; then
  for name in ndbc_wind elk tidal_current; do
    report $name 33 "$SHARED/data/clean/$name.csv"
  done
  report venus 10 "$SHARED/data/clean/sphere_venus.csv" --longitude 1 --latitude 2 --value 3
else
  skip "the pages of real files (no ../shared)"
fi

timeout 300 python3 -B "$root/.ci/report/check_pages.py" "${pages[@]}"
python3 -c 'import sys, xml.dom.minidom as dom; [dom.parse(name) for name in sys.argv[1:]]' ./*/*.svg

# The check itself must notice a spoilt page.
sed -e 's/font-size="11"/font-size="24"/' -e 's/<path d="[^"]*"/<path d=""/g' -e '/Content-Security-Policy/d' \
  -e 's|</main>|<link rel="stylesheet" href="absent.css"></main>|' periwinkle.html >spoilt.html
! timeout 100 python3 -B "$root/.ci/report/check_pages.py" spoilt.html=27 >spoilt.log || fail "a spoilt page passed"
for fault in 'overlaps' 'is clipped' 'nothing is drawn' 'it requests' 'the console says'; do
  grep -q "$fault" spoilt.log || fail "the check misses this fault: $fault"
done
