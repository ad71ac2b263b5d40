/* Each flip-flop and memory has a colour: that of its pair, or until it has one, that of its shape. Keys are worked out
 * from the colours around it, and two are paired when they alone have some key. Each new pair sharpens the keys of its
 * neighbours, so pairs spread inwards from the ports. */
#include "rtl-bridge/compare/pairing.h"

#include <string.h>

#include "support/random.h"

typedef enum {
    NAME,
    LOCAL_NAME, /* the same, in an instance of another name */
    WORD,       /* another bit of its signal has been paired */
    STRUCTURE,  /* its gates */
    BEHAVIOUR,  /* what they make of some patterns */
    SUPPORT,    /* what they read */
    READERS,
    INSTANCE,
    SHAPE,
    FEATURES
} feature;

#define BY(f) (1U << (f))

/* The surest come first. Where `in_order` is set, several of one key are paired in the order of their declarations. */
static const struct {
    unsigned features;
    bool in_order;
} passes[] = {
    {BY(STRUCTURE) | BY(READERS) | BY(SHAPE), false},
    {BY(LOCAL_NAME) | BY(SHAPE), false},
    {BY(WORD), false},
    {BY(LOCAL_NAME) | BY(SUPPORT), false},
    {BY(BEHAVIOUR) | BY(SUPPORT) | BY(READERS), false},
    {BY(STRUCTURE) | BY(SHAPE), false},
    {BY(BEHAVIOUR) | BY(SUPPORT), false},
    {BY(SUPPORT) | BY(READERS) | BY(SHAPE), false},
    {BY(READERS) | BY(SHAPE), false},
    {BY(SUPPORT) | BY(SHAPE), false},
    {BY(READERS) | BY(BEHAVIOUR), false},
    {BY(STRUCTURE) | BY(READERS) | BY(SHAPE), true},
    {BY(SUPPORT) | BY(READERS) | BY(SHAPE), true},
    {BY(INSTANCE) | BY(SHAPE), true},
    {BY(SHAPE), true},
};

enum { SIMULATIONS = 8, SKETCH_LANES = 8, MOST_NODE_VISITS = 100000000 };

/* A set, as the least of each of several hashes of its members. */
typedef struct {
    uint16_t least[SKETCH_LANES];
} sketch;

/* A flip-flop or a memory. */
typedef struct {
    uint32_t *partner, index, signal, bit;
    bool is_memory, is_live;
    unsigned line;
    guint first_input, end_input;
    uint64_t size, colour, keys[FEATURES];
} element;

typedef struct {
    const zxc_netlist *netlist;
    element *elements; /* the flip-flops, then the memories */
    uint32_t count;
    GArray *inputs; /* of zxc_literal */
    uint64_t *values;
    sketch *sketches;
    uint64_t *words; /* by signal: a key that it shares with the one that its bits have been paired with */
} side;

static uint64_t mix(uint64_t a, uint64_t b) {
    return zxc_random_next(&(zxc_random){a * UINT64_C(0xD6E8FEB86659FD93) + b});
}

static uint64_t hash_text(const char *text) {
    uint64_t hash = 0;
    for (; *text; text++)
        hash = mix(hash, (guchar)g_ascii_tolower(*text));
    return hash;
}

static zxc_literal input_at(const side *s, guint i) {
    return g_array_index(s->inputs, zxc_literal, i);
}

static void describe(side *s, element *e, bool trusts_names) {
    const zxc_netlist_signal *signal = e->signal == ZXC_NO_INDEX ? NULL : ZXC_SIGNAL_AT(s->netlist, e->signal);
    e->end_input = s->inputs->len;
    e->colour = e->keys[SHAPE] = mix(mix(e->size, e->bit), signal ? signal->width : 0);
    if (!signal || !trusts_names)
        return;
    e->keys[NAME] = mix(hash_text(signal->name), e->bit);
    e->keys[LOCAL_NAME] = mix(hash_text(signal->local), e->bit);
    e->keys[INSTANCE] = mix(hash_text(signal->instance->prefix), 1);
}

