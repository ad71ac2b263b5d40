/* FST, through the library that Verilator ships. */
#include "waves/format.h"

#include <fstapi.h>

/* The library would keep 128 MB of changes before it packs them; this many bound the memory. */
enum { TIMES_IN_A_BLOCK = 1 << 18 };

typedef struct {
    void *context;
    char *path;
    uint64_t times;
    uint64_t last_time;
} fst_file;

static void *open_fst(zxc_output *output, int timescale) {
    const char *path = zxc_output_temporary_path(output);
    void *context = fstWriterCreate(path, 1);
    if (!context) {
        return NULL;
    }
    fstWriterSetPackType(context, FST_WR_PT_LZ4);
    fstWriterSetVersion(context, "zxcosim");
    fstWriterSetTimescale(context, timescale);
    fst_file *fst = g_new(fst_file, 1);
    *fst = (fst_file){.context = context, .path = g_strdup(path)};
    return fst;
}

static void *context_of(void *file) {
    return ((fst_file *)file)->context;
}

static void enter_scope(void *file, const char *name) {
    fstWriterSetScope(context_of(file), FST_ST_VCD_MODULE, name, NULL);
}

static void leave_scope(void *file) {
    fstWriterSetUpscope(context_of(file));
}

static unsigned declare(void *file, const char *name, const zxc_wave_slot *slot) {
    return fstWriterCreateVar(context_of(file), slot->width > 0 ? FST_VT_VCD_WIRE : FST_VT_GEN_STRING, FST_VD_IMPLICIT,
                              slot->width, name, slot->number);
}

static void end_declarations(void *file) {
    (void)file;
}

static void write_time(void *file, uint64_t time) {
    fst_file *fst = file;
    if (++fst->times % TIMES_IN_A_BLOCK == 0) {
        fstWriterFlushContext(fst->context);
    }
    fstWriterEmitTimeChange(fst->context, time);
    fst->last_time = time;
}

static void write_word(void *file, const zxc_wave_slot *slots, uint64_t bits, uint64_t changed) {
    while (changed != 0) {
        const zxc_wave_slot *slot = &slots[__builtin_ctzll(changed)];
        changed &= ~slot->mask;
        fstWriterEmitValueChange64(context_of(file), slot->number, slot->width, (bits & slot->mask) >> slot->shift);
    }
}

static void write_digits(void *file, const zxc_wave_slot *slot, const char *digits) {
    fstWriterEmitValueChange(context_of(file), slot->number, digits);
}

static void write_text(void *file, const zxc_wave_slot *slot, const char *text) {
    fstWriterEmitVariableLengthValueChange(context_of(file), slot->number, text, (uint32_t)strlen(text));
}

/* The library ignores failed writes. The hierarchy comes last in the file, so a file that opens again, with the right
 * end, was written whole. */
static bool close_fst(void *file) {
    fst_file *fst = file;
    bool whole = !fstWriterGetFseekFailed(fst->context);
    fstWriterClose(fst->context);
    void *reader = fstReaderOpen(fst->path);
    whole = whole && reader && fstReaderGetEndTime(reader) == fst->last_time && fstReaderIterateHier(reader);
    fstReaderClose(reader);
    g_free(fst->path);
    g_free(fst);
    return whole;
}

const zxc_wave_format zxc_fst_format = {
    .open = open_fst,
    .enter_scope = enter_scope,
    .leave_scope = leave_scope,
    .declare = declare,
    .end_declarations = end_declarations,
    .write_time = write_time,
    .write_word = write_word,
    .write_digits = write_digits,
    .write_text = write_text,
    .close = close_fst,
};
