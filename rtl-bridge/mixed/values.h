/* Values carried between Verilog and VHDL, as synthesis tools carry them. The caller frees each text. */
#pragma once

#include "rtl-bridge/vhdl/source/units.h"

typedef enum { ZXC_GENERIC_BITS, ZXC_GENERIC_STRING, ZXC_GENERIC_REAL } zxc_generic_form;

zxc_generic_form zxc_generic_kind(const zxc_vhdl_file *file, const zxc_interface_item *generic);

/* An expression of the generic's type. `value` is a string's text, or else binary digits. */
char *zxc_value_in_vhdl(const zxc_vhdl_file *file, const zxc_interface_item *generic, const char *value);

/* What an input reads if nothing is connected: its default, or else 0. NULL if the default is not a plain literal. */
char *zxc_default_in_verilog(const zxc_vhdl_file *file, const zxc_interface_item *port);
