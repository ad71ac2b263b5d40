/* The Next's picture: syncs, ULA, LoRes, Layer 2, tilemap, sprites, palettes and the mixer.
 *
 *     raster counters ──►┌───────┐──► rgb (RRRGGGBBB)
 *     display latches ──►│ video │──► hsync_n, vsync_n, csync_n
 *     screen memories ──►│       │──► blank_n
 *     NextREGs, ports ◄─►└───────┘
 *
 * The machine owns the raster counters and the latches that other parts of it share, and shows
 * them to zxc_video_tick at every rising edge of the 28 MHz clock. The state is a plain struct
 * with no pointer in it: a snapshot is an assignment.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "state.h"

/* NextREG $03 bits 6:4. */
typedef enum {
    ZXC_VIDEO_TIMING_48K = 1,
    ZXC_VIDEO_TIMING_128K = 2,
    ZXC_VIDEO_TIMING_PLUS3 = 3,
    ZXC_VIDEO_TIMING_PENTAGON = 4,
} zxc_video_timing;

/* What the rest of the machine shows to the video units, as it stands after a clock edge. */
typedef struct {
    uint16_t hc;         /* 7 MHz clocks since the line began, at the start of horizontal blanking */
    uint16_t vc;         /* lines since the frame began, at the start of vertical blanking */
    uint16_t ula_column; /* the same, from 11 clocks before the paper */
    uint16_t ula_line;   /* 0 from then on, on the first line of the paper */
    uint8_t phase;       /* 0 when the 7 MHz clock rose at this edge, then 1, 2, 3 */
    uint8_t timing;      /* the zxc_video_timing in force for this frame */
    bool hz60;           /* in force for this frame */

    uint8_t border;      /* port $FE bits 2:0 */
    uint8_t timex;       /* port $FF bits 5:0 */
    bool shadow_screen;  /* port $7FFD bit 3 */
    bool layer2_visible; /* port $123B bit 1 */

    bool reset;           /* zxc_video_reset follows this tick */
    bool sprites_give_up; /* the quirk of that name */
} zxc_video_inputs;

typedef struct {
    const uint8_t *sram;  /* 2 MB, by physical address: RAM bank 0 is at $040000 */
    const uint8_t *bank5; /* 16 KB inside the FPGA */
    const uint8_t *bank7; /* 8 KB inside the FPGA */
} zxc_video_memories;

typedef enum {
    ZXC_VIDEO_PORT_SPRITE_SELECT,    /* $303B; reads the status and clears it */
    ZXC_VIDEO_PORT_SPRITE_ATTRIBUTE, /* $57 */
    ZXC_VIDEO_PORT_SPRITE_PATTERN,   /* $5B */
    ZXC_VIDEO_PORT_ULAPLUS_SELECT,   /* $BF3B */
    ZXC_VIDEO_PORT_ULAPLUS_DATA,     /* $FF3B */
} zxc_video_port;

/* After power-on the palettes and attributes are zero, and the patterns $E3. All survive a reset. */
void zxc_video_power_on(zxc_video *video);
void zxc_video_reset(zxc_video *video);

void zxc_video_phase_0(zxc_video *video, const zxc_video_inputs *in, const zxc_video_memories *memories);
void zxc_video_phase_1(zxc_video *video, const zxc_video_inputs *in, const zxc_video_memories *memories);
void zxc_video_phase_2(zxc_video *video, const zxc_video_inputs *in, const zxc_video_memories *memories);
void zxc_video_phase_3(zxc_video *video, const zxc_video_inputs *in, const zxc_video_memories *memories);

/* One rising edge of the 28 MHz clock. Leaves the pins in video->out. */
static inline void zxc_video_tick(zxc_video *video, const zxc_video_inputs *in, const zxc_video_memories *memories) {
    switch (in->phase) {
    case 0: zxc_video_phase_0(video, in, memories); break;
    case 1: zxc_video_phase_1(video, in, memories); break;
    case 2: zxc_video_phase_2(video, in, memories); break;
    default: zxc_video_phase_3(video, in, memories); break;
    }
}

/* Takes every NextREG write, and ignores those that have nothing to do with the picture. */
void zxc_video_write_register(zxc_video *video, uint8_t reg, uint8_t value);
/* Returns false, and leaves *value alone, if the register is not read from the video units. */
bool zxc_video_read_register(const zxc_video *video, uint8_t reg, uint8_t *value);

/* Call each once for an I/O cycle: writes advance an address, and a read clears the status. */
void zxc_video_write_port(zxc_video *video, zxc_video_port port, uint8_t value);
uint8_t zxc_video_read_port(zxc_video *video, zxc_video_port port);
/* While ULA+'s data port shows the palette, a write to it is a write to a NextREG, and must queue as one. */
bool zxc_video_ulaplus_shows_palette(const zxc_video *video);
/* Whether a write to this NextREG would now use the RAM from which that port reads the palette. */
bool zxc_video_writes_ulaplus_ram(const zxc_video *video, uint8_t reg);
void zxc_video_ulaplus_as_register(uint8_t colour, uint8_t *reg, uint8_t *value);

const zxc_video_geometry *zxc_video_geometry_of(unsigned timing, bool hz60);

/* For explanations: each sprite as it would be drawn, and the number of its anchor, or -1 if it is not relative. */
void zxc_video_place_sprites(const zxc_video *video, zxc_sprite sprites[ZXC_SPRITES], int anchors[ZXC_SPRITES]);

/* "ULA", "Layer 2" and so on. */
const char *zxc_video_layer_name(zxc_video_layer layer);
