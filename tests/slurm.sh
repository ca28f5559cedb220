#!/bin/bash
# Runs examples/cluster on a real one-node Slurm, and checks that the array's result equals a single run's.
#
# It needs root, and Debian's slurmctld, slurmd, slurm-client, munge and iproute2. The daemons live in network
# and process namespaces of their own, so they reach nothing else and end with this script.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)

if [ "${1-}" != --inside ]; then
  cargo build --release --manifest-path "$checkout/Cargo.toml"
  exec unshare --net --uts --pid --fork --mount-proc --kill-child "$0" --inside
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
chmod 755 "$work"
mkdir "$work"/{state,spool,array,single}
export PATH=${CARGO_TARGET_DIR:-$checkout/target}/release:$PATH SLURM_CONF=$work/slurm.conf

# Slurm resolves no name unless the host has an address besides loopback.
hostname localhost
ip link set lo up
ip link add slurm0 type veth peer name slurm1
ip address add 192.0.2.1/24 dev slurm0
ip link set slurm0 up

cat > "$SLURM_CONF" <<CONF
ClusterName=ssq
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$work/munge.socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
ReturnToService=2
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
SlurmctldLogFile=$work/slurmctld.log
SlurmdLogFile=$work/slurmd.log
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=ALL Default=YES State=UP
CONF

mungekey --create --keyfile "$work/munge.key"
munged --key-file "$work/munge.key" --socket "$work/munge.socket" --pid-file "$work/munge.pid" \
  --log-file "$work/munge.log" --seed-file "$work/munge.seed"
slurmctld
slurmd
if ! timeout 60 bash -c 'until sinfo --noheader --format %t | grep -qx idle; do sleep 0.5; done'; then
  tail "$work"/slurm*.log
  exit 1
fi

cp "$checkout"/examples/cluster/* "$work/array"
cp "$checkout"/examples/cluster/* "$work/single"
(cd "$work/single" && ssq --set k=0 --set m=1 search.ssq combine.ssq > ../expected)

cd "$work/array"
timeout 300 sbatch --wait job-array.sh
ssq combine.ssq | diff - ../expected

rm part-3.jsonl
if ssq combine.ssq 2> ../refusal; then
  echo "a missing part went unnoticed"
  exit 1
fi
grep -q 'part 3 of 8 is missing' ../refusal
touch ../before
timeout 300 sbatch --wait job-array.sh
[ "$(find . -name 'part-*.jsonl' -newer ../before)" = ./part-3.jsonl ]
ssq combine.ssq | diff - ../expected

echo "The array's result equals the single run's, and submitting again redid only the missing part:"
cat ../expected
