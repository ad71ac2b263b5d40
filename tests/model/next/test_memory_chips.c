/* Paging, the memory map and the memory controller, each alone, against the Next's documents. */
#include "tests/testing.h"

#include "model/next/divmmc.h"
#include "model/next/memory.h"
#include "model/next/registers.h"

static zxc_memory_map map;

static void reset(void) {
    map = (zxc_memory_map){.mmu = {255, 255, 10, 11, 4, 5, 0, 1}, .layer2_bank = 8, .model = ZXC_NEXT_PLUS3};
}

static void out(zxc_next_ports port, uint8_t value) {
    zxc_paging_write_port(&map.paging, port, value, map.mmu);
}

static zxc_next_place locate(uint16_t address, bool write, zxc_overlay overlay) {
    const zxc_held_mapping held = zxc_map_hold(&map, address);
    zxc_next_place place;
    zxc_map_locate(&map, &held, overlay, address, write, &place);
    return place;
}

static void the_ports_rewrite_the_mmu_until_they_are_locked(void **state) {
    (void)state;
    reset();
    out(ZXC_PORT(DFFD), 2);
    out(ZXC_PORT(7FFD), ZXC_7FFD_LOCK | 3);
    out(ZXC_PORT(7FFD), 4);
    assert_int_equal(map.mmu[7], 2 * (16 + 3) + 1);
    zxc_paging_write_register(&map.paging, ZXC_NR_PERIPHERAL3, ZXC_NR08_UNLOCK, map.mmu);
    out(ZXC_PORT(1FFD), 7);
    assert_memory_equal(map.mmu, ((const uint8_t[]){8, 9, 14, 15, 12, 13, 6, 7}), ZXC_MMU_SLOTS);
    zxc_paging_write_register(&map.paging, ZXC_NR_PAGING, 0x9B, map.mmu);
    assert_memory_equal(map.mmu, ((const uint8_t[]){255, 255, 10, 11, 4, 5, 18, 19}), ZXC_MMU_SLOTS);
    assert_int_equal(zxc_paging_read_register(&map.paging), 0x9B);
}

static void overlays_win_over_layer_2_and_that_over_the_rom(void **state) {
    (void)state;
    reset();
    out(ZXC_PORT(1FFD), ZXC_1FFD_ROM);
    assert_int_equal(locate(0x2001, false, ZXC_OVERLAY_NONE).offset, 0x0A001);
    assert_true(locate(0x2001, true, ZXC_OVERLAY_NONE).read_only);
    out(ZXC_PORT(LAYER2), ZXC_123B_WRITE | 1 << ZXC_123B_THIRD_SHIFT);
    assert_int_equal(locate(0x2001, true, ZXC_OVERLAY_NONE).offset, 0x40000 + 9 * 0x4000 + 0x2001);
    map.divmmc = 2;
    assert_int_equal(locate(0x2001, true, ZXC_OVERLAY_DIVMMC).offset, 0x24001);
    assert_int_equal(locate(0x2001, true, ZXC_OVERLAY_MULTIFACE).offset, 0x16001);
    assert_int_equal(locate(0x6001, true, ZXC_OVERLAY_MULTIFACE).kind, ZXC_MEMORY_BANK5);
}

static void basic_is_the_last_rom(void **state) {
    (void)state;
    reset();
    const zxc_held_mapping held = zxc_map_hold(&map, 0);
    out(ZXC_PORT(7FFD), ZXC_7FFD_ROM);
    assert_false(zxc_map_shows_basic(&map, &held));
    map.model = ZXC_NEXT_128K;
    assert_true(zxc_map_shows_basic(&map, &held));
}

static zxc_memory_controller memory;

/* Reads the first byte of the ROM. Returns the ticks from the fall of MREQ to the request. */
static unsigned start_read(uint8_t speed, uint8_t *sram) {
    const zxc_memory_inputs in = {.bus.strobes = ZXC_BUS_MREQ | ZXC_BUS_RD, .speed = speed, .memories.sram = sram};
    unsigned ticks = 0;
    reset();
    zxc_memory_tick(&memory);
    zxc_memory_follow(&memory, 0);
    zxc_memory_start(&memory, &map, 0, speed);
    for (; !zxc_memory_follow(&memory, in.bus.strobes); ticks++)
        zxc_memory_tick(&memory);
    zxc_memory_ask(&memory, &map, ZXC_OVERLAY_NONE, &in.bus);
    assert_true(memory.due);
    zxc_memory_tick(&memory);
    zxc_memory_access(&memory, &in);
    return ticks;
}

static void a_slow_cycle_asks_late_and_the_fastest_waits(void **state) {
    (void)state;
    uint8_t sram[] = {0x41};
    assert_int_equal(start_read(ZXC_NEXT_3MHZ5, sram), 6);
    assert_int_equal(start_read(ZXC_NEXT_7MHZ, sram), 2);
    assert_false(memory.wait);
    sram[0]++;
    assert_int_equal(start_read(ZXC_NEXT_28MHZ, sram), 0);
    assert_true(memory.wait);
    assert_int_equal(memory.data, 0x41); /* the byte of the read before */
    zxc_memory_tick(&memory);
    assert_false(memory.wait);
    assert_int_equal(memory.data, 0x42);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_ports_rewrite_the_mmu_until_they_are_locked),
        cmocka_unit_test(overlays_win_over_layer_2_and_that_over_the_rom),
        cmocka_unit_test(basic_is_the_last_rom),
        cmocka_unit_test(a_slow_cycle_asks_late_and_the_fastest_waits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
