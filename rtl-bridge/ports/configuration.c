#include "rtl-bridge/ports/configuration.h"

#include <inttypes.h>
#include <string.h>

#include "support/intern.h"
#include "support/suggest.h"
#include "support/text.h"

enum {
    FORMAT_VERSION = 1,
    MAX_BYTES = 1 << 20,
    MAX_SETTINGS = 1000,
    MAX_PORT_BITS = 64,
    DECIMAL = 10,
    HEXADECIMAL = 16
};

static const char *const sections[] = {"[zxcosim]", "[pins]", "[ties]", "[clock]", "[simulation]", "[identity]", NULL};

const char *const zxc_identity_names[] = {"machine_id", "version", "sub_version", "board_issue", NULL};

typedef struct {
    zxc_configuration *configuration;
    const char *section;
    GHashTable *seen; /* "[section]name" */
    unsigned line;
    bool has_version;
} reader;

static bool refuse_name(const char *kind, const char *typed, const char *const *known, GError **error) {
    const char *near = zxc_suggest(typed, known);
    g_autofree char *list = g_strjoinv(", ", (char **)known);
    return near ? zxc_fail(error, "there is no %s %s; did you mean %s?", kind, typed, near)
                : zxc_fail(error, "there is no %s %s; the choices are %s", kind, typed, list);
}

static bool read_count(const char *name, const char *value, guint64 least, int *count, GError **error) {
    guint64 number = 0;
    if (!g_ascii_string_to_unsigned(value, DECIMAL, least, ZXC_MAX_CLOCKS, &number, NULL))
        return zxc_fail(error, "%s must be a number from %d to %d", name, (int)least, ZXC_MAX_CLOCKS);
    *count = (int)number;
    return true;
}

static bool read_version(reader *file, const char *name, const char *value, GError **error) {
    guint64 version = 0;
    if (strcmp(name, "version") != 0 || !g_ascii_string_to_unsigned(value, DECIMAL, 1, G_MAXUINT, &version, NULL))
        return zxc_fail(error, "expected version = %d", FORMAT_VERSION);
    if (version > FORMAT_VERSION)
        return zxc_fail(error, "this file is of version %s, and this zxcosim reads up to version %d", value,
                        FORMAT_VERSION);
    file->has_version = true;
    return true;
}

/* Decimal, or hexadecimal after 0x or $. */
static bool read_number(const char *text, guint64 most, guint64 *number) {
    const size_t prefix = g_ascii_strncasecmp(text, "0x", 2) == 0 ? 2 : text[0] == '$';
    return g_ascii_string_to_unsigned(text + prefix, prefix ? HEXADECIMAL : DECIMAL, 0, most, number, NULL);
}

static bool read_identity(zxc_configuration *configuration, const char *name, const char *value, GError **error) {
    for (zxc_identity_field field = 0; field < ZXC_IDENTITY_FIELDS; field++) {
        const unsigned most = field == ZXC_IDENTITY_BOARD_ISSUE ? 0xF : UINT8_MAX;
        guint64 number = 0;
        if (strcmp(name, zxc_identity_names[field]) != 0)
            continue;
        if (!read_number(value, most, &number))
            return zxc_fail(error, "%s must be what its NextREG reads: a number from 0 to 0x%X", name, most);
        configuration->identity[field] = (int)number;
        return true;
    }
    return refuse_name("setting", name, zxc_identity_names, error);
}

static bool read_setting(reader *file, const char *name, const char *value, GError **error) {
    zxc_configuration *configuration = file->configuration;
    if (!g_hash_table_add(file->seen, g_strconcat(file->section, name, NULL)))
        return zxc_fail(error, "%s is set twice", name);
    if (g_hash_table_size(file->seen) > MAX_SETTINGS)
        return zxc_fail(error, "there are more settings than the limit of %d", MAX_SETTINGS);
    if (strcmp(file->section, "[zxcosim]") == 0)
        return read_version(file, name, value, error);
    if (strcmp(file->section, "[identity]") == 0)
        return read_identity(configuration, name, value, error);
    if (strcmp(file->section, "[clock]") == 0) {
        if (strcmp(name, "clocks_per_tstate") == 0)
            return read_count(name, value, 1, &configuration->clocks_per_tstate, error);
        if (strcmp(name, "idle_clocks") == 0)
            return read_count(name, value, 0, &configuration->idle_clocks, error);
        if (strcmp(name, "gaps") != 0)
            return refuse_name("setting", name, (const char *[]){"clocks_per_tstate", "idle_clocks", "gaps", NULL},
                               error);
        configuration->has_no_gaps = strcmp(value, "none") == 0;
        return configuration->has_no_gaps || strcmp(value, "irregular") == 0 ||
               zxc_fail(error, "gaps must be irregular or none");
    }
    if (strcmp(file->section, "[simulation]") == 0) {
        if (strcmp(name, "x") != 0)
            return refuse_name("setting", name, (const char *[]){"x", NULL}, error);
        configuration->x_is_zero = strcmp(value, "zero") == 0;
        return configuration->x_is_zero || strcmp(value, "track") == 0 || zxc_fail(error, "x must be track or zero");
    }
    const zxc_setting setting = {g_strdup(name), g_strdup(value), file->line};
    g_array_append_val(strcmp(file->section, "[pins]") == 0 ? configuration->pins : configuration->ties, setting);
    return true;
}

