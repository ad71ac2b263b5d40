/* A timing table as text, CSV or JSON. Each can be read back as a baseline. docs/timing.md describes them. */
#pragma once

#include "tb/report/json.h"
#include "tb/suites/timing/table.h"

#define ZXC_TIMING_VERSION 1

enum { ZXC_TIMING_MOST_BYTES = 16 << 20 };

/* `model`, if not NULL, has the same rows and is set beside the table. */
void zxc_timing_format_text(const zxc_timing_table *table, const zxc_timing_table *model, GString *out);
void zxc_timing_format_csv(const zxc_timing_table *table, const zxc_timing_table *model, GString *out);
/* The members that a JSON report has for it. */
json_t *zxc_timing_to_json(const zxc_timing_table *table, const zxc_timing_table *model);

/* Tells the format by the content. `name` is for messages. */
zxc_timing_table *zxc_timing_parse(const char *name, const char *text, GError **error);
