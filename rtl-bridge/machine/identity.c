#include "rtl-bridge/machine/identity.h"

#include <string.h>

#include "support/intern.h"

enum { BINARY = 2, DECIMAL = 10, HEXADECIMAL = 16 };

/* A ZX Spectrum Next on an issue 2 board, with core 3.02.01. The identity's fields come first, in their order. */
static const struct {
    const char *name;
    unsigned width;
    uint8_t value;
} usual[] = {{"g_machine_id", 8, 0x0A}, {"g_version", 8, 0x32}, {"g_sub_version", 8, 0x01},
             {"g_board_issue", 4, 0},   {"g_video_def", 3, 0},  {"g_video_inc", 2, 2}};

/* A VHDL or Verilog literal; ZXC_UNDECIDED for anything else. */
static int value_of(const char *literal, unsigned width) {
    static const struct {
        const char *pattern;
        unsigned base;
    } forms[] = {{"^(?:x\"|16#|[0-9]*'h)([0-9a-f]+)[\"#]?$", HEXADECIMAL},
                 {"^(?:b?\"|2#|[0-9]*'b)([01]+)[\"#]?$", BINARY},
                 {"^(?:[0-9]*'d)?([0-9]+)$", DECIMAL}};
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_auto(GStrv) parts = g_regex_split_simple(forms[i].pattern, literal, G_REGEX_CASELESS | G_REGEX_RAW, 0);
        const bool is_bare_bits = strlen(literal) == width && strspn(literal, "01") == width;
        guint64 number = 0;
        if (g_strv_length(parts) > 1 &&
            g_ascii_string_to_unsigned(parts[1], is_bare_bits ? BINARY : forms[i].base, 0, UINT8_MAX, &number, NULL))
            return (int)number;
    }
    return ZXC_UNDECIDED;
}

/* The board's own top level usually declares the value, as a generic or a constant of the same name. It counts only if
 * all the declarations in the sources agree. */
static int value_in_sources(const zxc_vhdl_design *vhdl, const char *name, unsigned width) {
    g_autofree char *pattern = g_strconcat(name, " :", NULL);
    int found = ZXC_UNDECIDED;
    for (unsigned f = 0; f < vhdl->files->len; f++) {
        const zxc_vhdl_file *file = vhdl->files->pdata[f];
        for (unsigned at = 0; at < file->tokens->len; at++) {
            if (!zxc_tokens_match(file, at, pattern))
                continue;
            const unsigned assign = zxc_tokens_find(file, at, file->tokens->len, ":=|;|)");
            if (!zxc_tokens_match(file, assign, ":="))
                continue;
            const int value = zxc_tokens_match(file, assign + 2, ";|)")
                                  ? value_of(zxc_token_at(file, assign + 1)->text, width)
                                  : ZXC_UNDECIDED;
            if (value == ZXC_UNDECIDED || (found != ZXC_UNDECIDED && value != found))
                return ZXC_UNDECIDED;
            found = value;
        }
    }
    return found;
}

static const char *given_value(const GPtrArray *settings, const char *name) {
    for (unsigned i = 0; i < settings->len; i++) {
        const char *setting = settings->pdata[i];
        if (g_ascii_strncasecmp(setting, name, strlen(name)) == 0 && setting[strlen(name)] == '=')
            return setting + strlen(name) + 1;
    }
    return NULL;
}

typedef struct {
    bool exists, has_default, is_vector;
} generic;

static generic find_generic(const zxc_sources *sources, const zxc_vhdl_design *vhdl, const char *name) {
    if (!sources->top_is_vhdl) {
        g_autofree char *declaration = g_strdup_printf("\\bparameter\\b[^;]*\\b%s\\s*=", name);
        for (guint i = 0; i < sources->verilog->len; i++) {
            const zxc_verilog_copy *copy = sources->verilog->pdata[i];
            if (strcmp(copy->path, sources->top_file) == 0 && g_regex_match_simple(declaration, copy->text, 0, 0))
                return (generic){.exists = true, .has_default = true};
        }
        return (generic){0};
    }
    g_autofree char *top = g_ascii_strdown(sources->top, -1);
    const zxc_unit *entity = zxc_vhdl_design_find(vhdl, top, true, sources->top_file);
    g_autoptr(GArray) generics = entity ? zxc_interface_list(entity->file, entity->keyword, "generic") : NULL;
    const zxc_interface_item *item = generics ? zxc_interface_find(generics, name) : NULL;
    if (!item)
        return (generic){0};
    return (generic){true, item->value < item->end,
                     !g_strv_contains((const char *[]){"integer", "natural", "positive", NULL},
                                      zxc_interface_type(entity->file, item))};
}