static side make_side(const zxc_netlist *netlist, uint32_t *flops, uint32_t *memories, bool trusts_names) {
    const uint32_t count = netlist->flops->len + netlist->memories->len;
    side s = {netlist,
              g_new0(element, count + 1),
              count,
              g_array_new(false, false, sizeof(zxc_literal)),
              g_new0(uint64_t, netlist->aig->count),
              g_new(sketch, netlist->aig->count),
              g_new0(uint64_t, netlist->signals->len + 1)};
    element *e = s.elements;
    for (uint32_t i = 0; i < netlist->flops->len; i++, e++) {
        const zxc_flop *flop = ZXC_FLOP_AT(netlist, i);
        *e = (element){&flops[i], i, flop->signal, flop->bit, .is_live = flop->is_live, .first_input = s.inputs->len};
        zxc_flop_inputs(flop, s.inputs);
        describe(&s, e, trusts_names);
    }
    for (uint32_t i = 0; i < netlist->memories->len; i++, e++) {
        const zxc_netlist_memory *memory = ZXC_MEMORY_AT(netlist, i);
        *e = (element){&memories[i],
                       i,
                       memory->contents.bits ? ZXC_NO_INDEX : memory->signal,
                       .is_memory = true,
                       .is_live = memory->is_live,
                       .first_input = s.inputs->len,
                       .size = mix(memory->width, memory->depth)};
        zxc_memory_inputs(memory, s.inputs);
        describe(&s, e, trusts_names);
    }
    return s;
}

static void clear_side(side *s) {
    g_free(s->elements);
    g_array_unref(s->inputs);
    g_free(s->values);
    g_free(s->sketches);
    g_free(s->words);
}

static bool is_open(const element *e) {
    return e->is_live && *e->partner == ZXC_NO_INDEX;
}

/* The element that a variable belongs to, or NULL for an input; and the variable's colour. */
static const element *owner_of(const side *s, uint32_t node, uint64_t *colour) {
    const uint32_t tag = s->netlist->aig->nodes[node].right, index = tag / ZXC_VARIABLE_KINDS;
    if (tag % ZXC_VARIABLE_KINDS == ZXC_VARIABLE_INPUT) {
        const zxc_netlist_port *port = ZXC_PORT_AT(s->netlist, index);
        *colour = mix(hash_text(port->name), node - zxc_node_of(port->in[0]));
        return NULL;
    }
    const zxc_memory_read *read = tag % ZXC_VARIABLE_KINDS == ZXC_VARIABLE_READ ? ZXC_READ_AT(s->netlist, index) : NULL;
    const element *owner = &s->elements[read ? s->netlist->flops->len + read->memory : index];
    *colour = mix(owner->colour, read ? node - zxc_node_of(read->data.bits[0]) : 0);
    return owner;
}

static void set_variables(side *s, uint64_t round) {
    for (uint32_t node = 1; node < s->netlist->aig->count; node++) {
        if (zxc_aig_is_variable(s->netlist->aig, node)) {
            owner_of(s, node, &s->values[node]);
            s->values[node] = mix(s->values[node], round);
        }
    }
}

static void fold_inputs(side *s, feature into) {
    for (element *e = s->elements; e < s->elements + s->count; e++)
        for (guint i = e->first_input; is_open(e) && i < e->end_input; i++)
            e->keys[into] = mix(e->keys[into], zxc_aig_value(s->values, input_at(s, i)));
}

static void find_structure(side *s) {
    const zxc_aig *aig = s->netlist->aig;
    set_variables(s, 0);
    for (uint32_t node = 1; node < aig->count; node++)
        if (!zxc_aig_is_variable(aig, node))
            s->values[node] = mix(1, zxc_aig_value(s->values, aig->nodes[node].left)) +
                              mix(1, zxc_aig_value(s->values, aig->nodes[node].right));
    fold_inputs(s, STRUCTURE);
}

