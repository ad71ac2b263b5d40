#include <string.h>

#include "support/text.h"
#include "tb/program/asm/assembly.h"
#include "tb/program/asm/forms.h"

enum { BYTE_BITS = 8, WORD_BITS = 16, DEFAULT_ALIGNMENT = 4, LONGEST_NAME = 15 };

static const char *next_item(zxc_assembly *a) {
    zxc_scan_peek(&a->scanner);
    return a->scanner.at;
}

bool zxc_asm_read_in_range(zxc_assembly *a, const char *what, int32_t lowest, int32_t highest, int32_t *value) {
    const char *at = next_item(a);
    return zxc_scan_expression(&a->scanner, &a->scope, value) &&
           ((*value >= lowest && *value <= highest) ||
            zxc_scan_fail(&a->scanner, at, "%s is %d, and must be from %d to %d", what, *value, lowest, highest));
}

static bool read_datum(zxc_assembly *a, int bits, int32_t *value) {
    const char *at = next_item(a);
    if (!zxc_scan_expression(&a->scanner, &a->scope, value))
        return false;
    zxc_check_width(&a->scanner, at, *value, bits);
    return true;
}

static bool emit_number(zxc_assembly *a, int bits) {
    int32_t value = 0;
    if (!read_datum(a, bits, &value))
        return false;
    const uint8_t bytes[] = {(uint8_t)value, (uint8_t)((uint32_t)value >> BYTE_BITS)};
    return zxc_asm_store(a, bytes, 0, (size_t)bits / BYTE_BITS);
}

static bool emit_string_or_byte(zxc_assembly *a) {
    const char *start = next_item(a);
    if (*start == '"' || *start == '\'') {
        g_autoptr(GByteArray) bytes = g_byte_array_new();
        if (!zxc_scan_string(&a->scanner, bytes))
            return false;
        if (zxc_scan_at_statement_end(&a->scanner) || *a->scanner.at == ',')
            return zxc_asm_store(a, bytes->data, 0, bytes->len);
        a->scanner.at = start; /* a character in an expression, as in 'A'+$80 */
    }
    return emit_number(a, BYTE_BITS);
}

static bool define_bytes(zxc_assembly *a) {
    do {
        if (!emit_string_or_byte(a))
            return false;
    } while (zxc_scan_text(&a->scanner, ","));
    return true;
}

static bool define_words(zxc_assembly *a) {
    do {
        if (!emit_number(a, WORD_BITS))
            return false;
    } while (zxc_scan_text(&a->scanner, ","));
    return true;
}

static bool fill_space(zxc_assembly *a, uint32_t size) {
    int32_t fill = 0;
    return (!zxc_scan_text(&a->scanner, ",") || read_datum(a, BYTE_BITS, &fill)) &&
           zxc_asm_store(a, NULL, (uint8_t)fill, size);
}

static bool define_space(zxc_assembly *a) {
    int32_t size = 0;
    return zxc_asm_read_in_range(a, "the size", 0, ZXC_PROGRAM_MEMORY_SIZE, &size) && fill_space(a, (uint32_t)size);
}

static bool align(zxc_assembly *a) {
    int32_t boundary = DEFAULT_ALIGNMENT;
    if (!zxc_scan_at_statement_end(&a->scanner) &&
        !zxc_asm_read_in_range(a, "the boundary", 1, ZXC_PROGRAM_MEMORY_SIZE, &boundary))
        return false;
    uint32_t step = (uint32_t)boundary;
    return fill_space(a, (step - a->pc % step) % step);
}

static bool set_origin(zxc_assembly *a) {
    int32_t origin = 0;
    if (!zxc_asm_read_in_range(a, "the address", 0, UINT16_MAX, &origin))
        return false;
    if (a->line_size)
        return zxc_scan_fail(&a->scanner, a->scanner.text, "ORG cannot follow code on the same line");
    /* In sjasmplus the label keeps the address from before. */
    int32_t labelled = a->device ? (int32_t)a->pc : origin;
    a->pc = a->line_address = (uint32_t)origin;
    return (!a->label.length || zxc_asm_define(a, a->label, ZXC_SYMBOL_LABEL, labelled)) &&
           (!zxc_scan_text(&a->scanner, ",") || zxc_asm_set_page(a, a->pc));
}

