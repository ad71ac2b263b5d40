#!/usr/bin/env bash
# Measures each speed beside its yardstick, and prints a table. Run it as ./run bench.
#   --vhdl PATH TOP      a VHDL core, for the rows on translation
#   --machine PATH TOP   a whole machine, in place of the project's own
#   --only ROW,...       of: model lockstep vhdl machine wave check jobs edit growth
set -euo pipefail
here=$(dirname "$(readlink -f "$0")")
build=${ZXCOSIM_BUILD:-$here/../../build}
zxcosim=$build/zxcosim
programs=$build/tests/bench
export ZXCOSIM_DATA=$build/share/zxcosim
rom=/usr/share/spectrum-roms/opense.rom
basic=(--rom "$rom" --frame-interrupt 69888)

vhdl=() machine=() rows=model,lockstep,vhdl,machine,wave,check,jobs,edit,growth
while [ $# -gt 0 ]; do
    case $1:$# in
    --vhdl:[12] | --machine:[12] | --only:1) echo "bench: $1 lacks a value" >&2 && exit 2 ;;
    --vhdl:*) vhdl=("$(readlink -f "$2")" "$3") && shift 3 ;;
    --machine:*) machine=("$(readlink -f "$2")" "$3") && shift 3 ;;
    --only:*) rows=$2 && shift 2 ;;
    *) echo "bench: unknown argument $1" >&2 && exit 2 ;;
    esac
done

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

calculate() {
    awk "BEGIN { printf \"%.${2:-2}f\", $1 }"
}

# measure TIMES COMMAND...: sets cpu and wall (seconds) and memory (MB), from the run that took least CPU.
measure() {
    local times=$1
    shift
    rm -f times
    for _ in $(seq "$times"); do
        /usr/bin/time -a -o times -f '%U %S %e %M' "$@" >output 2>&1 || { cat output >&2 && exit 2; }
    done
    read -r cpu wall memory < <(awk '{ printf "%.2f %.2f %.0f\n", $1 + $2, $3, $4 / 1024 }' times | sort -n | head -n 1)
}

# row WHAT SECONDS YARDSTICK ITS_SECONDS TARGET
row() {
    echo "| $1 | $2 s | $3 | $4 s | $(calculate "$4 / $2") | $5 |"
}

bench_model() {
    local speeds
    speeds=$("$programs/model_speed" "$rom")
    row "CPU model, 1,000 M T-states" "$(calculate "1000 / ${speeds% *}")" z80ex "$(calculate "1000 / ${speeds#* }")" 0.6
}

bench_lockstep() {
    measure 3 "$programs/bare_core" "$rom" 30000000
    local bare=$cpu
    measure 3 "$zxcosim" run "${basic[@]}" --max-tstates 30M
    row "Lockstep, 30 M T-states" "$cpu" "Bare Verilator loop" "$bare" 0.85
}

bench_vhdl() {
    [ ${#vhdl[@]} -gt 0 ] || return 0
    local run=("$zxcosim" run "${basic[@]}" --max-tstates 8M --rtl "${vhdl[0]}" --top "${vhdl[1]}")
    measure 3 env ZXCOSIM_TRANSLATION=plain "${run[@]}"
    local plain=$cpu
    measure 3 "${run[@]}"
    row "Translated \`${vhdl[1]}\`, 8 M T-states" "$cpu" "Plainest translation" "$plain" 2
}

bench_machine() {
    local rtl=()
    [ ${#machine[@]} = 0 ] || rtl=(--rtl "${machine[0]}" --top "${machine[1]}")
    "$zxcosim" asm "$here/busy.asm" -o busy.bin >output
    measure 2 "$programs/bare_machine" busy.bin 8 "${machine[@]}"
    local bare=$cpu
    measure 2 "$zxcosim" run "$here/busy.asm" --machine next --max-frames 8 "${rtl[@]}"
    row "Lockstep with \`${machine[1]:-next_machine}\`, 8 frames" "$cpu" "Bare loop" "$bare" 0.9
}

bench_wave() {
    measure 3 "$programs/bare_core_traced" "$rom" 5000000 bare.vcd
    local bare=$cpu
    measure 3 "$zxcosim" run "${basic[@]}" --max-tstates 5M --wave both.vcd
    row "Lockstep writing a VCD, 5 M T-states" "$cpu" "Bare loop with \`--trace\`" "$bare" 1
    rm bare.vcd both.vcd
}

# trace MEGABYTES: writes trace.vcd, of that size. Its times grow longer as it goes, so one estimate would overshoot.
trace() {
    local tstates=1000000
    for _ in 1 2 3; do
        "$programs/bare_core_traced" "$rom" "$tstates" trace.vcd
        tstates=$(calculate "$tstates * $1 * 1e6 / $(stat -c %s trace.vcd)" 0)
    done
    sync trace.vcd
}

bench_check() {
    trace 1000
    measure 1 vcd2fst trace.vcd trace.fst
    local other=$cpu
    measure 2 "$zxcosim" check trace.vcd --profile z80n
    row "\`check\`, 1 GB of VCD, in $memory MB" "$cpu" "\`vcd2fst\`" "$other" 2
    rm trace.vcd trace.fst
}

bench_jobs() {
    measure 2 "$zxcosim" verify --jobs 1
    local one=$wall
    measure 2 "$zxcosim" verify --jobs 2
    row "\`verify --jobs 2\`, wall time" "$wall" "\`--jobs 1\`" "$one" 1.8
}

# After an edit the cache holds Verilator's runtime and nothing of the core.
bench_edit() {
    local run=(env ZXCOSIM_CACHE="$PWD/cache" "$zxcosim" run)
    measure 1 "${run[@]}"
    cp -r "$here/../../rtl-bridge/rtl/cpu" edited
    sed -i 's/ bus (/ renamed (/' edited/z80n_cpu.v
    measure 1 "${run[@]}" --rtl edited --top z80n_cpu
    echo "| From an edit to the verdict of \`run\`, Verilog, wall time | $wall s | | | | |"
    [ ${#vhdl[@]} -gt 0 ] || return 0
    measure 1 "${run[@]}" --rtl "${vhdl[0]}" --top "${vhdl[1]}"
    echo "| The same for \`${vhdl[1]}\`, with the check against GHDL | $wall s | | | | |"
}

# growth WHAT SECONDS MEGABYTES: the last measurement was of ten times the work.
growth() {
    echo "| Ten times the $1, in $memory MB against $3 MB | $cpu s | A tenth | $2 s | $(calculate "$cpu / $2" 1) | at most 11 |"
}

bench_growth() {
    local short small
    measure 3 "$zxcosim" run "${basic[@]}" --max-tstates 5M
    short=$cpu small=$memory
    measure 2 "$zxcosim" run "${basic[@]}" --max-tstates 50M
    growth T-states "$short" "$small"
    trace 100
    measure 3 "$zxcosim" check trace.vcd --profile z80n
    short=$cpu small=$memory
    trace 1000
    measure 2 "$zxcosim" check trace.vcd --profile z80n
    growth trace "$short" "$small"
}

echo "$(nproc) cores of $(sed -n '0,/^model name/ s/^model name.*: //p' /proc/cpuinfo). Times are CPU time unless they say otherwise."
echo
echo "| What | Time | Beside | Its time | Ratio | Target |"
echo "|---|---|---|---|---|---|"
for name in ${rows//,/ }; do
    declare -F "bench_$name" >/dev/null || { echo "bench: there is no row $name" >&2 && exit 2; }
    "bench_$name"
done
