/* Which signals are taken for the pins, and where the edges of the CPU's clock are found. */
#include "tb/sources/trace/recording.h"
#include "tests/testing.h"

#include <string.h>

/* "cpu{ clk a:16 }" declares a scope and two signals. The identifier of each is its name, so equal names are aliases
 * unless a quotation mark, which is dropped from the name, tells them apart. */
static zxc_recording *open_sketch(const char *sketch, const char *changes, const zxc_pin_choices *choices,
                                  GError **error) {
    g_autoptr(GString) vcd = g_string_new("$timescale 250 ps $end ");
    g_auto(GStrv) words = g_strsplit(sketch, " ", -1);
    for (char **word = words; *word; word++) {
        int length = (int)strcspn(*word, ":{"), name_length = (int)strcspn(*word, ":{'");
        if (**word == '}') {
            g_string_append(vcd, "$upscope $end ");
        } else if ((*word)[length] == '{') {
            g_string_append_printf(vcd, "$scope module %.*s $end ", length, *word);
        } else {
            g_string_append_printf(vcd, "$var wire %s %.*s %.*s $end ", (*word)[length] ? *word + length + 1 : "1",
                                   length, *word, name_length, *word);
        }
    }
    g_string_append_printf(vcd, "$enddefinitions $end %s\n", changes);
    g_autofree char *path = scratch_file("sketch.vcd", vcd->str, vcd->len);
    return zxc_recording_open(path, choices, error);
}

static void maps_with(const char *sketch, const zxc_pin_choices *choices, const char *expected) {
    g_autoptr(GError) error = NULL;
    g_autoptr(zxc_recording) recording = open_sketch(sketch, "", choices, &error);
    const char *text = recording ? zxc_recording_about(recording)->mapping : error->message;
    if (recording ? strcmp(text, expected) != 0 : !strstr(text, expected))
        fail_msg("'%s', and not '%s'", text, expected);
}

static void maps(const char *sketch, const char *expected) {
    maps_with(sketch, &(zxc_pin_choices){0}, expected);
}

#define CPU "clk mreq_n rd_n a:16 d:8"
#define OTHER_CPU "clk mreq_n' rd_n' a':16 d':8"

static void pins_are_found_among_other_signals(G_GNUC_UNUSED void **state) {
    /* A system's top, where the CPU's pins share a prefix and other parts have like names. */
    maps(
        "top{ sys_clk rst ram_wr_n uart_int ram_a:16 cpu_a:16 cpu_di:8 cpu_do:8 cpu_mreq_n cpu_rd_n cpu_m1_n }",
        "top: clk=sys_clk reset_n=!rst m1_n=cpu_m1_n mreq_n=cpu_mreq_n rd_n=cpu_rd_n a=cpu_a d_in=cpu_di d_out=cpu_do");
    /* A core's ports beside its inner signals, and the clock only further out. */
    maps("tb{ clk u{ MREQ_n_i MReq MREQ_n RD_n A_i:16 A:16 D:8 DO:8 DI_Reg:8 } }",
         "tb.u: clk=tb.clk mreq_n=MREQ_n rd_n=RD_n a=A d=D");
    /* A logic analyser's channels, with no sign of polarity and half an address. */
    maps("CLK MREQ RD A0 A1 A2 A3 A4 A5 A6 A7 D[0] D[1] D[2] D[3] D[4] D[5] D[6] D[7]",
         "clk=CLK mreq_n=MREQ rd_n=RD a=A7..A0 d=D[7]..D[0]");
    maps("CLK MREQ RD A:16 D0 D1", "no signal was found for: d.");
}

static void flattened_names_and_parts_of_buses(G_GNUC_UNUSED void **state) {
    maps("top_1_i/clk top_1_i/u/mreq_n top_1_i/u//RD top_1_i/u/a_oe top_1_i/u/data:8 top_1_i/dma/rd_n",
         "clk=top_1_i/clk mreq_n=top_1_i/u/mreq_n rd_n=top_1_i/u//RD d=top_1_i/u/data a_oe=top_1_i/u/a_oe");
    maps_with("clk l|mreq_n l|rd_n l|d:8 r|mreq_n r|rd_n r|d:8", &(zxc_pin_choices){.scope = "r"},
              "clk=clk mreq_n=r|mreq_n rd_n=r|rd_n d=r|d");
    maps_with("clk mreq_n rd_n d:8 hi:8 lo:8", &(zxc_pin_choices){.pins = (const char *[]){"a8=hi", "a0=lo", NULL}},
              "clk=clk mreq_n=mreq_n rd_n=rd_n a=hi..lo d=d");
}

