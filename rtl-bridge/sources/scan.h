// A quick look at an HDL file: what it defines, and what it may use. This is no parser. It errs
// towards naming too many uses, and leaves every complaint about the text to the compiler.
#pragma once

#include <glib.h>
#include <stdbool.h>

// A string in Verilog text that may name a file. The span leaves out the quotes.
typedef struct {
    size_t start;
    size_t length;
    enum { ZXC_NAMES_HEADER, ZXC_NAMES_MACRO_VALUE, ZXC_NAMES_MEMORY_IMAGE } kind;
} zxc_file_reference;

// The hash tables are sets of strings.
typedef struct {
    GPtrArray *units;    // modules, interfaces, primitives or entities
    GPtrArray *packages; // Verilog only
    GHashTable *uses;    // in VHDL, in lower case
    GHashTable *macros_defined;
    GHashTable *macros_used;
    GArray *references; // of zxc_file_reference, in order
    // "entity.port", in lower case, for each VHDL input whose default is all ones.
    GHashTable *high_inputs;
} zxc_scan;

zxc_scan *zxc_scan_verilog(const char *text);
zxc_scan *zxc_scan_vhdl(const char *text);
void zxc_scan_free(zxc_scan *scan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_scan, zxc_scan_free)
