#include "rtl-bridge/ports/recognise.h"

#include <string.h>

#include "support/intern.h"

enum { MAX_PORTS = 4096 };

typedef struct {
    const zxc_port *port;
    zxc_pin_guess guess;
} candidate;

typedef struct {
    GArray *candidates; /* of candidate: the ports that the configuration left, and whose names suggest a pin */
    zxc_attachment *attachment;
    bool settled[ZXC_TERMINALS];
    char *doubts[ZXC_TERMINALS];
    /* The words to be overlooked in every name, such as the "cpu" of cpu_m1_n, are not held against any. */
    unsigned usual_doubt;
} recognition;

static const candidate *candidate_at(const GArray *candidates, guint index) {
    return &g_array_index(candidates, candidate, index);
}

static bool has_role(const candidate *each, zxc_terminal terminal) {
    const zxc_pin_role role = each->guess.role;
    const bool is_data = role == ZXC_ROLE_DATA || role == ZXC_ROLE_DATA_IN || role == ZXC_ROLE_DATA_OUT;
    if (each->port->direction == (zxc_terminal_is_input(terminal) ? ZXC_PORT_OUTPUT : ZXC_PORT_INPUT))
        return false;
    /* Some cores name the halves of the data bus as memory sees them, so the direction alone decides. */
    if (terminal == ZXC_TERMINAL_D_IN || terminal == ZXC_TERMINAL_D_OUT)
        return is_data;
    return role == zxc_terminals[terminal].role;
}

static bool has_width(const candidate *each, zxc_terminal terminal) {
    const unsigned width = each->port->width, wanted = zxc_terminal_width(terminal);
    if (terminal == ZXC_TERMINAL_NEXTREG_COMMAND)
        return width <= wanted;
    return width == wanted || (terminal == ZXC_TERMINAL_NEXTREG_VALUE && width == 2 * wanted);
}

/* A pin that can be left out is not worth a wild guess, and an enable is worth none. */
static unsigned tolerated_doubt(const recognition *job, zxc_terminal terminal) {
    if (terminal >= ZXC_TERMINAL_D_OE && terminal <= ZXC_TERMINAL_STROBE_OE)
        return job->usual_doubt;
    return job->usual_doubt + (zxc_terminals[terminal].is_required ? 2 : 1);
}

/* The ports that could be the terminal, or with `bit` that one bit of it; with `only_best`, the likeliest of them. */
static GArray *find(const recognition *job, zxc_terminal terminal, int bit, bool only_best) {
    GArray *found = g_array_new(FALSE, FALSE, sizeof(candidate));
    unsigned most_doubt = tolerated_doubt(job, terminal);
    for (guint i = 0; i < job->candidates->len; i++) {
        const candidate *each = candidate_at(job->candidates, i);
        const bool fits =
            bit == ZXC_WHOLE_BUS ? has_width(each, terminal) : each->port->width == 1 && each->guess.bit == bit;
        if (!fits || !has_role(each, terminal) || each->guess.doubt > most_doubt)
            continue;
        if (only_best && each->guess.doubt < most_doubt) {
            most_doubt = each->guess.doubt;
            g_array_set_size(found, 0);
        }
        g_array_append_val(found, *each);
    }
    return found;
}

static zxc_link *add_link(recognition *job, zxc_terminal terminal, const candidate *chosen) {
    const zxc_link link = {
        .terminal = terminal, .port = zxc_interned(chosen->port->name), .width = chosen->port->width};
    g_array_append_val(job->attachment->links, link);
    job->settled[terminal] = true;
    return &g_array_index(job->attachment->links, zxc_link, job->attachment->links->len - 1);
}

static void doubt(recognition *job, zxc_terminal terminal, const GArray *found) {
    GString *text = g_string_new("");
    for (guint i = 0; i < found->len; i++)
        g_string_append_printf(text, "%s%s", i ? " or " : "could be ", candidate_at(found, i)->port->name);
    if (found->len == 0)
        g_string_append_printf(text, "an %s, %u wide", zxc_terminal_is_input(terminal) ? "input" : "output",
                               zxc_terminal_width(terminal));
    job->doubts[terminal] = g_string_free(text, FALSE);
}

