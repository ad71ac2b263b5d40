/* A group costs a test at every edge. When it wakes it also costs a branch that is hard to predict, its logic, and a
 * comparison for each result. Joining two groups saves some of that, but each then runs whenever the other would.
 * Costs are in instructions. Each round joins pairs, best first. */
#include "rtl-bridge/vhdl/verilog/partition.h"

enum { MOST_ROUNDS = 40, MOST_PARTNERS = 48, LONGEST_SEARCH = 4000 };

static const float test_cost = 0.3F, wake_cost = 40, result_cost = 4, jump_cost = 12, least_rate = 0.001F,
                   patience = 0.5F;

typedef struct {
    float cost, rate;  /* of its logic; how often it runs */
    float *branches;   /* for each input, the cost of a branch on it, which another group could share */
    zxc_group *joined; /* its partner in this round */
    unsigned visit;
} group_cost;

typedef struct {
    float need;         /* the chance that it is worked out when its group runs */
    float use;          /* the chance that its readers want it */
    float cone;         /* its cost, with its share of its operands' */
    float branch;       /* see group_cost */
    GPtrArray *readers; /* the groups that have it as an input */
} node_cost;

typedef struct {
    zxc_partition *partition;
    const float *highs; /* by id: how often a bit is 1 */
    node_cost *nodes;   /* by id */
    group_cost *groups; /* by number */
    unsigned visit;
} merger;

typedef struct {
    zxc_group *a, *b;
    float gain;
} pair;

static const zxc_input *input_at(const zxc_group *group, unsigned index) {
    return &g_array_index(group->inputs, zxc_input, index);
}

/* The chance that the node reads this operand: below 1 for the arms of a case. */
static float chance_of(const merger *m, const zxc_node *node, unsigned operand) {
    if (node->op != ZXC_OP_CASE || !operand)
        return 1;
    const float high = m->highs[node->operands[0]->id];
    return node->count > 3 ? 1 / (float)(node->count - 1) : operand == 2 ? high : 1 - high;
}

static float own_cost(const zxc_node *node) {
    return node->op == ZXC_OP_CASE ? node->count > 5 ? jump_cost : 3 : (float)MAX(1, node->count);
}

static void weigh_node(merger *m, const zxc_group *group, const zxc_node *node) {
    const zxc_partition *partition = m->partition;
    node_cost *own = &m->nodes[node->id];
    own->need = partition->exported[node->id] ? 1 : MIN(1, own->use);
    m->groups[group->number].cost += partition->exported[node->id] ? result_cost : 0;
    for (unsigned i = 0; i < node->count; i++)
        m->nodes[node->operands[i]->id].use += own->need * chance_of(m, node, i);
    const zxc_node *key = node->operands[0];
    key = key->op == ZXC_OP_SLICE && !partition->home[key->id] ? key->operands[0] : key;
    float cost = own->need * own_cost(node);
    if (node->op == ZXC_OP_CASE && partition->home[key->id] != group) {
        const float shared = MIN(cost, m->nodes[key->id].branch);
        m->nodes[key->id].branch += cost - shared;
        cost += own->need - shared;
    }
    m->groups[group->number].cost += cost;
}

static void weigh_group(merger *m, zxc_group *group) {
    group_cost *own = &m->groups[group->number];
    for (unsigned i = 0; i < group->sinks->len; i++) {
        m->nodes[g_array_index(group->sinks, zxc_sink, i).value->id].use += 1;
        own->cost += result_cost;
    }
    for (unsigned i = 0; i < group->nodes->len; i++)
        weigh_node(m, group, group->nodes->pdata[i]);
    own->rate = zxc_share_of(&group->runs);
    own->branches = g_new(float, group->inputs->len);
    for (unsigned i = 0; i < group->inputs->len; i++) {
        node_cost *input = &m->nodes[input_at(group, i)->node->id];
        own->branches[i] = input->branch;
        input->branch = 0;
        input->readers = input->readers ? input->readers : g_ptr_array_new();
        g_ptr_array_add(input->readers, group);
    }
    for (unsigned i = group->nodes->len; i-- > 0;) {
        const zxc_node *node = group->nodes->pdata[i];
        node_cost *cost = &m->nodes[node->id];
        cost->cone = own_cost(node);
        for (unsigned j = 0; j < node->count; j++) {
            const unsigned id = node->operands[j]->id;
            if (m->partition->home[id] == group && !m->partition->exported[id] && m->nodes[id].use > 0)
                cost->cone +=
                    m->nodes[id].cone * m->nodes[id].need * cost->need * chance_of(m, node, j) / m->nodes[id].use;
        }
    }
}

/* Any input may change now and then, whatever the profile says. */
static float expected_cost(float rate, unsigned inputs, float cost) {
    return test_cost + (rate + least_rate * (float)inputs) * (wake_cost + cost);
}

/* A node that only its new group reads needs no comparison, and is worked out only when it is wanted. */
static float saved_by_owning(const merger *m, const zxc_node *node) {
    const node_cost *cost = &m->nodes[node->id];
    if (cost->readers->len > 1 || m->partition->pinned[node->id])
        return 0;
    return result_cost + cost->cone * (1 - MIN(1, cost->use));
}

