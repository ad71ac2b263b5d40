/* The scanners of Verilog and VHDL. */
#include <stdint.h>
#include <string.h>

#include "rtl-bridge/sources/scan.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_autofree char *text = g_strndup((const char *)data, size);
    g_autoptr(zxc_scan) vhdl = zxc_scan_vhdl(text);
    g_autoptr(zxc_scan) verilog = zxc_scan_verilog(text);
    const size_t length = strlen(text);
    size_t end = 0;
    for (guint i = 0; i < verilog->references->len; i++) {
        const zxc_file_reference *reference = &g_array_index(verilog->references, zxc_file_reference, i);
        g_assert(reference->start >= end && reference->start + reference->length <= length);
        end = reference->start + reference->length;
    }
    return 0;
}