static bool assign(zxc_assembly *a, zxc_symbol_kind kind) {
    if (!a->label.length)
        return zxc_scan_fail(&a->scanner, a->scanner.text, "the name to be defined must come first on the line");
    a->has_value = zxc_scan_expression(&a->scanner, &a->scope, &a->value);
    /* A guess would let a circular definition pass. */
    return a->has_value && (a->met_undefined || zxc_asm_define(a, a->label, kind, a->value));
}

static bool equate(zxc_assembly *a) {
    return assign(a, ZXC_SYMBOL_CONSTANT);
}

static bool define_variable(zxc_assembly *a) {
    return assign(a, ZXC_SYMBOL_VARIABLE);
}

static bool end_source(zxc_assembly *a) {
    a->ended = true;
    if (zxc_scan_at_statement_end(&a->scanner))
        return true;
    a->has_value = zxc_asm_read_in_range(a, "the start", 0, UINT16_MAX, &a->value);
    if (!a->program->entry_given) {
        a->program->registers.pc = (uint16_t)a->value;
        a->program->entry_given = true;
    }
    return a->has_value;
}

static bool check_assertion(zxc_assembly *a) {
    const char *at = next_item(a);
    zxc_expression_scope scope = a->scope;
    scope.condition = true;
    int32_t holds = 0;
    return zxc_scan_expression(&a->scanner, &scope, &holds) &&
           (holds || zxc_scan_fail(&a->scanner, at, "this assertion is false"));
}

static bool open_block(zxc_assembly *a) {
    int32_t count = 0;
    bool ok = zxc_asm_read_in_range(a, "the count", 0, ZXC_PROGRAM_MEMORY_SIZE, &count);
    a->repeat = ok ? count : 0;
    return ok;
}

static bool close_unopened_block(zxc_assembly *a) {
    return zxc_scan_fail(&a->scanner, a->scanner.text, "no DUP, REPT or MACRO is open here");
}

/* A file name has no escapes, so that a path from Windows works. It is relative
 * to the source that names it. */
static char *read_path(zxc_assembly *a) {
    zxc_scanner *scanner = &a->scanner;
    const char *start = next_item(a);
    bool quoted = *start == '"' || *start == '\'' || *start == '<';
    const char *end = quoted ? strchr(start + 1, *start == '<' ? '>' : *start) : start + strcspn(start, " \t,;");
    if (!end || end == start + quoted) {
        zxc_scan_expected(scanner, "a file name in quotes");
        return NULL;
    }
    scanner->at = end + quoted;
    g_autofree char *name = g_strdelimit(g_strndup(start + quoted, (gsize)(end - start - quoted)), "\\", '/');
    g_autofree char *folder = g_path_get_dirname(scanner->file);
    bool as_it_is = g_path_is_absolute(name) || strcmp(folder, ".") == 0;
    g_autofree char *path = as_it_is ? g_strdup(name) : g_build_filename(folder, name, NULL);
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
        zxc_scan_fail(scanner, start, "there is no file %s", path);
        return NULL;
    }
    zxc_program_add_input(a->program, path);
    return g_steal_pointer(&path);
}

static GBytes *read_included(zxc_assembly *a, const char *at, const char *path) {
    GBytes *bytes = g_hash_table_lookup(a->binaries, path);
    if (bytes)
        return bytes;
    g_autoptr(GError) error = NULL;
    bytes = zxc_read_bytes(path, ZXC_ASM_MAX_SOURCE_SIZE, &error);
    a->included_size += bytes ? g_bytes_get_size(bytes) : 0;
    if (bytes)
        g_hash_table_insert(a->binaries, g_strdup(path), bytes);
    if (!bytes || a->included_size > ZXC_ASM_MAX_SOURCE_SIZE) {
        a->gave_up = true;
        zxc_scan_fail(&a->scanner, at, "%s",
                      bytes ? "the included files are larger than 16 MB in all" : error->message);
        return NULL;
    }
    return bytes;
}

static bool include_binary(zxc_assembly *a) {
    const char *at = next_item(a);
    g_autofree char *path = read_path(a);
    GBytes *bytes = path ? read_included(a, at, path) : NULL;
    if (!bytes)
        return false;
    int32_t size = (int32_t)g_bytes_get_size(bytes);
    int32_t offset = 0;
    if (zxc_scan_text(&a->scanner, ",") && !zxc_asm_read_in_range(a, "the offset", 0, size, &offset))
        return false;
    size -= offset;
    if (zxc_scan_text(&a->scanner, ",") && !zxc_asm_read_in_range(a, "the length", 0, size, &size))
        return false;
    return size == 0 || zxc_asm_store(a, (const uint8_t *)g_bytes_get_data(bytes, NULL) + offset, 0, (size_t)size);
}

