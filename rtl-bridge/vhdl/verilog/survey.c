#include "rtl-bridge/vhdl/verilog/scheduler.h"

enum { FEW_ARMS = 8, BRANCH_COST = 3 };

/* Notes, in `late`, each key that has a case still to come below a branch on another key. */
static void find_late_keys(scheduler *s, const region *in, zxc_node *node, const zxc_node *from, GHashTable *late) {
    for (unsigned i = 0; i < node->count; i++) {
        zxc_node *operand = node->operands[i];
        node_use *use = i && operand == node->operands[i - 1] ? NULL : use_of(s, operand);
        if (!use || (use->region && use->region->depth < in->depth) ||
            (use->visit == s->visit && (!use->reached_from || use->reached_from == from)))
            continue;
        use->reached_from = use->visit == s->visit ? NULL : from;
        use->visit = s->visit;
        const zxc_node *key = operand->op == ZXC_OP_CASE ? operand->operands[0] : NULL;
        if (key && key != use->reached_from) {
            guint weight = GPOINTER_TO_UINT(g_hash_table_lookup(late, key)) + key->width * key->width;
            g_hash_table_insert(late, (void *)key, GUINT_TO_POINTER(weight));
        }
        find_late_keys(s, in, operand, use->reached_from, late);
    }
}

GPtrArray *zxc_choose_keys(scheduler *s, const region *in) {
    g_autoptr(GHashTable) late = g_hash_table_new(NULL, NULL);
    bool several = false;
    for (unsigned i = 1; i < in->cases->len; i++)
        several = several || key_of(in->cases, i) != key_of(in->cases, 0);
    s->visit++;
    for (unsigned i = 0; several && i < in->cases->len; i++)
        find_late_keys(s, in, g_array_index(in->cases, task, i).value, key_of(in->cases, i), late);
    GPtrArray *keys = g_ptr_array_new();
    zxc_node *least = key_of(in->cases, 0);
    for (unsigned i = 0; i < in->cases->len; i++) {
        zxc_node *key = key_of(in->cases, i);
        guint weight = GPOINTER_TO_UINT(g_hash_table_lookup(late, key));
        least = weight < GPOINTER_TO_UINT(g_hash_table_lookup(late, least)) ? key : least;
        if (!weight && !g_ptr_array_find(keys, key, NULL))
            g_ptr_array_add(keys, key);
    }
    if (!keys->len)
        g_ptr_array_add(keys, least);
    return keys;
}

static bool repeats_an_arm(const zxc_node *node, unsigned arm) {
    for (unsigned i = arm; i-- > 1;)
        if (node->operands[i] == node->operands[arm])
            return true;
    return false;
}

static guint count_leaf(GHashTable *counts, const zxc_node *leaf, guint added) {
    guint count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, leaf)) + added;
    g_hash_table_insert(counts, (void *)leaf, GUINT_TO_POINTER(count));
    return count;
}

/* Counts the values at the ends of a tree of cases, and keeps the commonest. */
static void count_leaves(const scheduler *s, zxc_node *node, GHashTable *counts, zxc_node **commonest) {
    for (unsigned i = 1; i < node->count; i++) {
        zxc_node *arm = node->operands[i];
        const node_use *use = use_of(s, arm);
        if (repeats_an_arm(node, i)) {
            count_leaf(counts, arm, node->count > 1 + FEW_ARMS && !use);
        } else if (arm->op == ZXC_OP_CASE && use && use->readers == 1 && !use->region) {
            count_leaves(s, arm, counts, commonest);
            continue;
        } else {
            count_leaf(counts, arm, 1);
        }
        if (!*commonest || count_leaf(counts, arm, 0) > count_leaf(counts, *commonest, 0))
            *commonest = arm;
    }
}

zxc_node *zxc_choose_default(const scheduler *s, const task *job) {
    enum { KEEPING_WEIGHT = 4 }; /* an arm that keeps the old value would have to put it back */
    g_autoptr(GHashTable) counts = g_hash_table_new(NULL, NULL);
    zxc_node *commonest = NULL;
    count_leaves(s, job->value, counts, &commonest);
    return count_leaf(counts, commonest, 0) > KEEPING_WEIGHT * count_leaf(counts, job->held, 0) + 1 ? commonest : NULL;
}

static void count_uses(scheduler *s, const zxc_node *node) {
    for (unsigned i = 0; i < node->count; i++) {
        node_use *use = use_of(s, node->operands[i]);
        if (use) {
            use->uses++;
            use->readers += node->op != ZXC_OP_CASE || !i || !repeats_an_arm(node, i);
        }
    }
}

static void need(scheduler *s, const zxc_node *node, const zxc_facts *when) {
    node_use *use = use_of(s, node);
    if (use && use->needed)
        zxc_facts_weaken(use->needed, when);
    else if (use)
        use->needed = g_memdup2(when, sizeof *when);
}

/* The node's own needs are known by now, since its readers come before it. */
static void need_operands(scheduler *s, const zxc_node *node) {
    for (unsigned i = 0; i < node->count; i++) {
        zxc_facts when = *s->use[node->id].needed;
        if (node->op == ZXC_OP_CASE && i) {
            if (!use_of(s, node->operands[i]) || repeats_an_arm(node, i))
                continue;
            zxc_fact fact = {.key = node->operands[0]};
            for (unsigned arm = i; arm < node->count; arm++)
                if (node->operands[arm] == node->operands[i])
                    zxc_fact_allow(&fact, arm - 1);
            zxc_facts_learn(&when, &fact);
        }
        need(s, node->operands[i], &when);
    }
}

void zxc_survey_group(scheduler *s) {
    static const zxc_facts always;
    const zxc_group *group = s->group;
    for (unsigned i = 0; i < group->sinks->len; i++)
        need(s, g_array_index(group->sinks, zxc_sink, i).value, &always);
    for (unsigned i = 0; i < group->nodes->len; i++) {
        const zxc_node *node = group->nodes->pdata[i];
        if (s->partition->exported[node->id])
            need(s, node, &always);
        count_uses(s, node);
        need_operands(s, node);
    }
    for (unsigned i = group->nodes->len; i-- > 0;) {
        const zxc_node *node = group->nodes->pdata[i];
        s->use[node->id].cost = node->op == ZXC_OP_CASE ? BRANCH_COST : MAX(1, node->count - 1);
        for (unsigned operand = 0; operand < MIN(node->count, 1 + FEW_ARMS); operand++) {
            const node_use *use = use_of(s, node->operands[operand]);
            s->use[node->id].cost += use ? use->cost / use->readers : 0;
        }
    }
}
