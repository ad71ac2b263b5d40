#include "tb/program/cpm.h"

#include "support/error.h"

/* All 16 bits are decoded, so that a test of the OUT instructions is unlikely to print. */
enum { PORT_CONSOLE = 0xC9F5, PORT_SPECTRUM_CONSOLE = 0xCAF5, PORT_REFUSED = 0xCBF5, BIOS_CALL = 0xFF };
enum { SPECTRUM_ENTER = 13, SPECTRUM_INK = 16, SPECTRUM_AT = 22, SPECTRUM_TAB = 23 };

/* Input is always at its end: a key reads as Ctrl-Z, and a line as empty. */
static const char cpm_system[] = "        org 0\n"
                                 "        jp bios+3\n"
                                 "        db 0,0\n"
                                 "        jp bdos\n"
                                 "        org $FDFE\n"
                                 "stack:  dw 0\n"
                                 "bdos:   ld a,c\n"
                                 "        or a  : jr z,exit\n"
                                 "        cp 1  : jr z,key\n"
                                 "        cp 2  : jr z,put\n"
                                 "        cp 6  : jr z,direct\n"
                                 "        cp 9  : jr z,print\n"
                                 "        cp 10 : jr z,line\n"
                                 "        cp 11 : jr z,none\n"
                                 "        cp 12 : jr z,version\n"
                                 "refuse: ld bc,REFUSED : out (c),a\n"
                                 "exit:   di : halt\n"
                                 "key:    ld a,$1A : jr result\n"
                                 "version: ld a,$22 : jr result\n"
                                 "line:   inc de : xor a : ld (de),a : jr result\n"
                                 "print:  ld bc,CONSOLE\n"
                                 ".next:  ld a,(de) : cp '$' : jr z,none\n"
                                 "        out (c),a : inc de : jr .next\n"
                                 "conout: ld e,c : jr put\n"
                                 "direct: ld a,e : cp $FE : jr nc,none\n"
                                 "put:    ld bc,CONSOLE : out (c),e\n"
                                 "none:   xor a\n"
                                 "result: ld l,a : ld h,0 : ld b,h : ret\n"
                                 "other:  ld a,BIOS_CALL : jr refuse\n"
                                 "        org $FF00\n"
                                 "bios:   jp exit : jp exit : jp none : jp key : jp conout\n"
                                 "        dup 12\n"
                                 "        jp other\n"
                                 "        edup\n";

static const char spectrum_system[] = "        org 0\n"
                                      "        di : halt\n"
                                      "        org $10\n"
                                      "        push bc : ld bc,SPECTRUM_CONSOLE : out (c),a : pop bc : ret\n"
                                      "        org $38\n"
                                      "        ei : ret\n"
                                      "        org $0D6B ; CLS\n"
                                      "        ret\n"
                                      "        org $1601 ; CHAN-OPEN\n"
                                      "        ret\n";

bool zxc_cpm_install(zxc_program *program, bool spectrum, GError **error) {
    g_autofree char *source =
        g_strdup_printf("CONSOLE equ %d\nSPECTRUM_CONSOLE equ %d\nREFUSED equ %d\nBIOS_CALL equ %d\n%s", PORT_CONSOLE,
                        PORT_SPECTRUM_CONSOLE, PORT_REFUSED, BIOS_CALL, spectrum ? spectrum_system : cpm_system);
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
