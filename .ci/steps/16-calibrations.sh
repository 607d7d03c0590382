#!/usr/bin/env bash
# Small seeded versions of the calibrations in the docs. Each fails if its figures are off by more than chance explains.
set -euo pipefail
dotnet build benchmarks/Cyl.Benchmarks -c Release -v quiet >/dev/null
calibrate() {
  dotnet run --project benchmarks/Cyl.Benchmarks -c Release --no-build -- "$@"
}
calibrate search 300 --bundled --formula
calibrate search 10 --plain
calibrate regimes starts 24
calibrate regimes starts 4 --wide
calibrate series 200 4000 ar0.95 tracks40
calibrate rounding 300 100 100
calibrate answers warnings memory 30
calibrate covariates coverage 100
calibrate covariates search 40
