#include "rtl-bridge/vhdl/source/outline.h"

static const char *word_at(const zxc_outline *outline, const zxc_vhdl_file *file, unsigned index) {
    return g_string_chunk_insert_const(outline->texts, zxc_token_at(file, index)->word);
}

static void read_port_map(zxc_outline *outline, const zxc_vhdl_file *file, unsigned bracket, GArray *ports) {
    const unsigned close = zxc_token_at(file, bracket)->partner;
    for (unsigned first = bracket + 1, end = 0; first < close; first = end + 1) {
        end = zxc_tokens_find(file, first, close, ",");
        const unsigned arrow = zxc_tokens_find(file, first, end, "=>"), actual = arrow < end ? arrow + 1 : first;
        zxc_connection connection = {.formal = arrow < end ? word_at(outline, file, first) : NULL,
                                     .is_inverted = zxc_tokens_match(file, actual, "not"),
                                     .is_open = zxc_tokens_match(file, actual, "open")};
        const unsigned name = actual + connection.is_inverted;
        if (actual <= first + 2 && name + 1 == end && zxc_tokens_match(file, name, "?") && !connection.is_open)
            connection.signal = word_at(outline, file, name);
        g_array_append_val(ports, connection);
    }
}

/* "label : [entity | component] [library.]unit [(architecture)] [generic map (...)] port map (...)" */
static void read_instance(zxc_outline *outline, const zxc_vhdl_file *file, unsigned label) {
    unsigned unit = label + 2 + zxc_tokens_match(file, label + 2, "entity|component");
    while (zxc_tokens_match(file, unit, "? . ?"))
        unit += 2;
    unsigned at = zxc_tokens_match(file, unit + 1, "(") ? zxc_token_at(file, unit + 1)->partner + 1 : unit + 1;
    if (zxc_tokens_match(file, at, "generic map ("))
        at = zxc_token_at(file, at + 2)->partner + 1;
    if (zxc_tokens_match(file, at, "port map ("))
        read_port_map(
            outline, file, at + 2,
            zxc_outline_add_instance(outline, word_at(outline, file, unit), word_at(outline, file, label))->ports);
}

/* "target <= one when condition else other;" */
static void read_selection(zxc_outline *outline, const zxc_unit *body, unsigned target) {
    const zxc_vhdl_file *file = body->file;
    const unsigned end = zxc_tokens_find(file, target, body->end, ";");
    const unsigned when = zxc_tokens_find(file, target, end, "when"),
                   otherwise = zxc_tokens_find(file, when, end, "else");
    if (otherwise == end || zxc_tokens_find(file, otherwise, end, "when") < end)
        return;
    g_autoptr(GString) condition = g_string_new("");
    for (unsigned at = when + 1; at < otherwise; at++)
        g_string_append(condition, zxc_token_at(file, at)->word);
    for (unsigned at = target + 2; at < end; at = at + 1 == when ? otherwise + 1 : at + 1) {
        const zxc_selection selection = {word_at(outline, file, target),
                                         g_string_chunk_insert_const(outline->texts, condition->str),
                                         word_at(outline, file, at)};
        if (zxc_tokens_match(file, at, "?"))
            g_array_append_val(outline->selections, selection);
    }
}

zxc_outline *zxc_outline_vhdl(const zxc_vhdl_design *design, const char *entity, const char *user) {
    g_autofree char *name = g_ascii_strdown(entity, -1);
    const zxc_unit *heading = zxc_vhdl_design_find(design, name, true, user);
    const zxc_unit *body = heading ? zxc_vhdl_design_find(design, name, false, heading->file->path) : NULL;
    if (!body)
        return NULL;
    zxc_outline *outline = zxc_outline_new(true);
    g_autoptr(GArray) ports = zxc_interface_list(heading->file, heading->keyword, "port");
    for (unsigned i = 0; i < ports->len; i++)
        g_ptr_array_add(outline->ports, g_string_chunk_insert_const(
                                            outline->texts, g_array_index(ports, zxc_interface_item, i).name->word));
    const zxc_vhdl_file *file = body->file;
    for (unsigned at = body->is; at < body->end; at = MAX(at, zxc_token_at(file, at)->partner) + 1) {
        if (zxc_tokens_match(file, at, "signal ? ,|:"))
            for (unsigned i = at + 1; zxc_tokens_match(file, i - 1, "signal|, ?"); i += 2)
                g_ptr_array_add(outline->signals, (gpointer)word_at(outline, file, i));
        else if (zxc_tokens_match(file, at - 1, ";|begin|generate ? :"))
            read_instance(outline, file, at);
        else if (zxc_tokens_match(file, at - 1, ";|begin ? <="))
            read_selection(outline, body, at);
    }
    return outline;
}
