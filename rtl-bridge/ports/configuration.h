/* The file that settles what cannot be guessed about a core. docs/attaching.md gives the format. */
#pragma once

#include "rtl-bridge/ports/attachment.h"
#include "support/error.h"

/* One "name = value" line of [pins] or [ties]. */
typedef struct {
    char *name, *value;
    unsigned line;
} zxc_setting;

typedef struct {
    char *path;
    GArray *pins, *ties;                /* of zxc_setting */
    int clocks_per_tstate, idle_clocks; /* or ZXC_UNDECIDED */
    bool has_no_gaps;
    bool x_is_zero;
} zxc_configuration;

/* With a NULL path, one that settles nothing. */
zxc_configuration *zxc_configuration_read(const char *path, GError **error);
zxc_configuration *zxc_configuration_parse(const char *path, const char *text, GError **error);
void zxc_configuration_free(zxc_configuration *configuration);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_configuration, zxc_configuration_free)

/* Adds the file's links, ties and clocking. Sets `settled` for each terminal that the file names, even as "none". */
bool zxc_configuration_apply(const zxc_configuration *configuration, const zxc_port *ports, size_t port_count,
                             zxc_attachment *attachment, bool settled[ZXC_TERMINALS], GError **error);

/* A file that says what `attachment` does, with "?" for each terminal that has a text in `doubts`. The caller frees
 * it. */
char *zxc_configuration_draft(const zxc_attachment *attachment, char *const doubts[ZXC_TERMINALS],
                              const zxc_port *ports, size_t port_count);
