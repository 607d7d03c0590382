#!/usr/bin/env bash
# The self-contained archive, unpacked and used where there is no .NET.
set -euo pipefail
source .ci/lib.sh
platform=$(dotnet msbuild src/Cyl.Cli -getProperty:NETCoreSdkPortableRuntimeIdentifier)
name=$(packaging/archives "$WORK/archives" "$platform")
export CYL_HOME=$WORK/archive-home
mkdir -p "$WORK/no sdk"
cd "$WORK/no sdk"
tar -xzf "$WORK/archives/$name.tar.gz"
cyl=$PWD/$name/cyl data=$name/examples/periwinkle.csv

! without_dotnet /bin/sh -c 'dotnet --version' >/dev/null 2>&1 || fail ".NET is still visible"
without_dotnet "$cyl" plugin new Mine --output mine >/dev/null
without_dotnet "$cyl" compare "$data" --plugins mine --format json --report report.html >alone.json 2>/dev/null
"$CYL" compare "$data" --plugins mine --format json >installed.json
grep -q '"name": "Mine"' alone.json || fail "the archive does not rank a single-file plugin: $(cat alone.json)"
cmp alone.json installed.json || fail "the archive and the installed tool differ"
without_dotnet "$cyl" describe --from - --format json <alone.json | grep '"model": "WeiSSVM"' >/dev/null || fail "--from - fails"
