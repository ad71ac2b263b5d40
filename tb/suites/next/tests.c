#include "tb/suites/next/tests.h"

#include <string.h>

#include "model/next/machine.h"

enum { SELECT_PORT = 0x243B, DJNZ_TSTATES = 13, FIRST_60HZ_VARIANT = 4, PLUS3_VARIANT = 2 };

const char *const *zxc_variant_names(zxc_variants variants) {
    static const char *const once[] = {"", NULL};
    static const char *const speeds[] = {"-3.5mhz", "-7mhz", "-14mhz", "-28mhz", NULL};
    static const char *const timings[] = {"-48k",      "-128k",      "-plus3",      "-pentagon",
                                          "-48k-60hz", "-128k-60hz", "-plus3-60hz", NULL};
    static const char *const models[] = {"-48k", "-128k", "-plus3", "-pentagon", NULL};
    static const char *const pages[] = {"-base", "-cb", "-ed", "-dd", "-fd", "-ddcb", "-fdcb", NULL};
    static const char *const times[] = {"-1", "-2", "-3", "-4", NULL};
    static const char *const *const names[] = {[ZXC_ONCE] = once,
                                               [ZXC_AT_EACH_SPEED] = speeds,
                                               [ZXC_IN_EACH_MODEL] = models,
                                               [ZXC_IN_EACH_TIMING] = timings,
                                               [ZXC_ON_EACH_PAGE] = pages,
                                               [ZXC_FOUR_TIMES] = times};
    return names[variants];
}

char *zxc_next_test_source(const zxc_next_test *test, unsigned variant, uint64_t seed, zxc_next_parts parts) {
    zxc_asm_text source = {.code = g_string_new(NULL),
                           .data = g_string_new(NULL),
                           .random = zxc_random_stream(seed, (uint64_t)g_str_hash(test->name) << 8 | variant),
                           .variant = variant,
                           .parts = parts};
    g_string_printf(source.code,
                    "; %s%s, seed %" G_GUINT64_FORMAT "\n;! machine next\n;! palettes black\n;! registers pc=$8000\n",
                    test->name, zxc_variant_names(test->variants)[variant], seed);
    zxc_emit(&source, "org $8000");
    zxc_emit(&source, "ld sp,$C000");
    if (test->variants == ZXC_AT_EACH_SPEED)
        zxc_emit_nextreg(&source, ZXC_NR_SPEED, variant);
    test->write(&source);
    zxc_emit(&source, "finish: di");
    zxc_emit(&source, "halt");
    g_string_append(source.code, source.data->str);
    g_string_free(source.data, TRUE);
    return g_string_free(source.code, FALSE);
}

static void append_line(GString *text, const char *format, va_list arguments) G_GNUC_PRINTF(2, 0);

static void append_line(GString *text, const char *format, va_list arguments) {
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    bool at_margin = line[strcspn(line, " :")] == ':' || line[0] == ';';
    g_string_append_printf(text, "%s%s\n", at_margin ? "" : "    ", line);
}

void zxc_emit(zxc_asm_text *source, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append_line(source->code, format, arguments);
    va_end(arguments);
}

void zxc_emit_data(zxc_asm_text *source, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append_line(source->data, format, arguments);
    va_end(arguments);
}

unsigned zxc_pick(zxc_asm_text *source, unsigned bound) {
    return zxc_random_below(&source->random, bound);
}

unsigned zxc_pick_byte(zxc_asm_text *source) {
    return zxc_pick(source, 0x100);
}

unsigned zxc_new_label(zxc_asm_text *source) {
    return source->labels++;
}

void zxc_emit_nextreg(zxc_asm_text *source, unsigned number, unsigned value) {
    zxc_emit(source, "nextreg $%02X,$%02X", number, value);
}

void zxc_emit_out(zxc_asm_text *source, unsigned port, unsigned value) {
    zxc_emit(source, "ld bc,$%04X : ld a,$%02X : out (c),a", port, value);
}

