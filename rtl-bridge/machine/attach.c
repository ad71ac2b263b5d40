#include "rtl-bridge/machine/attach.h"

#include <string.h>

#include "rtl-bridge/machine/build.h"
#include "rtl-bridge/machine/recognise.h"
#include "rtl-bridge/machine/terminals.h"
#include "rtl-bridge/machine/trial.h"

struct zxc_attached_machine {
    zxc_design *design;
    zxc_attachment *attachment;
    zxc_machine_info info; /* owns `mapping` and `absent` */
};

typedef struct {
    zxc_attached_machine *attached;
    const zxc_port *ports; /* those worth showing */
    size_t port_count;
    guint first_guessed_tie;
    zxc_machine_plan plan;
    GPtrArray *asked; /* the names of the identity's fields that the device gave */
    GString *notes;   /* lines of the mapping */
} attaching;

zxc_next_parts zxc_machine_wired_parts(const zxc_attachment *attachment) {
    zxc_next_parts with_ports = 0, wired = 0, crippled = 0;
    for (unsigned i = 0; i < zxc_machine_terminals.count; i++) {
        const zxc_machine_terminal *terminal = &zxc_machine_terminal_table[i];
        with_ports |= terminal->parts;
        if (zxc_attachment_link(attachment, i))
            wired |= terminal->parts;
        else if (terminal->flags & ZXC_MACHINE_ESSENTIAL)
            crippled |= terminal->parts;
    }
    return ZXC_NEXT_ALL_PARTS & (wired | ~with_ports) & ~crippled;
}

static bool try_once(const attaching *job, zxc_machine_trial *trial, GError **error) {
    g_autoptr(zxc_machine) machine = zxc_machine_power_on(job->attached, error);
    if (machine)
        job->attached->info.parts = zxc_machine_parts(machine);
    return machine && zxc_try_machine(machine, trial, error);
}

/* A spare input may be a wait or a reset, and even its default in the source may be the active level. */
static bool try_other_ties(const attaching *job, zxc_machine_trial *trial, GError **error) {
    GArray *ties = job->attached->attachment->ties;
    for (guint i = job->first_guessed_tie; i < ties->len; i++) {
        zxc_tie *tie = &g_array_index(ties, zxc_tie, i);
        const uint64_t guess = tie->value;
        tie->value = !guess;
        if (!try_once(job, trial, error))
            return false;
        if (trial->starts) {
            g_string_append_printf(job->notes,
                                   "      note    %s is tied to %d, because the CPU does not start otherwise\n",
                                   tie->port, !guess);
            return true;
        }
        tie->value = guess;
    }
    g_autofree char *draft = zxc_configuration_draft(job->attached->attachment, NULL, job->ports, job->port_count);
    return zxc_fail(
        error,
        "the CPU of %s does not start after reset. Either the machine is faulty, or this guess at its ports "
        "is wrong.\nSave it as machine.ini, correct it if need be, and add --config machine.ini:\n\n%s",
        job->attached->info.top, draft);
}

/* If nothing was guessed and it does not start, the machine is at fault, and the run will show how. */
static bool try_machine(attaching *job, GError **error) {
    zxc_machine_info *info = &job->attached->info;
    zxc_machine_trial trial;
    if (!try_once(job, &trial, error) ||
        (!trial.starts && job->attached->attachment->has_guessed_ties && !try_other_ties(job, &trial, error)))
        return false;
    for (zxc_identity_field field = 0; field < ZXC_IDENTITY_FIELDS; field++) {
        const bool is_asked = trial.answers && !job->plan.identity.is_settled[field] && !info->is_default;
        info->identity[field] = is_asked ? trial.identity[field] : job->plan.identity.values[field];
        if (is_asked)
            g_ptr_array_add(job->asked, (gpointer)zxc_identity_names[field]);
    }
    return true;
}

static void mark_carried(const zxc_machine_terminal *terminal, unsigned width, void *pins) {
    const uint64_t bits = terminal->carries.bits;
    const unsigned size = (unsigned)terminal->carries.size * CHAR_BIT;
    if (!bits || !width)
        return;
    void *member = (char *)pins + terminal->carries.offset;
    const uint64_t low_bits = ((UINT64_C(1) << width) - 1) << __builtin_ctzll(bits);
    zxc_storage_set(member, size, zxc_storage_get(member, size) | (width < terminal->width ? bits & low_bits : bits));
}

