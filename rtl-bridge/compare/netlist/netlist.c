#include "rtl-bridge/compare/netlist/netlist.h"

#include <stdio.h>
#include <string.h>

enum { LARGEST_REGISTER_FILE = 2048 }; /* in bits */

static void free_instance(void *instance) {
    g_free(((zxc_netlist_instance *)instance)->prefix);
    g_free(instance);
}

static void clear_memory(void *memory) {
    g_array_unref(((zxc_netlist_memory *)memory)->writes);
}

zxc_netlist *zxc_netlist_new(const char *top, bool is_vhdl, bool unknown_level) {
    zxc_netlist *netlist = g_new(zxc_netlist, 1);
    *netlist = (zxc_netlist){.aig = zxc_aig_new(),
                             .is_vhdl = is_vhdl,
                             .unknown = unknown_level ? ZXC_HIGH : ZXC_LOW,
                             .ports = g_array_new(false, false, sizeof(zxc_netlist_port)),
                             .signals = g_array_new(false, false, sizeof(zxc_netlist_signal)),
                             .flops = g_array_new(false, false, sizeof(zxc_flop)),
                             .memories = g_array_new(false, false, sizeof(zxc_netlist_memory)),
                             .reads = g_array_new(false, false, sizeof(zxc_memory_read)),
                             .doubts = g_array_new(false, false, sizeof(zxc_doubt)),
                             .instances = g_ptr_array_new_with_free_func(free_instance),
                             .texts = g_ptr_array_new_with_free_func(zxc_statements_free),
                             .names = g_string_chunk_new(BUFSIZ)};
    netlist->top = g_string_chunk_insert(netlist->names, top);
    g_array_set_clear_func(netlist->memories, clear_memory);
    return netlist;
}

void zxc_netlist_free(zxc_netlist *netlist) {
    if (!netlist)
        return;
    zxc_aig_free(netlist->aig);
    g_array_unref(netlist->ports);
    g_array_unref(netlist->signals);
    g_array_unref(netlist->flops);
    g_array_unref(netlist->memories);
    g_array_unref(netlist->reads);
    g_array_unref(netlist->doubts);
    g_ptr_array_unref(netlist->instances);
    g_ptr_array_unref(netlist->texts);
    g_string_chunk_free(netlist->names);
    g_free(netlist);
}

const zxc_netlist_port *zxc_netlist_find_port(const zxc_netlist *netlist, const char *name) {
    const zxc_netlist_port *in_other_case = NULL;
    for (guint i = 0; i < netlist->ports->len; i++) {
        const zxc_netlist_port *port = ZXC_PORT_AT(netlist, i);
        if (g_str_equal(port->name, name))
            return port;
        if (!in_other_case && g_ascii_strcasecmp(port->name, name) == 0)
            in_other_case = port;
    }
    return in_other_case;
}

const zxc_netlist_instance *zxc_netlist_add_instance(zxc_netlist *netlist, const zxc_netlist_instance *parent,
                                                     const char *label, const zxc_statements *text) {
    zxc_netlist_instance *instance = g_new(zxc_netlist_instance, 1);
    const char *dot = strrchr(label, '.');
    *instance = (zxc_netlist_instance){parent ? g_strconcat(parent->prefix, label, ".", NULL) : g_strdup(""),
                                       g_string_chunk_insert(netlist->names, dot ? dot + 1 : label), parent, text};
    g_ptr_array_add(netlist->instances, instance);
    return instance;
}

uint32_t zxc_netlist_add_signal(zxc_netlist *netlist, const zxc_netlist_instance *instance, const char *name,
                                unsigned width) {
    g_autofree char *path = g_strconcat(instance->prefix, name, NULL);
    const char *dot = strrchr(name, '.'), *local = dot ? dot + 1 : name;
    const zxc_netlist_signal signal = {
        .name = g_string_chunk_insert(netlist->names, path),
        .local = g_string_chunk_insert_len(netlist->names, local, (gssize)strcspn(local, "[")),
        .instance = instance,
        .width = width};
    g_array_append_val(netlist->signals, signal);
    return netlist->signals->len - 1;
}

uint32_t zxc_netlist_add_port(zxc_netlist *netlist, const char *name, zxc_port_direction direction, unsigned width) {
    const uint32_t index = netlist->ports->len;
    zxc_netlist_port port = {
        .name = g_string_chunk_insert(netlist->names, name), .direction = direction, .width = width};
    if (direction != ZXC_PORT_OUTPUT)
        port.in = zxc_vector_variables(netlist->aig, width, ZXC_VARIABLE_INPUT + ZXC_VARIABLE_KINDS * index).bits;
    if (direction != ZXC_PORT_INPUT) {
        port.out = zxc_vector_filled(netlist->aig, width, ZXC_LOW).bits;
        port.driven = zxc_vector_filled(netlist->aig, width, ZXC_LOW).bits;
    }
    g_array_append_val(netlist->ports, port);
    return index;
}