static float gain_of(const merger *m, const zxc_group *a, const zxc_group *b) {
    const group_cost *x = &m->groups[a->number], *y = &m->groups[b->number];
    float cost = x->cost + y->cost;
    unsigned inputs = 0;
    for (unsigned i = 0, j = 0; i < a->inputs->len || j < b->inputs->len;) {
        const unsigned left = i < a->inputs->len ? input_at(a, i)->node->id : G_MAXUINT;
        const unsigned right = j < b->inputs->len ? input_at(b, j)->node->id : G_MAXUINT;
        if (left == right) {
            inputs++;
            cost -= MIN(x->branches[i], y->branches[j]);
            i++, j++;
            continue;
        }
        const zxc_input *input = left < right ? input_at(a, i++) : input_at(b, j++);
        const zxc_group *home = m->partition->home[input->node->id];
        if (home == a || home == b)
            cost -= saved_by_owning(m, input->node);
        else
            inputs++;
    }
    return expected_cost(x->rate, a->inputs->len, x->cost) + expected_cost(y->rate, b->inputs->len, y->cost) -
           expected_cost(zxc_share_of_either(&a->runs, &b->runs), inputs, MAX(cost, 0));
}

static void consider(merger *m, zxc_group *a, zxc_group *b, GArray *pairs) {
    if (!b || b->domain != a->domain || m->groups[b->number].visit == m->visit)
        return;
    m->groups[b->number].visit = m->visit;
    const pair candidate = {a, b, gain_of(m, a, b)};
    if (candidate.gain > 0)
        g_array_append_val(pairs, candidate);
}

/* Its partners are the groups that feed it, and the last few before it to read each of its inputs. */
static void find_pairs(merger *m, zxc_group *group, GArray *pairs) {
    m->groups[group->number].visit = ++m->visit;
    for (unsigned i = 0; i < group->inputs->len; i++) {
        const zxc_node *node = input_at(group, i)->node;
        GPtrArray *readers = m->nodes[node->id].readers;
        unsigned place = 0;
        consider(m, group, m->partition->home[node->id], pairs);
        g_ptr_array_find(readers, group, &place);
        for (unsigned j = place > MOST_PARTNERS ? place - MOST_PARTNERS : 0; j < place; j++)
            consider(m, group, readers->pdata[j], pairs);
    }
}

/* Whether `group` reads from `source` through some third group. A search that grows too long says yes. */
static bool reads_through_another(merger *m, zxc_group *group, const zxc_group *source) {
    g_autoptr(GPtrArray) found = g_ptr_array_new();
    g_ptr_array_add(found, group);
    m->visit++;
    for (unsigned i = 0; i < found->len; i++) {
        const zxc_group *reader = found->pdata[i];
        for (unsigned j = 0; j < reader->inputs->len; j++) {
            zxc_group *home = m->partition->home[input_at(reader, j)->node->id];
            if ((home == source && i) || found->len > LONGEST_SEARCH)
                return true;
            if (!home || home == source || home->domain != group->domain || m->groups[home->number].visit == m->visit)
                continue;
            m->groups[home->number].visit = m->visit;
            g_ptr_array_add(found, home);
            if (m->groups[home->number].joined)
                g_ptr_array_add(found, m->groups[home->number].joined);
        }
    }
    return false;
}

static int compare_gains(const void *left, const void *right) {
    const float a = ((const pair *)left)->gain, b = ((const pair *)right)->gain;
    return (a < b) - (a > b);
}

/* A group whose best partner is taken waits for the next round, rather than make do with a much worse one. */
static bool join_pairs(merger *m, GArray *pairs) {
    g_autofree float *best = g_new0(float, m->partition->groups->len);
    bool joined = false;
    g_array_sort(pairs, compare_gains);
    for (unsigned i = 0; i < pairs->len; i++) {
        const pair *p = &g_array_index(pairs, pair, i);
        const unsigned a = p->a->number, b = p->b->number;
        if (m->groups[a].joined || m->groups[b].joined || p->gain < patience * MAX(best[a], best[b])) {
            best[a] = MAX(best[a], p->gain);
            best[b] = MAX(best[b], p->gain);
        } else if (!reads_through_another(m, p->a, p->b) && !reads_through_another(m, p->b, p->a)) {
            zxc_group_absorb(m->partition, p->b, p->a);
            m->groups[a].joined = p->b;
            m->groups[b].joined = p->a;
            joined = true;
        }
    }
    return joined;
}

static bool merge_once(zxc_partition *partition, const float *highs) {
    const unsigned count = partition->groups->len;
    g_autofree node_cost *nodes = g_new0(node_cost, partition->graph->nodes->len);
    g_autofree group_cost *groups = g_new0(group_cost, count);
    g_autoptr(GArray) pairs = g_array_new(false, false, sizeof(pair));
    merger m = {partition, highs, nodes, groups, 0};
    for (unsigned i = 0; i < count; i++)
        weigh_group(&m, partition->groups->pdata[i]);
    for (unsigned i = 0; i < count; i++)
        find_pairs(&m, partition->groups->pdata[i], pairs);
    const bool joined = join_pairs(&m, pairs);
    for (unsigned i = 0; i < count; i++)
        g_free(groups[i].branches);
    for (unsigned id = 0; id < partition->graph->nodes->len; id++)
        g_clear_pointer(&nodes[id].readers, g_ptr_array_unref);
    return joined;
}

void zxc_partition_merge(zxc_partition *partition) {
    g_autofree float *highs = g_new(float, partition->graph->nodes->len);
    for (unsigned id = 0; id < partition->graph->nodes->len; id++)
        highs[id] = zxc_graph_node(partition->graph, id)->width == 1 ? zxc_share_of(&partition->profile[id].high) : 0;
    for (unsigned round = 0; round < MOST_ROUNDS && merge_once(partition, highs); round++)
        zxc_partition_survey(partition);
}
