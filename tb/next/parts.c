#include "tb/next/parts.h"

#include <string.h>

static const struct {
    const char *key, *title;
} names[ZXC_NEXT_PART_COUNT] = {
    [ZXC_NEXT_PART_CPU] = {"cpu", "CPU"},
    [ZXC_NEXT_PART_PORTS] = {"ports", "Port decoding"},
    [ZXC_NEXT_PART_NEXTREG] = {"nextreg", "NextREG file"},
    [ZXC_NEXT_PART_PAGING] = {"paging", "Paging"},
    [ZXC_NEXT_PART_DIVMMC] = {"divmmc", "DivMMC"},
    [ZXC_NEXT_PART_MULTIFACE] = {"multiface", "Multiface"},
    [ZXC_NEXT_PART_RASTER] = {"raster", "Raster"},
    [ZXC_NEXT_PART_CONTENTION] = {"contention", "Contention"},
    [ZXC_NEXT_PART_FLOATING_BUS] = {"floating-bus", "Floating bus"},
    [ZXC_NEXT_PART_SPEED] = {"speed", "CPU speed"},
    [ZXC_NEXT_PART_DMA] = {"dma", "DMA"},
    [ZXC_NEXT_PART_CTC] = {"ctc", "CTC"},
    [ZXC_NEXT_PART_IM2] = {"im2", "Interrupt controller"},
    [ZXC_NEXT_PART_NMI] = {"nmi", "NMI"},
    [ZXC_NEXT_PART_COPPER] = {"copper", "Copper"},
    [ZXC_NEXT_PART_UART] = {"uart", "UART"},
    [ZXC_NEXT_PART_SPI] = {"spi", "SPI"},
    [ZXC_NEXT_PART_I2C] = {"i2c", "I2C"},
    [ZXC_NEXT_PART_GPIO] = {"gpio", "GPIO"},
    [ZXC_NEXT_PART_KEYBOARD] = {"keyboard", "Keyboard"},
    [ZXC_NEXT_PART_JOYSTICK] = {"joystick", "Joystick"},
    [ZXC_NEXT_PART_MOUSE] = {"mouse", "Mouse"},
    [ZXC_NEXT_PART_SYNC] = {"sync", "Syncs"},
    [ZXC_NEXT_PART_ULA] = {"ula", "ULA"},
    [ZXC_NEXT_PART_PALETTE] = {"palette", "Palettes"},
    [ZXC_NEXT_PART_LORES] = {"lores", "LoRes"},
    [ZXC_NEXT_PART_LAYER2] = {"layer2", "Layer 2"},
    [ZXC_NEXT_PART_TILEMAP] = {"tilemap", "Tilemap"},
    [ZXC_NEXT_PART_SPRITES] = {"sprites", "Sprites"},
    [ZXC_NEXT_PART_MIXER] = {"mixer", "Layer mixer"},
    [ZXC_NEXT_PART_BEEPER] = {"beeper", "Beeper"},
    [ZXC_NEXT_PART_AY] = {"ay", "AY"},
    [ZXC_NEXT_PART_DAC] = {"dac", "DAC"},
    [ZXC_NEXT_PART_EXPANSION] = {"expansion", "Expansion bus"},
};

const char *zxc_part_key(zxc_next_part part) {
    return names[part].key;
}

const char *zxc_part_title(zxc_next_part part) {
    return names[part].title;
}

char *zxc_part_keys(zxc_next_parts parts) {
    GString *text = g_string_new(NULL);
    for (unsigned part = 0; part < ZXC_NEXT_PART_COUNT; part++)
        if (parts & ZXC_NEXT_PART_BIT(part))
            g_string_append_printf(text, "%s%s", text->len ? ", " : "", names[part].key);
    return g_string_free(text, FALSE);
}

bool zxc_parts_read(const char *text, zxc_next_parts *parts, GError **error) {
    g_auto(GStrv) keys = g_strsplit(text, ",", -1);
    for (char **key = keys; *key; key++) {
        unsigned part = 0;
        g_strstrip(*key);
        while (part < ZXC_NEXT_PART_COUNT && g_ascii_strcasecmp(*key, names[part].key) != 0)
            part++;
        if (part == ZXC_NEXT_PART_COUNT) {
            g_autofree char *known = zxc_part_keys(ZXC_NEXT_ALL_PARTS);
            return zxc_fail(error, "the Next has no part '%s'; its parts are %s", *key, known);
        }
        *parts |= ZXC_NEXT_PART_BIT(part);
    }
    return true;
}