/* A0, A1 and so on. */
static bool recognise_bits(recognition *job, zxc_terminal terminal) {
    g_autoptr(GArray) bits = g_array_new(FALSE, FALSE, sizeof(candidate));
    for (unsigned bit = 0; bit < zxc_terminal_width(terminal); bit++) {
        g_autoptr(GArray) found = find(job, terminal, (int)bit, true);
        if (found->len != 1)
            return false;
        g_array_append_vals(bits, found->data, 1);
    }
    for (guint bit = 0; bit < bits->len; bit++)
        add_link(job, terminal, candidate_at(bits, bit))->terminal_bit = bit;
    return true;
}

/* The Next's CPU gives the register's number and its value as the two halves of one port. */
static void link_nextreg_word(recognition *job, const candidate *chosen) {
    const zxc_terminal halves[] = {ZXC_TERMINAL_NEXTREG_VALUE, ZXC_TERMINAL_NEXTREG_NUM};
    for (unsigned half = 0; half < 2 && !job->settled[halves[half]]; half++) {
        zxc_link *link = add_link(job, halves[half], chosen);
        link->is_slice = true;
        link->width = zxc_terminal_width(halves[half]);
        link->port_bit = half * link->width;
    }
}

/* ADDRESS_z, data_t: high while that bus floats. */
static void recognise_float_controls(recognition *job) {
    for (guint i = 0; i < job->candidates->len; i++) {
        const candidate *each = candidate_at(job->candidates, i);
        const zxc_terminal enable = has_role(each, ZXC_TERMINAL_D_OUT) ? ZXC_TERMINAL_D_OE
                                    : has_role(each, ZXC_TERMINAL_A)   ? ZXC_TERMINAL_A_OE
                                                                       : ZXC_TERMINAL_STROBE_OE;
        if (each->port->width == 1 && each->guess.doubt == job->usual_doubt + 1 && !job->settled[enable] &&
            !job->doubts[enable] && (enable != ZXC_TERMINAL_STROBE_OE || has_role(each, ZXC_TERMINAL_MREQ)) &&
            g_regex_match_simple("_(z|t|tri|hiz)$", each->port->name, G_REGEX_CASELESS | G_REGEX_RAW, 0))
            add_link(job, enable, each)->is_inverted = true;
    }
}

static void recognise_pin(recognition *job, zxc_terminal terminal) {
    g_autoptr(GArray) found = find(job, terminal, ZXC_WHOLE_BUS, true);
    if (found->len == 0 && (recognise_bits(job, terminal) || !zxc_terminals[terminal].is_required))
        return;
    if (found->len != 1) {
        doubt(job, terminal, found);
        return;
    }
    const candidate *chosen = candidate_at(found, 0);
    if (chosen->port->width > zxc_terminal_width(terminal)) {
        link_nextreg_word(job, chosen);
        return;
    }
    zxc_link *link = add_link(job, terminal, chosen);
    const bool is_active_low = zxc_terminal_is_active_low(terminal);
    link->is_inverted = is_active_low != (chosen->guess.mark == ZXC_MARK_LOW);
    link->is_polarity_guessed = is_active_low && chosen->guess.mark == ZXC_MARK_NONE;
}

/* clk and clk_n, or clk_p and clk_n; but not mclk and clk_n. */
static bool are_complements(const candidate *first, const candidate *second) {
    return (first->guess.mark == ZXC_MARK_LOW) != (second->guess.mark == ZXC_MARK_LOW) &&
           strcmp(first->guess.context, second->guess.context) == 0 &&
           g_ascii_strncasecmp(first->port->name, second->port->name, strlen("clk")) == 0 &&
           !strstr(first->port->name, "sys") && !strstr(second->port->name, "sys");
}

/* Many cores call a clock CLK_n whose rising edge begins the T-state, so a trial run and not the name settles which
 * edge that is. */
