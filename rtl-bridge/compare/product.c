#include "rtl-bridge/compare/product.h"

#include <string.h>

#include "rtl-bridge/compare/logic/abc.h"
#include "rtl-bridge/compare/reach.h"

enum { LARGEST_WHOLE_MEMORY = 4608 /* bits */, REMEMBERED_WRITES = 8, MOST_SHOWN_CHANGES = 32, DATA = 0, CLOCKS = 1 };

/* A version's state is one vector: its flip-flops, the last level of each clock, and then its memories. A small memory
 * is there whole. A large one is its latest writes, newest first, each as a valid bit, an address and a word. */
typedef struct {
    const zxc_netlist *netlist;
    GArray *clocks;          /* of the netlist's literals */
    GHashTable *clock_index; /* by literal */
    unsigned *memory_at;
    zxc_vector start, state;
    zxc_copier copier;
} side;

typedef struct {
    const char *name;
    const zxc_netlist_port *port[ZXC_VERSIONS];
    zxc_vector start, now;
    bool *is_clock;
} shared_input;

typedef struct {
    zxc_product *product;
    zxc_aig *aig;
    side sides[ZXC_VERSIONS];
    GArray *inputs;
    bool ripples;       /* a clock or a load depends on the state */
    bool has_one_clock; /* an input, of which only the rising edge counts: then a frame is a whole cycle */
    zxc_literal is_busy, has_forgotten;
} builder;

static zxc_literal add_latch(builder *b, zxc_literal initial) {
    const zxc_aig_latch latch = {zxc_aig_variable(b->aig, b->product->latches->len), ZXC_LOW};
    g_array_append_val(b->product->latches, latch);
    return latch.variable ^ initial;
}

static void close_latch(builder *b, zxc_literal latch, zxc_literal next) {
    g_array_index(b->product->latches, zxc_aig_latch, b->aig->nodes[zxc_node_of(latch)].right).next =
        next ^ (latch & 1);
}

static bool is_whole(const zxc_netlist_memory *memory) {
    return memory->initial.width <= LARGEST_WHOLE_MEMORY;
}

static unsigned entry_width(const zxc_netlist_memory *memory) {
    return 1 + memory->address_width + memory->width;
}

static unsigned state_width(const zxc_netlist_memory *memory) {
    return !memory->is_live ? 0 : is_whole(memory) ? memory->initial.width : REMEMBERED_WRITES * entry_width(memory);
}

static zxc_vector memory_in(const side *s, zxc_vector state, uint32_t index) {
    return zxc_vector_slice(state, s->memory_at[index], state_width(ZXC_MEMORY_AT(s->netlist, index)));
}

static zxc_vector load(zxc_aig *aig, const zxc_netlist_memory *memory, zxc_vector held, zxc_vector address) {
    const bool is_held_whole = memory->is_live && is_whole(memory);
    zxc_vector word = zxc_vector_select(aig, is_held_whole ? held : memory->initial, memory->width, address);
    for (unsigned at = is_held_whole ? 0 : held.width; at > 0;) {
        at -= entry_width(memory);
        const zxc_literal is_here = zxc_vector_equal(aig, zxc_vector_slice(held, at + 1, address.width), address);
        word = zxc_vector_mux(aig, zxc_and(aig, held.bits[at], is_here),
                              zxc_vector_slice(held, at + 1 + address.width, memory->width), word);
    }
    return word;
}

static zxc_vector read_memory(zxc_copier *copier, uint32_t index, zxc_vector address) {
    const side *s = copier->context;
    return load(copier->to, ZXC_MEMORY_AT(s->netlist, index), memory_in(s, s->state, index), address);
}