bool zxc_machine_mark_output(const char *name, zxc_next_outputs *mask) {
    for (unsigned i = 0; i < zxc_machine_terminals.count; i++) {
        const zxc_machine_terminal *terminal = &zxc_machine_terminal_table[i];
        if (terminal->direction != ZXC_PORT_INPUT && terminal->carries.bits &&
            g_ascii_strcasecmp(terminal->name, name) == 0) {
            mark_carried(terminal, terminal->width, mask);
            return true;
        }
    }
    return false;
}

static bool has_board_controls(const zxc_attachment *attachment) {
    for (unsigned i = 0; i < zxc_machine_terminals.count; i++)
        if ((zxc_machine_terminal_table[i].flags & ZXC_MACHINE_BOARD_CONTROL) && zxc_attachment_link(attachment, i))
            return true;
    return false;
}

/* Fills in the masks, and lists by name what they lack. */
static void survey(zxc_machine_info *info, const zxc_attachment *attachment, GPtrArray *resting, GPtrArray *absent) {
    const unsigned unnamed = has_board_controls(attachment) ? 0 : ZXC_MACHINE_BOARD_CONTROL;
    for (unsigned i = 0; i < zxc_machine_terminals.count; i++) {
        const zxc_machine_terminal *terminal = &zxc_machine_terminal_table[i];
        const bool is_input = terminal->direction == ZXC_PORT_INPUT;
        const unsigned width = zxc_attachment_width(attachment, i);
        mark_carried(terminal, width, is_input ? (void *)&info->heard : &info->present);
        if (width == terminal->width || !terminal->carries.bits || (terminal->flags & unnamed) ||
            (terminal->parts && !(terminal->parts & info->parts)))
            continue;
        char *name = width == 0 ? g_strdup(terminal->name)
                     : width + 1 == terminal->width
                         ? g_strdup_printf("%s[%u]", terminal->name, width)
                         : g_strdup_printf("%s[%u:%u]", terminal->name, terminal->width - 1, width);
        g_ptr_array_add(is_input ? resting : absent, name);
    }
    if (unnamed)
        g_ptr_array_add(absent, g_strdup("the board's controls"));
    /* A key map's address and data mean nothing without both strobes. */
    if (~info->present.board & (ZXC_NEXT_BOARD_KEYMAP_WE | ZXC_NEXT_BOARD_JOYMAP_WE))
        info->present.board &= ~(ZXC_NEXT_BOARD_KEYMAP_ADDR | ZXC_NEXT_BOARD_KEYMAP_DATA);
    memset(info->heard.keys, info->heard.keys[0], sizeof info->heard.keys);
    info->present.bus[0] |= ZXC_CLK;
    info->present.bus[1] = info->present.bus[0];
    info->present.gpio &= info->present.gpio_enable;
}

static void append_identity(GString *text, const attaching *job) {
    const zxc_machine_info *info = &job->attached->info;
    g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_free);
    for (const char *const *setting = zxc_design_request(job->attached->design)->parameters; *setting; setting++)
        g_ptr_array_add(items, g_strdup(*setting));
    zxc_mapping_append(text, "given", items);
    for (zxc_identity_field field = 0; field < ZXC_IDENTITY_FIELDS; field++)
        g_ptr_array_add(items, g_strdup_printf("%s=0x%02X", zxc_identity_names[field], info->identity[field]));
    zxc_mapping_append(text, "is", items);
    if (job->asked->len) {
        g_autofree char *names = g_strjoinv(", ", (char **)job->asked->pdata);
        g_string_append_printf(text, "      note    taken from the device, and so not checked: %s\n", names);
    }
}

static void describe(const attaching *job) {
    zxc_machine_info *info = &job->attached->info;
    g_autoptr(GPtrArray) resting = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) absent = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    survey(info, job->attached->attachment, resting, absent);
    info->absent = (const char *const *)g_strdupv((char **)absent->pdata);
    info->cpu_only = job->plan.cpu_only;
    g_autofree char *wiring = zxc_attachment_describe(job->attached->attachment, job->ports, job->port_count);
    GString *text = g_string_new(wiring);
    g_ptr_array_extend_and_steal(resting, g_steal_pointer(&absent));
    zxc_mapping_append(text, "absent", resting);
    append_identity(text, job);
    if (info->cpu_only && (info->present.bus[0] & ZXC_BUSAK_N))
        g_string_append(text,
                        "      note    the bus is read in part at the CPU, which does not show the DMA's cycles\n");
    info->mapping = g_string_free(g_string_append(text, job->notes->str), FALSE);
}

