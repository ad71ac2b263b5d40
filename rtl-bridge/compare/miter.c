#include "rtl-bridge/compare/miter.h"

#include <string.h>

static unsigned version_of(const zxc_miter *miter, const zxc_copier *copier) {
    return copier == &miter->copier[ZXC_NEWER] ? ZXC_NEWER : ZXC_OLDER;
}

static const char *name_of(const zxc_netlist *netlist, uint32_t signal) {
    return signal == ZXC_NO_INDEX ? "(unnamed)" : ZXC_SIGNAL_AT(netlist, signal)->name;
}

static zxc_vector add_variables(zxc_miter *miter, const char *name, unsigned width, zxc_vector address) {
    const zxc_variable_label label = {name, zxc_vector_variables(miter->aig, width, miter->labels->len), address};
    g_array_append_val(miter->labels, label);
    return label.bits;
}

/* A memory may hold anything, so each read gives new variables, unless an earlier one had the same address. */
static zxc_vector read_memory(zxc_copier *copier, uint32_t index, zxc_vector address) {
    zxc_miter *miter = copier->context;
    const unsigned version = version_of(miter, copier);
    const uint32_t partner = miter->pairing->memories[version][index];
    const uint32_t id = version == ZXC_OLDER && partner != ZXC_NO_INDEX ? 2 * partner : 2 * index + version;
    const zxc_netlist_memory *memory = ZXC_MEMORY_AT(copier->from, index);
    const zxc_memory_read *earlier = (const zxc_memory_read *)(void *)miter->reads->data;
    for (guint i = 0; i < miter->reads->len; i++)
        if (earlier[i].memory == id &&
            !memcmp(earlier[i].address.bits, address.bits, address.width * sizeof *address.bits))
            return earlier[i].data;
    zxc_vector data = add_variables(miter, name_of(copier->from, memory->signal), memory->width, address);
    for (guint i = 0; i < miter->reads->len; i++)
        if (earlier[i].memory == id)
            data = zxc_vector_mux(miter->aig, zxc_vector_equal(miter->aig, address, earlier[i].address),
                                  earlier[i].data, data);
    g_array_append_val(miter->reads, ((zxc_memory_read){id, address, data}));
    return data;
}

static void set_inputs(zxc_miter *miter, unsigned version) {
    const zxc_netlist *netlist = miter->pairing->netlist[version];
    for (guint p = 0; p < netlist->ports->len; p++) {
        const zxc_netlist_port *port = ZXC_PORT_AT(netlist, p);
        const zxc_netlist_port *twin =
            version == ZXC_OLDER ? zxc_netlist_find_port(miter->pairing->netlist[ZXC_NEWER], port->name) : NULL;
        const zxc_vector own = add_variables(miter, port->name, port->in ? port->width : 0, (zxc_vector){0});
        for (unsigned i = 0; i < own.width; i++)
            miter->copier[version].map[zxc_node_of(port->in[i])] =
                twin && twin->in && i < twin->width ? zxc_copy(&miter->copier[ZXC_NEWER], twin->in[i]) : own.bits[i];
    }
}

static zxc_vector read_anything(zxc_copier *copier, uint32_t memory, zxc_vector address) {
    (void)address;
    return zxc_vector_variables(copier->to, ZXC_MEMORY_AT(copier->from, memory)->width, 0);
}

