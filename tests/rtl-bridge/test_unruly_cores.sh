#!/usr/bin/env bash
# A core that needs a configuration gets a draft of one, and no way of misbehaving passes.
# shellcheck source=lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"

data=$ZXCOSIM_SOURCE/tests/rtl-bridge/data
run=(zxcosim run --random --max-tstates 5000 --rtl "$data/styles/unruly.v" --rtl "$ZXCOSIM_SOURCE/rtl-bridge/rtl/cpu")

expect 2 "${run[@]}"
says 'cannot tell which port of unruly is clk, reset_n'
says '^# not wired: strobes \(output, 8 wide\)'
sed -n '/^\[zxcosim\]/,$p' .output >draft.ini
expect 2 "${run[@]}" --config draft.ini
says 'draft.ini:[0-9]+: put the name of a port in place of the \?'

expect 0 "${run[@]}" --config "$data/configuration-1.ini"
says 'a=page, offset\[7:0\]'

trouble() {
    sed "s/^trouble = 0/trouble = $1/" "$data/configuration-1.ini" >core.ini
    expect "$2" "${run[@]}" --config core.ini
    says "$3"
    never_says '^PASS'
}

trouble 1 2 'called [$]finish at .*/unruly.v:19'
trouble 2 2 'stopped itself .* at .*/unruly.v:20'
trouble 3 2 'the design crashed'
trouble 4 2 'the design hangs'
trouble 5 2 'never settles'
trouble 6 1 '\ba is .*(X|x|unknown)'
trouble 7 2 'fetch'
