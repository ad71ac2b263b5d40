/* The file that settles what cannot be guessed about a device. docs/attaching.md gives the format. */
#pragma once

#include "rtl-bridge/ports/attachment.h"
#include "support/error.h"

/* One "name = value" line of [pins] or [ties]. */
typedef struct {
    char *name, *value;
    unsigned line; /* 0 if it is a guess, and not from the file */
} zxc_setting;

/* What a machine says of itself in NextREGs $00, $01, $0E and $0F. */
typedef enum {
    ZXC_IDENTITY_MACHINE_ID,
    ZXC_IDENTITY_VERSION,
    ZXC_IDENTITY_SUB_VERSION,
    ZXC_IDENTITY_BOARD_ISSUE,
    ZXC_IDENTITY_FIELDS
} zxc_identity_field;

/* As [identity] spells them. The list ends with NULL. */
extern const char *const zxc_identity_names[ZXC_IDENTITY_FIELDS + 1];

typedef struct {
    char *path;
    GArray *pins, *ties;                /* of zxc_setting */
    int clocks_per_tstate, idle_clocks; /* or ZXC_UNDECIDED */
    bool has_no_gaps;
    int identity[ZXC_IDENTITY_FIELDS]; /* likewise */
    bool x_is_zero;
} zxc_configuration;

/* With a NULL path, one that settles nothing. */
zxc_configuration *zxc_configuration_read(const char *path, GError **error);
zxc_configuration *zxc_configuration_parse(const char *path, const char *text, GError **error);
void zxc_configuration_free(zxc_configuration *configuration);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_configuration, zxc_configuration_free)

/* What [pins] gives for a terminal; NULL if nothing. */
const zxc_setting *zxc_configuration_pin(const zxc_configuration *configuration, const char *terminal);
/* Adds to [pins], unless that names the terminal already. */
void zxc_configuration_guess_pin(zxc_configuration *configuration, const char *terminal, const char *wiring);

/* Adds the file's links, ties and clocking. Sets `settled` for each terminal that the file names, even as "none". */
bool zxc_configuration_apply(const zxc_configuration *configuration, const zxc_port *ports, size_t port_count,
                             zxc_attachment *attachment, bool *settled, GError **error);

/* A file that says what `attachment` does, with "?" for each terminal that has a text in `doubts`. The caller frees
 * it. */
char *zxc_configuration_draft(const zxc_attachment *attachment, char *const *doubts, const zxc_port *ports,
                              size_t port_count);
