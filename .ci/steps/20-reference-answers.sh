#!/usr/bin/env bash
# The answers that were computed without Cyl, where that material lies beside the checkout.
set -euo pipefail
source .ci/lib.sh
if [ -z "${SHARED:-}" ]; then
  skip "the reference answers (no ../shared)"
  exit 0
fi
command -v python3 >/dev/null || need_packages python3
"$SHARED/check" "$CYL" paper density sampler maxima uncertainty files refusals properties sphere mended habits recorded regimes series tracks

# The answer of elk-states, -6925.896, is a lower maximum. R's optim on a forward pass of its own finds both it and this one.
"$SHARED/check" "$CYL" competitors --skip elk-states
"$CYL" compare "$SHARED/data/tracks/elk.csv" --track Easting,Northing --id ID --models WeibullWrappedCauchy:hmm2 --format json |
  grep '"logLikelihood": -6923\.407' >/dev/null || fail "WeibullWrappedCauchy:hmm2 misses the elk's highest maximum"
