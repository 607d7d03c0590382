#!/usr/bin/env bash
# An author's way from 'plugin new' to a ranked model, with the installed tool and outside the repository.
set -euo pipefail
source .ci/lib.sh
root=$PWD data=$PWD/examples/periwinkle.csv
export CYL_HOME=$WORK/plugins-home
mkdir -p "$WORK/an author"
cd "$WORK/an author"

# ranks NAME PATH: the plugin passes its check, and gets a rank.
ranks() {
  "$CYL" plugin check "$2" >check.txt || fail "$2 fails its check: $(cat check.txt)"
  "$CYL" compare "$data" --plugins "$2" >ranking.txt
  grep -Eq "^ *[0-9]+ +$1 " ranking.txt || fail "$1 is not ranked: $(cat ranking.txt)"
}

"$CYL" plugin new FromFile --output file >/dev/null
ranks FromFile file

"$CYL" plugin new FromProject --output project --project >/dev/null
dotnet build project -v quiet >build.txt || fail "the project does not build: $(cat build.txt)"
ranks FromProject project

# The same against the packages. A cache of its own keeps an older build of the same version out.
"$CYL" plugin new FromPackages --output packaged --project >/dev/null
rm -r packaged/lib
NUGET_PACKAGES=$WORK/plugins-nuget dotnet build packaged -v quiet -p:CylPackages="$PACKAGES" >build.txt ||
  fail "the project does not build against the packages: $(cat build.txt)"
ranks FromPackages packaged/bin/Debug/net10.0/FromPackages.dll

# The guide's model with a slip.
mkdir wrong
sed -n 's/ - Log(Tau)//; /^```csharp/,/^```$/{/^```/!p}' "$root/docs/guides/new-model.md" >wrong/GammaSlope.cs
status=0
"$CYL" plugin check wrong >check.txt || status=$?
[ $status = 1 ] && grep -q 'factor of 2 pi' check.txt || fail "a wrong constant passes the check: $(cat check.txt)"
"$CYL" compare "$data" --plugins wrong >ranking.txt 2>/dev/null
grep -q 'GammaSlope failed: its density integrates to 6.283' ranking.txt || fail "a wrong constant is ranked: $(cat ranking.txt)"

# The extra models on real files: reaches FILE MODEL LOG-LIKELIHOOD.
if [ -z "${SHARED:-}" ]; then
  skip "the extra models on real files (no ../shared)"
  exit 0
fi
reaches() {
  local found
  found=$("$CYL" compare "$SHARED/data/clean/$1.csv" --models "$2" --format json | sed -n 's/.*"logLikelihood": \(.*\),/\1/p')
  awk -v found="$found" -v wanted="$3" 'BEGIN { exit !(found ~ /^-[0-9]/ && found + 0 >= wanted + 0) }' || fail "$2 reaches $found on $1, not $3"
}
reaches elk CylindricalPareto -1939.4365
reaches tidal_current WeiSSVMMixture2 -1200.4
reaches lcd_atlanta WeiSSVMMixture2 -8089.6
reaches ndbc_wind WeiSSVMMixture2 -13595.5
