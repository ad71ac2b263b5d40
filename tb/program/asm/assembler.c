#include <string.h>

#include "support/error.h"
#include "tb/program/asm/assembly.h"

enum {
    MOST_ERRORS_SHOWN = 20,
    /* The bound on a pass is in characters read; the least that a line costs keeps the number of lines in bounds. */
    LINE_COST = 32,
    MOST_WORK = ZXC_ASM_MAX_LINES * LINE_COST
};

static zxc_scanner scanner_on(const zxc_asm_file *file, uint32_t index, GError **error) {
    const char *text = file->lines->pdata[index];
    return (zxc_scanner){file->path, g_array_index(file->numbers, uint32_t, index), text, text, error};
}

static void note_error(zxc_assembly *a, const GError *error) {
    if (++a->error_count > MOST_ERRORS_SHOWN)
        return;
    g_string_append_printf(a->errors, "%s%s", a->errors->len ? "\n" : "", error->message);
    for (const zxc_macro_call *call = a->call; call; call = call->outer)
        g_string_append_printf(a->errors, "\n    in the macro used at %s:%u", call->place.file, call->place.line);
}

static void blame_line(zxc_assembly *a, const zxc_asm_file *file, uint32_t index, const char *message) {
    g_autoptr(GError) error = NULL;
    zxc_scanner scanner = scanner_on(file, index, &error);
    zxc_scan_fail(&scanner, scanner.text, "%s", message);
    if (!a->gave_up)
        note_error(a, error);
}

/* Past a limit the assembly ends at once, with this error alone. */
static void give_up(zxc_assembly *a, const zxc_asm_file *file, uint32_t index, const char *message, int limit) {
    a->gave_up = true;
    a->error_count = 1;
    g_string_printf(a->errors, "%s:%u:1: %s %d", file->path, scanner_on(file, index, NULL).line, message, limit);
}

static bool spend(zxc_assembly *a, const zxc_asm_file *file, uint32_t index) {
    size_t length = strlen(file->lines->pdata[index]);
    a->work += MAX(length, LINE_COST);
    if (length > ZXC_ASM_MAX_LINE_LENGTH)
        give_up(a, file, index, "the line is too long; the limit in bytes is", ZXC_ASM_MAX_LINE_LENGTH);
    else if (a->work > MOST_WORK)
        give_up(a, file, index, "the source is too long; with repetitions, the limit in lines is", ZXC_ASM_MAX_LINES);
    return !a->gave_up;
}

static void assemble_line(zxc_assembly *a, const zxc_asm_file *file, uint32_t index) {
    g_autoptr(GError) error = NULL;
    a->scanner = scanner_on(file, index, &error);
    a->line_address = a->pc;
    a->line_size = a->tstates = a->short_tstates = 0;
    a->has_value = false;
    a->insertion.file = NULL;
    a->new_macro = NULL;
    a->repeat = -1;
    bool expands =
        (a->call || g_hash_table_size(a->defines)) && !(zxc_asm_line_traits(a->scanner.text) & ZXC_TAKES_NAME);
    g_autofree char *expanded = expands ? zxc_asm_expand(a, a->scanner.text) : NULL;
    if (expanded)
        a->scanner.text = a->scanner.at = expanded;
    if (expands && !expanded)
        zxc_scan_fail(&a->scanner, a->scanner.text, "this line grows too long, or a DEFINE in it names itself");
    else
        zxc_asm_line(a);
    a->scanner.error = NULL;
    if (a->gave_up) {
        a->error_count = 0;
        g_string_truncate(a->errors, 0);
    }
    if (error)
        note_error(a, error);
    if (a->line_size)
        zxc_program_add_line(a->program, (zxc_source_line){(uint16_t)a->line_address, a->line_size, file->path,
                                                           a->scanner.line, a->scanner.text});
    if (a->listing && !a->listing_off)
        zxc_asm_list_line(a);
}

/* The first line after `opening` that has a `wanted` trait and lies in no inner block; or the end of the span. */
static uint32_t find_partner(zxc_assembly *a, zxc_asm_span span, uint32_t opening, unsigned wanted) {
    bool is_if = wanted & ZXC_CLOSES_IF;
    int depth = 0;
    for (uint32_t i = opening + 1; i < span.end && spend(a, span.file, i); i++) {
        unsigned traits = zxc_asm_line_traits(span.file->lines->pdata[i]);
        if (depth == 0 && (traits & wanted))
            return i;
        depth += (traits & (is_if ? ZXC_OPENS_IF : ZXC_OPENS_BLOCK)) != 0;
        depth -= (traits & (is_if ? ZXC_CLOSES_IF : ZXC_CLOSES_BLOCK)) != 0;
    }
    if (!is_if)
        blame_line(a, span.file, opening, "this block has no EDUP, ENDR or ENDM");
    return span.end;
}

static void assemble_span(zxc_assembly *a, zxc_asm_span span);

/* Reads what the line at `index` has asked for, and returns the last line that this takes. */
static uint32_t follow_line(zxc_assembly *a, zxc_asm_span span, uint32_t index) {
    if (a->skip)
        return find_partner(a, span, index, ZXC_CLOSES_IF | (a->skip == ZXC_SKIP_BRANCH ? ZXC_IS_ELSE : 0)) - 1;
    if (!a->insertion.file && a->repeat < 0)
        return index;
    zxc_asm_span inner = a->insertion;
    int32_t count = inner.file ? 1 : a->repeat;
    if (!inner.file) {
        inner = (zxc_asm_span){span.file, index + 1, find_partner(a, span, index, ZXC_CLOSES_BLOCK)};
        if (a->new_macro)
            a->new_macro->body = inner;
    }
    uint32_t last = a->insertion.file ? index : inner.end;
    g_autofree zxc_macro_call *call = g_steal_pointer(&a->new_call);
    g_auto(GStrv) arguments = call ? call->arguments : NULL;
    if (a->nesting++ == ZXC_ASM_MAX_NESTING)
        give_up(a, span.file, index, "INCLUDE, DUP and macros are nested too deeply; the limit is",
                ZXC_ASM_MAX_NESTING);
    a->call = call ? call : a->call;
    for (; count > 0 && inner.end > inner.begin && !a->gave_up && !a->ended; count--)
        assemble_span(a, inner);
    a->call = call ? call->outer : a->call;
    a->nesting--;
    return last;
}

