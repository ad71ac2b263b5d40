/* The NMI's arbiter and return address, the DivMMC and the Multiface, each alone, against docs/next-timing.md. */
#include "tests/testing.h"

#include "model/next/divmmc.h"
#include "model/next/multiface.h"
#include "model/next/nmi.h"
#include "model/next/nmi_return.h"
#include "model/next/registers.h"

enum { ANYONE = ZXC_NMI_MULTIFACE | ZXC_NMI_DIVMMC | ZXC_NMI_EXPANSION };

static const zxc_next_bus HANDLER = {ZXC_NEXT_NMI_ADDRESS, 0, ZXC_FETCH_STROBES};

static void rise(zxc_nmi *nmi, zxc_nmi_inputs in) {
    in.cpu_rises = true;
    in.allowed = ANYONE;
    zxc_nmi_tick(nmi, &in);
}

static void one_owner_has_the_nmi_until_it_lets_go(void **state) {
    (void)state;
    zxc_nmi nmi = {0};
    rise(&nmi, (zxc_nmi_inputs){.written = ZXC_NR02_DIVMMC, .expansion = true});
    assert_int_equal(nmi.granted, ZXC_NMI_DIVMMC);
    rise(&nmi, (zxc_nmi_inputs){.bus = HANDLER});
    assert_true(zxc_nmi_line(&nmi));
    rise(&nmi, (zxc_nmi_inputs){.bus = HANDLER});
    assert_false(zxc_nmi_line(&nmi));
    rise(&nmi, (zxc_nmi_inputs){.written = ZXC_NR02_MULTIFACE, .holding = ZXC_NMI_DIVMMC});
    assert_int_equal(nmi.owner, ZXC_NMI_DIVMMC);
    assert_int_equal(nmi.flags, ZXC_NR02_DIVMMC);
    rise(&nmi, (zxc_nmi_inputs){0});
    rise(&nmi, (zxc_nmi_inputs){.bus.strobes = ZXC_BUS_WR, .expansion = true});
    rise(&nmi, (zxc_nmi_inputs){.expansion = true});
    assert_true(zxc_nmi_idle(&nmi));
}

static void configuration_mode_ends_the_turn_of_a_button(void **state) {
    (void)state;
    zxc_nmi nmi = {0};
    rise(&nmi, (zxc_nmi_inputs){.pressed = ZXC_NMI_MULTIFACE});
    assert_true(zxc_nmi_line(&nmi));
    rise(&nmi, (zxc_nmi_inputs){.config_mode = true});
    rise(&nmi, (zxc_nmi_inputs){0});
    assert_false(zxc_nmi_line(&nmi));
}

static void a_trap_keeps_its_cause_and_byte(void **state) {
    (void)state;
    zxc_nmi nmi = {0};
    rise(&nmi, (zxc_nmi_inputs){.bus.data = 0x5A, .trap = ZXC_TRAP_DATA_WRITE});
    assert_int_equal(nmi.owner, ZXC_NMI_MULTIFACE);
    assert_int_equal(nmi.trap_data, 0x5A);
    assert_int_equal(nmi.trap_cause, ZXC_TRAP_DATA_WRITE);
    zxc_nmi_write(&nmi, ZXC_NR_RESET, 0);
    assert_int_equal(nmi.flags | nmi.trap_cause, 0);
}

/* A whole memory cycle. Returns whether it was kept from memory. */
static bool cycle(zxc_nmi_return *chip, zxc_position at, uint8_t data) {
    uint8_t strobe = at.cycle == ZXC_CYCLE_WRITE ? ZXC_BUS_WR : ZXC_BUS_RD;
    zxc_nmi_return_follow(chip, &(zxc_nmi_return_inputs){{0, data, ZXC_BUS_MREQ | strobe}, at, true});
    bool diverted = chip->diverted;
    zxc_nmi_return_follow(chip, &(zxc_nmi_return_inputs){{0}, at, true});
    return diverted;
}

