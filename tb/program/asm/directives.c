#include <string.h>

#include "support/text.h"
#include "tb/program/asm/assembly.h"
#include "tb/program/asm/forms.h"
#include "tb/program/asm/operands.h"

enum { BYTE_BITS = 8, WORD_BITS = 16, DEFAULT_ALIGNMENT = 4 };

static const char *next_item(zxc_assembly *a) {
    zxc_scan_peek(&a->scanner);
    return a->scanner.at;
}

static bool read_in_range(zxc_assembly *a, const char *what, int32_t lowest, int32_t highest, int32_t *value) {
    const char *at = next_item(a);
    return zxc_scan_expression(&a->scanner, &a->scope, value) &&
           ((*value >= lowest && *value <= highest) ||
            zxc_scan_fail(&a->scanner, at, "%s is %d, and must be from %d to %d", what, *value, lowest, highest));
}

static bool read_datum(zxc_assembly *a, int bits, int32_t *value) {
    const char *at = next_item(a);
    if (!zxc_scan_expression(&a->scanner, &a->scope, value)) {
        return false;
    }
    zxc_check_width(&a->scanner, at, *value, bits);
    return true;
}

/* With NULL for `bytes`, stores `size` times `fill`. */
static bool store(zxc_assembly *a, const uint8_t *bytes, uint8_t fill, size_t size) {
    const char *line = a->scanner.text;
    if (size > ZXC_PROGRAM_MEMORY_SIZE - a->pc) {
        return zxc_scan_fail(&a->scanner, line, "this goes past the end of memory, $FFFF");
    }
    a->line_address = a->line_size ? a->line_address : a->pc;
    a->line_size += (uint32_t)size;
    uint32_t start = a->pc;
    a->pc += (uint32_t)size;
    for (uint32_t i = 0; i < size; i++) {
        if (zxc_program_is_loaded(a->program, (uint16_t)(start + i))) {
            a->work += i;
            return zxc_scan_fail(&a->scanner, line, "this overwrites the byte already assembled at $%04X", start + i);
        }
        zxc_program_store(a->program, (uint16_t)(start + i), bytes ? &bytes[i] : &fill, 1);
    }
    return true;
}

bool zxc_asm_emit(zxc_assembly *a, const uint8_t *bytes, size_t size) {
    if (a->first_byte < 0 && size > 0) {
        a->first_byte = (int32_t)a->pc;
    }
    return store(a, bytes, 0, size);
}

static bool emit_number(zxc_assembly *a, int bits) {
    int32_t value = 0;
    if (!read_datum(a, bits, &value)) {
        return false;
    }
    const uint8_t bytes[] = {(uint8_t)value, (uint8_t)((uint32_t)value >> BYTE_BITS)};
    return zxc_asm_emit(a, bytes, (size_t)bits / BYTE_BITS);
}

static bool emit_string_or_byte(zxc_assembly *a) {
    const char *start = next_item(a);
    if (*start == '"' || *start == '\'') {
        g_autoptr(GByteArray) bytes = g_byte_array_new();
        if (!zxc_scan_string(&a->scanner, bytes)) {
            return false;
        }
        if (zxc_scan_at_statement_end(&a->scanner) || *a->scanner.at == ',') {
            return zxc_asm_emit(a, bytes->data, bytes->len);
        }
        a->scanner.at = start; /* a character in an expression, as in 'A'+$80 */
    }
    return emit_number(a, BYTE_BITS);
}

static bool define_bytes(zxc_assembly *a) {
    do {
        if (!emit_string_or_byte(a)) {
            return false;
        }
    } while (zxc_scan_text(&a->scanner, ","));
    return true;
}

static bool define_words(zxc_assembly *a) {
    do {
        if (!emit_number(a, WORD_BITS)) {
            return false;
        }
    } while (zxc_scan_text(&a->scanner, ","));
    return true;
}

static bool fill_space(zxc_assembly *a, uint32_t size) {
    int32_t fill = 0;
    return (!zxc_scan_text(&a->scanner, ",") || read_datum(a, BYTE_BITS, &fill)) && store(a, NULL, (uint8_t)fill, size);
}