static bool read_line(reader *file, char *line, GError **error) {
    line[strcspn(line, "#;")] = '\0';
    if (!*g_strstrip(line))
        return true;
    if (!file->has_version && strcmp(file->section ? file->section : line, "[zxcosim]") != 0)
        return zxc_fail(error, "a configuration begins with the lines [zxcosim] and version = %d", FORMAT_VERSION);
    if (line[0] == '[') {
        file->section = line;
        return g_strv_contains(sections, line) || refuse_name("section", line, sections, error);
    }
    char *equals = strchr(line, '=');
    if (!equals || equals == line)
        return zxc_fail(error, "expected name = value");
    *equals = '\0';
    /* The name of a tie is a port's, and in Verilog its case may matter. */
    g_autofree char *name = strcmp(file->section, "[ties]") == 0 ? g_strdup(line) : g_ascii_strdown(line, -1);
    char *value = g_strstrip(g_strdelimit(equals + 1, "\"", ' '));
    return *value ? read_setting(file, g_strchomp(name), value, error) : zxc_fail(error, "expected name = value");
}

static void clear_setting(gpointer setting) {
    g_free(((zxc_setting *)setting)->name);
    g_free(((zxc_setting *)setting)->value);
}

static zxc_configuration *new_configuration(const char *path) {
    zxc_configuration *configuration = g_new(zxc_configuration, 1);
    *configuration = (zxc_configuration){.path = g_strdup(path),
                                         .pins = g_array_new(FALSE, FALSE, sizeof(zxc_setting)),
                                         .ties = g_array_new(FALSE, FALSE, sizeof(zxc_setting)),
                                         .clocks_per_tstate = ZXC_UNDECIDED,
                                         .idle_clocks = ZXC_UNDECIDED};
    for (zxc_identity_field field = 0; field < ZXC_IDENTITY_FIELDS; field++)
        configuration->identity[field] = ZXC_UNDECIDED;
    g_array_set_clear_func(configuration->pins, clear_setting);
    g_array_set_clear_func(configuration->ties, clear_setting);
    return configuration;
}

zxc_configuration *zxc_configuration_parse(const char *path, const char *text, GError **error) {
    g_autoptr(zxc_configuration) configuration = new_configuration(path);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GString) lines = g_string_new(text);
    g_string_replace(lines, "\u00A0", " ", 0); /* the no-break space that comes with text copied from a web page */
    reader file = {.configuration = configuration, .seen = seen};
    for (char *rest = lines->str, *line; (line = strsep(&rest, "\n"));) {
        file.line++;
        if (!read_line(&file, line, error)) {
            g_prefix_error(error, "%s:%u: ", path, file.line);
            return NULL;
        }
    }
    if (!file.has_version) {
        zxc_fail(error, "%s lacks the lines [zxcosim] and version = %d", path, FORMAT_VERSION);
        return NULL;
    }
    return g_steal_pointer(&configuration);
}

zxc_configuration *zxc_configuration_read(const char *path, GError **error) {
    if (!path)
        return new_configuration(NULL);
    g_autofree char *text = zxc_read_text(path, MAX_BYTES, error);
    return text ? zxc_configuration_parse(path, text, error) : NULL;
}

void zxc_configuration_free(zxc_configuration *configuration) {
    if (!configuration)
        return;
    g_free(configuration->path);
    g_array_unref(configuration->pins);
    g_array_unref(configuration->ties);
    g_free(configuration);
}

const zxc_setting *zxc_configuration_pin(const zxc_configuration *configuration, const char *terminal) {
    for (guint i = 0; i < configuration->pins->len; i++)
        if (g_ascii_strcasecmp(g_array_index(configuration->pins, zxc_setting, i).name, terminal) == 0)
            return &g_array_index(configuration->pins, zxc_setting, i);
    return NULL;
}

