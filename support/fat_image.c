#include "support/fat_image.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/folder.h"
#include "support/process.h"

#define IMAGE_NAME "disk.img"

enum { PARTITION_ENTRY = 446, ENTRY_TYPE = 4, ENTRY_START = 8, SIGNATURE = 510, FAT32_LBA = 0x0C };
enum { FIRST_SECTOR = 2048, CLUSTER_SECTORS = 32, CLUSTER_SIZE = CLUSTER_SECTORS * ZXC_DISK_SECTOR_SIZE };
enum { MOST_FILES = 100000, MOST_DEPTH = 32, FILES_IN_A_COMMAND = 256 };
static const uint64_t SPARE_BYTES = UINT64_C(2) << 30, MOST_BYTES = UINT64_C(30) << 30;

struct zxc_fat_image {
    char *source;
    char *folder;    /* temporary; it holds the image, or until `copied` a link to the user's */
    char *path;      /* of that */
    char *partition; /* as mtools names it, from within the folder */
    bool copied;
};

/* One folder of a tree that is to be copied. */
typedef struct {
    char *name;       /* on the disk */
    GPtrArray *files; /* absolute paths, sorted */
} listed_folder;

typedef struct {
    GPtrArray *folders; /* of listed_folder, each after its parent */
    unsigned entries_left;
    uint64_t bytes_left;
} listing;

static void free_listed_folder(void *data) {
    listed_folder *folder = data;
    g_free(folder->name);
    g_ptr_array_unref(folder->files);
    g_free(folder);
}

