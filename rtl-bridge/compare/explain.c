#include "rtl-bridge/compare/explain.h"

#include "rtl-bridge/compare/origin.h"
#include "support/intern.h"

enum { WIDEST_SHOWN = 32, PART_SHOWN = 8, DIGIT_BITS = 4 };

typedef struct {
    zxc_miter *miter;
    const uint64_t *values;
    unsigned lane;
} example;

static bool level_of(const example *e, zxc_literal literal) {
    return zxc_aig_value(e->values, literal) >> e->lane & 1;
}

static unsigned number_of(const example *e, zxc_vector bits) {
    unsigned number = 0;
    for (unsigned i = 0; i < MIN(bits.width, WIDEST_SHOWN); i++)
        number |= (unsigned)level_of(e, bits.bits[i]) << i;
    return number;
}

/* Marks, by node, enough of the graph to settle the literal: a gate that is low needs only one low operand. */
static bool *find_causes(const example *e, zxc_literal literal) {
    const zxc_aig *aig = e->miter->aig;
    bool *needed = g_new0(bool, aig->count);
    needed[zxc_node_of(literal)] = true;
    for (uint32_t node = zxc_node_of(literal); node > 0; node--) {
        if (!needed[node] || zxc_aig_is_variable(aig, node))
            continue;
        const zxc_literal left = aig->nodes[node].left, right = aig->nodes[node].right;
        const bool is_high = level_of(e, 2 * node);
        const bool takes_right = !level_of(e, right) && (level_of(e, left) || needed[zxc_node_of(right)]);
        needed[zxc_node_of(left)] |= is_high || !takes_right;
        needed[zxc_node_of(right)] |= is_high || takes_right;
    }
    return needed;
}

static char *word_text(const example *e, const zxc_variable_label *label, unsigned first, unsigned width) {
    GString *text = g_string_new(label->name);
    if (label->address.bits)
        g_string_append_printf(text, "($%X)", number_of(e, label->address));
    if (width < label->bits.width)
        g_string_append_printf(text, "[%u:%u]", first + width - 1, first);
    g_string_append_printf(text, " = %s%0*X", width > 1 ? "$" : "", (int)((width + DIGIT_BITS - 1) / DIGIT_BITS),
                           number_of(e, zxc_vector_slice(label->bits, first, width)));
    return g_string_free(text, false);
}

static char **list_values(const example *e, zxc_literal differs) {
    g_autofree bool *needed = find_causes(e, differs);
    g_autoptr(GStrvBuilder) list = g_strv_builder_new();
    for (guint i = 0; i < e->miter->labels->len; i++) {
        const zxc_variable_label *label = &g_array_index(e->miter->labels, zxc_variable_label, i);
        const unsigned step = label->bits.width > WIDEST_SHOWN ? PART_SHOWN : WIDEST_SHOWN;
        for (unsigned first = 0; first < label->bits.width; first += step) {
            const unsigned width = MIN(step, label->bits.width - first);
            bool is_needed = false;
            for (unsigned bit = first; bit < first + width; bit++)
                is_needed |= needed[zxc_node_of(label->bits.bits[bit])];
            g_autofree char *text = is_needed ? word_text(e, label, first, width) : NULL;
            if (text)
                g_strv_builder_add(list, text);
        }
    }
    return g_strv_builder_end(list);
}

/* The signal and its partner, if both have values. */
static bool find_twins(const zxc_pairing *pairing, uint32_t signal, const zxc_netlist_signal **twins) {
    const uint32_t partner = pairing->signals[ZXC_NEWER][signal];
    twins[ZXC_NEWER] = ZXC_SIGNAL_AT(pairing->netlist[ZXC_NEWER], signal);
    twins[ZXC_OLDER] = partner == ZXC_NO_INDEX ? NULL : ZXC_SIGNAL_AT(pairing->netlist[ZXC_OLDER], partner);
    return twins[ZXC_OLDER] && twins[ZXC_NEWER]->bits && twins[ZXC_OLDER]->bits &&
           twins[ZXC_NEWER]->width == twins[ZXC_OLDER]->width;
}

