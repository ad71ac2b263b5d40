#include "tb/next/whereabouts.h"

#include "model/cpu/instructions.h"
#include "support/text.h"

static char *place_text(const zxc_program *program, uint16_t address) {
    g_autofree char *label = zxc_program_describe_address(program, address);
    return label ? g_strdup_printf("$%04X (%s)", address, label) : g_strdup_printf("$%04X", address);
}

void zxc_whereabouts_tell(const zxc_whereabouts *w, const zxc_next *model, zxc_quirks quirks,
                          const zxc_program *program, zxc_verdict *verdict) {
    if (w->count == 0)
        return;
    const unsigned count = (unsigned)MIN(w->count, ZXC_RECENT_INSTRUCTIONS);
    const uint16_t address = w->recent[(w->count - 1) % ZXC_RECENT_INSTRUCTIONS];
    uint16_t lowest = address, highest = address;
    for (unsigned i = 0; i < count; i++) {
        lowest = MIN(lowest, w->recent[i]);
        highest = MAX(highest, w->recent[i]);
    }
    uint8_t bytes[ZXC_MAX_INSTRUCTION_BYTES];
    for (unsigned i = 0; i < sizeof bytes; i++)
        bytes[i] = zxc_next_peek(model, (uint16_t)(address + i));
    char text[ZXC_INSTRUCTION_TEXT_SIZE];
    zxc_disassemble(bytes, sizeof bytes, address, quirks, text);
    g_autofree char *place = place_text(program, address);
    g_autofree char *where = g_strdup_printf(
        "at the limit the program was at %s, %s%s; its last %u instructions lay from $%04X to $%04X", place, text,
        zxc_cpu_position(&model->cpu).activity == ZXC_ACTIVITY_HALTED ? ", waiting for an interrupt" : "", count,
        lowest, highest);
    zxc_add_sorted(verdict->notes, where);
    if (w->empty == 0)
        return;
    g_autofree char *from = place_text(program, w->left_from);
    g_autofree char *crash = g_strdup_printf("the program seems to have crashed: it went from %s into empty memory at "
                                             "$%04X, and ran %s of its %s instructions there",
                                             from, w->run_at, zxc_grouped(w->empty).text, zxc_grouped(w->count).text);
    zxc_add_sorted(verdict->notes, crash);
}
