#include "tb/next/picture.h"

#include <string.h>

#include "waves/png.h"

enum { BYTES_PER_PIXEL = 3 };

static uint8_t full_range(unsigned three_bits) {
    return (uint8_t)(((three_bits & 7) * 255 + 3) / 7);
}

GBytes *zxc_frame_png(const zxc_frame *frame, const zxc_video_geometry *geometry, bool with_blanking, GError **error) {
    unsigned left = with_blanking ? 0 : 2 * (geometry->hblank_last + 1U);
    unsigned top = with_blanking ? 0 : geometry->vblank_last + 1U;
    unsigned width = 2U * geometry->columns - left;
    unsigned height = 2 * (geometry->lines - top);
    size_t row_size = (size_t)width * BYTES_PER_PIXEL;
    g_autofree uint8_t *pixels = g_malloc(row_size * height);
    for (unsigned y = 0; y < height; y += 2) {
        uint8_t *row = pixels + y * row_size;
        for (size_t x = 0; x < width; x++) {
            unsigned colour = frame->rgb[top + y / 2][left + x];
            row[BYTES_PER_PIXEL * x] = full_range(colour >> 6);
            row[BYTES_PER_PIXEL * x + 1] = full_range(colour >> 3);
            row[BYTES_PER_PIXEL * x + 2] = full_range(colour);
        }
        memcpy(row + row_size, row, row_size);
    }
    return zxc_png_encode(pixels, width, height, error);
}
