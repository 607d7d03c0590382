#!/usr/bin/env bash
# The answers that were computed without Cyl, where that material lies beside the checkout.
set -euo pipefail
source .ci/lib.sh
if [ -z "${SHARED:-}" ]; then
  skip "the reference answers (no ../shared)"
  exit 0
fi
command -v python3 >/dev/null || need_packages python3
"$SHARED/check" "$CYL" paper density sampler maxima uncertainty files refusals properties sphere \
  mended habits recorded regimes series tracks competitors layouts search answers covariates movement grids