static void recognise_clocks(recognition *job) {
    g_autoptr(GArray) found = find(job, ZXC_TERMINAL_CLK, ZXC_WHOLE_BUS, false);
    if (job->settled[ZXC_TERMINAL_CLK])
        return;
    if (found->len == 1) {
        add_link(job, ZXC_TERMINAL_CLK, candidate_at(found, 0))->is_polarity_guessed = true;
    } else if (found->len == 2 && are_complements(candidate_at(found, 0), candidate_at(found, 1))) {
        for (guint i = 0; i < found->len; i++)
            add_link(job, ZXC_TERMINAL_CLK, candidate_at(found, i))->is_inverted =
                candidate_at(found, i)->guess.mark == ZXC_MARK_LOW;
    } else if (found->len == 2 && !job->settled[ZXC_TERMINAL_Z80_CLK]) {
        add_link(job, ZXC_TERMINAL_CLK, candidate_at(found, 0));
        add_link(job, ZXC_TERMINAL_Z80_CLK, candidate_at(found, 1));
        job->attachment->may_swap_clocks = true;
    } else {
        doubt(job, ZXC_TERMINAL_CLK, found);
    }
}

static void recognise_enables(recognition *job) {
    if (job->settled[ZXC_TERMINAL_CEN] || job->settled[ZXC_TERMINAL_CEN_RISE] || job->settled[ZXC_TERMINAL_CEN_FALL])
        return;
    g_autoptr(GArray) found = find(job, ZXC_TERMINAL_CEN, ZXC_WHOLE_BUS, false);
    const bool first_is_low = found->len > 0 && candidate_at(found, 0)->guess.mark == ZXC_MARK_LOW;
    if (found->len == 1) {
        add_link(job, ZXC_TERMINAL_CEN, candidate_at(found, 0))->is_inverted = first_is_low;
    } else if (found->len == 2 && first_is_low != (candidate_at(found, 1)->guess.mark == ZXC_MARK_LOW)) {
        add_link(job, ZXC_TERMINAL_CEN_RISE, candidate_at(found, first_is_low));
        add_link(job, ZXC_TERMINAL_CEN_FALL, candidate_at(found, !first_is_low));
    } else if (found->len > 0) {
        doubt(job, ZXC_TERMINAL_CEN, found);
    }
}

/* Terminals that are of no use without one another. */
static void require_together(recognition *job, zxc_terminal first, zxc_terminal last) {
    bool has_any = false;
    for (zxc_terminal terminal = first; terminal <= last; terminal++)
        has_any |= zxc_attachment_link(job->attachment, terminal) != NULL;
    g_autoptr(GArray) nothing = g_array_new(FALSE, FALSE, sizeof(candidate));
    for (zxc_terminal terminal = first; has_any && terminal <= last; terminal++)
        if (!zxc_attachment_link(job->attachment, terminal) && !job->doubts[terminal])
            doubt(job, terminal, nothing);
}

static bool check_clocking(const zxc_attachment *attachment, GError **error) {
    const bool has_two_enables = zxc_attachment_link(attachment, ZXC_TERMINAL_CEN_RISE);
    const bool samples = zxc_attachment_link(attachment, ZXC_TERMINAL_Z80_CLK);
    if (has_two_enables && samples)
        return zxc_fail(error,
                        "a core cannot have both z80_clk and two clock enables; in a --config file, name clk, and "
                        "tie or wire the other clock");
    if ((has_two_enables || samples) && attachment->clocks_per_tstate > 1)
        return zxc_fail(error, "clocks_per_tstate is for a core that divides its own clock; set idle_clocks instead");
    if (!has_two_enables && !samples && !zxc_attachment_link(attachment, ZXC_TERMINAL_CEN) &&
        attachment->idle_clocks > 0)
        return zxc_fail(error,
                        "idle_clocks is for a core with a clock enable or z80_clk; set clocks_per_tstate instead");
    return true;
}

static void find_candidates(recognition *job, const zxc_port *ports, size_t port_count) {
    job->usual_doubt = G_MAXUINT;
    for (size_t i = 0; i < port_count; i++) {
        candidate each = {.port = &ports[i]};
        if (ports[i].direction == ZXC_PORT_INNER || !zxc_guess_pin(ports[i].name, &each.guess))
            continue;
        if (each.guess.role == ZXC_ROLE_M1 || each.guess.role == ZXC_ROLE_MREQ)
            job->usual_doubt = MIN(job->usual_doubt, each.guess.doubt);
        if (!zxc_attachment_uses(job->attachment, ports[i].name))
            g_array_append_val(job->candidates, each);
    }
    if (job->usual_doubt == G_MAXUINT)
        job->usual_doubt = 0;
}

