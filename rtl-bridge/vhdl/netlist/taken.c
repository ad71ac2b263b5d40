#include "rtl-bridge/vhdl/netlist/taken.h"

#include <stdlib.h>
#include <string.h>

#include "rtl-bridge/line_coverage.h"
#include "rtl-bridge/vhdl/source/branches.h"

enum { DECIMAL = 10 };

/* For each branch, whether any instance takes it; NULL if there is none. */
static zxc_node **remove_signals(zxc_graph *graph, unsigned count) {
    zxc_node **taken = g_new0(zxc_node *, count + 1);
    unsigned kept = 0;
    for (unsigned i = 0; i < graph->signals->len; i++) {
        const zxc_net_tap tap = g_array_index(graph->signals, zxc_net_tap, i);
        const char *mark = strstr(tap.name, ZXC_BRANCH_SIGNAL);
        const unsigned long number = mark ? strtoul(mark + strlen(ZXC_BRANCH_SIGNAL), NULL, DECIMAL) : count;
        if (number < count)
            taken[number] = taken[number] ? zxc_node_binary(graph, ZXC_OP_OR, taken[number], tap.value) : tap.value;
        else
            g_array_index(graph->signals, zxc_net_tap, kept++) = tap;
    }
    g_array_set_size(graph->signals, kept);
    return taken;
}

void zxc_gather_taken(zxc_graph *graph, GArray *branches, GStrvBuilder *names) {
    g_autofree zxc_node **taken = remove_signals(graph, branches->len);
    unsigned count = 0;
    for (unsigned i = 0; i < branches->len; i++) {
        if (taken[i] && !zxc_is_all(taken[i], false)) {
            g_array_index(branches, zxc_branch, count) = g_array_index(branches, zxc_branch, i);
            taken[count++] = taken[i];
        }
    }
    g_array_set_size(branches, count);
    for (unsigned first = 0; first < count; first += ZXC_BRANCHES_IN_A_WORD) {
        zxc_node *bits[ZXC_BRANCHES_IN_A_WORD];
        for (unsigned i = 0; i < ZXC_BRANCHES_IN_A_WORD; i++)
            bits[ZXC_BRANCHES_IN_A_WORD - 1 - i] = first + i < count ? taken[first + i] : zxc_node_number(graph, 1, 0);
        g_autofree char *name = g_strdup_printf("zxc_word_%u", first);
        const zxc_net_tap tap = {g_string_chunk_insert_const(graph->names, name),
                                 zxc_node_concatenate(graph, bits, ZXC_BRANCHES_IN_A_WORD), NULL};
        g_array_append_val(graph->signals, tap);
        g_strv_builder_add(names, name);
    }
}
