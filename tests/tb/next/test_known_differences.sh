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

# A register that is the device's own is taken from it, and all else in its test is still judged.
printf '%s\n' '[own]' 'reason = r' "take = NextREG \$09" >own.waivers
switch_on 2
expect 0 verify --test nextreg/read-back-28mhz --waivers own.waivers
never_says '^lost'
switch_on 1 2
expect 1 verify --test nextreg/read-back-28mhz --test ports/enables --waivers own.waivers
says '^FAIL  Port decoding'
never_says '^FAIL  NextREG file'
