#include "rtl-bridge/vhdl/source/intel_contents.h"

#include <string.h>

#include "rtl-bridge/vhdl/source/data_files.h"
#include "rtl-bridge/vhdl/source/memory_image.h"
#include "support/text.h"

enum { MOST_WORD_BYTES = 32 };

static const char heading[] = "use work.zxc_memory.all;\n"
                              "package body zxc_contents is\n"
                              "function zxc_file_contents(name : string; width : natural) return std_logic_vector is\n"
                              "constant zeros : std_logic_vector(0 to width - 1) := (others => '0');\n"
                              "begin\n";
static const char ending[] =
    "if name'length > 4 then\n"
    "if zxc_is(name(name'right - 3 to name'right), \".MIF\") or "
    "zxc_is(name(name'right - 3 to name'right), \".HEX\") then\n"
    "report \"the file that fills a memory must be named by one string: \" & name severity failure;\n"
    "end if;\nend if;\nreturn zeros;\nend;\nend;\n";

typedef struct {
    const zxc_vhdl_design *design;
    GString *body, *notes;
    GHashTable *done; /* literals */
} writer;

static void write_image(GString *body, const zxc_memory_image *image) {
    if (image->bits->len)
        g_string_append_printf(body, "return zxc_resized(\"%s\", %u, width);\n", image->bits->str, image->width);
    else
        g_string_append(body, "return zeros;\n");
}

/* A file that only has such a name may be meant for something else, so it is an error only if a memory asks for it. */
static void write_failure(GString *body, const char *path, const char *reason) {
    g_autofree char *text = g_strconcat("cannot fill a memory from ", path, ": ", reason, NULL);
    for (char *letter = text; *letter; letter++)
        *letter = g_ascii_isprint(*letter) && *letter != '"' ? *letter : '?';
    g_string_append_printf(body, "report \"%s\" severity failure;\n", text);
}

/* Only the memory knows how many bytes make a word. Where records follow one another, their addresses tell. */
static void write_hex(GString *body, const char *text, GError **error) {
    const size_t start = body->len;
    bool is_dense = false;
    for (unsigned bytes = 1; bytes <= MOST_WORD_BYTES && !is_dense; bytes++) {
        g_autoptr(zxc_memory_image) image = zxc_parse_word_hex(text, bytes, &is_dense, bytes == 1 ? error : NULL);
        is_dense &= image != NULL;
        if (!image)
            continue;
        g_clear_error(error);
        g_string_truncate(body, is_dense ? start : body->len);
        g_string_append_printf(body, "if (width + 7) / 8 = %u then\n", bytes);
        write_image(body, image);
        g_string_append(body, "end if;\n");
    }
    if (!*error)
        zxc_fail(error, "its words are not as wide as the memory's");
}

static void write_file(GString *body, const char *path) {
    g_autoptr(GError) error = NULL;
    g_autofree char *text = zxc_read_data_file(path, &error);
    g_autoptr(zxc_memory_image) image = text && zxc_has_extension(path, ".mif") ? zxc_parse_mif(text, &error) : NULL;
    if (image)
        write_image(body, image);
    else if (!error)
        write_hex(body, text, &error);
    if (error)
        write_failure(body, path, error->message);
}

/* `literal` is as the source has it, and `edited` as its scratch copy does. */
static void take_literal(const writer *out, const char *user, const char *literal, const char *edited) {
    g_autofree char *name =
        literal[0] == '"' && literal[1] ? g_strndup(literal + 1, strlen(literal) - 2) : g_strdup("");
    if (strlen(name) <= strlen(".mif") || !(zxc_has_extension(name, ".mif") || zxc_has_extension(name, ".hex")) ||
        !g_hash_table_add(out->done, (gpointer)edited))
        return;
    g_autofree char *path = zxc_find_data_file(user, name, out->design->data_files);
    g_autofree char *note =
        g_strdup_printf("%s, named in %s, is not there: a memory that it would fill starts as zeros\n", name, user);
    g_string_append_printf(out->body, "if zxc_same(name, %s) then\n", edited);
    if (path)
        write_file(out->body, path);
    else if (!strstr(out->notes->str, note))
        g_string_append(out->notes, note);
    g_string_append(out->body, "return zeros;\nend if;\n");
}

void zxc_add_intel_contents(zxc_vhdl_design *design, GString *notes) {
    if (!zxc_vhdl_design_chosen(design, ZXC_UNIT_PACKAGE, "zxc_contents"))
        return;
    g_autoptr(GString) body = g_string_new(heading);
    g_autoptr(GHashTable) done = g_hash_table_new(g_str_hash, g_str_equal);
    const writer out = {design, body, notes, done};
    g_autoptr(GList) values = g_list_sort(g_hash_table_get_values(design->generics), (GCompareFunc)strcmp);
    for (const GList *value = values; value; value = value->next)
        take_literal(&out, design->generics_from ? design->generics_from : design->top->file->path, value->data,
                     value->data);
    for (unsigned u = 0; u < design->units->len; u++) {
        const zxc_unit *unit = design->units->pdata[u];
        for (unsigned i = unit->first; i < unit->end; i++) {
            const char *text = zxc_token_at(unit->file, i)->text;
            const char *edited = *text == '"' ? g_hash_table_lookup(unit->edits, GUINT_TO_POINTER(i)) : "";
            if (!edited || *edited == '"')
                take_literal(&out, unit->file->path, text, edited ? edited : text);
        }
    }
    zxc_vhdl_design_append(design, "(contents of memories)", g_string_append(body, ending)->str);
}
