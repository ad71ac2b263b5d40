/* GHDL's command line and messages. It only ever sees scratch copies, one for each unit, named by their number. */
#pragma once

#include "rtl-bridge/vhdl/source/design.h"

/* The name and version of the GHDL on $PATH, as "GHDL 5.0.1". The caller frees it. */
char *zxc_ghdl_release(GError **error);

bool zxc_ghdl_write_copies(const zxc_vhdl_design *design, const char *folder, GError **error);

/* "ghdl", `command`, the options for a standard ("93c" or "08") and the scratch copies' names. */
GStrvBuilder *zxc_ghdl_command(const zxc_vhdl_design *design, const char *command, const char *standard);

/* A message of GHDL's about a place in a scratch copy. */
typedef struct {
    unsigned unit, line, column;
    const char *text; /* points into the line */
} zxc_ghdl_message;

/* False unless the line is an error with a place. */
bool zxc_ghdl_parse_error(const zxc_vhdl_design *design, const char *line, zxc_ghdl_message *message);

/* The first few errors in GHDL's output, with the user's own file, line and column. The caller frees it. */
char *zxc_ghdl_explain(const zxc_vhdl_design *design, const char *output);
