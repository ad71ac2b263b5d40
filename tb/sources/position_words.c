#include "tb/sources/position_words.h"

#include "tb/report/places.h"

G_GNUC_PRINTF(1, 2) static zxc_words words_of(const char *format, ...) {
    zxc_words words;
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(words.text, sizeof words.text, format, arguments);
    va_end(arguments);
    return words;
}

zxc_words zxc_activity_words(const zxc_position *position, zxc_quirks quirks) {
    char text[ZXC_INSTRUCTION_TEXT_SIZE] = "";
    if (position->length)
        zxc_disassemble(position->bytes, position->length, position->address, quirks, text);
    switch (position->activity) {
    case ZXC_ACTIVITY_HALTED: return words_of("HALT");
    case ZXC_ACTIVITY_INT: return words_of("INT response%s%s", *text ? ": " : "", text);
    case ZXC_ACTIVITY_NMI: return words_of("NMI response");
    case ZXC_ACTIVITY_RESET: return words_of("reset");
    case ZXC_ACTIVITY_INSTRUCTION: break;
    }
    return words_of("%s", *text ? text : position->mcycle ? "opcode fetch" : "");
}

zxc_words zxc_opcode_words(const uint8_t *bytes, size_t size) {
    zxc_page page = ZXC_PAGE_BASE;
    uint8_t opcode = 0;
    if (!zxc_instruction_decode(bytes, size, &page, &opcode))
        return (zxc_words){""};
    return words_of("%s%02X", zxc_page_prefix(page), opcode);
}

zxc_words zxc_mcycle_words(const zxc_position *position) {
    if (position->cycle == ZXC_CYCLE_BUS_GRANT)
        return words_of("BUSAK");
    return position->mcycle && position->cycle != ZXC_CYCLE_RESET ? words_of("M%u", position->mcycle) : (zxc_words){""};
}

zxc_words zxc_tstate_words(const zxc_position *position) {
    if (position->cycle == ZXC_CYCLE_BUS_GRANT)
        return words_of("Tx");
    if (!position->mcycle || position->cycle == ZXC_CYCLE_RESET)
        return (zxc_words){""};
    return position->waiting ? words_of("Tw") : words_of("T%u", position->tstate);
}

const char *zxc_cycle_name(zxc_cycle_kind kind) {
    static const char *const names[] = {
        [ZXC_CYCLE_FETCH] = "fetch",     [ZXC_CYCLE_READ] = "read",       [ZXC_CYCLE_WRITE] = "write",
        [ZXC_CYCLE_IN] = "in",           [ZXC_CYCLE_OUT] = "out",         [ZXC_CYCLE_IDLE] = "idle",
        [ZXC_CYCLE_INT_ACK] = "int-ack", [ZXC_CYCLE_NMI_ACK] = "nmi-ack", [ZXC_CYCLE_BUS_GRANT] = "bus-grant",
        [ZXC_CYCLE_RESET] = "reset",
    };
    return names[kind];
}
