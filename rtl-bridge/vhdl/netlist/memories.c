/* A register is a memory if its next value is a version of itself, and versions are only ever indexed. A version is
 * the register, a version with a word inserted, or a choice among versions. */
#include "rtl-bridge/vhdl/netlist/rewrite.h"

typedef struct {
    zxc_node *condition, *address;
} write_port;

typedef struct {
    zxc_graph *graph;
    unsigned count;     /* of the nodes that there were at first */
    zxc_node **base;    /* by id: the register or constant of which the node is a version */
    unsigned *word;     /* by the id of a base: the width of its words */
    bool *spoilt;       /* by the id of a base: it is used in some other way */
    GHashTable *memory; /* from base to zxc_state */
    zxc_node **replaced;
} finder;

static zxc_node *base_of(const finder *find, const zxc_node *node) {
    return node && node->id < find->count ? find->base[node->id] : NULL;
}

static zxc_node *find_base(const finder *find, zxc_node *node) {
    if (node->op == ZXC_OP_REGISTER || node->op == ZXC_OP_CONSTANT)
        return node->width > ZXC_WIDEST_NUMBER || (node->state && node->state->has_ports) ? node : NULL;
    if (node->op == ZXC_OP_INSERT)
        return base_of(find, node->operands[0]);
    for (unsigned i = 2; node->op == ZXC_OP_CASE && i < node->count; i++)
        if (base_of(find, node->operands[i]) != base_of(find, node->operands[1]))
            return NULL;
    return node->op == ZXC_OP_CASE ? base_of(find, node->operands[1]) : NULL;
}

static unsigned common_divisor(unsigned a, unsigned b) {
    return b ? common_divisor(b, a % b) : a;
}

/* The largest number of which the position is always a multiple. */
static unsigned stride_of(const zxc_node *position) {
    if (position->op == ZXC_OP_ADD)
        return common_divisor(stride_of(position->operands[0]), stride_of(position->operands[1]));
    return position->op == ZXC_OP_SCALE ? position->offset : 1;
}

static bool is_access(const zxc_node *node) {
    return node->op == ZXC_OP_EXTRACT || node->op == ZXC_OP_INSERT || node->op == ZXC_OP_SLICE;
}

static void spoil(zxc_node **node, void *context) {
    finder *find = context;
    zxc_node *base = base_of(find, *node);
    if (base && base->op != ZXC_OP_CONSTANT)
        find->spoilt[base->id] = true;
}

static void note_register(finder *find, zxc_state *state) {
    for (unsigned i = 0; i < state->updates->len; i++) {
        zxc_node **next = &g_array_index(state->updates, zxc_update, i).next;
        if (base_of(find, *next) != state->node) {
            spoil(next, find);
            spoil(&state->node, find);
        }
    }
    if (state->reset || state->feedback) {
        spoil(&state->node, find);
        zxc_state_each_input(state, spoil, find);
    }
}

static void note_uses(finder *find, zxc_node *node) {
    zxc_node *base = node->count ? base_of(find, node->operands[0]) : NULL;
    if (base && is_access(node) && node->op != ZXC_OP_SLICE) {
        find->word[base->id] = common_divisor(find->word[base->id], stride_of(node->operands[1]));
        find->spoilt[base->id] |= base->op == ZXC_OP_CONSTANT && node->op == ZXC_OP_INSERT;
    }
    bool passes_versions = node->op == ZXC_OP_CASE && base_of(find, node);
    for (unsigned i = is_access(node) ? 1 : 0; !passes_versions && i < node->count; i++)
        spoil(&node->operands[i], find);
    if (node->state)
        note_register(find, node->state);
}

static void check_access(finder *find, const zxc_node *node) {
    zxc_node *base = is_access(node) ? base_of(find, node->operands[0]) : NULL;
    if (base) {
        unsigned word = find->word[base->id];
        unsigned width = node->op == ZXC_OP_INSERT ? node->operands[2]->width : node->width;
        /* Ports that write different parts of a word could overlap, which is not worked out. */
        bool fits = word && node->offset % word + width <= word && (node->op != ZXC_OP_INSERT || width == word);
        find->spoilt[base->id] |= !fits;
    }
}

static zxc_state *memory_of(finder *find, const zxc_node *version) {
    zxc_node *base = base_of(find, version);
    if (!base || find->spoilt[base->id] || !find->word[base->id])
        return NULL;
    zxc_state *state = g_hash_table_lookup(find->memory, base);
    if (!state) {
        state = base->state ? base->state : zxc_graph_add_state(find->graph, ZXC_OP_REGISTER, base->width);
        state->initial = base->state ? state->initial : base;
        state->word_width = find->word[base->id];
        g_hash_table_insert(find->memory, base, state);
    }
    return state;
}

