#include "rtl-bridge/device.h"

#include "rtl-bridge/ports/recognise.h"
#include "rtl-bridge/ports/stepper.h"
#include "rtl-bridge/ports/trial.h"
#include "support/folder.h"

struct zxc_core {
    zxc_design *design;
    zxc_attachment *attachment;
    zxc_core_info info; /* owns `style` and `mapping` */
};

static const char default_folder[] = "rtl/cpu";
static const char default_top[] = "z80n_cpu";

static char *describe_style(const zxc_attachment *attachment, zxc_core_level level) {
    static const char *const timings[] = {
        [ZXC_CORE_EDGE] = "both edges", [ZXC_CORE_TSTATE] = "one edge", [ZXC_CORE_BUS] = "its own cycle lengths"};
    const int clocks = 1 + attachment->idle_clocks;
    const char *plural = clocks == 1 ? "" : "s";
    GString *text = g_string_new("");
    if (zxc_attachment_link(attachment, ZXC_TERMINAL_CEN_RISE))
        g_string_printf(text, "two clock enables, %d clock%s for each edge", clocks, plural);
    else if (zxc_attachment_link(attachment, ZXC_TERMINAL_Z80_CLK))
        g_string_printf(text, "a fast clock samples the Z80's, %d clock%s for each edge", clocks, plural);
    else if (zxc_attachment_link(attachment, ZXC_TERMINAL_CEN) && clocks > 1)
        g_string_printf(text, "one clock enable, on 1 clock in %d", clocks);
    else
        g_string_printf(text, zxc_attachment_link(attachment, ZXC_TERMINAL_CEN) ? "one clock enable" : "one clock");
    if (attachment->clocks_per_tstate > 1)
        g_string_append_printf(text, ", %d clocks for each T-state", attachment->clocks_per_tstate);
    g_string_append_printf(text, ", %s", timings[level]);
    return g_string_free(text, FALSE);
}

static bool rests_on_guesses(const zxc_attachment *attachment) {
    for (guint i = 0; i < attachment->links->len; i++) {
        const zxc_link *link = &g_array_index(attachment->links, zxc_link, i);
        if (link->is_polarity_guessed && link->terminal != ZXC_TERMINAL_CLK)
            return true;
    }
    return attachment->may_swap_clocks || attachment->has_guessed_ties;
}

static bool attach(zxc_core *core, const zxc_configuration *configuration, GError **error) {
    const char *top = core->info.top;
    g_autoptr(zxc_sim) sim = zxc_sim_open(core->design, error);
    if (!sim)
        return false;
    size_t port_count = 0;
    const zxc_port *ports = zxc_sim_ports(sim, &port_count);
    core->attachment = zxc_recognise_ports(top, ports, port_count, configuration, error);
    if (!core->attachment)
        return false;
    zxc_tie_spare_inputs(core->attachment, ports, port_count, core->design);
    zxc_trial_result trial;
    if (!zxc_try_core(core->design, core->attachment, &trial, error))
        return false;
    /* If nothing was guessed the core is at fault, and the run will show how. */
    if (!trial.fetches && rests_on_guesses(core->attachment)) {
        g_autofree char *draft = zxc_configuration_draft(core->attachment, NULL, ports, port_count);
        return zxc_fail(error,
                        "%s never fetches from address 0 upwards after reset. Either it is faulty, or this guess at "
                        "its ports is wrong.\nIf so, save it as core.ini, correct it, and add --config core.ini:\n\n%s",
                        top, draft);
    }
    /* RD can be made up only where WR comes together with the request. */
    if (!zxc_attachment_link(core->attachment, ZXC_TERMINAL_RD) && trial.level != ZXC_CORE_BUS) {
        char *const doubts[ZXC_TERMINALS] = {[ZXC_TERMINAL_RD] = "an output, 1 wide"};
        return zxc_ask_for_configuration(top, core->attachment, doubts, ports, port_count, error);
    }
    core->info.present = trial.present;
    core->info.shows_data_drive = trial.present & ZXC_D_OE;
    core->info.shows_floating = trial.present & ZXC_A_OE;
    core->info.level = trial.level;
    core->info.style = describe_style(core->attachment, trial.level);
    core->info.mapping = zxc_attachment_describe(core->attachment, ports, port_count);
    return true;
}

zxc_core *zxc_core_build(const zxc_sim_request *request, const char *configuration, GError **error) {
    g_autoptr(zxc_configuration) settings = zxc_configuration_read(configuration, error);
    if (!settings)
        return NULL;
    g_autoptr(zxc_core) core = g_new0(zxc_core, 1);
    core->info.is_default = !request->paths || !request->paths[0];
    g_autofree char *own_folder = core->info.is_default ? zxc_data_path(default_folder, error) : NULL;
    const char *const own_paths[] = {own_folder, NULL};
    zxc_sim_request wanted = *request;
    wanted.x_is_zero |= settings->x_is_zero;
    if (core->info.is_default) {
        if (!own_folder)
            return NULL;
        wanted.paths = own_paths;
        wanted.top = request->top ? request->top : default_top;
    }
    core->design = zxc_design_build(&wanted, error);
    if (!core->design)
        return NULL;
    core->info.top = zxc_design_request(core->design)->top;
    return attach(core, settings, error) ? g_steal_pointer(&core) : NULL;
}

zxc_core *zxc_core_build_reference(const zxc_core *core, GError **error) {
    zxc_sim_request request = *zxc_design_request(core->design);
    request.simulator = ZXC_SIMULATOR_GHDL;
    request.systemc = false;
    zxc_design *design = zxc_design_build(&request, error);
    if (!design)
        return NULL;
    zxc_core *reference = g_new(zxc_core, 1);
    *reference = (zxc_core){design, zxc_attachment_copy(core->attachment), core->info};
    reference->info.top = zxc_design_request(design)->top;
    reference->info.style = g_strdup(core->info.style);
    reference->info.mapping = g_strdup(core->info.mapping);
    return reference;
}

void zxc_core_free(zxc_core *core) {
    if (!core)
        return;
    zxc_design_free(core->design);
    zxc_attachment_free(core->attachment);
    g_free((char *)core->info.style);
    g_free((char *)core->info.mapping);
    g_free(core);
}

const zxc_core_info *zxc_core_describe(const zxc_core *core) {
    return &core->info;
}

const zxc_design *zxc_core_design(const zxc_core *core) {
    return core->design;
}

zxc_clocking zxc_core_clocking(const zxc_core *core) {
    const zxc_attachment *attachment = core->attachment;
    return (zxc_clocking){attachment->idle_clocks,
                          attachment->has_guessed_idle_clocks ? ZXC_MAX_CLOCKS : attachment->idle_clocks,
                          attachment->has_gaps};
}

void zxc_core_set_clocking(zxc_core *core, zxc_clocking clocking) {
    core->attachment->idle_clocks = clocking.idle_clocks;
    core->attachment->has_gaps = clocking.has_gaps;
}

zxc_device *zxc_device_open(const zxc_core *core, GError **error) {
    return zxc_device_attach(core->design, core->attachment, error);
}
