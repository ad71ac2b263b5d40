#include "rtl-bridge/compare/changes.h"

#include <string.h>

#include "rtl-bridge/compare/explain.h"
#include "rtl-bridge/compare/logic/abc.h"
#include "rtl-bridge/compare/origin.h"
#include "rtl-bridge/machine/identity.h"
#include "rtl-bridge/vhdl/load.h"
#include "support/intern.h"
#include "support/random.h"

enum { RANDOM_ROUNDS = 48, RARE_FLIPS = 6 };

typedef struct {
    zxc_logic_diff *diff;
    zxc_miter *miter;
    gint64 deadline;
    zxc_literal assumed;
    bool *is_listed; /* by obligation */
    uint64_t *values;
    zxc_random random;
} solver;

const char *zxc_part_kind_name(zxc_part_kind kind) {
    return (const char *[]){"output", "register", "memory", "input", "source"}[kind];
}

const char *zxc_logic_state_name(zxc_logic_state state) {
    return (const char *[]){"changed", "undecided", "added", "removed"}[state];
}

/* `port` names a port, whose signal may not be known. */
static zxc_logic_change *add_change(zxc_logic_diff *diff, zxc_part_kind kind, zxc_logic_state state,
                                    const uint32_t *signals, const char *port) {
    zxc_logic_change change = {.kind = kind, .state = state, .origin_signal = ZXC_NO_INDEX};
    const char *names[ZXC_VERSIONS];
    for (unsigned version = 0; version < ZXC_VERSIONS; version++) {
        const uint32_t signal = change.signal[version] = signals[version];
        names[version] = signal == ZXC_NO_INDEX ? port : ZXC_SIGNAL_AT(diff->netlist[version], signal)->name;
        change.place[version] = zxc_signal_driver(diff->pairing, version, signal).place;
    }
    change.name = zxc_interned(names[ZXC_NEWER] ? names[ZXC_NEWER] : names[ZXC_OLDER] ? names[ZXC_OLDER] : "(unnamed)");
    if (names[ZXC_OLDER] && g_ascii_strcasecmp(change.name, names[ZXC_OLDER]) != 0)
        change.old_name = zxc_interned(names[ZXC_OLDER]);
    g_array_append_val(diff->changes, change);
    return &g_array_index(diff->changes, zxc_logic_change, diff->changes->len - 1);
}

static const zxc_obligation *obligation_at(const solver *s, guint index) {
    return &g_array_index(s->miter->obligations, zxc_obligation, index);
}

/* A signal is listed once, under the first of its aspects that is found to differ. */
static zxc_logic_change *list_obligation(solver *s, guint index, zxc_logic_state state) {
    const zxc_obligation *listed = obligation_at(s, index);
    for (guint i = 0; i < s->miter->obligations->len; i++)
        s->is_listed[i] |= obligation_at(s, i)->kind == listed->kind && obligation_at(s, i)->port == listed->port &&
                           obligation_at(s, i)->signal[ZXC_NEWER] == listed->signal[ZXC_NEWER];
    return add_change(s->diff, listed->kind, state, listed->signal, listed->port);
}

static bool list_broken(solver *s) {
    zxc_aig_simulate(s->miter->aig, s->values);
    bool has_found = false;
    for (guint i = 0; i < s->miter->obligations->len; i++) {
        const uint64_t lanes =
            zxc_aig_value(s->values, obligation_at(s, i)->differs) & zxc_aig_value(s->values, s->assumed);
        if (lanes && !s->is_listed[i]) {
            zxc_explain_change(s->miter, obligation_at(s, i), s->values, (unsigned)__builtin_ctzll(lanes),
                               list_obligation(s, i, ZXC_LOGIC_CHANGED));
            has_found = true;
        }
    }
    return has_found;
}

/* Each bit is 1 with a chance of one in 2 to the power of `rarity`. */
static uint64_t sparse_bits(solver *s, unsigned rarity) {
    uint64_t bits = UINT64_MAX;
    while (rarity--)
        bits &= zxc_random_next(&s->random);
    return bits;
}

