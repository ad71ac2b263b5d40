#!/usr/bin/env bash
# A known difference never hides a new one in a machine either.
# shellcheck source=lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"
# shellcheck source=rtl-bridge/machine_faults.sh
. "$ZXCOSIM_SOURCE/tests/rtl-bridge/machine_faults.sh"
# shellcheck source=tb/known_differences.sh
. "$ZXCOSIM_SOURCE/tests/tb/known_differences.sh"

# Tests of whole frames are left to a long run.
faults=()
for n in "${!tests[@]}"; do
    if [[ -n ${ZXCOSIM_ROUNDS:-} || ${tests[n]} == *mhz || ${tests[n]} == ports/* || ${tests[n]} == speed/* ]]; then
        faults+=("$((n + 1)) ${tests[n]} ^FAIL  ${blamed[n]}")
    fi
done
hide_faults_behind_others 3 "${faults[@]}"
