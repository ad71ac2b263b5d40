/* Yosys's modules, flattened and made into gates on demand, from the outputs back. Each bit of a net has two planes:
 * its value, and whether anything drives it. */
#include <string.h>

#include "rtl-bridge/compare/netlist/cells.h"
#include "rtl-bridge/compare/netlist/read.h"
#include "rtl-bridge/compare/netlist/yosys.h"
#include "support/intern.h"

enum { DEEPEST_LOGIC = 5000, DEEPEST_HIERARCHY = 200, WIDEST_SIGNAL = 256, BINARY = 2 };

typedef enum { VALUE, DRIVE, PLANES } plane;

/* Yosys numbers the bits of each module by themselves. An instance's nets begin at `base`. */
typedef struct {
    const json_t *wires;
    uint32_t base;
    GHashTable *signals; /* one more than the index, by name */
} scope;

typedef struct {
    const scope *in;
    const json_t *json;
    const char *name, *type;
    zxc_vector *results; /* of an operator, or of each read port of a memory */
    uint32_t memory;
} cell;

typedef struct driver {
    struct driver *next;
    cell *source; /* NULL for a constant */
    unsigned bit;
    char constant;
} driver;

typedef struct {
    uint32_t joined; /* a net that ports join it to, or itself; the rest holds only for one that leads to itself */
    driver *drivers;
    zxc_literal outside; /* the top's input, or ZXC_NO_LITERAL */
    zxc_literal inside[PLANES];
    bool is_busy[PLANES];
    uint32_t loop[PLANES]; /* the flip-flop that cuts a loop here */
    uint32_t signal, bit;
    char initial;
} net;

/* A flip-flop or a memory whose inputs have yet to be made. */
typedef struct {
    cell *source;
    unsigned bit;
    plane plane;
    uint32_t flop;
} open_state;

typedef struct {
    const zxc_sources *sources;
    zxc_netlist *netlist;
    const json_t *modules;
    GHashTable *texts;
    GArray *nets, *open_states;
    GPtrArray *scopes, *owned;
    bool has_z;
    unsigned depth;
    GError *error;
} reader;

static const json_t *member(const json_t *json, const char *group, const char *name) {
    return json_object_get(json_object_get(json, group), name);
}

static const json_t *port_of(const cell *c, const char *name) {
    return member(c->json, "connections", name);
}

static unsigned width_of(const json_t *bits) {
    return (unsigned)json_array_size(bits);
}

/* A constant is a string of 0, 1, x and z, most significant first. */
static char digit_of(const json_t *constant, size_t bit) {
    const size_t length = json_string_length(constant);
    return bit < length ? json_string_value(constant)[length - 1 - bit] : 'x';
}

static char parameter_digit(const cell *c, const char *name, size_t bit) {
    return digit_of(member(c->json, "parameters", name), bit);
}

static unsigned parameter(const cell *c, const char *name) {
    const char *digits = json_string_value(member(c->json, "parameters", name));
    return digits ? (unsigned)g_ascii_strtoull(digits, NULL, BINARY) : 0;
}

static void *own(reader *r, void *memory) {
    g_ptr_array_add(r->owned, memory);
    return memory;
}

static net *net_at(const reader *r, uint32_t index) {
    net *nets = (net *)(void *)r->nets->data;
    while (nets[index].joined != index)
        index = nets[index].joined = nets[nets[index].joined].joined;
    return &nets[index];
}

/* NULL for a constant. */
static net *net_of(const reader *r, const scope *in, const json_t *bit) {
    return json_is_integer(bit) ? net_at(r, in->base + (uint32_t)json_integer_value(bit)) : NULL;
}

static zxc_literal refuse(reader *r, const cell *c, const char *what) {
    const char *place = c ? json_string_value(member(c->json, "attributes", "src")) : NULL;
    g_autofree char *restored = zxc_sources_restore_paths(r->sources, place ? place : r->sources->top);
    if (!r->error)
        zxc_fail(&r->error, "%s: %s cannot be compared", restored, what);
    return ZXC_LOW;
}

static zxc_literal constant_literal(reader *r, char digit, plane plane) {
    if (plane == DRIVE)
        return digit != 'z';
    return digit == '0' || digit == '1' ? digit == '1' : zxc_netlist_unknown(r->netlist);
}

