# shellcheck shell=bash disable=SC2154
# The steps of run.sh for a design given with --rtl, whose faults are edits to its source. It runs in the output folder.

# in_design FOLDER COMMAND [OPTION]...: the user's options may name files, so it runs where the user was.
in_design() (
    local design=$PWD/$1
    cd "$start" && "$zxcosim" "$2" --rtl "$design" "${top[@]}" "${@:3}"
)

# The unchanged design may differ from the model: only what is new counts. Its coverage names the files that it uses.
prepare() {
    local status=0 files
    mkdir runs/0
    cp -rL --no-preserve=mode "$rtl" original || die "cannot copy $rtl"
    in_design original verify "${options[@]}" "${suite[@]}" --out "$PWD/runs/0" --json "$PWD/baseline.json" \
        --lcov "$PWD/coverage.info" >runs/0/verify.log 2>&1 || status=$?
    [ $status -le 1 ] || die "the unchanged design cannot be verified: see $out/runs/0/verify.log"
    mapfile -t files < <(sed -n 's|^SF:.*/original/|original/|p' coverage.info)
    [ ${#files[@]} -gt 0 ] || die "no file of the design has a branch"
    LC_ALL=C awk -v seed="$seed" -f "$here/edits.awk" "${files[@]}" | LC_ALL=C sort | sed -n "1,${count}p" | cut -f2- >edits.txt
    count=$(wc -l <edits.txt)
}

describe() {
    sed -n "$1p" edits.txt | awk -F '\t' '{ sub(/^original\//, "", $1); print $1 ":" $2 "  " $3 }'
}

# Every other file of the copy is a hard link.
make_mutant() {
    local file line text
    [ ! -d "runs/$1/rtl" ] || return 0
    cp -rl original "runs/$1/rtl"
    file=$(sed -n "$1p" edits.txt | cut -f1) line=$(sed -n "$1p" edits.txt | cut -f2) text=$(sed -n "$1p" edits.txt | cut -f4-)
    rm "runs/$1/rtl/${file#original/}"
    text=$text LC_ALL=C awk -v line="$line" '{ print NR == line ? ENVIRON["text"] : $0 }' "$file" >"runs/$1/rtl/${file#original/}"
}

verify() {
    make_mutant "$1"
    in_design "runs/$1/rtl" verify "${options[@]}" --baseline "$PWD/baseline.json" --out "$PWD/runs/$1" --fail-fast --brief \
        --jobs 1 "${@:2}" >"runs/$1/verify.log" 2>&1
}

is_harmless() {
    make_mutant "$1"
    in_design "runs/$1/rtl" prove --against "$PWD/original" --time-limit "$2s" --out "$PWD/runs/$1" \
        >"runs/$1/proof.log" 2>&1
}

judge_mutants() {
    round "a quick proof" try_to_excuse "$QUICK_PROOF_SECONDS"
    round "the suite" try_to_catch "${suite[@]}"
    round "a long proof" try_to_excuse "$LONG_PROOF_SECONDS"
}
