#!/usr/bin/env bash
# The Python client: linted, made into a wheel, installed, and tested with the wheel's own tool where there is no .NET.
set -euo pipefail
source .ci/lib.sh
need_packages flake8 mypy python3-{build,matplotlib,pandas,pip,pytest,setuptools,venv,wheel}
root=$PWD python=/usr/bin/python3
unset CYL_TOOL
export PYTHONDONTWRITEBYTECODE=1 MPLBACKEND=agg

platform=$(dotnet msbuild src/Cyl.Cli -getProperty:NETCoreSdkPortableRuntimeIdentifier)
[ -d "$WORK/archives" ] || packaging/archives "$WORK/archives" "$platform" >/dev/null
cp -r clients/python "$WORK/python"
cd "$WORK/python"
{ $python -m flake8 . "$root/packaging/wheels" "$root/.ci/same_interface.py" && $python -m mypy; } >"$WORK/python-lint.log" 2>&1 &
lint=$!
trap 'wait' EXIT

# Debian's pandas and pytest serve the new environment, so nothing is downloaded.
$python "$root/packaging/wheels" "$WORK/archives"
$python -m venv --system-site-packages --without-pip "$WORK/venv"
"$WORK/venv/bin/python" -m pip install --quiet --no-index --find-links "$WORK/archives" --only-binary :all: cyl
[ "$(without_dotnet "$WORK/venv/bin/cyl" --version)" = "$("$CYL" --version)" ] || fail "the wheel gives no cyl command"

without_dotnet "$WORK/venv/bin/python" -m pytest --quiet --tb=short tests

# A release's own tests must pass on today's package, and its package must work with today's tool.
for release in "${RELEASES[@]}"; do
  old=$(cd "$root" && release_source "$release")/clients/python || continue
  [ -d "$old" ] || continue
  # Two expectations were corrected since: states() dropped the time zone, and a warning named a flag and not its keyword.
  cp -r "$old/tests" "$old/corrected"
  sed -i 's/rows.when.dt.tz_convert(None)/rows.when/; s/or give --unit\./or give unit=..../' "$old"/corrected/*.py
  "$WORK/venv/bin/python" -m pytest --quiet --tb=short "$old/corrected"
  PYTHONPATH=$old/src "$WORK/venv/bin/python" -m pytest --quiet --tb=short "$old/tests/test_results.py"
done

mkdir "$WORK/python-manual" && cd "$WORK/python-manual"
ln -s "$root/examples" examples
sed -n '/^```python$/,/^```$/{/^```/!p}' "$root/docs/python.md" >manual.py
without_dotnet "$WORK/venv/bin/python" manual.py >manual.log 2>&1 || fail "docs/python.md: $(tail -20 manual.log)"
grep -q '^347\.13' manual.log || fail "docs/python.md does not print the paper's AIC"
wait "$lint" || fail "$(cat "$WORK/python-lint.log")"