static void find_behaviour(side *s) {
    for (unsigned round = 0; round < SIMULATIONS; round++) {
        set_variables(s, round);
        zxc_aig_simulate(s->netlist->aig, s->values);
        fold_inputs(s, BEHAVIOUR);
    }
}

static void join_sketch(sketch *into, const sketch *from) {
    for (unsigned i = 0; i < SKETCH_LANES; i++)
        into->least[i] = MIN(into->least[i], from->least[i]);
}

static void add_member(sketch *into, uint64_t colour) {
    const uint64_t hashes[] = {mix(colour, 1), mix(colour, 2)};
    sketch member;
    memcpy(&member, hashes, sizeof member);
    join_sketch(into, &member);
}

static uint64_t hash_sketch(const sketch *set) {
    uint64_t halves[2];
    memcpy(halves, set, sizeof halves);
    return mix(halves[0], halves[1]);
}

static void find_support(side *s) {
    const zxc_aig *aig = s->netlist->aig;
    memset(s->sketches, 0xFF, aig->count * sizeof *s->sketches);
    set_variables(s, 0);
    for (uint32_t node = 1; node < aig->count; node++) {
        if (zxc_aig_is_variable(aig, node)) {
            add_member(&s->sketches[node], s->values[node]);
        } else {
            join_sketch(&s->sketches[node], &s->sketches[zxc_node_of(aig->nodes[node].left)]);
            join_sketch(&s->sketches[node], &s->sketches[zxc_node_of(aig->nodes[node].right)]);
        }
    }
    for (element *e = s->elements; e < s->elements + s->count; e++) {
        sketch all = s->sketches[0];
        for (guint i = e->first_input; is_open(e) && i < e->end_input; i++)
            join_sketch(&all, &s->sketches[zxc_node_of(input_at(s, i))]);
        e->keys[SUPPORT] = hash_sketch(&all);
    }
}

static void find_readers(side *s) {
    const zxc_netlist *netlist = s->netlist;
    const zxc_aig *aig = netlist->aig;
    memset(s->sketches, 0xFF, aig->count * sizeof *s->sketches);
    for (const element *e = s->elements; e < s->elements + s->count; e++)
        for (guint i = e->first_input; e->is_live && i < e->end_input; i++)
            add_member(&s->sketches[zxc_node_of(input_at(s, i))], e->colour);
    for (guint p = 0; p < netlist->ports->len; p++) {
        const zxc_netlist_port *port = ZXC_PORT_AT(netlist, p);
        for (unsigned i = 0; port->out && i < port->width; i++)
            add_member(&s->sketches[zxc_node_of(port->out[i])], mix(hash_text(port->name), i));
    }
    for (uint32_t node = aig->count; node-- > 1;) {
        uint64_t colour;
        element *owner = zxc_aig_is_variable(aig, node) ? (element *)owner_of(s, node, &colour) : NULL;
        if (owner) {
            owner->keys[READERS] += hash_sketch(&s->sketches[node]);
        } else if (!zxc_aig_is_variable(aig, node)) {
            join_sketch(&s->sketches[zxc_node_of(aig->nodes[node].left)], &s->sketches[node]);
            join_sketch(&s->sketches[zxc_node_of(aig->nodes[node].right)], &s->sketches[node]);
        }
    }
}

static void find_words(side *s) {
    for (element *e = s->elements; e < s->elements + s->count; e++)
        if (e->signal != ZXC_NO_INDEX && s->words[e->signal])
            e->keys[WORD] = mix(s->words[e->signal], e->keys[SHAPE]);
}

