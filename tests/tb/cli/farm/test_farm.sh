#!/usr/bin/env bash
# Shards and merge, through GNU parallel. The project's core under the zilog profile has findings to merge.
source "$ZXCOSIM_SOURCE/tests/lib.sh"
need_tool parallel
need_tool jq
export PARALLEL_HOME=$PWD/parallel

farm() {
    "$ZXCOSIM_SOURCE/tb/cli/farm/farm.sh" parallel "$@"
}

# A report without the paths of its files.
essence() {
    jq -S 'del(.findings[] | .replay, .source_path, .wave_path, .layout_path)' "$1"
}

folder="it's a \$farm {}"
failing=(--profile zilog --test opcodes/ed/2x --test opcodes/ed/3x --test opcodes/ed/4x)
expect 1 zxcosim verify "${failing[@]}" --json local.json
expect 1 farm 3 "$folder" "${failing[@]}"
[ "$(essence local.json)" = "$(essence "$folder/report.json")" ] || fail "the merge differs from the local run"

passing=(--test opcodes/ed/4x --test opcodes/ed/5x --test opcodes/ed/6x)
expect 0 farm 3 good "${passing[@]}"
says '^PASS .* of 3 tests'

# A shard that is killed leaves no report. It can be run again alone.
rm good/shard-2.json
expect 2 good/merge.sh
says '1 of 3 shards is missing; run again with --shard 2/3'
grep -q '<error' good/report.xml || fail "JUnit hides the missing shard"
expect 0 good/shard.sh 2
expect 0 good/merge.sh

expect 2 zxcosim merge good/shard-{1,2,2,3}.json
says 'repeats shard 2/3'
expect 2 zxcosim merge good/shard-{1,2}.json "$folder/shard-3.json"
says 'from another run.*profile differs'
expect 0 zxcosim verify "${passing[@]}" --shard 3/3 --seed 2 --json other.json
expect 2 zxcosim merge good/shard-{1,2}.json other.json
says 'seed differs'
expect 0 zxcosim verify "${passing[@]}" --test opcodes/ed/7x --shard 3/3 --json other.json
expect 2 zxcosim merge good/shard-{1,2}.json other.json
says 'choice of tests differs'
head -c 2000 good/shard-3.json >cut.json
expect 2 zxcosim merge good/shard-{1,2}.json cut.json
says 'cut.json:[0-9]+: not JSON, or cut off'
expect 2 zxcosim merge good/shard-{1,2,3}.json --json good/shard-1.json
expect 0 good/merge.sh

# Shards that cannot build must not leave the earlier run's pass behind.
expect 2 farm 3 good "${passing[@]}" --rtl missing.v --top none
says 'shard-1.json: its run could not be done: .*missing.v'
expect 2 farm 3 good --json x
expect 2 farm 3 . "${passing[@]}"
says 'holds other files'
