#include "rtl-bridge/vhdl/ghdl.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support/process.h"

#define COPY_NAME "unit-%u.vhd"

char *zxc_ghdl_release(GError **error) {
    g_autoptr(GString) banner = g_string_new(NULL);
    zxc_process ghdl = {
        .argv = (const char *[]){"ghdl", "--version", NULL}, .package = "ghdl", .out = banner, .err = banner};
    if (!zxc_process_run(&ghdl, error))
        return NULL;
    if (ghdl.status == 0 && g_str_has_prefix(banner->str, "GHDL "))
        return g_strndup(banner->str, strlen("GHDL ") + strcspn(banner->str + strlen("GHDL "), " \n"));
    zxc_fail(error, "ghdl --version fails: %s", g_strchomp(banner->str));
    return NULL;
}

bool zxc_ghdl_write_copies(const zxc_vhdl_design *design, const char *folder, GError **error) {
    for (unsigned i = 0; i < design->units->len; i++) {
        g_autofree char *path = g_strdup_printf("%s/" COPY_NAME, folder, i);
        g_autofree char *copy = zxc_unit_copy(design->units->pdata[i]);
        /* Replacing a file would wait for the disk. */
        unlink(path);
        if (!g_file_set_contents_full(path, copy, -1, G_FILE_SET_CONTENTS_NONE, 0666, error))
            return false;
    }
    return true;
}

GStrvBuilder *zxc_ghdl_command(const zxc_vhdl_design *design, const char *command, const char *standard) {
    GStrvBuilder *words = g_strv_builder_new();
    g_auto(GStrv) commands = g_strsplit(command, " ", -1);
    g_autofree char *option = g_strconcat("--std=", standard, NULL);
    g_strv_builder_add(words, "ghdl");
    g_strv_builder_addv(words, (const char **)commands);
    g_strv_builder_add_many(words, option, "-fsynopsys", "-fexplicit", "-frelaxed", "-fno-caret-diagnostics",
                            "-fno-color-diagnostics", NULL);
    for (unsigned i = 0; i < design->units->len; i++) {
        g_autofree char *name = g_strdup_printf(COPY_NAME, i);
        g_strv_builder_add(words, name);
    }
    return words;
}

/* Reads a number and the text that must follow it. */
static bool take_number(const char **text, unsigned *number, const char *follower) {
    char *end = NULL;
    *number = (unsigned)strtoul(*text, &end, 10);
    bool found = end != *text && !strncmp(end, follower, strlen(follower));
    *text = found ? end + strlen(follower) : end;
    return found;
}

static bool is_remark(const char *line) {
    return strstr(line, ":warning:") || strstr(line, ":note:") || strstr(line, " note):") || strstr(line, " warning):");
}

bool zxc_ghdl_parse_error(const zxc_vhdl_design *design, const char *line, zxc_ghdl_message *message) {
    if (strncmp(line, "unit-", strlen("unit-")) != 0 || is_remark(line))
        return false;
    message->text = line + strlen("unit-");
    return take_number(&message->text, &message->unit, ".vhd:") && message->unit < design->units->len &&
           take_number(&message->text, &message->line, ":") && take_number(&message->text, &message->column, ":");
}

static gboolean name_source(const GMatchInfo *match, GString *result, void *context) {
    const zxc_vhdl_design *design = context;
    g_autofree char *digits = g_match_info_fetch(match, 1);
    guint64 number = g_ascii_strtoull(digits, NULL, 10);
    const zxc_unit *unit = number < design->units->len ? design->units->pdata[number] : NULL;
    g_string_append(result, unit ? unit->file->path : "?");
    return false;
}

char *zxc_ghdl_explain(const zxc_vhdl_design *design, const char *output) {
    enum { MOST_LINES = 10 };
    g_autoptr(GString) text = g_string_new(NULL);
    g_auto(GStrv) lines = g_strsplit(output, "\n", -1);
    unsigned count = 0;
    for (char **line = lines; *line && count < MOST_LINES; line++) {
        zxc_ghdl_message message;
        if (strstr(*line, "GHDL Bug occurred")) {
            g_string_append(text, count ? "" : "GHDL crashed");
            break;
        }
        if (zxc_ghdl_parse_error(design, *line, &message)) {
            const zxc_unit *unit = design->units->pdata[message.unit];
            const zxc_token *token = zxc_token_at(unit->file, zxc_unit_token_at(unit, message.line, message.column));
            g_string_append_printf(text, COPY_NAME ":%u:%u:%s\n", message.unit, message.line, token->column,
                                   message.text);
            count++;
        } else if (**line && !is_remark(*line) && !g_str_has_suffix(*line, "compilation error")) {
            g_string_append_printf(text, "%s\n", *line);
            count++;
        }
    }
    g_autoptr(GRegex) copy = g_regex_new("unit-([0-9]+)\\.vhd", G_REGEX_RAW, 0, NULL);
    return g_strchomp(g_regex_replace_eval(copy, text->str, -1, 0, 0, name_source, (void *)design, NULL));
}
