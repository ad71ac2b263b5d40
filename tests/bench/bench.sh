#!/usr/bin/env bash
# Measures each speed beside its yardstick, and prints a table. Run it as ./run bench.
#   --vhdl PATH TOP      a VHDL core, for the rows on translation
#   --machine PATH TOP   a whole machine, in place of the project's own
#   --edit SCRIPT        for sed -E: a one-line fault for that machine's sources; by default in the T80's refresh counter
#   --release FOLDER     a build folder of the first release; by default one is made from this repository's history
#   --rounds N           how often to run each command, of which the least time counts (3)
#   --only ROW,...       of: machine machine28 alone machine_edit vhdl model traces lockstep bare wave check jobs edit growth
# ZXCOSIM_SHARED names the folder that holds traces/zilog.
set -euo pipefail
here=$(dirname "$(readlink -f "$0")")
build=${ZXCOSIM_BUILD:-$here/../../build}
zxcosim=$build/zxcosim
programs=$build/tests/bench
export ZXCOSIM_DATA=$build/share/zxcosim
rom=/usr/share/spectrum-roms/opense.rom
basic=(--rom "$rom" --frame-interrupt 69888)

first_release=0208a7d
vhdl=() machine=() release='' rounds=3 fault='s/(R\(6 downto 0\) \+) 1/\1 2/'
rows=machine,machine28,alone,machine_edit,vhdl,model,traces,lockstep,bare,wave,check,jobs,edit,growth

fail() {
    echo "bench: $1" >&2
    exit 2
}

while [ $# -gt 0 ]; do
    case $1:$# in
    --vhdl:[12] | --machine:[12] | --edit:1 | --release:1 | --rounds:1 | --only:1) fail "$1 lacks a value" ;;
    --vhdl:*) vhdl=("$(readlink -m "$2")" "$3") && shift 3 ;;
    --machine:*) machine=("$(readlink -m "$2")" "$3") && shift 3 ;;
    --edit:*) fault=$2 && shift 2 ;;
    --release:*) release=$(readlink -m "$2") && shift 2 ;;
    --rounds:*) rounds=$2 && shift 2 ;;
    --only:*) rows=$2 && shift 2 ;;
    *) fail "unknown argument $1" ;;
    esac
