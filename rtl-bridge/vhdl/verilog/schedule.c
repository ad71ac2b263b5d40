/* A group is written backwards. A node can be placed once all its readers have been, and goes in the innermost region
 * that holds them all. */
#include "rtl-bridge/vhdl/verilog/schedule.h"

#include "rtl-bridge/vhdl/verilog/expression.h"
#include "rtl-bridge/vhdl/verilog/scheduler.h"

#include <string.h>

enum { DEEPEST_EXPRESSION = 12, DEEPEST_REGION = 60, MOST_COMPARISONS = 6, CHEAPEST_GUARDED = 4 };

static bool is_last_and_only_use(const scheduler *s, const zxc_node *node) {
    const node_use *use = use_of(s, node);
    return use && use->uses == 1 && !use->region;
}

static void add_task(scheduler *s, region *in, task job) {
    if (job.value == job.held)
        return;
    if (use_of(s, job.value))
        use_of(s, job.value)->uses++;
    g_array_append_val(in->tasks, job);
}

static region *common_region(region *a, region *b) {
    while (a && a != b)
        if (a->depth >= b->depth)
            a = a->parent;
        else
            b = b->parent;
    return b;
}

static bool can_be_read(const scheduler *s, const zxc_node *node) {
    return use_of(s, node) ? use_of(s, node)->uses > 0 : zxc_group_watches(s->group, node);
}

/* The least likely fact that the node needs, if it is worth a test. */
static const zxc_fact *choose_guard(const scheduler *s, const node_use *use) {
    const zxc_fact *best = NULL;
    double least = 0.51;
    for (unsigned i = 0; use->cost >= CHEAPEST_GUARDED && i < use->needed->count; i++) {
        const zxc_fact *fact = &use->needed->facts[i];
        double likelihood = zxc_fact_likelihood(fact, &use->region->known);
        if (likelihood < least && can_be_read(s, fact->key)) {
            least = likelihood;
            best = fact;
        }
    }
    return use->region->depth < DEEPEST_REGION ? best : NULL;
}

static void add_own_task(region *in, zxc_node *node) {
    g_array_append_val(in->tasks, ((task){.variable = node->id, .value = node, .is_own = true}));
}

static void place(scheduler *s, zxc_node *node, node_use *use) {
    while (use->region->finished)
        use->region = use->region->parent;
    if (!s->partition->exported[node->id]) {
        zxc_write_declaration(s->text->locals, "reg", node);
        g_string_append(s->text->locals, ";\n");
    }
    const zxc_fact *guard = choose_guard(s, use);
    if (!guard) {
        add_own_task(use->region, node);
        return;
    }
    if (use_of(s, guard->key))
        use_of(s, guard->key)->uses++;
    g_array_append_val(use->region->guarded, ((guarded_node){node, guard}));
}

/* Ends one use of the node: as read in `reader`, or with NULL as not read after all. */
static void release(scheduler *s, zxc_node *node, region *reader) {
    node_use *use = use_of(s, node);
    if (!use)
        return;
    use->region = reader ? common_region(use->region, reader) : use->region;
    if (--use->uses)
        return;
    if (use->region)
        place(s, node, use);
    else
        for (unsigned i = 0; i < node->count; i++)
            release(s, node->operands[i], NULL);
}

static void write_operand(GString *text, zxc_node *node, bool needs_name, void *context) {
    scheduler *s = context;
    if (!needs_name && node->op != ZXC_OP_CASE && is_last_and_only_use(s, node) && s->depth < DEEPEST_EXPRESSION) {
        use_of(s, node)->uses = 0;
        s->depth++;
        zxc_write_expression(text, node, write_operand, s);
        s->depth--;
    } else {
        zxc_write_value(text, node);
        release(s, node, s->region);
    }
}

static void write_assignment(scheduler *s, region *in, const task *job) {
    GString *text = g_string_new(NULL);
    zxc_node *value = job->value;
    s->region = in;
    g_string_append_printf(text, "_n%u = ", job->variable);
    if (job->is_own)
        zxc_write_expression(text, value, write_operand, s);
    else
        write_operand(text, value, false, s);
    g_ptr_array_add(in->statements, g_string_free(g_string_append(text, ";\n"), false));
}

static void take_task(scheduler *s, region *in, const task *job) {
    zxc_node *value = job->value;
    bool absorbs = is_last_and_only_use(s, value) && in->depth < DEEPEST_REGION;
    if (value->op == ZXC_OP_CASE && (job->is_own || absorbs)) {
        use_of(s, value)->uses = 0;
        g_array_append_val(in->cases, *job);
    } else {
        write_assignment(s, in, job);
    }
}

/* A value that many arms give is better given once, before the branch. */
static void assign_default(scheduler *s, task *job, region *before) {
    zxc_node *commonest = zxc_choose_default(s, job);
    if (commonest) {
        add_task(s, before, (task){job->variable, commonest, job->held, false});
        job->held = commonest;
    }
}