static void find_features(side *s, unsigned features) {
    static void (*const finders[FEATURES])(side *) = {[WORD] = find_words,
                                                      [STRUCTURE] = find_structure,
                                                      [BEHAVIOUR] = find_behaviour,
                                                      [SUPPORT] = find_support,
                                                      [READERS] = find_readers};
    for (unsigned f = 0; f < FEATURES; f++) {
        if (!(features & BY(f)) || !finders[f])
            continue;
        for (uint32_t i = 0; i < s->count; i++)
            s->elements[i].keys[f] = 0;
        finders[f](s);
    }
}

typedef struct {
    uint64_t key;
    unsigned version;
    element *e;
} candidate;

static int compare_candidates(const void *left, const void *right) {
    const candidate *a = left, *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    if (a->version != b->version)
        return a->version < b->version ? -1 : 1;
    return a->e->line != b->e->line ? (a->e->line < b->e->line ? -1 : 1) : (a->e > b->e) - (a->e < b->e);
}

/* An element that lacks one of the features is left out. */
static GArray *list_candidates(side *sides, unsigned features) {
    GArray *candidates = g_array_new(false, false, sizeof(candidate));
    for (unsigned version = 0; version < ZXC_VERSIONS; version++) {
        for (element *e = sides[version].elements; e < sides[version].elements + sides[version].count; e++) {
            candidate c = {e->size, version, e};
            bool is_whole = is_open(e) || features == BY(NAME);
            for (unsigned f = 0; is_whole && f < FEATURES; f++) {
                is_whole = !(features & BY(f)) || e->keys[f];
                c.key = mix(c.key, features & BY(f) ? e->keys[f] : 0);
            }
            if (is_whole)
                g_array_append_val(candidates, c);
        }
    }
    g_array_sort(candidates, compare_candidates);
    return candidates;
}

static bool make_pair(side *sides, element *newer, element *older) {
    if (newer->is_memory != older->is_memory || newer->size != older->size)
        return false;
    *newer->partner = older->index;
    *older->partner = newer->index;
    newer->colour = older->colour = mix(newer->index, newer->is_memory);
    if (newer->signal != ZXC_NO_INDEX && older->signal != ZXC_NO_INDEX && newer->bit == older->bit &&
        !sides[ZXC_NEWER].words[newer->signal] && !sides[ZXC_OLDER].words[older->signal])
        sides[ZXC_NEWER].words[newer->signal] = sides[ZXC_OLDER].words[older->signal] = (uint64_t)newer->signal + 1;
    return true;
}

/* A pairing by order is the least sure, so only one is made before the surer passes have another turn. */
static bool pair_by(side *sides, unsigned features, bool in_order) {
    g_autoptr(GArray) list = list_candidates(sides, features);
    const candidate *candidates = (const candidate *)(void *)list->data;
    bool has_paired = false;
    for (guint first = 0, end = 0; first < list->len && !(in_order && has_paired); first = end) {
        guint older = first;
        for (; end < list->len && candidates[end].key == candidates[first].key; end++)
            older += candidates[end].version == ZXC_NEWER;
        if (older - first == end - older && (in_order || end - first == 2))
            has_paired |= make_pair(sides, candidates[first].e, candidates[older].e);
    }
    return has_paired;
}

static bool has_open(const side *s) {
    for (uint32_t i = 0; i < s->count; i++)
        if (is_open(&s->elements[i]))
            return true;
    return false;
}

static void note_lines(side *s) {
    for (element *e = s->elements; e < s->elements + s->count; e++) {
        const zxc_netlist_signal *signal =
            is_open(e) && e->signal != ZXC_NO_INDEX ? ZXC_SIGNAL_AT(s->netlist, e->signal) : NULL;
        if (signal && e > s->elements && e[-1].signal == e->signal && e[-1].line)
            e->line = e[-1].line;
        else if (signal && signal->instance->text)
            e->line = zxc_statements_declaration(signal->instance->text, signal->local).line;
    }
}