static bool define_space(zxc_assembly *a) {
    int32_t size = 0;
    return read_in_range(a, "the size", 0, ZXC_PROGRAM_MEMORY_SIZE, &size) && fill_space(a, (uint32_t)size);
}

static bool align(zxc_assembly *a) {
    int32_t boundary = DEFAULT_ALIGNMENT;
    if (!zxc_scan_at_statement_end(&a->scanner) &&
        !read_in_range(a, "the boundary", 1, ZXC_PROGRAM_MEMORY_SIZE, &boundary)) {
        return false;
    }
    uint32_t step = (uint32_t)boundary;
    return fill_space(a, (step - a->pc % step) % step);
}

static bool set_origin(zxc_assembly *a) {
    int32_t origin = 0;
    if (!read_in_range(a, "the address", 0, UINT16_MAX, &origin)) {
        return false;
    }
    if (a->line_size) {
        return zxc_scan_fail(&a->scanner, a->scanner.text, "ORG cannot follow code on the same line");
    }
    a->pc = a->line_address = (uint32_t)origin;
    return !a->label.length || zxc_asm_define(a, a->label, ZXC_SYMBOL_LABEL, origin);
}

static bool assign(zxc_assembly *a, zxc_symbol_kind kind) {
    if (!a->label.length) {
        return zxc_scan_fail(&a->scanner, a->scanner.text, "the name to be defined must come first on the line");
    }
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
    if (zxc_scan_at_statement_end(&a->scanner)) {
        return true;
    }
    a->has_value = read_in_range(a, "the start", 0, UINT16_MAX, &a->value);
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
    bool ok = read_in_range(a, "the count", 0, ZXC_PROGRAM_MEMORY_SIZE, &count);
    a->repeat = ok ? count : 0;
    return ok && (!zxc_scan_peek(&a->scanner) || zxc_scan_expected(&a->scanner, "the end of the line"));
}

static bool close_unopened_block(zxc_assembly *a) {
    return zxc_scan_fail(&a->scanner, a->scanner.text, "no DUP or REPT is open here");
}

/* A file name has no escapes, so that a path from Windows works. It is relative to the source that names it. */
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
    if (bytes) {
        return bytes;
    }
    g_autoptr(GError) error = NULL;
    bytes = zxc_read_bytes(path, ZXC_ASM_MAX_SOURCE_SIZE, &error);
    a->included_size += bytes ? g_bytes_get_size(bytes) : 0;
    if (bytes) {
        g_hash_table_insert(a->binaries, g_strdup(path), bytes);
    }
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
    if (!bytes) {
        return false;
    }
    int32_t size = (int32_t)g_bytes_get_size(bytes);
    int32_t offset = 0;
    if (zxc_scan_text(&a->scanner, ",") && !read_in_range(a, "the offset", 0, size, &offset)) {
        return false;
    }
    size -= offset;
    if (zxc_scan_text(&a->scanner, ",") && !read_in_range(a, "the length", 0, size, &size)) {
        return false;
    }
    return size == 0 || zxc_asm_emit(a, (const uint8_t *)g_bytes_get_data(bytes, NULL) + offset, (size_t)size);
}

zxc_source *zxc_source_new(const char *path, const char *text) {
    zxc_source *source = g_new(zxc_source, 1);
    source->path = g_strdup(path);
    /* The last piece holds whatever is past the limit, which is refused before it is reached. */
    source->lines = g_strsplit(text, "\n", ZXC_ASM_MAX_LINES + 2);
    source->line_count = g_strv_length(source->lines);
    if (source->line_count > 0 && !*source->lines[source->line_count - 1]) {
        source->line_count--;
    }
    return source;
}

void zxc_source_free(void *source) {
    g_free(((zxc_source *)source)->path);
    g_strfreev(((zxc_source *)source)->lines);
    g_free(source);
}

