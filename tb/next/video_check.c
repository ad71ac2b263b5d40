#include "tb/next/video_check.h"

enum { RED = 0700, WHITE = 0777 };

/* All that is wrong in one frame. */
struct zxc_video_damage {
    zxc_video_output first; /* the model's */
    uint16_t first_rgb;     /* the device's */
    uint64_t digest;
    unsigned frame;

    unsigned pixels;
    unsigned by_layer[ZXC_LAYER_COUNT];
    unsigned other_plane_shown; /* pixels in which the device has the colour of a plane that the model covers */
    unsigned always_enabled;    /* the layers that were on at every wrong pixel */
    unsigned left, right, bottom;
    bool wrong[ZXC_FRAME_LINES][ZXC_FRAME_COLUMNS];
    zxc_frame device; /* where it is wrong */
};

static const zxc_next_part part_of_layer[ZXC_LAYER_COUNT] = {
    [ZXC_LAYER_BLANK] = ZXC_NEXT_PART_SYNC,      [ZXC_LAYER_BORDER] = ZXC_NEXT_PART_ULA,
    [ZXC_LAYER_ULA] = ZXC_NEXT_PART_ULA,         [ZXC_LAYER_LORES] = ZXC_NEXT_PART_LORES,
    [ZXC_LAYER_LAYER2] = ZXC_NEXT_PART_LAYER2,   [ZXC_LAYER_TILEMAP] = ZXC_NEXT_PART_TILEMAP,
    [ZXC_LAYER_SPRITES] = ZXC_NEXT_PART_SPRITES, [ZXC_LAYER_STENCIL] = ZXC_NEXT_PART_MIXER,
    [ZXC_LAYER_BLEND] = ZXC_NEXT_PART_MIXER,     [ZXC_LAYER_FALLBACK] = ZXC_NEXT_PART_MIXER,
};

zxc_video_check *zxc_video_check_new(zxc_next_parts device_parts) {
    zxc_video_check *check = g_new0(zxc_video_check, 1);
    check->parts = device_parts;
    return check;
}

void zxc_video_check_free(zxc_video_check *check) {
    if (check) {
        g_free(check->damage);
        g_free(check);
    }
}

/* A layer that is switched on can change a pixel that it does not cover, by stencil or by blending. */
static bool needs_missing_part(const zxc_video_check *check, const zxc_video_output *pixel) {
    bool mixed = part_of_layer[pixel->layer] == ZXC_NEXT_PART_MIXER;
    for (unsigned layer = ZXC_LAYER_LORES; layer <= ZXC_LAYER_SPRITES; layer++) {
        bool involved = layer == pixel->layer || (mixed && pixel->enabled >> layer & 1);
        if (involved && !(check->parts & ZXC_NEXT_PART_BIT(part_of_layer[layer])))
            return true;
    }
    return false;
}

/* The plane that has this colour at the pixel, or -1. */
static int plane_with_colour(const zxc_video_output *pixel, uint16_t rgb) {
    for (int plane = 0; plane < ZXC_PLANES && pixel->layer != ZXC_LAYER_BLANK; plane++)
        if (pixel->planes[plane] == rgb)
            return plane;
    return -1;
}

static bool is_stencilled(const zxc_video_output *pixel, uint16_t rgb) {
    return pixel->layer != ZXC_LAYER_BLANK && (pixel->planes[ZXC_PLANE_ULA] & pixel->planes[ZXC_PLANE_TILEMAP]) == rgb;
}

void zxc_video_check_forget(zxc_video_check *check) {
    g_clear_pointer(&check->damage, g_free);
}

bool zxc_video_check_differ(zxc_video_check *check, const zxc_video_output *pixel, uint16_t actual) {
    if (needs_missing_part(check, pixel)) {
        check->excused_ticks++;
        return false;
    }
    zxc_video_damage *damage = check->damage;
    if (!damage) {
        damage = check->damage = g_new0(zxc_video_damage, 1);
        damage->first = *pixel;
        damage->first_rgb = actual;
        damage->first.rgb = check->model.rgb[pixel->line][pixel->column];
        damage->frame = check->frame;
        damage->always_enabled = pixel->enabled;
        damage->left = pixel->column;
    }
    if (damage->wrong[pixel->line][pixel->column])
        return true; /* the second tick of the same pixel */
    damage->wrong[pixel->line][pixel->column] = true;
    damage->device.rgb[pixel->line][pixel->column] = actual;
    damage->pixels++;
    damage->by_layer[pixel->layer]++;
    damage->other_plane_shown += plane_with_colour(pixel, actual) >= 0 || is_stencilled(pixel, actual);
    damage->always_enabled &= pixel->enabled;
    damage->left = MIN(damage->left, pixel->column);
    damage->right = MAX(damage->right, pixel->column);
    damage->bottom = pixel->line;
    damage->digest = zxc_stir(damage->digest, (uint64_t)pixel->line << 32 | (uint64_t)pixel->column << 16 | actual);
    return true;
}

/* The model's layer is no sure guide, for a faulty layer may draw where it should not. */
static zxc_next_part likeliest_part(const zxc_video_damage *damage) {
    if (damage->other_plane_shown == damage->pixels)
        return ZXC_NEXT_PART_MIXER;
    unsigned by_part[ZXC_NEXT_PART_COUNT] = {0};
    zxc_next_part likeliest = part_of_layer[damage->first.layer];
    for (unsigned layer = 0; layer < ZXC_LAYER_COUNT; layer++) {
        bool alone = damage->always_enabled == 1U << layer && damage->first.enabled == 1U << layer;
        if (alone && damage->by_layer[ZXC_LAYER_BLANK] == 0)
            return part_of_layer[layer];
        zxc_next_part part = part_of_layer[layer];
        by_part[part] += damage->by_layer[layer];
        likeliest = by_part[part] > by_part[likeliest] ? part : likeliest;
    }
    return likeliest;
}

