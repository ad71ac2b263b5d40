/* The SD card at its pins, with no machine. */
#include <string.h>

#include "model/board/sd_card.h"
#include "tests/testing.h"

enum { SECTORS = 4, SIZE = ZXC_SD_SECTOR_SIZE, IDLE = 0x01, ILLEGAL = 0x04, BAD_CRC = 0x08, BAD_PARAMETER = 0x40 };

static zxc_sd_card card;
static uint8_t stored[SECTORS][SIZE];
static bool medium_works;

static bool read_sector(void *context, uint32_t sector, uint8_t *bytes) {
    (void)context;
    memcpy(bytes, stored[sector], SIZE);
    return medium_works;
}

static bool write_sector(void *context, uint32_t sector, const uint8_t *bytes) {
    (void)context;
    memcpy(stored[sector], bytes, SIZE);
    return medium_works;
}

static zxc_sd_medium medium;

static bool drive(bool select, bool clock, bool data) {
    return zxc_sd_card_tick(&card, &(zxc_sd_card_inputs){select, clock, data}, &medium);
}

static uint8_t exchange(uint8_t byte) {
    unsigned answer = 0;
    for (int bit = 7; bit >= 0; bit--) {
        bool level = drive(true, false, byte >> bit & 1);
        assert_int_equal(drive(true, true, byte >> bit & 1), level);
        answer = answer << 1 | level;
    }
    drive(true, false, true);
    return (uint8_t)answer;
}

static void expect_bytes(const char *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        assert_int_equal(exchange(0xFF), (uint8_t)bytes[i]);
}
#define EXPECT(text) expect_bytes(text, sizeof(text) - 1)

static uint8_t command(unsigned number, uint32_t argument, uint8_t crc) {
    exchange((uint8_t)(0x40 | number));
    for (int shift = 24; shift >= 0; shift -= 8)
        exchange((uint8_t)(argument >> shift));
    exchange(crc);
    EXPECT("\xFF");
    return exchange(0xFF);
}

static void expect_sector(unsigned sector) {
    EXPECT("\xFF\xFE");
    expect_bytes((const char *)stored[sector], SIZE);
    exchange(0xFF);
    exchange(0xFF);
}

static uint8_t send_block(uint8_t token, uint8_t fill, uint16_t crc) {
    exchange(0xFF);
    exchange(token);
    for (unsigned i = 0; i < SIZE; i++)
        exchange(fill);
    exchange((uint8_t)(crc >> 8));
    exchange((uint8_t)crc);
    uint8_t answer = exchange(0xFF) & 0x1F;
    EXPECT("\x00\xFF");
    return answer;
}

static int power_on(void **state) {
    (void)state;
    card = (zxc_sd_card){0};
    medium = (zxc_sd_medium){SECTORS, read_sector, write_sector, NULL};
    medium_works = true;
    for (unsigned i = 0; i < sizeof stored; i++)
        stored[i / SIZE][i % SIZE] = (uint8_t)(i % 251);
    return 0;
}

static int make_ready(void **state) {
    power_on(state);
    return command(1, 0, 0xFF);
}

static void starts_as_an_sdhc_card(void **state) {
    (void)state;
    assert_int_equal(command(0, 0, 0x95), IDLE);
    assert_int_equal(command(17, 0, 0xFF), IDLE | ILLEGAL);
    assert_int_equal(command(8, 0x1AA, 0xFF), IDLE | BAD_CRC);
    assert_int_equal(command(8, 0x1AA, 0x87), IDLE);
    EXPECT("\x00\x00\x01\xAA\xFF");
    assert_int_equal(command(41, 1U << 30, 0xFF), IDLE | ILLEGAL);
    assert_int_equal(command(55, 0, 0xFF), IDLE);
    assert_int_equal(command(41, 1U << 30, 0xFF), 0);
    assert_int_equal(command(58, 0, 0xFF), 0);
    EXPECT("\xC0\xFF\x80\x00\xFF");
    medium.sectors = 0x12345 * 1024;
    assert_int_equal(command(9, 0, 0xFF), 0);
    EXPECT("\xFF\xFE\x40\x0E\x00\x32\x5B\x59\x00\x01\x23\x44");
    assert_int_equal(command(0, 0, 0x95), IDLE);
}

static void reads(void **state) {
    (void)state;
    memset(stored[1], 0xFF, SIZE);
    assert_int_equal(command(17, 1, 0xFF), 0);
    EXPECT("\xFF\xFE");
    expect_bytes((const char *)stored[1], SIZE);
    EXPECT("\x7F\xA1\xFF\xFF\xFF"); /* the specification's own example of a CRC */
    assert_int_equal(command(18, 0, 0xFF), 0);
    expect_sector(0);
    assert_true(drive(false, false, true));
    expect_sector(1);
    assert_int_equal(command(12, 0, 0xFF), 0);
    EXPECT("\xFF\xFF\xFF");
}

static void writes(void **state) {
    (void)state;
    assert_int_equal(command(24, 3, 0xFF), 0);
    assert_int_equal(send_block(0xFE, 0x51, 0), 0x05); /* each byte looks like a command */
    assert_int_equal(command(25, 0, 0xFF), 0);
    assert_int_equal(send_block(0xFC, 0xFD, 0), 0x05);
    assert_int_equal(send_block(0xFC, 0x22, 0), 0x05);
    exchange(0xFD);
    EXPECT("\xFF\x00\xFF");
    assert_int_equal(stored[0][0], 0xFD);
    assert_int_equal(stored[1][SIZE - 1], 0x22);
    assert_int_equal(stored[2][0], 2 * SIZE % 251);
    assert_int_equal(stored[3][0], 0x51);
}

static void reports_errors(void **state) {
    (void)state;
    assert_int_equal(command(17, SECTORS, 0xFF), BAD_PARAMETER);
    assert_int_equal(command(18, SECTORS - 1, 0xFF), 0);
    expect_sector(SECTORS - 1);
    EXPECT("\xFF\x08\xFF\xFF");
    assert_int_equal(command(25, SECTORS - 1, 0xFF), 0);
    assert_int_equal(send_block(0xFC, 0, 0), 0x05);
    assert_int_equal(send_block(0xFC, 0, 0), 0x0D);
    medium_works = false;
    assert_int_equal(command(17, 0, 0xFF), 0);
    EXPECT("\xFF\x01\xFF");
}

static void checks_crcs_when_asked(void **state) {
    (void)state;
    assert_int_equal(command(59, 1, 0xFF), 0);
    assert_int_equal(command(24, 0, 0xFF), BAD_CRC);
    assert_int_equal(command(24, 0, 0x6F), 0);
    assert_int_equal(send_block(0xFE, 0xFF, 0x7FA0), 0x0B);
    assert_int_equal(stored[0][0], 0);
    assert_int_equal(command(24, 0, 0x6F), 0);
    assert_int_equal(send_block(0xFE, 0xFF, 0x7FA1), 0x05);
}

static void forgets_a_command_that_is_cut_short(void **state) {
    (void)state;
    exchange(0x40 | 17);
    drive(true, true, false);
    drive(false, false, true);
    assert_int_equal(command(13, 0, 0xFF), 0);
    EXPECT("\x00\xFF");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(starts_as_an_sdhc_card, power_on),
        cmocka_unit_test_setup(reads, make_ready),
        cmocka_unit_test_setup(writes, make_ready),
        cmocka_unit_test_setup(reports_errors, make_ready),
        cmocka_unit_test_setup(checks_crcs_when_asked, make_ready),
        cmocka_unit_test_setup(forgets_a_command_that_is_cut_short, make_ready),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
