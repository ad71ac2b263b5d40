#include "rtl-bridge/compare/logic/abc.h"

#include <string.h>
#include <sys/stat.h>

#include "support/folder.h"
#include "support/interrupt.h"
#include "support/process.h"

#define PROBLEM_FILE "problem.aig"
#define ANSWER_FILE "answer.txt"

/* The part of the graph on which the goal depends, in the order that the AIGER format demands. */
typedef struct {
    GArray *inputs, *latches, *gates; /* of nodes */
    zxc_literal *next;                /* by node; ZXC_NO_LITERAL unless it is a latch */
    uint32_t *number;                 /* by node */
} cone;

static void clear_cone(cone *part) {
    g_array_unref(part->inputs);
    g_array_unref(part->latches);
    g_array_unref(part->gates);
    g_free(part->next);
    g_free(part->number);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(cone, clear_cone)

static cone find_cone(const zxc_abc_question *question) {
    const zxc_aig *aig = question->aig;
    cone part = {g_array_new(false, false, sizeof(uint32_t)), g_array_new(false, false, sizeof(uint32_t)),
                 g_array_new(false, false, sizeof(uint32_t)), g_new(zxc_literal, aig->count),
                 g_new0(uint32_t, aig->count)};
    memset(part.next, 0xFF, aig->count * sizeof *part.next);
    for (guint i = 0; question->latches && i < question->latches->len; i++) {
        const zxc_aig_latch *latch = &g_array_index(question->latches, zxc_aig_latch, i);
        part.next[zxc_node_of(latch->variable)] = latch->next;
    }
    g_autoptr(GArray) stack = g_array_new(false, false, sizeof(zxc_literal));
    g_array_append_vals(stack, &question->goal, 1);
    while (stack->len) {
        const uint32_t node = zxc_node_of(g_array_index(stack, zxc_literal, stack->len - 1));
        g_array_set_size(stack, stack->len - 1);
        if (!node || part.number[node])
            continue;
        part.number[node] = 1;
        if (!zxc_aig_is_variable(aig, node))
            g_array_append_vals(stack, (zxc_literal[]){aig->nodes[node].left, aig->nodes[node].right}, 2);
        else if (part.next[node] != ZXC_NO_LITERAL)
            g_array_append_vals(stack, &part.next[node], 1);
    }
    for (uint32_t node = 1; node < aig->count; node++) {
        GArray *kind = part.next[node] != ZXC_NO_LITERAL ? part.latches : part.inputs;
        if (part.number[node])
            g_array_append_vals(zxc_aig_is_variable(aig, node) ? kind : part.gates, &node, 1);
    }
    uint32_t number = 1; /* input 1 is spare, as ABC cannot write the answer to a problem that has none */
    const GArray *kinds[] = {part.inputs, part.latches, part.gates};
    for (size_t kind = 0; kind < G_N_ELEMENTS(kinds); kind++)
        for (guint i = 0; i < kinds[kind]->len; i++)
            part.number[g_array_index(kinds[kind], uint32_t, i)] = ++number;
    return part;
}

static uint32_t renumbered(const cone *part, zxc_literal a) {
    return 2 * part->number[zxc_node_of(a)] + (a & 1);
}

static void append_delta(GString *bytes, uint32_t delta) {
    enum { GROUP_BITS = 7, MORE = 1 << GROUP_BITS };
    for (; delta >= MORE; delta >>= GROUP_BITS)
        g_string_append_c(bytes, (char)(delta % MORE | MORE));
    g_string_append_c(bytes, (char)delta);
}

static bool write_problem(const zxc_abc_question *question, const cone *part, const char *folder, GError **error) {
    g_autoptr(GString) bytes = g_string_new(NULL);
    const guint inputs = part->inputs->len + 1, latches = part->latches->len, gates = part->gates->len;
    g_string_printf(bytes, "aig %u %u %u 1 %u\n", inputs + latches + gates, inputs, latches, gates);
    for (guint i = 0; i < latches; i++)
        g_string_append_printf(bytes, "%u\n", renumbered(part, part->next[g_array_index(part->latches, uint32_t, i)]));
    g_string_append_printf(bytes, "%u\n", renumbered(part, question->goal));
    for (guint i = 0; i < gates; i++) {
        const uint32_t node = g_array_index(part->gates, uint32_t, i);
        const uint32_t a = renumbered(part, question->aig->nodes[node].left);
        const uint32_t b = renumbered(part, question->aig->nodes[node].right);
        append_delta(bytes, 2 * part->number[node] - MAX(a, b));
        append_delta(bytes, MAX(a, b) - MIN(a, b));
    }
    g_autofree char *path = g_build_filename(folder, PROBLEM_FILE, NULL);
    return g_file_set_contents_full(path, bytes->str, (gssize)bytes->len, G_FILE_SET_CONTENTS_NONE, DEFFILEMODE, error);
}

/* A line of the latches' first values, and then a line of the inputs for each frame. */
static bool read_frames(const cone *part, const char *folder, GPtrArray *frames) {
    g_autofree char *path = g_build_filename(folder, ANSWER_FILE, NULL);
    g_autofree char *text = NULL;
    if (!g_file_get_contents(path, &text, NULL, NULL))
        return false;
    for (const char *line = strchr(text, '\n'); line && strspn(++line, "01"); line = strchr(line, '\n')) {
        if (strspn(line, "01") != part->inputs->len + 1)
            return false;
        GArray *high = g_array_new(false, false, sizeof(uint32_t));
        g_ptr_array_add(frames, high);
        for (guint i = 0; i < part->inputs->len; i++)
            if (line[i + 1] == '1')
                g_array_append_vals(high, &g_array_index(part->inputs, uint32_t, i), 1);
    }
    return frames->len > 0;
}

static const char *abc_program(void) {
    static const char *const names[] = {"yosys-abc", "berkeley-abc"};
    g_autofree char *first = g_find_program_in_path(names[0]), *second = g_find_program_in_path(names[1]);
    return names[!first && second];
}

static zxc_abc_answer ask_in(const zxc_abc_question *question, const char *folder, GPtrArray *frames, GError **error) {
    g_auto(cone) part = find_cone(question);
    if (!write_problem(question, &part, folder, error))
        return ZXC_ABC_FAILED;
    g_autofree char *script =
        g_strdup_printf("read " PROBLEM_FILE "; %s; print_status; write_cex -a " ANSWER_FILE, question->commands);
    g_autoptr(GString) log = g_string_new(NULL);
    g_autoptr(GError) problem = NULL;
    const gint64 left = MAX(question->deadline - g_get_monotonic_time(), 0);
    zxc_process abc = {.argv = (const char *[]){abc_program(), "-s", "-q", script, NULL},
                       .folder = folder,
                       .package = "yosys",
                       .progress = "solving",
                       .timeout_seconds = (unsigned)MIN(left / G_USEC_PER_SEC + 1, G_MAXINT),
                       .out = log,
                       .err = log};
    if (!zxc_process_run(&abc, &problem)) {
        if (g_get_monotonic_time() >= question->deadline && !zxc_interrupted())
            return ZXC_ABC_UNDECIDED;
        g_propagate_error(error, g_steal_pointer(&problem));
        return ZXC_ABC_FAILED;
    }
    if (strstr(log->str, "Status = 1 "))
        return ZXC_ABC_NEVER;
    if (strstr(log->str, "Status = -1 "))
        return ZXC_ABC_UNDECIDED;
    if (strstr(log->str, "Status = 0 ") && read_frames(&part, folder, frames))
        return ZXC_ABC_FOUND;
    zxc_fail(error, "ABC's answer cannot be read:\n%s", g_strstrip(log->str));
    return ZXC_ABC_FAILED;
}

zxc_abc_answer zxc_abc_ask(const zxc_abc_question *question, GPtrArray *frames, GError **error) {
    if (question->goal == ZXC_LOW)
        return ZXC_ABC_NEVER;
    if (g_get_monotonic_time() >= question->deadline)
        return ZXC_ABC_UNDECIDED;
    g_autofree char *folder = g_dir_make_tmp("zxcosim-abc-XXXXXX", error);
    if (!folder)
        return ZXC_ABC_FAILED;
    const zxc_abc_answer answer = ask_in(question, folder, frames, error);
    zxc_remove_tree(folder);
    return answer;
}
