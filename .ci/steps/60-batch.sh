#!/usr/bin/env bash
# A batch that is interrupted, killed, short of disk, run twice at once or sharded ends with the bytes of an unbroken run.
set -euo pipefail
source .ci/lib.sh
mkdir -p "$WORK/batch/data" && cd "$WORK/batch"

"$CYL" simulate --model WeiSSVM --parameters alpha=2,beta=1,mu=1,kappa=1,lambda=0.5 -n 90000 |
  awk 'NR == 1 { header = $0; next }
       (NR - 2) % 300 == 0 { close(file); file = "data/f" (NR - 2) / 300 ".csv"; print header >file }
       { print >file }'
"$CYL" batch data --out whole >whole.txt
[ "$(wc -l <whole/ranking.csv)" = 1801 ] || fail "ranking.csv does not have a row for each of 300 files and 6 models"
same() { diff -r whole "$1" >/dev/null || fail "$2: the folder differs from an unbroken run's"; }
saved() { find "$1/items" -name '*.json' 2>/dev/null | wc -l; }

# Without job control, the shell would start a background job with SIGINT ignored.
set -m
for stop in INT:130 KILL:137 TERM:130 KILL:137; do
  goal=$(($(saved broken || true) + 20))
  "$CYL" batch data --out broken --threads 1 >/dev/null 2>&1 &
  pid=$!
  while [ "$(saved broken)" -lt "$goal" ] && kill -0 "$pid" 2>/dev/null; do sleep 0.01; done
  kill -"${stop%:*}" "$pid"
  wait "$pid" 2>/dev/null && code=0 || code=$?
  [ "$code" = "${stop#*:}" ] && [ ! -e broken/ranking.csv ] || fail "SIG${stop%:*} did not stop the batch midway (exit $code)"
done
set +m
"$CYL" batch data --out broken >/dev/null
same broken "after four stops"

# A limit on the size of a file stands in for a full disk: first the record hits it, and then the tables.
for kilobytes in 8 200; do
  (trap '' XFSZ && ulimit -f "$kilobytes" && DOTNET_EnableWriteXorExecute=0 exec "$CYL" batch data --out full) >/dev/null 2>full.txt &&
    fail "a failed write went unnoticed"
  grep -q "same command" full.txt && [ ! -e full/ranking.csv ] || fail "a failed write: $(cat full.txt)"
done
"$CYL" batch data --out full >/dev/null
same full "after failed writes"

"$CYL" batch data --out twice >/dev/null &
first=$!
"$CYL" batch data --out twice --threads 1 >/dev/null
wait "$first"
same twice "two processes at once"

"$CYL" batch data --out shards --shard 1/3 >/dev/null &
first=$!
"$CYL" batch data --out shards --shard 3/3 >/dev/null
wait "$first"
"$CYL" merge shards 2>merge.txt && fail "a merge passed with a shard missing"
grep -q "shard 2/3" merge.txt || fail "the missing shard was not named: $(cat merge.txt)"
"$CYL" batch data --out shards --shard 2/3 >/dev/null
"$CYL" merge shards >/dev/null
same shards "three shards"
