#!/usr/bin/env bash
# Starts a Slurm of one node, runs `verify` on it as a job array, and holds the merge against a local run.
# It is not one of the tests: it needs root and Debian's slurmctld, slurmd, slurm-client, munge, iproute2 and jq.
#
#     sudo tests/tb/cli/farm/one_node_slurm.sh build/zxcosim [OPTION OF VERIFY]...
#
# The daemons live in namespaces of their own. They see no network but a private loopback, use a key and folders that
# are made for the run, and end with the script. A Slurm that the machine already has is not touched.
set -euo pipefail

if [ "${1:-}" != --inside ]; then
    [ $# -ge 1 ] || { echo "usage: $0 ZXCOSIM [OPTION OF VERIFY]..." >&2 && exit 2; }
    for tool in slurmctld slurmd sbatch munged mungekey ip jq; do
        command -v "$tool" >/dev/null || { echo "$tool is not installed" >&2 && exit 2; }
    done
    work=$(mktemp -d /tmp/zxcosim-slurm.XXXXXX)
    trap 'rm -rf "$work"' EXIT
    unshare --net --uts --pid --mount-proc --kill-child "$0" --inside "$work" "$(realpath "$1")" "${@:2}"
    exit
fi
work=$2
export ZXCOSIM=$3 SLURM_CONF=$work/slurm.conf
shift 3
farm=$(dirname "$(realpath "$0")")/../../../tb/cli/farm/farm.sh
shards=4

fail() {
    echo "FAILED: $*" >&2
    tail -n 20 "$work"/*.log >&2
    exit 1
}

ip link set lo up
# The resolver gives Slurm no IPv4 address unless there is one other than 127.0.0.1.
ip address add 127.0.0.2/8 dev lo
hostname localhost
chmod 755 "$work"
mkdir "$work/state" "$work/spool"
cat >"$SLURM_CONF" <<EOF
ClusterName=zxcosim
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$work/munge.socket
SlurmUser=root
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=localhost Default=YES State=UP
EOF

mungekey --create --keyfile "$work/munge.key"
munged --socket "$work/munge.socket" --key-file "$work/munge.key" --log-file "$work/munged.log" \
    --pid-file "$work/munged.pid" --seed-file "$work/munged.seed"
slurmctld -D >"$work/slurmctld.log" 2>&1 &
slurmd -D >"$work/slurmd.log" 2>&1 &
for ((tries = 30; tries > 0; tries--)); do
    [ "$(sinfo --noheader --format %T 2>/dev/null)" != idle ] || break
    sleep 1
done
[ "$tries" -gt 0 ] || fail "the node did not come up"
echo "listening on: $(ss -Hltn | awk '{ print $4 }' | xargs)"

# A report without the paths of its files.
essence() {
    jq -S 'del(.findings[] | .replay, .source_path, .wave_path, .layout_path, .pictures)' "$1"
}

expect_as_local() {
    local status=0
    "$@" >"$work/merge.log" || status=$?
    tail -n 1 "$work/merge.log"
    [ "$status" = "$local_status" ] || fail "exit status $status, and $local_status when run locally"
    [ "$(essence "$work/local.json")" = "$(essence "$work/farm/report.json")" ] || fail "the reports differ"
}

local_status=0
"$ZXCOSIM" verify "$@" --out "$work/local" --json "$work/local.json" | tail -n 1 || local_status=$?
[ "$local_status" != 2 ] || fail "the local run could not be done"
expect_as_local "$farm" slurm "$shards" "$work/farm" "$@"

echo "a task that is cancelled:"
rm "$work/farm/shard-2.json"
scancel "$(sbatch --parsable --hold --array 2 --output /dev/null "$work/farm/shard.sh")"
if "$work/farm/merge.sh" >"$work/merge.log"; then fail "a missing shard passed"; fi
grep -F -- "--shard 2/$shards" "$work/merge.log" || fail "the missing shard is not named"
sbatch --wait --array 2 --output /dev/null "$work/farm/shard.sh" || true
expect_as_local "$work/farm/merge.sh"
echo "the job array merged to the same result as the local run"
