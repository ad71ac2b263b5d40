#include "rtl-bridge/vhdl/verilog/wakes.h"

#include "rtl-bridge/vhdl/verilog/expression.h"
#include "rtl-bridge/vhdl/verilog/logic.h"

enum { MOST_SLICES = 4 };

typedef struct {
    const zxc_group *group;
    uint64_t bits; /* as in zxc_input */
    bool writes;   /* it does not read the state, but would overwrite what another group put there */
} watcher;

struct zxc_wakes {
    unsigned count;
    GArray **watchers;  /* by id: of watcher, by number */
    GPtrArray **copies; /* by id: of zxc_copy */
};

static void add_watcher(zxc_wakes *wakes, const zxc_node *node, watcher added) {
    GArray **list = &wakes->watchers[node->id];
    *list = *list ? *list : g_array_new(false, false, sizeof(watcher));
    g_array_append_val(*list, added);
}

zxc_wakes *zxc_wakes_new(const zxc_partition *partition, const GArray *copies) {
    const unsigned count = partition->graph->nodes->len;
    zxc_wakes *wakes = g_new(zxc_wakes, 1);
    *wakes = (zxc_wakes){count, g_new0(GArray *, count), g_new0(GPtrArray *, count)};
    for (unsigned i = 0; i < partition->groups->len; i++) {
        const zxc_group *group = partition->groups->pdata[i];
        for (unsigned j = 0; j < group->inputs->len; j++) {
            const zxc_input *input = &g_array_index(group->inputs, zxc_input, j);
            add_watcher(wakes, input->node, (watcher){group, input->bits, false});
        }
        for (unsigned j = 0; j < group->sinks->len; j++)
            add_watcher(wakes, g_array_index(group->sinks, zxc_sink, j).state->node,
                        (watcher){group, UINT64_MAX, true});
    }
    for (unsigned i = 0; i < copies->len; i++) {
        zxc_copy *copy = &g_array_index(copies, zxc_copy, i);
        GPtrArray **list = &wakes->copies[zxc_variable_of(copy->tap->value)->id];
        *list = *list ? *list : g_ptr_array_new();
        g_ptr_array_add(*list, copy);
    }
    return wakes;
}

void zxc_wakes_free(zxc_wakes *wakes) {
    for (unsigned id = 0; id < wakes->count; id++) {
        g_clear_pointer(&wakes->watchers[id], g_array_unref);
        g_clear_pointer(&wakes->copies[id], g_ptr_array_unref);
    }
    g_free(wakes->watchers);
    g_free(wakes->copies);
    g_free(wakes);
}

bool zxc_is_watched(const zxc_wakes *wakes, const zxc_node *node) {
    return wakes->watchers[node->id] || wakes->copies[node->id];
}

/* A register that is only held counts as read: a reset that acts at the same moment gives the same value anyway. */
bool zxc_has_later_reader(const zxc_wakes *wakes, const zxc_state *state, const zxc_group *writer) {
    const GArray *watchers = wakes->watchers[state->node->id];
    const zxc_domain *own = writer->domain;
    for (unsigned i = 0; i < watchers->len; i++) {
        const watcher *w = &g_array_index(watchers, watcher, i);
        const zxc_domain *other = w->group->domain;
        if (!w->writes && w->group->number > writer->number && other->clock &&
            (other->clock != own->clock || other->rising == own->rising))
            return true;
    }
    return false;
}

/* Each word of bits has a place here, and _due has the one after them. */
static unsigned word_for(const zxc_change *change, const zxc_group *group) {
    const zxc_group *writer = change->writer;
    const bool is_due = change->is_running && group->domain == writer->domain && group->number > writer->number &&
                        group->number / ZXC_GROUPS_IN_A_WORD == writer->number / ZXC_GROUPS_IN_A_WORD &&
                        change->node->op != ZXC_OP_REGISTER;
    return is_due ? G_MAXUINT : group->number / ZXC_GROUPS_IN_A_WORD;
}

/* Wakes the chosen watchers that watch these bits. */
static void write_masks(GString *text, const GArray *chosen, uint64_t bits, const zxc_change *change) {
    uint32_t mask = 0;
    unsigned word = 0;
    for (unsigned i = 0; i <= chosen->len; i++) {
        const watcher *w = i < chosen->len ? &g_array_index(chosen, watcher, i) : NULL;
        if (w && w->bits != bits)
            continue;
        if (mask && (!w || word_for(change, w->group) != word)) {
            if (word == G_MAXUINT)
                g_string_append_printf(text, "_due |= 32'h%x;\n", mask);
            else
                g_string_append_printf(text, "_awake%u |= 32'h%x;\n", word, mask);
            mask = 0;
        }
        if (w) {
            word = word_for(change, w->group);
            mask |= UINT32_C(1) << w->group->number % ZXC_GROUPS_IN_A_WORD;
        }
    }
}

/* A test of some bits pays if it leaves out the lowest, which in a counter or an address changes most often. */
static uint64_t bits_to_test(const zxc_change *change, uint64_t bits, GArray *slices) {
    if (!change->difference || bits & 1)
        return UINT64_MAX;
    for (unsigned i = 0; i < slices->len; i++)
        if (g_array_index(slices, uint64_t, i) == bits)
            return bits;
    if (slices->len == MOST_SLICES)
        return UINT64_MAX;
    g_array_append_val(slices, bits);
    return bits;
}

void zxc_write_wakes(GString *text, const zxc_wakes *wakes, const zxc_change *change) {
    const GArray *watchers = wakes->watchers[change->node->id];
    g_autoptr(GArray) chosen = g_array_new(false, false, sizeof(watcher));
    g_autoptr(GArray) slices = g_array_new(false, false, sizeof(uint64_t));
    for (unsigned i = 0; watchers && i < watchers->len; i++) {
        watcher w = g_array_index(watchers, watcher, i);
        if (w.bits && !w.group->is_restless && !(w.writes && w.group == change->writer)) {
            w.bits = bits_to_test(change, w.bits, slices);
            g_array_append_val(chosen, w);
        }
    }
    write_masks(text, chosen, UINT64_MAX, change);
    for (unsigned i = 0; i < slices->len; i++) {
        const uint64_t bits = g_array_index(slices, uint64_t, i);
        g_string_append_printf(text, "if (|(%s & %u'h%" G_GINT64_MODIFIER "x)) begin\n", change->difference,
                               change->node->width, (guint64)bits);
        write_masks(text, chosen, bits, change);
        g_string_append(text, "end\n");
    }
}

void zxc_write_copies(GString *text, const zxc_wakes *wakes, const zxc_node *node) {
    const GPtrArray *copies = wakes->copies[node->id];
    for (unsigned i = 0; copies && i < copies->len; i++) {
        const zxc_copy *copy = copies->pdata[i];
        g_string_append_printf(text, "%s = ", copy->name);
        zxc_write_value(text, copy->tap->value);
        g_string_append(text, ";\n");
    }
}
