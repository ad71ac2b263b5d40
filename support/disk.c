#include "support/disk.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct zxc_disk {
    int *file; /* shared with its copies */
    uint32_t sectors;
    GHashTable *overlay; /* GBytes by sector */
};

static bool measure(zxc_disk *disk, const char *path, GError **error) {
    struct stat status;
    if (*disk->file < 0 || fstat(*disk->file, &status) != 0)
        return zxc_fail_errno(error, "cannot read %s", path);
    if (!S_ISREG(status.st_mode) && !S_ISBLK(status.st_mode))
        return zxc_fail(error, "%s is not a disk image: it is not a plain file", path);
    off_t size = lseek(*disk->file, 0, SEEK_END);
    if (size < ZXC_DISK_SECTOR_SIZE)
        return zxc_fail(error, "%s is not a disk image: it is smaller than a sector of 512 bytes", path);
    disk->sectors = (uint32_t)MIN((size + ZXC_DISK_SECTOR_SIZE - 1) / ZXC_DISK_SECTOR_SIZE, UINT32_MAX);
    return true;
}

static zxc_disk *new_disk(int *file, uint32_t sectors) {
    zxc_disk *disk = g_new(zxc_disk, 1);
    disk->file = file;
    disk->sectors = sectors;
    disk->overlay = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_bytes_unref);
    return disk;
}

zxc_disk *zxc_disk_open(const char *path, GError **error) {
    g_autoptr(zxc_disk) disk = new_disk(g_rc_box_alloc(sizeof(int)), 0);
    *disk->file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    return measure(disk, path, error) ? g_steal_pointer(&disk) : NULL;
}

static void share_sector(void *sector, void *bytes, void *overlay) {
    g_hash_table_insert(overlay, sector, g_bytes_ref(bytes));
}

zxc_disk *zxc_disk_copy(const zxc_disk *disk) {
    zxc_disk *copy = new_disk(g_rc_box_acquire(disk->file), disk->sectors);
    g_hash_table_foreach(disk->overlay, share_sector, copy->overlay);
    return copy;
}

static void close_file(void *file) {
    if (*(int *)file >= 0)
        close(*(int *)file);
}

void zxc_disk_close(zxc_disk *disk) {
    g_rc_box_release_full(disk->file, close_file);
    g_hash_table_unref(disk->overlay);
    g_free(disk);
}

uint32_t zxc_disk_sectors(const zxc_disk *disk) {
    return disk->sectors;
}

bool zxc_disk_read(const zxc_disk *disk, uint32_t sector, uint8_t *bytes) {
    GBytes *written = g_hash_table_lookup(disk->overlay, GUINT_TO_POINTER(sector));
    if (written) {
        memcpy(bytes, g_bytes_get_data(written, NULL), ZXC_DISK_SECTOR_SIZE);
        return true;
    }
    memset(bytes, 0, ZXC_DISK_SECTOR_SIZE);
    return pread(*disk->file, bytes, ZXC_DISK_SECTOR_SIZE, (off_t)sector * ZXC_DISK_SECTOR_SIZE) > 0;
}

void zxc_disk_write(zxc_disk *disk, uint32_t sector, const uint8_t *bytes) {
    g_hash_table_insert(disk->overlay, GUINT_TO_POINTER(sector), g_bytes_new(bytes, ZXC_DISK_SECTOR_SIZE));
}