void zxc_prepare_explanations(zxc_miter *miter) {
    const zxc_netlist_signal *twins[ZXC_VERSIONS];
    for (guint i = 0; i < miter->pairing->netlist[ZXC_NEWER]->signals->len; i++)
        for (unsigned version = 0; find_twins(miter->pairing, i, twins) && version < ZXC_VERSIONS; version++)
            for (unsigned bit = 0; bit < twins[version]->width; bit++)
                zxc_copy(&miter->copier[version], twins[version]->bits[bit]);
}

static void find_origin(const example *e, const zxc_compared_bit *compared, zxc_logic_change *change) {
    const zxc_pairing *pairing = e->miter->pairing;
    bool *cones[ZXC_VERSIONS];
    for (unsigned version = 0; version < ZXC_VERSIONS; version++) {
        cones[version] = g_new0(bool, pairing->netlist[version]->aig->count);
        cones[version][zxc_node_of(compared->source[version])] = true;
        zxc_aig_mark_cones(pairing->netlist[version]->aig, cones[version]);
        cones[version][0] = false;
    }
    g_autoptr(GArray) differing = g_array_new(false, false, sizeof(zxc_differing_bit));
    const zxc_netlist_signal *twins[ZXC_VERSIONS];
    for (guint i = 0; i < pairing->netlist[ZXC_NEWER]->signals->len; i++) {
        for (unsigned bit = 0; find_twins(pairing, i, twins) && bit < twins[ZXC_NEWER]->width; bit++) {
            const zxc_literal newer = twins[ZXC_NEWER]->bits[bit], older = twins[ZXC_OLDER]->bits[bit];
            if ((cones[ZXC_NEWER][zxc_node_of(newer)] || cones[ZXC_OLDER][zxc_node_of(older)]) &&
                level_of(e, zxc_copy(&e->miter->copier[ZXC_NEWER], newer)) !=
                    level_of(e, zxc_copy(&e->miter->copier[ZXC_OLDER], older)))
                g_array_append_val(differing, ((zxc_differing_bit){i, bit}));
        }
    }
    g_free(cones[ZXC_NEWER]);
    g_free(cones[ZXC_OLDER]);
    const uint32_t origin = differing->len ? zxc_find_origin(pairing, differing) : ZXC_NO_INDEX;
    if (origin != ZXC_NO_INDEX && origin != change->signal[ZXC_NEWER]) {
        change->origin = zxc_interned(ZXC_SIGNAL_AT(pairing->netlist[ZXC_NEWER], origin)->name);
        change->origin_signal = origin;
        change->origin_place = zxc_signal_driver(pairing, ZXC_NEWER, origin).place;
    }
}

void zxc_explain_change(zxc_miter *miter, const zxc_obligation *obligation, const uint64_t *values, unsigned lane,
                        zxc_logic_change *change) {
    const example e = {miter, values, lane};
    const zxc_compared_bit *bit = &g_array_index(obligation->bits, zxc_compared_bit, 0);
    while (!level_of(&e, bit->differs))
        bit++;
    const uint32_t signal = obligation->signal[ZXC_NEWER];
    const bool is_wide = signal == ZXC_NO_INDEX || ZXC_SIGNAL_AT(miter->pairing->netlist[ZXC_NEWER], signal)->width > 1;
    g_autoptr(GString) how = g_string_new(NULL);
    g_string_printf(how, "the %s", obligation->aspect);
    if (g_str_has_suffix(obligation->aspect, "clock") || g_str_has_suffix(obligation->aspect, "clocks") ||
        g_str_has_suffix(obligation->aspect, "reset")) {
        g_string_append(how, " differs");
    } else {
        if (is_wide)
            g_string_append_printf(how, " of bit %u", bit->position);
        g_string_append_printf(how, " is %d, and was %d", level_of(&e, bit->newer), !level_of(&e, bit->newer));
    }
    change->how = zxc_interned(how->str);
    change->values = list_values(&e, bit->differs);
    find_origin(&e, bit, change);
}
