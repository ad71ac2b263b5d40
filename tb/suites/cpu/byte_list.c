#include "tb/suites/cpu/byte_list.h"

enum { CASE_TSTATES = 20000, NOP = 0x00 };

static uint8_t next_byte(zxc_byte_source *source, G_GNUC_UNUSED zxc_bus_kind kind) {
    zxc_byte_list *list = (zxc_byte_list *)source;
    return list->next < list->bytes->len ? list->bytes->data[list->next++] : NOP;
}

static void rewind_list(zxc_byte_source *source) {
    ((zxc_byte_list *)source)->next = 0;
}

zxc_byte_list zxc_byte_list_new(zxc_case_runner *runner) {
    return (zxc_byte_list){.source = {next_byte, rewind_list}, .runner = runner, .bytes = g_byte_array_new()};
}

void zxc_byte_list_clear(zxc_byte_list *list) {
    g_byte_array_unref(list->bytes);
}

void zxc_byte_list_add(zxc_byte_list *list, const uint8_t *bytes, unsigned count, unsigned tstates) {
    g_byte_array_append(list->bytes, bytes, count);
    list->tstates += tstates;
}

bool zxc_byte_list_run(zxc_byte_list *list) {
    if (!list->tstates)
        return true;
    g_autoptr(zxc_program) program = zxc_program_new("test");
    program->registers = zxc_random_registers(&list->runner->random);
    zxc_stage_event(program, ZXC_EVENT_STOP, 2 * list->tstates - 1, 0);
    list->next = 0;
    const zxc_case one = {.program = program,
                          .source = &list->source,
                          .max_tstates = 2 * list->tstates + CASE_TSTATES,
                          .skips_coverage = true};
    const bool goes_on = list->runner->run(list->runner, &one);
    g_byte_array_set_size(list->bytes, 0);
    list->tstates = 0;
    return goes_on;
}

bool zxc_byte_list_end_round(zxc_byte_list *list) {
    return list->tstates < CASE_TSTATES || zxc_byte_list_run(list);
}
