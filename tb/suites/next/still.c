#include "tb/suites/next/still.h"

#include <glib.h>
#include <string.h>

#include "model/next/video/registers.h"

enum { IN_BANK7 = 0x80, LAYER2_PAGE = 16, LAYER2_BANKS = 5 };

static void add_noise(GString *text, unsigned page, const char *comment) {
    g_string_append_printf(text,
                           "    mmu 6 7,%u,$C000 : dup $4000 : db (($%%1021+%u)*($%%1021)/7+$/1021)&255 : edup ; %s\n",
                           page, page, comment);
}

/* `mode` is the DMA's word for the destination: memory, or a port. */
static void add_copy(GString *text, const char *paging, const char *mode, unsigned to, unsigned size,
                     const char *name) {
    g_string_append_printf(text,
                           "    %sld hl,$+10 : ld bc,$106B : otir : jr $+18 : db $83,$7D : dw $C000,$%04X : "
                           "db $54,2,%s,2,$AD : dw $%04X : db $82,$CF,$87 ; the DMA copies from $C000 to %s\n",
                           paging, size, mode, to, name);
}

/* They are numbered by their order, so a relative sprite stays with its anchor. */
static void add_sprites(GString *text, const zxc_video *video) {
    zxc_sprite sprites[ZXC_SPRITES];
    int anchors[ZXC_SPRITES];
    zxc_video_place_sprites(video, sprites, anchors);
    add_copy(text, "", "$68", 0x5B, ZXC_SPRITE_PATTERN_BYTES, "the sprites' patterns");
    for (unsigned i = 0; i < ZXC_SPRITES; i++) {
        const uint8_t *bytes = video->sprite_memory.attribute[i];
        if (sprites[i].visible)
            g_string_append_printf(text,
                                   "    nextreg $35,$%02X : nextreg $36,$%02X : nextreg $37,$%02X : nextreg $38,$%02X "
                                   ": nextreg $79,$%02X ; the next sprite%s\n",
                                   bytes[0], bytes[1], bytes[2], bytes[3], bytes[4],
                                   anchors[i] < 0 ? "" : ", a relative one");
    }
}

static void add_registers(GString *text, const zxc_next *m) {
    static const uint8_t numbers[] = {0x14, 0x16, 0x17, 0x26, 0x27, 0x2F, 0x30, 0x31, 0x32, 0x33, 0x42, 0x43,
                                      0x4A, 0x4B, 0x4C, 0x6A, 0x6C, 0x6E, 0x6F, 0x70, 0x71, 0x68, 0x6B, 0x15};
    g_autofree zxc_video *fresh = g_new(zxc_video, 1);
    zxc_video_power_on(fresh);
    for (unsigned i = 0; i < ZXC_CLIP_WINDOWS; i++) {
        const uint8_t *edges = m->video.clip[i].edge;
        for (unsigned edge = 0; edge < 4 && memcmp(edges, fresh->clip[i].edge, 4) != 0; edge++)
            g_string_append_printf(text, "%snextreg $%02X,%u%s", edge ? " : " : "    ", REG_CLIP_LAYER2 + i,
                                   edges[edge], edge == 3 ? "\n" : "");
    }
    for (size_t i = 0; i < sizeof numbers; i++)
        if (m->video.regs[numbers[i]] != fresh->regs[numbers[i]])
            g_string_append_printf(text, "    nextreg $%02X,$%02X\n", numbers[i], m->video.regs[numbers[i]]);
    const zxc_video_inputs *in = &m->wires.video;
    g_string_append_printf(text, "    ld a,%u : out ($FE),a ; the border\n", in->border);
    g_string_append_printf(text, "    nextreg $69,$%02X\n",
                           in->layer2_visible << 7 | in->shadow_screen << 6 | in->timex);
}

char *zxc_still_source(const zxc_next *m, zxc_next_part part, bool recolours) {
    const uint8_t *regs = m->video.regs;
    const bool has_ground = part != ZXC_NEXT_PART_SPRITES && part != ZXC_NEXT_PART_LAYER2;
    GString *text = g_string_new(
        ";! machine next\n;! registers pc=$8000\n    device zxspectrumnext\n    org $8000\n    nextreg $07,$03\n");
    if (recolours)
        g_string_append(text,
                        "    ld de,$7000 : ld a,d : nextreg $43,a : nextreg $40,0 : ld a,e : xor d : nextreg $41,a : "
                        "inc e : jr nz,$-6 : ld a,d : sub $10 : ld d,a : jr nc,$-20 "
                        "; no two entries of a palette are alike, nor two palettes\n");
    if (has_ground)
        add_copy(text, "", "$50", 0x4000, sizeof m->bank5, "bank 5");
    if (has_ground && (m->wires.video.shadow_screen || ((regs[REG_TILEMAP_BASE] | regs[REG_TILES_BASE]) & IN_BANK7)))
        add_copy(text, "nextreg $55,14 : ", "$50", 0xA000, sizeof m->bank7, "bank 7");
    if (regs[REG_LAYERS] & LAYERS_SPRITES)
        add_sprites(text, &m->video);
    add_registers(text, m);
    g_string_append(text,
                    "    ld de,18000 : dec de : ld a,d : or e : jr nz,$-3 ; a frame goes by\nfinish: di\n    halt\n");
    add_noise(text, 0, "noise");
    for (unsigned bank = 0; m->wires.video.layer2_visible && bank < LAYER2_BANKS; bank++)
        add_noise(text, LAYER2_PAGE + 2 * bank, "a bank of Layer 2");
    return g_string_free(text, false);
}
