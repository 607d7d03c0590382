#!/usr/bin/env bash
# The fast likelihoods and the formulas against the plain densities, at each vector width and with hardware intrinsics off.
set -euo pipefail
dotnet build tests/Cyl.Tests -v quiet >/dev/null
for setting in DOTNET_MaxVectorTBitWidth=512 DOTNET_EnableAVX2=0 DOTNET_EnableHWIntrinsic=0; do
  dotnet test tests/Cyl.Tests --no-build --filter 'FastLikelihoodTests|FunctionTests|Tests.FormulaTests' -e "$setting" -- RunConfiguration.TreatNoTestsAsError=true | tail -n 1
done