/* Takes out of `is_constant` each flip-flop that can change while the rest of them have their initial values. */
static bool free_some(const zxc_netlist *netlist, bool *is_constant) {
    g_autoptr(zxc_aig) aig = zxc_aig_new();
    zxc_copier copier = zxc_copier_new(netlist, aig);
    copier.read = read_anything;
    for (uint32_t node = 1; node < netlist->aig->count; node++)
        if (zxc_aig_is_variable(netlist->aig, node))
            copier.map[node] = zxc_aig_variable(aig, 0);
    for (guint i = 0; i < netlist->flops->len; i++)
        if (is_constant[i])
            copier.map[zxc_node_of(ZXC_FLOP_AT(netlist, i)->value)] = ZXC_FLOP_AT(netlist, i)->initial;
    bool has_freed = false;
    for (guint i = 0; i < netlist->flops->len; i++) {
        const zxc_flop *flop = ZXC_FLOP_AT(netlist, i);
        if (is_constant[i] && (zxc_copy(&copier, flop->next) != flop->initial || aig->is_too_big ||
                               (zxc_copy(&copier, flop->load) && zxc_copy(&copier, flop->loaded) != flop->initial))) {
            is_constant[i] = false;
            has_freed = true;
        }
    }
    return has_freed;
}

/* A flip-flop with no partner may hold anything, unless it plainly never changes. */
static void set_flops(zxc_miter *miter, unsigned version) {
    const zxc_netlist *netlist = miter->pairing->netlist[version], *newer = miter->pairing->netlist[ZXC_NEWER];
    const uint32_t *partners = miter->pairing->flops[version];
    g_autofree bool *is_constant = g_new(bool, netlist->flops->len + 1);
    g_autofree zxc_vector *words = g_new0(zxc_vector, netlist->signals->len + 1);
    for (guint i = 0; i < netlist->flops->len; i++)
        is_constant[i] = partners[i] == ZXC_NO_INDEX && ZXC_FLOP_AT(netlist, i)->is_live;
    while (free_some(netlist, is_constant))
        continue;
    for (guint i = 0; i < netlist->flops->len; i++) {
        const zxc_flop *flop = ZXC_FLOP_AT(netlist, i);
        zxc_literal *value = &miter->copier[version].map[zxc_node_of(flop->value)];
        const unsigned width = flop->signal == ZXC_NO_INDEX ? 0 : ZXC_SIGNAL_AT(netlist, flop->signal)->width;
        if (is_constant[i]) {
            *value = flop->initial;
        } else if (version == ZXC_OLDER && partners[i] != ZXC_NO_INDEX) {
            *value = zxc_copy(&miter->copier[ZXC_NEWER], ZXC_FLOP_AT(newer, partners[i])->value);
        } else {
            /* Always a variable of its own: two flip-flops may claim one bit of a name. */
            if (flop->bit < width && !words[flop->signal].bits)
                words[flop->signal] = add_variables(miter, name_of(netlist, flop->signal), width, (zxc_vector){0});
            const zxc_vector word =
                flop->bit < width ? words[flop->signal] : add_variables(miter, "(unnamed)", 1, (zxc_vector){0});
            *value = zxc_aig_variable(miter->aig, miter->aig->nodes[zxc_node_of(word.bits[0])].right);
            word.bits[flop->bit < width ? flop->bit : 0] = *value;
        }
    }
}

/* The two must be equal wherever `matters` is high. */
static void oblige(zxc_miter *miter, zxc_obligation about, zxc_compared_bit bit, zxc_literal older,
                   zxc_literal matters) {
    bit.differs = zxc_and(miter->aig, matters, zxc_xor(miter->aig, bit.newer, older));
    if (bit.differs == ZXC_LOW)
        return;
    g_autofree char *key =
        g_strdup_printf("%u %u %s %s", about.kind, about.signal[ZXC_NEWER], about.port ? about.port : "", about.aspect);
    guint index = GPOINTER_TO_UINT(g_hash_table_lookup(miter->by_aspect, key));
    if (!index) {
        about.bits = g_array_new(false, false, sizeof(zxc_compared_bit));
        index = g_array_append_val(miter->obligations, about)->len;
        g_hash_table_insert(miter->by_aspect, g_steal_pointer(&key), GUINT_TO_POINTER(index));
    }
    zxc_obligation *obligation = &g_array_index(miter->obligations, zxc_obligation, index - 1);
    g_array_append_val(obligation->bits, bit);
    obligation->differs = zxc_or(miter->aig, obligation->differs, bit.differs);
}