static void try_random_values(solver *s) {
    const zxc_aig *aig = s->miter->aig;
    s->values = g_renew(uint64_t, s->values, aig->count);
    for (unsigned round = 0; round < RANDOM_ROUNDS; round++) {
        for (uint32_t node = 1; node < aig->count; node++)
            if (zxc_aig_is_variable(aig, node))
                s->values[node] = round % 3 == 2 ? ~sparse_bits(s, 2) : sparse_bits(s, round % 3 ? 1 : 2);
        list_broken(s);
    }
}

/* Lane 0 has the solver's case, and the other lanes its neighbours, which often break other obligations. */
static bool try_case(solver *s, const GArray *high) {
    const zxc_aig *aig = s->miter->aig;
    s->values = g_renew(uint64_t, s->values, aig->count);
    for (uint32_t node = 1; node < aig->count; node++)
        if (zxc_aig_is_variable(aig, node))
            s->values[node] = sparse_bits(s, RARE_FLIPS) & ~UINT64_C(1);
    for (guint i = 0; i < high->len; i++)
        s->values[g_array_index(high, uint32_t, i)] ^= UINT64_MAX;
    return list_broken(s);
}

static zxc_abc_answer ask(const solver *s, zxc_literal goal, GPtrArray *frames, GError **error) {
    const zxc_abc_question question = {s->miter->aig, goal, NULL, "iprove -N 30", s->deadline};
    g_ptr_array_set_size(frames, 0);
    if (!s->miter->aig->is_too_big)
        return zxc_abc_ask(&question, frames, error);
    zxc_fail(error, "the two versions have more gates than can be compared; choose a smaller top");
    return ZXC_ABC_FAILED;
}

static bool settle_obligations(solver *s, GError **error) {
    zxc_miter *miter = s->miter;
    g_autoptr(GPtrArray) frames = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    zxc_abc_answer answer = ask(s, miter->obligations->len ? miter->leaves_range : ZXC_LOW, frames, error);
    s->assumed = answer == ZXC_ABC_NEVER ? miter->in_range : ZXC_HIGH;
    if (answer == ZXC_ABC_FAILED || !miter->obligations->len)
        return answer != ZXC_ABC_FAILED;
    zxc_prepare_explanations(miter);
    try_random_values(s);
    do {
        zxc_literal any = ZXC_LOW;
        for (guint i = 0; i < miter->obligations->len; i++)
            any = s->is_listed[i] ? any : zxc_or(miter->aig, any, obligation_at(s, i)->differs);
        answer = ask(s, zxc_and(miter->aig, any, s->assumed), frames, error);
        if (answer == ZXC_ABC_FOUND && !try_case(s, frames->pdata[0]))
            return zxc_fail(error, "ABC gave values that do not show a difference");
    } while (answer == ZXC_ABC_FOUND);
    for (guint i = 0; answer == ZXC_ABC_UNDECIDED && i < miter->obligations->len; i++)
        if (!s->is_listed[i])
            list_obligation(s, i, ZXC_LOGIC_UNDECIDED);
    return answer != ZXC_ABC_FAILED;
}

static void list_other_ports(zxc_logic_diff *diff, unsigned version) {
    const zxc_netlist *own = diff->netlist[version], *other = diff->netlist[!version];
    for (guint i = 0; i < own->ports->len; i++) {
        const zxc_netlist_port *port = ZXC_PORT_AT(own, i), *twin = zxc_netlist_find_port(other, port->name);
        if (twin && zxc_netlist_find_port(own, twin->name) != port)
            twin = NULL;
        if (twin && (version == ZXC_OLDER || (twin->width == port->width && twin->direction == port->direction)))
            continue;
        uint32_t signals[ZXC_VERSIONS];
        signals[version] = zxc_port_signal(own, port->name);
        signals[!version] = twin ? zxc_port_signal(other, twin->name) : ZXC_NO_INDEX;
        const zxc_logic_state state = twin                   ? ZXC_LOGIC_CHANGED
                                      : version == ZXC_NEWER ? ZXC_LOGIC_ADDED
                                                             : ZXC_LOGIC_REMOVED;
        zxc_logic_change *change =
            add_change(diff, port->out ? ZXC_PART_OUTPUT : ZXC_PART_INPUT, state, signals, port->name);
        g_autofree char *widths = twin ? g_strdup_printf("it has %u bits, and had %u", port->width, twin->width) : NULL;
        change->how = zxc_interned(twin && twin->width == port->width ? "its direction differs" : widths);
    }
}