char *zxc_video_place(unsigned frame, const zxc_video_output *pixel) {
    const zxc_video_geometry *geometry = zxc_video_geometry_of(pixel->timing, pixel->hz60);
    return g_strdup_printf("frame %u, line %u, column %u (paper x %g, y %d)", frame, pixel->line, pixel->column,
                           pixel->column / 2.0 - geometry->paper_left, pixel->line - geometry->paper_top);
}

static char *describe_difference(const zxc_video_damage *damage) {
    static const zxc_video_layer layer_of_plane[ZXC_PLANES] = {ZXC_LAYER_ULA, ZXC_LAYER_LAYER2, ZXC_LAYER_SPRITES,
                                                               ZXC_LAYER_TILEMAP};
    unsigned got = damage->first_rgb;
    unsigned wanted = damage->first.rgb;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "rgb is %u,%u,%u, expected %u,%u,%u (%s)", got >> 6, got >> 3 & 7, got & 7, wanted >> 6,
                    wanted >> 3 & 7, wanted & 7, zxc_video_layer_name(damage->first.layer));
    int plane = plane_with_colour(&damage->first, damage->first_rgb);
    if (plane >= 0) {
        g_string_append_printf(text, ": the core shows the colour of the %s plane",
                               zxc_video_layer_name(layer_of_plane[plane]));
    }
    return g_string_free(text, false);
}

static char *describe_extent(const zxc_video_check *check) {
    const zxc_video_damage *damage = check->damage;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%u wrong pixel%s %s, in lines %u to %u and columns %u to %u;", damage->pixels,
                    damage->pixels == 1 ? "" : "s", check->complete ? "in this frame" : "before the run ended",
                    damage->first.line, damage->bottom, damage->left, damage->right);
    const char *separator = " the model's layer:";
    for (unsigned layer = 0; layer < ZXC_LAYER_COUNT; layer++) {
        if (damage->by_layer[layer]) {
            g_string_append_printf(text, "%s %s %u", separator, zxc_video_layer_name(layer), damage->by_layer[layer]);
            separator = ",";
        }
    }
    return g_string_free(text, false);
}

static uint16_t dim_grey(unsigned colour) {
    unsigned level = ((colour >> 6) + (colour >> 3 & 7) + (colour & 7)) / 8;
    return (uint16_t)(level * 0111);
}

/* The difference is the model's picture in dim grey, with the wrong pixels red. White lines lead the eye to the
 * first of them. */
static uint16_t picture_colour(const zxc_video_check *check, unsigned picture, unsigned line, unsigned column) {
    enum { CLEARANCE = 8 };
    const zxc_video_damage *damage = check->damage;
    bool wrong = damage->wrong[line][column];
    if (!check->complete && line > check->line)
        return 0; /* the run ended before this line was drawn */
    if (picture != ZXC_PICTURE_DIFFERENCE)
        return (wrong && picture == ZXC_PICTURE_DEVICE ? &damage->device : &check->model)->rgb[line][column];
    if (wrong)
        return RED;
    bool pointer = (line == damage->first.line && column + 2 * CLEARANCE < damage->first.column) ||
                   (column == damage->first.column && line + CLEARANCE < damage->first.line);
    return pointer ? WHITE : dim_grey(check->model.rgb[line][column]);
}

static GBytes *draw(const zxc_video_check *check, unsigned picture, const zxc_video_geometry *geometry) {
    g_autofree zxc_frame *frame = g_new(zxc_frame, 1);
    for (unsigned line = 0; line < ZXC_FRAME_LINES; line++)
        for (unsigned column = 0; column < ZXC_FRAME_COLUMNS; column++)
            frame->rgb[line][column] = picture_colour(check, picture, line, column);
    return zxc_frame_png(frame, geometry, check->damage->by_layer[ZXC_LAYER_BLANK] > 0, NULL);
}

zxc_video_finding *zxc_video_check_finding(const zxc_video_check *check, bool with_pictures) {
    const zxc_video_damage *damage = check->damage;
    const zxc_video_output *first = &damage->first;
    const zxc_video_geometry *geometry = zxc_video_geometry_of(first->timing, first->hz60);
    g_autoptr(zxc_video_finding) finding = g_new(zxc_video_finding, 1);
    *finding = (zxc_video_finding){
        .part = likeliest_part(damage),
        .digest = damage->digest,
        .frame = damage->frame,
        .line = first->line,
        .column = first->column,
        .model_rgb = first->rgb,
        .device_rgb = damage->first_rgb,
        .layer = first->layer,
        .wrong_pixels = damage->pixels,
        .where = zxc_video_place(damage->frame, first),
        .what = describe_difference(damage),
        .extent = describe_extent(check),
    };
    for (unsigned picture = 0; picture < ZXC_PICTURES && with_pictures; picture++)
        finding->png[picture] = draw(check, picture, geometry);
    return g_steal_pointer(&finding);
}

void zxc_video_finding_free(zxc_video_finding *finding) {
    if (!finding)
        return;
    for (unsigned picture = 0; picture < ZXC_PICTURES; picture++)
        g_clear_pointer(&finding->png[picture], g_bytes_unref);
    g_free(finding->where);
    g_free(finding->what);
    g_free(finding->extent);
    g_free(finding);
}
