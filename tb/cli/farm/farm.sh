#!/usr/bin/env bash
# Runs `zxcosim verify` in shards, through GNU parallel or as a Slurm job array, and merges their reports.
set -euo pipefail

usage() {
    cat <<'EOF'
usage: farm.sh parallel|slurm SHARDS FOLDER [OPTION OF VERIFY]...

FOLDER takes each shard's report and log, and the merged report.json, report.xml and report.html.
To run one shard again:  FOLDER/shard.sh K; FOLDER/merge.sh
Give the scheduler its options in $PARALLEL or in sbatch's SBATCH_* variables. $ZXCOSIM names the program.

example: farm.sh slurm 16 nightly --rtl cpu/ --top my_cpu --waivers known.txt
EOF
}

refuse() {
    echo "farm.sh: $*" >&2
    exit 2
}

if [ "${1:-}" = --help ]; then
    usage
    exit
elif [ $# -lt 3 ]; then
    usage >&2
    exit 2
fi
scheduler=$1 shards=$2 folder=$3
shift 3

case $scheduler in
parallel) command -v parallel >/dev/null || refuse "install GNU parallel (Debian's package parallel)" ;;
slurm) command -v sbatch >/dev/null || refuse "sbatch is missing (Debian's package slurm-client)" ;;
*) refuse "the scheduler is parallel or slurm, not '$scheduler'" ;;
esac
[[ $shards =~ ^[1-9][0-9]{0,5}$ ]] || refuse "'$shards' is not a number of shards"
program=$(command -v "${ZXCOSIM:-zxcosim}") || refuse "zxcosim is not on the PATH; name it in \$ZXCOSIM"
program=$(realpath -- "$program")

# Waivers are for the merge: only there are whole findings and true counts of hits known.
for_shards=() for_merge=() jobs=(--jobs 1)
while [ $# -gt 0 ]; do
    case ${1%%=*} in
    --shard | --out | --json | --junit | --html | --list) refuse "$1 cannot be given: the results go to FOLDER" ;;
    --jobs | -j*) jobs=() ;;
    esac
    case $1 in
    --waivers=*) for_merge+=("$1") ;;
    --waivers)
        [ $# -gt 1 ] || refuse "--waivers needs a file"
        for_merge+=("$1" "$2")
        shift
        ;;
    *) for_shards+=("$1") ;;
    esac
    shift
done
"$program" verify --list "${for_shards[@]}" "${for_merge[@]}" >/dev/null || exit 2

mkdir -p -- "$folder" || exit 2
folder=$(realpath -- "$folder")
if [ -n "$(ls -A "$folder")" ] && [ ! -e "$folder/shard.sh" ]; then
    refuse "$folder holds other files; give a new folder, or that of an earlier run"
fi
rm -f -- "$folder"/shard-[0-9]*.{json,log} "$folder"/report.{json,xml,html}
# All tasks use one cache, so the first to start builds the RTL and the others wait for it.
cache=$(realpath -m -- "${ZXCOSIM_CACHE:-$folder/cache}")

cat >"$folder/shard.sh" <<EOF
#!/usr/bin/env bash
# Runs one shard: the one that is given, or that of this task of a Slurm array.
shard=\${1:-\${SLURM_ARRAY_TASK_ID:?give the number of a shard}}
stem=${folder@Q}/shard-\$shard
cd ${PWD@Q} || exit 2
ZXCOSIM_CACHE=${cache@Q} exec ${program@Q} verify ${for_shards[*]@Q} ${jobs[*]} \\
    --shard "\$shard/$shards" --out "\$stem" --json "\$stem.json" >"\$stem.log" 2>&1
EOF
cat >"$folder/merge.sh" <<EOF
#!/usr/bin/env bash
# Merges the shards' reports. Its exit status is the verdict.
folder=${folder@Q}
cd ${PWD@Q} || exit 2
exec ${program@Q} merge "\$folder"/shard-[0-9]*.json ${for_merge[*]@Q} \\
    --json "\$folder/report.json" --junit "\$folder/report.xml" --html "\$folder/report.html"
EOF
chmod +x "$folder/shard.sh" "$folder/merge.sh"

# The scheduler's own status says little, since a shard with a finding exits 1. The merge knows what is missing.
case $scheduler in
parallel) (cd "$folder" && seq "$shards" | parallel --joblog jobs.log --workdir . ./shard.sh) || true ;;
slurm) (cd "$folder" && sbatch --wait --job-name zxcosim --array "1-$shards" --output slurm-%a.log shard.sh) || true ;;
esac
exec "$folder/merge.sh"
