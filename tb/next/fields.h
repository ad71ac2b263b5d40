/* The fields of the machine's registers, in words. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* A layout lists fields with commas between, each with its bit or bits: "7 LoRes,4:2 order". NULL if the NextREG is
 * one number. */
const char *zxc_nextreg_fields(unsigned number);
extern const char zxc_ctc_control_fields[];

/* Appends the fields that are not 0: "LoRes, order 3". With `names_only`, "LoRes, order". */
void zxc_append_fields(GString *text, const char *layout, unsigned value, bool names_only);

/* Appends "sprites and layers: LoRes, order 3". */
void zxc_append_nextreg(GString *text, unsigned number, unsigned value);
