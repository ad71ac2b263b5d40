# shellcheck shell=bash
# Sourced by every command-line test, which then runs in an empty scratch folder. CTest sets ZXCOSIM (the program),
# ZXCOSIM_SOURCE, ZXCOSIM_BUILD, ZXCOSIM_SHARED, ZXCOSIM_CACHE, and ZXCOSIM_SANITIZED in a sanitizer build.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

zxcosim() {
    "$ZXCOSIM" "$@"
}

fail() {
    echo "FAILED: $*" >&2
    if [ -f "$scratch/.output" ]; then tail -n 60 "$scratch/.output" >&2; fi
    exit 1
}

skip() {
    echo "skipped: $*"
    exit 77
}

need_shared() {
    [ -d "${ZXCOSIM_SHARED:-}" ] || skip "ZXCOSIM_SHARED is not set to the folder of reference material"
}

need_tool() {
    command -v "$1" >/dev/null || skip "$1 is not installed"
}

# expect STATUS COMMAND...: runs the command, and keeps both its outputs for says and never_says.
expect() {
    local wanted=$1 status=0
    shift
    "$@" >"$scratch/.output" 2>&1 || status=$?
    [ "$status" = "$wanted" ] || fail "$* exited $status, expected $wanted"
}

# says REGEX: the last command's output matches.
says() {
    grep -qE -- "$1" "$scratch/.output" || fail "the output lacks /$1/"
}

never_says() {
    if grep -qE -- "$1" "$scratch/.output"; then fail "the output has /$1/"; fi
}