static bool include_source(zxc_assembly *a) {
    const char *at = next_item(a);
    g_autofree char *path = read_path(a);
    GBytes *bytes = path ? read_included(a, at, path) : NULL;
    if (!bytes)
        return false;
    zxc_asm_file *source = g_hash_table_lookup(a->files, path);
    if (!source) {
        g_autoptr(GError) error = NULL;
        g_autofree char *text = zxc_decode_text(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), &error);
        if (!text) {
            a->gave_up = true;
            return zxc_scan_fail(&a->scanner, at, "%s", error->message);
        }
        source = zxc_asm_file_new(path, text);
        g_hash_table_insert(a->files, g_strdup(path), source);
    }
    a->insertion = (zxc_asm_span){source, 0, source->lines->len};
    return !zxc_scan_peek(&a->scanner) || zxc_scan_expected(&a->scanner, "the end of the line");
}

bool zxc_asm_refuse(zxc_assembly *a) {
    g_autoptr(GError) error = NULL;
    zxc_scanner scanner = a->scanner;
    scanner.error = &error;
    const zxc_directive *directive = zxc_find_directive(a->operation);
    zxc_scan_fail(&scanner, a->operation.text, "%s directive %.*s is not built in",
                  directive && directive->run ? "this form of the" : "the", a->operation.length, a->operation.text);
    a->foreign = a->foreign ? a->foreign : g_strdup(error->message);
    a->runs_commands |= zxc_word_is(a->operation, "SHELLEXEC");
    return false;
}

static const zxc_directive directives[] = {
    {"DB DEFB DM DEFM BYTE", define_bytes, 0},
    {"DW DEFW WORD", define_words, 0},
    {"DS DEFS", define_space, 0},
    {"BLOCK", define_space, ZXC_DIALECT},
    {"ALIGN", align, 0},
    {"ORG", set_origin, ZXC_TAKES_LABEL},
    {"EQU", equate, ZXC_TAKES_LABEL},
    {"DEFL =", define_variable, ZXC_TAKES_LABEL},
    {"END", end_source, 0},
    {"ASSERT", check_assertion, 0},
    {"INCBIN", include_binary, 0},
    {"INCLUDE", include_source, 0},
    {"DUP REPT", open_block, ZXC_OPENS_BLOCK},
    {"EDUP ENDR", close_unopened_block, ZXC_CLOSES_BLOCK},
    {"ENDM", close_unopened_block, ZXC_DIALECT | ZXC_CLOSES_BLOCK},
    {"ABYTE ABYTEC ABYTEZ ASCII ASCIZ ASEG BINARY COND CPU CSEG D24 DC DD DEFARRAY DEFC DEFD DEFDEVICE DEFG DEFH "
     "DEPHASE "
     "DG DH DISP DSEG DWORD DZ EJECT ENCODING ENDC ENDLUA ENDMODULE ENDP ENDS ENT EXITM EXTERN EXTRN GLOBAL INCLUDELUA "
     "INSERT IRP IRPC LIST LOCAL LUA MACLIB MODULE NOLIST PHASE PROC PUBLIC RADIX SECTION SHELLEXEC STRUCT SUBTTL "
     "TITLE "
     "XLIST Z80 Z180 8080",
     NULL, ZXC_DIALECT},
    {0},
};

static void *index_directives(G_GNUC_UNUSED void *unused) {
    const zxc_directive *const tables[] = {directives, zxc_memory_directives, zxc_macro_directives};
    GHashTable *index = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++)
        for (const zxc_directive *directive = tables[i]; directive->names; directive++)
            for (char *rest = g_strdup(directive->names); rest;)
                g_hash_table_insert(index, strsep(&rest, " "), (void *)directive);
    return index;
}

const zxc_directive *zxc_find_directive(zxc_asm_word word) {
    static GOnce once = G_ONCE_INIT;
    char name[LONGEST_NAME + 1] = "";
    for (int i = 0; i < MIN(word.length, LONGEST_NAME); i++)
        name[i] = g_ascii_toupper(word.text[i]);
    return g_hash_table_lookup(g_once(&once, index_directives, NULL), name + (*name == '.'));
}