static zxc_literal net_literal(reader *r, net *n, plane plane);

static zxc_literal literal_of(reader *r, const scope *in, const json_t *bits, size_t index, plane plane) {
    const json_t *bit = json_array_get(bits, index);
    net *n = net_of(r, in, bit);
    return n ? net_literal(r, n, plane) : constant_literal(r, digit_of(bit, 0), plane);
}

static zxc_literal input(reader *r, const cell *c, const char *port, size_t index, plane plane) {
    return literal_of(r, c->in, port_of(c, port), index, plane);
}

static zxc_vector inputs(reader *r, const cell *c, const char *port, size_t first, unsigned width) {
    const zxc_vector result = zxc_vector_filled(r->netlist->aig, width, ZXC_LOW);
    for (unsigned i = 0; i < width; i++)
        result.bits[i] = input(r, c, port, first + i, VALUE);
    return result;
}

/* A control input, made active high. */
static zxc_literal control(reader *r, const cell *c, const char *port, size_t index) {
    g_autofree char *polarity = g_strconcat(port, "_POLARITY", NULL);
    return input(r, c, port, index, VALUE) ^
           (parameter_digit(c, polarity, g_str_equal(port, "WR_CLK") ? index : 0) != '1');
}

static zxc_literal extended_input(reader *r, const cell *c, const char *port, const char *signedness, unsigned bit) {
    const unsigned width = width_of(port_of(c, port));
    if (bit < width)
        return input(r, c, port, bit, VALUE);
    return width && parameter(c, signedness) ? input(r, c, port, width - 1, VALUE) : ZXC_LOW;
}

static bool is_type(const cell *c, const char *type) {
    return g_str_equal(c->type, type);
}

static zxc_literal multiplexer_bit(reader *r, const cell *c, unsigned bit, plane plane) {
    const unsigned width = width_of(port_of(c, "Y"));
    zxc_literal result = input(r, c, "A", bit, plane);
    for (unsigned i = width_of(port_of(c, "S")); i-- > 0;) {
        const zxc_literal select = input(r, c, "S", i, VALUE);
        if (select != ZXC_LOW)
            result = zxc_mux(r->netlist->aig, select, input(r, c, "B", (size_t)i * width + bit, plane), result);
    }
    return result;
}

/* Bit by bit, so that a vector which feeds its own other bits is no loop. ZXC_NO_LITERAL for another cell. */
static zxc_literal bitwise_bit(reader *r, const cell *c, unsigned bit) {
    const bool inverts = is_type(c, "$not") || is_type(c, "$xnor");
    const zxc_gate_maker gate = is_type(c, "$and")                        ? zxc_and
                                : is_type(c, "$or") || is_type(c, "$pos") ? zxc_or
                                : is_type(c, "$xor") || inverts           ? zxc_xor
                                                                          : NULL;
    if (!gate)
        return ZXC_NO_LITERAL;
    const zxc_literal a = extended_input(r, c, "A", "A_SIGNED", bit);
    return gate(r->netlist->aig, a, extended_input(r, c, "B", "B_SIGNED", bit)) ^ inverts;
}

static zxc_literal operator_bit(reader *r, cell *c, unsigned bit) {
    if (!c->results) {
        zxc_cell_operands operands = {.type = c->type,
                                      .a = inputs(r, c, "A", 0, width_of(port_of(c, "A"))),
                                      .a_is_signed = parameter(c, "A_SIGNED"),
                                      .b_is_signed = parameter(c, "B_SIGNED"),
                                      .width = width_of(port_of(c, "Y"))};
        operands.b = inputs(r, c, "B", 0, width_of(port_of(c, "B")));
        const zxc_vector result = zxc_cell_result(r->netlist, &operands);
        c->results = own(r, g_memdup2(&result, sizeof result));
    }
    return bit < c->results->width ? c->results->bits[bit] : refuse(r, c, c->type);
}

static uint32_t signal_named(const scope *in, const char *name) {
    return GPOINTER_TO_UINT(g_hash_table_lookup(in->signals, name)) - 1;
}

