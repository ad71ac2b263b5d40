#include "tb/next/screenshot.h"

#include "model/next/machine.h"
#include "support/output.h"
#include "tb/next/picture.h"

/* Returns the shape of the frame that has just ended. */
static const zxc_video_geometry *run_to_end_of_frame(zxc_next *next, zxc_attachments *attachments, zxc_frame *frame) {
    zxc_next_inputs inputs = next->in;
    next->taken = 0;
    inputs.lines &= ~(uint32_t)ZXC_NEXT_IN_RESET;
    const zxc_video_output *pixel = &next->video.out;
    zxc_video_output last;
    do {
        last = *pixel;
        frame->rgb[last.line][last.column] = last.rgb;
        zxc_attachments_tick(attachments, &next->out, &inputs);
        zxc_next_tick(next, &inputs);
    } while (pixel->line >= last.line);
    return zxc_video_geometry_of(last.timing, last.hz60);
}

bool zxc_screenshot(const zxc_next *next, const zxc_attachments *attachments, const char *path, GError **error) {
    g_autofree zxc_next *copy = g_memdup2(next, zxc_next_size());
    g_autofree zxc_frame *frame = g_new0(zxc_frame, 1);
    zxc_attachments attached = zxc_attachments_copy(attachments);
    run_to_end_of_frame(copy, &attached, frame);
    const zxc_video_geometry *geometry = run_to_end_of_frame(copy, &attached, frame);
    zxc_attachments_clear(&attached);
    g_autoptr(GBytes) png = zxc_frame_png(frame, geometry, false, error);
    return png && zxc_write_file(path, g_bytes_get_data(png, NULL), g_bytes_get_size(png), error);
}