static void free_region(void *data) {
    region *in = data;
    g_array_unref(in->tasks);
    g_array_unref(in->cases);
    g_array_unref(in->guarded);
    g_ptr_array_unref(in->statements);
    g_free(in);
}

static region *new_region(scheduler *s, region *parent) {
    region *in = g_new(region, 1);
    g_ptr_array_add(s->regions, in);
    *in = (region){.parent = parent,
                   .tasks = g_array_new(false, false, sizeof(task)),
                   .cases = g_array_new(false, false, sizeof(task)),
                   .statements = g_ptr_array_new_with_free_func(g_free),
                   .guarded = g_array_new(false, false, sizeof(guarded_node))};
    if (parent) {
        in->depth = parent->depth + 1;
        in->known = parent->known;
    }
    return in;
}

static void write_region(scheduler *s, region *in, GString *text);

/* The arms of a branch: key values that give the same in every case share one. */
typedef struct {
    unsigned count;
    unsigned arm_of[ZXC_KEY_VALUES];
    unsigned first[ZXC_KEY_VALUES], size[ZXC_KEY_VALUES];
    region *regions[ZXC_KEY_VALUES];
} arm_set;

static bool same_arm(const GArray *group, unsigned a, unsigned b) {
    for (unsigned i = 0; i < group->len; i++) {
        const zxc_node *node = g_array_index(group, task, i).value;
        if (node->operands[1 + a] != node->operands[1 + b])
            return false;
    }
    return true;
}

static void open_arms(scheduler *s, region *in, const GArray *group, arm_set *arms) {
    for (unsigned value = 0; value < 1U << key_of(group, 0)->width; value++) {
        unsigned arm = 0;
        while (arm < arms->count && !same_arm(group, arms->first[arm], value))
            arm++;
        if (arm == arms->count) {
            arms->first[arms->count] = value;
            arms->regions[arms->count++] = new_region(s, in);
            for (unsigned i = 0; i < group->len; i++) {
                const task *job = &g_array_index(group, task, i);
                add_task(s, arms->regions[arm],
                         (task){job->variable, job->value->operands[1 + value], job->held, false});
            }
        }
        arms->arm_of[value] = arm;
        arms->size[arm]++;
    }
    for (unsigned arm = 0; arm < arms->count; arm++) {
        zxc_fact fact = {.key = key_of(group, 0)};
        for (unsigned value = 0; value < 1U << fact.key->width; value++)
            if (arms->arm_of[value] == arm)
                zxc_fact_allow(&fact, value);
        zxc_facts_learn(&arms->regions[arm]->known, &fact);
    }
}

/* Looks up the arm's number, so that the compiler can make the branch one jump. */
static void write_arm_lookup(scheduler *s, GString *text, GString *key, unsigned width, const arm_set *arms) {
    GString *declarations = s->text->tables;
    size_t name = s->tables++;
    g_string_append_printf(s->text->locals, "reg [7:0] _arm%zu;\n", name);
    g_string_append_printf(declarations, "localparam bit [7:0] _arms%zu [0:%u] = '{", name, (1U << width) - 1);
    for (unsigned value = 0; value < 1U << width; value++)
        g_string_append_printf(declarations, value ? ", %u" : "%u", arms->arm_of[value]);
    g_string_append(declarations, "};\n");
    g_string_append_printf(text, "_arm%zu = _arms%zu[%s];\n", name, name, key->str);
    g_string_printf(key, "_arm%zu", name);
}

static void write_condition(GString *text, const char *key, unsigned width, const arm_set *arms, unsigned arm) {
    const char *joint = "";
    for (unsigned value = 0; value < 1U << width; value++) {
        if (arms->arm_of[value] == arm) {
            g_string_append_printf(text, "%s%s == %u'd%u", joint, key, width, value);
            joint = " || ";
        }
    }
}

static char *write_arms(scheduler *s, GString *key, unsigned width, const arm_set *arms) {
    g_autoptr(GPtrArray) bodies = g_ptr_array_new_with_free_func(g_free);
    unsigned last = 0;
    for (unsigned arm = 0; arm < arms->count; arm++)
        last = arms->size[arm] > arms->size[last] || (width == 1 && !arms->regions[arm]->tasks->len) ? arm : last;
    for (unsigned arm = 0; arm < arms->count; arm++) {
        GString *body = g_string_new(NULL);
        write_region(s, arms->regions[arm], body);
        g_ptr_array_add(bodies, g_string_free(body, false));
    }
    GString *text = g_string_new(NULL);
    bool looked_up = (1U << width) - arms->size[last] > arms->count + MOST_COMPARISONS;
    if (looked_up)
        write_arm_lookup(s, text, key, width, arms);
    const char *joint = "";
    for (unsigned arm = 0; arm < arms->count; arm++) {
        if (arm != last) {
            g_string_append_printf(text, "%sif (", joint);
            if (looked_up)
                g_string_append_printf(text, "%s == 8'd%u", key->str, arm);
            else
                write_condition(text, key->str, width, arms, arm);
            g_string_append_printf(text, ") begin\n%send\n", (char *)bodies->pdata[arm]);
            joint = "else ";
        }
    }
    if (*(char *)bodies->pdata[last])
        g_string_append_printf(text, "%sbegin\n%send\n", joint, (char *)bodies->pdata[last]);
    return g_string_free(text, false);
}

