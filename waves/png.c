#include "waves/png.h"

#include "support/error.h"

#include <png.h>

GBytes *zxc_png_encode(const uint8_t *rgb, unsigned width, unsigned height, GError **error) {
    png_image image = {.version = PNG_IMAGE_VERSION, .width = width, .height = height, .format = PNG_FORMAT_RGB};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    g_autofree void *encoded = g_malloc(size);
    if (!png_image_write_to_memory(&image, encoded, &size, 0, rgb, 0, NULL)) {
        zxc_fail(error, "cannot make a PNG of %u by %u pixels: %s", width, height, image.message);
        return NULL;
    }
    return g_bytes_new(encoded, size);
}
