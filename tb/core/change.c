#include "tb/core/change.h"

#define FIELD(name) \
    { #name, offsetof(zxc_change, name) }

const zxc_text_field zxc_change_fields[] = {FIELD(kind),   FIELD(name),         FIELD(state), FIELD(old_name),
                                            FIELD(place),  FIELD(old_place),    FIELD(how),   FIELD(values),
                                            FIELD(origin), FIELD(origin_place), {0}};