static void list_lone(zxc_logic_diff *diff, unsigned version, zxc_part_kind kind, uint32_t signal) {
    for (guint i = 0; i < diff->changes->len; i++) {
        const zxc_logic_change *change = &g_array_index(diff->changes, zxc_logic_change, i);
        if (change->kind == kind && change->signal[version] == signal)
            return;
    }
    uint32_t signals[ZXC_VERSIONS];
    signals[version] = signal;
    signals[!version] = signal == ZXC_NO_INDEX ? ZXC_NO_INDEX : diff->pairing->signals[version][signal];
    if (signals[!version] != ZXC_NO_INDEX)
        add_change(diff, kind, ZXC_LOGIC_CHANGED, signals, NULL)->how = "not all of it is stored in both versions";
    else if (signal != ZXC_NO_INDEX)
        add_change(diff, kind, version == ZXC_NEWER ? ZXC_LOGIC_ADDED : ZXC_LOGIC_REMOVED, signals, NULL);
}

static void list_unpaired(zxc_logic_diff *diff, unsigned version) {
    const zxc_netlist *netlist = diff->netlist[version];
    for (guint i = 0; i < netlist->flops->len; i++)
        if (ZXC_FLOP_AT(netlist, i)->is_live && diff->pairing->flops[version][i] == ZXC_NO_INDEX)
            list_lone(diff, version, ZXC_PART_REGISTER, ZXC_FLOP_AT(netlist, i)->signal);
    for (guint i = 0; i < netlist->memories->len; i++)
        if (ZXC_MEMORY_AT(netlist, i)->is_live && diff->pairing->memories[version][i] == ZXC_NO_INDEX)
            list_lone(diff, version, ZXC_PART_MEMORY, ZXC_MEMORY_AT(netlist, i)->signal);
}

/* The netlist of such a block is what a synthesiser makes of it, and a simulator would do otherwise. */
static void list_unlisted_reads(zxc_logic_diff *diff, unsigned version) {
    const zxc_netlist *netlist = diff->netlist[version], *other = diff->netlist[!version];
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (guint i = 0; !netlist->is_vhdl && i < netlist->instances->len; i++) {
        const zxc_netlist_instance *instance = netlist->instances->pdata[i];
        if (!instance->text || !g_hash_table_add(seen, (void *)instance->text))
            continue;
        g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
        for (guint j = 0; j < netlist->signals->len; j++)
            if (ZXC_SIGNAL_AT(netlist, j)->instance == instance)
                g_hash_table_add(names, (char *)ZXC_SIGNAL_AT(netlist, j)->local);
        zxc_hdl_line place;
        const char *name = zxc_statements_unlisted_read(instance->text, other->texts, names, &place);
        if (!name)
            continue;
        zxc_logic_change *change = add_change(diff, ZXC_PART_TEXT, ZXC_LOGIC_UNDECIDED,
                                              (uint32_t[]){ZXC_NO_INDEX, ZXC_NO_INDEX}, "an always block");
        g_autofree char *how = g_strdup_printf("it reads %s, which is not in its sensitivity list", name);
        change->how = zxc_interned(how);
        change->place[version] = place;
    }
}

static unsigned count_doubts(const zxc_netlist *netlist, const char *text) {
    unsigned count = 0;
    for (guint i = 0; i < netlist->doubts->len; i++)
        count += g_ascii_strcasecmp(g_array_index(netlist->doubts, zxc_doubt, i).text, text) == 0;
    return count;
}

static bool list_doubt(zxc_logic_diff *diff, unsigned version) {
    const zxc_netlist *own = diff->levels[version][0], *other = diff->levels[!version][0];
    for (guint i = 0; i < own->doubts->len; i++) {
        const zxc_doubt *doubt = &g_array_index(own->doubts, zxc_doubt, i);
        if (count_doubts(own, doubt->text) <= count_doubts(other, doubt->text))
            continue;
        zxc_logic_change *change = add_change(diff, ZXC_PART_TEXT, ZXC_LOGIC_UNDECIDED,
                                              (uint32_t[]){ZXC_NO_INDEX, ZXC_NO_INDEX}, "a constant");
        change->how = "it was edited, and GHDL may take a wide constant that ends in zeros for zero";
        change->place[version] = doubt->place;
        return true;
    }
    return false;
}

