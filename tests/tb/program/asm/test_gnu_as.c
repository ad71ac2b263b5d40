/* Every instruction, as the disassembler writes it, gives the same bytes here and in GNU as. */
#include <string.h>

#include "model/cpu/instructions.h"
#include "support/process.h"
#include "support/random.h"
#include "tb/program/program.h"
#include "tests/testing.h"

enum { SKIPPED = 77, DISTINCT_INSTRUCTIONS = 1100 };

static void run(const char *const *argv) {
    g_autoptr(GString) output = g_string_new(NULL);
    zxc_process process = {.argv = argv, .out = output, .err = output};
    if (!zxc_process_run(&process, NULL) || process.status != 0)
        fail_msg("%s failed: %s", argv[0], output->str);
}

/* Returns the number of bytes added. */
static unsigned add_instruction(zxc_page page, uint8_t opcode, uint16_t address, GString *ours, GString *theirs) {
    const zxc_quirks quirks = zxc_profile_named("z80n")->quirks;
    zxc_instruction instruction;
    if (!zxc_instruction_describe(page, opcode, quirks, &instruction) || instruction.alias)
        return 0;
    uint8_t bytes[ZXC_MAX_INSTRUCTION_BYTES];
    zxc_random random = {address};
    unsigned first = zxc_instruction_encode(page, opcode, bytes);
    for (unsigned i = first; i < (page >= ZXC_PAGE_DDCB ? first + 1 : instruction.length); i++)
        bytes[i] = (uint8_t)zxc_random_next(&random);
    char text[ZXC_INSTRUCTION_TEXT_SIZE];
    zxc_disassemble(bytes, instruction.length, address, quirks, text);
    if (g_str_has_suffix(instruction.text, "e")) {
        /* GNU as wants the target of a relative jump to be relocatable. */
        g_snprintf(strchr(text, '$'), sizeof "$+129", "$%+d", (int8_t)bytes[1] + 2);
    }
    g_string_append_printf(ours, " %s\n", text);
    if (page == ZXC_PAGE_ED && opcode == 0xB6) {
        /* No manual has this opcode, and GNU as has no name for it. */
        g_string_append(theirs, " db 0xED,0xB6\n");
    } else {
        g_string_append_printf(theirs, " %s\n", g_str_equal(text, "MIRROR A") ? "MIRROR" : text);
    }
    return instruction.length;
}

static void every_instruction_agrees(void **state) {
    (void)state;
    g_autoptr(GString) ours = g_string_new(NULL);
    g_autoptr(GString) theirs = g_string_new(NULL);
    unsigned size = 0;
    for (zxc_page page = 0; page < ZXC_PAGE_COUNT; page++)
        for (unsigned opcode = 0; opcode <= UINT8_MAX; opcode++)
            size += add_instruction(page, (uint8_t)opcode, (uint16_t)size, ours, theirs);
    g_autofree char *source = scratch_file("all.s", theirs->str, theirs->len);
    g_autofree char *object = scratch_path("all.o");
    g_autofree char *image = scratch_path("all.bin");
    run((const char *[]){"z80-unknown-coff-as", "-march=z80n", source, "-o", object, NULL});
    run((const char *[]){"z80-unknown-coff-objcopy", "-O", "binary", object, image, NULL});
    g_autofree char *expected = NULL;
    gsize expected_size = 0;
    assert_true(g_file_get_contents(image, &expected, &expected_size, NULL));

    g_autoptr(zxc_program) program = zxc_assemble("all.s", ours->str, NULL);
    assert_non_null(program);
    assert_true(program->lines->len > DISTINCT_INSTRUCTIONS);
    for (unsigned i = 0; i < MIN(size, expected_size); i++)
        if (program->memory[i] != (uint8_t)expected[i])
            fail_msg("%s differs", zxc_program_line_at(program, (uint16_t)i)->text);
    assert_int_equal(expected_size, size);
}

int main(void) {
    g_autofree char *found = g_find_program_in_path("z80-unknown-coff-as");
    if (!found) {
        print_message("skipped: binutils-z80 is not installed\n");
        return SKIPPED;
    }
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_instruction_agrees)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
