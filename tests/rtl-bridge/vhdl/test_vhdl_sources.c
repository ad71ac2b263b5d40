/* Choosing, ordering and copying VHDL units, which needs no GHDL. */
#include <string.h>

#include "rtl-bridge/vhdl/source/repairs.h"
#include "tests/testing.h"

/* `files` is pairs of a path and its text, ending with NULL. */
static zxc_vhdl_design *select_top(const char *const *files) {
    zxc_vhdl_design *design = zxc_vhdl_design_new();
    for (; *files; files += 2)
        zxc_vhdl_design_add(design, files[0], files[1]);
    assert_true(zxc_vhdl_design_select(design, "TOP", NULL, NULL));
    return design;
}

static void assert_order(const zxc_vhdl_design *design, const char *expected) {
    g_autoptr(GString) order = g_string_new(NULL);
    for (unsigned i = 0; i < design->units->len; i++) {
        const zxc_unit *unit = design->units->pdata[i];
        g_string_append_printf(order, "%s%s:%s", i ? " " : "", unit->file->path, unit->name);
    }
    assert_string_equal(order->str, expected);
}

static void units_follow_what_they_use_and_the_rest_are_left_out(void **state) {
    (void)state;
    const char *a = "use work.types.all; entity top is end; architecture r of top is begin\n"
                    "u : entity work.alu; v : regs port map (x); -- w : entity work.spare;\n"
                    "-- synthesis translate_off\n w : entity work.spare;\n-- synthesis translate_on\n end;";
    const char *b = "entity spare is this is not VHDL; entity alu is end; architecture r of alu is begin end;";
    const char *c = "library own; use own.base.all; package types is end; package base is end;";
    const char *d = "entity regs is end; architecture r of regs is begin end;";
    g_autoptr(zxc_vhdl_design) design = select_top((const char *[]){"a", a, "b", b, "c", c, "d", d, NULL});
    assert_order(design, "c:base c:types a:top b:alu d:regs a:top b:alu d:regs");
}

static void of_several_versions_the_likeliest_is_taken(void **state) {
    (void)state;
    const char *top = "entity top is end; architecture r of top is begin u : entity work.uart; end;";
    const char *uart = "entity uart is end;", *marked = ZXC_STAND_IN_MARK "\nentity uart is end;";
    g_autoptr(zxc_vhdl_design) by_place = select_top((const char *[]){
        "/other/uart.vhd", uart, "/src/uart_old.vhd", uart, "/src/uart.vhd", uart, "/src/t", top, NULL});
    assert_order(by_place, "/src/t:top /src/uart.vhd:uart /src/t:top");
    g_autoptr(zxc_vhdl_design) by_mark =
        select_top((const char *[]){"/src/uart.vhd", uart, "/mine", marked, "/src/t", top, NULL});
    assert_order(by_mark, "/src/t:top /mine:uart /src/t:top");
}

static void a_copy_keeps_lines_and_columns_and_drops_comments(void **state) {
    (void)state;
    g_autoptr(zxc_vhdl_design) design = select_top((const char *[]){
        "a",
        "package p is end;\n-- \xc3\xa9\nentity top is /* x\n */ generic (s : string := \"--\xc3\xa9\";\n"
        "\tc : character := character'('\"')); end;",
        NULL});
    g_autofree char *copy = zxc_unit_copy(design->top);
    assert_string_equal(copy, "\n\nentity top is\n    generic (s : string := \"--\xe9\";\n"
                              " c : character := character'('\"')); end;\n");
}

static void a_generic_gets_its_value_and_nothing_else_does(void **state) {
    (void)state;
    g_autoptr(zxc_vhdl_design) design =
        select_top((const char *[]){"a", "entity top is generic (a, b : std_logic := '0'; name : string); end;", NULL});
    assert_true(zxc_vhdl_design_set_generic(design, "B=1", NULL));
    assert_true(zxc_vhdl_design_set_generic(design, "name=fast", NULL));
    static const char *const refused[] = {"c=1",  "a",       "a=1); end; --", "a='1' -- x",
                                          "a=(1", "a=1\n+1", "a=1; b : bit",  "a=\"1"};
    for (size_t i = 0; i < G_N_ELEMENTS(refused); i++)
        if (zxc_vhdl_design_set_generic(design, refused[i], NULL))
            fail_msg("%s was accepted", refused[i]);
    g_autofree char *copy = zxc_unit_copy(design->top);
    assert_non_null(strstr(copy, "(a : std_logic := '0'; b : std_logic := '1'"));
    assert_non_null(strstr(copy, "name : string := \"fast\""));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(units_follow_what_they_use_and_the_rest_are_left_out),
        cmocka_unit_test(of_several_versions_the_likeliest_is_taken),
        cmocka_unit_test(a_copy_keeps_lines_and_columns_and_drops_comments),
        cmocka_unit_test(a_generic_gets_its_value_and_nothing_else_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
