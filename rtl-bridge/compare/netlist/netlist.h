/* A design, VHDL or Verilog, as bits: ports, flip-flops, memories and the gates between them, with the names and the
 * source of its signals. It has two states. Whatever the HDL leaves unknown (X, U, no initial value) has one level,
 * which is chosen when the netlist is made. */
#pragma once

#include "rtl-bridge/compare/logic/vector.h"
#include "rtl-bridge/compare/netlist/statements.h"
#include "rtl-bridge/sim.h"
#include "support/error.h"

#define ZXC_NO_INDEX UINT32_MAX

/* An instance of a module or an entity. */
typedef struct zxc_netlist_instance {
    char *prefix; /* "cpu.alu.", or "" for the top */
    const char *label;
    const struct zxc_netlist_instance *parent;
    const zxc_statements *text; /* may be NULL */
} zxc_netlist_instance;

typedef struct {
    const char *name;  /* from the top down, with dots */
    const char *local; /* its identifier in the source */
    const zxc_netlist_instance *instance;
    unsigned width;
    zxc_literal *bits; /* NULL for a memory, and for some wide signals and variables */
    bool is_input;     /* a port of its instance */
    unsigned values;   /* of a VHDL enumeration, whose other codes mean nothing; 0 for any other type */
} zxc_netlist_signal;

typedef struct {
    const char *name;
    zxc_port_direction direction;
    unsigned width;
    zxc_literal *in;           /* variables; NULL for an output */
    zxc_literal *out, *driven; /* NULL for an input; `out` is low where `driven` is */
} zxc_netlist_port;

/* While `load` is high it has `loaded`; else it takes `next` when `clock` rises. That covers an asynchronous reset, a
 * latch (no clock), and the place where a combinational loop is cut (always loading). */
typedef struct {
    zxc_literal value; /* a variable */
    zxc_literal clock, next, load, loaded;
    bool initial;
    bool is_live;         /* it can affect an output */
    uint32_t signal, bit; /* `signal` is ZXC_NO_INDEX if it has no name */
} zxc_flop;

/* Of two writes at one time, the later in the list wins. */
typedef struct {
    zxc_literal clock;
    zxc_vector enable, address, data; /* an enable for each bit */
} zxc_memory_write;

typedef struct {
    uint32_t signal;
    unsigned width, depth, address_width;
    zxc_vector initial; /* constants, word 0 first */
    GArray *writes;     /* of zxc_memory_write */
    bool is_live;
    /* A small RAM becomes flip-flops and a ROM gates. It then has `contents`, and is not live as a memory. */
    zxc_vector contents;
    uint32_t first_flop;
} zxc_netlist_memory;

typedef struct {
    uint32_t memory;
    zxc_vector address, data; /* `data` is variables */
} zxc_memory_read;

/* Source text whose meaning the netlist may have lost, so that it must be the same in both versions. */
typedef struct {
    const char *text;
    zxc_hdl_line place;
} zxc_doubt;

/* A variable's tag is its kind plus ZXC_VARIABLE_KINDS times its index among the ports, flops or reads. */
enum { ZXC_VARIABLE_INPUT, ZXC_VARIABLE_FLOP, ZXC_VARIABLE_READ, ZXC_VARIABLE_KINDS };

typedef struct {
    zxc_aig *aig;
    const char *top;
    bool is_vhdl;
    zxc_literal unknown; /* the level of X */
    bool has_unknown;
    GArray *ports, *signals, *flops, *memories, *reads, *doubts;
    GPtrArray *instances, *texts;
    GStringChunk *names;
} zxc_netlist;

zxc_netlist *zxc_netlist_new(const char *top, bool is_vhdl, bool unknown_level);
void zxc_netlist_free(zxc_netlist *netlist);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_netlist, zxc_netlist_free)

#define ZXC_PORT_AT(netlist, i) (&g_array_index((netlist)->ports, zxc_netlist_port, i))
#define ZXC_SIGNAL_AT(netlist, i) (&g_array_index((netlist)->signals, zxc_netlist_signal, i))
#define ZXC_FLOP_AT(netlist, i) (&g_array_index((netlist)->flops, zxc_flop, i))
#define ZXC_MEMORY_AT(netlist, i) (&g_array_index((netlist)->memories, zxc_netlist_memory, i))
#define ZXC_READ_AT(netlist, i) (&g_array_index((netlist)->reads, zxc_memory_read, i))
#define ZXC_WRITE_AT(memory, i) (&g_array_index((memory)->writes, zxc_memory_write, i))

/* An exact match wins over one in another letter case. NULL if there is none. */
const zxc_netlist_port *zxc_netlist_find_port(const zxc_netlist *netlist, const char *name);
/* Appends the literals that decide what a flip-flop or a memory holds. */
void zxc_flop_inputs(const zxc_flop *flop, GArray *literals);
void zxc_memory_inputs(const zxc_netlist_memory *memory, GArray *literals);
/* Marks, by node, all that the literals depend on, through flip-flops and memories too. It empties `literals`. */
void zxc_netlist_mark_sources(const zxc_netlist *netlist, GArray *literals, bool *marks);

/* For the readers. Those that add something return its index. */
const zxc_netlist_instance *zxc_netlist_add_instance(zxc_netlist *netlist, const zxc_netlist_instance *parent,
                                                     const char *label, const zxc_statements *text);
uint32_t zxc_netlist_add_signal(zxc_netlist *netlist, const zxc_netlist_instance *instance, const char *name,
                                unsigned width);
/* Its `in` is made here, and its `out` and `driven` are for the reader to fill in. */
uint32_t zxc_netlist_add_port(zxc_netlist *netlist, const char *name, zxc_port_direction direction, unsigned width);
/* It holds its value until the reader says otherwise. */
uint32_t zxc_netlist_add_flop(zxc_netlist *netlist, uint32_t signal, uint32_t bit, bool initial);
/* `clocks` counts the different clock edges on which it is written. */
uint32_t zxc_netlist_add_memory(zxc_netlist *netlist, uint32_t signal, unsigned width, zxc_vector initial,
                                unsigned clocks);
/* An address may be of any width. Past the end, a read is unknown and a write does nothing. */
zxc_vector zxc_netlist_load(zxc_netlist *netlist, uint32_t memory, zxc_vector address);
void zxc_netlist_store(zxc_netlist *netlist, uint32_t memory, zxc_memory_write write);
/* The level of X, for a reader that has met one. */
zxc_literal zxc_netlist_unknown(zxc_netlist *netlist);
bool zxc_netlist_finish(zxc_netlist *netlist, GError **error);

/* Copies a netlist's gates into another graph, as they are asked for. */
typedef struct zxc_copier zxc_copier;
struct zxc_copier {
    const zxc_netlist *from;
    zxc_aig *to;
    zxc_literal *map; /* by node; the caller sets that of each input and flip-flop */
    zxc_vector (*read)(zxc_copier *copier, uint32_t memory, zxc_vector address);
    void *context;
};
/* The map lasts as long as `to`. */
zxc_copier zxc_copier_new(const zxc_netlist *from, zxc_aig *to);
zxc_literal zxc_copy(zxc_copier *copier, zxc_literal literal);
zxc_vector zxc_copy_vector(zxc_copier *copier, zxc_vector vector);