static zxc_node *words_in(finder *find, const zxc_node *position, unsigned word) {
    zxc_graph *graph = find->graph;
    if (position->op == ZXC_OP_ADD) {
        return zxc_node_binary(graph, ZXC_OP_ADD, words_in(find, position->operands[0], word),
                               words_in(find, position->operands[1], word));
    }
    bool scaled = position->op == ZXC_OP_SCALE;
    unsigned stride = scaled ? position->offset / word : 1;
    zxc_node *index = scaled ? position->operands[0] : (zxc_node *)position;
    index = zxc_node_resize(graph, find->replaced ? find->replaced[index->id] : index, ZXC_POSITION_WIDTH, false);
    return stride == 1
               ? index
               : zxc_node_binary(graph, ZXC_OP_MULTIPLY, index, zxc_node_number(graph, ZXC_POSITION_WIDTH, stride));
}

static zxc_node *address_of(finder *find, const zxc_node *access, const zxc_state *memory) {
    unsigned word = memory->word_width;
    zxc_node *address = zxc_node_number(find->graph, ZXC_POSITION_WIDTH, access->offset / word);
    if (access->op != ZXC_OP_SLICE)
        address = zxc_node_binary(find->graph, ZXC_OP_ADD, words_in(find, access->operands[1], word), address);
    return zxc_node_slice(find->graph, address, 0, g_bit_storage((memory->node->width - 1) / word));
}

/* `loaded` remembers the versions that have been read at this address. */
static zxc_node *load(finder *find, zxc_node *version, zxc_state *memory, zxc_node *address, GHashTable *loaded) {
    zxc_graph *graph = find->graph;
    zxc_node *word = g_hash_table_lookup(loaded, version);
    if (word)
        return word;
    zxc_node shape = {
        .op = ZXC_OP_LOAD, .width = memory->word_width, .state = memory, .count = 1, .operands = &address};
    if (version->op == ZXC_OP_INSERT) {
        zxc_node *same = zxc_node_binary(graph, ZXC_OP_EQUAL, address, address_of(find, version, memory));
        word = zxc_node_if(graph, same, find->replaced[version->operands[2]->id],
                           load(find, version->operands[0], memory, address, loaded));
    } else if (version->op == ZXC_OP_CASE) {
        g_autofree zxc_node **operands = g_new(zxc_node *, version->count);
        operands[0] = find->replaced[version->operands[0]->id];
        for (unsigned i = 1; i < version->count; i++)
            operands[i] = load(find, version->operands[i], memory, address, loaded);
        word = zxc_graph_make(
            graph, &(zxc_node){.op = ZXC_OP_CASE, .width = shape.width, .count = version->count, .operands = operands});
    } else {
        word = zxc_graph_make(graph, &shape);
    }
    g_hash_table_insert(loaded, version, word);
    return word;
}

static zxc_node *replace_read(zxc_graph *graph, zxc_node *node, zxc_node **replaced, void *context) {
    finder *find = context;
    bool reads = node->op == ZXC_OP_EXTRACT || node->op == ZXC_OP_SLICE;
    zxc_state *memory = reads ? memory_of(find, node->operands[0]) : NULL;
    if (!memory)
        return NULL;
    find->replaced = replaced;
    g_autoptr(GHashTable) loaded = g_hash_table_new(NULL, NULL);
    zxc_node *word = load(find, node->operands[0], memory, address_of(find, node, memory), loaded);
    find->replaced = NULL;
    return zxc_node_slice(graph, word, node->offset % memory->word_width, node->width);
}

/* Whether `insertion` lies on the chosen path from the register to `version`. */
static zxc_node *takes_effect(zxc_graph *graph, zxc_node *insertion, zxc_node *version, GHashTable *known) {
    if (version->id <= insertion->id)
        return zxc_node_number(graph, 1, version == insertion);
    if (version->op == ZXC_OP_INSERT)
        return takes_effect(graph, insertion, version->operands[0], known);
    if (!g_hash_table_contains(known, version)) {
        g_autofree zxc_node **operands = g_memdup2(version->operands, version->count * sizeof *operands);
        for (unsigned i = 1; i < version->count; i++)
            operands[i] = takes_effect(graph, insertion, operands[i], known);
        zxc_node shape = {.op = ZXC_OP_CASE, .width = 1, .count = version->count, .operands = operands};
        g_hash_table_insert(known, version, zxc_graph_make(graph, &shape));
    }
    return g_hash_table_lookup(known, version);
}