static void doubt_is_left_to_the_user(G_GNUC_UNUSED void **state) {
    const char *two = "tb{ left{ " CPU " } right{ " OTHER_CPU " } }";
    maps(two, "choose with --scope tb.left or --scope tb.right");
    maps_with(two, &(zxc_pin_choices){.scope = "right"}, "tb.right: clk=clk mreq_n=mreq_n rd_n=rd_n a=a d=d");
    maps("cpu{ " CPU " } memory{ " CPU " }", "cpu: clk=clk mreq_n=mreq_n rd_n=rd_n a=a d=d");
    maps(CPU " irq_n int_n", "int_n could be irq_n or int_n; choose with --pin int_n=NAME");
    maps_with(CPU " irq_n int_n", &(zxc_pin_choices){.pins = (const char *[]){"int_n=irq_n", NULL}},
              "clk=clk int_n=irq_n mreq_n=mreq_n rd_n=rd_n a=a d=d");
}

/* Each sample as its time, the clock's level and the address. */
static void samples_as(const char *sketch, const char *changes, const char *expected) {
    g_autoptr(zxc_recording) recording = open_sketch(sketch, changes, &(zxc_pin_choices){0}, NULL);
    assert_int_equal(zxc_recording_about(recording)->timescale, -11);
    g_autoptr(GString) text = g_string_new(NULL);
    for (zxc_sample s; zxc_recording_next(recording, &s, NULL);) {
        g_string_append_printf(text, "%s%u%c%u ", s.after_gap ? "gap " : "", (unsigned)s.time / 25,
                               s.pins & ZXC_CLK ? '+' : '-', zxc_address(s.pins));
    }
    assert_string_equal(text->str, expected);
}

static void outputs_are_taken_just_before_the_next_edge(G_GNUC_UNUSED void **state) {
    samples_as(CPU, "#0 0clk b0 a #10 b1 a 1clk #20 0clk b10 a #29 b11 a #30 1clk b100 a #35", "10+1 20-3 ");
    samples_as(CPU, "#0 0clk b0 a #10 1clk #20 0clk #25 xclk #50 1clk #60 0clk #70 1clk", "10+0 gap 60-0 ");
}

static void clock_enables_choose_the_edges(G_GNUC_UNUSED void **state) {
    samples_as(CPU " cen", "#0 0clk 1cen b0 a #1 1clk 0cen #2 0clk #3 1clk 1cen #4 0clk #5 1clk #6 0clk #9",
               "1+0 2-0 5+0 6-0 ");
    samples_as(CPU " cen_p cen_n",
               "#0 0clk 1cen_p 0cen_n b0 a #1 1clk 0cen_p #2 0clk #3 1clk 1cen_n #4 0clk #5 1clk #6 0clk #9",
               "1+0 5-0 ");
}

static unsigned first_data(const char *sketch, const char *changes) {
    g_autoptr(zxc_recording) recording = open_sketch(sketch, changes, &(zxc_pin_choices){0}, NULL);
    zxc_sample sample;
    assert_true(zxc_recording_next(recording, &sample, NULL));
    return zxc_data_in(sample.pins);
}

static void slow_data_counts_while_rd_is_still_low(G_GNUC_UNUSED void **state) {
    assert_int_equal(first_data(CPU, "#0 0clk 0rd_n b1 d #1 1clk b10 d #2 1rd_n #3 0clk"), 2);
    assert_int_equal(first_data(CPU, "#0 0clk 0rd_n b1 d #1 1clk b10 d 1rd_n #3 0clk"), 1);
    assert_int_equal(first_data("clk mreq_n rd_n a:16 di:8", "#0 0clk 0rd_n b1 di #1 1clk b10 di #2 1rd_n #3 0clk"), 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pins_are_found_among_other_signals),
        cmocka_unit_test(doubt_is_left_to_the_user),
        cmocka_unit_test(flattened_names_and_parts_of_buses),
        cmocka_unit_test(outputs_are_taken_just_before_the_next_edge),
        cmocka_unit_test(clock_enables_choose_the_edges),
        cmocka_unit_test(slow_data_counts_while_rd_is_still_low),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