void zxc_configuration_guess_pin(zxc_configuration *configuration, const char *terminal, const char *wiring) {
    if (!zxc_configuration_pin(configuration, terminal))
        g_array_append_val(configuration->pins, ((zxc_setting){g_strdup(terminal), g_strdup(wiring), 0}));
}

typedef struct {
    const zxc_port *ports;
    size_t port_count;
    zxc_attachment *attachment;
} wiring;

/* An inner terminal only watches, so any port will do for it. */
static const zxc_port *find_port(const wiring *core, const char *name, zxc_port_direction wanted, GError **error) {
    const bool must_be_input = wanted == ZXC_PORT_INPUT;
    const zxc_port *found = NULL;
    g_autofree const char **names = g_new0(const char *, core->port_count + 1);
    for (size_t i = 0; i < core->port_count; i++) {
        names[i] = core->ports[i].name;
        if (strcmp(names[i], name) == 0 || (!found && g_ascii_strcasecmp(names[i], name) == 0))
            found = &core->ports[i];
    }
    if (!found)
        refuse_name("port", name, names, error);
    else if (must_be_input && found->direction == ZXC_PORT_INNER)
        zxc_fail(error, "%s is an inner signal, which cannot be driven", found->name);
    else if (wanted != ZXC_PORT_INNER && found->direction == (must_be_input ? ZXC_PORT_OUTPUT : ZXC_PORT_INPUT))
        zxc_fail(error, "%s is an %s of the %s", found->name, must_be_input ? "output" : "input",
                 core->attachment->terminals->noun);
    else
        return found;
    return NULL;
}

/* `range` is what follows the "[" of "[7]" or "[15:8]". */
static bool read_slice(char *range, const zxc_port *port, zxc_link *link, GError **error) {
    char *close = strchr(range, ']');
    if (!close || close[1])
        return zxc_fail(error, "expected [BIT] or [HIGH:LOW] after %s", port->name);
    *close = '\0';
    const char *high_text = strsep(&range, ":");
    const guint64 top = MIN(port->width, MAX_PORT_BITS) - 1;
    guint64 high = 0, low = 0;
    if (!g_ascii_string_to_unsigned(high_text, DECIMAL, 0, top, &high, NULL) ||
        !g_ascii_string_to_unsigned(range ? range : high_text, DECIMAL, 0, high, &low, NULL))
        return zxc_fail(error, "the bits of %s go from %d down to 0", port->name, (int)top);
    link->port_bit = (unsigned)low;
    link->width = (unsigned)(high - low + 1);
    link->is_slice = true;
    return true;
}

static bool read_link(const wiring *core, char *text, zxc_link *link, GError **error) {
    link->is_inverted = text[0] == '!';
    text += link->is_inverted;
    const char *name = g_strstrip(strsep(&text, "["));
    const zxc_port *port = find_port(core, name, core->attachment->terminals->shape(link->terminal).direction, error);
    if (!port)
        return false;
    link->port = zxc_interned(port->name);
    link->width = port->width;
    return !text || read_slice(text, port, link, error);
}

/* A list makes up a bus, high bits first; or names several ports that one input drives. */
static bool read_links(const wiring *core, unsigned terminal, const char *value, GError **error) {
    const zxc_terminal_shape shape = core->attachment->terminals->shape(terminal);
    const bool fans_out = shape.width == 1 && shape.direction == ZXC_PORT_INPUT;
    g_auto(GStrv) items = g_strsplit(value, ",", MAX_PORT_BITS);
    unsigned total = 0;
    for (guint i = g_strv_length(items); i-- > 0;) {
        zxc_link link = {.terminal = terminal, .terminal_bit = fans_out ? 0 : total};
        if (!read_link(core, g_strstrip(items[i]), &link, error))
            return false;
        total = fans_out ? MAX(total, link.width) : total + link.width;
        g_array_prepend_val(core->attachment->links, link);
    }
    if (total == shape.width || (shape.may_be_narrower && total > 0 && total < shape.width))
        return true;
    return zxc_fail(error, "%s is %u wide, but %s is %u wide", shape.name, shape.width, value, total);
}

