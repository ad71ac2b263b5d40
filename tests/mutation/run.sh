#!/usr/bin/env bash
# How many random faults in the project's own CPU, or in any design, does `zxcosim verify` catch? See docs/mutation.md.
set -euo pipefail

usage="usage: tests/mutation/run.sh [--count 500] [--seed 1] [--jobs N] [--target 95] [--test NAME]... [--out FOLDER]
           [--rtl FOLDER [--top NAME] [-- OPTIONS FOR VERIFY]]"
here=$(cd "$(dirname "$0")" && pwd)
zxcosim=${ZXCOSIM:-$here/../../build/zxcosim}
count=500 seed=1 jobs=$(nproc) target=95 out=zxcosim-out/mutation suite=() rtl="" top=() options=() start=$PWD
readonly SELECTOR_BITS=16 QUICK_PROOF_SECONDS=1 LONG_PROOF_SECONDS=20 FIRST_TESTS='random/*/01'

die() {
    echo "mutation: $*" >&2
    exit 2
}

read_options() {
    while [ $# -gt 0 ]; do
        case $1 in
        --help) echo "$usage" && exit 0 ;;
        --count | --seed | --jobs | --target)
            [[ ${2:-} =~ ^[1-9][0-9]{0,3}$ ]] || die "$1 needs a number from 1 to 9999"
            printf -v "${1#--}" %s "$2"
            ;;
        --test | --out | --rtl | --top)
            [ -n "${2:-}" ] || die "$1 needs a value"
            case $1 in
            --test) suite+=(--test "$2") ;;
            --top) top=(--top "$2") ;;
            *) printf -v "${1#--}" %s "$2" ;;
            esac
            ;;
        --) options=("${@:2}") && return ;;
        *) die "unknown option $1; $usage" ;;
        esac
        shift 2
    done
}

# Writes core.il, a flat netlist of the CPU, and mutants.ys, whose line N makes mutant N.
choose_mutants() {
    yosys -q -p "read_verilog -sv cpu/*.v; hierarchy -top z80n_cpu; proc -norom -noopt; opt_clean; flatten
        opt -nodffe -nosdff; wreduce; techmap -map pmux_chain.v; setundef -zero; opt_clean -purge; rename -enumerate
        write_rtlil core.il; mutate -list $count -seed $seed -ctrl mutant $SELECTOR_BITS 1 -o mutants.ys"
}

# write_netlists SCRIPT [COMMANDS]: writes mutants.v for Verilator, in which the input `mutant` picks one of the script's.
write_netlists() {
    local apart="w:bus.address w:bus.last_address w:bus.data w:sequencer.low_byte w:sequencer.wz_1[45]"
    yosys -q -p "read_rtlil core.il; setattr -mod -unset top; add -input mutant $SELECTOR_BITS; expose w:bus.released
        splitnets -format _ w:sequencer.wz; rename -hide w:* t:\$dff %x:+[Q] %d; rename -hide $apart
        copy z80n_cpu original; script $1; design -save both
        delete original; opt_clean -purge; splitnets -driver; write_verilog -noattr mutants.v
        ${2:-}"
}

# Leaves out the mutants that have a verdict, which makes the rest quicker, and writes proof.aig for ABC too. That joins
# the core and the mutant at each wire that still has a name: the judged pins, and the registers. A register that often
# holds a value of no use is left apart, so that the two may differ there for as long as nothing else shows it.
narrow_netlists() {
    local mutant
    for ((mutant = 1; mutant <= count; mutant++)); do
        [ -e "runs/$mutant/verdict" ] || sed -n "${mutant}p" mutants.ys
    done >left.ys
    write_netlists left.ys "design -load both; read_verilog -sv judged_pins.v; hierarchy
        copy judged_pins judged_original; chtype -map z80n_cpu original judged_original
        flatten judged_*; delete original z80n_cpu; rename -hide c:*; rename -hide w:* w:core.*.* %d; opt_clean
        equiv_make judged_original judged_pins joined; hierarchy -top joined
        techmap -map edge_to_step.v -map equiv_to_assert.v
        read_verilog -sv proof.v; hierarchy -top proof; proc; flatten; opt_clean; formalff -clk2ff
        techmap; setundef -zero -undriven -init; aigmap; opt_clean; write_aiger -zinit -symbols proof.aig"
}

# No input sequence makes a judged pin of mutant $1 differ from the core's. $2 limits the search.
is_harmless() {
    local bit tie=""
    for ((bit = 0; bit < SELECTOR_BITS; bit++)); do tie+="cof mutant[$bit] $(($1 >> bit & 1)); "; done
    # If no register is left, a newer ABC's pdr gives no answer and sat does. Otherwise sat declines.
    yosys-abc -c "read proof.aig; logic; $tie strash; orpos; lcorr; pdr -T $2; sat -C 1000" >"runs/$1/proof.log" 2>&1
    grep -qE '^(Property proved|UNSATISFIABLE)' "runs/$1/proof.log"
}

# verify MUTANT [OPTION]...: exits as `zxcosim verify` does.
verify() (
    cd "runs/$1"
    printf '%x\n' "$1" >mutant.hex
    shift
    "$zxcosim" verify --rtl ../../mutants.v --rtl ../../selected_mutant.v --top selected_mutant \
        --profile z80n --compare edge --fail-fast --jobs 1 "$@" >verify.log 2>&1
)

