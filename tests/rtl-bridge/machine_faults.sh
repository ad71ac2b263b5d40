# shellcheck shell=bash
# Makes a copy of the project's machine with a fault in each peripheral. They share one build: each is switched on by a
# bit of the file fault.hex. `tests` gets the test that meets each, and `blamed` the start of its finding.

mkdir faulty
cp "$ZXCOSIM_SOURCE"/rtl-bridge/rtl/{cpu,next}/* faulty
# It also gets one of the board's controls, which the project's machine lacks.
sed -i -e '$d' -e 's/^module next_machine (/& output wire o_AUDIO_SPEAKER_EXCL,/' faulty/next_machine.v
cat >>faulty/next_machine.v <<'END'
  assign o_AUDIO_SPEAKER_EXCL = (beeper_exclusive);
  integer fault, file;
  initial begin
    file = $fopen("fault.hex", "r");
    if ($fscanf(file, "%h", fault) != 1) $fatal(1, "cannot read fault.hex");
    $fclose(file);
  end
endmodule
END

blamed=() tests=()

# seed TEST BLAME FILE RIGHT WRONG: the fault puts the expression WRONG where the file has RIGHT.
seed() {
    tests+=("$1") blamed+=("$2")
    local text
    text=$(cat "faulty/$3")
    [[ $text == *"$4"* ]] || fail "$3 no longer has '$4'"
    printf '%s\n' "${text/"$4"/"(next_machine.fault[${#tests[@]}] ? ($5) : ($4))"}" >"faulty/$3"
}

seed ports/enables 'Port decoding' next_ports.v 'enabled[LAYER2]' 'enabled[LAYER2-1]'
seed nextreg/read-back-28mhz 'NextREG file, NextREG [$]09' next_registers.v "nr_value & 8'hF7" 'nr_value'
seed paging/ports-28mhz 'Paging' next_paging.v 'port_1ffd[2:1] == 1 ? 7 : 3' 3
seed raster/frame-128k 'Raster' next_raster.v "{9'd455, 9'd136, 9'd128}" "{9'd455, 9'd136, 9'd130}"
seed contention/accesses-48k 'Contention' next_clock.v 'column >= 3' 'column >= 5'
seed speed/changes 'CPU speed' next_clock.v 'mreq_n && iorq_n && m1_n' 'iorq_n && m1_n'
seed dma/copies-28mhz 'DMA' next_dma.v "from - 16'd1" "from - 16'd2"
seed ctc/timers-28mhz 'CTC' next_ctc_channel.v "8'hF0" "8'hF8"
seed im2/priorities-28mhz 'Interrupt controller' next_interrupts.v "{vector_base, n[3:0], 1'b0}" "{vector_base, 1'b0, n[2:0], 1'b0}"
seed copper/waits-28mhz 'Copper' next_copper.v 'line == instruction[8:0]' "line == instruction[8:0] + 9'd1"
seed video/ula-modes 'ULA +frame [01], line' next_ula.v 'ulaplus ? set : flashed' 'ulaplus && set'
seed video/ula-race 'Syncs +frame 0, line 1, column 94' next_video.v 'hc > 47' 'hc > 46'
seed video/palette-mid-line 'Palettes' next_palettes.v '|nr_value[1:0]' '&nr_value[1:0]'
seed dac/ports-28mhz 'DAC, DAC [AD]' next_sound.v "{1'b0, dac[3]}" "{1'b0, dac[0]}"
seed beeper/levels-28mhz 'Beeper, MIC' next_sound.v 'mic ? MIC_LEVEL : 0' 'mic ? EAR_LEVEL : 0'
seed cpu/opcodes-base 'CPU' z80n_alu.v 'x[4] ^ y[4] ^ total[4]' 'x[4] ^ total[4]'
seed nextreg/board-controls 'Beeper' next_machine.v '(beeper_exclusive)' "1'b0"
seed nextreg/defaults '(Beeper|DAC)' next_sound.v '(ear ? EAR_LEVEL : 0)' 'next_machine.vc == 7 && next_machine.hc == 9 ? EAR_LEVEL : 0'

# switch_on NUMBER...: these faults, counted from 1, and no others.
switch_on() {
    local bits=0 number
    echo "with the faults: $*"
    for number in "$@"; do bits=$((bits | 1 << number)); done
    printf '%x\n' "$bits" >fault.hex
}

verify() {
    zxcosim verify --machine next --rtl faulty --top next_machine --profile z80n "$@"
}
