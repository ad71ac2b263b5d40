/* A register can change as soon as its group has run only if all its readers have run by then, and a loop settles
 * soonest if its readers come after it. Those wishes form cycles, so each step takes the group that denies the least.
 */
#include "rtl-bridge/vhdl/verilog/partition.h"

#include <string.h>

/* One group is to come before `later`. */
typedef struct {
    unsigned later;
    bool must;
    float weight;
} precedence;

typedef struct {
    enum { RANK_FEEDS_BUSY, RANK_BUSY, RANK_IDLE } rank;
    GArray *precedes; /* of precedence */
    unsigned needs;   /* groups that must come first, and have not */
    float wishes;     /* the weight of those that had better */
} vertex;

static void add_precedence(vertex *vertices, const zxc_group *earlier, const zxc_group *later, bool must,
                           float weight) {
    if (!earlier || !later || earlier == later || earlier->domain != later->domain)
        return;
    g_array_append_val(vertices[earlier->number].precedes, ((precedence){later->number, must, weight}));
    vertices[later->number].needs += must;
    vertices[later->number].wishes += weight;
}

static void find_precedences(const zxc_partition *partition, const zxc_domain *domain, vertex *vertices) {
    g_autoptr(GHashTable) writers = g_hash_table_new(NULL, NULL);
    for (unsigned i = 0; i < domain->groups->len; i++) {
        zxc_group *group = domain->groups->pdata[i];
        for (unsigned j = 0; j < group->sinks->len; j++)
            g_hash_table_insert(writers, g_array_index(group->sinks, zxc_sink, j).state->node, group);
    }
    for (unsigned i = 0; i < domain->groups->len; i++) {
        const zxc_group *group = domain->groups->pdata[i];
        for (unsigned j = 0; j < group->inputs->len; j++) {
            zxc_node *node = g_array_index(group->inputs, zxc_input, j).node;
            const zxc_group *writer = g_hash_table_lookup(writers, node);
            const float weight = 0.05F + zxc_share_of(&partition->profile[node->id].changes);
            add_precedence(vertices, partition->home[node->id], group, true, 0);
            add_precedence(vertices, domain->clock ? group : writer, domain->clock ? writer : group, false, weight);
        }
    }
}

/* Busy groups are kept together, so that one test can pass over many idle ones. An idle group comes after them, unless
 * it feeds one. */
static void hurry(const zxc_partition *partition, const zxc_group *group, vertex *vertices) {
    for (unsigned i = 0; i < group->inputs->len; i++) {
        const zxc_group *home = partition->home[g_array_index(group->inputs, zxc_input, i).node->id];
        if (home && home->domain == group->domain && vertices[home->number].rank == RANK_IDLE) {
            vertices[home->number].rank = RANK_FEEDS_BUSY;
            hurry(partition, home, vertices);
        }
    }
}

static bool is_better_next(const vertex *a, const vertex *b) {
    if (a->needs || b->needs)
        return !a->needs;
    return a->rank != b->rank ? a->rank < b->rank : a->wishes < b->wishes - 0.01F;
}

static void order_domain(zxc_domain *domain, vertex *vertices) {
    zxc_group **groups = (zxc_group **)domain->groups->pdata;
    for (unsigned place = 0; place < domain->groups->len; place++) {
        unsigned best = place;
        for (unsigned i = place; i < domain->groups->len; i++)
            if (is_better_next(&vertices[groups[i]->number], &vertices[groups[best]->number]))
                best = i;
        zxc_group *chosen = groups[best];
        memmove(groups + place + 1, groups + place, (best - place) * sizeof(void *));
        groups[place] = chosen;
        const GArray *precedes = vertices[chosen->number].precedes;
        for (unsigned i = 0; i < precedes->len; i++) {
            const precedence *p = &g_array_index(precedes, precedence, i);
            vertices[p->later].needs -= p->must;
            vertices[p->later].wishes -= p->weight;
        }
    }
}

void zxc_partition_order(zxc_partition *partition) {
    const unsigned count = partition->groups->len;
    g_autofree vertex *vertices = g_new0(vertex, count);
    for (unsigned i = 0; i < count; i++) {
        const bool is_busy = zxc_share_of(&((zxc_group *)partition->groups->pdata[i])->runs) > 0.02F;
        vertices[i] =
            (vertex){is_busy ? RANK_BUSY : RANK_IDLE, .precedes = g_array_new(false, false, sizeof(precedence))};
    }
    for (unsigned i = 0; i < count; i++)
        if (vertices[i].rank == RANK_BUSY)
            hurry(partition, partition->groups->pdata[i], vertices);
    for (unsigned i = 0; i < partition->domains->len; i++) {
        find_precedences(partition, partition->domains->pdata[i], vertices);
        order_domain(partition->domains->pdata[i], vertices);
    }
    for (unsigned i = 0; i < count; i++)
        g_array_unref(vertices[i].precedes);
    zxc_partition_survey(partition);
}
