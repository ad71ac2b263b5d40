/* What the video units call of each other. */
#ifndef ZXC_MODEL_NEXT_VIDEO_UNITS_H
#define ZXC_MODEL_NEXT_VIDEO_UNITS_H

#include "model/next/video/registers.h"
#include "model/next/video/video.h"

/* RRRGGGBB to RRRGGGBBB: the lowest blue bit is the OR of the other two. */
static inline uint16_t widen_colour(uint8_t colour)
{
    return (uint16_t)(colour << 1 | ((colour & 3) != 0));
}

void zxc_video_reset_registers(zxc_video *video);

void zxc_palette_write_8_bits(zxc_video *video, uint8_t value);
void zxc_palette_write_9_bits(zxc_video *video, uint8_t value);
uint16_t zxc_palette_edited_colour(const zxc_video *video);
void zxc_ulaplus_select(zxc_video *video, uint8_t value);
void zxc_ulaplus_write(zxc_video *video, uint8_t value);
uint8_t zxc_ulaplus_read(const zxc_video *video);

void zxc_sprite_select_by_port(zxc_video *video, uint8_t value);
void zxc_sprite_select_by_register(zxc_video *video, uint8_t value);
void zxc_sprite_write_by_port(zxc_video *video, uint8_t value);
void zxc_sprite_write_by_register(zxc_video *video, unsigned attribute, uint8_t value, bool step);
void zxc_sprite_write_pattern(zxc_video *video, uint8_t value);

#endif