/* Of a register's several names, the one that is assigned is in the cell's: "q$dff", or "q[4:2]$dff" for a part. */
static void name_register(const reader *r, const cell *c, unsigned bit, uint32_t *signal, uint32_t *offset) {
    const json_t *id = json_array_get(port_of(c, "Q"), bit);
    const net *n = net_of(r, c->in, id);
    *signal = n->signal;
    *offset = n->bit;
    g_autofree char *name = g_strndup(c->name, strcspn(c->name, "$"));
    if (signal_named(c->in, name) == ZXC_NO_INDEX && strrchr(name, '['))
        *strrchr(name, '[') = '\0';
    const json_t *bits = member(c->in->wires, name, "bits");
    for (unsigned i = 0; signal_named(c->in, name) != ZXC_NO_INDEX && i < width_of(bits); i++) {
        if (json_equal(json_array_get(bits, i), id)) {
            *signal = signal_named(c->in, name);
            *offset = i;
        }
    }
}

/* A flip-flop for the second plane counts as a bit above the signal's own. */
static uint32_t add_flop(reader *r, uint32_t signal, uint32_t bit, char initial, plane plane) {
    if (plane == DRIVE && signal != ZXC_NO_INDEX)
        bit += ZXC_SIGNAL_AT(r->netlist, signal)->width;
    return zxc_netlist_add_flop(r->netlist, signal, bit, constant_literal(r, initial, plane) == ZXC_HIGH);
}

static zxc_literal register_bit(reader *r, cell *c, unsigned bit, plane plane) {
    uint32_t signal, offset;
    name_register(r, c, bit, &signal, &offset);
    const char initial = net_of(r, c->in, json_array_get(port_of(c, "Q"), bit))->initial;
    const open_state open = {c, bit, plane, add_flop(r, signal, offset, initial, plane)};
    g_array_append_val(r->open_states, open);
    return ZXC_FLOP_AT(r->netlist, open.flop)->value;
}

static void close_register(reader *r, const open_state *open) {
    const cell *c = open->source;
    zxc_flop flop = *ZXC_FLOP_AT(r->netlist, open->flop);
    if (!is_type(c, "$dlatch")) {
        flop.clock = control(r, c, "CLK", 0);
        flop.next = input(r, c, "D", open->bit, open->plane);
    }
    if (is_type(c, "$dlatch")) {
        flop.load = control(r, c, "EN", 0);
        flop.loaded = input(r, c, "D", open->bit, open->plane);
    } else if (is_type(c, "$adff")) {
        flop.load = control(r, c, "ARST", 0);
        flop.loaded = constant_literal(r, parameter_digit(c, "ARST_VALUE", open->bit), open->plane);
    } else if (is_type(c, "$aldff")) {
        flop.load = control(r, c, "ALOAD", 0);
        flop.loaded = input(r, c, "AD", open->bit, open->plane);
    } else if (is_type(c, "$dffsr")) {
        const zxc_literal clear = control(r, c, "CLR", open->bit);
        flop.load = zxc_or(r->netlist->aig, clear, control(r, c, "SET", open->bit));
        flop.loaded = open->plane == DRIVE ? ZXC_HIGH : zxc_not(clear);
    } else if (!is_type(c, "$dff")) {
        refuse(r, c, c->type);
    }
    *ZXC_FLOP_AT(r->netlist, open->flop) = flop;
}

static zxc_vector address_of(reader *r, const cell *c, const char *port, unsigned index) {
    zxc_aig *aig = r->netlist->aig;
    const unsigned width = parameter(c, "ABITS"), offset = parameter(c, "OFFSET");
    const zxc_vector address = inputs(r, c, port, (size_t)index * width, width);
    return zxc_vector_subtract(aig, address, zxc_vector_number(aig, width, offset));
}

static void open_memory(reader *r, cell *c) {
    const unsigned width = parameter(c, "WIDTH"), writes = parameter(c, "WR_PORTS");
    const zxc_vector initial = zxc_vector_filled(r->netlist->aig, width * parameter(c, "SIZE"), ZXC_LOW);
    const json_t *digits = member(c->json, "parameters", "INIT"), *clock = port_of(c, "WR_CLK");
    for (unsigned i = 0; i < initial.width; i++)
        initial.bits[i] = constant_literal(r, digit_of(digits, i), VALUE);
    unsigned clocks = MIN(writes, 1);
    for (unsigned i = 1; i < writes; i++)
        clocks += !json_equal(json_array_get(clock, i), json_array_get(clock, 0)) ||
                  parameter_digit(c, "WR_CLK_POLARITY", i) != parameter_digit(c, "WR_CLK_POLARITY", 0);
    c->memory = zxc_netlist_add_memory(r->netlist, signal_named(c->in, c->name), width, initial, clocks);
    c->results = own(r, g_new0(zxc_vector, parameter(c, "RD_PORTS")));
    g_array_append_val(r->open_states, ((open_state){.source = c, .flop = ZXC_NO_INDEX}));
}

