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

# Every package that the archive carries is named with its licence, and the runtime's own notices are there.
while read -r package; do
  grep -qF "$package" "$name/licences/README.md" || fail "licences/README.md does not name $package"
done < <(grep -B1 '"type": "package"' "$name/Cyl.Cli.deps.json" | grep -oE '"[A-Za-z.]+/' | tr -d '"/')
ls "$name"/licences/microsoft.netcore.app.runtime.*/*/{LICENSE,THIRD-PARTY-NOTICES}.TXT >/dev/null ||
  fail "the runtime's licence or notices are missing"

# A limit on the size of files is the user's to know of, and leaves nothing behind.
mkdir limited
! (ulimit -f 50 && DOTNET_EnableWriteXorExecute=0 "$cyl" compare "$data" --report limited/page.html) >/dev/null 2>limit.err ||
  fail "a page was written past the limit on its size"
grep -q "largest size allowed" limit.err || fail "a limit on file sizes is not named: $(cat limit.err)"
[ -z "$(ls -A limited)" ] || fail "a limit on file sizes left $(ls -A limited)"

# The same plugin built elsewhere has the same bytes, and so the same fingerprint.
for copy in one other/place; do
  mkdir -p "$copy"
  git -C "$OLDPWD" ls-files -z | tar -C "$OLDPWD" --null -T - -c | tar -C "$copy" -x
  dotnet build "$copy/plugins/WeiSSVM" -c Release -v quiet -p:RunAnalyzers=false -o "$copy/built" >/dev/null
done
cmp one/built/*WeiSSVM.dll other/place/built/*WeiSSVM.dll || fail "a plugin's bytes depend on where it was built"