zxc_attachment *zxc_recognise_ports(const char *top, const zxc_port *ports, size_t port_count,
                                    const zxc_configuration *configuration, GError **error) {
    g_autoptr(zxc_attachment) attachment = zxc_attachment_new(&zxc_cpu_terminals);
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(candidate));
    recognition job = {.candidates = candidates, .attachment = attachment};
    if (port_count == 0 || port_count > MAX_PORTS) {
        zxc_fail(error, "%s has %zu ports, and a CPU must have from 1 to %d; is it the top that you meant?", top,
                 port_count, MAX_PORTS);
        return NULL;
    }
    for (zxc_identity_field field = 0; field < ZXC_IDENTITY_FIELDS; field++) {
        if (configuration->identity[field] != ZXC_UNDECIDED) {
            zxc_fail(error, "%s: [identity] is for a whole machine, with --machine next", configuration->path);
            return NULL;
        }
    }
    if (!zxc_configuration_apply(configuration, ports, port_count, attachment, job.settled, error))
        return NULL;
    find_candidates(&job, ports, port_count);
    recognise_clocks(&job);
    recognise_enables(&job);
    for (zxc_terminal terminal = ZXC_TERMINAL_RESET; terminal < ZXC_TERMINALS; terminal++)
        if (!job.settled[terminal])
            recognise_pin(&job, terminal);
    recognise_float_controls(&job);
    require_together(&job, ZXC_TERMINAL_CEN_RISE, ZXC_TERMINAL_CEN_FALL);
    if (zxc_attachment_link(attachment, ZXC_TERMINAL_NEXTREG_WE))
        require_together(&job, ZXC_TERMINAL_NEXTREG_WE, ZXC_TERMINAL_NEXTREG_VALUE);
    for (zxc_terminal terminal = 0; terminal < ZXC_TERMINALS && attachment; terminal++) {
        if (job.doubts[terminal]) {
            zxc_ask_for_configuration(top, attachment, job.doubts, ports, port_count, error);
            g_clear_pointer(&attachment, zxc_attachment_free);
        }
    }
    for (zxc_terminal terminal = 0; terminal < ZXC_TERMINALS; terminal++)
        g_free(job.doubts[terminal]);
    return attachment && check_clocking(attachment, error) ? g_steal_pointer(&attachment) : NULL;
}

bool zxc_ask_for_configuration(const char *top, const zxc_attachment *attachment, char *const *doubts,
                               const zxc_port *ports, size_t port_count, GError **error) {
    const zxc_terminal_set *terminals = attachment->terminals;
    g_autoptr(GString) unknown = g_string_new("");
    for (unsigned terminal = 0; terminal < terminals->count; terminal++)
        if (doubts[terminal])
            g_string_append_printf(unknown, "%s%s", unknown->len ? ", " : "", terminals->shape(terminal).name);
    g_autofree char *draft = zxc_configuration_draft(attachment, doubts, ports, port_count);
    return zxc_fail(
        error,
        "cannot tell which port of %s is %s.\nSave this as %s.ini, fill in each ?, and add --config %s.ini:\n\n%s", top,
        unknown->str, terminals->noun, terminals->noun, draft);
}

static bool is_named_active_low(const char *name) {
    return g_regex_match_simple("^n[A-Z_]|_[nN](_?[iI])?$|[A-Z]n$", name, G_REGEX_RAW, 0);
}

void zxc_tie_spare_inputs(zxc_attachment *attachment, const zxc_port *ports, size_t port_count,
                          const zxc_design *design) {
    for (const zxc_port *port = ports; port < ports + port_count; port++) {
        if (port->direction != ZXC_PORT_INPUT || zxc_attachment_uses(attachment, port->name))
            continue;
        const bool is_high =
            is_named_active_low(port->name) || (design && zxc_design_defaults_high(design, port->name));
        const zxc_tie tie = {zxc_interned(port->name), !is_high ? 0 : port->width == 1 ? 1 : UINT64_MAX};
        g_array_append_val(attachment->ties, tie);
        attachment->has_guessed_ties = true;
    }
}
