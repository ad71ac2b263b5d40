/* Nodes as Verilog expressions. Operands of one operator are equally wide, and whatever is signed or about to be
 * widened is in braces, so Verilog's rules for width and sign never come into play. Made-up names begin with an
 * underscore, which no VHDL name can. */
#pragma once

#include "rtl-bridge/vhdl/netlist/graph.h"

/* Appends the text for one operand. With `needs_name`, that must be a variable. */
typedef void (*zxc_operand_writer)(GString *text, zxc_node *operand, bool needs_name, void *context);

/* A constant, a port, or else the variable that holds the node. */
void zxc_write_reference(GString *text, const zxc_node *node);
void zxc_write_declaration(GString *text, const char *keyword, const zxc_node *node);

/* Any node that has operands, except a STORE or a CASE with a key of several bits. */
void zxc_write_expression(GString *text, zxc_node *node, zxc_operand_writer operand, void *context);

/* Whether the node can be read anywhere as it is: it is a constant, an input, a state or a slice of one. */
bool zxc_is_at_hand(const zxc_node *node);
/* The node whose variable holds this one: itself, unless it is a slice that is at hand. */
const zxc_node *zxc_variable_of(const zxc_node *node);
/* For a node that is at hand, or has a variable. */
void zxc_write_value(GString *text, const zxc_node *node);

static inline unsigned zxc_address_width(const zxc_state *memory) {
    return g_bit_storage((memory->node->width - 1) / memory->word_width);
}
