#!/usr/bin/env bash
# A real Slurm with two nodes on loopback: a task is cancelled midway, the job is submitted again, and the bytes are those of one run.
# The cluster has its own configuration, key and state, and only the daemons started here are stopped.
set -euo pipefail
source .ci/lib.sh

# Debian starts a daemon when it installs it, and at every boot. Those that are new here must do neither; others are left as they are.
install_without_services() (
  policy=/usr/sbin/policy-rc.d new=() as_root=()
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  for daemon in munge slurmctld slurmd; do
    dpkg-query -W -f '${Status}' "$daemon" 2>/dev/null | grep -q 'ok installed' || new+=("$daemon")
  done
  if [ ${#new[@]} -gt 0 ] && [ ! -e "$policy" ] && [ ! -L "$policy" ]; then
    trap '"${as_root[@]}" rm -f "$policy"' EXIT
    printf '#!/bin/sh\nexit 101\n' >"$WORK/no-services"
    "${as_root[@]}" install -m 755 "$WORK/no-services" "$policy"
  fi
  need_packages slurmctld slurmd slurm-client munge
  if [ ${#new[@]} -gt 0 ] && [ -d /run/systemd/system ]; then "${as_root[@]}" systemctl disable --now "${new[@]}"; fi
)
install_without_services

base=$WORK/slurm
mkdir -p "$base"/{state,spool-n1,spool-n2,"job 100%"}
export SLURM_CONF=$base/slurm.conf
daemons=()
stop() {
  local code=$? pid
  set +e
  [ "$code" = 0 ] || tail -n 15 "$base"/*.log "$base"/job*/*/slurm-logs/* >&2
  if [ ${#daemons[@]} = 4 ]; then
    timeout 10 scancel --partition=test
    for _ in $(seq 50); do [ -n "$(timeout 2 squeue -h)" ] && sleep 0.2 || break; done
  fi
  for ((pid = ${#daemons[@]} - 1; pid >= 0; pid--)); do kill "${daemons[pid]}" && wait "${daemons[pid]}"; done 2>/dev/null
  exit "$code"
}
trap stop EXIT

# wait_for WHAT COMMAND...: gives the command two minutes to succeed.
wait_for() {
  local what=$1 end=$((SECONDS + 120))
  until "${@:2}"; do
    [ "$SECONDS" -lt "$end" ] || fail "timed out waiting for $what"
    sleep 0.1
  done
}

# Three ports below the ephemeral range on which nothing listens.
port=$((20000 + $$ % 3000 * 3))
while grep -qE "^ *[0-9]+: [0-9A-F]+:($(printf '%04X|%04X|%04X' $port $((port + 1)) $((port + 2)))) " /proc/net/tcp*; do port=$((port + 3)); done
cat >"$SLURM_CONF" <<CONF
ClusterName=cyl
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$port
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/munge
AuthInfo=socket=$base/munge.socket
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
ReturnToService=2
StateSaveLocation=$base/state
SlurmdSpoolDir=$base/spool-%n
SlurmctldPidFile=$base/slurmctld.pid
SlurmdPidFile=$base/slurmd-%n.pid
NodeName=n1 NodeHostname=localhost NodeAddr=127.0.0.1 Port=$((port + 1)) CPUs=1
NodeName=n2 NodeHostname=localhost NodeAddr=127.0.0.1 Port=$((port + 2)) CPUs=1
PartitionName=test Nodes=n1,n2 Default=YES State=UP
CONF

start() {
  "${@:2}" >"$base/$1.log" 2>&1 &
  daemons+=($!)
}
PATH=$PATH:/usr/sbin
mungekey --create --keyfile="$base/munge.key"
# --force, because the scratch folder is closed to other users.
start munged munged --foreground --force --socket="$base/munge.socket" --key-file="$base/munge.key" \
  --pid-file="$base/munged.pid" --seed-file="$base/munged.seed"
wait_for munged test -S "$base/munge.socket"
start slurmctld slurmctld -D
start n1 slurmd -D -N n1
start n2 slurmd -D -N n2
nodes_are_idle() { [ "$(sinfo -h -N -o %t 2>/dev/null | grep -cx idle)" = 2 ]; }
wait_for "two idle nodes" nodes_are_idle
for taken in $port $((port + 1)) $((port + 2)); do
  grep -qE "^ *[0-9]+: 0100007F:$(printf %04X "$taken") [0-9A-F:]+ 0A" /proc/net/tcp || fail "Slurm's port $taken is not on loopback"
done

cd "$base/job 100%"
"$CYL" simulate --model WeiSSVM --parameters alpha=2,beta=1,mu=1,kappa=1,lambda=0.5 -n 3000 |
  awk '{ print (NR == 1 ? "site" : "s" int((NR - 2) / 50)) "," $0 }' >"it's data.csv"
batch=(batch "it's data.csv" --by site --bootstrap 19 --seed 5)
queue_is_empty() { local jobs && jobs=$(squeue -h) && [ -z "$jobs" ]; }
"$CYL" "${batch[@]}" --out whole --report whole.html >/dev/null

"$CYL" "${batch[@]}" --out cluster --slurm 3 --sbatch=--partition=nowhere 2>refused.txt && fail "a wrong partition was accepted"
grep -qi "invalid partition" refused.txt || fail "sbatch's own complaint was lost: $(cat refused.txt)"

submit=("${batch[@]}" --out cluster --report cluster.html --slurm 3 --sbatch=--time=10 "--sbatch=--comment=my own")
array=$("$CYL" "${submit[@]}" | sed -n 's/^Submitted job array \([0-9]*\).*/\1/p')
[ "$(squeue -h -o '%l %k' | sort -u)" = "10:00 my own" ] || fail "the user's options did not reach both jobs"

# The group s1 is the first item of task 2.
task_has_begun() { compgen -G 'cluster/items/s1-*.json' >/dev/null; }
wait_for "the first item of task 2" task_has_begun
scancel "${array}_2"
wait_for "the first submission" queue_is_empty
grep -q "shard 2/3 did not finish" cluster/slurm-logs/*_merge.log && [ ! -e cluster/ranking.csv ] || fail "the merge did not name the cancelled task"

"$CYL" "${submit[@]}" >/dev/null
wait_for "the second submission" queue_is_empty
diff -r -x slurm-logs whole cluster && cmp whole.html cluster.html || fail "the batch on Slurm differs from the unbroken run"

# A quiet sbatch, a log of the user's own, and Ctrl-C while waiting.
"$CYL" "${batch[@]}" --out cluster --slurm 1 --sbatch=--quiet --sbatch=--wait "--sbatch=--output=own-%x-%j.txt" >quiet.txt
grep -q WeiSSVM "$(sed -n 's/^The summary will be in \(own-.*\)\.$/\1/p' quiet.txt)" || fail "the summary is not where it was said to be"
"$CYL" "${batch[@]}" --out cluster --slurm 1 --sbatch=--hold --sbatch=--wait 2>stopped.txt &
waiting=$!
both_are_queued() { [ "$(squeue -h | wc -l)" = 2 ]; }
wait_for "two held jobs" both_are_queued
kill "$waiting"
wait "$waiting" && fail "a stopped submission succeeded"
scancel $(sed -n 's/^To cancel: scancel //p' stopped.txt)
wait_for "the jobs that were named to leave: $(cat stopped.txt)" queue_is_empty

# A study, through the printed script.
echo '{ "truths": [{ "model": "JohnsonWehrly", "parameters": { "beta": 1, "mu": 0, "kappa": 1 } }], "sampleSizes": [40], "replicates": 30 }' >spec.json
"$CYL" study spec.json --out study-whole >/dev/null
"$CYL" study spec.json --out study-cluster --slurm 2 --print-script >submit.sh
sh submit.sh >/dev/null
wait_for "the study" queue_is_empty
diff -r -x slurm-logs study-whole study-cluster || fail "the study on Slurm differs from the unbroken run"
