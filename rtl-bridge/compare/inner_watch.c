#include "rtl-bridge/compare/inner_watch.h"

#include <string.h>

#include "rtl-bridge/compare/origin.h"
#include "support/intern.h"

enum { BYTE_BITS = 8, LIMB_BITS = 32, SUSPECT = 0, ANY = 1, CIRCLES = 2 };

typedef struct {
    zxc_inner_signal side[ZXC_VERSIONS];
    size_t size;
    uint32_t signal;
    unsigned circle;
    uint64_t count;
} twin;

struct zxc_inner_watch {
    const zxc_logic_diff *diff;
    GArray *twins;
    uint32_t *twin_of; /* by signal of the new version */
    guint changed;     /* the twins of the changes come first */
    bool seeks[CIRCLES];
    zxc_first_difference first[CIRCLES];
};

/* Simulators and synthesisers spell case and the scopes of a generate differently. */
static char *plain_name(const char *name) {
    g_autoptr(GString) plain = g_string_new(name);
    g_string_replace(plain, "__BRA__", "_", 0);
    g_string_replace(plain, "__KET__", "_", 0);
    return g_strcanon(g_ascii_strdown(plain->str, -1), G_CSET_a_2_z G_CSET_DIGITS ".", '_');
}

static GHashTable *list_signals(zxc_sim *sim) {
    GHashTable *signals = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    size_t count = 0;
    const zxc_port *ports = zxc_sim_ports(sim, &count);
    for (size_t i = 0; i < count; i++) {
        const zxc_inner_signal port = {ports[i].name, ports[i].width, ports[i].out};
        if (port.value)
            g_hash_table_insert(signals, plain_name(port.name), g_memdup2(&port, sizeof port));
    }
    const zxc_inner_signal *inner = zxc_sim_watch(sim, &count);
    for (size_t i = 0; i < count; i++)
        g_hash_table_insert(signals, plain_name(inner[i].name), g_memdup2(&inner[i], sizeof *inner));
    return signals;
}

static size_t storage_size(unsigned width) {
    size_t size = 1;
    while (size * BYTE_BITS < MIN(width, LIMB_BITS))
        size *= 2;
    return size * ((width + LIMB_BITS - 1) / LIMB_BITS);
}

static void add_twin(zxc_inner_watch *watch, GHashTable *const *signals, uint32_t signal, unsigned circle) {
    if (signal == ZXC_NO_INDEX || watch->twin_of[signal] != ZXC_NO_INDEX)
        return;
    const uint32_t indices[] = {signal, watch->diff->pairing->signals[ZXC_NEWER][signal]};
    twin added = {.signal = signal, .circle = circle};
    for (unsigned version = 0; version < ZXC_VERSIONS; version++) {
        if (indices[version] == ZXC_NO_INDEX)
            return;
        g_autofree char *name = plain_name(ZXC_SIGNAL_AT(watch->diff->netlist[version], indices[version])->name);
        const zxc_inner_signal *found = g_hash_table_lookup(signals[version], name);
        if (!found)
            return;
        added.side[version] = *found;
    }
    added.size = storage_size(added.side[ZXC_NEWER].width);
    if (added.size != storage_size(added.side[ZXC_OLDER].width))
        return;
    watch->twin_of[signal] = watch->twins->len;
    g_array_append_val(watch->twins, added);
}

/* The gates that the changes read within a clock, or else all that reach an output. */
static bool *mark_circle(const zxc_logic_diff *diff, unsigned version, unsigned circle) {
    const zxc_netlist *netlist = diff->netlist[version];
    g_autoptr(GArray) roots = g_array_new(false, false, sizeof(zxc_literal));
    g_autoptr(GHashTable) changed = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < diff->changes->len; i++)
        g_hash_table_add(changed, GUINT_TO_POINTER(g_array_index(diff->changes, zxc_logic_change, i).signal[version]));
    for (guint i = 0; i < netlist->flops->len; i++)
        if (g_hash_table_contains(changed, GUINT_TO_POINTER(ZXC_FLOP_AT(netlist, i)->signal)))
            zxc_flop_inputs(ZXC_FLOP_AT(netlist, i), roots);
    for (guint i = 0; i < netlist->memories->len; i++)
        if (g_hash_table_contains(changed, GUINT_TO_POINTER(ZXC_MEMORY_AT(netlist, i)->signal)))
            zxc_memory_inputs(ZXC_MEMORY_AT(netlist, i), roots);
    for (guint i = 0; i < netlist->ports->len; i++) {
        const zxc_netlist_port *port = ZXC_PORT_AT(netlist, i);
        if (port->out &&
            (circle == ANY || g_hash_table_contains(changed, GUINT_TO_POINTER(zxc_port_signal(netlist, port->name)))))
            g_array_append_vals(roots, port->out, port->width);
    }
    bool *marks = g_new0(bool, netlist->aig->count);
    if (circle == ANY)
        zxc_netlist_mark_sources(netlist, roots, marks);
    for (guint i = 0; i < roots->len; i++)
        marks[zxc_node_of(g_array_index(roots, zxc_literal, i))] = true;
    zxc_aig_mark_cones(netlist->aig, marks);
    /* A signal that is a constant in one version still counts by the other. */
    marks[0] = false;
    return marks;
}

