/* A flat, two-state logic graph. Nodes are simplified and shared as they are made, and never change; every cycle
 * passes through a state. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum {
    ZXC_OP_CONSTANT,
    ZXC_OP_INPUT,    /* the top's port `name` */
    ZXC_OP_REGISTER, /* the value of `state` */
    ZXC_OP_FEEDBACK, /* the value of state->feedback: cuts a combinational loop, such as a latch */
    ZXC_OP_NOT,
    ZXC_OP_AND,
    ZXC_OP_OR,
    ZXC_OP_XOR,
    ZXC_OP_ADD,
    ZXC_OP_SUBTRACT,
    ZXC_OP_MULTIPLY,
    ZXC_OP_DIVIDE,
    ZXC_OP_REMAINDER,
    ZXC_OP_DIVIDE_SIGNED,
    ZXC_OP_REMAINDER_SIGNED,
    ZXC_OP_SHIFT_LEFT,
    ZXC_OP_SHIFT_RIGHT,
    ZXC_OP_SHIFT_RIGHT_SIGNED,
    ZXC_OP_EQUAL,
    ZXC_OP_LESS,
    ZXC_OP_LESS_SIGNED,
    ZXC_OP_PARITY,
    ZXC_OP_CONCATENATE, /* most significant first */
    ZXC_OP_SLICE,       /* from bit `offset` */
    ZXC_OP_CASE,        /* key, then one arm for each of its values */
    ZXC_OP_SCALE,       /* an array index as a bit position: the operand times `offset` */
    ZXC_OP_EXTRACT,     /* vector, position; from bit position + `offset` */
    ZXC_OP_INSERT,      /* vector, position, data; at bit position + `offset` */
    ZXC_OP_LOAD,        /* address; a word of the memory `state` */
    ZXC_OP_STORE,       /* address, data; the act of writing a word of `state` */
    ZXC_OP_NO_STORE,
} zxc_op;

enum {
    ZXC_POSITION_WIDTH = 32, /* of a bit position, and of an address */
    ZXC_WIDEST_KEY = 8,
    ZXC_WIDEST_NUMBER = 64,
};

typedef struct zxc_state zxc_state;

typedef struct zxc_node {
    zxc_op op;
    unsigned width;
    unsigned offset;
    unsigned id; /* counts from 0, and is above that of every operand */
    zxc_state *state;
    const char *name;
    uint32_t *words; /* a constant, low word first */
    unsigned count;
    struct zxc_node **operands;
} zxc_node;

typedef struct {
    zxc_node *clock;
    bool rising;
    zxc_node *next; /* for a memory: a tree of cases over STORE and NO_STORE */
} zxc_update;

struct zxc_state {
    zxc_node *node;
    zxc_node *initial;             /* a constant */
    GArray *updates;               /* of zxc_update */
    zxc_node *reset, *reset_value; /* asynchronous; NULL if there is none */
    zxc_node *feedback;
    bool has_ports;      /* written by several processes, so only right as a memory */
    unsigned word_width; /* not 0 once it is a memory */
    /* The zxc_net of the netlist whose value it holds, and that net's instance, as "cpu.alu."; both may be NULL. */
    const void *net;
    const char *instance;
};

/* A value that can be seen from outside. */
typedef struct {
    const char *name;
    zxc_node *value;
    zxc_node *driven; /* the bits that are not Z */
} zxc_net_tap;

typedef struct {
    GPtrArray *nodes;
    GPtrArray *states;
    GHashTable *shared;
    GArray *outputs; /* of zxc_net_tap, by port name */
    GArray *signals; /* of zxc_net_tap, by dotted path; `driven` is NULL */
    GStringChunk *names;
} zxc_graph;

zxc_graph *zxc_graph_new(void);
void zxc_graph_free(zxc_graph *graph);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_graph, zxc_graph_free)

/* The node that equals `shape`, as it is. The graph copies what it keeps. */
zxc_node *zxc_graph_share(zxc_graph *graph, const zxc_node *shape);
/* The simplest known node with the value of `shape`. */
zxc_node *zxc_graph_make(zxc_graph *graph, const zxc_node *shape);
/* A REGISTER or FEEDBACK whose initial value is 0. */
zxc_state *zxc_graph_add_state(zxc_graph *graph, zxc_op op, unsigned width);

/* Calls `visit` on the address of each node that the state reads. */
void zxc_state_each_input(zxc_state *state, void (*visit)(zxc_node **input, void *context), void *context);
/* Flags, by id, for the nodes that can affect a tap. The caller frees them. */
bool *zxc_graph_live_nodes(const zxc_graph *graph);

zxc_node *zxc_node_number(zxc_graph *graph, unsigned width, uint64_t value);
zxc_node *zxc_node_ones(zxc_graph *graph, unsigned width);
zxc_node *zxc_node_not(zxc_graph *graph, zxc_node *operand);
/* As wide as `left`, or one bit for a comparison. */
zxc_node *zxc_node_binary(zxc_graph *graph, zxc_op op, zxc_node *left, zxc_node *right);
zxc_node *zxc_node_slice(zxc_graph *graph, zxc_node *vector, unsigned offset, unsigned width);
zxc_node *zxc_node_concatenate(zxc_graph *graph, zxc_node **parts, unsigned count);
zxc_node *zxc_node_if(zxc_graph *graph, zxc_node *condition, zxc_node *then, zxc_node *otherwise);
/* Cuts, or extends with zeros or with the sign. */
zxc_node *zxc_node_resize(zxc_graph *graph, zxc_node *operand, unsigned width, bool is_signed);

/* Works out an operator of at most 64 bits. False if it is not one that can be. */
bool zxc_node_evaluate(const zxc_node *node, const uint64_t *operands, uint64_t *result);

static inline zxc_node *zxc_graph_node(const zxc_graph *graph, unsigned id) {
    return g_ptr_array_index(graph->nodes, id);
}

static inline unsigned zxc_words_for(unsigned width) {
    return width / 32 + 1;
}

static inline bool zxc_constant_bit(const zxc_node *constant, unsigned bit) {
    return constant->words[bit / 32] >> bit % 32 & 1;
}

static inline bool zxc_is_number(const zxc_node *node) {
    return node->op == ZXC_OP_CONSTANT && node->width <= ZXC_WIDEST_NUMBER;
}

static inline uint64_t zxc_constant_value(const zxc_node *constant) {
    return constant->words[0] | (constant->width > 32 ? (uint64_t)constant->words[1] << 32 : 0);
}

/* Whether the node is a constant whose every bit is `level`. */
bool zxc_is_all(const zxc_node *node, bool level);
