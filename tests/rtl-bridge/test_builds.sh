#!/usr/bin/env bash
# Compile errors, odd paths and encodings, an edit that the cache must see, inner waves, and the SystemC kernel.
# shellcheck source=lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"

mkdir broken
printf 'module broken(input clk);\n  wire a = ;\nendmodule\n' >broken/broken.v
expect 2 zxcosim run --rtl broken
says "$PWD/broken/broken.v:2:"
printf 'module broken(input clk);\n  absent part(clk);\nendmodule\n' >broken/broken.v
expect 2 zxcosim run --rtl broken
says "broken.v:2:.*'absent'"
expect 2 zxcosim run --rtl broken --top brokn
says 'did you mean broken'
echo 'wire a;' >hidden.vh
# shellcheck disable=SC2016
printf 'module broken(input clk);\n`include `HEADER\nendmodule\n' >broken/broken.v
expect 2 zxcosim run --rtl broken --define "HEADER=\"$PWD/hidden.vh\""
says 'hidden.vh.*edits to it could be missed'

# The same sources under another path and in another encoding are the same build.
folder="my \$HOME's \"core\""
cp -r "$ZXCOSIM_SOURCE/rtl-bridge/rtl/cpu" "$folder"
sed 's/$/\r/' "$folder/z80n_cpu.v" | iconv -f UTF-8 -t UTF-16 >"$folder/z80n_cpu.V"
rm "$folder/z80n_cpu.v"
echo 'not Verilog at all' >"$folder/notes.v"
find "$folder" -type f -exec cksum {} + >before
expect 0 zxcosim run --rtl "$folder"
find "$folder" -type f -exec cksum {} + | cmp - before || fail "the user's folder was changed"

# An edit to a header, with the file's date kept, is not.
header=$(find "$folder" -name '*.vh' | head -n 1)
cp -p "$header" original
echo 'this does not compile' >>"$header"
touch -r original "$header"
expect 2 zxcosim run --rtl "$folder"
says "$(basename "$header"):[0-9]+"

expect 0 zxcosim run --wave-internals --wave inner.vcd --max-tstates 200
grep -q ' nextreg_cycle ' inner.vcd || fail "the waveform lacks the core's inner signals"

# Under SystemC the verdict and the finding are those of the plain loop.
expect 0 zxcosim run --kernel systemc
expect 1 zxcosim run --profile zilog
grep -A 1 '^FAIL' .output >plain
expect 1 zxcosim run --profile zilog --kernel systemc
grep -A 1 '^FAIL' .output | cmp - plain || fail "the kernels disagree"
