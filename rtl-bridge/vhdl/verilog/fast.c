/* The whole design is one process, which runs whenever an input changes. In a pass it
 *
 *   1. wakes the groups that read the changed inputs;
 *   2. if no logic is waiting to settle, finds the edges of all the clocks, and runs the woken groups of each;
 *   3. changes the registers that had to wait for their readers;
 *   4. runs the woken groups that have no clock.
 *
 * It starts another pass if an edge or a loop is left over. The groups of each word of wakes.h are a task, since
 * Verilator keeps a task's variables out of memory, and can give each call a C++ function of its own. */
#include "rtl-bridge/backend.h"
#include "rtl-bridge/vhdl/verilog/expression.h"
#include "rtl-bridge/vhdl/verilog/inputs.h"
#include "rtl-bridge/vhdl/verilog/logic.h"
#include "rtl-bridge/vhdl/verilog/schedule.h"

enum { TESTED_TOGETHER = 8 };

typedef struct {
    const zxc_partition *partition;
    const zxc_wakes *wakes;
    zxc_scheduler *scheduler;
    GString *exports;   /* declarations that taps may need */
    GString *module;    /* other declarations, and tasks */
    GPtrArray *waiting; /* for each group with registers that wait for their readers, the text that changes them */
    unsigned tasks;
} writer;

static void write_sink_change(GString *text, const writer *w, const zxc_sink *sink, const zxc_change *change) {
    const unsigned id = sink->state->node->id, next = sink->variable, word = sink->state->word_width;
    if (word) {
        const unsigned top = sink->value->width - 1;
        g_autofree char *cell = g_strdup_printf("_n%u[_n%u[%u:%u]]", id, next, top - 1, word);
        g_string_append_printf(text, "if (_n%u[%u]) if (%s != _n%u[%u:0]) begin\n%s = _n%u[%u:0];\n", next, top, cell,
                               next, word - 1, cell, next, word - 1);
        zxc_write_wakes(text, w->wakes, change);
        g_string_append(text, "end\n");
    } else {
        g_autofree char *difference = g_strdup_printf("(_n%u ^ _n%u)", next, id);
        g_autoptr(GString) wakes = g_string_new(NULL);
        zxc_write_wakes(wakes, w->wakes, &(zxc_change){change->node, difference, change->writer, change->is_running});
        if (wakes->len)
            g_string_append_printf(text, "if (_n%u != _n%u) begin\n%s", next, id, wakes->str);
        g_string_append_printf(text, "_n%u = _n%u;\n", id, next);
        zxc_write_copies(text, w->wakes, change->node);
        g_string_append(text, wakes->len ? "end\n" : "");
    }
}

static void write_sinks(writer *w, const zxc_group *group, zxc_group_text *text, GString *ending) {
    g_autoptr(GString) late = g_string_new(NULL);
    for (unsigned i = 0; i < group->sinks->len; i++) {
        const zxc_sink *sink = &g_array_index(group->sinks, zxc_sink, i);
        const bool waits = group->domain->clock && zxc_has_later_reader(w->wakes, sink->state, group);
        g_string_append_printf(waits ? w->module : text->locals, "reg [%u:0] _n%u;\n", sink->value->width - 1,
                               sink->variable);
        write_sink_change(waits ? late : ending, w, sink, &(zxc_change){sink->state->node, NULL, group, !waits});
    }
    if (late->len) {
        g_string_append_printf(ending, "_waiting%u[%u] = 1'b1;\n", w->waiting->len / ZXC_GROUPS_IN_A_WORD,
                               w->waiting->len % ZXC_GROUPS_IN_A_WORD);
        g_ptr_array_add(w->waiting, g_strdup(late->str));
    }
}

static void write_export(const writer *w, const zxc_group *group, const zxc_node *node, zxc_group_text *text,
                         GString *ending) {
    const unsigned id = node->id;
    g_string_append_printf(w->exports, "bit [%u:0] _n%u;\n", node->width - 1, id);
    g_autofree char *difference = g_strdup_printf("(_n%u ^ _was%u)", id, id);
    g_autoptr(GString) wakes = g_string_new(NULL);
    zxc_write_wakes(wakes, w->wakes, &(zxc_change){node, difference, group, true});
    zxc_write_copies(ending, w->wakes, node);
    if (wakes->len) {
        g_string_append_printf(text->locals, "reg [%u:0] _was%u;\n", node->width - 1, id);
        g_string_append_printf(text->statements, "_was%u = _n%u;\n", id, id);
        g_string_append_printf(ending, "if (_n%u != _was%u) begin\n%send\n", id, id, wakes->str);
    }
}