static void add_circle(zxc_inner_watch *watch, GHashTable *const *signals, unsigned circle) {
    for (unsigned version = 0; version < ZXC_VERSIONS; version++) {
        const zxc_netlist *netlist = watch->diff->netlist[version];
        g_autofree bool *marks = mark_circle(watch->diff, version, circle);
        for (guint i = 0; i < netlist->signals->len; i++) {
            const zxc_netlist_signal *signal = ZXC_SIGNAL_AT(netlist, i);
            for (unsigned bit = 0; signal->bits && bit < signal->width; bit++)
                if (marks[zxc_node_of(signal->bits[bit])])
                    add_twin(watch, signals, version == ZXC_NEWER ? i : watch->diff->pairing->signals[version][i],
                             circle);
        }
    }
}

zxc_inner_watch *zxc_inner_watch_new(const zxc_logic_diff *diff, zxc_sim *const sims[ZXC_VERSIONS], bool seeks_origin) {
    const gsize size = (diff->netlist[ZXC_NEWER]->signals->len + 1) * sizeof(uint32_t);
    zxc_inner_watch *watch = g_new(zxc_inner_watch, 1);
    *watch = (zxc_inner_watch){diff, g_array_new(false, false, sizeof(twin)), memset(g_malloc(size), 0xFF, size),
                               .seeks = {seeks_origin, seeks_origin}};
    g_autoptr(GHashTable) newer = list_signals(sims[ZXC_NEWER]), older = list_signals(sims[ZXC_OLDER]);
    GHashTable *const signals[] = {newer, older};
    for (guint i = 0; i < diff->changes->len; i++)
        add_twin(watch, signals, g_array_index(diff->changes, zxc_logic_change, i).signal[ZXC_NEWER], SUSPECT);
    watch->changed = watch->twins->len;
    for (unsigned circle = 0; seeks_origin && circle < CIRCLES; circle++)
        add_circle(watch, signals, circle);
    return watch;
}

void zxc_inner_watch_free(zxc_inner_watch *watch) {
    if (!watch)
        return;
    g_array_unref(watch->twins);
    g_free(watch->twin_of);
    g_free(watch);
}

static twin *twin_at(const zxc_inner_watch *watch, guint index) {
    return &g_array_index(watch->twins, twin, index);
}

static bool differs(const twin *t) {
    if (t->size == 1)
        return *(const uint8_t *)t->side[ZXC_NEWER].value != *(const uint8_t *)t->side[ZXC_OLDER].value;
    return memcmp(t->side[ZXC_NEWER].value, t->side[ZXC_OLDER].value, t->size) != 0;
}

static bool bit_of(const zxc_inner_signal *signal, unsigned bit) {
    if (signal->width <= 2 * LIMB_BITS)
        return zxc_storage_get(signal->value, signal->width) >> bit & 1;
    return ((const uint32_t *)signal->value)[bit / LIMB_BITS] >> bit % LIMB_BITS & 1;
}

static void note_first(zxc_inner_watch *watch, unsigned circle, uint64_t step) {
    const zxc_pairing *pairing = watch->diff->pairing;
    g_autoptr(GArray) bits = g_array_new(false, false, sizeof(zxc_differing_bit));
    for (guint i = 0; i < watch->twins->len; i++) {
        const twin *t = twin_at(watch, i);
        const unsigned width = MAX(t->side[ZXC_NEWER].width, t->side[ZXC_OLDER].width);
        for (unsigned bit = 0; t->circle <= circle && bit < width; bit++)
            if (bit_of(&t->side[ZXC_NEWER], bit) != bit_of(&t->side[ZXC_OLDER], bit))
                g_array_append_val(bits, ((zxc_differing_bit){t->signal, bit}));
    }
    if (!bits->len)
        return;
    const twin *origin = twin_at(watch, watch->twin_of[zxc_find_origin(pairing, bits)]);
    const uint32_t indices[] = {origin->signal, pairing->signals[ZXC_NEWER][origin->signal]};
    zxc_first_difference *first = &watch->first[circle];
    for (unsigned version = 0; version < ZXC_VERSIONS; version++) {
        first->name[version] = zxc_interned(origin->side[version].name);
        first->value[version] = zxc_storage_get(origin->side[version].value, origin->side[version].width);
        first->place[version] = zxc_signal_driver(pairing, version, indices[version]).place;
    }
    first->width = origin->side[ZXC_NEWER].width;
    first->step = step;
    watch->seeks[ANY] = watch->seeks[circle] = false;
}

bool zxc_inner_watch_look(zxc_inner_watch *watch, uint64_t step) {
    bool is_first = false;
    for (guint i = 0; i < watch->twins->len; i++) {
        twin *t = twin_at(watch, i);
        if (i >= watch->changed && !watch->seeks[t->circle])
            break;
        if (!differs(t))
            continue;
        t->count++;
        if (watch->seeks[t->circle]) {
            note_first(watch, t->circle, step);
            is_first = true;
        }
    }
    return is_first;
}

static twin *twin_of_change(const zxc_inner_watch *watch, guint change) {
    const uint32_t signal = g_array_index(watch->diff->changes, zxc_logic_change, change).signal[ZXC_NEWER];
    return signal == ZXC_NO_INDEX || watch->twin_of[signal] == ZXC_NO_INDEX ? NULL
                                                                            : twin_at(watch, watch->twin_of[signal]);
}

bool zxc_inner_watch_shows(const zxc_inner_watch *watch, guint change) {
    return twin_of_change(watch, change) != NULL;
}

uint64_t zxc_inner_watch_take_count(zxc_inner_watch *watch, guint change) {
    twin *t = twin_of_change(watch, change);
    const uint64_t count = t ? t->count : 0;
    if (t)
        t->count = 0;
    return count;
}

bool zxc_inner_watch_first(const zxc_inner_watch *watch, zxc_first_difference *first) {
    *first = watch->first[watch->first[SUSPECT].width ? SUSPECT : ANY];
    return first->width > 0;
}