static void oblige_equal(zxc_miter *miter, zxc_obligation about, const char *aspect, unsigned position,
                         zxc_literal newer, zxc_literal older) {
    about.aspect = aspect;
    const zxc_compared_bit bit = {position, .newer = zxc_copy(&miter->copier[ZXC_NEWER], newer),
                                  .source = {newer, older}};
    oblige(miter, about, bit, zxc_copy(&miter->copier[ZXC_OLDER], older), ZXC_HIGH);
}

uint32_t zxc_port_signal(const zxc_netlist *netlist, const char *port) {
    for (guint i = 0; i < netlist->signals->len; i++)
        if (!ZXC_SIGNAL_AT(netlist, i)->instance->parent && g_str_equal(ZXC_SIGNAL_AT(netlist, i)->name, port))
            return i;
    return ZXC_NO_INDEX;
}

static void oblige_outputs(zxc_miter *miter) {
    const zxc_netlist *newer = miter->pairing->netlist[ZXC_NEWER], *older = miter->pairing->netlist[ZXC_OLDER];
    for (guint p = 0; p < newer->ports->len; p++) {
        const zxc_netlist_port *port = ZXC_PORT_AT(newer, p), *twin = zxc_netlist_find_port(older, port->name);
        if (!port->out || !twin || !twin->out)
            continue;
        const zxc_obligation about = {ZXC_PART_OUTPUT,
                                      {zxc_port_signal(newer, port->name), zxc_port_signal(older, twin->name)},
                                      .port = port->name};
        for (unsigned i = 0; i < MIN(port->width, twin->width); i++) {
            oblige_equal(miter, about, "value", i, port->out[i], twin->out[i]);
            oblige_equal(miter, about, "output enable", i, port->driven[i], twin->driven[i]);
        }
    }
}

/* What the flip-flop comes to hold, given what it would hold if it were not being loaded. */
static zxc_literal unless_loaded(zxc_copier *copier, const zxc_flop *flop, zxc_literal otherwise) {
    const zxc_literal load = zxc_copy(copier, flop->load), loaded = zxc_copy(copier, flop->loaded);
    return zxc_mux(copier->to, load, loaded, zxc_copy(copier, otherwise));
}

static void oblige_flop(zxc_miter *miter, const zxc_flop *newer, const zxc_flop *older) {
    zxc_copier *new_copier = &miter->copier[ZXC_NEWER], *old_copier = &miter->copier[ZXC_OLDER];
    zxc_obligation about = {.kind = ZXC_PART_REGISTER, .signal = {newer->signal, older->signal}};
    const bool is_clocked = newer->clock > ZXC_HIGH || older->clock > ZXC_HIGH;
    if (is_clocked)
        oblige_equal(miter, about, "clock", newer->bit, newer->clock, older->clock);
    about.aspect = is_clocked ? "asynchronous reset" : "latched value";
    oblige(miter, about,
           (zxc_compared_bit){newer->bit, .newer = unless_loaded(new_copier, newer, newer->value),
                              .source = {newer->loaded, older->loaded}},
           unless_loaded(old_copier, older, older->value), ZXC_HIGH);
    about.aspect = "next value";
    oblige(miter, about,
           (zxc_compared_bit){newer->bit, .newer = unless_loaded(new_copier, newer, newer->next),
                              .source = {newer->next, older->next}},
           unless_loaded(old_copier, older, older->next), is_clocked);
    oblige_equal(miter, about, "initial value", newer->bit, newer->initial, older->initial);
}

/* What the writes on one clock do to the word at some address. */
typedef struct {
    zxc_literal clock, source;
    zxc_vector is_written, data;
} write_effect;