static void store(builder *b, const zxc_netlist_memory *memory, zxc_vector held, const zxc_memory_write *write) {
    zxc_aig *aig = b->aig;
    for (unsigned word = 0; is_whole(memory) && word < memory->depth; word++) {
        const zxc_literal is_here = zxc_and(aig, write->clock, zxc_vector_is(aig, write->address, word));
        zxc_literal *bits = held.bits + word * memory->width;
        for (unsigned i = 0; i < memory->width; i++)
            bits[i] = zxc_mux(aig, zxc_and(aig, is_here, write->enable.bits[i]), write->data.bits[i], bits[i]);
    }
    if (is_whole(memory))
        return;
    const unsigned width = entry_width(memory);
    const zxc_literal happens = zxc_and(aig, write->clock, zxc_vector_reduce(aig, zxc_or, write->enable));
    const zxc_vector entry = zxc_vector_filled(aig, width, ZXC_HIGH), before = load(aig, memory, held, write->address);
    memcpy(entry.bits + 1, write->address.bits, write->address.width * sizeof *entry.bits);
    for (unsigned i = 0; i < memory->width; i++)
        entry.bits[width - memory->width + i] =
            zxc_mux(aig, write->enable.bits[i], write->data.bits[i], before.bits[i]);
    b->has_forgotten = zxc_or(aig, b->has_forgotten, zxc_and(aig, happens, held.bits[held.width - width]));
    b->product->is_partial = true;
    for (unsigned i = held.width; i-- > 0;)
        held.bits[i] = zxc_mux(aig, happens, i < width ? entry.bits[i] : held.bits[i - width], held.bits[i]);
}

static void add_clock(side *s, zxc_literal clock) {
    if (clock > ZXC_HIGH && !g_hash_table_contains(s->clock_index, GUINT_TO_POINTER(clock))) {
        g_hash_table_insert(s->clock_index, GUINT_TO_POINTER(clock), GUINT_TO_POINTER(s->clocks->len));
        g_array_append_val(s->clocks, clock);
    }
}

static void open_side(builder *b, side *s, const zxc_netlist *netlist) {
    *s = (side){.netlist = netlist,
                .clocks = g_array_new(false, false, sizeof(zxc_literal)),
                .clock_index = g_hash_table_new(NULL, NULL),
                .memory_at = g_new(unsigned, netlist->memories->len + 1)};
    for (guint i = 0; i < netlist->flops->len; i++)
        add_clock(s, ZXC_FLOP_AT(netlist, i)->is_live ? ZXC_FLOP_AT(netlist, i)->clock : ZXC_LOW);
    for (guint i = 0; i < netlist->memories->len; i++)
        for (guint w = 0; ZXC_MEMORY_AT(netlist, i)->is_live && w < ZXC_MEMORY_AT(netlist, i)->writes->len; w++)
            add_clock(s, ZXC_WRITE_AT(ZXC_MEMORY_AT(netlist, i), w)->clock);
    unsigned width = netlist->flops->len + s->clocks->len;
    for (guint i = 0; i < netlist->memories->len; i++) {
        s->memory_at[i] = width;
        width += state_width(ZXC_MEMORY_AT(netlist, i));
    }
    s->state = s->start = zxc_vector_filled(b->aig, width, ZXC_LOW);
    for (guint i = 0; i < netlist->flops->len; i++)
        s->start.bits[i] = ZXC_FLOP_AT(netlist, i)->initial;
    for (guint i = 0; i < netlist->memories->len; i++) {
        const zxc_netlist_memory *memory = ZXC_MEMORY_AT(netlist, i);
        if (is_whole(memory))
            memcpy(s->start.bits + s->memory_at[i], memory->initial.bits, state_width(memory) * sizeof(zxc_literal));
    }
    for (unsigned i = 0; i < width; i++)
        s->start.bits[i] = add_latch(b, s->start.bits[i]);
}

