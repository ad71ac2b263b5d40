/* A design's logic, cut into groups that each run only when something that they read has changed.
 *
 * A domain is the logic of one clock edge: its registers, and whatever feeds them alone. All other logic is in the
 * domain that has no clock, which settles after the registers have changed. */
#pragma once

#include "rtl-bridge/vhdl/verilog/profile.h"

typedef struct {
    zxc_node *clock; /* NULL in the domain that settles */
    bool rising;
    bool is_reset;     /* it also acts if its level is there at power-on */
    GPtrArray *groups; /* in the order in which they run */
} zxc_domain;

/* Gives a state its next value. For a memory that is a bit that asks for a write, an address and a word. */
typedef struct {
    zxc_state *state;
    zxc_node *value;
    unsigned variable; /* takes the value first, and is numbered after the graph's nodes */
} zxc_sink;

typedef struct {
    zxc_domain *domain;
    unsigned number;          /* counts through all the domains, in the order in which groups run */
    GPtrArray *nodes;         /* those that it works out, highest id first */
    GArray *sinks;            /* of zxc_sink */
    GArray *inputs;           /* of zxc_input, by id */
    zxc_profile_moments runs; /* in the profile */
    bool is_restless;         /* it runs at every edge of its clock: waking it would cost more than it saves */
} zxc_group;

/* An input, a state or another group's node, as one group reads it. */
typedef struct {
    zxc_node *node;
    uint64_t bits; /* those whose change must wake the group: none, if it only holds a register of its own */
} zxc_input;

typedef struct {
    zxc_graph *graph;
    GPtrArray *domains; /* the one that settles is last */
    GPtrArray *groups;  /* by number */
    unsigned variables; /* the count of nodes and sinks */
    /* By id: */
    zxc_profile *profile;
    zxc_group **home; /* NULL for a node that takes no working out */
    bool *exported;   /* read outside its home */
    bool *pinned;     /* exported whatever the groups are */
} zxc_partition;

/* Changes the graph. */
zxc_partition *zxc_partition_new(zxc_graph *graph);
void zxc_partition_free(zxc_partition *partition);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_partition, zxc_partition_free)

/* Whether the node is an input of the group, or a slice of one, whose every change wakes it. */
bool zxc_group_watches(const zxc_group *group, const zxc_node *node);

/* The steps of zxc_partition_new. */

/* Moves everything out of `other`, whose nodes must later be sorted in. */
void zxc_group_absorb(zxc_partition *partition, zxc_group *group, zxc_group *other);
/* Drops the empty groups, and numbers the rest. Finds their inputs, and which nodes are exported. */
void zxc_partition_survey(zxc_partition *partition);
/* Joins groups for as long as that is expected to save time. */
void zxc_partition_merge(zxc_partition *partition);
/* Puts each group after those whose nodes it reads and, where it can, before those whose registers it reads. */
void zxc_partition_order(zxc_partition *partition);
