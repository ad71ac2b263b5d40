#include "model/next/multiface.h"

#include "model/next/paging.h"

enum { PAGE_IN = 1, PAGE_OUT = 2, DISMISS = 4, HIDE = 8 };
enum { READ_BACK_SHIFT = 12, SHOWS_SHADOW_SCREEN = 0x80, UNUSED_BITS = 0x7F };

/* What a read and a write do at each port. */
static const struct {
    uint8_t enable[2], disable[2];
} effects[] = {
    [ZXC_MULTIFACE_PLUS3] = {{PAGE_IN, DISMISS | HIDE}, {PAGE_OUT | DISMISS, DISMISS}},
    [ZXC_MULTIFACE_128_V2] = {{PAGE_IN, DISMISS}, {PAGE_OUT, DISMISS | HIDE}},
    [ZXC_MULTIFACE_128_V12] = {{PAGE_IN, DISMISS}, {PAGE_OUT, DISMISS | HIDE}},
    [ZXC_MULTIFACE_ONE] = {{PAGE_IN, DISMISS}, {PAGE_OUT, DISMISS | HIDE}},
};

void zxc_multiface_take_nmi(zxc_multiface *multiface, const zxc_multiface_inputs *in) {
    if (in->enabled)
        multiface->button = multiface->visible = true;
}

void zxc_multiface_retn(zxc_multiface *multiface) {
    multiface->mapped = multiface->button = false;
}

void zxc_multiface_start_io(zxc_multiface *multiface, const zxc_multiface_inputs *in, bool enable_port, bool write) {
    unsigned effect = (enable_port ? effects[in->type].enable : effects[in->type].disable)[write];
    /* The first Multiface cannot hide. */
    if (effect & (PAGE_IN | PAGE_OUT))
        multiface->mapped = (effect & PAGE_IN) && (multiface->visible || in->type == ZXC_MULTIFACE_ONE);
    multiface->button &= !(effect & DISMISS);
    multiface->visible &= !(effect & HIDE);
}

/* The +3's model reads back ports that are otherwise write-only, chosen by the top address bits. */
static uint8_t read_back(const zxc_multiface_inputs *in, uint16_t address) {
    switch (address >> READ_BACK_SHIFT) {
    case 0x1FFD >> READ_BACK_SHIFT: return in->port_1ffd;
    case 0x7FFD >> READ_BACK_SHIFT: return in->port_7ffd;
    case 0xDFFD >> READ_BACK_SHIFT: return in->port_dffd;
    case 0xEFF7 >> READ_BACK_SHIFT: return in->port_eff7;
    default: return in->border;
    }
}

bool zxc_multiface_read(const zxc_multiface *multiface, const zxc_multiface_inputs *in, uint16_t address,
                        uint8_t *value) {
    if (!multiface->visible || in->type == ZXC_MULTIFACE_ONE)
        return false;
    if (in->type == ZXC_MULTIFACE_PLUS3)
        *value = read_back(in, address);
    else
        *value = (uint8_t)(UNUSED_BITS | zxc_bits_if(in->port_7ffd & ZXC_7FFD_SHADOW_SCREEN, SHOWS_SHADOW_SCREEN));
    return true;
}
