/* The labels and source lines of a program that was built elsewhere. */
#include <string.h>

#include "support/text.h"
#include "tb/program/formats.h"

enum { MAX_FILE = 64 << 20, MAX_SOURCE = 16 << 20, MAX_SOURCES = 1024, DECIMAL = 10, HEX = 16 };
enum { SLD_FILE, SLD_LINE, SLD_MACRO_FILE, SLD_MACRO_LINE, SLD_PAGE, SLD_VALUE, SLD_TYPE, SLD_DATA, SLD_FIELDS };

typedef struct {
    zxc_program *program;
    char *folder;
    GHashTable *sources; /* the lines of each, by its name in the file */
    GRegex *assignment, *z88dk_place;
    guint line_index[ZXC_PROGRAM_MEMORY_SIZE]; /* of z88dk's line for each address, plus one */
} reader;

/* A source is sought from here, beside the symbols, and one folder above them. */
static const char *source_text(reader *r, const char *file, guint64 line) {
    GPtrArray *lines = g_hash_table_lookup(r->sources, file);
    if (!lines) {
        g_hash_table_insert(r->sources, g_strdup(file), lines = g_ptr_array_new_with_free_func(g_free));
        const char *const places[][2] = {{"", ""}, {r->folder, ""}, {r->folder, ".."}};
        g_autofree char *text = NULL;
        for (size_t i = 0; !text && i < G_N_ELEMENTS(places) && g_hash_table_size(r->sources) <= MAX_SOURCES; i++) {
            g_autofree char *path = g_strdelimit(g_build_filename(places[i][0], places[i][1], file, NULL), "\\", '/');
            text = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? zxc_read_text(path, MAX_SOURCE, NULL) : NULL;
        }
        for (char *rest = text; rest;)
            g_ptr_array_add(lines, g_strdup(strsep(&rest, "\n")));
    }
    return line - 1 < lines->len ? lines->pdata[line - 1] : "";
}

static void add_line(reader *r, uint16_t address, const char *file, const char *number) {
    guint64 line = g_ascii_strtoull(number, NULL, DECIMAL);
    zxc_program_add_line(r->program, (zxc_source_line){address, 1, file, (uint32_t)line, source_text(r, file, line)});
}

static void add_symbol(reader *r, const char *name, int32_t value, bool is_label) {
    zxc_symbol symbol = {g_string_chunk_insert(r->program->strings, name), value, is_label};
    g_array_append_val(r->program->symbols, symbol);
}

/* file|line|macro's file|macro's line|page|value|type|data */
static bool read_sld_line(reader *r, const char *line) {
    g_auto(GStrv) fields = g_strsplit(line, "|", SLD_FIELDS);
    gint64 value = 0;
    if (*line == '|')
        return !g_str_has_prefix(line, "|SLD.data.version|") ||
               g_strv_contains((const char *[]){"0", "1", NULL}, fields[2]);
    if (g_strv_length(fields) != SLD_FIELDS ||
        !g_ascii_string_to_signed(fields[SLD_VALUE], DECIMAL, INT32_MIN, UINT32_MAX, &value, NULL))
        return false;
    char *data = fields[SLD_DATA];
    if (*fields[SLD_TYPE] == 'T')
        add_line(r, (uint16_t)value, fields[SLD_FILE], fields[SLD_LINE]);
    if (*fields[SLD_TYPE] != 'L' || strstr(data, "+module") || strstr(data, "+endmod") || strstr(data, "+macro"))
        return true;
    /* module,label,local,+trait,... */
    bool is_label = !strstr(data, "+equ") && !strstr(data, "+struct_def") && !strstr(data, "+sizeof");
    g_autoptr(GString) name = g_string_new(NULL);
    for (const char *part; (part = strsep(&data, ",")) && *part != '+';)
        g_string_append_printf(name, "%s%s", name->len && *part ? "." : "", part);
    add_symbol(r, name->str, (int32_t)value, is_label);
    return true;
}

/* "name: EQU 0x8000" from sjasmplus, or "name = $8000 ; addr, public, , module, section, file:line" from z88dk. */
static bool read_assignment(reader *r, const char *line) {
    enum { NAME = 1, SIGN, DIGITS, COMMENT };
    g_auto(GStrv) parts = g_regex_split(r->assignment, line, 0);
    if (g_strv_length(parts) <= COMMENT)
        return *line == ';';
    uint32_t magnitude = (uint32_t)g_ascii_strtoull(parts[DIGITS], NULL, HEX),
             value = *parts[SIGN] ? 0U - magnitude : magnitude;
    /* Above its 16 bits, z88dk's address may have a bank. */
    bool z88dk_address = g_str_has_prefix(parts[COMMENT], "addr"), constant = g_str_has_prefix(parts[COMMENT], "const");
    g_auto(GStrv) place = z88dk_address ? g_regex_split(r->z88dk_place, parts[COMMENT], 0) : NULL;
    GArray *lines = r->program->lines;
    guint *index = &r->line_index[(uint16_t)value];
    if (place && g_strv_length(place) > 2) {
        add_line(r, (uint16_t)value, place[1], place[2]);
        if (*index) /* of several lines at one address, the last makes the code */
            g_array_remove_index_fast(lines, *index - 1);
        *index = *index ? *index : lines->len;
    }
    /* Where the file does not say, what points into the program is taken for a label. */
    bool inside = value <= UINT16_MAX && zxc_program_is_loaded(r->program, (uint16_t)value);
    if (!g_str_has_prefix(parts[NAME], "__C_LINE_") && !g_str_has_prefix(parts[NAME], "__ASM_LINE_"))
        add_symbol(r, parts[NAME], (int32_t)(z88dk_address ? (uint16_t)value : value),
                   z88dk_address || (inside && !constant));
    return true;
}

bool zxc_program_parse_symbols(zxc_program *program, const char *path, const char *text, GError **error) {
    g_autofree char *folder = g_path_get_dirname(path), *copy = g_strdup(text);
    g_autoptr(GHashTable) sources =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GRegex) assignment =
        g_regex_new("^([[:graph:]]+?):?\\s*(?:\\sEQU\\s|=)\\s*(-?)(?:0x|\\$|#)([[:xdigit:]]{1,8})\\s*(?:;\\s*|$)(.*)",
                    G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GRegex) z88dk_place = g_regex_new("^(?:[^,]*,){5}\\s*(.+?)(?:::.*)?:(\\d+)$", 0, 0, NULL);
    g_autofree reader *r = g_new0(reader, 1);
    r->program = program;
    r->folder = folder;
    r->sources = sources;
    r->assignment = assignment;
    r->z88dk_place = z88dk_place;
    guint known = program->symbols->len + program->lines->len, number = 1;
    bool sld = strstr(text, "|SLD.data.version|") != NULL;
    for (char *rest = copy; rest; number++) {
        const char *line = g_strstrip(strsep(&rest, "\n"));
        if (*line && (strlen(line) > ZXC_MAX_SYMBOL_LINE || !(sld ? read_sld_line : read_assignment)(r, line)))
            return zxc_fail(error,
                            "%s:%u: this is not a line of sjasmplus's .sym or SLD (version 1), or of z88dk's .map",
                            path, number);
    }
    return program->symbols->len + program->lines->len > known || zxc_fail(error, "%s has no symbols", path);
}

bool zxc_program_read_symbols(zxc_program *program, const char *path, GError **error) {
    g_autofree char *text = zxc_read_text(path, MAX_FILE, error);
    return text && zxc_program_parse_symbols(program, path, text, error);
}
