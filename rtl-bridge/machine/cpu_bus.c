#include "rtl-bridge/machine/cpu_bus.h"

#include <string.h>

#include "rtl-bridge/machine/terminals.h"
#include "rtl-bridge/vhdl/source/outline.h"
#include "support/suggest.h"

enum { MOST_SCOPES = 200 };

/* A module or architecture at one place in the design. */
typedef struct {
    zxc_outline *outline;
    char *path; /* empty, or ending in a dot */
} scope;

typedef struct {
    const zxc_instance *instance;
    const zxc_connection *pins[ZXC_ROLE_COUNT];
    bool is_active_low[ZXC_ROLE_COUNT];
} cpu_instance;

static void clear_scope(gpointer data) {
    zxc_outline_free(((scope *)data)->outline);
    g_free(((scope *)data)->path);
}

static zxc_outline *outline_of(const zxc_sources *sources, const zxc_vhdl_design *vhdl, const char *unit) {
    for (guint i = 0; i < sources->verilog->len; i++) {
        const char *text = ((const zxc_verilog_copy *)sources->verilog->pdata[i])->text;
        zxc_outline *outline = strstr(text, unit) ? zxc_outline_verilog(text, unit) : NULL;
        if (outline)
            return outline;
    }
    return zxc_outline_vhdl(vhdl, unit, sources->top_file);
}

static bool has_name(const zxc_outline *outline, const char *name) {
    return zxc_outline_lists(outline, outline->signals, name) || zxc_outline_lists(outline, outline->ports, name);
}

/* Peripherals watch much of the bus too, but only a CPU has all of these. */
static bool is_cpu(const zxc_instance *instance, cpu_instance *cpu) {
    static const zxc_pin_role needed[] = {ZXC_ROLE_M1, ZXC_ROLE_MREQ,    ZXC_ROLE_IORQ,    ZXC_ROLE_RD,
                                          ZXC_ROLE_WR, ZXC_ROLE_ADDRESS, ZXC_ROLE_DATA_IN, ZXC_ROLE_DATA_OUT};
    unsigned doubts[ZXC_ROLE_COUNT] = {0};
    *cpu = (cpu_instance){.instance = instance};
    for (guint i = 0; i < instance->ports->len; i++) {
        const zxc_connection *port = &g_array_index(instance->ports, zxc_connection, i);
        zxc_pin_guess guess;
        if (!port->formal || !zxc_guess_pin(port->formal, &guess) || guess.bit != ZXC_WHOLE_BUS ||
            (cpu->pins[guess.role] && doubts[guess.role] <= guess.doubt))
            continue;
        cpu->pins[guess.role] = port;
        cpu->is_active_low[guess.role] = guess.mark == ZXC_MARK_LOW;
        doubts[guess.role] = guess.doubt;
    }
    for (zxc_pin_role role = 0; role < ZXC_ROLE_COUNT; role++)
        if (doubts[role] > doubts[ZXC_ROLE_M1])
            cpu->pins[role] = NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(needed); i++)
        if (!cpu->pins[needed[i]])
            return false;
    return cpu->pins[ZXC_ROLE_HALT] && cpu->pins[ZXC_ROLE_NMI];
}

/* False unless there is just one. */
static bool find_cpu(const zxc_outline *outline, cpu_instance *cpu) {
    unsigned count = 0;
    for (guint i = 0; i < outline->instances->len; i++) {
        cpu_instance each;
        if (is_cpu(&g_array_index(outline->instances, zxc_instance, i), &each)) {
            *cpu = each;
            count++;
        }
    }
    return count == 1;
}

/* The one signal that is chosen from `source` under the condition; else NULL. */
static const char *selected_from(const zxc_outline *outline, const char *source, const char *condition) {
    const char *target = NULL;
    for (guint i = 0; source && i < outline->selections->len; i++) {
        const zxc_selection *each = &g_array_index(outline->selections, zxc_selection, i);
        if (strcmp(each->source, source) != 0 || strcmp(each->condition, condition) != 0)
            continue;
        if (target && strcmp(target, each->target) != 0)
            return NULL;
        target = each->target;
    }
    return target;
}

/* The condition under which the DMA's address and strobes take the place of the CPU's; NULL if there is none. */
static const char *find_bus_switch(const zxc_outline *outline, const cpu_instance *cpu) {
    static const zxc_pin_role switched[] = {ZXC_ROLE_ADDRESS, ZXC_ROLE_MREQ, ZXC_ROLE_IORQ, ZXC_ROLE_RD, ZXC_ROLE_WR};
    for (guint i = 0; i < outline->selections->len; i++) {
        const char *condition = g_array_index(outline->selections, zxc_selection, i).condition;
        size_t found = 0;
        while (found < G_N_ELEMENTS(switched) && selected_from(outline, cpu->pins[switched[found]]->signal, condition))
            found++;
        if (found == G_N_ELEMENTS(switched))
            return condition;
    }
    return NULL;
}