static int by_text(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static GPtrArray *sorted_entries(const char *path, GError **error) {
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    if (!folder) {
        zxc_fail_errno(error, "cannot read the folder %s", path);
        return NULL;
    }
    GPtrArray *entries = g_ptr_array_new_with_free_func(g_free);
    for (const char *entry; (entry = g_dir_read_name(folder));)
        if (!g_str_equal(entry, ".git") && !g_str_equal(entry, "zxcosim-out"))
            g_ptr_array_add(entries, g_strdup(entry));
    g_ptr_array_sort(entries, by_text);
    return entries;
}

static bool check_name(const char *path, const char *entry, GHashTable *seen, GError **error) {
    if (!g_utf8_validate(entry, -1, NULL) || strpbrk(entry, "\"*:<>?\\|\t\n\r"))
        return zxc_fail(error, "%s cannot go on a FAT disk, where a name is text with none of \"*:<>?\\|", path);
    return g_hash_table_add(seen, g_utf8_casefold(entry, -1)) ||
           zxc_fail(error, "%s cannot go on a FAT disk: a name beside it differs only in letter case", path);
}

/* Links are followed. What is neither a file nor a folder is left out. */
static bool list_tree(listing *list, const char *path, const char *name, unsigned depth, GError **error) {
    if (depth > MOST_DEPTH)
        return zxc_fail(error, "%s lies too deep for a FAT disk; does a link lead back to its own folder?", path);
    g_autoptr(GPtrArray) entries = sorted_entries(path, error);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    listed_folder *folder = g_new(listed_folder, 1);
    *folder = (listed_folder){g_strdup(name), g_ptr_array_new_with_free_func(g_free)};
    g_ptr_array_add(list->folders, folder);
    for (unsigned i = 0; entries && i < entries->len; i++) {
        g_autofree char *child = g_build_filename(path, entries->pdata[i], NULL);
        g_autofree char *child_name = g_build_filename(name, entries->pdata[i], NULL);
        struct stat status;
        if (stat(child, &status) != 0 || !(S_ISREG(status.st_mode) || S_ISDIR(status.st_mode)))
            continue;
        uint64_t size = (uint64_t)status.st_size + CLUSTER_SIZE;
        if (list->entries_left-- == 0 || size > list->bytes_left || status.st_size > UINT32_MAX)
            return zxc_fail(error, "%s does not fit: the disk takes 100,000 files and 30 GB, and 4 GB in a file",
                            child);
        list->bytes_left -= size;
        if (!check_name(child, entries->pdata[i], seen, error))
            return false;
        if (S_ISREG(status.st_mode))
            g_ptr_array_add(folder->files, g_steal_pointer(&child));
        else if (!list_tree(list, child, child_name, depth + 1, error))
            return false;
    }
    return entries;
}

/* Lowers `*bytes` by the room that the files take. */
static GPtrArray *list_folders(const char *path, const char *name, unsigned files, uint64_t *bytes, GError **error) {
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    g_autoptr(GPtrArray) folders = g_ptr_array_new_with_free_func(free_listed_folder);
    listing list = {folders, files, *bytes};
    bool listed = list_tree(&list, absolute, name, 0, error);
    *bytes = list.bytes_left;
    return listed ? g_steal_pointer(&folders) : NULL;
}

bool zxc_fat_folder_fits(const char *path, unsigned files, uint64_t bytes) {
    g_autoptr(GPtrArray) folders = list_folders(path, "", files, &bytes, NULL);
    return folders;
}

/* With `status`, a program that fails is no error. */
static bool run(const zxc_fat_image *image, const char *const *argv, int *status, GError **error) {
    /* Every file is dated 1 January 2024, and the user's settings for mtools do not count. */
    static const char *const settings[][2] = {
        {"SOURCE_DATE_EPOCH", "1704067200"}, {"TZ", "UTC"}, {"LC_ALL", "C.UTF-8"}, {"MTOOLS_SKIP_CHECK", "1"},
        {"MTOOLSRC", "/dev/null"},           {"HOME", "."}};
    g_auto(GStrv) environment = g_get_environ();
    for (size_t i = 0; i < G_N_ELEMENTS(settings); i++)
        environment = g_environ_setenv(environment, settings[i][0], settings[i][1], true);
    g_autoptr(GString) said = g_string_new("");
    zxc_process process = {.argv = argv,
                           .folder = image->folder,
                           .environment = (const char *const *)environment,
                           .package = g_str_has_suffix(argv[0], "mkfs.fat") ? "dosfstools" : "mtools",
                           .err = said};
    if (!zxc_process_run(&process, error))
        return false;
    if (status)
        *status = process.status;
    return status || process.status == 0 ||
           zxc_fail(error, "cannot make a disk from %s: %s says: %s", image->source, argv[0], g_strstrip(said->str));
}

/* mtools takes the name of what exists already as a pattern. */
static char *pattern_of(const char *name) {
    GString *pattern = g_string_new(name);
    g_string_replace(pattern, "[", "[[]", 0);
    return g_string_free(g_string_prepend(pattern, "::/"), false);
}

static char *new_name(const char *name) {
    const char *slash = strrchr(name, '/');
    g_autofree char *parent = g_strndup(name, slash ? (size_t)(slash + 1 - name) : 0);
    g_autofree char *pattern = pattern_of(parent);
    return g_strconcat(pattern, slash ? slash + 1 : name, NULL);
}

/* Gives the names to a command, so many at a time, and then `last` unless it is NULL. */
static bool run_over(const zxc_fat_image *image, const char *program, const char *on_clash, const GPtrArray *names,
                     const char *last, int *status, GError **error) {
    for (unsigned done = 0; done < names->len;) {
        const char *argv[FILES_IN_A_COMMAND + 2] = {program, "-i", image->partition, on_clash};
        unsigned count = g_strv_length((char **)argv);
        while (count < FILES_IN_A_COMMAND && done < names->len)
            argv[count++] = names->pdata[done++];
        argv[count] = last;
        if (!run(image, argv, status, error))
            return false;
    }
    return true;
}

/* Those on the way to `name`, and then `folders`, which may be NULL. One that is there already is skipped. Any other
 * failure shows when a file is copied into it. */
static bool make_folders(const zxc_fat_image *image, const char *name, const GPtrArray *folders, GError **error) {
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    int ignored = 0;
    for (const char *slash = strchr(name, '/'); slash; slash = strchr(slash + 1, '/')) {
        g_autofree char *parent = g_strndup(name, (size_t)(slash - name));
        g_ptr_array_add(names, new_name(parent));
    }
    for (unsigned i = *name ? 0 : 1; folders && i < folders->len; i++)
        g_ptr_array_add(names, new_name(((const listed_folder *)folders->pdata[i])->name));
    return run_over(image, "mmd", "-Ds", names, NULL, &ignored, error);
}

static bool copy_folders(const zxc_fat_image *image, const char *name, const GPtrArray *folders, GError **error) {
    bool ok = make_folders(image, name, folders, error);
    for (unsigned i = 0; ok && i < folders->len; i++) {
        const listed_folder *folder = folders->pdata[i];
        g_autofree char *inside = g_strconcat(folder->name, *folder->name ? "/" : "", NULL);
        g_autofree char *target = pattern_of(inside);
        ok = run_over(image, "mcopy", "-QDo", folder->files, target, NULL, error);
    }
    return ok;
}

static bool write_partition_table(const zxc_fat_image *image, uint32_t sectors, GError **error) {
    uint8_t table[ZXC_DISK_SECTOR_SIZE] = {[PARTITION_ENTRY + ENTRY_TYPE] = FAT32_LBA, [SIGNATURE] = 0x55, 0xAA};
    uint32_t extent[] = {GUINT32_TO_LE(FIRST_SECTOR), GUINT32_TO_LE(sectors - FIRST_SECTOR)};
    memcpy(table + PARTITION_ENTRY + ENTRY_START, extent, sizeof extent);
    return g_file_set_contents_full(image->path, (const char *)table, sizeof table, G_FILE_SET_CONTENTS_NONE, 0600,
                                    error) &&
           (truncate(image->path, (off_t)sectors * ZXC_DISK_SECTOR_SIZE) == 0 ||
            zxc_fail_errno(error, "cannot write %s", image->path));
}

static bool make_from_folder(zxc_fat_image *image, GError **error) {
    uint64_t left = MOST_BYTES;
    g_autoptr(GPtrArray) folders = list_folders(image->source, "", MOST_FILES, &left, error);
    /* A user's PATH often lacks it. */
    const char *mkfs = access("/sbin/mkfs.fat", X_OK) == 0 ? "/sbin/mkfs.fat" : "mkfs.fat";
    g_autofree char *layout =
        g_strdup_printf("-F32 -s%d -h%d --offset=%d", CLUSTER_SECTORS, FIRST_SECTOR, FIRST_SECTOR);
    g_auto(GStrv) words = g_strsplit(layout, " ", -1);
    const char *argv[] = {mkfs, "--invariant", words[0], words[1], words[2], words[3], IMAGE_NAME, NULL};
    uint64_t megabytes = (MOST_BYTES - left + SPARE_BYTES) >> 20;
    image->partition = g_strdup_printf(IMAGE_NAME "@@%dS", FIRST_SECTOR);
    image->copied = true;
    return folders && write_partition_table(image, (uint32_t)((megabytes << 20) / ZXC_DISK_SECTOR_SIZE), error) &&
           run(image, argv, NULL, error) && copy_folders(image, "", folders, error);
}

static bool link_to_image(zxc_fat_image *image, GError **error) {
    enum { FAT16_NAME = 54, FAT32_NAME = 82 };
    g_autoptr(zxc_disk) disk = zxc_disk_open(image->source, error);
    g_autofree char *absolute = g_canonicalize_filename(image->source, NULL);
    uint8_t first[ZXC_DISK_SECTOR_SIZE];
    uint32_t start = 0;
    if (!disk)
        return false;
    if (!zxc_disk_read(disk, 0, first) || symlink(absolute, image->path) != 0)
        return zxc_fail_errno(error, "cannot read %s", image->source);
    if (memcmp(first + FAT16_NAME, "FAT", 3) != 0 && memcmp(first + FAT32_NAME, "FAT", 3) != 0)
        memcpy(&start, first + PARTITION_ENTRY + ENTRY_START, sizeof start);
    image->partition = g_strdup_printf(IMAGE_NAME "@@%uS", GUINT32_FROM_LE(start));
    return true;
}

/* The copy is sparse, since most of a card's image is empty. */
static bool make_writable(zxc_fat_image *image, GError **error) {
    g_autofree char *absolute = g_canonicalize_filename(image->source, NULL);
    const char *argv[] = {"cp", "--sparse=always", "--no-preserve=mode", absolute, IMAGE_NAME, NULL};
    if (!image->copied && unlink(image->path) != 0)
        return zxc_fail_errno(error, "cannot remove %s", image->path);
    image->copied = image->copied || run(image, argv, NULL, error);
    return image->copied;
}

zxc_fat_image *zxc_fat_image_new(const char *folder_or_image, GError **error) {
    g_autoptr(zxc_fat_image) image = g_new0(zxc_fat_image, 1);
    image->source = g_strdup(folder_or_image);
    image->folder = g_dir_make_tmp("zxcosim-disk-XXXXXX", error);
    if (!image->folder)
        return NULL;
    image->path = g_build_filename(image->folder, IMAGE_NAME, NULL);
    bool is_folder = g_file_test(folder_or_image, G_FILE_TEST_IS_DIR);
    return (is_folder ? make_from_folder(image, error) : link_to_image(image, error)) ? g_steal_pointer(&image) : NULL;
}

void zxc_fat_image_free(zxc_fat_image *image) {
    if (image->folder)
        zxc_remove_tree(image->folder);
    g_free(image->source);
    g_free(image->folder);
    g_free(image->path);
    g_free(image->partition);
    g_free(image);
}

bool zxc_fat_image_read(zxc_fat_image *image, const char *name, GBytes **bytes, GError **error) {
    g_autofree char *pattern = pattern_of(name);
    g_autofree char *path = g_build_filename(image->folder, "file", NULL);
    int status = 0;
    char *content = NULL;
    size_t size = 0;
    *bytes = NULL;
    if (!run(image, (const char *[]){"mcopy", "-i", image->partition, "-n", pattern, "file", NULL}, &status, error))
        return false;
    if (status == 0 && g_file_get_contents(path, &content, &size, NULL))
        *bytes = g_bytes_new_take(content, size);
    zxc_remove_tree(path);
    return true;
}

bool zxc_fat_image_add_bytes(zxc_fat_image *image, const char *name, const void *bytes, size_t size, GError **error) {
    g_autofree char *target = new_name(name);
    g_autofree char *path = g_build_filename(image->folder, "added", NULL);
    return make_writable(image, error) && make_folders(image, name, NULL, error) &&
           g_file_set_contents_full(path, bytes, (gssize)size, G_FILE_SET_CONTENTS_NONE, 0600, error) &&
           run(image, (const char *[]){"mcopy", "-i", image->partition, "-Do", "added", target, NULL}, NULL, error);
}

bool zxc_fat_image_add_folder(zxc_fat_image *image, const char *name, const char *path, GError **error) {
    uint64_t left = MOST_BYTES;
    g_autoptr(GPtrArray) folders = list_folders(path, name, MOST_FILES, &left, error);
    return folders && make_writable(image, error) && copy_folders(image, name, folders, error);
}

zxc_disk *zxc_fat_image_open(const zxc_fat_image *image, GError **error) {
    return zxc_disk_open(image->path, error);
}
