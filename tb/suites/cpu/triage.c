#include "tb/suites/cpu/triage.h"

#include <string.h>

#include "tb/cpu/listing.h"
#include "tb/cpu/probe.h"
#include "tb/cpu/shrink.h"
#include "tb/suites/cpu/causes.h"

/* In edges: how far apart two levels may place one divergence. */
enum { SAME_PLACE = 10 };

zxc_triage zxc_triage_new(const zxc_rig *rig) {
    return (zxc_triage){.rig = rig, .unexplained = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
}

void zxc_triage_clear(zxc_triage *triage) {
    g_clear_pointer(&triage->unexplained, g_hash_table_unref);
}

static zxc_rig rig_at_depth(const zxc_rig *rig, zxc_depth depth) {
    zxc_rig looser = *rig;
    if (depth == ZXC_DEPTH_VALUE) {
        looser.level = ZXC_LEVEL_BUS;
    } else if (depth == ZXC_DEPTH_TIME) {
        looser.level = MAX(rig->level, ZXC_LEVEL_TSTATE);
        looser.pins &= ~ZXC_RFSH_N;
    }
    return looser;
}

/* A fault in the timing of every cycle would hide all others. So a failed case is run again, loosest comparison first:
 * a wrong value is reported before a wrong length, and that before a wrong strobe. */
static zxc_depth find_depth(const zxc_rig *rig, const zxc_trial *trial, zxc_outcome *outcome) {
    zxc_depth depth = ZXC_DEPTH_VALUE;
    for (; depth <= ZXC_DEPTH_SHAPE; depth++) {
        const zxc_rig looser = rig_at_depth(rig, depth);
        if (zxc_trial_diverges(&looser, trial, outcome))
            break;
    }
    return MIN(depth, ZXC_DEPTH_SHAPE);
}

static zxc_rig terms_at_depth(const zxc_rig *rig, zxc_depth depth, const zxc_program *program, const zxc_symptom *loose,
                              zxc_outcome *outcome) {
    if (zxc_diverges(rig, program, outcome)) {
        const zxc_symptom *strict = &outcome->symptom;
        const bool alike = strict->kind == loose->kind && strict->cycles[0] == loose->cycles[0];
        if (alike || (strict->kind != ZXC_SYMPTOM_SHAPE && strict->cycles[ZXC_EXPECTED] != ZXC_BUS_REFRESH &&
                      loose->kind != ZXC_SYMPTOM_REGISTER && strict->edge + SAME_PLACE >= loose->edge))
            return *rig;
    }
    const zxc_rig looser = rig_at_depth(rig, depth);
    zxc_diverges(&looser, program, outcome);
    return looser;
}

zxc_rig zxc_terms_to_show(const zxc_rig *rig, const zxc_program *program, zxc_outcome *outcome) {
    g_auto(zxc_outcome) loose = {0};
    const zxc_depth depth = find_depth(rig, &(zxc_trial){.program = program}, &loose);
    return terms_at_depth(rig, depth, program, &loose.symptom, outcome);
}

/* An instruction that fails when IM 0 takes it from the bus may be just as wrong when it is fetched. */
static zxc_program *without_interrupt(const zxc_rig *rig, zxc_program *small) {
    g_auto(zxc_outcome) outcome = {0};
    if (!zxc_trigger_of(small) || !zxc_diverges(rig, small, &outcome))
        return small;
    const zxc_position instruction = outcome.symptom.instruction;
    zxc_registers registers = small->registers;
    for (int flags = 0; flags < 3 && instruction.activity == ZXC_ACTIVITY_INT && instruction.length; flags++) {
        g_autoptr(zxc_program) plain = zxc_single_instruction(&registers, instruction.bytes, instruction.length);
        if (zxc_diverges(rig, plain, &outcome)) {
            zxc_program_free(small);
            return g_steal_pointer(&plain);
        }
        registers = zxc_pattern_registers(flags);
    }
    return small;
}

static zxc_program *shrink_case(const zxc_rig *rig, const zxc_trial *trial, const zxc_outcome *outcome) {
    zxc_program *small = zxc_shrink(rig, outcome);
    if (small || trial->source)
        return small ? without_interrupt(rig, small) : NULL;
    /* The cause lies before a reset, or in the loading of the registers. Only the code is kept. */
    g_autoptr(zxc_program) copy = zxc_program_copy(trial->program);
    for (unsigned address = 0; address < ZXC_PROGRAM_MEMORY_SIZE; address++)
        copy->memory[address] *= zxc_program_is_loaded(copy, (uint16_t)address);
    g_auto(zxc_outcome) again = {0};
    if (!zxc_diverges(rig, copy, &again))
        return NULL;
    zxc_drop_needless_events(rig, copy);
    return g_steal_pointer(&copy);
}

/* Trying every quirk is dear, so it is done once for each cause in a test. */
static void match_quirks(zxc_triage *triage, const zxc_rig *rig, const zxc_trial *trial, zxc_finding *finding) {
    const char *key = finding->causes->pdata[0];
    if (g_hash_table_contains(triage->unexplained, key))
        return;
    finding->quirk = zxc_probe_quirks(rig, trial, &triage->hint);
    if (!finding->quirk) {
        g_hash_table_add(triage->unexplained, g_strdup(key));
        return;
    }
    /* A case that needs several quirks goes with just one, or it would join their findings into one. */
    const char *last = strrchr(finding->quirk, ' ');
    g_autofree char *cause = g_strconcat("quirk ", last ? last + 1 : finding->quirk, NULL);
    g_ptr_array_set_size(finding->causes, 0);
    zxc_add_sorted(finding->causes, cause);
}

/* Fewest quirks, instructions and events first, then the plainest opcode. The hash makes the order total, so that it
 * holds however the finding is later reworded. JSON numbers are exact to 53 bits. */
static uint64_t size_of(const zxc_finding *finding, const zxc_program *small, unsigned instructions) {
    enum { HASH_BITS = 20, OPCODE_BITS = 12, COUNT_BITS = 5, MOST = (1 << COUNT_BITS) - 1 };
    unsigned events = 0;
    for (unsigned i = 0; small && i < small->events->len; i++)
        events += zxc_event_is_held(g_array_index(small->events, zxc_event, i).kind);
    const size_t length = finding->opcode ? strlen(finding->opcode) : 0;
    const uint64_t opcode = length ? length << 8 | g_ascii_strtoull(finding->opcode + length - 2, NULL, 16) : 0;
    uint64_t size = finding->quirk && strchr(finding->quirk, ' ');
    size = size << COUNT_BITS | MIN(events, MOST);
    size = size << COUNT_BITS | MIN(instructions, MOST);
    size = size << OPCODE_BITS | opcode;
    size |= small ? 0 : UINT64_C(1) << (2 * COUNT_BITS + OPCODE_BITS + 1);
    return size << HASH_BITS | g_str_hash(finding->source ? finding->source : finding->message) % (1U << HASH_BITS);
}

static zxc_depth depth_of(const zxc_symptom *symptom) {
    if (symptom->kind == ZXC_SYMPTOM_SHAPE || symptom->cycles[ZXC_EXPECTED] == ZXC_BUS_REFRESH)
        return ZXC_DEPTH_SHAPE;
    return symptom->kind == ZXC_SYMPTOM_TIME ? ZXC_DEPTH_TIME : ZXC_DEPTH_VALUE;
}

zxc_finding *zxc_triage_case(zxc_triage *triage, const zxc_trial *trial, const zxc_outcome *outcome) {
    const zxc_rig *rig = triage->rig;
    g_auto(zxc_outcome) loose = {0};
    g_auto(zxc_outcome) shown = {0};
    zxc_depth depth = find_depth(rig, trial, &loose);
    const zxc_rig loose_rig = rig_at_depth(rig, depth);
    g_autoptr(zxc_program) small = loose.finding ? shrink_case(&loose_rig, trial, &loose) : NULL;
    if (!small && depth != ZXC_DEPTH_SHAPE)
        small = shrink_case(rig, trial, outcome);
    zxc_rig terms = *rig;
    if (small) {
        depth = find_depth(rig, &(zxc_trial){.program = small}, &loose);
        terms = terms_at_depth(rig, depth, small, &loose.symptom, &shown);
    }
    if (!shown.finding || !loose.finding) {
        zxc_finding *finding = zxc_finding_copy(outcome->finding);
        zxc_add_causes(finding, NULL, outcome, depth_of(&outcome->symptom), rig->quirks);
        zxc_trial until_then = *trial;
        if (outcome->symptom.kind != ZXC_SYMPTOM_REGISTER)
            until_then.max_tstates = finding->tstate + SAME_PLACE / 2;
        match_quirks(triage, rig, &until_then, finding);
        finding->size = size_of(finding, NULL, 0);
        return finding;
    }
    zxc_finding *finding = g_steal_pointer(&shown.finding);
    zxc_add_causes(finding, small, &loose, depth, rig->quirks);
    match_quirks(triage, &terms, &(zxc_trial){.program = small}, finding);
    g_auto(zxc_listing) listing = zxc_list_program(small, &terms);
    finding->source = g_steal_pointer(&listing.source);
    finding->size = size_of(finding, small, listing.count);
    return finding;
}
