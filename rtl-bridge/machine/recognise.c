#include "rtl-bridge/machine/recognise.h"

#include <string.h>

#include "rtl-bridge/machine/terminals.h"
#include "support/intern.h"

/* A name without its letter case, punctuation, or any word for direction or polarity. */
typedef struct {
    const char *stem; /* interned */
    bool is_active_low;
} spelling;

typedef enum { SAME_NAME, SAME_STEM, OTHER_POLARITY, OLDER_NAME, LIKENESSES } likeness;

typedef struct {
    const zxc_port *ports;
    size_t port_count;
    spelling *spellings; /* of the ports */
    zxc_attachment *attachment;
    bool settled[ZXC_MOST_MACHINE_TERMINALS];
    char *doubts[ZXC_MOST_MACHINE_TERMINALS];
} recognition;

static const char *usual_word(const char *word) {
    static const char *const synonyms[][2] = {
        {"rst", "reset"},    {"clock", "clk"}, {"address", "addr"}, {"din", "di"},         {"dout", "do"},
        {"busrq", "busreq"}, {"hsync", "hs"},  {"vsync", "vs"},     {"csync", "cs"},       {"blank", "bk"},
        {"uart", "uart0"},   {"left", "l"},    {"right", "r"},      {"buttons", "button"}, {"joystick", "joy"}};
    for (size_t i = 0; i < G_N_ELEMENTS(synonyms); i++)
        if (strcmp(word, synonyms[i][0]) == 0)
            return synonyms[i][1];
    return word;
}

static spelling spell(const char *name) {
    static const char *const directions[] = {"i", "o", "in", "out", NULL};
    g_autofree char *lower = g_ascii_strdown(name, -1);
    g_auto(GStrv) words = g_strsplit(lower, "_", -1);
    g_autoptr(GString) stem = g_string_new("");
    bool is_active_low = false;
    for (char **word = words; *word; word++) {
        const bool is_mark = strcmp(*word, "n") == 0 || strcmp(*word, "ni") == 0 || strcmp(*word, "no") == 0;
        is_active_low |= is_mark;
        if (!is_mark && !g_strv_contains(directions, *word))
            g_string_append(stem, usual_word(*word));
    }
    return (spelling){zxc_interned(stem->str), is_active_low};
}

static bool is_like(const zxc_machine_terminal *terminal, spelling standard, const zxc_port *port, spelling spelt,
                    likeness how) {
    switch (how) {
    case SAME_NAME: return g_ascii_strcasecmp(terminal->name, port->name) == 0;
    case SAME_STEM: return standard.stem == spelt.stem && standard.is_active_low == spelt.is_active_low;
    case OTHER_POLARITY: return standard.stem == spelt.stem;
    /* Cores up to 3.01.09 have a hard and a soft reset. The board gives the soft one each time. */
    default: return strcmp(terminal->name, "i_RESET") == 0 && strcmp(spelt.stem, "resetsoft") == 0;
    }
}

static void link_port(recognition *job, unsigned index, const zxc_port *port, spelling spelt) {
    const zxc_machine_terminal *terminal = &zxc_machine_terminal_table[index];
    if (port->width != terminal->width && !(terminal->flags & ZXC_MACHINE_LOW_BITS)) {
        job->doubts[index] = g_strdup_printf("%u wide, but %s is %u wide: give its bits%s", terminal->width, port->name,
                                             port->width, terminal->flags & ZXC_MACHINE_REQUIRED ? "" : ", or none");
        return;
    }
    const zxc_link link = {.terminal = index,
                           .port = zxc_interned(port->name),
                           .width = MIN(port->width, terminal->width),
                           .is_slice = port->width > terminal->width,
                           .is_inverted = spelt.is_active_low != spell(terminal->name).is_active_low &&
                                          !(terminal->flags & ZXC_MACHINE_AS_WIRED)};
    g_array_append_val(job->attachment->links, link);
}

