#include "tb/cpu/wording.h"

#include <string.h>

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

const char *zxc_page_prefix(zxc_page page) {
    static const char *const prefixes[ZXC_PAGE_COUNT] = {"", "CB ", "ED ", "DD ", "FD ", "DD CB ", "FD CB "};
    return prefixes[page];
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

bool zxc_begins_instruction(const zxc_step *step) {
    const zxc_position *at = &step->position;
    return at->mcycle == 1 && at->tstate == 1 && !at->waiting && at->cycle != ZXC_CYCLE_BUS_GRANT &&
           (step->pins[ZXC_EXPECTED] & ZXC_CLK) && !step->paused[ZXC_EXPECTED];
}

void zxc_name_instruction(zxc_finding *finding, const zxc_position *position, zxc_quirks quirks,
                          const zxc_program *program) {
    static const uint8_t halt[] = {0x76};
    zxc_set_text(&finding->subject, "%s", zxc_activity_words(position, quirks).text);
    const bool fetched = position->activity == ZXC_ACTIVITY_INSTRUCTION;
    GString *origin = g_string_new("");
    for (unsigned i = 0; fetched && i < position->length; i++)
        g_string_append_printf(origin, "%02X ", position->bytes[i]);
    g_string_append_printf(origin, "at $%04X", position->address);
    g_autofree char *label = program ? zxc_program_describe_address(program, position->address) : NULL;
    if (label)
        g_string_append_printf(origin, ", %s", label);
    g_free(finding->origin);
    finding->origin = g_string_free(origin, false);

    const zxc_words opcode = position->activity == ZXC_ACTIVITY_HALTED
                                 ? zxc_opcode_words(halt, sizeof halt)
                                 : zxc_opcode_words(position->bytes, fetched ? position->length : 0);
    g_free(finding->opcode);
    finding->opcode = *opcode.text ? g_strdup(opcode.text) : NULL;
    const zxc_source_line *line = program && fetched ? zxc_program_line_at(program, position->address) : NULL;
    if (line) {
        g_autofree char *text = g_strstrip(g_strdup(line->text));
        zxc_add_note(finding->notes, "source", "%s:%u: %s", line->file, line->line, text);
    }
}
