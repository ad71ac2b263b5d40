/* The DMA alone, against its documents and docs/next-timing.md. */
#include "tests/testing.h"

#include "model/next/dma.h"

enum { FROM = 0x10, TO = 0x80, LENGTH = 3, TWO_CLOCKS = 2, FOUR_CLOCKS = 0, CONTINUOUS = 0xAD, BURST = 0xCD };

static zxc_dma dma;
static uint8_t memory[0x100];

static void access_port(uint8_t select, uint8_t strobe, uint8_t value) {
    zxc_dma_rise(&dma, &(zxc_dma_inputs){.bus = {.data = value, .strobes = ZXC_BUS_IORQ | strobe}, .select = select});
    dma.port_selected = false;
}

static void program(uint8_t select, uint8_t timing, uint8_t prescaler, uint8_t mode) {
    const uint8_t bytes[] = {0x7D,          FROM,      0,    LENGTH, 0, 0x54, timing, 0x50,
                             timing | 0x20, prescaler, mode, TO,     0, 0xCF, 0x87};
    for (unsigned i = 0; i < sizeof memory; i++)
        memory[i] = i < TO ? (uint8_t)i : 0;
    dma = (zxc_dma){0};
    zxc_dma_reset(&dma);
    for (size_t i = 0; i < sizeof bytes; i++)
        access_port(select, ZXC_BUS_WR, bytes[i]);
}

/* A CPU that grants the bus at once. Returns the clocks for which the DMA asked for it. */
static unsigned run(bool held_back) {
    unsigned clocks = 0;
    for (unsigned clock = 0; clock < 200; clock++) {
        zxc_dma_inputs in = {.data = memory[(uint8_t)dma.bus.address], .held_back = held_back};
        zxc_dma_rise(&dma, &in);
        clocks += dma.holds_bus = dma.bus_request;
        zxc_dma_fall(&dma, &in);
        if (dma.bus.strobes & ZXC_BUS_WR)
            memory[(uint8_t)dma.bus.address] = dma.bus.data;
    }
    return clocks;
}

static void it_copies_its_length_in_the_programmed_time(void **state) {
    (void)state;
    enum { OVERHEAD = 3 };
    program(ZXC_DMA_ZXN_PORT, FOUR_CLOCKS, 0, CONTINUOUS);
    assert_int_equal(run(false), OVERHEAD + LENGTH * 8);
    assert_memory_equal(memory + TO, ((const uint8_t[]){FROM, FROM + 1, FROM + 2, 0}), LENGTH + 1);
    assert_true(zxc_dma_idle(&dma));
    program(ZXC_DMA_ZXN_PORT, TWO_CLOCKS, 0, CONTINUOUS);
    assert_int_equal(run(false), OVERHEAD + LENGTH * 4);
}

static void the_z80_port_copies_one_more(void **state) {
    (void)state;
    program(ZXC_DMA_Z80_PORT, FOUR_CLOCKS, 0, CONTINUOUS);
    run(false);
    assert_int_equal(memory[TO + LENGTH], FROM + LENGTH);
}

static void only_a_burst_gives_up_the_bus_for_the_prescaler(void **state) {
    (void)state;
    program(ZXC_DMA_ZXN_PORT, TWO_CLOCKS, 10, CONTINUOUS);
    assert_true(run(false) > LENGTH * 40);
    program(ZXC_DMA_ZXN_PORT, TWO_CLOCKS, 10, BURST);
    assert_true(run(false) < LENGTH * 10);
    assert_int_equal(memory[TO + LENGTH - 1], FROM + LENGTH - 1);
}

static void an_interrupt_holds_it_back(void **state) {
    (void)state;
    program(ZXC_DMA_ZXN_PORT, TWO_CLOCKS, 0, CONTINUOUS);
    assert_int_equal(run(true), 0);
}

static void it_reads_back_its_status_and_counters(void **state) {
    (void)state;
    const uint8_t expected[] = {0x1A, LENGTH, 0, FROM + LENGTH, 0, TO + LENGTH, 0, 0x1A};
    program(ZXC_DMA_ZXN_PORT, TWO_CLOCKS, 0, CONTINUOUS);
    run(false);
    for (size_t i = 0; i < sizeof expected; i++) {
        access_port(ZXC_DMA_ZXN_PORT, ZXC_BUS_RD, 0);
        assert_int_equal(dma.read_value, expected[i]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_copies_its_length_in_the_programmed_time),
        cmocka_unit_test(the_z80_port_copies_one_more),
        cmocka_unit_test(only_a_burst_gives_up_the_bus_for_the_prescaler),
        cmocka_unit_test(an_interrupt_holds_it_back),
        cmocka_unit_test(it_reads_back_its_status_and_counters),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