/* What no change can reach is held once, so that the solver need not find out that its two copies agree. */
static void share_state(builder *b, const zxc_logic_diff *diff) {
    g_auto(zxc_reach) reach = zxc_find_reach(diff);
    const side *newer = &b->sides[ZXC_NEWER];
    side *older = &b->sides[ZXC_OLDER];
    older->state = zxc_vector_resize(b->aig, older->start, older->start.width, false);
    for (guint i = 0; i < older->netlist->flops->len; i++)
        if (!reach.flops[ZXC_OLDER][i])
            older->state.bits[i] = newer->start.bits[diff->pairing->flops[ZXC_OLDER][i]];
    for (guint i = 0; i < older->netlist->memories->len; i++) {
        const zxc_vector held = memory_in(older, older->state, i);
        if (!reach.memories[ZXC_OLDER][i])
            memcpy(held.bits, memory_in(newer, newer->start, diff->pairing->memories[ZXC_OLDER][i]).bits,
                   held.width * sizeof *held.bits);
    }
}

static void close_side(builder *b, side *s) {
    for (unsigned i = 0; i < s->start.width; i++)
        close_latch(b, s->start.bits[i], s->state.bits[i]);
    g_array_unref(s->clocks);
    g_hash_table_unref(s->clock_index);
    g_free(s->memory_at);
}

static shared_input *input_at(const builder *b, guint index) {
    return &g_array_index(b->inputs, shared_input, index);
}

static void add_inputs(builder *b, unsigned version) {
    const zxc_netlist *netlist = b->sides[version].netlist;
    for (guint p = 0; p < netlist->ports->len; p++) {
        const zxc_netlist_port *port = ZXC_PORT_AT(netlist, p);
        const zxc_netlist_port *twin = zxc_netlist_find_port(b->sides[!version].netlist, port->name);
        twin = twin && twin->in && zxc_netlist_find_port(netlist, twin->name) == port ? twin : NULL;
        if (!port->in || (twin && version == ZXC_OLDER))
            continue;
        shared_input input = {.name = port->name};
        input.port[version] = port;
        input.port[!version] = twin;
        input.now = input.start = zxc_vector_filled(b->aig, MAX(port->width, twin ? twin->width : 0), ZXC_LOW);
        input.is_clock = g_new0(bool, input.now.width + 1);
        for (unsigned i = 0; i < input.start.width; i++)
            input.start.bits[i] = add_latch(b, ZXC_LOW);
        g_array_append_val(b->inputs, input);
    }
}

static void survey_clocks(builder *b, unsigned version) {
    const side *s = &b->sides[version];
    const zxc_aig *aig = s->netlist->aig;
    g_autofree bool *marks = g_new0(bool, aig->count);
    for (guint i = 0; i < s->clocks->len; i++) {
        const zxc_literal clock = g_array_index(s->clocks, zxc_literal, i);
        marks[zxc_node_of(clock)] = true;
        b->has_one_clock &= !(clock & 1) && zxc_aig_is_variable(aig, zxc_node_of(clock));
    }
    zxc_aig_mark_cones(aig, marks);
    for (guint p = 0; p < b->inputs->len; p++)
        for (unsigned i = 0; input_at(b, p)->port[version] && i < input_at(b, p)->port[version]->width; i++)
            input_at(b, p)->is_clock[i] |= marks[zxc_node_of(input_at(b, p)->port[version]->in[i])];
    for (guint i = 0; i < s->netlist->flops->len; i++) {
        const zxc_flop *flop = ZXC_FLOP_AT(s->netlist, i);
        if (flop->is_live)
            marks[zxc_node_of(flop->load)] = marks[zxc_node_of(flop->loaded)] = true;
    }
    zxc_aig_mark_cones(aig, marks);
    for (uint32_t node = 1; node < aig->count; node++)
        b->ripples |= marks[node] && zxc_aig_is_variable(aig, node) &&
                      aig->nodes[node].right % ZXC_VARIABLE_KINDS != ZXC_VARIABLE_INPUT;
}