static void collect_insertions(zxc_node *version, GPtrArray *versions) {
    if (version->count && !g_ptr_array_find(versions, version, NULL)) {
        bool inserts = version->op == ZXC_OP_INSERT;
        for (unsigned i = inserts ? 0 : 1; i < (inserts ? 1 : version->count); i++)
            collect_insertions(version->operands[i], versions);
        g_ptr_array_add(versions, version);
    }
}

/* One update for each write. They may be carried out in any order, since a write yields to a later one. */
static void add_stores(finder *find, zxc_state *memory, zxc_update update) {
    zxc_graph *graph = find->graph;
    g_autoptr(GPtrArray) versions = g_ptr_array_new();
    g_autoptr(GArray) later = g_array_new(false, false, sizeof(write_port));
    zxc_node *last = update.next;
    collect_insertions(last, versions);
    for (unsigned i = versions->len; i-- > 0;) {
        zxc_node *insertion = versions->pdata[i];
        if (insertion->op != ZXC_OP_INSERT)
            continue;
        g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL);
        write_port port = {takes_effect(graph, insertion, last, known), address_of(find, insertion, memory)};
        zxc_node *condition = port.condition;
        for (unsigned j = 0; j < later->len; j++) {
            const write_port *other = &g_array_index(later, write_port, j);
            zxc_node *same = zxc_node_binary(graph, ZXC_OP_EQUAL, port.address, other->address);
            zxc_node *overwritten = zxc_node_binary(graph, ZXC_OP_AND, other->condition, same);
            condition = zxc_node_binary(graph, ZXC_OP_AND, condition, zxc_node_not(graph, overwritten));
        }
        g_array_append_val(later, port);
        zxc_node *operands[] = {port.address, insertion->operands[2]};
        zxc_node store = {.op = ZXC_OP_STORE, .width = 1, .state = memory, .count = 2, .operands = operands};
        update.next = zxc_node_if(graph, condition, zxc_graph_share(graph, &store),
                                  zxc_graph_share(graph, &(zxc_node){.op = ZXC_OP_NO_STORE, .width = 1}));
        g_array_append_val(memory->updates, update);
    }
}

static void survey(finder *find) {
    zxc_graph *graph = find->graph;
    g_autofree bool *live = zxc_graph_live_nodes(graph);
    for (unsigned id = 0; id < find->count; id++)
        find->base[id] = live[id] ? find_base(find, zxc_graph_node(graph, id)) : NULL;
    for (unsigned id = 0; id < find->count; id++)
        if (live[id])
            note_uses(find, zxc_graph_node(graph, id));
    for (unsigned id = 0; id < find->count; id++)
        if (live[id])
            check_access(find, zxc_graph_node(graph, id));
    for (unsigned i = 0; i < graph->outputs->len; i++) {
        spoil(&g_array_index(graph->outputs, zxc_net_tap, i).value, find);
        spoil(&g_array_index(graph->outputs, zxc_net_tap, i).driven, find);
    }
    for (unsigned i = 0; i < graph->signals->len; i++)
        spoil(&g_array_index(graph->signals, zxc_net_tap, i).value, find);
}

bool zxc_graph_find_memories(zxc_graph *graph, GError **error) {
    unsigned count = graph->nodes->len;
    g_autofree zxc_node **base = g_new0(zxc_node *, count + 1);
    g_autofree unsigned *word = g_new0(unsigned, count + 1);
    g_autofree bool *spoilt = g_new0(bool, count + 1);
    g_autoptr(GHashTable) memory = g_hash_table_new(NULL, NULL);
    finder find = {graph, count, base, word, spoilt, memory, NULL};
    survey(&find);
    zxc_graph_rewrite(graph, replace_read, &find);
    for (unsigned i = 0; i < graph->states->len; i++) {
        zxc_state *state = graph->states->pdata[i];
        if (state->word_width) {
            g_autoptr(GArray) updates = state->updates;
            state->updates = g_array_new(false, false, sizeof(zxc_update));
            for (unsigned j = 0; j < updates->len; j++)
                add_stores(&find, state, g_array_index(updates, zxc_update, j));
        } else if (state->has_ports && base_of(&find, state->node)) {
            return zxc_fail(error, "a shared variable that several processes write is not used as a plain RAM");
        }
    }
    return true;
}
