#include "rtl-bridge/compare/search.h"

#include <string.h>

#include "rtl-bridge/compare/logic/abc.h"
#include "support/intern.h"
#include "support/interrupt.h"
#include "support/random.h"

enum {
    WORD_BITS = 64,
    SHORTEST_RUN = 64,
    LONGEST_RUN = 1 << 17,
    RUNS_OF_A_LENGTH = 2,
    MOST_KEPT_WORDS = 1 << 24,
    RARE = 7
};

/* A bounded search gives the shortest waveform, and random inputs reach deep counters. Each stage may take a share of
 * the time that is left. */
static const struct {
    const char *commands; /* NULL: random inputs */
    unsigned percent;
} stages[] = {{"bmc3 -F 12", 10}, {NULL, 25}, {"scleanup; pdr", 40}, {"bmc3", 100}};

typedef struct {
    const zxc_product *product;
    uint64_t *values, *next;
    zxc_random random;
} machine;

static const zxc_aig_latch *latch_at(const machine *m, guint index) {
    return &g_array_index(m->product->latches, zxc_aig_latch, index);
}

static void power_on(machine *m) {
    memset(m->values, 0, m->product->aig->count * sizeof *m->values);
}

static void end_frame(machine *m) {
    for (guint i = 0; i < m->product->latches->len; i++)
        m->next[i] = zxc_aig_value(m->values, latch_at(m, i)->next);
    for (guint i = 0; i < m->product->latches->len; i++)
        m->values[zxc_node_of(latch_at(m, i)->variable)] = m->next[i];
}

/* How an input behaves in each lane of a run. A reset or an enable must mostly keep one level for anything to happen.
 */
typedef struct {
    uint64_t is_random, level, has_pulses;
} habit;

static uint64_t next_level(machine *m, const zxc_product_input *input, const habit *h) {
    const uint64_t coin = zxc_random_next(&m->random);
    if (input->last != ZXC_NO_LITERAL)
        return zxc_aig_value(m->values, input->last) ^ (coin | ~(h->is_random & h->has_pulses));
    uint64_t pulse = h->has_pulses;
    for (unsigned i = 0; i < RARE; i++)
        pulse &= zxc_random_next(&m->random);
    return (coin & h->is_random) | ((h->level ^ pulse) & ~h->is_random);
}

static void keep_lane(const machine *m, const uint64_t *levels, unsigned length, unsigned lane, GPtrArray *frames) {
    const GArray *inputs = m->product->inputs;
    for (unsigned frame = 0; frame < length; frame++) {
        GArray *high = g_array_new(false, false, sizeof(uint32_t));
        g_ptr_array_add(frames, high);
        for (guint i = 0; i < inputs->len; i++)
            if (*levels++ >> lane & 1)
                g_array_append_vals(high,
                                    &(uint32_t){zxc_node_of(g_array_index(inputs, zxc_product_input, i).variable)}, 1);
    }
}

static bool random_run(machine *m, unsigned length, gint64 deadline, GPtrArray *frames) {
    const GArray *inputs = m->product->inputs;
    g_autofree habit *habits = g_new(habit, inputs->len + 1);
    g_autofree uint64_t *levels = g_new(uint64_t, (gsize)length * inputs->len + 1);
    for (guint i = 0; i < inputs->len; i++) {
        const uint64_t a = zxc_random_next(&m->random), b = zxc_random_next(&m->random);
        habits[i].is_random = g_array_index(inputs, zxc_product_input, i).is_alone ? a & b : a | b | UINT32_MAX;
        habits[i].level = zxc_random_next(&m->random);
        habits[i].has_pulses = zxc_random_next(&m->random);
    }
    power_on(m);
    for (unsigned frame = 0; frame < length && g_get_monotonic_time() < deadline && !zxc_interrupted(); frame++) {
        for (guint i = 0; i < inputs->len; i++) {
            const zxc_product_input *input = &g_array_index(inputs, zxc_product_input, i);
            levels[frame * inputs->len + i] = m->values[zxc_node_of(input->variable)] =
                next_level(m, input, &habits[i]);
        }
        zxc_aig_simulate(m->product->aig, m->values);
        const uint64_t lanes = zxc_aig_value(m->values, m->product->differs);
        if (lanes) {
            keep_lane(m, levels, frame + 1, (unsigned)__builtin_ctzll(lanes), frames);
            return true;
        }
        end_frame(m);
    }
    return false;
}

static zxc_abc_answer try_random_inputs(machine *m, gint64 deadline, GPtrArray *frames) {
    const unsigned longest = MIN(LONGEST_RUN, MOST_KEPT_WORDS / (m->product->inputs->len + 1));
    for (unsigned length = SHORTEST_RUN; length <= longest; length *= 2)
        for (unsigned run = 0; run < RUNS_OF_A_LENGTH; run++)
            if (random_run(m, length, deadline, frames))
                return ZXC_ABC_FOUND;
    return ZXC_ABC_UNDECIDED;
}

