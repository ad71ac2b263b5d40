/* In the listing, a gate's location is the line before it:
 *
 *     # unit-3.vhd:13:12
 *     instance %8{i12}: $eq
 */
#include "rtl-bridge/vhdl/netlist/locations.h"

#include <stdlib.h>
#include <string.h>

enum { DECIMAL = 10 };

void zxc_dump_locate(zxc_dump *dump, const char *listing) {
    static const char mark[] = "# unit-", extension[] = ".vhd:", instance[] = "{i";
    g_autoptr(GHashTable) gates = g_hash_table_new(NULL, NULL);
    for (unsigned m = 0; m < dump->modules->len; m++) {
        const zxc_module *module = dump->modules->pdata[m];
        for (unsigned i = 0; i < module->gates->len; i++) {
            zxc_gate *gate = module->gates->pdata[i];
            if (gate->id)
                g_hash_table_insert(gates, GUINT_TO_POINTER(gate->id), gate);
        }
    }
    for (const char *at = listing; (at = strchr(at, '#')); at++) {
        char *end = NULL;
        if (strncmp(at, mark, strlen(mark)) != 0)
            continue;
        const unsigned unit = (unsigned)strtoul(at + strlen(mark), &end, DECIMAL);
        if (strncmp(end, extension, strlen(extension)) != 0)
            continue;
        const unsigned line = (unsigned)strtoul(end + strlen(extension), &end, DECIMAL);
        const char *id = strchr(end, '{');
        if (!id || strncmp(id, instance, strlen(instance)) != 0)
            continue;
        zxc_gate *gate = g_hash_table_lookup(gates, GUINT_TO_POINTER(strtoul(id + strlen(instance), NULL, DECIMAL)));
        if (gate) {
            gate->unit = unit;
            gate->line = line;
        }
    }
}
