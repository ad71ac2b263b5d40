/* The first groups are the smallest that lose nothing: each sink and each node with readers in several groups, with
 * the logic that feeds it alone. */
#include "rtl-bridge/vhdl/verilog/partition.h"

#include "rtl-bridge/vhdl/verilog/expression.h"

#include <string.h>

enum { NARROWEST_DECODER = 6, FEWEST_DECODED = 12 };

/* Of its clock's edges. */
static const float restless_share = 0.7F;

static void free_group(void *data) {
    zxc_group *group = data;
    g_ptr_array_unref(group->nodes);
    g_array_unref(group->sinks);
    g_array_unref(group->inputs);
    g_free(group);
}

static void free_domain(void *data) {
    zxc_domain *domain = data;
    g_ptr_array_unref(domain->groups);
    g_free(domain);
}

void zxc_partition_free(zxc_partition *partition) {
    g_ptr_array_unref(partition->groups);
    g_ptr_array_unref(partition->domains);
    g_free(partition->profile);
    g_free(partition->home);
    g_free(partition->exported);
    g_free(partition->pinned);
    g_free(partition);
}

static zxc_domain *find_domain(zxc_partition *partition, zxc_domain wanted) {
    for (unsigned i = 0; i < partition->domains->len; i++) {
        zxc_domain *domain = partition->domains->pdata[i];
        if (domain->clock == wanted.clock && domain->rising == wanted.rising && domain->is_reset == wanted.is_reset)
            return domain;
    }
    wanted.groups = g_ptr_array_new_with_free_func(free_group);
    g_ptr_array_add(partition->domains, g_memdup2(&wanted, sizeof wanted));
    return partition->domains->pdata[partition->domains->len - 1];
}

static zxc_group *new_group(zxc_domain *domain) {
    zxc_group *group = g_new(zxc_group, 1);
    *group = (zxc_group){.domain = domain,
                         .nodes = g_ptr_array_new(),
                         .sinks = g_array_new(false, false, sizeof(zxc_sink)),
                         .inputs = g_array_new(false, false, sizeof(zxc_input))};
    g_ptr_array_add(domain->groups, group);
    return group;
}

static zxc_node *write_request(zxc_graph *graph, const zxc_state *memory, zxc_node *next) {
    if (next->op == ZXC_OP_CASE)
        return zxc_node_if(graph, next->operands[0], write_request(graph, memory, next->operands[2]),
                           write_request(graph, memory, next->operands[1]));
    if (next->op == ZXC_OP_NO_STORE)
        return zxc_node_number(graph, 1 + zxc_address_width(memory) + memory->word_width, 0);
    return zxc_node_concatenate(graph,
                                (zxc_node *[]){zxc_node_number(graph, 1, 1), next->operands[0], next->operands[1]}, 3);
}

static void prepare_updates(zxc_graph *graph) {
    g_autofree bool *live = zxc_graph_live_nodes(graph);
    for (unsigned i = 0; i < graph->states->len; i++) {
        zxc_state *state = graph->states->pdata[i];
        for (unsigned j = 0; live[state->node->id] && j < state->updates->len; j++) {
            zxc_update *update = &g_array_index(state->updates, zxc_update, j);
            if (update->clock->op == ZXC_OP_NOT)
                *update = (zxc_update){update->clock->operands[0], !update->rising, update->next};
            if (state->word_width)
                update->next = write_request(graph, state, update->next);
        }
    }
}

/* Until a node is placed, its home is that of the first reader found, and it is exported if there is another. */
static void note_reader(zxc_partition *partition, const zxc_node *node, zxc_group *reader) {
    zxc_group **home = &partition->home[node->id];
    if (zxc_is_at_hand(node))
        return;
    partition->exported[node->id] |= *home && *home != reader;
    partition->pinned[node->id] |= !reader || (*home && (*home)->domain != reader->domain);
    *home = reader;
}

static void add_sink(zxc_partition *partition, zxc_domain domain, zxc_state *state, zxc_node *value) {
    zxc_group *group = new_group(find_domain(partition, domain));
    g_array_append_val(group->sinks, ((zxc_sink){state, value, partition->variables++}));
    note_reader(partition, value, group);
    if (domain.clock)
        note_reader(partition, domain.clock, NULL);
}

static void add_sinks(zxc_partition *partition, zxc_state *state) {
    for (unsigned i = 0; i < state->updates->len; i++) {
        const zxc_update *update = &g_array_index(state->updates, zxc_update, i);
        const zxc_domain domain = {update->clock, update->rising, .is_reset = i && !state->word_width};
        add_sink(partition, domain, state, update->next);
    }
    if (state->feedback)
        add_sink(partition, (zxc_domain){0}, state, state->feedback);
}

static void note_taps(zxc_partition *partition, const GArray *taps) {
    for (unsigned i = 0; i < taps->len; i++) {
        const zxc_net_tap *tap = &g_array_index(taps, zxc_net_tap, i);
        note_reader(partition, tap->value, NULL);
        note_reader(partition, tap->driven ? tap->driven : tap->value, NULL);
    }
}