static void change_inputs(builder *b, unsigned moment) {
    for (guint p = 0; p < b->inputs->len; p++) {
        shared_input *input = input_at(b, p);
        input->now = zxc_vector_resize(b->aig, input->now, input->now.width, false);
        for (unsigned i = 0; i < input->now.width; i++) {
            if (input->is_clock[i] && b->has_one_clock) {
                input->now.bits[i] = moment == CLOCKS;
            } else if (input->is_clock[i] == (moment == CLOCKS)) {
                const zxc_product_input choice = {zxc_aig_variable(b->aig, 0),
                                                  input->is_clock[i] ? input->start.bits[i] : ZXC_NO_LITERAL,
                                                  input->now.width == 1};
                g_array_append_val(b->product->inputs, choice);
                input->now.bits[i] = zxc_mux(b->aig, b->is_busy, input->now.bits[i], choice.variable);
            }
        }
    }
}

/* Points the side's copier at the present inputs and state. */
static void look(builder *b, unsigned version) {
    side *s = &b->sides[version];
    s->copier = zxc_copier_new(s->netlist, b->aig);
    s->copier.read = read_memory;
    s->copier.context = s;
    for (guint p = 0; p < b->inputs->len; p++)
        for (unsigned i = 0; input_at(b, p)->port[version] && i < input_at(b, p)->port[version]->width; i++)
            s->copier.map[zxc_node_of(input_at(b, p)->port[version]->in[i])] = input_at(b, p)->now.bits[i];
    for (guint i = 0; i < s->netlist->flops->len; i++)
        s->copier.map[zxc_node_of(ZXC_FLOP_AT(s->netlist, i)->value)] = s->state.bits[i];
}

static zxc_literal edge_of(side *s, zxc_literal clock, zxc_literal counts) {
    if (clock <= ZXC_HIGH)
        return ZXC_LOW;
    const guint at =
        s->netlist->flops->len + GPOINTER_TO_UINT(g_hash_table_lookup(s->clock_index, GUINT_TO_POINTER(clock)));
    zxc_aig *aig = s->copier.to;
    return zxc_and(aig, counts, zxc_and(aig, zxc_copy(&s->copier, clock), zxc_not(s->state.bits[at])));
}

static void advance(builder *b, side *s, zxc_literal edges_count) {
    const zxc_netlist *netlist = s->netlist;
    zxc_copier *copier = &s->copier;
    const zxc_vector next = zxc_vector_resize(b->aig, s->state, s->state.width, false);
    for (guint i = 0; i < netlist->flops->len; i++) {
        const zxc_flop *flop = ZXC_FLOP_AT(netlist, i);
        if (!flop->is_live)
            continue;
        const zxc_literal edge = edge_of(s, flop->clock, edges_count);
        if (edge != ZXC_LOW)
            next.bits[i] = zxc_mux(b->aig, edge, zxc_copy(copier, flop->next), next.bits[i]);
        next.bits[i] = zxc_mux(b->aig, zxc_copy(copier, flop->load), zxc_copy(copier, flop->loaded), next.bits[i]);
    }
    for (guint i = 0; i < s->clocks->len; i++)
        next.bits[netlist->flops->len + i] = zxc_copy(copier, g_array_index(s->clocks, zxc_literal, i));
    for (guint i = 0; i < netlist->memories->len; i++) {
        const zxc_netlist_memory *memory = ZXC_MEMORY_AT(netlist, i);
        for (guint w = 0; memory->is_live && w < memory->writes->len; w++) {
            const zxc_memory_write *write = ZXC_WRITE_AT(memory, w);
            const zxc_literal edge = edge_of(s, write->clock, edges_count);
            if (edge != ZXC_LOW)
                store(b, memory, memory_in(s, next, i),
                      &(zxc_memory_write){edge, zxc_copy_vector(copier, write->enable),
                                          zxc_copy_vector(copier, write->address),
                                          zxc_copy_vector(copier, write->data)});
        }
    }
    s->state = next;
}