static zxc_literal memory_bit(reader *r, cell *c, unsigned bit) {
    if (!c->results)
        open_memory(r, c);
    const unsigned width = parameter(c, "WIDTH"), port = bit / width;
    if (parameter_digit(c, "RD_CLK_ENABLE", port) == '1')
        return refuse(r, c, "a clocked read port");
    if (!c->results[port].bits)
        c->results[port] = zxc_netlist_load(r->netlist, c->memory, address_of(r, c, "RD_ADDR", port));
    return c->results[port].bits[bit % width];
}

static void close_memory(reader *r, const cell *c) {
    const unsigned width = parameter(c, "WIDTH");
    for (unsigned port = 0; port < parameter(c, "WR_PORTS"); port++) {
        if (parameter_digit(c, "WR_CLK_ENABLE", port) != '1')
            refuse(r, c, "a memory that is written without a clock");
        zxc_memory_write write = {.clock = control(r, c, "WR_CLK", port)};
        write.enable = inputs(r, c, "WR_EN", (size_t)port * width, width);
        write.address = address_of(r, c, "WR_ADDR", port);
        write.data = inputs(r, c, "WR_DATA", (size_t)port * width, width);
        zxc_netlist_store(r->netlist, c->memory, write);
    }
}

static zxc_literal driver_literal(reader *r, const driver *d, plane plane) {
    cell *c = d->source;
    if (!c)
        return constant_literal(r, d->constant, plane);
    if (plane == DRIVE && !r->has_z)
        return ZXC_HIGH;
    if (is_type(c, "$mux") || is_type(c, "$pmux"))
        return multiplexer_bit(r, c, d->bit, plane);
    if (port_of(c, "Q"))
        return register_bit(r, c, d->bit, plane);
    if (plane == DRIVE)
        return is_type(c, "$pos") && d->bit < width_of(port_of(c, "A")) ? input(r, c, "A", d->bit, DRIVE) : ZXC_HIGH;
    if (is_type(c, "$mem_v2"))
        return memory_bit(r, c, d->bit);
    const zxc_literal bitwise = bitwise_bit(r, c, d->bit);
    return bitwise != ZXC_NO_LITERAL ? bitwise : operator_bit(r, c, d->bit);
}

/* What the design's own drivers make of a net. It is X if they disagree, or if none drives. */
static zxc_literal resolve(reader *r, const net *n, plane plane) {
    zxc_aig *aig = r->netlist->aig;
    if (n->drivers && !n->drivers->next)
        return driver_literal(r, n->drivers, plane);
    zxc_literal high = ZXC_LOW, low = ZXC_LOW;
    for (const driver *d = n->drivers; d; d = d->next) {
        if (d->source && port_of(d->source, "Q") && n->drivers->next)
            return refuse(r, d->source, "a register that shares its net with another driver");
        const zxc_literal drives = driver_literal(r, d, DRIVE);
        const zxc_literal value = plane == VALUE ? driver_literal(r, d, VALUE) : ZXC_HIGH;
        high = zxc_or(aig, high, zxc_and(aig, drives, value));
        low = zxc_or(aig, low, zxc_and(aig, drives, zxc_not(value)));
    }
    return plane == DRIVE ? high : zxc_mux(aig, zxc_xor(aig, high, low), high, zxc_netlist_unknown(r->netlist));
}