zxc_attached_machine *zxc_machine_attach_booting(const zxc_sim_request *request, const char *configuration,
                                                 const zxc_boot_rom_choice *boot_rom, GError **error) {
    g_autoptr(zxc_configuration) settings = zxc_configuration_read(configuration, error);
    g_autoptr(zxc_attached_machine) attached = g_new0(zxc_attached_machine, 1);
    g_autoptr(GPtrArray) asked = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    g_autoptr(GString) notes = g_string_new("");
    attaching job = {.attached = attached, .asked = asked, .notes = notes};
    attached->design = settings ? zxc_machine_build_as(request, boot_rom, settings, &job.plan, error) : NULL;
    g_autoptr(zxc_sim) sim = attached->design ? zxc_sim_open(attached->design, error) : NULL;
    if (!sim)
        return NULL;
    attached->info.top = zxc_design_request(attached->design)->top;
    attached->info.is_default = !request->paths || !request->paths[0];
    size_t count = 0;
    const zxc_port *ports = zxc_sim_ports(sim, &count);
    g_autoptr(GArray) shown = zxc_machine_ports_of_interest(ports, count);
    job.ports = (const zxc_port *)(void *)shown->data;
    job.port_count = shown->len;
    attached->attachment = zxc_recognise_machine(attached->info.top, ports, count, settings, error);
    if (!attached->attachment)
        return NULL;
    zxc_tie_identity(attached->attachment, ports, count, settings, &job.plan.identity);
    job.first_guessed_tie = attached->attachment->ties->len;
    zxc_tie_spare_inputs(attached->attachment, ports, count, attached->design);
    if (!try_machine(&job, error))
        return NULL;
    describe(&job);
    return g_steal_pointer(&attached);
}

zxc_attached_machine *zxc_machine_attach(const zxc_sim_request *request, const char *configuration, GError **error) {
    return zxc_machine_attach_booting(request, configuration, &(zxc_boot_rom_choice){0}, error);
}

zxc_attached_machine *zxc_machine_attach_in_ghdl(const zxc_attached_machine *attached, GError **error) {
    zxc_sim_request request = *zxc_design_request(attached->design);
    request.simulator = ZXC_SIMULATOR_GHDL;
    request.systemc = false;
    zxc_design *design = zxc_design_build(&request, error);
    if (!design)
        return NULL;
    zxc_attached_machine *twin = g_new(zxc_attached_machine, 1);
    *twin = (zxc_attached_machine){design, zxc_attachment_copy(attached->attachment), attached->info};
    twin->info.top = zxc_design_request(design)->top;
    twin->info.mapping = g_strdup(attached->info.mapping);
    twin->info.absent = (const char *const *)g_strdupv((char **)attached->info.absent);
    return twin;
}

void zxc_attached_machine_free(zxc_attached_machine *attached) {
    if (!attached)
        return;
    zxc_design_free(attached->design);
    zxc_attachment_free(attached->attachment);
    g_free((char *)attached->info.mapping);
    g_strfreev((char **)attached->info.absent);
    g_free(attached);
}

const zxc_machine_info *zxc_machine_describe(const zxc_attached_machine *attached) {
    return &attached->info;
}

const zxc_design *zxc_machine_design(const zxc_attached_machine *attached) {
    return attached->design;
}

/* This runs at every tick, and `restrict` lets it take many bytes at a time. */
void zxc_machine_limit_inputs(const zxc_machine_info *restrict info, zxc_next_inputs *restrict inputs) {
    uint8_t *bytes = (uint8_t *)inputs;
    for (size_t i = 0; i < sizeof *inputs; i++)
        bytes[i] &= ((const uint8_t *)&info->heard)[i];
    inputs->lines |= ZXC_NEXT_IN_AT_REST & ~info->heard.lines;
}

zxc_machine *zxc_machine_power_on(const zxc_attached_machine *attached, GError **error) {
    return zxc_machine_open_as(attached->design, attached->attachment, error);
}

zxc_machine *zxc_machine_open(const zxc_design *design, GError **error) {
    g_autoptr(zxc_configuration) settings = zxc_configuration_read(NULL, error);
    g_autoptr(zxc_sim) sim = zxc_sim_open(design, error);
    size_t count = 0;
    const zxc_port *ports = sim ? zxc_sim_ports(sim, &count) : NULL;
    g_autoptr(zxc_attachment) attachment =
        ports ? zxc_recognise_machine(zxc_design_request(design)->top, ports, count, settings, error) : NULL;
    return attachment ? zxc_machine_open_as(design, attachment, error) : NULL;
}