static void the_return_address_is_kept_for_one_retn(void **state) {
    (void)state;
    zxc_nmi_return chip = {0};
    zxc_position push = {.activity = ZXC_ACTIVITY_NMI, .cycle = ZXC_CYCLE_WRITE, .mcycle = 2};
    zxc_position pop = {.cycle = ZXC_CYCLE_READ, .bytes = {0xED, 0x4D}, .length = 2, .mcycle = 4};
    assert_true(cycle(&chip, push, 0x12));
    push.mcycle = 3;
    assert_true(cycle(&chip, push, 0x34));
    assert_int_equal(chip.address[1] << 8 | chip.address[0], 0x1234);
    assert_false(cycle(&chip, pop, 0));
    pop.bytes[1] = 0x55;
    assert_true(cycle(&chip, pop, 0));
    assert_false(cycle(&chip, pop, 0));
}

/* Bit 1: mapped during the fetch. Bit 0: after it. */
static unsigned divmmc_at(zxc_divmmc divmmc, uint16_t address, bool basic_rom) {
    const zxc_divmmc_inputs in = {true, true, .restarts = 0x83, .always = 0x01, .instant = 0x02, .entries = 0xCD};
    zxc_divmmc_start_fetch(&divmmc, &in, address, basic_rom);
    unsigned during = zxc_divmmc_mapped(&divmmc, &in);
    zxc_divmmc_end_cycle(&divmmc);
    return during << 1 | zxc_divmmc_mapped(&divmmc, &in);
}

static void the_divmmc_maps_at_its_entry_points(void **state) {
    (void)state;
    const zxc_divmmc out = {0};
    assert_int_equal(divmmc_at(out, 0x0000, false), 1);
    assert_int_equal(divmmc_at(out, 0x0008, false), 0);
    assert_int_equal(divmmc_at(out, 0x0008, true), 3);
    assert_int_equal(divmmc_at(out, 0x0010, true), 0);
    assert_int_equal(divmmc_at(out, 0x0562, true), 1);
    assert_int_equal(divmmc_at(out, 0x056A, true), 0);
    assert_int_equal(divmmc_at(out, 0x3D13, true), 3);
    assert_int_equal(divmmc_at(out, 0x0066, true), 0);
    assert_int_equal(divmmc_at((zxc_divmmc){.button = true}, 0x0066, false), 1);
    assert_int_equal(divmmc_at((zxc_divmmc){.automapped = true, .after_fetch = true}, 0x1FFB, false), 2);
}

static void mapram_stays_set(void **state) {
    (void)state;
    zxc_divmmc divmmc = {0};
    zxc_divmmc_write(&divmmc, ZXC_DIVMMC_MAPRAM);
    zxc_divmmc_write(&divmmc, 0x35);
    assert_int_equal(divmmc.control, ZXC_DIVMMC_MAPRAM | 5);
    zxc_divmmc_clear_mapram(&divmmc);
    assert_int_equal(divmmc.control, 5);
}

static void the_multiface_maps_for_its_nmi_and_can_hide(void **state) {
    (void)state;
    const zxc_multiface_inputs in = {.enabled = true, .type = ZXC_MULTIFACE_PLUS3, .port_7ffd = 0x17};
    zxc_multiface multiface = {0};
    uint8_t value = 0;
    zxc_multiface_start_fetch(&multiface, ZXC_NEXT_NMI_ADDRESS);
    assert_false(multiface.mapped);
    zxc_multiface_take_nmi(&multiface, &in);
    zxc_multiface_start_fetch(&multiface, ZXC_NEXT_NMI_ADDRESS);
    assert_true(multiface.mapped);
    assert_true(zxc_multiface_read(&multiface, &in, 0x7F3F, &value) && value == 0x17);
    zxc_multiface_start_io(&multiface, &in, false, false);
    assert_false(zxc_multiface_active(&multiface));
    zxc_multiface_start_io(&multiface, &in, true, true);
    zxc_multiface_start_io(&multiface, &in, true, false);
    assert_false(multiface.mapped || zxc_multiface_read(&multiface, &in, 0x7F3F, &value));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_owner_has_the_nmi_until_it_lets_go),
        cmocka_unit_test(configuration_mode_ends_the_turn_of_a_button),
        cmocka_unit_test(a_trap_keeps_its_cause_and_byte),
        cmocka_unit_test(the_return_address_is_kept_for_one_retn),
        cmocka_unit_test(the_divmmc_maps_at_its_entry_points),
        cmocka_unit_test(mapram_stays_set),
        cmocka_unit_test(the_multiface_maps_for_its_nmi_and_can_hide),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