static void assemble_span(zxc_assembly *a, zxc_asm_span span) {
    unsigned outer_ifs = a->open_ifs;
    uint32_t outermost_if = span.begin;
    a->open_ifs = 0;
    for (uint32_t i = span.begin; i < span.end && !a->ended && spend(a, span.file, i); i++) {
        outermost_if = a->open_ifs ? outermost_if : i;
        assemble_line(a, span.file, i);
        i = follow_line(a, span, i);
    }
    if (a->open_ifs && !a->ended)
        blame_line(a, span.file, outermost_if, "this IF has no ENDIF");
    a->open_ifs = outer_ifs;
    a->skip = ZXC_SKIP_NOTHING;
}

static void run_pass(zxc_assembly *a, const zxc_asm_file *file) {
    a->pass++;
    zxc_program_free(a->program);
    a->program = zxc_program_new(file->path);
    g_clear_pointer(&a->unsettled, g_free);
    g_clear_pointer(&a->foreign, g_free);
    GString *const texts[] = {a->errors, a->parent, a->passed_over, a->listing};
    for (size_t i = 0; i < G_N_ELEMENTS(texts) && texts[i]; i++)
        g_string_truncate(texts[i], 0);
    g_hash_table_remove_all(a->defines);
    g_hash_table_remove_all(a->macros);
    a->error_count = a->pc = a->calls = 0;
    a->work = 0;
    a->first_byte = -1;
    a->listing_off = a->ended = a->whole_words = a->plain_commas = false;
    zxc_asm_begin_memory(a);
    assemble_span(a, (zxc_asm_span){file, 0, file->lines->len});
    zxc_asm_note_lost_symbols(a);
}

/* Returns false with the reason in a->errors. */
static bool run_passes(zxc_assembly *a, const zxc_asm_file *file) {
    do
        run_pass(a, file);
    while (a->unsettled && !a->gave_up && a->pass < ZXC_ASM_MAX_PASSES);
    if (a->foreign)
        g_string_assign(a->errors, a->foreign); /* the others may only follow from it */
    else if (a->unsettled && !a->gave_up)
        g_string_printf(a->errors,
                        "%s: the value of '%s' has not settled after %d passes: it depends on itself, or on too "
                        "long a chain of later definitions",
                        file->path, a->unsettled, ZXC_ASM_MAX_PASSES);
    else if (a->error_count > MOST_ERRORS_SHOWN)
        g_string_append_printf(a->errors, "\nand %u more errors", a->error_count - MOST_ERRORS_SHOWN);
    return a->errors->len == 0;
}

static zxc_program *finish(zxc_assembly *a, const zxc_asm_job *job, GError **error) {
    if (!zxc_asm_finish_memory(a, job, error))
        return NULL;
    if (a->passed_over->len)
        zxc_program_add_note(a->program, "passed over:%s; no file that the source names is written",
                             a->passed_over->str);
    if (job->listing) {
        g_string_append_printf(job->listing, " Line  Addr  Bytes            T  Source\n%s%s", a->listing->str,
                               a->program->symbols->len ? "\n" : "");
        zxc_write_symbols(a->program, job->listing);
    }
    return g_steal_pointer(&a->program);
}

static GHashTable *new_table(GDestroyNotify free_value) {
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_value);
}

zxc_program *zxc_assemble_job(const char *name, const char *source, const zxc_asm_job *job, GError **error) {
    if (!g_utf8_validate(source, -1, NULL)) {
        zxc_fail(error, "%s is not UTF-8", name);
        return NULL;
    }
    g_autoptr(GString) errors = g_string_new(NULL), parent = g_string_new(NULL), passed_over = g_string_new(NULL);
    g_autoptr(GString) lines = job->listing ? g_string_new(NULL) : NULL;
    g_autoptr(GHashTable) files = new_table(zxc_asm_file_free), binaries = new_table((GDestroyNotify)g_bytes_unref);
    g_autoptr(GHashTable) defines = new_table(g_free), macros = new_table(zxc_macro_free);
    g_autoptr(GByteArray) taken = g_byte_array_new();
    zxc_assembly a = {.errors = errors,
                      .parent = parent,
                      .passed_over = passed_over,
                      .listing = lines,
                      .files = files,
                      .binaries = binaries,
                      .defines = defines,
                      .macros = macros,
                      .memory.taken = taken};
    a.scope = (zxc_expression_scope){.look_up = zxc_asm_look_up, .context = &a};
    zxc_asm_begin_symbols(&a);
    zxc_asm_file *file = zxc_asm_file_new(name, source);
    g_hash_table_insert(files, g_strdup(name), file);
    zxc_program *program =
        run_passes(&a, file) ? finish(&a, job, error) : zxc_asm_hand_over(&a, job, errors->str, error);
    zxc_program_free(a.program);
    g_free(a.unsettled);
    g_free(a.foreign);
    g_hash_table_unref(a.by_lower_case);
    g_hash_table_unref(a.symbols);
    return program;
}

zxc_program *zxc_assemble(const char *name, const char *source, GError **error) {
    return zxc_assemble_job(name, source, &(zxc_asm_job){0}, error);
}