/* A case that works out a signal from a wide key, and does not merely pick a register to load. */
static bool is_decoding(const zxc_node *node) {
    if (node->op != ZXC_OP_CASE || node->operands[0]->width < NARROWEST_DECODER)
        return false;
    unsigned registers = 0;
    for (unsigned i = 1; i < node->count; i++)
        registers += node->operands[i]->op == ZXC_OP_REGISTER;
    return registers < node->count / 2;
}

static bool chooses_decoding(const zxc_node *node, const unsigned *decodings) {
    for (unsigned i = 1; node->op == ZXC_OP_CASE && i < node->count; i++)
        if (is_decoding(node->operands[i]) && decodings[node->operands[i]->operands[0]->id] >= FEWEST_DECODED)
            return true;
    return false;
}

/* An instruction decoder gives dozens of signals from one jump. Moving each to where it is read would cost a jump
 * apiece, so they are kept apart from their readers, along with the choice among decoders that encloses them. */
static void keep_decoders_whole(zxc_partition *partition, const bool *live) {
    zxc_graph *graph = partition->graph;
    g_autofree unsigned *decodings = g_new0(unsigned, graph->nodes->len); /* by the id of a key */
    g_autofree unsigned *choices = g_new0(unsigned, graph->nodes->len);
    for (unsigned id = 0; id < graph->nodes->len; id++)
        if (live[id] && is_decoding(zxc_graph_node(graph, id)))
            decodings[zxc_graph_node(graph, id)->operands[0]->id]++;
    for (unsigned id = 0; id < graph->nodes->len; id++)
        if (live[id] && chooses_decoding(zxc_graph_node(graph, id), decodings))
            choices[zxc_graph_node(graph, id)->operands[0]->id]++;
    for (unsigned id = 0; id < graph->nodes->len; id++) {
        const zxc_node *node = zxc_graph_node(graph, id);
        partition->pinned[id] |=
            live[id] && chooses_decoding(node, decodings) && choices[node->operands[0]->id] >= FEWEST_DECODED;
    }
}

static void place_node(zxc_partition *partition, zxc_node *node, zxc_domain *settling) {
    zxc_group **home = &partition->home[node->id];
    if (partition->pinned[node->id] || partition->exported[node->id])
        *home = new_group(partition->pinned[node->id] ? settling : (*home)->domain);
    g_ptr_array_add((*home)->nodes, node);
    for (unsigned i = 0; i < node->count; i++)
        note_reader(partition, node->operands[i], *home);
}

void zxc_group_absorb(zxc_partition *partition, zxc_group *group, zxc_group *other) {
    for (unsigned i = 0; i < other->nodes->len; i++)
        partition->home[((zxc_node *)other->nodes->pdata[i])->id] = group;
    g_ptr_array_extend(group->nodes, other->nodes, NULL, NULL);
    g_array_append_vals(group->sinks, other->sinks->data, other->sinks->len);
    g_ptr_array_set_size(other->nodes, 0);
    g_array_set_size(other->sinks, 0);
}

static int compare_nodes(const void *a, const void *b) {
    return (int)(*(zxc_node *const *)b)->id - (int)(*(zxc_node *const *)a)->id;
}

static int compare_inputs(const void *a, const void *b) {
    return (int)((const zxc_input *)a)->node->id - (int)((const zxc_input *)b)->node->id;
}

static uint64_t bits_read(const zxc_node *reader) {
    if (!reader || reader->op != ZXC_OP_SLICE || reader->operands[0]->width > ZXC_WIDEST_NUMBER)
        return UINT64_MAX;
    return UINT64_MAX >> (ZXC_WIDEST_NUMBER - reader->width) << reader->offset;
}

bool zxc_group_watches(const zxc_group *group, const zxc_node *node) {
    const zxc_node *variable = zxc_variable_of(node);
    const uint64_t bits = bits_read(variable == node ? NULL : node);
    for (unsigned i = 0; i < group->inputs->len; i++) {
        const zxc_input *input = &g_array_index(group->inputs, zxc_input, i);
        if (input->node == variable)
            return (input->bits & bits) == bits;
    }
    return false;
}

typedef struct {
    zxc_partition *partition;
    zxc_group *group;
    const zxc_node **picks_for; /* by id: the register whose next value the case picks; else the node itself */
} surveyor;

/* `picks_for` is the register that takes the node's value as it is, if there is one. */
static void read_node(surveyor *s, zxc_node *node, const zxc_node *reader, const zxc_node *picks_for) {
    if (node->op == ZXC_OP_SLICE && zxc_is_at_hand(node)) {
        read_node(s, node->operands[0], node, NULL);
    } else if (s->partition->home[node->id] == s->group) {
        const zxc_node **known = &s->picks_for[node->id];
        *known = picks_for && (!*known || *known == picks_for) ? picks_for : node;
    } else if (node->op != ZXC_OP_CONSTANT) {
        s->partition->exported[node->id] = !zxc_is_at_hand(node);
        if (node != picks_for)
            zxc_moments_add(&s->group->runs,
                            &s->partition->profile[bits_read(reader) & 1 ? node->id : reader->id].changes);
        g_array_append_val(s->group->inputs, ((zxc_input){node, node == picks_for ? 0 : bits_read(reader)}));
    }
}

