#include "rtl-bridge/compare/netlist/wide_constants.h"

#include <string.h>

#include "support/intern.h"

enum { WORD_BITS = 32, HEX_BITS = 4 };

static bool has_wide_zero(const zxc_dump *dump) {
    for (guint i = 0; i < dump->nets->len; i++) {
        const zxc_net *net = dump->nets->pdata[i];
        if (net->width > WORD_BITS && net->width % WORD_BITS == 0 && zxc_gate_is(net->gate, "$const_ub32") &&
            zxc_gate_parameter(net->gate, 0) == 0)
            return true;
    }
    return false;
}

/* The number of zero bits that a literal ends in, and whether any other comes before them. */
static unsigned trailing_zeros(const char *literal, bool *is_set) {
    const bool is_hex = g_ascii_tolower(*literal) == 'x' && literal[1] == '"';
    unsigned zeros = 0;
    for (const char *c = literal + is_hex; *c; c++) {
        if (*c == '0') {
            zeros += is_hex ? HEX_BITS : 1;
        } else if (!strchr("\"'_", *c)) {
            zeros = 0;
            *is_set = true;
        }
    }
    return zeros;
}

/* A value that has something set and then ends in zeros: 32 or more of them, or `others`. */
static void note_value(const zxc_unit *unit, unsigned first, unsigned end, zxc_netlist *netlist) {
    g_autoptr(GString) literals = g_string_new(NULL);
    bool is_set = false;
    unsigned zeros = 0;
    for (unsigned at = first; at < end; at++) {
        const zxc_token *token = zxc_token_at(unit->file, at);
        if (zxc_tokens_match(unit->file, at, ", others =>")) {
            is_set = true;
            zeros = WORD_BITS;
        }
        if (token->kind != ZXC_TOKEN_LITERAL)
            continue;
        bool is_this_set = false;
        const unsigned more = trailing_zeros(token->word, &is_this_set);
        zeros = is_this_set ? more : zeros + (g_ascii_isdigit(*token->word) ? WORD_BITS : more);
        is_set |= is_this_set;
        g_string_append_printf(literals, "%s ", token->word);
    }
    if (is_set && zeros >= WORD_BITS) {
        const zxc_doubt doubt = {g_string_chunk_insert(netlist->names, literals->str),
                                 {zxc_interned(unit->file->path), zxc_token_at(unit->file, first)->line}};
        g_array_append_val(netlist->doubts, doubt);
    }
}

static bool is_aggregate(const zxc_vhdl_file *file, unsigned at) {
    const unsigned close = zxc_token_at(file, at)->partner;
    return close > at && zxc_tokens_match(file, at - 1, ":=|<=|=>|=|/=|else|' (") &&
           zxc_tokens_find(file, at + 1, close, ",") < close;
}

void zxc_note_wide_constants(const zxc_vhdl_design *design, const zxc_dump *dump, zxc_netlist *netlist) {
    for (guint u = has_wide_zero(dump) ? 0 : design->units->len; u < design->units->len; u++) {
        const zxc_unit *unit = design->units->pdata[u];
        for (unsigned at = unit->is, end; at < unit->end; at = end) {
            end = at + 1;
            if (is_aggregate(unit->file, at))
                end = zxc_token_at(unit->file, at)->partner;
            else if (zxc_token_at(unit->file, at)->kind == ZXC_TOKEN_LITERAL &&
                     strchr(zxc_token_at(unit->file, at)->word, '"'))
                while (zxc_tokens_match(unit->file, end, "&") &&
                       zxc_token_at(unit->file, end + 1)->kind == ZXC_TOKEN_LITERAL)
                    end += 2;
            else
                continue;
            note_value(unit, at, end, netlist);
        }
    }
}
