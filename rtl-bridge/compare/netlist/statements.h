/* The text of a module or an entity, cut into statements: processes, always blocks, tasks, assignments, instances and
 * declarations. It says where a signal is driven, and which line there was edited. This is no parser, and no verdict
 * of equality rests on it. */
#pragma once

#include <glib.h>
#include <stdbool.h>

#include "rtl-bridge/compare/hdl_line.h"

typedef struct zxc_statements zxc_statements;

zxc_statements *zxc_statements_new(bool is_vhdl);
void zxc_statements_free(void *statements);
/* Give every token, VHDL's names in lower case, and then finish. */
void zxc_statements_add(zxc_statements *statements, const char *word, zxc_hdl_line place);
void zxc_statements_finish(zxc_statements *statements);

/* Where the name first stands. */
zxc_hdl_line zxc_statements_declaration(const zxc_statements *statements, const char *name);
/* The word after the colon of a VHDL declaration, past any direction; "" if there is none. */
const char *zxc_statements_type(const zxc_statements *statements, const char *name);

typedef struct {
    zxc_hdl_line place;
    bool is_assigned;    /* the place is in a statement that assigns the signal */
    bool is_edited;      /* it, or a definition that it uses, is not in the other version; the place differs */
    bool is_edited_here; /* and that line names the signal */
} zxc_driver;

/* `other` is the same module in the other version, or NULL. */
zxc_driver zxc_statements_driver(const zxc_statements *statements, const zxc_statements *other, const char *name);
/* Where a port of an instance is connected. */
zxc_driver zxc_statements_connection(const zxc_statements *statements, const zxc_statements *other, const char *label,
                                     const char *port);

/* A name in `signals` that a Verilog always block reads but leaves out of its list of levels, so that simulation and
 * synthesis disagree; NULL if there is none. Blocks that any of `others` has too are passed over. */
const char *zxc_statements_unlisted_read(const zxc_statements *statements, const GPtrArray *others, GHashTable *signals,
                                         zxc_hdl_line *place);