static GArray *effects_of(zxc_copier *copier, const zxc_netlist_memory *memory, zxc_vector address) {
    zxc_aig *aig = copier->to;
    GArray *effects = g_array_new(false, false, sizeof(write_effect));
    for (guint w = 0; w < memory->writes->len; w++) {
        const zxc_memory_write *write = ZXC_WRITE_AT(memory, w);
        const zxc_literal clock = zxc_copy(copier, write->clock);
        if (!effects->len || g_array_index(effects, write_effect, effects->len - 1).clock != clock) {
            const write_effect none = {clock, write->enable.bits[0], zxc_vector_filled(aig, memory->width, ZXC_LOW),
                                       zxc_vector_filled(aig, memory->width, ZXC_LOW)};
            g_array_append_val(effects, none);
        }
        const write_effect *effect = &g_array_index(effects, write_effect, effects->len - 1);
        const zxc_literal is_here = zxc_vector_equal(aig, zxc_copy_vector(copier, write->address), address);
        for (unsigned i = 0; i < memory->width; i++) {
            const zxc_literal hits = zxc_and(aig, is_here, zxc_copy(copier, write->enable.bits[i]));
            effect->is_written.bits[i] = zxc_or(aig, effect->is_written.bits[i], hits);
            effect->data.bits[i] = zxc_mux(aig, hits, zxc_copy(copier, write->data.bits[i]), effect->data.bits[i]);
        }
    }
    return effects;
}

static void oblige_memory(zxc_miter *miter, const zxc_netlist_memory *newer, const zxc_netlist_memory *older) {
    zxc_obligation about = {.kind = ZXC_PART_MEMORY, .signal = {newer->signal, older->signal}};
    const zxc_vector address = add_variables(miter, "(address)", newer->address_width, (zxc_vector){0});
    g_autoptr(GArray) new_effects = effects_of(&miter->copier[ZXC_NEWER], newer, address);
    g_autoptr(GArray) old_effects = effects_of(&miter->copier[ZXC_OLDER], older, address);
    oblige_equal(miter, about, "number of write clocks", 0, ZXC_HIGH, new_effects->len == old_effects->len);
    for (guint e = 0; e < MIN(new_effects->len, old_effects->len); e++) {
        const write_effect *a = &g_array_index(new_effects, write_effect, e);
        const write_effect *b = &g_array_index(old_effects, write_effect, e);
        about.aspect = "clock";
        oblige(miter, about, (zxc_compared_bit){.newer = a->clock}, b->clock, ZXC_HIGH);
        for (unsigned i = 0; i < newer->width; i++) {
            about.aspect = "write enable";
            oblige(miter, about,
                   (zxc_compared_bit){i, .newer = a->is_written.bits[i], .source = {a->source, b->source}},
                   b->is_written.bits[i], ZXC_HIGH);
            about.aspect = "written data";
            oblige(miter, about, (zxc_compared_bit){i, .newer = a->data.bits[i]}, b->data.bits[i],
                   a->is_written.bits[i]);
        }
    }
    unsigned bit = 0;
    while (bit + 1 < newer->initial.width && newer->initial.bits[bit] == older->initial.bits[bit])
        bit++;
    oblige_equal(miter, about, "initial value", bit, newer->initial.bits[bit], older->initial.bits[bit]);
}

