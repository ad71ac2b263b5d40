#include "rtl-bridge/vhdl/source/power_on.h"

/* The declaration's type is the tokens from `type` to `end`. */
static void give_zeros(zxc_unit *unit, unsigned type, unsigned end) {
    const zxc_vhdl_file *file = unit->file;
    if (end == type + 1 && zxc_tokens_match(file, type, "std_logic|std_ulogic"))
        zxc_unit_append(unit, end - 1, ":= '0'");
    else if (zxc_tokens_match(file, type, "std_logic_vector|std_ulogic_vector|unsigned|signed (") &&
             zxc_token_at(file, type + 1)->partner == end - 1)
        zxc_unit_append(unit, end - 1, ":= (others => '0')");
}

static void start_signals(zxc_unit *architecture) {
    const zxc_vhdl_file *file = architecture->file;
    const unsigned end = architecture->end;
    for (unsigned at = architecture->is; (at = zxc_tokens_find(file, at + 1, end, "signal ? ,|:")) < end;)
        give_zeros(architecture, zxc_tokens_find(file, at, end, ":") + 1, zxc_tokens_find(file, at, end, ";"));
}

static void start_outputs(zxc_unit *entity) {
    g_autoptr(GArray) ports = zxc_interface_list(entity->file, entity->keyword, "port");
    unsigned done = 0;
    for (unsigned i = 0; i < ports->len; i++) {
        const zxc_interface_item *port = &g_array_index(ports, zxc_interface_item, i);
        if (port->direction == ZXC_PORT_OUTPUT && port->declaration != done) {
            give_zeros(entity, port->type, port->end);
            done = port->declaration;
        }
    }
}

void zxc_start_at_zero(zxc_vhdl_design *design) {
    for (unsigned i = 0; i < design->units->len; i++) {
        zxc_unit *unit = design->units->pdata[i];
        if (unit->kind == ZXC_UNIT_ARCHITECTURE)
            start_signals(unit);
        else if (unit->kind == ZXC_UNIT_ENTITY)
            start_outputs(unit);
    }
}
