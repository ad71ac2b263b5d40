#include <string.h>

#include "support/error.h"
#include "tb/program/asm/assembly.h"

enum {
    MOST_ERRORS_SHOWN = 20,
    /* The bound on a pass is in characters read; the least that a line costs keeps the number of lines in bounds. */
    LINE_COST = 32,
    MOST_WORK = ZXC_ASM_MAX_LINES * LINE_COST
};

static void note_error(zxc_assembly *a, const GError *error) {
    if (++a->error_count <= MOST_ERRORS_SHOWN) {
        g_string_append_printf(a->errors, "%s%s", a->errors->len ? "\n" : "", error->message);
    }
}

/* Past a limit the assembly ends at once, with this error alone. */
static void give_up(zxc_assembly *a, const zxc_source *source, uint32_t index, const char *message, int limit) {
    a->gave_up = true;
    a->error_count = 1;
    g_string_printf(a->errors, "%s:%u:1: %s %d", source->path, index + 1, message, limit);
}

static bool spend(zxc_assembly *a, const zxc_source *source, uint32_t index) {
    size_t length = strlen(source->lines[index]);
    a->work += MAX(length, LINE_COST);
    if (length > ZXC_ASM_MAX_LINE_LENGTH) {
        give_up(a, source, index, "the line is too long; the limit in bytes is", ZXC_ASM_MAX_LINE_LENGTH);
    } else if (a->work > MOST_WORK) {
        give_up(a, source, index, "the source is too long; with repetitions, the limit in lines is", ZXC_ASM_MAX_LINES);
    }
    return !a->gave_up;
}

static void assemble_line(zxc_assembly *a, const zxc_source *source, uint32_t index) {
    g_autoptr(GError) error = NULL;
    const char *text = source->lines[index];
    a->scanner = (zxc_scanner){source->path, index + 1, text, text, &error};
    a->line_address = a->pc;
    a->line_size = a->tstates = a->short_tstates = 0;
    a->has_value = false;
    a->include = NULL;
    a->repeat = -1;
    zxc_asm_line(a);
    a->scanner.error = NULL;
    if (a->gave_up) {
        a->error_count = 0;
        g_string_truncate(a->errors, 0);
    }
    if (error) {
        note_error(a, error);
    }
    if (a->line_size) {
        zxc_program *program = a->program;
        zxc_source_line line = {(uint16_t)a->line_address, a->line_size,
                                g_string_chunk_insert_const(program->strings, source->path), index + 1,
                                g_strstrip(g_string_chunk_insert(program->strings, text))};
        g_array_append_val(program->lines, line);
    }
    if (a->listing && !a->listing_off) {
        zxc_asm_list_line(a);
    }
}

/* The index of the line that closes the block opened at `opening`, or `end`. */
static uint32_t find_block_end(zxc_assembly *a, const zxc_source *source, uint32_t opening, uint32_t end) {
    int depth = 1;
    for (uint32_t i = opening + 1; i < end && spend(a, source, i); i++) {
        depth += zxc_asm_block_change(source->lines[i]);
        if (depth == 0) {
            return i;
        }
    }
    if (!a->gave_up) {
        g_autoptr(GError) error = NULL;
        zxc_scanner scanner = a->scanner;
        scanner.error = &error;
        zxc_scan_fail(&scanner, scanner.text, "this block has no EDUP or ENDR");
        note_error(a, error);
    }
    return end;
}

static void assemble_lines(zxc_assembly *a, const zxc_source *source, uint32_t begin, uint32_t end) {
    for (uint32_t i = begin; i < end && !a->ended && spend(a, source, i); i++) {
        assemble_line(a, source, i);
        const zxc_source *include = a->include;
        int32_t repeat = a->repeat;
        if ((include || repeat >= 0) && a->nesting == ZXC_ASM_MAX_NESTING) {
            give_up(a, source, i, "INCLUDE and DUP are nested too deeply; the limit is", ZXC_ASM_MAX_NESTING);
            return;
        }
        a->nesting++;
        if (include) {
            assemble_lines(a, include, 0, include->line_count);
        } else if (repeat >= 0) {
            uint32_t opening = i;
            i = find_block_end(a, source, opening, end);
            for (; repeat > 0 && i > opening + 1 && !a->gave_up && !a->ended; repeat--) {
                assemble_lines(a, source, opening + 1, i);
            }
        }
        a->nesting--;
    }
}

