#include "tb/suites/next/commentary.h"

#include <string.h>

#include "model/next/ports.h"
#include "model/next/registers.h"
#include "tb/next/fields.h"

static unsigned matched_number(const GMatchInfo *match, int group) {
    g_autofree char *text = g_match_info_fetch(match, group);
    return (unsigned)g_ascii_strtoull(text + (*text == '$'), NULL, *text == '$' ? 16 : 10);
}

static void append_comment(GString *text, const char *line) {
#define NUMBER "(\\$[0-9A-F]+|[0-9]+)"
    static const char *const patterns[] = {"nextreg " NUMBER "," NUMBER, "ld bc,\\$243B : ld a," NUMBER,
                                           "ld bc,(\\$[0-9A-F]{4}) : .*\\(c\\)",
                                           "(?:out |in a,)\\((\\$[0-9A-F]{2})\\)"};
    enum { WRITE, SELECT, PORT };
    const zxc_port_decoder_inputs every_port = {.enables = UINT32_MAX, .timing = ZXC_NEXT_PLUS3};
    for (unsigned kind = 0; kind < G_N_ELEMENTS(patterns) && !strchr(line, ';'); kind++) {
        g_autoptr(GRegex) regex = g_regex_new(patterns[kind], 0, 0, NULL);
        g_autoptr(GMatchInfo) match = NULL;
        if (!g_regex_match(regex, line, 0, &match))
            continue;
        const unsigned number = matched_number(match, 1);
        const zxc_next_ports ports = zxc_decode_port(&every_port, (uint16_t)number);
        const zxc_next_port port =
            ports && strstr(line, "out ") ? (zxc_next_port)__builtin_ctzll(ports) : zxc_first_readable_port(ports);
        const char *name = kind == SELECT          ? zxc_next_describe_register((uint8_t)number)->name
                           : port < ZXC_PORT_COUNT ? zxc_next_port_name(port)
                                                   : NULL;
        if (kind == WRITE)
            zxc_append_nextreg(g_string_append(text, " ; "), number, matched_number(match, 2));
        else if (name)
            g_string_append_printf(text, " ; %s", name);
        return;
    }
}

char *zxc_with_comments(const char *source, const char *test, uint64_t seed) {
    g_auto(GStrv) lines = g_strsplit(source, "\n", -1);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "; from %s, seed %" G_GUINT64_FORMAT "\n", test, seed);
    for (char **line = lines; *line; line++) {
        if (!**line || g_str_has_prefix(*line, "; "))
            continue;
        append_comment(g_string_append(text, *line), *line);
        g_string_append_c(text, '\n');
    }
    return g_string_free(text, false);
}
