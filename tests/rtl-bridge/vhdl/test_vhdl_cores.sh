#!/bin/bash
# A VHDL core from the command line: the check of its translation, the replay of findings, and errors.
# shellcheck source=tests/lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"
need_tool ghdl

core="my core's \$rtl"
mkdir "$core"
# The comment makes no new translation, but the unused constant does, so no earlier run's check is on record.
sed "s/^architecture rtl of loader is/& constant run : natural := $RANDOM$((RANDOM % 10000)); -- caf\xe9/; s/\$/\r/" \
    "$ZXCOSIM_SOURCE/tests/rtl-bridge/vhdl/data/loader.vhd" >"$core/LOADER.VHD"
echo "entity unused is this is not VHDL" >"$core/unused.vhd"
printf ' ORG 8000h\n NOP\n' >nops.asm
run() {
    zxcosim run nops.asm --rtl "$core" --top loader --compare bus --profile z80n --max-tstates 120 "$@"
}

# A real fault is confirmed, and the check is made only once.
expect 1 run -G skipped=16#8005#
says "translation agrees with GHDL's simulator for .* on every opcode"
says "GHDL's own simulator shows it too"
expect 0 run -G skipped=16#8005# --max-tstates 12
never_says "translation agrees"

# A difference that only the translation shows is not held against the core, now or later.
expect 0 run -G stale=16#8005#
says "translation agrees"
says "carrying on in GHDL's simulator"
expect 0 run -G stale=16#8005#
says "carrying on in GHDL's simulator"

# One that the check itself meets.
expect 0 run -G stale=5 -G period=16
says "disagree: on a, at T-state"

expect 0 run --wave inner.vcd --wave-internals
grep -Eq '^.var .* 16 .* pc ' inner.vcd || fail "the waveform lacks the core's signal pc"
if grep -Eq '^.var .* (_|zxc_)' inner.vcd; then fail "the waveform has the translation's own signals"; fi

expect 1 run -G skipped=16#8005# --simulator ghdl
never_says "translation"
[ "$(find "$core" -type f | wc -l)" = 2 ] || fail "something was written into the user's folder"

# What cannot be translated is simulated.
cp "$ZXCOSIM_SOURCE/tests/rtl-bridge/vhdl/data/loader.vhd" "$core/LOADER.VHD"
sed -i "s/^    wr_n <= '1';/    process begin wr_n <= '1'; wait for 1 ms; end process;/" "$core/LOADER.VHD"
expect 0 run
says "runs in GHDL's simulator, which is slow, because it cannot be translated: .*LOADER.VHD:[0-9]+"

sed -i "s/^    iorq_n <= '1';/    assert pc \/= 16#8003# report \"too far\" severity failure; &/" "$core/LOADER.VHD"
expect 2 run
says "LOADER.VHD:[0-9]+.*too far"

line=$(grep -n "fetching <= reads" "$core/LOADER.VHD" | cut -d: -f1)
sed -i "s/fetching <= reads/fetching <= raeds/" "$core/LOADER.VHD"
expect 2 run
says "/LOADER.VHD:$line:17: no declaration for \"raeds\""

expect 2 run -G speed=1
says "no such generic"

cat >"$core/LOADER.VHD" <<'END'
entity loader is generic (mode : integer); port (clk : in bit; q : out bit); end;
architecture rtl of loader is
    component pll port (clk : in bit; q : out bit); end component;
begin
    u : pll port map (clk, q);
end;
END
expect 2 run
says "LOADER.VHD:1: the generic mode has no default"
expect 2 run -G mode=1
says "the component pll has no VHDL source"