static bool include_source(zxc_assembly *a) {
    const char *at = next_item(a);
    g_autofree char *path = read_path(a);
    GBytes *bytes = path ? read_included(a, at, path) : NULL;
    if (!bytes) {
        return false;
    }
    zxc_source *source = g_hash_table_lookup(a->sources, path);
    if (!source) {
        g_autoptr(GError) error = NULL;
        g_autofree char *text = zxc_decode_text(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), &error);
        if (!text) {
            a->gave_up = true;
            return zxc_scan_fail(&a->scanner, at, "%s", error->message);
        }
        source = zxc_source_new(path, text);
        g_hash_table_insert(a->sources, source->path, source);
    }
    a->include = source;
    return !zxc_scan_peek(&a->scanner) || zxc_scan_expected(&a->scanner, "the end of the line");
}

static const zxc_directive directives[] = {
    {"DB", define_bytes, false},
    {"DEFB", define_bytes, false},
    {"DM", define_bytes, false},
    {"DEFM", define_bytes, false},
    {"BYTE", define_bytes, false},
    {"DW", define_words, false},
    {"DEFW", define_words, false},
    {"WORD", define_words, false},
    {"DS", define_space, false},
    {"DEFS", define_space, false},
    {"ALIGN", align, false},
    {"ORG", set_origin, true},
    {"EQU", equate, true},
    {"DEFL", define_variable, true},
    {"=", define_variable, true},
    {"END", end_source, false},
    {"ASSERT", check_assertion, false},
    {"INCBIN", include_binary, false},
    {"INCLUDE", include_source, false},
    {"DUP", open_block, false},
    {"REPT", open_block, false},
    {"EDUP", close_unopened_block, false},
    {"ENDR", close_unopened_block, false},
};

static zxc_word without_dot(zxc_word word) {
    return word.length > 1 && word.text[0] == '.' ? (zxc_word){word.text + 1, word.length - 1} : word;
}

const zxc_directive *zxc_find_directive(zxc_word word) {
    word = without_dot(word);
    for (size_t i = 0; word.length && i < G_N_ELEMENTS(directives); i++) {
        if (directives[i].name[0] == g_ascii_toupper(word.text[0]) && zxc_word_is(word, directives[i].name)) {
            return &directives[i];
        }
    }
    return NULL;
}

int zxc_directive_block_change(const zxc_directive *directive) {
    return directive ? (directive->run == open_block) - (directive->run == close_unopened_block) : 0;
}

bool zxc_is_foreign_directive(zxc_word word) {
    static const char *const names[] = {
        "ABYTE",     "ASCII",   "ASCIZ",   "ASEG",     "BINARY", "BLOCK",   "COND",    "CPU",     "CSEG",
        "CSPECTMAP", "DC",      "DD",      "DEFARRAY", "DEFC",   "DEFD",    "DEFG",    "DEFH",    "DEFINE",
        "DEPHASE",   "DEVICE",  "DG",      "DH",       "DISP",   "DISPLAY", "DSEG",    "DWORD",   "DZ",
        "EJECT",     "ELSE",    "ELSEIF",  "ENCODING", "ENDC",   "ENDIF",   "ENDLUA",  "ENDM",    "ENDMODULE",
        "ENDP",      "ENDS",    "ENDW",    "ENT",      "EXITM",  "EXPORT",  "EXTERN",  "EXTRN",   "GLOBAL",
        "IF",        "IFDEF",   "IFN",     "IFNDEF",   "IFUSED", "INSERT",  "IRP",     "IRPC",    "LIST",
        "LOCAL",     "LUA",     "MACLIB",  "MACRO",    "MMU",    "MODULE",  "NOLIST",  "OPT",     "OUTEND",
        "OUTPUT",    "PAGE",    "PHASE",   "PROC",     "PUBLIC", "RADIX",   "SAVEBIN", "SAVEDEV", "SAVENEX",
        "SAVESNA",   "SAVETAP", "SECTION", "SLDOPT",   "SLOT",   "STRUCT",  "SUBTTL",  "TITLE",   "UNDEFINE",
        "WHILE",     "XLIST",   "Z80",     "Z180",     "8080",
    };
    word = without_dot(word);
    for (size_t i = 0; word.length && i < G_N_ELEMENTS(names); i++) {
        if (names[i][0] == g_ascii_toupper(word.text[0]) && zxc_word_is(word, names[i])) {
            return true;
        }
    }
    return false;
}