static zxc_literal inside_literal(reader *r, net *n, plane plane) {
    if (n->inside[plane] != ZXC_NO_LITERAL)
        return n->inside[plane];
    if (r->depth == DEEPEST_LOGIC)
        return refuse(r, NULL, "logic as deep as this");
    if (n->is_busy[plane]) {
        if (n->loop[plane] == ZXC_NO_INDEX)
            n->loop[plane] = add_flop(r, n->signal, n->bit, n->initial, plane);
        return ZXC_FLOP_AT(r->netlist, n->loop[plane])->value;
    }
    n->is_busy[plane] = true;
    r->depth++;
    const zxc_literal result = resolve(r, n, plane);
    r->depth--;
    if (n->loop[plane] == ZXC_NO_INDEX)
        return n->inside[plane] = result;
    zxc_flop *cut = ZXC_FLOP_AT(r->netlist, n->loop[plane]);
    cut->load = ZXC_HIGH;
    cut->loaded = result;
    return n->inside[plane] = cut->value;
}

/* On an inout port of the top, the design wins over the outside. */
static zxc_literal net_literal(reader *r, net *n, plane plane) {
    if (n->outside == ZXC_NO_LITERAL)
        return inside_literal(r, n, plane);
    if (plane == DRIVE || !n->drivers)
        return plane == DRIVE ? ZXC_HIGH : n->outside;
    const zxc_literal drives = inside_literal(r, n, DRIVE);
    return zxc_mux(r->netlist->aig, drives, inside_literal(r, n, VALUE), n->outside);
}

static void add_driver(reader *r, net *n, driver d) {
    if (!n)
        return;
    d.next = n->drivers;
    n->drivers = own(r, g_memdup2(&d, sizeof d));
}

/* A port makes one net of two. */
static void join(reader *r, const scope *in, const json_t *outer_bit, const scope *child, const json_t *inner_bit) {
    net *outer = net_of(r, in, outer_bit), *inner = net_of(r, child, inner_bit);
    if (!outer || !inner) {
        add_driver(r, outer ? outer : inner, (driver){.constant = digit_of(outer ? inner_bit : outer_bit, 0)});
        return;
    }
    for (const driver *d = inner == outer ? NULL : inner->drivers; d; d = d->next)
        add_driver(r, outer, *d);
    if (outer->initial == 'x')
        outer->initial = inner->initial;
    if (outer->signal == ZXC_NO_INDEX) {
        outer->signal = inner->signal;
        outer->bit = inner->bit;
    }
    inner->joined = outer->joined;
}

static bool holds_z(const json_t *bits) {
    for (unsigned i = 0; i < width_of(bits); i++)
        if (digit_of(json_array_get(bits, i), 0) == 'z')
            return true;
    return false;
}

static uint32_t add_signal(reader *r, scope *in, const zxc_netlist_instance *instance, const char *name,
                           unsigned width) {
    const uint32_t index = zxc_netlist_add_signal(r->netlist, instance, name, width);
    g_hash_table_insert(in->signals, (char *)name, GUINT_TO_POINTER(index + 1));
    return index;
}

static void add_wire(reader *r, scope *in, const zxc_netlist_instance *instance, const json_t *module,
                     const char *name) {
    const json_t *wire = json_object_get(in->wires, name), *bits = json_object_get(wire, "bits");
    const uint32_t signal = strchr(name, '$') ? ZXC_NO_INDEX : add_signal(r, in, instance, name, width_of(bits));
    const char *direction = json_string_value(json_object_get(member(module, "ports", name), "direction"));
    if (signal != ZXC_NO_INDEX)
        ZXC_SIGNAL_AT(r->netlist, signal)->is_input = g_strcmp0(direction, "input") == 0;
    r->has_z |= holds_z(bits);
    for (unsigned i = 0; i < width_of(bits); i++) {
        const json_t *bit = json_array_get(bits, i);
        while (json_is_integer(bit) && r->nets->len <= in->base + json_integer_value(bit)) {
            const net blank = {.joined = r->nets->len,
                               .outside = ZXC_NO_LITERAL,
                               .inside = {ZXC_NO_LITERAL, ZXC_NO_LITERAL},
                               .loop = {ZXC_NO_INDEX, ZXC_NO_INDEX},
                               .signal = ZXC_NO_INDEX,
                               .initial = 'x'};
            g_array_append_val(r->nets, blank);
        }
        net *n = net_of(r, in, bit);
        if (n && n->initial == 'x')
            n->initial = digit_of(member(wire, "attributes", "init"), i);
        if (n && n->signal == ZXC_NO_INDEX) {
            n->signal = signal;
            n->bit = i;
        }
    }
}

