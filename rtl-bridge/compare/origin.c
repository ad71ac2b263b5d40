#include "rtl-bridge/compare/origin.h"

static const zxc_netlist_instance *other_instance(const zxc_pairing *pairing, unsigned version, uint32_t signal) {
    const zxc_netlist *other = pairing->netlist[!version];
    const uint32_t partner = pairing->signals[version][signal];
    if (partner != ZXC_NO_INDEX)
        return ZXC_SIGNAL_AT(other, partner)->instance;
    const char *prefix = ZXC_SIGNAL_AT(pairing->netlist[version], signal)->instance->prefix;
    for (guint i = 0; i < other->instances->len; i++)
        if (g_str_equal(((const zxc_netlist_instance *)other->instances->pdata[i])->prefix, prefix))
            return other->instances->pdata[i];
    return NULL;
}

zxc_driver zxc_signal_driver(const zxc_pairing *pairing, unsigned version, uint32_t signal) {
    if (signal == ZXC_NO_INDEX)
        return (zxc_driver){0};
    const zxc_netlist_signal *own = ZXC_SIGNAL_AT(pairing->netlist[version], signal);
    const zxc_netlist_instance *instance = own->instance, *other = other_instance(pairing, version, signal);
    zxc_driver driver = {0};
    if (own->is_input && instance->parent && instance->parent->text)
        driver = zxc_statements_connection(instance->parent->text, other && other->parent ? other->parent->text : NULL,
                                           instance->label, own->local);
    if (!driver.place.file && instance->text)
        driver = zxc_statements_driver(instance->text, other ? other->text : NULL, own->local);
    return driver;
}

static uint32_t node_of_bit(const zxc_pairing *pairing, unsigned version, zxc_differing_bit bit) {
    const uint32_t index = version == ZXC_NEWER ? bit.signal : pairing->signals[ZXC_NEWER][bit.signal];
    const zxc_netlist_signal *signal = ZXC_SIGNAL_AT(pairing->netlist[version], index);
    return signal->bits && bit.bit < signal->width ? zxc_node_of(signal->bits[bit.bit]) : 0;
}

/* Sets `follows`, by position in `bits`, for each that reads another of them through gates. Both versions are asked,
 * since an edit may have cut the path in one. */
static void mark_followers(const zxc_pairing *pairing, unsigned version, const GArray *bits, bool *follows) {
    enum { DIFFERS = 1, FOLLOWS = 2 };
    const zxc_aig *aig = pairing->netlist[version]->aig;
    g_autofree uint8_t *marks = g_new0(uint8_t, aig->count);
    for (guint i = 0; i < bits->len; i++)
        marks[node_of_bit(pairing, version, g_array_index(bits, zxc_differing_bit, i))] = DIFFERS;
    marks[0] = 0;
    for (uint32_t node = 1; node < aig->count; node++)
        if (!zxc_aig_is_variable(aig, node) &&
            (marks[zxc_node_of(aig->nodes[node].left)] || marks[zxc_node_of(aig->nodes[node].right)]))
            marks[node] |= FOLLOWS;
    for (guint i = 0; i < bits->len; i++)
        follows[i] |= (marks[node_of_bit(pairing, version, g_array_index(bits, zxc_differing_bit, i))] & FOLLOWS) != 0;
}

uint32_t zxc_find_origin(const zxc_pairing *pairing, const GArray *bits) {
    enum { ASSIGNED = 1, EDITED_HERE = 2, FIRST = 4, EDITED = 8 };
    g_autofree bool *follows = g_new0(bool, bits->len);
    mark_followers(pairing, ZXC_NEWER, bits, follows);
    mark_followers(pairing, ZXC_OLDER, bits, follows);
    uint32_t best = ZXC_NO_INDEX, signal = ZXC_NO_INDEX;
    int best_rank = -1;
    zxc_driver driver = {0};
    for (guint i = 0; i < bits->len; i++) {
        if (signal != g_array_index(bits, zxc_differing_bit, i).signal) {
            signal = g_array_index(bits, zxc_differing_bit, i).signal;
            driver = zxc_signal_driver(pairing, ZXC_NEWER, signal);
        }
        const int rank = driver.is_edited * EDITED + !follows[i] * FIRST + driver.is_edited_here * EDITED_HERE +
                         driver.is_assigned * ASSIGNED;
        if (rank > best_rank) {
            best_rank = rank;
            best = signal;
        }
    }
    return best;
}
