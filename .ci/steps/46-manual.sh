#!/usr/bin/env bash
# The manual's links lead somewhere, its commands on the examples run, and the README quotes the page that --auto prints.
set -euo pipefail
source .ci/lib.sh
need_packages flake8 mypy
/usr/bin/python3 -m flake8 --max-line-length 120 .ci/check_links.py
/usr/bin/python3 -m mypy --strict --no-error-summary --cache-dir "$WORK/mypy" .ci/check_links.py
python3 .ci/check_links.py README.md docs/*.md docs/guides/*.md
root=$PWD
PATH=$(dirname "$CYL"):$PATH
mkdir "$WORK/manual" && cd "$WORK/manual"
ln -s "$root/examples" examples

# The other pages run in other steps, or need files of the user's.
for page in README.md docs/{batches,covariates,models,properties,regimes,reports,rounding,tracks}.md; do
  sed -n '/^```sh$/,/^```$/{/^```/!p}' "$root/$page" >commands.sh
  bash -e commands.sh >printed.txt 2>errors.txt || fail "$page: $(cat errors.txt)"
  while IFS= read -r line; do
    grep -qF -- "$line" printed.txt || fail "$page quotes a line that is not printed: $line"
  done < <(sed -n '/^```text/,/^```$/{/^```/!p}' "$root/$page")
done
