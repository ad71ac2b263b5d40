#include "tb/program/asm/assembly.h"

enum { BYTES_IN_ROW = 4, MOST_ROWS = 8 };

static void list_bytes(const zxc_assembly *a, uint32_t offset) {
    g_string_append_printf(a->listing, "%04X ", (uint16_t)(a->line_address + offset));
    for (uint32_t i = offset; i < offset + BYTES_IN_ROW; i++)
        if (i < a->line_size)
            g_string_append_printf(a->listing, " %02X", a->program->memory[(uint16_t)(a->line_address + i)]);
        else if (offset == 0)
            g_string_append(a->listing, "   ");
}

/* Line number, address, bytes, T-states (taken/not taken) and source. */
void zxc_asm_list_line(const zxc_assembly *a) {
    GString *out = a->listing;
    g_string_append_printf(out, "%5u%c ", a->scanner.line, a->nesting ? '+' : ' ');
    if (a->has_value && !a->line_size)
        g_string_append_printf(out, "      = %-9.4X", (unsigned)a->value);
    else
        list_bytes(a, 0);
    g_autofree char *tstates = a->tstates == a->short_tstates ? g_strdup_printf("%.0u", a->tstates)
                                                              : g_strdup_printf("%u/%u", a->tstates, a->short_tstates);
    g_string_append_printf(out, " %6s  %s", tstates, a->scanner.text);
    while (g_ascii_isspace(out->str[out->len - 1]))
        g_string_truncate(out, out->len - 1);
    for (uint32_t offset = BYTES_IN_ROW; offset < a->line_size; offset += BYTES_IN_ROW) {
        g_string_append(out, "\n       ");
        if (offset == BYTES_IN_ROW * MOST_ROWS) {
            g_string_append_printf(out, "...   %u bytes in all", a->line_size);
            break;
        }
        list_bytes(a, offset);
    }
    g_string_append_c(out, '\n');
}