# Each attempt leaves a verdict only if it settles the matter.
try_to_catch() {
    local status=0
    verify "$@" || status=$?
    case $status in
    0) ;;
    1) echo caught >"runs/$1/verdict" ;;
    *) judge_refusal "runs/$1/verify.log" >"runs/$1/verdict" ;;
    esac
}

judge_refusal() {
    if grep -qE 'never fetches|never settles|the design (hangs|stopped itself)' "$1"; then
        echo caught
    elif [ -n "$rtl" ] && grep -q 'cannot compile' "$1"; then
        echo invalid
    else
        echo error
    fi
}

try_to_excuse() {
    if is_harmless "$@"; then echo harmless >"runs/$1/verdict"; fi
}

give_up() {
    echo survived >"runs/$1/verdict"
}

# The unchanged core must pass, or every mutant would seem to be caught. This also makes the build.
check_baseline() {
    mkdir -p runs/0
    verify 0 "$@" || die "the unchanged core does not pass: see $out/runs/0/verify.log"
}

prepare() {
    cp "$here"/*.v .
    cp -r "$here/../../rtl-bridge/rtl/cpu" .
    choose_mutants || die "Yosys could not read the core"
    write_netlists mutants.ys || die "Yosys could not apply the mutations"
    check_baseline --test "$FIRST_TESTS"
}

# From the cheapest attempt to the dearest. Most mutants fall at the first, which is a part of the whole suite.
judge_mutants() {
    round "a few tests" try_to_catch --test "$FIRST_TESTS"
    narrow_netlists || die "Yosys could not build the proof"
    is_harmless 0 $LONG_PROOF_SECONDS || die "the prover does not find the core equal to itself: see $out/runs/0/proof.log"
    round "a quick proof" try_to_excuse $QUICK_PROOF_SECONDS
    check_baseline "${suite[@]}"
    round "the suite" try_to_catch "${suite[@]}"
    round "a long proof" try_to_excuse $LONG_PROOF_SECONDS
}

describe() {
    sed -n "$1s/.* -mode /-mode /p" mutants.ys
}

# round TITLE ATTEMPT [ARGUMENT]...: makes the attempt on every mutant that has no verdict yet.
round() {
    local mutant running=0
    for ((mutant = 1; mutant <= count; mutant++)); do
        [ ! -e "runs/$mutant/verdict" ] || continue
        if ((running++ >= jobs)); then wait -n; fi
        mkdir -p "runs/$mutant"
        "$2" "$mutant" "${@:3}" &
        if [ -t 2 ]; then printf '\r\033[K%s: mutant %d of %d' "$1" "$mutant" "$count" >&2; fi
    done
    wait
    if [ -t 2 ]; then printf '\r\033[K' >&2; fi
}

report() {
    local mutant verdict
    local -A total=([harmless]=0 [caught]=0 [survived]=0 [invalid]=0 [error]=0)
    for ((mutant = 1; mutant <= count; mutant++)); do
        verdict=$(cat "runs/$mutant/verdict") || die "mutant $mutant was not judged"
        total[$verdict]=$((total[$verdict] + 1))
        if [ "$verdict" = survived ] || [ "$verdict" = error ]; then
            echo "$verdict  $mutant  $(describe "$mutant")"
        fi
    done
    local valid=$((count - total[invalid]))
    local harmful=$((valid - total[harmless]))
    [ "$valid" = "$count" ] || echo "${total[invalid]} edits do not compile, and are left out"
    echo "$valid mutants from seed $seed: ${total[harmless]} proved harmless; of the other $harmful," \
        "${total[caught]} caught and ${total[survived]} survived"
    [ "${total[error]}" = 0 ] || die "verify could not judge ${total[error]} of them: see $out/runs/N/verify.log"
    [ "$harmful" -gt 0 ] || die "no mutant was left to verify: ask for more"
    local tenths=$((1000 * total[caught] / harmful))
    echo "caught $((tenths / 10)).$((tenths % 10))%, target $target%"
    [ $((100 * total[caught])) -ge $((target * harmful)) ]
}

read_options "$@"
for tool in yosys yosys-abc; do command -v $tool >/dev/null || die "$tool is missing: install the package yosys"; done
[ -x "$zxcosim" ] || die "$zxcosim is not built"
zxcosim=$(realpath "$zxcosim")

if [ -n "$rtl" ]; then
    [ -d "$rtl" ] || die "--rtl needs the folder that holds the design, and $rtl is none"
    rtl=$(realpath "$rtl")
    [[ $(realpath -m "$out")/ != "$rtl"/* && $rtl/ != "$(realpath -m "$out")"/* ]] ||
        die "neither of $out and the design's folder may lie in the other: give another --out"
    # shellcheck source=tests/mutation/any_design.sh
    . "$here/any_design.sh"
elif [ $((${#top[@]} + ${#options[@]})) -gt 0 ]; then
    die "--top and options for verify need --rtl"
fi

# Only a folder that an earlier run made is emptied.
if [[ -d $out/runs && (-e $out/selected_mutant.v || -d $out/original) ]]; then
    rm -rf "$out/runs" "$out/cpu" "$out/original"
elif [ -n "$(ls -A "$out" 2>/dev/null)" ]; then
    die "$out is not empty, and is not from an earlier run"
fi
mkdir -p "$out/runs" || die "cannot make $out"
cd "$out"

prepare
judge_mutants
round "survivors" give_up
report
