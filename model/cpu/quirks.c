#include "model/cpu/quirks.h"

static const zxc_quirk_set quirks[] = {
    {"z80n-opcodes", ZXC_QUIRK_Z80N_OPCODES, "the Next's extra ED opcodes"},
    {"out-c-ff", ZXC_QUIRK_OUT_C_FF, "OUT (C),0 writes $FF"},
    {"ld-a-ir-keeps-parity", ZXC_QUIRK_LD_A_IR_KEEPS_PARITY,
     "an interrupt right after LD A,I or LD A,R leaves P/V set"},
    {"ex-sp-order", ZXC_QUIRK_EX_SP_ORDER, "EX (SP),HL reads and writes the low byte, then the high byte"},
    {"scf-ccf-flags", ZXC_QUIRK_SCF_CCF_FLAGS, "SCF and CCF take flag bits 3 and 5 from A alone"},
    {"bit-memory-flags", ZXC_QUIRK_BIT_MEMORY_FLAGS, "BIT on memory does not take flag bits 3 and 5 from WZ"},
    {"in-flags", ZXC_QUIRK_IN_FLAGS, "IN r,(C) leaves flag bits 3 and 5 alone"},
    {"ld-a-ir-flags", ZXC_QUIRK_LD_A_IR_FLAGS, "LD A,I and LD A,R leave flag bits 3 and 5 alone"},
    {"block-io-flags", ZXC_QUIRK_BLOCK_IO_FLAGS, "block I/O sets the flags of subtracting 1 from B"},
    {"block-compare-flags", ZXC_QUIRK_BLOCK_COMPARE_FLAGS, "block compares take flag bits 3 and 5 from the byte read"},
    {"block-repeat-flags", ZXC_QUIRK_BLOCK_REPEAT_FLAGS,
     "going round again does not change a block instruction's flags"},
    {"otir-idle-address", ZXC_QUIRK_OTIR_IDLE_ADDRESS, "OTIR and OTDR show HL, not the port, in their idle cycle"},
    {"ldpirx-address", ZXC_QUIRK_LDPIRX_ADDRESS, "LDPIRX shows its source address in T1 only, and DE after that"},
    {"indexed-cb-early", ZXC_QUIRK_INDEXED_CB_EARLY, "the opcode after DD CB d is sampled half a clock early"},
    {"wait-rising-edge", ZXC_QUIRK_WAIT_RISING_EDGE, "WAIT is sampled half a clock late, on the rising edge"},
    {"wait-idle", ZXC_QUIRK_WAIT_IDLE, "WAIT also stretches machine cycles that make no bus access"},
    {"busak-late", ZXC_QUIRK_BUSAK_LATE, "BUSAK is released half a clock late"},
    {"no-float", ZXC_QUIRK_NO_FLOAT, "no pin floats: during BUSAK the address is that of the next cycle"},
    {"reset-early", ZXC_QUIRK_RESET_EARLY, "the first fetch comes one clock sooner after reset"},
    {"halt-late", ZXC_QUIRK_HALT_LATE, "HALT falls half a clock late, and rises in T2 of the interrupt's acknowledge"},
    {"nmi-rising-edge", ZXC_QUIRK_NMI_RISING_EDGE, "NMI is sampled on rising edges only"},
    {"ei-survives-nmi", ZXC_QUIRK_EI_SURVIVES_NMI, "an NMI right after EI leaves interrupts enabled"},
    {"retn-no-delay", ZXC_QUIRK_RETN_NO_DELAY, "INT is accepted right after a RETN or RETI that enables it"},
    {"int-ack-iorq", ZXC_QUIRK_INT_ACK_IORQ, "in an acknowledge IORQ ignores WAIT, and may fall early after IM 0"},
    {"im0-no-io", ZXC_QUIRK_IM0_NO_IO, "IN and OUT taken from the bus in IM 0 assert no strobe"},
    {"im0-first-byte", ZXC_QUIRK_IM0_FIRST_BYTE, "in IM 0 every byte but the first is an ordinary read that moves PC"},
    {"reset-af-sp", ZXC_QUIRK_RESET_AF_SP, "RESET sets AF, AF' and SP to $FFFF"},
    {"interrupt-in-grant", ZXC_QUIRK_INTERRUPT_IN_GRANT, "INT and NMI are judged when a bus grant ends, not before it"},
    {"im0-nop-calls", ZXC_QUIRK_IM0_NOP_CALLS, "$00 taken from the bus in IM 0 calls the address stored at PC"},
};

#define CMOS (ZXC_QUIRK_OUT_C_FF | ZXC_QUIRK_LD_A_IR_KEEPS_PARITY)
#define ALL (ZXC_QUIRK(sizeof quirks / sizeof *quirks) - 1)

static const zxc_quirk_set profiles[] = {
    {"zilog", 0, "the NMOS Zilog Z80"},
    {"z80n", ZXC_QUIRK_Z80N_OPCODES, "the NMOS Zilog Z80 with the Next's opcodes"},
    {"next", ALL & ~ZXC_QUIRK_OUT_C_FF, "the Next's shipping CPU, core 3.02.01"},
    {"cmos", CMOS, "the CMOS Zilog Z80"},
};

const zxc_quirk_set *zxc_quirk_at(size_t index) {
    return index < sizeof quirks / sizeof *quirks ? &quirks[index] : NULL;
}

const zxc_quirk_set *zxc_profile_at(size_t index) {
    return index < sizeof profiles / sizeof *profiles ? &profiles[index] : NULL;
}

static bool same_text(const char *a, const char *b) {
    while (*a && *a == *b)
        a++, b++;
    return *a == *b;
}

static const zxc_quirk_set *named(const zxc_quirk_set *(*at)(size_t), const char *name) {
    size_t index = 0;
    while (at(index) && !same_text(at(index)->name, name))
        index++;
    return at(index);
}

const zxc_quirk_set *zxc_quirk_named(const char *name) {
    return named(zxc_quirk_at, name);
}

const zxc_quirk_set *zxc_profile_named(const char *name) {
    return named(zxc_profile_at, name);
}