/* The flip-flops of an enumeration follow one another, and share their clock and their reset. */
static void note_range(zxc_miter *miter, guint first) {
    zxc_copier *copier = &miter->copier[ZXC_NEWER];
    zxc_aig *aig = miter->aig;
    const zxc_flop *flops = ZXC_FLOP_AT(copier->from, first);
    const zxc_netlist_signal *signal =
        flops->signal == ZXC_NO_INDEX ? NULL : ZXC_SIGNAL_AT(copier->from, flops->signal);
    if (!signal || !signal->values || g_bit_storage(signal->values) != signal->width || flops->bit ||
        first + signal->width > copier->from->flops->len)
        return;
    enum { NOW, INITIAL, NEXT, LOADED, MOMENTS };
    zxc_vector codes[MOMENTS];
    zxc_literal fits[MOMENTS];
    for (unsigned m = 0; m < MOMENTS; m++)
        codes[m] = zxc_vector_filled(aig, signal->width, ZXC_LOW);
    for (unsigned i = 0; i < signal->width; i++) {
        if (flops[i].signal != flops->signal || flops[i].clock != flops->clock || flops[i].load != flops->load)
            return;
        codes[NOW].bits[i] = zxc_copy(copier, flops[i].value);
        codes[INITIAL].bits[i] = flops[i].initial;
        codes[NEXT].bits[i] = unless_loaded(copier, &flops[i], flops[i].next);
        codes[LOADED].bits[i] = unless_loaded(copier, &flops[i], flops[i].value);
    }
    for (unsigned m = 0; m < MOMENTS; m++)
        fits[m] = zxc_vector_less(aig, codes[m], zxc_vector_number(aig, signal->width, signal->values), false);
    if (fits[INITIAL] == ZXC_HIGH) {
        miter->in_range = zxc_and(aig, miter->in_range, fits[NOW]);
        miter->leaves_range = zxc_or(aig, miter->leaves_range, zxc_not(zxc_and(aig, fits[NEXT], fits[LOADED])));
    }
}

static void clear_obligation(void *obligation) {
    g_array_unref(((zxc_obligation *)obligation)->bits);
}

/* Of a pair that is dead on one side, the live one's variable is as good as free, and nothing need be shown. */
zxc_miter *zxc_miter_new(const zxc_pairing *pairing) {
    const zxc_netlist *newer = pairing->netlist[ZXC_NEWER], *older = pairing->netlist[ZXC_OLDER];
    zxc_miter *miter = g_new(zxc_miter, 1);
    *miter = (zxc_miter){.pairing = pairing,
                         .aig = zxc_aig_new(),
                         .obligations = g_array_new(false, false, sizeof(zxc_obligation)),
                         .labels = g_array_new(false, false, sizeof(zxc_variable_label)),
                         .in_range = ZXC_HIGH,
                         .reads = g_array_new(false, false, sizeof(zxc_memory_read)),
                         .by_aspect = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    g_array_set_clear_func(miter->obligations, clear_obligation);
    for (unsigned version = 0; version < ZXC_VERSIONS; version++) {
        miter->copier[version] = zxc_copier_new(pairing->netlist[version], miter->aig);
        miter->copier[version].read = read_memory;
        miter->copier[version].context = miter;
        set_inputs(miter, version);
        set_flops(miter, version);
    }
    for (guint i = 0; i < newer->flops->len; i++) {
        const uint32_t partner = pairing->flops[ZXC_NEWER][i];
        if (partner != ZXC_NO_INDEX && ZXC_FLOP_AT(newer, i)->is_live && ZXC_FLOP_AT(older, partner)->is_live)
            oblige_flop(miter, ZXC_FLOP_AT(newer, i), ZXC_FLOP_AT(older, partner));
        if (ZXC_FLOP_AT(newer, i)->is_live)
            note_range(miter, i);
    }
    for (guint i = 0; i < newer->memories->len; i++) {
        const uint32_t partner = pairing->memories[ZXC_NEWER][i];
        if (partner != ZXC_NO_INDEX && ZXC_MEMORY_AT(newer, i)->is_live && ZXC_MEMORY_AT(older, partner)->is_live)
            oblige_memory(miter, ZXC_MEMORY_AT(newer, i), ZXC_MEMORY_AT(older, partner));
    }
    oblige_outputs(miter);
    miter->leaves_range = zxc_and(miter->aig, miter->in_range, miter->leaves_range);
    return miter;
}

void zxc_miter_free(zxc_miter *miter) {
    zxc_aig_free(miter->aig);
    g_array_unref(miter->obligations);
    g_array_unref(miter->labels);
    g_array_unref(miter->reads);
    g_hash_table_unref(miter->by_aspect);
    g_free(miter);
}
