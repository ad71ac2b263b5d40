#include "rtl-bridge/ports/attachment.h"

#include <inttypes.h>
#include <string.h>

enum { LINE_WIDTH = 100 };

#define GATHERED_BYTE(shift) (UINT64_C(0xFF) << (shift))

const zxc_terminal_info zxc_terminals[ZXC_TERMINALS] = {
    [ZXC_TERMINAL_CLK] = {"clk", 0, ZXC_ROLE_CLK, true},
    [ZXC_TERMINAL_Z80_CLK] = {"z80_clk", 0, ZXC_ROLE_CLK, false},
    [ZXC_TERMINAL_CEN] = {"cen", 0, ZXC_ROLE_CLOCK_ENABLE, false},
    [ZXC_TERMINAL_CEN_RISE] = {"cen_rise", 0, ZXC_ROLE_CLOCK_ENABLE, false},
    [ZXC_TERMINAL_CEN_FALL] = {"cen_fall", 0, ZXC_ROLE_CLOCK_ENABLE, false},
    [ZXC_TERMINAL_RESET] = {"reset_n", ZXC_RESET_N, ZXC_ROLE_RESET, true},
    [ZXC_TERMINAL_WAIT] = {"wait_n", ZXC_WAIT_N, ZXC_ROLE_WAIT, false},
    [ZXC_TERMINAL_INT] = {"int_n", ZXC_INT_N, ZXC_ROLE_INT, false},
    [ZXC_TERMINAL_NMI] = {"nmi_n", ZXC_NMI_N, ZXC_ROLE_NMI, false},
    [ZXC_TERMINAL_BUSRQ] = {"busrq_n", ZXC_BUSRQ_N, ZXC_ROLE_BUSRQ, false},
    [ZXC_TERMINAL_D_IN] = {"d_in", ZXC_D_IN, ZXC_ROLE_DATA_IN, true},
    [ZXC_TERMINAL_A] = {"a", ZXC_A, ZXC_ROLE_ADDRESS, true},
    [ZXC_TERMINAL_D_OUT] = {"d_out", ZXC_D_OUT, ZXC_ROLE_DATA_OUT, true},
    [ZXC_TERMINAL_M1] = {"m1_n", ZXC_M1_N, ZXC_ROLE_M1, true},
    [ZXC_TERMINAL_MREQ] = {"mreq_n", ZXC_MREQ_N, ZXC_ROLE_MREQ, true},
    [ZXC_TERMINAL_IORQ] = {"iorq_n", ZXC_IORQ_N, ZXC_ROLE_IORQ, true},
    [ZXC_TERMINAL_RD] = {"rd_n", ZXC_RD_N, ZXC_ROLE_RD, false},
    [ZXC_TERMINAL_WR] = {"wr_n", ZXC_WR_N, ZXC_ROLE_WR, true},
    [ZXC_TERMINAL_RFSH] = {"rfsh_n", ZXC_RFSH_N, ZXC_ROLE_RFSH, false},
    [ZXC_TERMINAL_HALT] = {"halt_n", ZXC_HALT_N, ZXC_ROLE_HALT, false},
    [ZXC_TERMINAL_BUSAK] = {"busak_n", ZXC_BUSAK_N, ZXC_ROLE_BUSAK, false},
    [ZXC_TERMINAL_D_OE] = {"d_oe", ZXC_D_OE, ZXC_ROLE_DATA_ENABLE, false},
    [ZXC_TERMINAL_A_OE] = {"a_oe", ZXC_A_OE, ZXC_ROLE_ADDRESS_ENABLE, false},
    [ZXC_TERMINAL_STROBE_OE] = {"strobe_oe", ZXC_STROBE_OE, ZXC_ROLE_CONTROL_ENABLE, false},
    [ZXC_TERMINAL_NEXTREG_WE] = {"nextreg_we", ZXC_NEXTREG_WE, ZXC_ROLE_NEXTREG_WRITE, false},
    [ZXC_TERMINAL_NEXTREG_NUM] = {"nextreg_num", ZXC_NEXTREG_NUM, ZXC_ROLE_NEXTREG_NUMBER, false},
    [ZXC_TERMINAL_NEXTREG_VALUE] = {"nextreg_value", GATHERED_BYTE(ZXC_GATHERED_VALUE_SHIFT), ZXC_ROLE_NEXTREG_VALUE,
                                    false},
    [ZXC_TERMINAL_NEXTREG_COMMAND] = {"nextreg_command", GATHERED_BYTE(ZXC_GATHERED_COMMAND_SHIFT),
                                      ZXC_ROLE_NEXTREG_COMMAND, false},
};

