#include "rtl-bridge/compare/reach.h"

static bool is_changed(const zxc_logic_diff *diff, unsigned version, uint32_t signal) {
    for (guint i = 0; i < diff->changes->len; i++)
        if (g_array_index(diff->changes, zxc_logic_change, i).signal[version] == signal)
            return true;
    return false;
}

static void seed(const zxc_logic_diff *diff, unsigned version, zxc_reach *reach) {
    const zxc_netlist *own = diff->netlist[version], *other = diff->netlist[!version];
    reach->flops[version] = g_new(bool, own->flops->len + 1);
    reach->memories[version] = g_new(bool, own->memories->len + 1);
    for (guint i = 0; i < own->flops->len; i++) {
        const uint32_t partner = diff->pairing->flops[version][i];
        reach->flops[version][i] = partner == ZXC_NO_INDEX || !ZXC_FLOP_AT(other, partner)->is_live ||
                                   !ZXC_FLOP_AT(own, i)->is_live ||
                                   is_changed(diff, version, ZXC_FLOP_AT(own, i)->signal);
    }
    for (guint i = 0; i < own->memories->len; i++) {
        const uint32_t partner = diff->pairing->memories[version][i];
        reach->memories[version][i] = partner == ZXC_NO_INDEX || !ZXC_MEMORY_AT(other, partner)->is_live ||
                                      !ZXC_MEMORY_AT(own, i)->is_live ||
                                      is_changed(diff, version, ZXC_MEMORY_AT(own, i)->signal);
    }
}

static bool any_marked(const bool *marks, const zxc_literal *literals, unsigned count) {
    for (unsigned i = 0; i < count; i++)
        if (marks[zxc_node_of(literals[i])])
            return true;
    return false;
}

static bool *mark_nodes(const zxc_netlist *netlist, const bool *flops, const bool *memories) {
    bool *marks = g_new0(bool, netlist->aig->count);
    for (uint32_t node = 1; node < netlist->aig->count; node++) {
        const zxc_aig_node gate = netlist->aig->nodes[node];
        if (gate.left != ZXC_NO_LITERAL) {
            marks[node] = marks[zxc_node_of(gate.left)] || marks[zxc_node_of(gate.right)];
        } else if (gate.right % ZXC_VARIABLE_KINDS == ZXC_VARIABLE_FLOP) {
            marks[node] = flops[gate.right / ZXC_VARIABLE_KINDS];
        } else if (gate.right % ZXC_VARIABLE_KINDS == ZXC_VARIABLE_READ) {
            const zxc_memory_read *read = ZXC_READ_AT(netlist, gate.right / ZXC_VARIABLE_KINDS);
            marks[node] = memories[read->memory] || any_marked(marks, read->address.bits, read->address.width);
        }
    }
    return marks;
}

/* One clock further. True if anything was added. */
static bool spread(const zxc_logic_diff *diff, unsigned version, zxc_reach *reach) {
    const zxc_netlist *netlist = diff->netlist[version];
    g_autofree bool *marks = mark_nodes(netlist, reach->flops[version], reach->memories[version]);
    g_autoptr(GArray) inputs = g_array_new(false, false, sizeof(zxc_literal));
    bool has_spread = false;
    for (guint i = 0; i < netlist->flops->len + netlist->memories->len; i++) {
        const bool is_flop = i < netlist->flops->len;
        const guint index = is_flop ? i : i - netlist->flops->len;
        bool *const *reached = is_flop ? reach->flops : reach->memories;
        if (reached[version][index])
            continue;
        g_array_set_size(inputs, 0);
        if (is_flop)
            zxc_flop_inputs(ZXC_FLOP_AT(netlist, index), inputs);
        else
            zxc_memory_inputs(ZXC_MEMORY_AT(netlist, index), inputs);
        const uint32_t partner = (is_flop ? diff->pairing->flops : diff->pairing->memories)[version][index];
        if (reached[!version][partner] || any_marked(marks, (const zxc_literal *)(void *)inputs->data, inputs->len))
            has_spread = reached[version][index] = true;
    }
    return has_spread;
}

zxc_reach zxc_find_reach(const zxc_logic_diff *diff) {
    zxc_reach reach;
    seed(diff, ZXC_NEWER, &reach);
    seed(diff, ZXC_OLDER, &reach);
    while (spread(diff, ZXC_NEWER, &reach) || spread(diff, ZXC_OLDER, &reach))
        continue;
    return reach;
}

void zxc_reach_clear(zxc_reach *reach) {
    for (unsigned version = 0; version < ZXC_VERSIONS; version++) {
        g_free(reach->flops[version]);
        g_free(reach->memories[version]);
    }
}
