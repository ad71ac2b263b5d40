# shellcheck shell=bash
# The property that a known difference never hides a new one, for any design with faults that can be switched on.
# The test gives the functions switch_on and verify.

# hide_faults_behind_others ROUNDS 'FAULT TEST WORDS'...
hide_faults_behind_others() {
    local rounds=${ZXCOSIM_ROUNDS:-$1} state=${ZXCOSIM_SEED:-1} round pick name test words names tests pool
    if [ -n "${ZXCOSIM_SANITIZED:-}" ]; then rounds=1; fi
    for ((round = 0; round < rounds; round++)); do
        pool=("${@:2}") names=() tests=()
        while ((${#names[@]} < 2 + round % 2)); do
            state=$(((state * 1103515245 + 12345) % 2147483648))
            pick=$((state / 65536 % ${#pool[@]}))
            read -r name test words <<<"${pool[pick]}"
            names+=("$name") tests+=(--test "$test")
            pool=("${pool[@]:0:pick}" "${pool[@]:pick+1}")
        done

        switch_on "${names[@]:0:${#names[@]}-1}"
        expect 1 verify "${tests[@]}" --json known.json
        jq -r '.findings[].suggested_waiver' known.json >known.waivers
        expect 0 verify "${tests[@]}" --baseline known.json --seed $((round + 2))
        expect 0 verify "${tests[@]}" --waivers known.waivers

        switch_on "${names[@]}"
        expect 1 verify "${tests[@]}" --baseline known.json
        says "$words"
        expect 1 verify "${tests[@]}" --waivers <(cat known.waivers)
        says "$words"
        expect 1 verify "${tests[@]}" --waivers known.waivers --fail-fast
    done
}