done
[[ $rounds =~ ^[1-9][0-9]*$ ]] || fail "--rounds needs a number from 1 up"
[ -z "$release" ] || [ -x "$release/zxcosim" ] || fail "$release holds no zxcosim"
shared=${ZXCOSIM_SHARED:+$(readlink -m "$ZXCOSIM_SHARED")}
machine_rtl=() machine_name=${machine[1]:-next_machine}
[ ${#machine[@]} = 0 ] || machine_rtl=(--rtl "${machine[0]}" --top "${machine[1]}")

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

calculate() {
    awk "BEGIN { printf \"%.${2:-2}f\", $1 }"
}

# record FILE COMMAND...: appends its times. It must exit with $expected, or 0.
record() {
    local status=0
    /usr/bin/time -q -a -o "$1" -f '%U %S %e %M' "${@:2}" >output 2>&1 || status=$?
    [ $status = "${expected:-0}" ] || { cat output >&2 && fail "${*:2} exited with $status"; }
}

# least FILE: sets cpu and wall (seconds) and memory (MB), each the least that was recorded.
least() {
    read -r cpu wall memory < <(awk 'function min(a, b) { return NR == 1 || b < a ? b : a }
        { c = min(c, $1 + $2); w = min(w, $3); m = min(m, $4) } END { printf "%.2f %.2f %.0f\n", c, w, m / 1024 }' "$1")
    rm "$1"
}

measure() {
    for _ in $(seq "$rounds"); do record times "$@"; done
    least times
}

# row WHAT SECONDS YARDSTICK ITS_SECONDS TARGET
row() {
    echo "| $1 | $2 s | $3 | $4 s | $(calculate "$4 / $2") | $5 |"
}

left_out() {
    echo "| $1: left out, as it needs $2 | | | | | |"
}

# Sets old and new, the commands of the first release and of this one. Each has a cache of its own.
find_release() {
    if [ -z "$release" ]; then
        local source=$build/release-$first_release
        release=$source/build
        if [ ! -x "$release/zxcosim" ]; then
            git -C "$here/../.." archive -o "$scratch/release.tar" "$first_release" ||
                fail "this checkout's history lacks $first_release: fetch all of it, or name a build with --release"
            mkdir -p "$source" && tar -xf release.tar -C "$source"
            cmake -S "$source" -B "$release" --log-level=WARNING -DCMAKE_RULE_MESSAGES=OFF >&2
            cmake --build "$release" --parallel "$(nproc)" --target zxcosim >&2
        fi
    fi
    old=(env CCACHE_DISABLE=1 ZXCOSIM_DATA="$release/share/zxcosim" ZXCOSIM_CACHE="$scratch/old" "$release/zxcosim")
    new=(env CCACHE_DISABLE=1 ZXCOSIM_CACHE="$scratch/new" "$zxcosim")
}

# warm ARGS...: fills both caches.
warm() {
    find_release
    record warming "${old[@]}" "$@"
    record warming "${new[@]}" "$@"
}

# beside_release WHAT TARGET ARGS...: the two take turns, so that a change in the machine's load falls on both.
beside_release() {
    for _ in $(seq "$rounds"); do
        record old_times "${old[@]}" "${@:3}"
        record times "${new[@]}" "${@:3}"
    done
    least old_times
    local other=$cpu
    least times
    row "$1" "$cpu" "Release $first_release" "$other" "$2"
}

# machine_row PROGRAM WHAT TARGET
machine_row() {
    local run=(run "$here/$1" --machine next "${machine_rtl[@]}")
    warm "${run[@]}" --max-tstates 1000
    beside_release "Lockstep with \`$machine_name\`, 5 frames $2" "$3" "${run[@]}" --max-frames 5
}

bench_machine() {
    machine_row busy.asm "at 3.5 MHz" 3
}

bench_machine28() {
    machine_row busy28.asm "at 28 MHz with sprites, copper, DMA and sound" 2
}

bench_alone() {
    find_release
    local run=(--machine next --model-only --max-frames 50)
    beside_release "The machine model alone, 50 frames (1 s) at 3.5 MHz" 2 run "$here/busy.asm" "${run[@]}"
    beside_release "The same at 28 MHz, with all at work" 2 run "$here/busy28.asm" "${run[@]}"
}

# Before each round the caches are put back to what they held of the machine as it was.
bench_machine_edit() {
    local what="From a one-line edit of \`$machine_name\` to the finding of \`run\`, wall time"
    [ ${#machine[@]} -gt 0 ] || { left_out "$what" --machine && return; }
    local run=(run "$here/busy.asm" --machine next --max-frames 5 --top "${machine[1]}" --rtl)
    warm run "$here/busy.asm" --machine next --max-tstates 1000 "${machine_rtl[@]}"
    cp -r "${machine[0]}" faulty
    chmod -R u+w faulty
    find faulty -type f \( -iname '*.vhd*' -o -iname '*.v' -o -iname '*.sv' \) -exec sed -i -E -e "$fault" {} +
    ! diff -rq "${machine[0]}" faulty >output || fail "the edit changes nothing in ${machine[0]}: give one with --edit"
    touch before_edit
    for _ in $(seq "$rounds"); do
        expected=1 record old_times "${old[@]}" "${run[@]}" faulty
        expected=1 record times "${new[@]}" "${run[@]}" faulty
        find old new -mindepth 1 -maxdepth 1 -type d -newer before_edit ! -name 'runtime-*' ! -name 'trial-*' -exec rm -r {} +
    done
    least old_times
    local other=$wall
    least times
    row "$what" "$wall" "Release $first_release" "$other" 2
}

bench_traces() {
    local what="\`check\` on the Zilog traces" trace sum=0 other=0
    [ -d "$shared/traces/zilog" ] || { left_out "$what" ZXCOSIM_SHARED && return; }
    for trace in "$shared"/traces/zilog/*.vcd.xz; do
        xz -dc "$trace" >trace.vcd
        measure vcd2fst trace.vcd trace.fst
        other=$(calculate "$other + $cpu")
        measure "$zxcosim" check trace.vcd --profile zilog
        sum=$(calculate "$sum + $cpu")
    done
    row "$what" "$sum" "\`vcd2fst\`" "$other" 2
}

bench_model() {
    local speeds
    speeds=$("$programs/model_speed" "$rom")
    row "CPU model, 1,000 M T-states" "$(calculate "1000 / ${speeds% *}")" z80ex "$(calculate "1000 / ${speeds#* }")" 0.8
}

bench_lockstep() {
    measure "$programs/bare_core" "$rom" 30000000
    local bare=$cpu
    measure "$zxcosim" run "${basic[@]}" --max-tstates 30M
    row "Lockstep, 30 M T-states" "$cpu" "Bare Verilator loop" "$bare" 0.85
}

bench_vhdl() {
    [ ${#vhdl[@]} -gt 0 ] || { left_out "A translated CPU" --vhdl && return; }
    local run=(run "${basic[@]}" --rtl "${vhdl[0]}" --top "${vhdl[1]}")
    warm "${run[@]}" --max-tstates 1000
    beside_release "Translated \`${vhdl[1]}\`, 8 M T-states" 1.5 "${run[@]}" --max-tstates 8M
}

bench_bare() {
    local run=(run "$here/busy.asm" --machine next "${machine_rtl[@]}")
    "$zxcosim" asm "$here/busy.asm" -o busy.bin >output
    record warming "$zxcosim" "${run[@]}" --max-tstates 1000
    measure "$programs/bare_machine" busy.bin 8 "${machine[@]}"
    local bare=$cpu
    measure "$zxcosim" "${run[@]}" --max-frames 8
    row "Lockstep with \`$machine_name\`, 8 frames" "$cpu" "Bare loop" "$bare" ""
}

bench_wave() {
    measure "$programs/bare_core_traced" "$rom" 5000000 bare.vcd
    local bare=$cpu
    measure "$zxcosim" run "${basic[@]}" --max-tstates 5M --wave both.vcd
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
    rounds=1 measure vcd2fst trace.vcd trace.fst
    local other=$cpu
    measure "$zxcosim" check trace.vcd --profile z80n
    row "\`check\`, 1 GB of VCD, in $memory MB" "$cpu" "\`vcd2fst\`" "$other" 2
    rm trace.vcd trace.fst
}

bench_jobs() {
    measure "$zxcosim" verify --jobs 1
    local one=$wall
    measure "$zxcosim" verify --jobs 2
    row "\`verify --jobs 2\`, wall time" "$wall" "\`--jobs 1\`" "$one" 1.8
}

# After an edit the cache holds Verilator's runtime and nothing of the core.
bench_edit() {
    local run=(env ZXCOSIM_CACHE="$PWD/cache" "$zxcosim" run)
    rounds=1 measure "${run[@]}"
    cp -r "$here/../../rtl-bridge/rtl/cpu" edited
    sed -i 's/ bus (/ renamed (/' edited/z80n_cpu.v
    rounds=1 measure "${run[@]}" --rtl edited --top z80n_cpu
    echo "| From an edit to the verdict of \`run\`, Verilog, wall time | $wall s | | | | |"
    [ ${#vhdl[@]} -gt 0 ] || return 0
    rounds=1 measure "${run[@]}" --rtl "${vhdl[0]}" --top "${vhdl[1]}"
    echo "| The same for \`${vhdl[1]}\`, with the check against GHDL | $wall s | | | | |"
}

# growth WHAT SECONDS MEGABYTES: the last measurement was of ten times the work.
growth() {
    echo "| Ten times the $1, in $memory MB against $3 MB | $cpu s | A tenth | $2 s | $(calculate "$cpu / $2" 1) | at most 11 |"
}

bench_growth() {
    local short small
    measure "$zxcosim" run "${basic[@]}" --max-tstates 5M
    short=$cpu small=$memory
    measure "$zxcosim" run "${basic[@]}" --max-tstates 50M
    growth T-states "$short" "$small"
    local run=("$zxcosim" run "$here/busy.asm" --machine next "${machine_rtl[@]}")
    record warming "${run[@]}" --max-tstates 1000
    measure "${run[@]}" --max-frames 3
    short=$cpu small=$memory
    measure "${run[@]}" --max-frames 30
    growth "frames of \`$machine_name\`" "$short" "$small"
    trace 100
    measure "$zxcosim" check trace.vcd --profile z80n
    short=$cpu small=$memory
    trace 1000
    measure "$zxcosim" check trace.vcd --profile z80n
    growth trace "$short" "$small"
}

for name in ${rows//,/ }; do
    declare -F "bench_$name" >/dev/null || fail "there is no row $name"
done
echo "$(nproc) cores of $(sed -n '0,/^model name/ s/^model name.*: //p' /proc/cpuinfo). Times are CPU time unless they say otherwise."
echo
echo "| What | Time | Beside | Its time | Ratio | Target |"
echo "|---|---|---|---|---|---|"
for name in ${rows//,/ }; do
    "bench_$name"
done