static void write_branch(scheduler *s, region *in, zxc_node *key) {
    g_autoptr(GArray) group = g_array_new(false, false, sizeof(task));
    for (unsigned i = in->cases->len; i-- > 0;) {
        if (key_of(in->cases, i) == key) {
            assign_default(s, &g_array_index(in->cases, task, i), in);
            g_array_append_val(group, g_array_index(in->cases, task, i));
            g_array_remove_index_fast(in->cases, i);
        }
    }
    g_autofree arm_set *arms = g_new0(arm_set, 1);
    open_arms(s, in, group, arms);
    for (unsigned i = 0; i < group->len; i++) {
        const zxc_node *node = g_array_index(group, task, i).value;
        for (unsigned operand = i ? 0 : 1; operand < node->count; operand++)
            release(s, node->operands[operand], NULL);
    }
    g_autoptr(GString) key_text = g_string_new(NULL);
    s->region = in;
    write_operand(key_text, key, key->width > 1, s);
    g_ptr_array_add(in->statements, write_arms(s, key_text, key->width, arms));
}

static void write_guard(scheduler *s, region *in) {
    const zxc_fact *fact = g_array_index(in->guarded, guarded_node, 0).fact;
    region *inside = new_region(s, in);
    zxc_facts_learn(&inside->known, fact);
    for (unsigned i = in->guarded->len; i-- > 0;) {
        const guarded_node *other = &g_array_index(in->guarded, guarded_node, i);
        if (other->fact->key == fact->key && !memcmp(other->fact->values, fact->values, sizeof fact->values)) {
            add_own_task(inside, other->node);
            g_array_remove_index_fast(in->guarded, i);
            release(s, fact->key, in);
        }
    }
    GString *text = g_string_new("if (");
    const char *joint = "";
    for (unsigned word = 0; word * 64 < 1U << fact->key->width; word++) {
        if (fact->values[word]) {
            g_autoptr(GString) key = g_string_new(NULL);
            zxc_write_value(key, fact->key);
            g_string_append_printf(text, "%s8'(%s) >> 6 == 8'd%u && 1'({64'h%" G_GINT64_MODIFIER "x >> 6'(%s)})", joint,
                                   key->str, word, (guint64)fact->values[word], key->str);
            joint = " || ";
        }
    }
    write_region(s, inside, g_string_append(text, ") begin\n"));
    g_ptr_array_add(in->statements, g_string_free(g_string_append(text, "end\n"), false));
}

static void write_region(scheduler *s, region *in, GString *text) {
    g_autoptr(GPtrArray) keys = g_ptr_array_new();
    while (in->tasks->len || in->cases->len || in->guarded->len) {
        if (in->tasks->len) {
            task job = g_array_index(in->tasks, task, in->tasks->len - 1);
            g_array_set_size(in->tasks, in->tasks->len - 1);
            take_task(s, in, &job);
        } else if (in->guarded->len) {
            write_guard(s, in);
        } else if (keys->len) {
            write_branch(s, in, g_ptr_array_steal_index(keys, keys->len - 1));
        } else {
            g_ptr_array_extend_and_steal(keys, zxc_choose_keys(s, in));
        }
    }
    for (unsigned i = in->statements->len; i-- > 0;)
        g_string_append(text, in->statements->pdata[i]);
    g_ptr_array_set_size(in->statements, 0);
    in->finished = true;
}

zxc_scheduler *zxc_scheduler_new(const zxc_partition *partition) {
    scheduler *s = g_new(scheduler, 1);
    *s = (scheduler){.partition = partition, .use = g_new0(node_use, partition->graph->nodes->len)};
    return s;
}

void zxc_scheduler_free(zxc_scheduler *s) {
    g_free(s->use);
    g_free(s);
}

void zxc_write_group(zxc_scheduler *s, const zxc_group *group, const zxc_group_text *text) {
    g_autoptr(GPtrArray) regions = g_ptr_array_new_with_free_func(free_region);
    s->group = group;
    s->text = text;
    s->regions = regions;
    region *top = new_region(s, NULL);
    zxc_survey_group(s);
    for (unsigned i = 0; i < group->sinks->len; i++) {
        const zxc_sink *sink = &g_array_index(group->sinks, zxc_sink, i);
        add_task(s, top, (task){sink->variable, sink->value, NULL, false});
    }
    for (unsigned i = 0; i < group->nodes->len; i++) {
        zxc_node *node = group->nodes->pdata[i];
        if (s->partition->exported[node->id]) {
            s->use[node->id].uses++;
            release(s, node, top);
        }
    }
    write_region(s, top, text->statements);
    for (unsigned i = 0; i < group->nodes->len; i++)
        g_free(s->use[((zxc_node *)group->nodes->pdata[i])->id].needed);
}
