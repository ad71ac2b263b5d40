#include "tb/cpu/wording.h"

#include <string.h>

const char *zxc_span_words(uint64_t edges) {
    static const char *const spans[] = {"", "half a clock", "a clock", "a clock and a half", "two clocks"};
    return spans[MIN(edges, G_N_ELEMENTS(spans) - 1)];
}

const char *zxc_place_of(const zxc_position *position) {
    enum { HALT = 0x76, RST = 0xC7 };
    static _Thread_local const char *opcodes[ZXC_PAGE_COUNT][UINT8_MAX + 1];
    zxc_page page = ZXC_PAGE_BASE;
    uint8_t opcode = HALT;
    const bool decoded = position->activity == ZXC_ACTIVITY_HALTED ||
                         zxc_instruction_decode(position->bytes, position->length, &page, &opcode);
    if (position->activity == ZXC_ACTIVITY_INT)
        return decoded && (page != ZXC_PAGE_BASE || (opcode & RST) != RST)
                   ? zxc_intern("IM 0 %s%02X", zxc_page_prefix(page), opcode)
                   : zxc_interned("INT response");
    if (position->activity == ZXC_ACTIVITY_NMI || !decoded)
        return zxc_interned(position->activity == ZXC_ACTIVITY_NMI ? "NMI response" : "opcode fetch");
    if (!opcodes[page][opcode])
        opcodes[page][opcode] = zxc_intern("%s%02X", zxc_page_prefix(page), opcode);
    return opcodes[page][opcode];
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