static zxc_literal is_unsettled(side *s) {
    zxc_aig *aig = s->copier.to;
    zxc_literal any = ZXC_LOW;
    for (guint i = 0; i < s->clocks->len; i++) {
        const zxc_literal level = zxc_copy(&s->copier, g_array_index(s->clocks, zxc_literal, i));
        any = zxc_or(aig, any, zxc_xor(aig, level, s->state.bits[s->netlist->flops->len + i]));
    }
    for (guint i = 0; i < s->netlist->flops->len; i++) {
        const zxc_flop *flop = ZXC_FLOP_AT(s->netlist, i);
        const zxc_literal load = flop->is_live ? zxc_copy(&s->copier, flop->load) : ZXC_LOW;
        if (load != ZXC_LOW)
            any = zxc_or(aig, any,
                         zxc_and(aig, load, zxc_xor(aig, zxc_copy(&s->copier, flop->loaded), s->state.bits[i])));
    }
    return any;
}

/* Each moment shows the same signals in the same order, so the second finds those that the first added. */
static zxc_product_signal *show(builder *b, guint *count, const char *name, unsigned version, unsigned moment,
                                zxc_vector value) {
    GArray *signals = b->product->signals;
    if (*count == signals->len)
        g_array_append_val(signals, ((zxc_product_signal){.name = name, .version = version}));
    zxc_product_signal *signal = &g_array_index(signals, zxc_product_signal, (*count)++);
    signal->value[moment] = value;
    return signal;
}

static void show_output(builder *b, guint *count, const zxc_netlist_port *const *ports, unsigned moment) {
    zxc_aig *aig = b->aig;
    const unsigned width = MIN(ports[ZXC_NEWER]->width, ports[ZXC_OLDER]->width);
    zxc_product_signal *older = NULL;
    for (unsigned version = 0; version < ZXC_VERSIONS; version++) {
        zxc_copier *copier = &b->sides[version].copier;
        older = show(b, count, ports[ZXC_NEWER]->name, version, moment,
                     zxc_copy_vector(copier, (zxc_vector){ports[version]->out, width}));
        older->driven[moment] = zxc_copy_vector(copier, (zxc_vector){ports[version]->driven, width});
        older->is_output = true;
    }
    zxc_product_signal *newer = older - 1;
    const zxc_literal is_same = zxc_and(aig, zxc_vector_equal(aig, newer->value[moment], older->value[moment]),
                                        zxc_vector_equal(aig, newer->driven[moment], older->driven[moment]));
    newer->differs[moment] = zxc_not(zxc_or(aig, is_same, zxc_or(aig, b->is_busy, b->has_forgotten)));
    b->product->differs = zxc_or(aig, b->product->differs, newer->differs[moment]);
}

static void show_inner(builder *b, guint *count, const zxc_pairing *pairing, uint32_t index, unsigned moment,
                       GHashTable *shown) {
    if (index == ZXC_NO_INDEX ||
        !g_hash_table_add(shown, (char *)ZXC_SIGNAL_AT(pairing->netlist[ZXC_NEWER], index)->name))
        return;
    const uint32_t indices[] = {index, pairing->signals[ZXC_NEWER][index]};
    for (unsigned version = 0; version < ZXC_VERSIONS && indices[version] != ZXC_NO_INDEX; version++) {
        const zxc_netlist_signal *signal = ZXC_SIGNAL_AT(pairing->netlist[version], indices[version]);
        if (signal->bits)
            show(b, count, signal->name, version, moment,
                 zxc_copy_vector(&b->sides[version].copier, (zxc_vector){signal->bits, signal->width}));
    }
}