uint32_t zxc_netlist_add_flop(zxc_netlist *netlist, uint32_t signal, uint32_t bit, bool initial) {
    const uint32_t index = netlist->flops->len;
    const zxc_literal value = zxc_aig_variable(netlist->aig, ZXC_VARIABLE_FLOP + ZXC_VARIABLE_KINDS * index);
    const zxc_flop flop = {.value = value, .next = value, .initial = initial, .signal = signal, .bit = bit};
    g_array_append_val(netlist->flops, flop);
    return index;
}

uint32_t zxc_netlist_add_memory(zxc_netlist *netlist, uint32_t signal, unsigned width, zxc_vector initial,
                                unsigned clocks) {
    const unsigned depth = initial.width / width;
    zxc_netlist_memory memory = {.signal = signal,
                                 .width = width,
                                 .depth = depth,
                                 .address_width = g_bit_storage(depth - 1),
                                 .initial = initial,
                                 .writes = g_array_new(false, false, sizeof(zxc_memory_write)),
                                 .first_flop = netlist->flops->len};
    if (clocks == 0)
        memory.contents = initial;
    if (clocks == 1 && initial.width <= LARGEST_REGISTER_FILE) {
        memory.contents = zxc_vector_filled(netlist->aig, initial.width, ZXC_LOW);
        for (unsigned i = 0; i < initial.width; i++) {
            const uint32_t flop = zxc_netlist_add_flop(netlist, signal, i, initial.bits[i] == ZXC_HIGH);
            memory.contents.bits[i] = ZXC_FLOP_AT(netlist, flop)->value;
        }
    }
    g_array_append_val(netlist->memories, memory);
    return netlist->memories->len - 1;
}

zxc_literal zxc_netlist_unknown(zxc_netlist *netlist) {
    netlist->has_unknown = true;
    return netlist->unknown;
}

static zxc_literal is_within(zxc_aig *aig, const zxc_netlist_memory *memory, zxc_vector address) {
    const unsigned width = MAX(address.width, memory->address_width) + 1;
    return zxc_vector_less(aig, zxc_vector_resize(aig, address, width, false),
                           zxc_vector_number(aig, width, memory->depth), false);
}

zxc_vector zxc_netlist_load(zxc_netlist *netlist, uint32_t memory, zxc_vector address) {
    zxc_aig *aig = netlist->aig;
    const zxc_netlist_memory *from = ZXC_MEMORY_AT(netlist, memory);
    zxc_memory_read read = {.memory = memory, .address = zxc_vector_resize(aig, address, from->address_width, false)};
    if (from->contents.bits) {
        read.data = zxc_vector_select(aig, from->contents, from->width, read.address);
    } else {
        read.data =
            zxc_vector_variables(aig, from->width, ZXC_VARIABLE_READ + ZXC_VARIABLE_KINDS * netlist->reads->len);
        g_array_append_val(netlist->reads, read);
    }
    const zxc_literal fits = is_within(aig, from, address);
    if (fits == ZXC_HIGH)
        return read.data;
    return zxc_vector_mux(aig, fits, read.data, zxc_vector_filled(aig, from->width, zxc_netlist_unknown(netlist)));
}

void zxc_netlist_store(zxc_netlist *netlist, uint32_t memory, zxc_memory_write write) {
    zxc_aig *aig = netlist->aig;
    const zxc_netlist_memory *to = ZXC_MEMORY_AT(netlist, memory);
    write.enable = zxc_vector_bitwise(aig, zxc_and, write.enable,
                                      zxc_vector_filled(aig, to->width, is_within(aig, to, write.address)));
    write.address = zxc_vector_resize(aig, write.address, to->address_width, false);
    if (!to->contents.bits) {
        g_array_append_val(to->writes, write);
        return;
    }
    for (unsigned word = 0; word < to->depth; word++) {
        const zxc_literal is_chosen = zxc_vector_is(aig, write.address, word);
        for (unsigned bit = 0; bit < to->width; bit++) {
            zxc_flop *flop = ZXC_FLOP_AT(netlist, to->first_flop + word * to->width + bit);
            flop->clock = write.clock;
            flop->next =
                zxc_mux(aig, zxc_and(aig, is_chosen, write.enable.bits[bit]), write.data.bits[bit], flop->next);
        }
    }
}

void zxc_flop_inputs(const zxc_flop *flop, GArray *literals) {
    g_array_append_vals(literals, (zxc_literal[]){flop->clock, flop->next, flop->load, flop->loaded}, 4);
}

void zxc_memory_inputs(const zxc_netlist_memory *memory, GArray *literals) {
    for (guint i = 0; i < memory->writes->len; i++) {
        const zxc_memory_write *write = ZXC_WRITE_AT(memory, i);
        g_array_append_vals(literals, &write->clock, 1);
        g_array_append_vals(literals, write->enable.bits, write->enable.width);
        g_array_append_vals(literals, write->address.bits, write->address.width);
        g_array_append_vals(literals, write->data.bits, write->data.width);
    }
}