static void add_setting(GStrvBuilder *parameters, size_t index, unsigned value, bool is_vector) {
    g_autoptr(GString) setting = g_string_new(usual[index].name);
    if (!is_vector) {
        g_string_append_printf(setting, "=%u", value);
    } else if (usual[index].width % 4 == 0) {
        g_string_append_printf(setting, "=x\"%0*X\"", (int)usual[index].width / 4, value);
    } else {
        g_string_append_c(setting, '=');
        for (unsigned bit = usual[index].width; bit-- > 0;)
            g_string_append_c(setting, value >> bit & 1 ? '1' : '0');
    }
    g_strv_builder_add(parameters, setting->str);
}

void zxc_settle_generics(const zxc_sources *sources, const zxc_vhdl_design *vhdl,
                         const zxc_configuration *configuration, zxc_identity *identity, GStrvBuilder *parameters) {
    for (guint i = 0; i < sources->parameters->len; i++)
        g_strv_builder_add(parameters, sources->parameters->pdata[i]);
    for (size_t i = 0; i < G_N_ELEMENTS(usual); i++) {
        const char *given = given_value(sources->parameters, usual[i].name);
        const generic declared = find_generic(sources, vhdl, usual[i].name);
        int value = i < ZXC_IDENTITY_FIELDS ? configuration->identity[i] : ZXC_UNDECIDED;
        const bool is_set_here = declared.exists && !given && (!declared.has_default || value != ZXC_UNDECIDED);
        if (value == ZXC_UNDECIDED && given)
            value = value_of(given, usual[i].width);
        const bool is_settled = is_set_here || value != ZXC_UNDECIDED;
        /* The board here is an issue 2, whichever the sources were made for. */
        if (value == ZXC_UNDECIDED && i < ZXC_IDENTITY_BOARD_ISSUE)
            value = value_in_sources(vhdl, usual[i].name, usual[i].width);
        if (value == ZXC_UNDECIDED)
            value = usual[i].value;
        if (is_set_here)
            add_setting(parameters, i, (unsigned)value, declared.is_vector);
        if (i < ZXC_IDENTITY_FIELDS) {
            identity->values[i] = (uint8_t)value;
            identity->is_settled[i] = is_settled;
        }
    }
}

static const zxc_tie *tie_of(const zxc_attachment *attachment, const char *port) {
    for (guint i = 0; i < attachment->ties->len; i++)
        if (strcmp(g_array_index(attachment->ties, zxc_tie, i).port, port) == 0)
            return &g_array_index(attachment->ties, zxc_tie, i);
    return NULL;
}

void zxc_tie_identity(zxc_attachment *attachment, const zxc_port *ports, size_t port_count,
                      const zxc_configuration *configuration, zxc_identity *identity) {
    for (const zxc_port *port = ports; port < ports + port_count; port++) {
        for (size_t i = 0; port->direction == ZXC_PORT_INPUT && i < G_N_ELEMENTS(usual); i++) {
            if (g_ascii_strcasecmp(port->name, usual[i].name) != 0)
                continue;
            const bool is_field = i < ZXC_IDENTITY_FIELDS;
            if (!zxc_attachment_uses(attachment, port->name))
                g_array_append_val(attachment->ties, ((zxc_tie){zxc_interned(port->name),
                                                                is_field ? identity->values[i] : usual[i].value}));
            const zxc_tie *tie = tie_of(attachment, port->name);
            if (is_field && tie && configuration->identity[i] == ZXC_UNDECIDED) {
                identity->values[i] = (uint8_t)(tie->value & ((1U << usual[i].width) - 1));
                identity->is_settled[i] = true;
            }
        }
    }
}