static void sort_inputs(GArray *inputs) {
    g_array_sort(inputs, compare_inputs);
    zxc_input *all = (zxc_input *)(void *)inputs->data;
    unsigned kept = 0;
    for (unsigned i = 0; i < inputs->len; i++)
        if (kept && all[kept - 1].node == all[i].node)
            all[kept - 1].bits |= all[i].bits;
        else
            all[kept++] = all[i];
    g_array_set_size(inputs, kept);
}

static void find_inputs(surveyor *s, zxc_group *group) {
    s->group = group;
    group->runs = (zxc_profile_moments){0};
    g_array_set_size(group->inputs, 0);
    for (unsigned i = 0; i < group->sinks->len; i++) {
        const zxc_sink *sink = &g_array_index(group->sinks, zxc_sink, i);
        read_node(s, sink->value, NULL, sink->state->node);
    }
    for (unsigned i = 0; i < group->nodes->len; i++) {
        zxc_node *node = group->nodes->pdata[i];
        const bool picks = node->op == ZXC_OP_CASE && !s->partition->exported[node->id];
        for (unsigned j = 0; j < node->count; j++)
            if (j < 2 || node->operands[j] != node->operands[j - 1])
                read_node(s, node->operands[j], node, picks && j ? s->picks_for[node->id] : NULL);
        if (node->op == ZXC_OP_LOAD)
            read_node(s, node->state->node, NULL, NULL);
    }
    sort_inputs(group->inputs);
    if (!group->domain->clock)
        return;
    const zxc_profile *clock = &s->partition->profile[group->domain->clock->id];
    zxc_moments_delay(&group->runs, clock, group->domain->rising);
    group->is_restless = zxc_share_of(&group->runs) > restless_share * zxc_share_of(&clock->changes) / 2;
}

void zxc_partition_survey(zxc_partition *partition) {
    const unsigned count = partition->graph->nodes->len;
    g_ptr_array_set_size(partition->groups, 0);
    for (unsigned d = 0; d < partition->domains->len; d++) {
        GPtrArray *groups = ((zxc_domain *)partition->domains->pdata[d])->groups;
        for (unsigned i = 0; i < groups->len;) {
            zxc_group *group = groups->pdata[i];
            if (!group->nodes->len && !group->sinks->len) {
                g_ptr_array_remove_index(groups, i);
                continue;
            }
            group->number = partition->groups->len;
            g_ptr_array_add(partition->groups, group);
            g_ptr_array_sort(group->nodes, compare_nodes);
            i++;
        }
    }
    memcpy(partition->exported, partition->pinned, count * sizeof(bool));
    /* The first pass finds the exported nodes, on which the second's test for a held register depends. */
    for (unsigned pass = 0; pass < 2; pass++) {
        g_autofree const zxc_node **picks_for = g_new0(const zxc_node *, count);
        surveyor s = {.partition = partition, .picks_for = picks_for};
        for (unsigned i = 0; i < partition->groups->len; i++)
            find_inputs(&s, partition->groups->pdata[i]);
    }
}

/* Small domains come first, so that the large ones' registers have no reader left to wait for. */
static int compare_domains(const void *left, const void *right) {
    const zxc_domain *a = *(zxc_domain *const *)left, *b = *(zxc_domain *const *)right;
    return a->clock && b->clock ? (int)a->groups->len - (int)b->groups->len : !a->clock - !b->clock;
}

zxc_partition *zxc_partition_new(zxc_graph *graph) {
    prepare_updates(graph);
    g_autofree bool *live = zxc_graph_live_nodes(graph);
    const unsigned count = graph->nodes->len;
    zxc_partition *partition = g_new(zxc_partition, 1);
    *partition = (zxc_partition){.graph = graph,
                                 .domains = g_ptr_array_new_with_free_func(free_domain),
                                 .groups = g_ptr_array_new(),
                                 .variables = count,
                                 .profile = zxc_profile_graph(graph, live),
                                 .home = g_new0(zxc_group *, count + 1),
                                 .exported = g_new0(bool, count + 1),
                                 .pinned = g_new0(bool, count + 1)};
    zxc_domain *settling = find_domain(partition, (zxc_domain){0});
    for (unsigned i = 0; i < graph->states->len; i++) {
        zxc_state *state = graph->states->pdata[i];
        if (live[state->node->id])
            add_sinks(partition, state);
    }
    keep_decoders_whole(partition, live);
    note_taps(partition, graph->outputs);
    note_taps(partition, graph->signals);
    for (unsigned id = count; id-- > 0;)
        if (live[id] && !zxc_is_at_hand(zxc_graph_node(graph, id)))
            place_node(partition, zxc_graph_node(graph, id), settling);
    g_ptr_array_sort(partition->domains, compare_domains);
    zxc_partition_survey(partition);
    zxc_partition_merge(partition);
    zxc_partition_order(partition);
    return partition;
}
