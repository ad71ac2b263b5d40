#include "tb/suites/next/pauses.h"

#include <string.h>

#define MARK " T-states go by"

zxc_pause *zxc_time_lines(zxc_next_session *session, unsigned lines, uint64_t ticks) {
    zxc_pause *times = g_new0(zxc_pause, lines), *current = NULL;
    const zxc_source_line *line = NULL;
    for (int address = -1; session->tick < ticks && !session->ending;) {
        const uint64_t before = session->tstates;
        zxc_next_session_advance(session, 1);
        if (session->arrived && session->instruction_address != address) {
            const zxc_source_line *last = line;
            address = session->instruction_address;
            line = zxc_program_line_at(session->trial.program, session->instruction_address);
            if (!line || line->line > lines)
                current = NULL;
            else if (!last || last->line != line->line)
                current = times[line->line - 1].tstates ? NULL : &times[line->line - 1];
        }
        if (current) {
            current->tstates += (uint32_t)(session->tstates - before);
            current->at_28mhz = session->model->speed == ZXC_NEXT_28MHZ;
        }
    }
    return times;
}

void zxc_append_pause(GString *source, zxc_pause pause) {
    enum { ANY_LENGTH = 32 }; /* from here on, NOPs and loads add up to any length */
    const unsigned read = pause.at_28mhz, nop = 4 + read, load = 7 + 2 * read;
    const unsigned loop = 5 + 3 * read, turn = 26 + 5 * read;
    const unsigned turns = MIN((MAX(pause.tstates, loop + ANY_LENGTH) - loop - ANY_LENGTH) / turn, UINT16_MAX);
    unsigned left = pause.tstates - (turns ? loop + turns * turn : 0);
    if (pause.tstates < nop)
        return;
    g_string_append(source, "    ");
    if (turns)
        g_string_append_printf(source, "ld de,%u : dec de : ld a,d : or e : jr nz,$-3 : ", turns);
    for (; left % nop && left >= load; left -= load)
        g_string_append(source, "ld a,0 : ");
    if (left >= nop)
        g_string_append_printf(source, "ds %u : ", left / nop);
    g_string_truncate(source, source->len - strlen(": "));
    g_string_append_printf(source, "; %u" MARK "\n", pause.tstates);
}

bool zxc_is_pause(const char *line) {
    return g_str_has_suffix(line, MARK);
}