static void show_signals(builder *b, const zxc_logic_diff *diff, unsigned moment) {
    g_autoptr(GHashTable) shown = g_hash_table_new(g_str_hash, g_str_equal);
    guint count = 0;
    for (guint p = 0; p < b->inputs->len; p++)
        show(b, &count, input_at(b, p)->name, ZXC_SHARED_INPUT, moment, input_at(b, p)->now);
    for (guint p = 0; p < diff->netlist[ZXC_NEWER]->ports->len; p++) {
        const zxc_netlist_port *port = ZXC_PORT_AT(diff->netlist[ZXC_NEWER], p);
        const zxc_netlist_port *ports[] = {port, zxc_netlist_find_port(diff->netlist[ZXC_OLDER], port->name)};
        g_hash_table_add(shown, (char *)port->name);
        if (port->out && ports[ZXC_OLDER] && ports[ZXC_OLDER]->out)
            show_output(b, &count, ports, moment);
    }
    for (guint i = 0; i < MIN(diff->changes->len, MOST_SHOWN_CHANGES); i++) {
        const zxc_logic_change *change = &g_array_index(diff->changes, zxc_logic_change, i);
        show_inner(b, &count, diff->pairing, change->origin_signal, moment, shown);
        show_inner(b, &count, diff->pairing, change->signal[ZXC_NEWER], moment, shown);
    }
}

static void add_frame(builder *b, const zxc_logic_diff *diff) {
    const zxc_literal has_started = add_latch(b, ZXC_LOW), was_busy = add_latch(b, ZXC_LOW);
    const zxc_literal had_forgotten = b->has_forgotten = add_latch(b, ZXC_LOW);
    b->is_busy = b->ripples ? was_busy : ZXC_LOW;
    for (unsigned moment = 0; moment < ZXC_FRAME_MOMENTS; moment++) {
        change_inputs(b, moment);
        b->is_busy = ZXC_LOW;
        for (unsigned version = 0; version < ZXC_VERSIONS; version++) {
            look(b, version);
            /* The level that a clock has at power-on is no edge. */
            advance(b, &b->sides[version], moment == CLOCKS ? ZXC_HIGH : b->ripples ? has_started : ZXC_LOW);
            look(b, version);
            b->is_busy = zxc_or(b->aig, b->is_busy, b->ripples ? is_unsettled(&b->sides[version]) : ZXC_LOW);
        }
        show_signals(b, diff, moment);
    }
    close_latch(b, has_started, ZXC_HIGH);
    close_latch(b, was_busy, b->is_busy);
    close_latch(b, had_forgotten, b->has_forgotten);
}

zxc_product *zxc_product_new(const zxc_logic_diff *diff) {
    zxc_product *product = g_new(zxc_product, 1);
    *product = (zxc_product){.aig = zxc_aig_new(),
                             .latches = g_array_new(false, false, sizeof(zxc_aig_latch)),
                             .inputs = g_array_new(false, false, sizeof(zxc_product_input)),
                             .signals = g_array_new(false, false, sizeof(zxc_product_signal))};
    g_autoptr(GArray) inputs = g_array_new(false, false, sizeof(shared_input));
    builder b = {.product = product, .aig = product->aig, .inputs = inputs, .has_one_clock = true};
    for (unsigned version = 0; version < ZXC_VERSIONS; version++)
        open_side(&b, &b.sides[version], diff->netlist[version]);
    for (unsigned version = 0; version < ZXC_VERSIONS; version++)
        add_inputs(&b, version);
    for (unsigned version = 0; version < ZXC_VERSIONS; version++)
        survey_clocks(&b, version);
    unsigned clocks = 0;
    for (guint p = 0; p < inputs->len; p++)
        for (unsigned i = 0; i < input_at(&b, p)->now.width; i++)
            clocks += input_at(&b, p)->is_clock[i];
    b.has_one_clock &= clocks == 1 && !b.ripples;
    share_state(&b, diff);
    add_frame(&b, diff);
    for (guint p = 0; p < inputs->len; p++) {
        for (unsigned i = 0; i < input_at(&b, p)->now.width; i++)
            close_latch(&b, input_at(&b, p)->start.bits[i], input_at(&b, p)->now.bits[i]);
        g_free(input_at(&b, p)->is_clock);
    }
    for (unsigned version = 0; version < ZXC_VERSIONS; version++)
        close_side(&b, &b.sides[version]);
    return product;
}

void zxc_product_free(zxc_product *product) {
    zxc_aig_free(product->aig);
    g_array_unref(product->latches);
    g_array_unref(product->inputs);
    g_array_unref(product->signals);
    g_free(product);
}
