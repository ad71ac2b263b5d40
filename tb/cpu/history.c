#include "tb/cpu/history.h"

static bool is_write(zxc_bus_kind kind) {
    return kind == ZXC_BUS_WRITE || kind == ZXC_BUS_OUT;
}

zxc_history *zxc_model_history(const zxc_terms *terms, const zxc_trial *trial) {
    zxc_terms alone = *terms;
    alone.device = alone.reference = NULL;
    const zxc_trial bare = {.program = trial->program, .source = trial->source, .max_tstates = trial->max_tstates};
    g_autoptr(zxc_session) session = zxc_lockstep(&alone, &bare, NULL, NULL);
    return session ? zxc_session_history(session) : g_new0(zxc_history, 1);
}

static void end_activity(zxc_history_entry *entry, const zxc_cpu *cpu) {
    entry->last = zxc_cpu_position(cpu);
    if (entry->last.activity == ZXC_ACTIVITY_INSTRUCTION)
        entry->instruction = entry->last;
}

zxc_history_index zxc_index_history(const zxc_history *history) {
    zxc_history_index index = {.history = history,
                               .entries = g_array_new(false, false, sizeof(zxc_history_entry)),
                               .accesses = g_array_new(false, false, sizeof(zxc_history_access))};
    zxc_cpu cpu = history->cpu;
    zxc_bus_kind transfer = ZXC_BUS_NONE;
    for (unsigned i = 0; i < history->count; i++) {
        const zxc_pins pins = history->steps[i];
        if (i > 0) {
            if (transfer && index.accesses->len && zxc_edge_takes_data(&cpu, pins & ZXC_INPUTS))
                g_array_index(index.accesses, zxc_history_access, index.accesses->len - 1).byte = zxc_data_in(pins);
            index.junk |= i > 1 && !transfer && ((pins ^ history->steps[i - 1]) & ZXC_D_IN);
            const zxc_cpu before = cpu;
            zxc_cpu_edge(&cpu, pins & ZXC_INPUTS);
            if (index.entries->len && (zxc_cpu_at_boundary(&cpu) || i + 1 == history->count))
                end_activity(&g_array_index(index.entries, zxc_history_entry, index.entries->len - 1), &before);
        }
        if (zxc_cpu_at_boundary(&cpu) && zxc_cpu_position(&cpu).activity == ZXC_ACTIVITY_INSTRUCTION) {
            const zxc_history_entry entry = {
                .step = i, .access = index.accesses->len, .registers = zxc_cpu_registers(&cpu)};
            g_array_append_val(index.entries, entry);
            index.count += i + 1 < history->count && history->first_edge + i < history->stop_edge;
        }
        zxc_history_access access = {.kind = zxc_transfer_after(transfer, pins), .address = zxc_address(pins)};
        if (access.kind && access.kind != transfer) {
            const zxc_activity activity = zxc_cpu_position(&cpu).activity;
            access.ignored =
                access.kind == ZXC_BUS_FETCH && (activity == ZXC_ACTIVITY_HALTED || activity == ZXC_ACTIVITY_NMI);
            g_array_append_val(index.accesses, access);
        }
        transfer = access.kind;
    }
    return index;
}

void zxc_history_index_clear(zxc_history_index *index) {
    g_clear_pointer(&index->entries, g_array_unref);
    g_clear_pointer(&index->accesses, g_array_unref);
}

static void cut_accesses(const zxc_history_index *index, unsigned from, unsigned to, zxc_program *program) {
    zxc_event port = {.kind = ZXC_EVENT_PORT}, vector = {.kind = ZXC_EVENT_VECTOR};
    g_autoptr(GHashTable) touched = g_hash_table_new(NULL, NULL);
    for (unsigned i = from; i < to; i++) {
        const zxc_history_access *access = &g_array_index(index->accesses, zxc_history_access, i);
        zxc_event *rule = access->kind == ZXC_BUS_IN ? &port : access->kind == ZXC_BUS_ACKNOWLEDGE ? &vector : NULL;
        if (rule && rule->byte_count < ZXC_EVENT_MAX_BYTES)
            rule->bytes[rule->byte_count++] = access->byte;
        if (rule || access->ignored || access->kind == ZXC_BUS_OUT)
            continue;
        if (g_hash_table_add(touched, GUINT_TO_POINTER(access->address)) && !is_write(access->kind))
            zxc_program_store(program, access->address, &access->byte, 1);
    }
    if (port.byte_count)
        zxc_program_add_event(program, port);
    if (vector.byte_count)
        zxc_program_add_event(program, vector);
}

