#include "rtl-bridge/snapshot.h"

#include <string.h>
#include <zlib.h>

enum { FORMAT_VERSION = 1, BUILD_NAME_BYTES = 48 };

typedef struct {
    uint32_t version;
    uint32_t checksum; /* of all that follows the header */
    char build[BUILD_NAME_BYTES];
    uint64_t state_size, extra_size;
} header;

/* An entry's name is a hash of all that went into the build, wherever the cache lies. */
static header make_header(const char *folder, const zxc_snapshot_parts *parts) {
    header made = {.version = FORMAT_VERSION, .state_size = parts->state_size, .extra_size = parts->extra_size};
    g_autofree char *name = g_path_get_basename(folder);
    g_strlcpy(made.build, name, sizeof made.build);
    return made;
}

static uint32_t checksum(const uint8_t *snapshot, size_t size) {
    return (uint32_t)crc32_z(0, snapshot + sizeof(header), size - sizeof(header));
}

GBytes *zxc_snapshot_pack(const char *folder, const zxc_snapshot_parts *parts) {
    header head = make_header(folder, parts);
    const size_t size = sizeof head + parts->state_size + parts->extra_size;
    uint8_t *bytes = g_malloc(size);
    memcpy(bytes + sizeof head, parts->state, parts->state_size);
    if (parts->extra_size > 0)
        memcpy(bytes + sizeof head + parts->state_size, parts->extra, parts->extra_size);
    head.checksum = checksum(bytes, size);
    memcpy(bytes, &head, sizeof head);
    return g_bytes_new_take(bytes, size);
}

bool zxc_snapshot_unpack(GBytes *snapshot, const char *folder, zxc_snapshot_parts *parts, GError **error) {
    const header wanted = make_header(folder, parts);
    gsize size = 0;
    const uint8_t *bytes = g_bytes_get_data(snapshot, &size);
    header head;
    if (size < sizeof head)
        return zxc_fail(error, "the snapshot is cut off");
    memcpy(&head, bytes, sizeof head);
    if (head.version != wanted.version || head.extra_size != wanted.extra_size ||
        memcmp(head.build, wanted.build, sizeof head.build) != 0)
        return zxc_fail(error, "the snapshot is of another design, or of another build of this one");
    if (size - sizeof head < head.extra_size || head.state_size != size - sizeof head - head.extra_size ||
        head.checksum != checksum(bytes, size))
        return zxc_fail(error, "the snapshot is damaged or cut off");
    parts->state = bytes + sizeof head;
    parts->state_size = head.state_size;
    parts->extra = parts->state + head.state_size;
    return true;
}
