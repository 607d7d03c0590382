#!/usr/bin/env bash
# The two promises: what was written against a release keeps working, and what a release stored still opens.
set -euo pipefail
source .ci/lib.sh
command -v python3 >/dev/null || need_packages python3
data=$PWD/examples/periwinkle.csv

for stored in tests/Cyl.Tests/Formats/v*/; do
  "$CYL" describe --from "$stored/result.json" >/dev/null || fail "$stored/result.json does not open"
  for kind in batch study; do
    rm -rf "$WORK/stored"
    cp -r "$stored/$kind" "$WORK/stored"
    # The stored batch has a failed item, for which the exit code is 1.
    "$CYL" merge "$WORK/stored" --report "$WORK/stored-$kind.html" >/dev/null 2>&1 || [ $? = 1 ]
    [ -s "$WORK/stored-$kind.html" ] || fail "$stored/$kind does not merge and report"
    rm "$WORK/stored-$kind.html"
  done
  "$CYL" study "$stored/study.json" --out "$WORK/study-$(basename "$stored")" >/dev/null || fail "$stored/study.json does not run"
done

for release in "${RELEASES[@]}"; do
  old=$(release_source "$release") || continue
  git diff --quiet --diff-filter=MDR "$release" -- tests/Cyl.Tests/Formats/v[0-9]* || fail "a stored sample of $release has changed"
  for library in Contracts Numerics Host Reports; do
    lost=$(sort -u "$old/src/Cyl.$library"/PublicAPI.*.txt | comm -23 - <(sort -u "src/Cyl.$library/PublicAPI.Shipped.txt"))
    [ -z "$lost" ] && ! grep -q REMOVED "src/Cyl.$library/PublicAPI.Unshipped.txt" || fail "Cyl.$library lost API of $release: $lost"
  done

  # The flags, JSON fields, CSV columns, and model and parameter names of the released tool.
  dotnet build "$old/src/Cyl.Cli" -c Release -v quiet >"$old/build.txt" ||
    fail "the tool of $release does not build: $(cat "$old/build.txt")"
  python3 .ci/same_interface.py "$old/src/Cyl.Cli/bin/Release/net10.0/Cyl.Cli" "$CYL" "$old/examples"

  # A program and its plugins, all compiled against the release, with today's libraries put under them.
  dotnet build "$old/examples/CompareFromCSharp" -c Release -v quiet >"$old/build.txt" ||
    fail "the example of $release does not build: $(cat "$old/build.txt")"
  cp -r "$old/examples/CompareFromCSharp/bin/Release/net10.0" "$old/program"
  for library in Contracts Numerics Host Reports; do
    cp "$(find "$(dirname "$CYL")" -name "Cyl.$library.dll" | head -n 1)" "$old/program"
  done
  dotnet "$old/program/CompareFromCSharp.dll" "$data" >"$old/table.txt"
  grep -q 'WeiSSVM.*347\.13' "$old/table.txt" && grep -q 'KatoShimizu.*352\.93' "$old/table.txt" ||
    fail "the program and plugins of $release give no periwinkle table: $(cat "$old/table.txt")"

  # A stranger's plugin, compiled against the released contract.
  mkdir "$old/plugins/Stranger"
  cp "$old/benchmarks/plugin/PlainWeiSSVM.cs" "$old/plugins/Stranger"
  echo '<Project Sdk="Microsoft.NET.Sdk" />' >"$old/plugins/Stranger/Stranger.csproj"
  dotnet build "$old/plugins/Stranger" -c Release -v quiet -p:NoWarn=CS1591 >"$old/build.txt" ||
    fail "the plugin of $release does not build: $(cat "$old/build.txt")"
  plugin=$old/plugins/Stranger/bin/Release/net10.0/Stranger.dll
  "$CYL" plugin check "$plugin" >"$old/check.txt" || fail "the plugin of $release fails its check: $(cat "$old/check.txt")"
  "$CYL" compare "$data" --plugins "$plugin" >"$old/table.txt"
  grep -q 'PlainWeiSSVM.*347\.13' "$old/table.txt" || fail "the plugin of $release is not ranked: $(cat "$old/table.txt")"
done
echo "both promises hold"