void zxc_netlist_mark_sources(const zxc_netlist *netlist, GArray *literals, bool *marks) {
    while (literals->len) {
        const uint32_t node = zxc_node_of(g_array_index(literals, zxc_literal, literals->len - 1));
        g_array_set_size(literals, literals->len - 1);
        if (marks[node])
            continue;
        marks[node] = true;
        const zxc_aig_node gate = netlist->aig->nodes[node];
        if (gate.left != ZXC_NO_LITERAL) {
            g_array_append_vals(literals, (zxc_literal[]){gate.left, gate.right}, 2);
        } else if (gate.right % ZXC_VARIABLE_KINDS == ZXC_VARIABLE_FLOP) {
            zxc_flop_inputs(ZXC_FLOP_AT(netlist, gate.right / ZXC_VARIABLE_KINDS), literals);
        } else if (gate.right % ZXC_VARIABLE_KINDS == ZXC_VARIABLE_READ) {
            const zxc_memory_read *read = ZXC_READ_AT(netlist, gate.right / ZXC_VARIABLE_KINDS);
            g_array_append_vals(literals, read->address.bits, read->address.width);
            zxc_memory_inputs(ZXC_MEMORY_AT(netlist, read->memory), literals);
        }
    }
}

bool zxc_netlist_finish(zxc_netlist *netlist, GError **error) {
    if (netlist->aig->is_too_big)
        return zxc_fail(error, "%s has more gates than can be compared; choose a smaller top", netlist->top);
    g_autoptr(GArray) outputs = g_array_new(false, false, sizeof(zxc_literal));
    for (guint i = 0; i < netlist->ports->len; i++) {
        const zxc_netlist_port *port = ZXC_PORT_AT(netlist, i);
        g_array_append_vals(outputs, port->out, port->out ? port->width : 0);
        g_array_append_vals(outputs, port->driven, port->out ? port->width : 0);
    }
    g_autofree bool *live = g_new0(bool, netlist->aig->count);
    zxc_netlist_mark_sources(netlist, outputs, live);
    for (guint i = 0; i < netlist->flops->len; i++)
        ZXC_FLOP_AT(netlist, i)->is_live = live[zxc_node_of(ZXC_FLOP_AT(netlist, i)->value)];
    for (guint i = 0; i < netlist->reads->len; i++) {
        const zxc_memory_read *read = ZXC_READ_AT(netlist, i);
        for (unsigned bit = 0; bit < read->data.width; bit++)
            ZXC_MEMORY_AT(netlist, read->memory)->is_live |= live[zxc_node_of(read->data.bits[bit])];
    }
    return true;
}

zxc_copier zxc_copier_new(const zxc_netlist *from, zxc_aig *to) {
    const zxc_copier copier = {
        .from = from, .to = to, .map = zxc_vector_filled(to, from->aig->count, ZXC_NO_LITERAL).bits};
    copier.map[0] = ZXC_LOW;
    return copier;
}

static void copy_read(zxc_copier *copier, const zxc_memory_read *read) {
    const zxc_vector data = copier->read(copier, read->memory, zxc_copy_vector(copier, read->address));
    for (unsigned i = 0; i < data.width; i++)
        copier->map[zxc_node_of(read->data.bits[i])] = data.bits[i];
}

/* With a stack of its own, since a chain of gates can be longer than the processor's would hold. */
zxc_literal zxc_copy(zxc_copier *copier, zxc_literal literal) {
    zxc_literal *map = copier->map;
    if (map[zxc_node_of(literal)] != ZXC_NO_LITERAL)
        return map[zxc_node_of(literal)] ^ (literal & 1);
    g_autoptr(GArray) stack = g_array_new(false, false, sizeof(zxc_literal));
    g_array_append_val(stack, literal);
    while (stack->len) {
        const uint32_t node = zxc_node_of(g_array_index(stack, zxc_literal, stack->len - 1));
        const zxc_aig_node gate = copier->from->aig->nodes[node];
        if (map[node] != ZXC_NO_LITERAL)
            g_array_set_size(stack, stack->len - 1);
        else if (gate.left == ZXC_NO_LITERAL)
            copy_read(copier, ZXC_READ_AT(copier->from, gate.right / ZXC_VARIABLE_KINDS));
        else if (map[zxc_node_of(gate.left)] == ZXC_NO_LITERAL)
            g_array_append_vals(stack, &gate.left, 1);
        else if (map[zxc_node_of(gate.right)] == ZXC_NO_LITERAL)
            g_array_append_vals(stack, &gate.right, 1);
        else
            map[node] = zxc_and(copier->to, map[zxc_node_of(gate.left)] ^ (gate.left & 1),
                                map[zxc_node_of(gate.right)] ^ (gate.right & 1));
    }
    return map[zxc_node_of(literal)] ^ (literal & 1);
}

zxc_vector zxc_copy_vector(zxc_copier *copier, zxc_vector vector) {
    const zxc_vector copy = zxc_vector_filled(copier->to, vector.width, ZXC_LOW);
    for (unsigned i = 0; i < vector.width; i++)
        copy.bits[i] = zxc_copy(copier, vector.bits[i]);
    return copy;
}
