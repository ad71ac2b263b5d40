/* Any text can be taken as VHDL as far as the scratch copies, and each copy keeps its lines. */
#include <stdlib.h>
#include <string.h>

#include "rtl-bridge/vhdl/ghdl.h"
#include "rtl-bridge/vhdl/simulator/bench.h"
#include "rtl-bridge/vhdl/source/repairs.h"
#include "support/text.h"

static void check_lines(const zxc_unit *unit) {
    g_autofree char *copy = zxc_unit_copy(unit);
    unsigned lines = 0;
    for (const char *c = copy; *c; c++)
        lines += *c == '\n';
    if (unit->end > unit->first && lines != zxc_token_at(unit->file, unit->end - 1)->line)
        abort();
}

static void handle(zxc_vhdl_design *design, const char *text) {
    zxc_vhdl_design_set_generic(design, "g=1", NULL);
    zxc_vhdl_design_set_generic(design, text, NULL);
    zxc_repair_vendor_habits(design);
    zxc_repair_for_synthesis(design, true);
    zxc_unit *last = design->units->pdata[design->units->len - 1];
    zxc_repair_static_operator(last, text);
    zxc_repair_unequal_lengths(last, zxc_unit_token_at(last, 1, (unsigned)strlen(text) / 2));
    g_free(zxc_ghdl_explain(design, text));
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    zxc_add_bench(design, (const char *[]){"s", NULL}, names, NULL);
    for (unsigned i = 0; i < design->units->len; i++)
        check_lines(design->units->pdata[i]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_autofree char *text = zxc_decode_text("fuzz.vhd", data, size, NULL);
    g_autoptr(zxc_vhdl_design) design = zxc_vhdl_design_new();
    zxc_vhdl_design_add(design, "fuzz.vhd", text ? text : "");
    if (design->all_units->len) {
        const zxc_unit *last = design->all_units->pdata[design->all_units->len - 1];
        if (zxc_vhdl_design_select(design, last->name, NULL, NULL))
            handle(design, text);
    }
    return 0;
}