static void run_pass(zxc_assembly *a, const zxc_source *source) {
    a->pass++;
    zxc_program_free(a->program);
    a->program = zxc_program_new(source->path);
    g_clear_pointer(&a->unsettled, g_free);
    g_string_truncate(a->errors, 0);
    g_string_truncate(a->parent, 0);
    if (a->listing) {
        g_string_truncate(a->listing, 0);
    }
    a->error_count = a->pc = 0;
    a->work = 0;
    a->first_byte = -1;
    a->listing_off = a->ended = false;
    assemble_lines(a, source, 0, source->line_count);
}

static bool run_passes(zxc_assembly *a, const zxc_source *source, GError **error) {
    do {
        run_pass(a, source);
    } while (a->unsettled && !a->gave_up && a->pass < ZXC_ASM_MAX_PASSES);
    if (a->unsettled && !a->gave_up) {
        return zxc_fail(error,
                        "%s: the value of '%s' has not settled after %d passes: it depends on itself, or on too "
                        "long a chain of later definitions",
                        source->path, a->unsettled, ZXC_ASM_MAX_PASSES);
    }
    if (a->error_count > MOST_ERRORS_SHOWN) {
        g_string_append_printf(a->errors, "\nand %u more errors", a->error_count - MOST_ERRORS_SHOWN);
    }
    return a->error_count == 0 || zxc_fail(error, "%s", a->errors->str);
}

/* As a Z80 does, the program starts at 0 if it has anything there. */
static void choose_entry(zxc_assembly *a) {
    zxc_program *program = a->program;
    if (!program->entry_given && a->first_byte >= 0 && !zxc_program_is_loaded(program, 0)) {
        program->registers.pc = (uint16_t)a->first_byte;
    }
}

zxc_program *zxc_assemble_with_listing(const char *name, const char *source, GString *listing, GError **error) {
    if (!g_utf8_validate(source, -1, NULL)) {
        zxc_fail(error, "%s is not UTF-8", name);
        return NULL;
    }
    g_autoptr(GString) errors = g_string_new(NULL);
    g_autoptr(GString) parent = g_string_new(NULL);
    g_autoptr(GString) lines = listing ? g_string_new(NULL) : NULL;
    g_autoptr(GHashTable) sources = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, zxc_source_free);
    g_autoptr(GHashTable) binaries =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_bytes_unref);
    zxc_assembly a = {.errors = errors, .parent = parent, .listing = lines, .sources = sources, .binaries = binaries};
    a.scope = (zxc_expression_scope){.look_up = zxc_asm_look_up, .context = &a};
    zxc_asm_begin_symbols(&a);
    zxc_source *main_source = zxc_source_new(name, source);
    g_hash_table_insert(sources, main_source->path, main_source);

    if (run_passes(&a, main_source, error)) {
        choose_entry(&a);
    } else {
        g_clear_pointer(&a.program, zxc_program_free);
    }
    if (a.program && listing) {
        g_string_append_printf(listing, " Line  Addr  Bytes            T  Source\n%s%s", lines->str,
                               a.program->symbols->len ? "\n" : "");
        zxc_write_symbols(a.program, listing);
    }
    g_free(a.unsettled);
    g_hash_table_unref(a.by_lower_case);
    g_hash_table_unref(a.symbols);
    return a.program;
}

zxc_program *zxc_assemble(const char *name, const char *source, GError **error) {
    return zxc_assemble_with_listing(name, source, NULL, error);
}
