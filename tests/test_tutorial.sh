#!/usr/bin/env bash
# Runs the commands of docs/tutorial.md. Each must print the lines that follow it there, and fail only if they say FAIL.
# shellcheck source=tests/lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"
need_tool git
need_tool yosys

export GIT_CONFIG_GLOBAL=/dev/null GIT_{AUTHOR,COMMITTER}_NAME=test GIT_{AUTHOR,COMMITTER}_EMAIL=test@example.invalid
export TMPDIR=$scratch
ln -s "$ZXCOSIM_SOURCE"/{rtl-bridge,examples} .
ln -s "$ZXCOSIM_BUILD" build
gtkwave() {
    [ -s "$1" ]
}

commands=0 command='' shown=()
run_command() {
    [ -n "$command" ] || return 0
    local wanted=0 line pattern
    [[ ${shown[*]} != *FAIL* ]] || wanted=1
    expect $wanted eval "$command" </dev/null
    for line in "${shown[@]}"; do
        # shellcheck disable=SC2001 # each special character is escaped
        pattern=$(sed 's/[][().*+?^$|{}\\]/\\&/g' <<<"$line")
        says "^${pattern//…/.*}\$"
    done
    commands=$((commands + 1)) command='' shown=()
}

while IFS= read -r line; do
    case $line in
    '    $ '*)
        run_command
        command=${line:6}
        ;;
    '    '*) shown+=("${line:4}") ;;
    *) run_command ;;
    esac
done <"$ZXCOSIM_SOURCE/docs/tutorial.md"
((commands >= 20)) || fail "only $commands commands were found"