static void pair_by_logic(side *sides) {
    note_lines(&sides[ZXC_NEWER]);
    note_lines(&sides[ZXC_OLDER]);
    unsigned known = 0;
    uint64_t visits = 0;
    for (size_t pass = 0; pass < G_N_ELEMENTS(passes) && visits < MOST_NODE_VISITS && has_open(&sides[ZXC_NEWER]) &&
                          has_open(&sides[ZXC_OLDER]);) {
        for (unsigned version = 0; version < ZXC_VERSIONS; version++)
            find_features(&sides[version], passes[pass].features & ~known);
        known |= passes[pass].features;
        if (pair_by(sides, passes[pass].features, passes[pass].in_order)) {
            pass = known = 0;
            visits += sides[ZXC_NEWER].netlist->aig->count;
        } else {
            pass++;
        }
    }
}

static uint32_t *unpaired(guint count) {
    return memset(g_new(uint32_t, count + 1), 0xFF, (count + 1) * sizeof(uint32_t));
}

static void pair_signal(zxc_pairing *pairing, uint32_t newer, uint32_t older) {
    if (newer != ZXC_NO_INDEX && older != ZXC_NO_INDEX && pairing->signals[ZXC_NEWER][newer] == ZXC_NO_INDEX &&
        pairing->signals[ZXC_OLDER][older] == ZXC_NO_INDEX) {
        pairing->signals[ZXC_NEWER][newer] = older;
        pairing->signals[ZXC_OLDER][older] = newer;
    }
}

/* A register goes with its flip-flops' partners, and any other signal by its name. */
static void pair_signals(zxc_pairing *pairing, const side *sides) {
    const zxc_netlist *newer = pairing->netlist[ZXC_NEWER], *older = pairing->netlist[ZXC_OLDER];
    for (const element *e = sides[ZXC_NEWER].elements; e < sides[ZXC_NEWER].elements + sides[ZXC_NEWER].count; e++) {
        const element *other = *e->partner == ZXC_NO_INDEX
                                   ? NULL
                                   : &sides[ZXC_OLDER].elements[*e->partner + (e->is_memory ? older->flops->len : 0)];
        if (other && other->keys[SHAPE] == e->keys[SHAPE])
            pair_signal(pairing, e->signal, other->signal);
    }
    g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = older->signals->len; i-- > 0;)
        g_hash_table_insert(names, g_ascii_strdown(ZXC_SIGNAL_AT(older, i)->name, -1), GUINT_TO_POINTER(i + 1));
    for (guint i = 0; i < newer->signals->len; i++) {
        g_autofree char *name = g_ascii_strdown(ZXC_SIGNAL_AT(newer, i)->name, -1);
        pair_signal(pairing, i, GPOINTER_TO_UINT(g_hash_table_lookup(names, name)) - 1);
    }
}

zxc_pairing *zxc_pair(const zxc_netlist *newer, const zxc_netlist *older, bool trusts_names) {
    zxc_pairing *pairing = g_new(zxc_pairing, 1);
    side sides[ZXC_VERSIONS];
    for (unsigned version = 0; version < ZXC_VERSIONS; version++) {
        const zxc_netlist *netlist = pairing->netlist[version] = version == ZXC_NEWER ? newer : older;
        pairing->flops[version] = unpaired(netlist->flops->len);
        pairing->memories[version] = unpaired(netlist->memories->len);
        pairing->signals[version] = unpaired(netlist->signals->len);
        sides[version] = make_side(netlist, pairing->flops[version], pairing->memories[version], trusts_names);
    }
    pair_by(sides, BY(NAME), false);
    pair_by_logic(sides);
    pair_signals(pairing, sides);
    clear_side(&sides[ZXC_NEWER]);
    clear_side(&sides[ZXC_OLDER]);
    return pairing;
}

void zxc_pairing_free(zxc_pairing *pairing) {
    for (unsigned version = 0; pairing && version < ZXC_VERSIONS; version++) {
        g_free(pairing->flops[version]);
        g_free(pairing->memories[version]);
        g_free(pairing->signals[version]);
    }
    g_free(pairing);
}
