#include "model/next/machine.h"

zxc_multiface_type zxc_next_multiface_type(const zxc_next *m) {
    return (zxc_multiface_type)(m->reg[ZXC_NR_PERIPHERAL5] >> ZXC_NR0A_MULTIFACE_SHIFT);
}

bool zxc_next_multiface_mapped(const zxc_next *m) {
    return m->multiface.mapped;
}

/* The first Multiface cannot hide. */
static bool visible(const zxc_next *m) {
    return m->multiface.visible || zxc_next_multiface_type(m) == ZXC_MULTIFACE_ONE;
}

void zxc_next_multiface_press(zxc_next *m) {
    if (zxc_next_enabled(m, ZXC_ENABLE_MULTIFACE)) {
        m->multiface.button = m->multiface.visible = true;
    }
}

void zxc_next_multiface_start_fetch(zxc_next *m) {
    if (m->multiface.button && m->bus.address == ZXC_NEXT_NMI_ADDRESS) {
        m->multiface.mapped = true;
    }
}

void zxc_next_multiface_start_io(zxc_next *m, bool write) {
    zxc_next_multiface *multiface = &m->multiface;
    bool enable = zxc_next_selects(m, ZXC_PORT_MULTIFACE_ENABLE);
    bool plus3 = zxc_next_multiface_type(m) == ZXC_MULTIFACE_PLUS3;

    if (!enable && !zxc_next_selects(m, ZXC_PORT_MULTIFACE_DISABLE)) {
        return;
    }
    if (write) {
        multiface->button = false;
        /* Port $3F hides it: the +3's enable port, and the others' disable port. */
        if (enable == plus3) {
            multiface->visible = false;
        }
        return;
    }
    multiface->mapped = enable && visible(m);
    if (plus3 && !enable) {
        multiface->button = false;
    }
}

/* The +3's model reads back ports that are otherwise write-only, chosen by the top address bits. */
static uint8_t read_back(const zxc_next *m) {
    switch (m->io.address >> 12) {
    case 0x1: return m->paging.port_1ffd;
    case 0x7: return m->paging.port_7ffd;
    case 0xD: return m->paging.port_dffd;
    case 0xE: return m->paging.port_eff7;
    default: return m->port_fe & ZXC_FE_BORDER;
    }
}

bool zxc_next_multiface_read_port(const zxc_next *m, uint8_t *value) {
    zxc_multiface_type type = zxc_next_multiface_type(m);
    if (!visible(m) || type == ZXC_MULTIFACE_ONE) {
        return false;
    }
    if (type == ZXC_MULTIFACE_PLUS3) {
        *value = read_back(m);
    } else {
        *value = m->paging.port_7ffd & ZXC_7FFD_SHADOW_SCREEN ? 0xFF : 0x7F;
    }
    return true;
}