/* An input that a step sees low was put low after the step before. */
static void cut_events(const zxc_history *history, unsigned from, unsigned to, zxc_program *program) {
    static const struct {
        zxc_event_kind kind;
        zxc_pins pin;
    } inputs[] = {{ZXC_EVENT_INT, ZXC_INT_N},
                  {ZXC_EVENT_NMI, ZXC_NMI_N},
                  {ZXC_EVENT_WAIT, ZXC_WAIT_N},
                  {ZXC_EVENT_BUSRQ, ZXC_BUSRQ_N}};
    for (size_t k = 0; k < G_N_ELEMENTS(inputs); k++) {
        unsigned length = 0;
        for (unsigned i = from + 1; i <= to + 1; i++) {
            if (i <= to && !(history->steps[i] & inputs[k].pin)) {
                length++;
                continue;
            }
            /* NMI acts by its fall, and one that fell before the cut has had its effect. */
            const bool stale =
                inputs[k].pin == ZXC_NMI_N && i - length == from + 1 && !(history->steps[from] & ZXC_NMI_N);
            if (length && !stale && program->events->len < ZXC_MAX_EVENTS - 4)
                zxc_program_add_event(
                    program, (zxc_event){.kind = inputs[k].kind, .start = i - length - from - 1, .length = length});
            length = 0;
        }
    }
}

zxc_program *zxc_cut_history(const zxc_history_index *index, unsigned first, unsigned last) {
    const zxc_history_entry *start = &g_array_index(index->entries, zxc_history_entry, first);
    const zxc_history_entry history_end = {.step = index->history->count - 1, .access = index->accesses->len};
    const zxc_history_entry *end =
        last + 1 < index->entries->len ? &g_array_index(index->entries, zxc_history_entry, last + 1) : &history_end;
    zxc_program *program = zxc_program_new("excerpt");
    program->registers = start->registers;
    cut_accesses(index, start->access, end->access, program);
    cut_events(index->history, start->step, end->step, program);
    if (index->junk)
        zxc_program_add_event(program, (zxc_event){.kind = ZXC_EVENT_JUNK});
    zxc_program_add_event(program, (zxc_event){.kind = ZXC_EVENT_STOP, .start = MAX(end->step - start->step, 1)});
    return program;
}

zxc_program *zxc_cut_instruction(const zxc_history_index *index, unsigned entry) {
    zxc_program *program = zxc_cut_history(index, entry, entry);
    for (unsigned i = program->events->len; i-- > 0;)
        if (g_array_index(program->events, zxc_event, i).kind != ZXC_EVENT_PORT)
            g_array_remove_index(program->events, i);
    zxc_program_add_event(program, (zxc_event){.kind = ZXC_EVENT_STOP, .start = 1});
    return program;
}

static bool same_place(const zxc_cpu *one, const zxc_cpu *other) {
    const zxc_position a = zxc_cpu_position(one), b = zxc_cpu_position(other);
    return a.cycle == b.cycle && a.mcycle == b.mcycle && a.tstate == b.tstate && a.waiting == b.waiting;
}

zxc_history *zxc_history_without(const zxc_history *history, zxc_pins pin) {
    zxc_history *shorter = g_memdup2(history, sizeof *history + history->count * sizeof *history->steps);
    shorter->count = 1;
    shorter->stop_edge = UINT64_MAX;
    zxc_cpu before = history->cpu, after = history->cpu;
    zxc_pins skipped_nmi = 0;
    bool skipping = false;
    for (unsigned i = 1; i < history->count; i++) {
        zxc_cpu_edge(&before, history->steps[i] & ZXC_INPUTS);
        const zxc_pins inputs = ((history->steps[i] & ZXC_INPUTS) | pin) & ~skipped_nmi;
        zxc_cpu tried = after;
        const zxc_pins step = inputs | zxc_cpu_edge(&tried, inputs);
        /* A T-state is skipped if its rising edge found the first CPU held up. */
        if (inputs & ZXC_CLK)
            skipping = !same_place(&before, &tried);
        skipped_nmi = skipping ? ~inputs & ZXC_NMI_N : 0;
        if (skipping)
            continue;
        after = tried;
        shorter->steps[shorter->count++] = step;
    }
    return shorter;
}

static uint8_t next_recorded_byte(zxc_byte_source *source, G_GNUC_UNUSED zxc_bus_kind kind) {
    zxc_history_source *history = (zxc_history_source *)source;
    while (history->next < history->accesses->len) {
        const zxc_history_access *access = &g_array_index(history->accesses, zxc_history_access, history->next++);
        if (!is_write(access->kind))
            return access->byte;
    }
    return 0;
}

static void rewind_history(zxc_byte_source *source) {
    zxc_history_source *history = (zxc_history_source *)source;
    history->next = history->first;
}

zxc_history_source zxc_history_source_new(const zxc_history_index *index, unsigned first_entry) {
    return (zxc_history_source){.source = {next_recorded_byte, rewind_history},
                                .accesses = index->accesses,
                                .first = g_array_index(index->entries, zxc_history_entry, first_entry).access};
}