static void count_parts(zxc_logic_diff *diff, const zxc_miter *miter) {
    const zxc_netlist *newer = diff->netlist[ZXC_NEWER], *older = diff->netlist[ZXC_OLDER];
    g_autoptr(GHashTable) renamed = g_hash_table_new(NULL, NULL), solved = g_hash_table_new(NULL, NULL);
    diff->outputs = diff->memories = diff->register_bits = 0;
    for (guint i = 0; i < newer->ports->len; i++)
        diff->outputs += ZXC_PORT_AT(newer, i)->out != NULL;
    for (guint i = 0; i < newer->memories->len; i++)
        diff->memories += ZXC_MEMORY_AT(newer, i)->is_live;
    for (guint i = 0; i < newer->flops->len; i++) {
        const zxc_flop *flop = ZXC_FLOP_AT(newer, i);
        const uint32_t partner = diff->pairing->flops[ZXC_NEWER][i];
        const uint32_t old_signal = partner == ZXC_NO_INDEX ? ZXC_NO_INDEX : ZXC_FLOP_AT(older, partner)->signal;
        diff->register_bits += flop->is_live;
        if (flop->is_live && flop->signal != ZXC_NO_INDEX && old_signal != ZXC_NO_INDEX &&
            g_ascii_strcasecmp(ZXC_SIGNAL_AT(newer, flop->signal)->name, ZXC_SIGNAL_AT(older, old_signal)->name) != 0)
            g_hash_table_add(renamed, GUINT_TO_POINTER(flop->signal));
    }
    for (guint i = 0; i < miter->obligations->len; i++)
        g_hash_table_add(solved,
                         GUINT_TO_POINTER(g_array_index(miter->obligations, zxc_obligation, i).signal[ZXC_NEWER]));
    diff->renamed = g_hash_table_size(renamed);
    diff->solved = g_hash_table_size(solved);
}

/* Names can mislead, as when two registers swap theirs. */
static zxc_miter *make_miter(zxc_logic_diff *diff) {
    diff->pairing = zxc_pair(diff->netlist[ZXC_NEWER], diff->netlist[ZXC_OLDER], true);
    zxc_miter *miter = zxc_miter_new(diff->pairing);
    if (!miter->obligations->len || diff->netlist[ZXC_NEWER]->aig->count != diff->netlist[ZXC_OLDER]->aig->count)
        return miter;
    g_autoptr(zxc_pairing) nameless = zxc_pair(diff->netlist[ZXC_NEWER], diff->netlist[ZXC_OLDER], false);
    g_autoptr(zxc_miter) other = zxc_miter_new(nameless);
    if (other->obligations->len)
        return miter;
    zxc_miter_free(miter);
    zxc_pairing_free(diff->pairing);
    diff->pairing = g_steal_pointer(&nameless);
    return g_steal_pointer(&other);
}

static bool find_changes(zxc_logic_diff *diff, double *seconds, GError **error) {
    g_autoptr(zxc_miter) miter = make_miter(diff);
    g_autofree bool *is_listed = g_new0(bool, miter->obligations->len + 1);
    const gint64 deadline = g_get_monotonic_time() + (gint64)(*seconds * G_USEC_PER_SEC);
    solver s = {.diff = diff, .miter = miter, .deadline = deadline, .is_listed = is_listed};
    count_parts(diff, miter);
    const bool is_settled = settle_obligations(&s, error);
    g_free(s.values);
    *seconds = (double)MAX(deadline - g_get_monotonic_time(), 0) / G_USEC_PER_SEC;
    const bool differs = diff->changes->len > 0;
    for (unsigned version = 0; version < ZXC_VERSIONS; version++) {
        if (differs)
            list_unpaired(diff, version);
        list_other_ports(diff, version);
        list_unlisted_reads(diff, version);
    }
    if (!diff->changes->len && !list_doubt(diff, ZXC_NEWER))
        list_doubt(diff, ZXC_OLDER);
    return is_settled;
}

static void clear_change(void *change) {
    g_strfreev(((zxc_logic_change *)change)->values);
}

