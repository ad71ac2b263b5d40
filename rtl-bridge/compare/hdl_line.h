/* A line of the user's HDL. */
#pragma once

typedef struct {
    const char *file; /* interned, so it is never freed; NULL if the place is not known */
    unsigned line;
} zxc_hdl_line;
