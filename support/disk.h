/* A disk image that is only ever read. Writes go to an overlay in memory. */
#pragma once

#include <stdint.h>

#include "support/error.h"

enum { ZXC_DISK_SECTOR_SIZE = 512 };

typedef struct zxc_disk zxc_disk;

/* The file may be removed once it is open. A last sector that is cut short is filled with zeros. */
zxc_disk *zxc_disk_open(const char *path, GError **error);
/* The disk as it now stands, with an overlay of its own. */
zxc_disk *zxc_disk_copy(const zxc_disk *disk);
void zxc_disk_close(zxc_disk *disk);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_disk, zxc_disk_close)

uint32_t zxc_disk_sectors(const zxc_disk *disk);
/* False if the file cannot be read. */
bool zxc_disk_read(const zxc_disk *disk, uint32_t sector, uint8_t *bytes);
void zxc_disk_write(zxc_disk *disk, uint32_t sector, const uint8_t *bytes);