static const scope *add_scope(reader *r, const char *type, const zxc_netlist_instance *parent, const char *label);

static void add_cell(reader *r, scope *in, const zxc_netlist_instance *instance, const char *name, const json_t *json) {
    cell *c = own(r, g_new(cell, 1));
    *c = (cell){.in = in, .json = json, .name = name, .type = json_string_value(json_object_get(json, "type"))};
    const json_t *module = json_object_get(r->modules, c->type);
    const scope *child = module ? add_scope(r, c->type, instance, name) : NULL;
    if (is_type(c, "$mem_v2"))
        add_signal(r, in, instance, name, parameter(c, "WIDTH") * parameter(c, "SIZE"));
    const char *port;
    json_t *bits;
    json_object_foreach(json_object_get(json, "connections"), port, bits) {
        const json_t *inner = json_object_get(member(module, "ports", port), "bits");
        const bool is_output = g_strcmp0(json_string_value(member(json, "port_directions", port)), "output") == 0;
        r->has_z |= holds_z(bits);
        for (unsigned i = 0; i < width_of(bits); i++)
            if (child && i < width_of(inner))
                join(r, in, json_array_get(bits, i), child, json_array_get(inner, i));
            else if (!child && is_output)
                add_driver(r, net_of(r, in, json_array_get(bits, i)), (driver){.source = c, .bit = i});
    }
}

static const scope *add_scope(reader *r, const char *type, const zxc_netlist_instance *parent, const char *label) {
    const json_t *module = json_object_get(r->modules, type);
    const char *name = json_string_value(member(module, "attributes", "hdlname"));
    name = name ? name + (*name == '\\') : type;
    const zxc_netlist_instance *instance =
        zxc_netlist_add_instance(r->netlist, parent, label, g_hash_table_lookup(r->texts, zxc_interned(name)));
    scope *in = g_new(scope, 1);
    *in = (scope){json_object_get(module, "netnames"), r->nets->len, g_hash_table_new(g_str_hash, g_str_equal)};
    g_ptr_array_add(r->scopes, in);
    json_t *json;
    json_object_foreach(json_object_get(module, "netnames"), name, json) add_wire(r, in, instance, module, name);
    if (r->depth == DEEPEST_HIERARCHY) {
        refuse(r, NULL, "a hierarchy as deep as this");
        return in;
    }
    r->depth++;
    json_object_foreach(json_object_get(module, "cells"), name, json) add_cell(r, in, instance, name, json);
    r->depth--;
    return in;
}

static void free_scope(void *in) {
    g_hash_table_unref(((scope *)in)->signals);
    g_free(in);
}

static void close_states(reader *r) {
    for (guint i = 0; i < r->open_states->len; i++) {
        const open_state open = g_array_index(r->open_states, open_state, i);
        if (open.flop == ZXC_NO_INDEX)
            close_memory(r, open.source);
        else
            close_register(r, &open);
    }
    g_array_set_size(r->open_states, 0);
}

static void add_ports(reader *r, const scope *top, json_t *ports) {
    const char *name;
    json_t *json;
    json_object_foreach(ports, name, json) {
        const char *word = json_string_value(json_object_get(json, "direction"));
        const zxc_port_direction direction = g_str_equal(word, "input")    ? ZXC_PORT_INPUT
                                             : g_str_equal(word, "output") ? ZXC_PORT_OUTPUT
                                                                           : ZXC_PORT_INOUT;
        const json_t *bits = json_object_get(json, "bits");
        const uint32_t index = zxc_netlist_add_port(r->netlist, name, direction, width_of(bits));
        for (unsigned i = 0; direction != ZXC_PORT_OUTPUT && i < width_of(bits); i++) {
            net *n = net_of(r, top, json_array_get(bits, i));
            if (n && n->outside != ZXC_NO_LITERAL)
                refuse(r, NULL, "an inout port that is wired straight to an input or to another inout");
            if (n)
                n->outside = ZXC_PORT_AT(r->netlist, index)->in[i];
        }
    }
}

