#!/usr/bin/env bash
# The model against the traces of the Zilog die and of the Next's CPU, and against a capture of a real computer.
source "$ZXCOSIM_SOURCE/tests/lib.sh"
need_shared
need_tool xz

check_packed() {
    xz -dc "$ZXCOSIM_SHARED/traces/$1" | zxcosim check - "${@:2}"
}

for profile in zilog next; do
    files=("$ZXCOSIM_SHARED/traces/$profile"/*.vcd.xz)
    [ ${#files[@]} -ge 14 ] || fail "only ${#files[@]} traces of $profile"
    for file in "${files[@]}"; do
        expect 0 check_packed "$profile/${file##*/}" --profile "$profile"
        says "^PASS  [0-9,]{6,} T-states compared, level edge, profile $profile; left out: no pin"
    done
done

expect 1 check_packed zilog/random-wait.vcd.xz --profile next
says 'most from a divergence to the next reset'
expect 1 check_packed next/opcodes-base.vcd.xz --profile zilog

# The chip's own traces, taken up in mid-program: every register must be learnt, and nothing blamed.
for profile in zilog next; do
    xz -dc "$ZXCOSIM_SHARED/traces/$profile/random-storm.vcd.xz" >storm.vcd
    for level in edge tstate bus; do
        expect 0 zxcosim check storm.vcd --profile "$profile" --compare "$level"
    done
    awk '/^#/ && !cut && substr($0, 2) + 0 > 900000 { cut = 1; print; for (id in last) print last[id]; next }
         /^[$]/ || cut { print; next }
         /^b/ { last[$2] = $0; next }
         !/^#/ { last[substr($0, 2)] = $0 }' storm.vcd >middle.vcd
    expect 0 zxcosim check middle.vcd --profile "$profile"
    expect 0 zxcosim diff storm.vcd storm.vcd
    says '^PASS  1[0-9]{2},[0-9]{3} T-states'
done

expect 0 zxcosim check "$ZXCOSIM_SHARED/traces/captures/kc85-20mhz.vcd" --compare tstate --profile zilog
says 'm1_n=/M1 .* a=A15..A0 d=D7..D0'
says '^PASS  4[0-9]{2} T-states compared, level tstate.* left out: .*rfsh_n.*nmi_n'

expect 0 zxcosim diff "$ZXCOSIM_SHARED"/traces/captures/kc85-20mhz.{sr,vcd}
expect 0 zxcosim check - --profile zilog --listing - < <(cat "$ZXCOSIM_SHARED/traces/captures/kc85-cpuclk.sr")
says '^PASS  4,9[0-9]{2} T-states compared, level tstate'
says 'F407  CD 7F E3 +CALL .E37F +17 .* 01AE$'
expect 0 zxcosim check "$ZXCOSIM_SHARED/traces/captures/kc85-cpuclk.sr" --profile zilog --pin a=none
expect 2 zxcosim check "$ZXCOSIM_SHARED/traces/captures/kc85-cpuclk.sr" --compare edge
for file in "$ZXCOSIM_SHARED"/cases/traces/{state-mode.vcd,state-mode.csv,no-address.vcd}; do
    expect 0 zxcosim check "$file" --profile zilog
done
for file in "$ZXCOSIM_SHARED"/cases/traces/{address-halves,flat-names,ascending-range}.vcd; do
    expect 0 zxcosim check "$file"
    never_says 'left out: .*\<a\>'
done