static uint64_t bits_of(const machine *m, zxc_vector vector, unsigned first, uint64_t inversion) {
    uint64_t bits = 0;
    for (unsigned i = first; i < MIN(vector.width, first + WORD_BITS); i++)
        bits |= ((zxc_aig_value(m->values, vector.bits[i]) ^ inversion) & 1) << (i - first);
    return bits;
}

static zxc_shown_value value_of(const machine *m, const zxc_product_signal *signal, unsigned moment, unsigned first) {
    return (zxc_shown_value){bits_of(m, signal->value[moment], first, 0), bits_of(m, signal->driven[moment], first, 1)};
}

/* True if an output differs in it. */
static bool record_moment(const machine *m, unsigned moment, zxc_counterexample *example) {
    bool differs = false;
    guint column = 0;
    for (guint i = 0; i < m->product->signals->len; i++) {
        const zxc_product_signal *signal = &g_array_index(m->product->signals, zxc_product_signal, i);
        const unsigned width = signal->value[moment].width;
        for (unsigned first = 0; first < width; first += WORD_BITS, column++) {
            const zxc_shown_value value = value_of(m, signal, moment, first);
            g_array_append_val(example->values, value);
            if (!example->moments) {
                const unsigned part = MIN(width - first, WORD_BITS);
                g_autofree char *name = part == width
                                            ? g_strdup(signal->name)
                                            : g_strdup_printf("%s[%u:%u]", signal->name, first + part - 1, first);
                const zxc_shown_signal shown = {zxc_interned(name), signal->version, part, signal->is_output};
                g_array_append_val(example->signals, shown);
            }
            if (differs || !(zxc_aig_value(m->values, signal->differs[moment]) & 1))
                continue;
            const zxc_shown_value older = value_of(m, signal + 1, moment, first);
            differs = value.bits != older.bits || value.floating != older.floating;
            example->port[ZXC_NEWER] = column;
            example->port[ZXC_OLDER] = column + (width + WORD_BITS - 1) / WORD_BITS;
        }
    }
    example->moments++;
    return differs;
}

/* Whoever found the inputs, they are believed only once they have been run. */
static zxc_counterexample *replay(machine *m, const GPtrArray *frames) {
    zxc_counterexample *example = g_new(zxc_counterexample, 1);
    *example = (zxc_counterexample){.signals = g_array_new(false, false, sizeof(zxc_shown_signal)),
                                    .values = g_array_new(false, false, sizeof(zxc_shown_value))};
    power_on(m);
    for (guint frame = 0; frame < frames->len; frame++) {
        const GArray *high = frames->pdata[frame];
        for (guint i = 0; i < m->product->inputs->len; i++)
            m->values[zxc_node_of(g_array_index(m->product->inputs, zxc_product_input, i).variable)] = 0;
        for (guint i = 0; i < high->len; i++)
            m->values[g_array_index(high, uint32_t, i)] = 1;
        zxc_aig_simulate(m->product->aig, m->values);
        for (unsigned moment = 0; moment < ZXC_FRAME_MOMENTS; moment++)
            if (record_moment(m, moment, example))
                return example;
        end_frame(m);
    }
    zxc_counterexample_free(example);
    return NULL;
}

zxc_search_result zxc_search_ports(const zxc_logic_diff *diff, double seconds, zxc_counterexample **example,
                                   GError **error) {
    const gint64 end = g_get_monotonic_time() + (gint64)(seconds * G_USEC_PER_SEC);
    g_autoptr(zxc_product) product = zxc_product_new(diff);
    g_autoptr(GPtrArray) frames = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_autofree uint64_t *values = g_new(uint64_t, product->aig->count), *next = g_new(uint64_t, product->latches->len);
    machine m = {.product = product, .values = values, .next = next};
    zxc_abc_answer answer = ZXC_ABC_UNDECIDED;
    for (size_t i = 0; i < G_N_ELEMENTS(stages) && answer == ZXC_ABC_UNDECIDED && !product->aig->is_too_big; i++) {
        const gint64 now = g_get_monotonic_time(), deadline = now + (end - now) / 100 * stages[i].percent;
        const zxc_abc_question question = {product->aig, product->differs, product->latches, stages[i].commands,
                                           deadline};
        answer = stages[i].commands ? zxc_abc_ask(&question, frames, error) : try_random_inputs(&m, deadline, frames);
    }
    if (answer == ZXC_ABC_FOUND && !(*example = replay(&m, frames))) {
        zxc_fail(error, "ABC gave inputs that do not show a difference");
        return ZXC_SEARCH_FAILED;
    }
    return answer == ZXC_ABC_FOUND                           ? ZXC_SEARCH_FOUND
           : answer == ZXC_ABC_FAILED                        ? ZXC_SEARCH_FAILED
           : answer == ZXC_ABC_NEVER && !product->is_partial ? ZXC_SEARCH_EXHAUSTED
                                                             : ZXC_SEARCH_OUT_OF_TIME;
}

void zxc_counterexample_free(zxc_counterexample *example) {
    if (!example)
        return;
    g_array_unref(example->signals);
    g_array_unref(example->values);
    g_free(example);
}
