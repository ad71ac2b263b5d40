/* A core's configuration file, applied to a fixed set of ports. */
#include <stdint.h>

#include "rtl-bridge/ports/recognise.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const zxc_port ports[] = {
        {"clk", ZXC_PORT_INPUT, 1},   {"rst", ZXC_PORT_INPUT, 1},   {"i", ZXC_PORT_INPUT, 100},
        {"d", ZXC_PORT_INOUT, 8},     {"a", ZXC_PORT_OUTPUT, 16},   {"o", ZXC_PORT_OUTPUT, 70},
        {"m1_n", ZXC_PORT_OUTPUT, 1}, {"mreq", ZXC_PORT_OUTPUT, 1}, {"iorq", ZXC_PORT_OUTPUT, 1},
        {"wr", ZXC_PORT_OUTPUT, 1},
    };
    g_autofree char *body = g_strndup((const char *)data, size);
    g_autofree char *text = g_strconcat(size % 4 ? "[zxcosim]\nversion=1\n[pins]\n" : "", body, NULL);
    g_autoptr(zxc_configuration) configuration = zxc_configuration_parse("core.ini", text, NULL);
    g_autoptr(zxc_attachment) attachment =
        configuration ? zxc_recognise_ports("cpu", ports, G_N_ELEMENTS(ports), configuration, NULL) : NULL;
    if (attachment) {
        zxc_tie_spare_inputs(attachment, ports, G_N_ELEMENTS(ports), NULL);
        g_free(zxc_attachment_describe(attachment, ports, G_N_ELEMENTS(ports)));
    }
    return 0;
}
