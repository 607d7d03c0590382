#!/usr/bin/env bash
# The test of fit holds its size on rounded rows, and rejects a model of one current for a tide that flows both ways.
set -euo pipefail
source .ci/lib.sh
dotnet run --project benchmarks/Cyl.Benchmarks -c Release -- goodness 200 "calms below"
if [ -z "${SHARED:-}" ]; then
  skip "the test of fit on the tidal current (no ../shared)"
  exit 0
fi
tide=("$CYL" compare "$SHARED/data/clean/tidal_current.csv" --models WeiSSVM --bootstrap 199 --format json)
"${tide[@]}" --rows independent >"$WORK/tide.json"
grep -q '"bootstrapPValue": 0.005,' "$WORK/tide.json" || fail "the WeiSSVM was not rejected on the tidal current"

# As the series that it is, it gets no p-value, and still the note.
"${tide[@]}" >"$WORK/tide.json"
! grep -q '"bootstrapPValue": 0' "$WORK/tide.json" || fail "the test of fit is not withheld on a series"
grep -q 'Even the best law, WeiSSVM, fits badly' "$WORK/tide.json" || fail "no note says that the WeiSSVM fits the tidal current badly"
