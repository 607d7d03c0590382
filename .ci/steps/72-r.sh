#!/usr/bin/env bash
# The R client: linted, built, and installed and tested by R CMD check, which may not even have a note.
set -euo pipefail
source .ci/lib.sh
need_packages r-base-core r-cran-{circular,generics,jsonlite,knitr,lintr,processx,ps,repr,testthat,withr}
root=$PWD
grep -qx "Version: $("$CYL" --version)" clients/r/DESCRIPTION || fail "clients/r/DESCRIPTION does not have the tool's version"
cmp examples/periwinkle.csv clients/r/inst/extdata/periwinkle.csv

# The archive's tool, where an earlier step has left it, is what R's users run, and starts faster.
CYL_TOOL=$(compgen -G "$WORK/archives/cyl-*/cyl" || echo "$CYL")
export CYL_TOOL R_LIBS=$WORK/r/library LC_ALL=C.UTF-8
mkdir -p "$R_LIBS"
cd "$WORK/r"
cp -r "$root/clients/r" source
R CMD build source >/dev/null
R CMD INSTALL cyl_*.tar.gz >install.log 2>&1 || fail "$(cat install.log)"

ln -s "$root/examples" examples
sed -n '/^```r$/,/^```$/{/^```/!p}' "$root/docs/r.md" >manual.R
{
  Rscript -e 'lints <- lintr::lint_package("source"); print(lints); quit(status = length(lints) > 0)' && Rscript manual.R
} >beside.log 2>&1 &
beside=$!
trap 'wait' EXIT

# With no repository to ask, the check stays off the network.
mkdir -p empty/src/contrib && touch empty/src/contrib/PACKAGES
echo "options(repos = c(CRAN = 'file://$PWD/empty'))" >profile.R
R_PROFILE_USER=$PWD/profile.R R CMD check --no-manual cyl_*.tar.gz >check.log 2>&1 || true
grep -qx 'Status: OK' check.log || fail "$(grep -v ' OK$' check.log; cat cyl.Rcheck/tests/*.fail 2>/dev/null)"
grep 'FAIL 0 | WARN 0 | SKIP 0' cyl.Rcheck/tests/testthat.Rout || fail "$(cat cyl.Rcheck/tests/testthat.Rout)"

# A release's own tests must pass on today's package, and its package must work with today's tool.
for release in "${RELEASES[@]}"; do
  old=$(cd "$root" && release_source "$release")/clients/r || continue
  [ -d "$old" ] || continue
  mkdir "$old-library"
  R CMD INSTALL --library="$old-library" "$old" >install.log 2>&1 || fail "$(cat install.log)"
  # Two expectations were corrected since: confint refused other levels, and a warning named a flag and not its argument.
  cp -r "$old/tests" "$old/corrected"
  sed -i '/95% intervals only/d; s/or give --unit\./or give unit = ..../' "$old"/corrected/testthat/*.R
  for pair in "corrected $R_LIBS" "tests $old-library"; do
    library=${pair#* }
    (cd "$old/${pair%% *}" && R_LIBS=$library Rscript testthat.R) >released.log 2>&1 ||
      fail "the R tests of $release, with the package in $library: $(tail -40 released.log)"
  done
done

wait "$beside" || fail "lintr or docs/r.md: $(tail -60 beside.log)"
grep -q 'log-likelihood -168.57' beside.log || fail "docs/r.md does not print the paper's log-likelihood"
