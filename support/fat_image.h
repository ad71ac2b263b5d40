/* The image of a FAT disk, made from a folder or taken from a file, to which files can be added. The user's folder or
 * image is only read: changes go to a temporary copy. The same files always give the same image. It runs mtools and
 * mkfs.fat.
 *
 * A name on the disk is a path from its root, with no leading slash. The root is "". */
#pragma once

#include "support/disk.h"

typedef struct zxc_fat_image zxc_fat_image;

/* An image may have a partition table or none. A folder becomes one FAT32 partition, with 2 GB to spare. */
zxc_fat_image *zxc_fat_image_new(const char *folder_or_image, GError **error);
void zxc_fat_image_free(zxc_fat_image *image);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_fat_image, zxc_fat_image_free)

/* Sets `*bytes` to the file, or to NULL if the disk has none of that name, or is not FAT. */
bool zxc_fat_image_read(zxc_fat_image *image, const char *name, GBytes **bytes, GError **error);

/* These make the folders on the way, and replace files of the same name. */
bool zxc_fat_image_add_bytes(zxc_fat_image *image, const char *name, const void *bytes, size_t size, GError **error);
/* All below `path`, except .git and zxcosim-out. */
bool zxc_fat_image_add_folder(zxc_fat_image *image, const char *name, const char *path, GError **error);
/* Whether that would take the folder, and copy at most so many files and bytes. */
bool zxc_fat_folder_fits(const char *path, unsigned files, uint64_t bytes);

/* The disk outlasts the image. */
zxc_disk *zxc_fat_image_open(const zxc_fat_image *image, GError **error);
