#!/usr/bin/env bash
# The archives for Windows and for Linux on Arm, under wine and qemu-user: the main job, a plugin, a batch and a report.
set -euo pipefail
source .ci/lib.sh
if [ "$(dpkg --print-architecture 2>/dev/null)" != amd64 ]; then
  skip "the other platforms (the emulators are set up for Debian on x64)"
  exit 0
fi
dpkg --print-foreign-architectures | grep -qx arm64 || as_root dpkg --add-architecture arm64
need_packages wine wine64 qemu-user libc6:arm64 libstdc++6:arm64 libssl3:arm64 python3 zip
packaging/archives "$WORK/foreign" win-x64 linux-arm64 >/dev/null
export WINEPREFIX=$WORK/wine WINEDEBUG=-all CYL_HOME=home
trap 'wineserver -k 2>/dev/null || true' EXIT
examples=$PWD/examples

# same_fits FIRST.json SECOND.json
same_fits() {
  python3 -c '
import json, sys
first, second = ({model["name"]: model["logLikelihood"] for model in json.load(open(path))["models"]} for path in sys.argv[1:])
sys.exit(first.keys() != second.keys() or any(abs(first[name] - second[name]) > 1e-8 for name in first))' "$@"
}

# try PLATFORM COMMAND...
try() {
  local platform=$1
  shift
  mkdir "$WORK/$platform" && cd "$WORK/$platform"
  cp "$examples"/{periwinkle.csv,sea.nc} .
  "$@" plugin new Mine --output 'my models' >new.txt
  "$@" compare periwinkle.csv --plugins 'my models' --format json --report report.html >there.json 2>log || fail "$platform: $(cat log)"
  "$CYL" compare periwinkle.csv --plugins 'my models' --format json >here.json
  grep -q '"Mine"' there.json && same_fits here.json there.json || fail "$platform gives other fits than this machine"
  "$@" batch sea.nc --where latitude=53 --by longitude --models WeiSSVM --out results --report maps.html >log 2>&1 || fail "$platform: $(cat log)"
  [ "$(grep -c converged results/ranking.csv)" = 12 ] || fail "$platform does not rank a batch"
  grep -q '<svg' report.html && grep -q map-direction maps.html || fail "$platform draws no report"
  echo "$platform passes"
}

windows=$(echo "$WORK"/foreign/cyl-*-win-x64)
(try linux-arm64 qemu-aarch64 "$WORK"/foreign/cyl-*-linux-arm64/cyl) &
arm=$!
try win-x64 wine "$windows/cyl.exe"

# What 'plugin new' prints must run in cmd, and a closed pipe must end the work.
grep '^  cyl compare' new.txt | sed 's/DATA.csv/periwinkle.csv/; s/$/\r/' >printed.bat
WINEPATH=$(winepath -w "$windows") wine cmd /c printed.bat >printed.txt 2>&1 </dev/null
grep -q '^[0-9] *Mine ' printed.txt || fail "cmd cannot run $(cat printed.bat): $(cat printed.txt)"
timeout 60 wine "$windows/cyl.exe" simulate --model JohnsonWehrly --parameters beta=1,mu=0,kappa=1 -n 20000000 | head -n 1 >/dev/null ||
  fail "a closed pipe does not end the tool quietly on Windows"
wait "$arm"
