/* Disk images, their overlays, and FAT images made from folders. */
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#include "support/fat_image.h"
#include "support/output.h"
#include "tests/testing.h"

enum { SIZE = ZXC_DISK_SECTOR_SIZE };

static void put_file(const char *name, const char *text) {
    g_autofree char *path = scratch_path(name);
    assert_true(zxc_write_file(path, text, strlen(text), NULL));
}

static zxc_fat_image *image_of(const char *name, GError **error) {
    g_autofree char *path = scratch_path(name);
    return zxc_fat_image_new(path, error);
}

static void expect_file(zxc_fat_image *image, const char *name, const char *text) {
    g_autoptr(GBytes) bytes = NULL;
    assert_true(zxc_fat_image_read(image, name, &bytes, NULL));
    assert_int_equal(bytes != NULL, text != NULL);
    if (text) {
        assert_int_equal(g_bytes_get_size(bytes), strlen(text));
        assert_memory_equal(g_bytes_get_data(bytes, NULL), text, strlen(text));
    }
}

static uint8_t first_byte(const zxc_disk *disk, uint32_t sector) {
    uint8_t bytes[SIZE];
    assert_true(zxc_disk_read(disk, sector, bytes));
    return bytes[0];
}

/* The first 4 MB, which hold all that a small folder puts on a disk. */
static GBytes *head_of(const zxc_fat_image *image) {
    enum { SECTORS = 8192 };
    g_autoptr(zxc_disk) disk = zxc_fat_image_open(image, NULL);
    uint8_t *bytes = g_malloc((size_t)SECTORS * SIZE);
    for (uint32_t sector = 0; sector < SECTORS; sector++)
        assert_true(zxc_disk_read(disk, sector, bytes + (size_t)sector * SIZE));
    return g_bytes_new_take(bytes, (size_t)SECTORS * SIZE);
}

static void writes_go_to_an_overlay(void **state) {
    (void)state;
    const uint8_t content[SIZE + 1] = {1, [SIZE] = 2};
    g_autofree char *path = scratch_file("plain.img", content, sizeof content);
    g_autoptr(zxc_disk) disk = zxc_disk_open(path, NULL);
    assert_int_equal(zxc_disk_sectors(disk), 2);
    zxc_disk_write(disk, 1, (uint8_t[SIZE]){3});
    g_autoptr(zxc_disk) earlier = zxc_disk_copy(disk);
    zxc_disk_write(disk, 0, (uint8_t[SIZE]){4});
    zxc_disk_write(disk, 1, (uint8_t[SIZE]){5});
    assert_int_equal(first_byte(disk, 1), 5);
    g_autoptr(zxc_disk) again = zxc_disk_open(path, NULL);
    assert_int_equal(first_byte(again, 1), 2);
    assert_int_equal(first_byte(earlier, 0), 1);
    assert_int_equal(first_byte(earlier, 1), 3);
}

static void a_folder_keeps_its_names(void **state) {
    (void)state;
    static const char *const names[] = {"-n", "Santa's [1]/a [b].txt", "Santa's [1]/deep/caf\xC3\xA9", "Santa's 1/x"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *name = g_strconcat("names@@1/", names[i], NULL);
        put_file(name, names[i]);
    }
    put_file("names@@1/.git/HEAD", "no");
    g_autoptr(zxc_fat_image) image = image_of("names@@1", NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        expect_file(image, names[i], names[i]);
    expect_file(image, ".git/HEAD", NULL);
}

static void the_same_files_give_the_same_image(void **state) {
    (void)state;
    put_file("one/a", "1");
    put_file("one/b", "2");
    g_autoptr(zxc_fat_image) one = image_of("one", NULL);
    g_usleep(UINT64_C(2) * G_USEC_PER_SEC); /* FAT keeps times in steps of two seconds */
    put_file("two/b", "2");
    put_file("two/a", "1");
    g_autoptr(zxc_fat_image) two = image_of("two", NULL);
    g_autoptr(GBytes) first = head_of(one), second = head_of(two);
    assert_true(g_bytes_equal(first, second));
}

static void adding_leaves_the_users_image_alone(void **state) {
    (void)state;
    put_file("base/sys/old", "old");
    g_autoptr(zxc_fat_image) made = image_of("base", NULL);
    g_autoptr(GBytes) head = head_of(made);
    g_autofree char *path = scratch_file("user.img", g_bytes_get_data(head, NULL), g_bytes_get_size(head));
    g_autoptr(zxc_fat_image) changed = image_of("user.img", NULL);
    assert_true(zxc_fat_image_add_bytes(changed, "SYS/OLD", "new", 3, NULL));
    assert_true(zxc_fat_image_add_bytes(changed, "sys/more/file", "added", 5, NULL));
    expect_file(changed, "sys/old", "new");
    expect_file(changed, "sys/more/file", "added");
    g_autoptr(zxc_fat_image) original = image_of("user.img", NULL);
    g_autoptr(GBytes) after = head_of(original);
    assert_true(g_bytes_equal(head, after));
}

static void expect_refusal(const char *name, const char *reason) {
    g_autoptr(GError) error = NULL;
    assert_null(image_of(name, &error));
    if (!strstr(error->message, reason))
        fail_msg("%s", error->message);
}

static void bad_sources_are_named(void **state) {
    (void)state;
    put_file("tiny", "x");
    put_file("case/A", "");
    put_file("case/a", "");
    put_file("colon/a:b", "");
    put_file("loop/a", "");
    g_autofree char *link = scratch_path("loop/again");
    assert_int_equal(symlink(".", link), 0);
    expect_refusal("absent", "No such file");
    expect_refusal("tiny", "smaller than a sector");
    expect_refusal("case", "letter case");
    expect_refusal("colon", "a:b cannot go on a FAT disk");
    expect_refusal("loop", "too deep");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(writes_go_to_an_overlay),
        cmocka_unit_test(a_folder_keeps_its_names),
        cmocka_unit_test(the_same_files_give_the_same_image),
        cmocka_unit_test(adding_leaves_the_users_image_alone),
        cmocka_unit_test(bad_sources_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
