#include "support/disk.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct written {
    uint32_t sector;
    struct written *replaced; /* the write to this sector before it, if any */
    uint8_t bytes[ZXC_DISK_SECTOR_SIZE];
} written;

struct zxc_disk {
    int file;
    uint32_t sectors;
    GPtrArray *writes;  /* of written, in order */
    GHashTable *latest; /* by sector; a value may be NULL */
};

static bool measure(zxc_disk *disk, const char *path, GError **error) {
    struct stat status;
    if (disk->file < 0 || fstat(disk->file, &status) != 0)
        return zxc_fail_errno(error, "cannot read %s", path);
    if (!S_ISREG(status.st_mode) && !S_ISBLK(status.st_mode))
        return zxc_fail(error, "%s is not a disk image: it is not a plain file", path);
    off_t size = lseek(disk->file, 0, SEEK_END);
    if (size < ZXC_DISK_SECTOR_SIZE)
        return zxc_fail(error, "%s is not a disk image: it is smaller than a sector of 512 bytes", path);
    disk->sectors = (uint32_t)MIN((size + ZXC_DISK_SECTOR_SIZE - 1) / ZXC_DISK_SECTOR_SIZE, UINT32_MAX);
    return true;
}

zxc_disk *zxc_disk_open(const char *path, GError **error) {
    g_autoptr(zxc_disk) disk = g_new0(zxc_disk, 1);
    disk->writes = g_ptr_array_new_with_free_func(g_free);
    disk->latest = g_hash_table_new(NULL, NULL);
    disk->file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    return measure(disk, path, error) ? g_steal_pointer(&disk) : NULL;
}

void zxc_disk_close(zxc_disk *disk) {
    if (disk->file >= 0)
        close(disk->file);
    g_ptr_array_unref(disk->writes);
    g_hash_table_unref(disk->latest);
    g_free(disk);
}

uint32_t zxc_disk_sectors(const zxc_disk *disk) {
    return disk->sectors;
}

bool zxc_disk_read(const zxc_disk *disk, uint32_t sector, uint8_t *bytes) {
    const written *write = g_hash_table_lookup(disk->latest, GUINT_TO_POINTER(sector));
    if (write) {
        memcpy(bytes, write->bytes, ZXC_DISK_SECTOR_SIZE);
        return true;
    }
    memset(bytes, 0, ZXC_DISK_SECTOR_SIZE);
    return pread(disk->file, bytes, ZXC_DISK_SECTOR_SIZE, (off_t)sector * ZXC_DISK_SECTOR_SIZE) > 0;
}

void zxc_disk_write(zxc_disk *disk, uint32_t sector, const uint8_t *bytes) {
    written *write = g_new(written, 1);
    write->sector = sector;
    write->replaced = g_hash_table_lookup(disk->latest, GUINT_TO_POINTER(sector));
    memcpy(write->bytes, bytes, ZXC_DISK_SECTOR_SIZE);
    g_ptr_array_add(disk->writes, write);
    g_hash_table_insert(disk->latest, GUINT_TO_POINTER(sector), write);
}

unsigned zxc_disk_writes(const zxc_disk *disk) {
    return disk->writes->len;
}

void zxc_disk_rewind(zxc_disk *disk, unsigned writes) {
    while (disk->writes->len > writes) {
        const written *last = disk->writes->pdata[disk->writes->len - 1];
        g_hash_table_insert(disk->latest, GUINT_TO_POINTER(last->sector), last->replaced);
        g_ptr_array_remove_index(disk->writes, disk->writes->len - 1);
    }
}