unsigned zxc_terminal_width(zxc_terminal terminal) {
    return (unsigned)MAX(1, __builtin_popcountll(zxc_terminals[terminal].bits));
}

bool zxc_terminal_is_input(zxc_terminal terminal) {
    return terminal <= ZXC_TERMINAL_D_IN;
}

bool zxc_terminal_is_active_low(zxc_terminal terminal) {
    return g_str_has_suffix(zxc_terminals[terminal].name, "_n");
}

static zxc_terminal_shape cpu_shape(unsigned terminal) {
    return (zxc_terminal_shape){
        zxc_terminals[terminal].name, zxc_terminal_is_input(terminal) ? ZXC_PORT_INPUT : ZXC_PORT_OUTPUT,
        zxc_terminal_width(terminal), zxc_terminals[terminal].is_required, terminal == ZXC_TERMINAL_NEXTREG_COMMAND};
}

const zxc_terminal_set zxc_cpu_terminals = {"core", ZXC_TERMINALS, cpu_shape, false};

zxc_attachment *zxc_attachment_new(const zxc_terminal_set *terminals) {
    zxc_attachment *attachment = g_new(zxc_attachment, 1);
    *attachment = (zxc_attachment){.terminals = terminals,
                                   .links = g_array_new(FALSE, FALSE, sizeof(zxc_link)),
                                   .ties = g_array_new(FALSE, FALSE, sizeof(zxc_tie)),
                                   .clocks_per_tstate = ZXC_UNDECIDED,
                                   .idle_clocks = ZXC_UNDECIDED};
    return attachment;
}

zxc_attachment *zxc_attachment_copy(const zxc_attachment *attachment) {
    zxc_attachment *copy = g_memdup2(attachment, sizeof *attachment);
    copy->links = g_array_copy(attachment->links);
    copy->ties = g_array_copy(attachment->ties);
    return copy;
}

void zxc_attachment_free(zxc_attachment *attachment) {
    if (!attachment)
        return;
    g_array_unref(attachment->links);
    g_array_unref(attachment->ties);
    g_free(attachment);
}

const zxc_link *zxc_attachment_link(const zxc_attachment *attachment, unsigned terminal) {
    for (guint i = 0; i < attachment->links->len; i++)
        if (g_array_index(attachment->links, zxc_link, i).terminal == terminal)
            return &g_array_index(attachment->links, zxc_link, i);
    return NULL;
}

unsigned zxc_attachment_width(const zxc_attachment *attachment, unsigned terminal) {
    unsigned width = 0;
    for (guint i = 0; i < attachment->links->len; i++) {
        const zxc_link *link = &g_array_index(attachment->links, zxc_link, i);
        if (link->terminal == terminal)
            width = MAX(width, link->terminal_bit + link->width);
    }
    return width;
}

bool zxc_attachment_uses(const zxc_attachment *attachment, const char *port) {
    for (guint i = 0; i < attachment->links->len; i++) {
        const zxc_link *link = &g_array_index(attachment->links, zxc_link, i);
        if (strcmp(link->port, port) == 0 && attachment->terminals->shape(link->terminal).direction != ZXC_PORT_INNER)
            return true;
    }
    for (guint i = 0; i < attachment->ties->len; i++)
        if (strcmp(g_array_index(attachment->ties, zxc_tie, i).port, port) == 0)
            return true;
    return false;
}

static void append_link(GString *text, const zxc_link *link) {
    g_string_append_printf(text, "%s%s%s", text->len ? ", " : "", link->is_inverted ? "!" : "", link->port);
    if (link->is_slice && link->width == 1)
        g_string_append_printf(text, "[%u]", link->port_bit);
    else if (link->is_slice)
        g_string_append_printf(text, "[%u:%u]", link->port_bit + link->width - 1, link->port_bit);
}