void zxc_emit_in(zxc_asm_text *source, unsigned port) {
    zxc_emit(source, "ld bc,$%04X : in a,(c)", port);
}

void zxc_emit_read_nextreg(zxc_asm_text *source, unsigned number) {
    const zxc_next_register_info *info = zxc_next_describe_register((uint8_t)number);
    if (!info->name || (source->parts & ZXC_NEXT_PART_BIT(info->part)))
        zxc_emit(source, "ld bc,$%04X : ld a,$%02X : out (c),a : inc b : in a,(c)", SELECT_PORT, number);
}

void zxc_emit_touch(zxc_asm_text *source, unsigned slot) {
    enum { SCRATCH = 0x1F10 };
    zxc_emit(source, "ld hl,$%04X : inc (hl)", slot * ZXC_NEXT_PAGE_SIZE + SCRATCH + zxc_pick(source, 2));
}

void zxc_emit_delay(zxc_asm_text *source, unsigned tstates) {
    for (unsigned turns = tstates / DJNZ_TSTATES; turns; turns -= MIN(turns, 0xFF))
        zxc_emit(source, "ld b,%u : djnz $", MIN(turns, 0xFF));
}

void zxc_emit_jitter(zxc_asm_text *source) {
    static const char *const fillers[] = {"nop", "inc bc", "ld a,0", "ld a,i", "ret c"};
    for (unsigned count = zxc_pick(source, 3); count; count--) {
        const char *filler = ZXC_PICK_FROM(source, fillers);
        zxc_emit(source, "%s%s", strcmp(filler, "ret c") == 0 ? "or a : " : "", filler);
    }
}

void zxc_emit_wait_for_line(zxc_asm_text *source, unsigned line) {
    zxc_emit(source, "ld bc,$%04X : ld a,$%02X : out (c),a : inc b", SELECT_PORT, ZXC_NR_LINE_LOW);
    zxc_emit(source, "in a,(c) : cp %u : jr nz,$-4", line);
}

void zxc_emit_timing(zxc_asm_text *source) {
    enum { SET_TIMING = 0x80, LATE_LINE = 200 };
    unsigned timing = ZXC_NEXT_48K + source->variant % FIRST_60HZ_VARIANT;
    /* The machine starts at the top of a frame of +3 timing, and changes timing only between frames. */
    if (source->variant != PLUS3_VARIANT) {
        zxc_emit_nextreg(source, ZXC_NR_MACHINE, SET_TIMING | timing << ZXC_NR03_TIMING_SHIFT);
        zxc_emit_nextreg(source, ZXC_NR_PERIPHERAL1, source->variant >= FIRST_60HZ_VARIANT ? ZXC_NR05_60HZ : 0);
        zxc_emit_wait_for_line(source, LATE_LINE);
        zxc_emit_wait_for_line(source, 1);
    }
    zxc_emit_wait_for_line(source, 0);
}

void zxc_emit_vectors(zxc_asm_text *source, const char *handler) {
    zxc_emit(source, "ld a,$BE : ld i,a : im 2");
    zxc_emit_data(source, "after_vectors:");
    zxc_emit_data(source, "org $BE00");
    zxc_emit_data(source, "ds 257,$BD");
    zxc_emit_data(source, "org $BDBD");
    zxc_emit_data(source, "jp %s", handler);
    zxc_emit_data(source, "org after_vectors");
}

void zxc_emit_copper_list(zxc_asm_text *source, const uint16_t *list, size_t count) {
    zxc_emit_nextreg(source, ZXC_NR_COPPER_CONTROL, 0);
    zxc_emit_nextreg(source, ZXC_NR_COPPER_ADDRESS, 0);
    for (size_t i = 0; i <= count; i++) {
        unsigned instruction = i < count ? list[i] : 0xFFFF;
        unsigned data = zxc_pick(source, 2) ? ZXC_NR_COPPER_DATA : ZXC_NR_COPPER_WORD;
        zxc_emit(source, "nextreg $%02X,$%02X : nextreg $%02X,$%02X", data, instruction >> 8, data, instruction & 0xFF);
    }
}
