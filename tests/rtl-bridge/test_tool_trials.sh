#!/bin/bash
# A tool that gets the tiny design wrong is named, and nothing passes in silence.
# shellcheck source=tests/lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"
need_tool ghdl

REAL_VERILATOR=$(command -v verilator) REAL_GHDL=$(command -v ghdl)
export REAL_VERILATOR REAL_GHDL

# with TOOL ARGS: runs zxcosim with the script on standard input in the tool's place.
with() {
    rm -rf bin
    mkdir bin
    cat >"bin/$1"
    chmod +x "bin/$1"
    PATH=$PWD/bin:$PATH zxcosim "${@:2}"
}

expect 2 with verilator run <<'END'
#!/bin/bash
echo "Verilator 4.038 2020-07-11"
END
says "needs Verilator 5.006 or later, and verilator --version says: Verilator 4.038"

# This one gives both twins the same X.
ZXCOSIM_CACHE=$scratch/cache expect 2 with verilator run <<'END'
#!/bin/bash
words=()
for word in "$@"; do
    [ "${last:-}" != --x-assign ] || word=0
    words+=("$word")
    last=$word
done
exec "$REAL_VERILATOR" "${words[@]}"
END
says "Verilator $(verilator --version | cut -d' ' -f2) fails a trial on a tiny design.*seeing X goes wrong"
never_says 'PASS|Assertion'

# A GHDL whose netlist is wrong still has its simulator.
printf ' ORG 8000h\n NOP\n' >nops.asm
expect 0 with ghdl run nops.asm --rtl "$ZXCOSIM_SOURCE/tests/rtl-bridge/vhdl/data/loader.vhd" --compare bus \
    --profile z80n --max-tstates 40 <<'END'
#!/bin/bash
set -o pipefail
[ "$1" = --synth ] || exec "$REAL_GHDL" "$@"
"$REAL_GHDL" "$@" | sed 's/\$rol{/$ror{/'
END
says "runs in GHDL's simulator.*GHDL [0-9][^ ]* fails a trial on a tiny design.*a rotation goes wrong"