/* As [pins] writes it. */
static char *wiring_from_cpu(const scope *in, const cpu_instance *cpu, const zxc_machine_terminal *terminal,
                             zxc_pins *cpu_only) {
    const zxc_connection *pin = cpu->pins[terminal->role];
    const char *condition = terminal->flags & ZXC_MACHINE_SHARED ? find_bus_switch(in->outline, cpu) : NULL;
    const char *switched = condition ? selected_from(in->outline, pin->signal, condition) : NULL;
    const bool is_wired = pin->signal && has_name(in->outline, pin->signal);
    const bool differs =
        terminal->width == 1 && cpu->is_active_low[terminal->role] != g_str_has_suffix(terminal->name, "_n");
    const char *sign = differs != (is_wired && pin->is_inverted) ? "!" : "";
    if (!switched && (terminal->flags & ZXC_MACHINE_SHARED))
        *cpu_only |= terminal->carries.bits;
    if (!is_wired)
        return g_strconcat(sign, in->path, cpu->instance->label, ".", pin->formal, NULL);
    return g_strconcat(sign, in->path, switched ? switched : pin->signal, NULL);
}

static void guess_pins(const scope *in, const cpu_instance *cpu, zxc_configuration *configuration, zxc_pins *cpu_only) {
    for (unsigned i = 0; i < zxc_machine_terminals.count; i++) {
        const zxc_machine_terminal *terminal = &zxc_machine_terminal_table[i];
        g_autofree char *wiring = NULL;
        zxc_pins at_cpu = 0;
        if (terminal->direction != ZXC_PORT_INNER)
            continue;
        if (has_name(in->outline, terminal->name))
            wiring = g_strconcat(in->path, terminal->name, NULL);
        else if (cpu && cpu->pins[terminal->role] && !cpu->pins[terminal->role]->is_open)
            wiring = wiring_from_cpu(in, cpu, terminal, &at_cpu);
        if (!wiring)
            continue;
        zxc_configuration_guess_pin(configuration, terminal->name, wiring);
        /* A saved draft names the same signals, and they mean the same. */
        if (g_ascii_strcasecmp(zxc_configuration_pin(configuration, terminal->name)->value, wiring) == 0)
            *cpu_only |= at_cpu;
    }
}

/* The top may be a wrapper, so the design is searched from the top down. */
static void search(const zxc_sources *sources, const zxc_vhdl_design *vhdl, GArray *scopes,
                   zxc_configuration *configuration, zxc_pins *cpu_only) {
    for (guint i = 0; i < scopes->len; i++) {
        const scope in = g_array_index(scopes, scope, i);
        cpu_instance cpu;
        const bool has_cpu = find_cpu(in.outline, &cpu);
        if (has_cpu || (has_name(in.outline, "cpu_a") && has_name(in.outline, "cpu_m1_n"))) {
            guess_pins(&in, has_cpu ? &cpu : NULL, configuration, cpu_only);
            return;
        }
        for (guint j = 0; j < in.outline->instances->len && scopes->len < MOST_SCOPES; j++) {
            const zxc_instance *instance = &g_array_index(in.outline->instances, zxc_instance, j);
            zxc_outline *inner = outline_of(sources, vhdl, instance->unit);
            if (inner)
                g_array_append_val(scopes, ((scope){inner, g_strconcat(in.path, instance->label, ".", NULL)}));
        }
    }
    guess_pins(&g_array_index(scopes, scope, 0), NULL, configuration, cpu_only);
}

/* A VHDL port can be read without being exposed. */
static bool expose(const zxc_outline *top, const zxc_setting *setting, GPtrArray *exposed, GError **error) {
    g_auto(GStrv) items = g_strsplit(setting->value, ",", -1);
    for (char **item = items; *item; item++) {
        (*item)[strcspn(*item, "[")] = '\0';
        const char *name = g_strstrip(g_strdelimit(*item, "!", ' '));
        if (strcmp(name, "none") == 0 || strcmp(name, "?") == 0 || zxc_outline_lists(top, top->ports, name))
            continue;
        if (!strchr(name, '.') && !zxc_outline_lists(top, top->signals, name)) {
            const char *near = top->signals->len ? zxc_suggest(name, (const char *const *)top->signals->pdata) : NULL;
            return near ? zxc_fail(error, "the top has no signal %s; did you mean %s?", name, near)
                        : zxc_fail(error, "the top has no signal %s; one further down is written as instance.signal",
                                   name);
        }
        if (!zxc_outline_lists(top, exposed, name))
            g_ptr_array_add(exposed, g_strdup(name));
    }
    return true;
}

char **zxc_find_cpu_bus(const zxc_sources *sources, const zxc_vhdl_design *vhdl, zxc_configuration *configuration,
                        zxc_pins *cpu_only, GError **error) {
    g_autoptr(GArray) scopes = g_array_new(FALSE, FALSE, sizeof(scope));
    g_array_set_clear_func(scopes, clear_scope);
    zxc_outline *top = outline_of(sources, vhdl, sources->top);
    top = top ? top : zxc_outline_new(false);
    g_array_append_val(scopes, ((scope){top, g_strdup("")}));
    *cpu_only = 0;
    search(sources, vhdl, scopes, configuration, cpu_only);
    g_autoptr(GPtrArray) exposed = g_ptr_array_new_with_free_func(g_free);
    for (unsigned i = 0; i < zxc_machine_terminals.count; i++) {
        const zxc_setting *setting = zxc_configuration_pin(configuration, zxc_machine_terminal_table[i].name);
        if (setting && zxc_machine_terminal_table[i].direction == ZXC_PORT_INNER &&
            !expose(top, setting, exposed, error)) {
            g_prefix_error(error, "%s:%u: ", configuration->path, setting->line);
            return NULL;
        }
    }
    g_ptr_array_add(exposed, NULL);
    return (char **)g_ptr_array_steal(exposed, NULL);
}
