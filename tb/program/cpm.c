#include "tb/program/cpm.h"

#include "support/error.h"
#include "tb/program/builtin.h"

/* All 16 bits are decoded, so that a test of the OUT instructions is unlikely to print. */
enum { PORT_CONSOLE = 0xC9F5, PORT_SPECTRUM_CONSOLE = 0xCAF5, PORT_REFUSED = 0xCBF5, BIOS_CALL = 0xFF };
enum { SPECTRUM_ENTER = 13, SPECTRUM_INK = 16, SPECTRUM_AT = 22, SPECTRUM_TAB = 23 };

bool zxc_cpm_install(zxc_program *program, bool spectrum, GError **error) {
    g_autofree char *code = zxc_builtin_source(spectrum ? "spectrum_console.asm" : "cpm.asm", error);
    if (!code)
        return false;
    g_autofree char *source =
        g_strdup_printf("CONSOLE equ %d\nSPECTRUM_CONSOLE equ %d\nREFUSED equ %d\nBIOS_CALL equ %d\n%s", PORT_CONSOLE,
                        PORT_SPECTRUM_CONSOLE, PORT_REFUSED, BIOS_CALL, code);
    g_autoptr(zxc_program) system = zxc_assemble("the CP/M system", source, error);
    for (uint32_t i = 0; system && i < ZXC_PROGRAM_MEMORY_SIZE; i++) {
        uint16_t address = (uint16_t)i;
        if (!zxc_program_is_loaded(system, address))
            continue;
        if (zxc_program_is_loaded(program, address) || address < program->rom_end) {
            return zxc_fail(error,
                            "%s has a byte at $%04X, where the cpm machine keeps its own code; a CP/M program lies "
                            "from $0100 to $FDFD",
                            program->name, address);
        }
        zxc_program_store(program, address, &system->memory[address], 1);
    }
    if (system && !spectrum && program->registers.sp == zxc_default_registers().sp)
        program->registers.sp = (uint16_t)zxc_program_symbol(system, "stack")->value;
    return system != NULL;
}

static void print(zxc_cpm *cpm, uint8_t character) {
    fputc(character, cpm->out);
    fflush(cpm->out);
    if (character != '\r')
        cpm->line_open = character != '\n';
}

static void print_as_spectrum(zxc_cpm *cpm, uint8_t code) {
    if (cpm->skip > 0) {
        cpm->skip--;
    } else if (code == SPECTRUM_ENTER) {
        print(cpm, '\n');
    } else if (code == SPECTRUM_AT || code == SPECTRUM_TAB) {
        cpm->skip = 2;
        print(cpm, ' ');
    } else if (code >= SPECTRUM_INK && code < SPECTRUM_AT) {
        cpm->skip = 1;
    } else if (g_ascii_isprint(code)) {
        print(cpm, code);
    }
}

void zxc_cpm_write_port(zxc_cpm *cpm, uint16_t port, uint8_t value) {
    if (port == PORT_CONSOLE) {
        print(cpm, value);
    } else if (port == PORT_SPECTRUM_CONSOLE) {
        print_as_spectrum(cpm, value);
    } else if (port == PORT_REFUSED) {
        cpm->refused = true;
        cpm->refused_call = value;
    }
}

bool zxc_cpm_finish(zxc_cpm *cpm, GError **error) {
    if (cpm->line_open)
        print(cpm, '\n');
    if (cpm->refused && cpm->refused_call == BIOS_CALL)
        return zxc_fail(error, "the program made a BIOS call that the cpm machine lacks: it has only the console");
    return !cpm->refused || zxc_fail(error,
                                     "the program called BDOS function %u; the cpm machine has only the console: "
                                     "functions 0, 1, 2, 6 and 9 to 12",
                                     cpm->refused_call);
}
