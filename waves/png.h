/* Pictures as PNG. Pixels are red, green and blue bytes, row by row from the top left. */
#pragma once

#include <glib.h>
#include <stdint.h>

GBytes *zxc_png_encode(const uint8_t *rgb, unsigned width, unsigned height, GError **error);