static bool apply_pin(const wiring *core, const zxc_setting *setting, bool *settled, GError **error) {
    const zxc_terminal_set *terminals = core->attachment->terminals;
    g_autofree const char **names = g_new0(const char *, terminals->count + 1);
    for (unsigned terminal = 0; terminal < terminals->count; terminal++) {
        names[terminal] = terminals->shape(terminal).name;
        if (g_ascii_strcasecmp(names[terminal], setting->name) != 0)
            continue;
        settled[terminal] = true;
        if (strcmp(setting->value, "?") == 0)
            return zxc_fail(error, "put the name of a port in place of the ?");
        if (strcmp(setting->value, "none") == 0)
            return !terminals->shape(terminal).is_required ||
                   zxc_fail(error, "a %s must have %s", terminals->noun, names[terminal]);
        return read_links(core, terminal, setting->value, error);
    }
    /* The names are compared in lower case, as the file's are. */
    for (unsigned terminal = 0; terminal < terminals->count; terminal++) {
        g_autofree char *lower = g_ascii_strdown(names[terminal], -1);
        names[terminal] = zxc_interned(lower);
    }
    return refuse_name("pin", setting->name, names, error);
}

static bool apply_tie(const wiring *core, const zxc_setting *setting, GError **error) {
    const zxc_port *port = find_port(core, setting->name, ZXC_PORT_INPUT, error);
    if (!port)
        return false;
    if (zxc_attachment_uses(core->attachment, port->name))
        return zxc_fail(error, "%s is already wired", port->name);
    const guint64 most = port->width < MAX_PORT_BITS ? (UINT64_C(1) << port->width) - 1 : UINT64_MAX - 1;
    guint64 value = UINT64_MAX;
    if (strcmp(setting->value, "ones") != 0 && !read_number(setting->value, most, &value))
        return zxc_fail(error, "%s must be a number from 0 to %" PRIu64 ", or ones", port->name, (uint64_t)most);
    const zxc_tie tie = {zxc_interned(port->name), value};
    g_array_append_val(core->attachment->ties, tie);
    return true;
}

bool zxc_configuration_apply(const zxc_configuration *configuration, const zxc_port *ports, size_t port_count,
                             zxc_attachment *attachment, bool *settled, GError **error) {
    const wiring core = {ports, port_count, attachment};
    attachment->clocks_per_tstate = configuration->clocks_per_tstate;
    attachment->idle_clocks = configuration->idle_clocks;
    attachment->has_gaps = !configuration->has_no_gaps;
    const guint pin_count = configuration->pins->len;
    for (guint i = 0; i < pin_count + configuration->ties->len; i++) {
        const zxc_setting *setting = i < pin_count ? &g_array_index(configuration->pins, zxc_setting, i)
                                                   : &g_array_index(configuration->ties, zxc_setting, i - pin_count);
        if (i < pin_count ? !apply_pin(&core, setting, settled, error) : !apply_tie(&core, setting, error)) {
            if (setting->line)
                g_prefix_error(error, "%s:%u: ", configuration->path, setting->line);
            else
                g_prefix_error(error, "name the right signal under [pins] in a --config file: ");
            return false;
        }
    }
    return true;
}

static void draft_ties(GString *text, const zxc_attachment *attachment) {
    g_string_append(text, attachment->ties->len ? "\n[ties]\n" : "");
    for (guint i = 0; i < attachment->ties->len; i++) {
        const zxc_tie *tie = &g_array_index(attachment->ties, zxc_tie, i);
        if (tie->value == UINT64_MAX)
            g_string_append_printf(text, "%s = ones\n", tie->port);
        else
            g_string_append_printf(text, "%s = %" PRIu64 "\n", tie->port, tie->value);
    }
}

char *zxc_configuration_draft(const zxc_attachment *attachment, char *const *doubts, const zxc_port *ports,
                              size_t port_count) {
    static const char *const directions[] = {"input", "output", "inout"};
    GString *text = g_string_new("");
    g_string_append_printf(text, "[zxcosim]\nversion = %d\n\n[pins]\n# pin = port; a ! before the port inverts it\n",
                           FORMAT_VERSION);
    for (unsigned terminal = 0; terminal < attachment->terminals->count; terminal++) {
        const char *name = attachment->terminals->shape(terminal).name;
        g_autofree char *wired = zxc_attachment_wiring(attachment, terminal);
        if (doubts && doubts[terminal])
            g_string_append_printf(text, "%s = ?  # %s\n", name, doubts[terminal]);
        else if (*wired && !(attachment->terminals->is_long && g_ascii_strcasecmp(wired, name) == 0))
            g_string_append_printf(text, "%s = %s\n", name, wired);
    }
    for (size_t i = 0; i < port_count; i++)
        if (ports[i].direction != ZXC_PORT_INNER && !zxc_attachment_uses(attachment, ports[i].name))
            g_string_append_printf(text, "# not wired: %s (%s, %u wide)\n", ports[i].name,
                                   directions[ports[i].direction], ports[i].width);
    draft_ties(text, attachment);
    return g_strchomp(g_string_free(text, FALSE));
}