static void write_group(writer *w, unsigned number, GString *locals, GString *statements) {
    const zxc_group *group = w->partition->groups->pdata[number];
    g_autoptr(GString) ending = g_string_new(NULL);
    zxc_group_text text = {w->module, locals, statements};
    for (unsigned i = 0; i < group->nodes->len; i++) {
        const zxc_node *node = group->nodes->pdata[i];
        if (w->partition->exported[node->id])
            write_export(w, group, node, &text, ending);
    }
    write_sinks(w, group, &text, ending);
    zxc_write_group(w->scheduler, group, &text);
    g_string_append(statements, ending->str);
}

static void write_waiting(writer *w, unsigned number, GString *locals, GString *statements) {
    (void)locals;
    g_string_append(statements, w->waiting->pdata[number]);
}

static uint32_t mask_of(unsigned first, unsigned end) {
    return UINT32_MAX >> (ZXC_GROUPS_IN_A_WORD - (end - first)) << first % ZXC_GROUPS_IN_A_WORD;
}

static unsigned end_of_word(unsigned first, unsigned end) {
    return MIN(end, (first / ZXC_GROUPS_IN_A_WORD + 1) * ZXC_GROUPS_IN_A_WORD);
}

/* A range of the bits in the words called `name`, each of which asks for an action. */
typedef struct {
    const char *name;
    unsigned first, end;
    void (*write_action)(writer *w, unsigned bit, GString *locals, GString *statements);
    zxc_group *const *groups; /* by bit, if the actions are groups; a restless one's bit is ignored */
} agenda;

/* Writes the actions of the bits from `low` to before `high`, which lie in one word. Returns those done in any case. */
static uint32_t write_actions(writer *w, const agenda *todo, unsigned low, unsigned high, GString *locals,
                              GString *body) {
    uint32_t always = 0;
    for (unsigned i = low; todo->groups && i < high; i++)
        always |= todo->groups[i]->is_restless ? mask_of(i, i + 1) : 0;
    for (unsigned first = low, end; first < high; first = end) {
        end = first + 1;
        while (end < high && end - first < TESTED_TOGETHER && !(always & mask_of(first, end + 1)))
            end++;
        const bool nests = end - first > 2 && end - first < high - low;
        if (nests)
            g_string_append_printf(body, "if (|(_due & 32'h%x)) begin\n", mask_of(first, end));
        for (unsigned i = first; i < end; i++) {
            if (!(always & mask_of(i, i + 1)))
                g_string_append_printf(body, "if (_due[%u]) ", i % ZXC_GROUPS_IN_A_WORD);
            g_string_append(body, "begin\n");
            todo->write_action(w, i, locals, body);
            g_string_append(body, "end\n");
        }
        g_string_append(body, nests ? "end\n" : "");
    }
    return always;
}

/* Writes a task for each word, and appends its call to the pass. */
static void write_agenda(writer *w, agenda todo, const char *condition, GString *pass) {
    for (unsigned low = todo.first, high; low < todo.end; low = high) {
        g_autoptr(GString) locals = g_string_new(NULL), body = g_string_new(NULL);
        high = end_of_word(low, todo.end);
        const uint32_t always = write_actions(w, &todo, low, high, locals, body);
        g_autofree char *word = g_strdup_printf("%s%u", todo.name, low / ZXC_GROUPS_IN_A_WORD);
        g_autofree char *due = g_strdup_printf("(%s & 32'h%x)", word, mask_of(low, high) & ~always);
        g_string_append_printf(w->module,
                               "task _t%u;\nreg [31:0] _due;\n%sbegin\n_due = %s;\n%s ^= _due;\n%send\nendtask\n",
                               w->tasks, locals->str, due, word, body->str);
        g_string_append(pass, condition);
        if (!always)
            g_string_append_printf(pass, "if (|%s) ", due);
        g_string_append_printf(pass, "_t%u;\n", w->tasks++);
    }
}

static unsigned first_number(const zxc_partition *partition, const zxc_domain *domain) {
    return domain->groups->len ? ((const zxc_group *)domain->groups->pdata[0])->number : partition->groups->len;
}