static void recognise_terminal(recognition *job, unsigned index, likeness how) {
    const zxc_machine_terminal *terminal = &zxc_machine_terminal_table[index];
    const spelling standard = spell(terminal->name);
    const zxc_port *found = NULL;
    for (const zxc_port *port = job->ports; port < job->ports + job->port_count; port++) {
        const bool may_be = port->direction == terminal->direction ||
                            (port->direction == ZXC_PORT_INOUT && terminal->direction != ZXC_PORT_INNER);
        if (!may_be || zxc_attachment_uses(job->attachment, port->name) ||
            !is_like(terminal, standard, port, job->spellings[port - job->ports], how))
            continue;
        job->settled[index] = true;
        if (found) {
            job->doubts[index] = g_strdup_printf("could be %s or %s", found->name, port->name);
            return;
        }
        found = port;
    }
    if (found)
        link_port(job, index, found, job->spellings[found - job->ports]);
}

static bool doubt_missing(recognition *job) {
    static const char *const kinds[] = {
        [ZXC_PORT_INPUT] = "input", [ZXC_PORT_OUTPUT] = "output", [ZXC_PORT_INNER] = "inner signal"};
    bool has_doubts = false;
    for (unsigned i = 0; i < zxc_machine_terminals.count; i++) {
        const zxc_machine_terminal *terminal = &zxc_machine_terminal_table[i];
        if (!job->settled[i] && (terminal->flags & ZXC_MACHINE_REQUIRED))
            job->doubts[i] = g_strdup_printf("an %s, %u wide", kinds[terminal->direction], terminal->width);
        has_doubts |= job->doubts[i] != NULL;
    }
    return has_doubts;
}

/* The FPGA's own DNA and ADC, which the board leaves idle. */
static void tie_known_inputs(const recognition *job) {
    for (size_t i = 0; i < job->port_count; i++)
        if (job->ports[i].direction == ZXC_PORT_INPUT && !zxc_attachment_uses(job->attachment, job->ports[i].name) &&
            g_regex_match_simple("^(xdna|xadc)", job->spellings[i].stem, G_REGEX_RAW, 0))
            g_array_append_val(job->attachment->ties, ((zxc_tie){zxc_interned(job->ports[i].name), 0}));
}

zxc_attachment *zxc_recognise_machine(const char *top, const zxc_port *ports, size_t port_count,
                                      const zxc_configuration *configuration, GError **error) {
    g_autoptr(zxc_attachment) attachment = zxc_attachment_new(&zxc_machine_terminals);
    g_autofree spelling *spellings = g_new(spelling, port_count);
    recognition job = {.ports = ports, .port_count = port_count, .spellings = spellings, .attachment = attachment};
    if (configuration->clocks_per_tstate != ZXC_UNDECIDED || configuration->idle_clocks != ZXC_UNDECIDED ||
        configuration->has_no_gaps) {
        zxc_fail(error, "%s: [clock] is for a CPU alone; a machine's clocks come from the board", configuration->path);
        return NULL;
    }
    if (!zxc_configuration_apply(configuration, ports, port_count, attachment, job.settled, error))
        return NULL;
    for (size_t i = 0; i < port_count; i++)
        spellings[i] = spell(ports[i].name);
    for (likeness how = 0; how < LIKENESSES; how++)
        for (unsigned terminal = 0; terminal < zxc_machine_terminals.count; terminal++)
            if (!job.settled[terminal])
                recognise_terminal(&job, terminal, how);
    tie_known_inputs(&job);
    g_autoptr(GArray) shown = zxc_machine_ports_of_interest(ports, port_count);
    const bool is_clear =
        !doubt_missing(&job) ||
        zxc_ask_for_configuration(top, attachment, job.doubts, (zxc_port *)(void *)shown->data, shown->len, error);
    for (unsigned terminal = 0; terminal < zxc_machine_terminals.count; terminal++)
        g_free(job.doubts[terminal]);
    return is_clear ? g_steal_pointer(&attachment) : NULL;
}

GArray *zxc_machine_ports_of_interest(const zxc_port *ports, size_t port_count) {
    static const char unread[] = "^o_(XDNA|XADC)_";
    GArray *chosen = g_array_new(FALSE, FALSE, sizeof(zxc_port));
    for (size_t i = 0; i < port_count; i++)
        if (!g_regex_match_simple(unread, ports[i].name, G_REGEX_CASELESS | G_REGEX_RAW, 0))
            g_array_append_val(chosen, ports[i]);
    return chosen;
}
