/* One group being written, as schedule.c (which places its nodes) and survey.c (which looks ahead) share it. */
#pragma once

#include "rtl-bridge/vhdl/verilog/facts.h"
#include "rtl-bridge/vhdl/verilog/schedule.h"

/* Give a variable the value of a node. */
typedef struct {
    unsigned variable;
    zxc_node *value;
    const zxc_node *held; /* what it holds already, or NULL */
    bool is_own;          /* the variable is the value's own */
} task;

/* A node that is read in several branches, but only matters while a fact holds. */
typedef struct {
    zxc_node *node;
    const zxc_fact *fact;
} guarded_node;

typedef struct region {
    struct region *parent;
    unsigned depth;
    bool finished;
    GArray *tasks;         /* not yet looked at */
    GArray *cases;         /* tasks that wait to become a branch */
    GPtrArray *statements; /* last first */
    GArray *guarded;       /* of guarded_node */
    zxc_facts known;
} region;

typedef struct {
    unsigned uses;  /* by readers that have not been placed */
    region *region; /* of those that have */
    unsigned readers;
    unsigned visit;
    const zxc_node *reached_from; /* the key of the one branch that leads here, or NULL for several */
    zxc_facts *needed;            /* what holds whenever its value matters */
    double cost;                  /* its own, and its share of its operands' */
} node_use;

typedef struct zxc_scheduler {
    const zxc_partition *partition;
    const zxc_group *group;
    const zxc_group_text *text;
    node_use *use; /* by id */
    unsigned tables, visit, depth;
    region *region;
    GPtrArray *regions; /* kept to the end: a node's readers may lie in one that is finished */
} scheduler;

/* NULL unless this group works the node out. */
static inline node_use *use_of(const scheduler *s, const zxc_node *node) {
    return s->partition->home[node->id] == s->group ? &s->use[node->id] : NULL;
}

static inline zxc_node *key_of(const GArray *tasks, unsigned index) {
    return g_array_index(tasks, task, index).value->operands[0];
}

/* Fills in each node's uses, readers, needs and cost. */
void zxc_survey_group(scheduler *s);

/* The keys to branch on next: all that no later case could join, or else the one that fewest could. */
GPtrArray *zxc_choose_keys(scheduler *s, const region *in);

/* The value that most arms of the task's case give, if it is worth giving before the branch; else NULL. */
zxc_node *zxc_choose_default(const scheduler *s, const task *job);