static void connect_outputs(reader *r, const scope *top, const json_t *ports) {
    for (guint p = 0; p < r->netlist->ports->len; p++) {
        const zxc_netlist_port *port = ZXC_PORT_AT(r->netlist, p);
        const json_t *bits = member(ports, port->name, "bits");
        for (unsigned i = 0; port->out && i < port->width; i++) {
            net *pin = port->in ? net_of(r, top, json_array_get(bits, i)) : NULL;
            port->driven[i] = pin ? inside_literal(r, pin, DRIVE) : literal_of(r, top, bits, i, DRIVE);
            port->out[i] = zxc_and(r->netlist->aig, port->driven[i], literal_of(r, top, bits, i, VALUE));
        }
    }
}

static void connect_signals(reader *r, const scope *in) {
    const char *name;
    json_t *wire;
    json_object_foreach((json_t *)in->wires, name, wire) {
        const json_t *bits = json_object_get(wire, "bits");
        if (signal_named(in, name) == ZXC_NO_INDEX || width_of(bits) > WIDEST_SIGNAL)
            continue;
        const zxc_vector value = zxc_vector_filled(r->netlist->aig, width_of(bits), ZXC_LOW);
        for (unsigned i = 0; i < value.width; i++)
            value.bits[i] = literal_of(r, in, bits, i, VALUE);
        ZXC_SIGNAL_AT(r->netlist, signal_named(in, name))->bits = value.bits;
    }
}

static bool take_design(reader *r, GError **error) {
    const json_t *instance = member(json_object_get(r->modules, ZXC_YOSYS_WRAPPER), "cells", ZXC_YOSYS_WRAPPER);
    const char *type = json_string_value(json_object_get(instance, "type"));
    json_t *ports = type ? json_object_get(json_object_get(r->modules, type), "ports") : NULL;
    if (!ports)
        return zxc_fail(error, "Yosys's netlist has no module %s", r->sources->top);
    const scope *top = add_scope(r, type, NULL, "");
    add_ports(r, top, ports);
    connect_outputs(r, top, ports);
    close_states(r);
    if (r->error) {
        g_propagate_error(error, r->error);
        return false;
    }
    /* What is left cannot reach an output, so a fault in it is no reason to refuse the design. */
    const bool has_unknown = r->netlist->has_unknown;
    for (guint i = 0; i < r->scopes->len; i++)
        connect_signals(r, r->scopes->pdata[i]);
    close_states(r);
    g_clear_error(&r->error);
    r->netlist->has_unknown = has_unknown;
    return zxc_netlist_finish(r->netlist, error);
}

static zxc_netlist *read_at_level(const zxc_sources *sources, const json_t *design, GHashTable *texts,
                                  bool unknown_level, GError **error) {
    g_autoptr(zxc_netlist) netlist = zxc_netlist_new(sources->top, false, unknown_level);
    g_autoptr(GArray) nets = g_array_new(false, false, sizeof(net));
    g_autoptr(GArray) open_states = g_array_new(false, false, sizeof(open_state));
    g_autoptr(GPtrArray) scopes = g_ptr_array_new_with_free_func(free_scope);
    g_autoptr(GPtrArray) owned = g_ptr_array_new_with_free_func(g_free);
    reader r = {sources, netlist, json_object_get(design, "modules"), texts, nets, open_states, scopes, .owned = owned};
    return take_design(&r, error) ? g_steal_pointer(&netlist) : NULL;
}

bool zxc_netlists_from_verilog(const zxc_sources *sources, zxc_netlist *netlists[ZXC_LEVELS], GError **error) {
    g_autoptr(GHashTable) texts = g_hash_table_new(NULL, NULL);
    json_auto_t *design = zxc_yosys_elaborate(sources, texts, error);
    g_autoptr(GPtrArray) kept = g_ptr_array_new_with_free_func(zxc_statements_free);
    g_autoptr(GList) modules = g_hash_table_get_values(texts);
    for (const GList *module = modules; module; module = module->next)
        g_ptr_array_add(kept, module->data);
    for (unsigned level = 0; level < ZXC_LEVELS && (!level || netlists[0]->has_unknown); level++) {
        if (!design || !(netlists[level] = read_at_level(sources, design, texts, level, error)))
            return false;
        g_ptr_array_unref(netlists[level]->texts);
        netlists[level]->texts = g_ptr_array_ref(kept);
    }
    return true;
}