char *zxc_attachment_wiring(const zxc_attachment *attachment, unsigned terminal) {
    GString *text = g_string_new("");
    for (unsigned bit = zxc_attachment_width(attachment, terminal); bit-- > 0;) {
        for (guint i = 0; i < attachment->links->len; i++) {
            const zxc_link *link = &g_array_index(attachment->links, zxc_link, i);
            if (link->terminal == terminal && link->terminal_bit == bit)
                append_link(text, link);
        }
    }
    return g_string_free(text, FALSE);
}

void zxc_mapping_append(GString *text, const char *heading, GPtrArray *items) {
    size_t line_start = text->len;
    for (guint i = 0; i < items->len; i++) {
        if (i == 0 || text->len - line_start + strlen(items->pdata[i]) > LINE_WIDTH) {
            g_string_append(text, i ? "\n" : "");
            line_start = text->len;
            g_string_append_printf(text, "      %-7s", i ? "" : heading);
        }
        g_string_append_printf(text, " %s", (const char *)items->pdata[i]);
    }
    g_string_append(text, items->len ? "\n" : "");
    g_ptr_array_set_size(items, 0);
}

static void describe_links(GString *text, const char *heading, const zxc_attachment *attachment,
                           zxc_port_direction direction) {
    const zxc_terminal_set *terminals = attachment->terminals;
    g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_free);
    unsigned usual = 0;
    for (unsigned terminal = 0; terminal < terminals->count; terminal++) {
        const zxc_terminal_shape shape = terminals->shape(terminal);
        const unsigned width = zxc_attachment_width(attachment, terminal);
        g_autofree char *wiring = zxc_attachment_wiring(attachment, terminal);
        if (shape.direction != direction || width == 0)
            continue;
        if (terminals->is_long && width < shape.width)
            g_ptr_array_add(items, g_strdup_printf("%s[%u:0]=%s", shape.name, width - 1, wiring));
        else if (terminals->is_long && g_ascii_strcasecmp(wiring, shape.name) == 0)
            usual++;
        else
            g_ptr_array_add(items, strcmp(wiring, shape.name) == 0 ? g_strdup(wiring)
                                                                   : g_strconcat(shape.name, "=", wiring, NULL));
    }
    if (usual)
        g_ptr_array_add(items, g_strdup_printf("%s%u by the standard name", items->len ? "and " : "", usual));
    zxc_mapping_append(text, heading, items);
}

char *zxc_attachment_describe(const zxc_attachment *attachment, const zxc_port *ports, size_t port_count) {
    GString *text = g_string_new("");
    g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_free);
    describe_links(text, "inputs", attachment, ZXC_PORT_INPUT);
    describe_links(text, "outputs", attachment, ZXC_PORT_OUTPUT);
    describe_links(text, "inner", attachment, ZXC_PORT_INNER);
    for (guint i = 0; i < attachment->ties->len; i++) {
        const zxc_tie *tie = &g_array_index(attachment->ties, zxc_tie, i);
        g_ptr_array_add(items, tie->value == UINT64_MAX ? g_strconcat(tie->port, "=ones", NULL)
                                                        : g_strdup_printf("%s=%" PRIu64, tie->port, tie->value));
    }
    zxc_mapping_append(text, "tied", items);
    for (size_t i = 0; i < port_count; i++)
        if (ports[i].direction != ZXC_PORT_INNER && !zxc_attachment_uses(attachment, ports[i].name))
            g_ptr_array_add(items, g_strdup(ports[i].name));
    zxc_mapping_append(text, "unused", items);
    if (attachment->has_gaps && attachment->gap_style != ZXC_GAP_AFTER_RISE)
        g_string_append(text, "      note    its outputs move while its enable is low, so they are compared only "
                              "straight after enabled edges\n");
    if (attachment->needs_warm_up)
        g_string_append(
            text,
            "      note    its first fetch differs between power-on and a later reset, so it first runs a few NOPs\n");
    return g_string_free(text, FALSE);
}