static void write_domain(writer *w, const zxc_domain *domain, GString *pass) {
    const unsigned first = first_number(w->partition, domain);
    g_autoptr(GString) condition = g_string_new(NULL);
    if (domain->clock) {
        zxc_write_has_edge(g_string_append(condition, "if ("), w->partition, domain);
        g_string_append(condition, ") ");
    }
    write_agenda(
        w,
        (agenda){"_awake", first, first + domain->groups->len, write_group, (zxc_group **)w->partition->groups->pdata},
        condition->str, pass);
}

/* An expression: some group of the domain is awake. */
static char *is_awake(const zxc_partition *partition, const zxc_domain *domain) {
    const unsigned first = first_number(partition, domain), end = first + domain->groups->len;
    GString *text = g_string_new("(|(32'h0");
    for (unsigned low = first; low < end; low = end_of_word(low, end))
        g_string_append_printf(text, " | _awake%u & 32'h%x", low / ZXC_GROUPS_IN_A_WORD,
                               mask_of(low, end_of_word(low, end)));
    return g_string_free(g_string_append(text, "))"), false);
}

static void write_process(writer *w) {
    const zxc_partition *partition = w->partition;
    zxc_domain *const *domains = (zxc_domain *const *)partition->domains->pdata;
    const unsigned clocked = partition->domains->len - 1;
    g_autoptr(GString) sensitivity = g_string_new("_again"), pass = g_string_new(NULL);
    g_autofree char *unsettled = is_awake(partition, domains[clocked]);
    const zxc_input_text text = {w->module, sensitivity, pass};
    zxc_write_input_changes(partition, w->wakes, &text);
    zxc_write_edge_search(partition, unsettled, &text);
    for (unsigned i = 0; i < clocked; i++)
        write_domain(w, domains[i], pass);
    write_agenda(w, (agenda){"_waiting", 0, w->waiting->len, write_waiting, NULL}, "", pass);
    write_domain(w, domains[clocked], pass);
    g_string_append_printf(w->module, "bit _again;\ninitial _again = 1;\nalways @(%s) begin\n%sif (%s || ",
                           sensitivity->str, pass->str, unsettled);
    zxc_write_clock_has_moved(w->module, partition);
    g_string_append(w->module, ") _again <= !_again;\nend\n");
}

/* A copy of an input or a constant needs no process. Any other starts as its value does. */
static GArray *start_copies(GString *text, zxc_graph *graph, const GArray *copies) {
    GArray *made = g_array_new(false, false, sizeof(zxc_copy));
    for (unsigned i = 0; i < copies->len; i++) {
        const zxc_copy *copy = &g_array_index(copies, zxc_copy, i);
        const zxc_node *variable = zxc_variable_of(copy->tap->value);
        const bool is_made = variable->op != ZXC_OP_INPUT && variable->op != ZXC_OP_CONSTANT;
        if (is_made)
            g_array_append_val(made, *copy);
        if (is_made && variable->count)
            continue;
        g_string_append_printf(text, is_made ? "initial %s = " : "assign %s = ", copy->name);
        zxc_write_value(text, is_made ? zxc_node_slice(graph, variable->state->initial, copy->tap->value->offset,
                                                       copy->tap->value->width)
                                      : copy->tap->value);
        g_string_append(text, ";\n");
    }
    return made;
}

void zxc_write_fast_logic(GString *text, zxc_graph *graph, const GArray *copies) {
    g_autoptr(zxc_partition) partition = zxc_partition_new(graph);
    g_autoptr(GArray) made = start_copies(text, graph, copies);
    g_autoptr(zxc_wakes) wakes = zxc_wakes_new(partition, made);
    g_autoptr(zxc_scheduler) scheduler = zxc_scheduler_new(partition);
    g_autoptr(GPtrArray) waiting = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) logic = g_string_new(NULL);
    const unsigned count = partition->groups->len;
    for (unsigned low = 0; low < count; low = end_of_word(low, count))
        g_string_append_printf(logic, "bit [31:0] _awake%u = 32'h%x, _waiting%u;\n", low / ZXC_GROUPS_IN_A_WORD,
                               mask_of(low, end_of_word(low, count)), low / ZXC_GROUPS_IN_A_WORD);
    write_process(&(writer){partition, wakes, scheduler, text, logic, waiting, 0});
    g_string_append_printf(text, "`ifndef " ZXC_PORTS_ONLY "\n%s`endif\n", logic->str);
}
