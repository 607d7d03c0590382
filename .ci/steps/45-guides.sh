#!/usr/bin/env bash
# Follows each guide with the installed tool. Every line of output that it quotes must be printed, and every figure of its sentence.
set -euo pipefail
source .ci/lib.sh
root=$PWD
PATH=$(dirname "$CYL"):$PATH
squeeze() { tr -s ' ' | sed 's/^ //; s/ $//'; }

for guide in "$root"/docs/guides/*.md; do
  name=$(basename "$guide" .md)
  mkdir -p "$WORK/guides/$name"
  cd "$WORK/guides/$name"
  ln -s "$root/examples" examples

  # A block of C# replaces the one file that the commands before it wrote.
  awk '/^```csharp/ { print "cat >models/*.cs <<\\END"; end = "END"; inside = 1; next }
       /^```sh/ { end = ""; inside = 1; next }
       /^```$/ && inside { print end; inside = 0 }
       inside' "$guide" >commands.sh
  bash -e commands.sh >printed.txt 2>errors.txt || fail "$name: $(cat errors.txt)"
  squeeze <printed.txt >output.txt

  while IFS= read -r line; do
    grep -qF -- "$line" output.txt || fail "$name quotes a line that is not printed: $line"
  done < <(sed -n '/^```text/,/^```$/{/^```/!p}' "$guide" | squeeze)
  for figure in $(grep '^>' "$guide" | grep -oE '[0-9]+([.,][0-9]+)*'); do
    grep -qwF -- "$figure" output.txt || fail "$name states $figure, which is not printed"
  done
  drawn=$(sed -n 's/^!\[.*, from \(.*\)\](.*/\1/p' "$guide")
  [ -s "$drawn" ] || fail "$name shows $drawn, which is not drawn"
done