/* The Next's core has generics with no default. They get the values that a machine gets, the same in both versions. */
static void settle_generics(zxc_sources *sources, GPtrArray *chosen) {
    g_autoptr(zxc_vhdl_design) vhdl = sources->top_is_vhdl ? zxc_vhdl_read(sources, NULL) : NULL;
    if (!vhdl)
        return;
    g_autoptr(zxc_configuration) configuration = zxc_configuration_read(NULL, NULL);
    g_autoptr(GStrvBuilder) list = g_strv_builder_new();
    zxc_settle_generics(sources, vhdl, configuration, &(zxc_identity){0}, list);
    g_auto(GStrv) settings = g_strv_builder_end(list);
    for (char **setting = settings + sources->parameters->len; *setting; setting++) {
        guint i = 0;
        while (i < chosen->len && strncmp(chosen->pdata[i], *setting, strcspn(*setting, "=") + 1) != 0)
            i++;
        if (i == chosen->len)
            g_ptr_array_add(chosen, g_strdup(*setting));
        g_ptr_array_add(sources->parameters, g_strdup(chosen->pdata[i]));
    }
}

static bool read_version(zxc_logic_diff *diff, unsigned version, zxc_sim_request request, GPtrArray *generics,
                         GError **error) {
    if (version == ZXC_OLDER && !request.top)
        request.top = diff->levels[ZXC_NEWER][0]->top;
    g_autoptr(zxc_sources) sources = zxc_sources_find(&request, error);
    if (!sources)
        return false;
    settle_generics(sources, generics);
    g_string_append(diff->notes, version == ZXC_NEWER ? sources->notes->str : "");
    return (sources->top_is_vhdl ? zxc_netlists_from_vhdl : zxc_netlists_from_verilog)(sources, diff->levels[version],
                                                                                       error);
}

static bool compare_at_level(zxc_logic_diff *diff, unsigned level, double *seconds, GError **error) {
    g_clear_pointer(&diff->pairing, zxc_pairing_free);
    for (unsigned version = 0; version < ZXC_VERSIONS; version++)
        diff->netlist[version] = diff->levels[version][diff->levels[version][level] ? level : 0];
    const bool is_done = find_changes(diff, seconds, error);
    diff->needs_unknown_one = level && diff->changes->len;
    return is_done;
}

zxc_logic_diff *zxc_diff_logic(const zxc_sim_request *newer, const zxc_sim_request *older, double *seconds,
                               GError **error) {
    g_autoptr(zxc_logic_diff) diff = g_new(zxc_logic_diff, 1);
    *diff =
        (zxc_logic_diff){.changes = g_array_new(false, false, sizeof(zxc_logic_change)), .notes = g_string_new(NULL)};
    g_array_set_clear_func(diff->changes, clear_change);
    g_autoptr(GPtrArray) generics = g_ptr_array_new_with_free_func(g_free);
    if (!read_version(diff, ZXC_NEWER, *newer, generics, error))
        return NULL;
    if (!read_version(diff, ZXC_OLDER, *older, generics, error)) {
        g_prefix_error(error, "the earlier version: ");
        return NULL;
    }
    for (guint i = 0; i < generics->len; i++)
        g_string_append_printf(diff->notes, "%s%s%s", i ? ", " : "generics with no default are given these values: ",
                               (char *)generics->pdata[i], i + 1 == generics->len ? "\n" : "");
    if (!compare_at_level(diff, 0, seconds, error))
        return NULL;
    const bool has_unknown = diff->levels[ZXC_NEWER][1] || diff->levels[ZXC_OLDER][1];
    return diff->changes->len || !has_unknown || compare_at_level(diff, 1, seconds, error) ? g_steal_pointer(&diff)
                                                                                           : NULL;
}

void zxc_logic_diff_free(zxc_logic_diff *diff) {
    if (!diff)
        return;
    zxc_pairing_free(diff->pairing);
    for (unsigned version = 0; version < ZXC_VERSIONS; version++)
        for (unsigned level = 0; level < ZXC_LEVELS; level++)
            zxc_netlist_free(diff->levels[version][level]);
    g_array_unref(diff->changes);
    g_string_free(diff->notes, true);
    g_free(diff);
}
