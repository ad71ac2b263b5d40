#include <string.h>

#include "model/cpu/instructions.h"
#include "support/random.h"
#include "tb/program/asm/assembler.h"
#include "tests/testing.h"

static zxc_program *assemble(const char *source) {
    g_autoptr(GError) error = NULL;
    zxc_program *program = zxc_assemble("t.asm", source, &error);
    if (!program)
        fail_msg("%s", error->message);
    return program;
}

static void gives(const char *source, const char *expected) {
    g_autoptr(zxc_program) program = assemble(source);
    g_autoptr(GString) hex = g_string_new(NULL);
    uint16_t lowest = 0;
    uint16_t highest = 0;
    bool any = zxc_program_extent(program, &lowest, &highest);
    for (unsigned address = lowest; any && address <= highest; address++)
        g_string_append_printf(hex, "%02X", program->memory[address]);
    if (strcmp(hex->str, expected) != 0)
        fail_msg("\"%s\" gives %s, not %s", source, hex->str, expected);
}

static void refuses(const char *source, const char *expected) {
    g_autoptr(GError) error = NULL;
    g_autoptr(zxc_program) program = zxc_assemble("t.asm", source, &error);
    if (program || !strstr(error->message, expected))
        fail_msg("\"%.80s\" gives \"%s\", not \"%s\"", source, program ? "no error" : error->message, expected);
}

static void round_trip(zxc_page page, uint8_t opcode, zxc_random *random) {
    const zxc_quirks quirks = zxc_profile_named("z80n")->quirks;
    zxc_instruction instruction;
    if (!zxc_instruction_describe(page, opcode, quirks, &instruction))
        return;
    uint8_t bytes[ZXC_MAX_INSTRUCTION_BYTES];
    unsigned first = zxc_instruction_encode(page, opcode, bytes);
    for (unsigned i = first; i < (page >= ZXC_PAGE_DDCB ? first + 1 : instruction.length); i++)
        bytes[i] = (uint8_t)zxc_random_next(random);
    uint16_t address = (uint16_t)zxc_random_below(random, 0xFFFC);
    char text[ZXC_INSTRUCTION_TEXT_SIZE];
    char again[ZXC_INSTRUCTION_TEXT_SIZE];
    zxc_disassemble(bytes, instruction.length, address, quirks, text);
    g_autofree char *source = g_strdup_printf(" ORG %u\n %s\n", address, text);
    g_autoptr(zxc_program) program = assemble(source);
    const uint8_t *made = &program->memory[address];
    if (instruction.alias) {
        /* The usual encoding may be shorter, but must mean the same. */
        unsigned shorter = instruction.length - g_array_index(program->lines, zxc_source_line, 0).size;
        zxc_disassemble(made, instruction.length - shorter, address, quirks, again);
        assert_string_equal(again, text);
    } else {
        assert_memory_equal(made, bytes, instruction.length);
    }
}

static void every_opcode_survives_disassembly(void **state) {
    (void)state;
    zxc_random random = {1};
    for (zxc_page page = 0; page < ZXC_PAGE_COUNT; page++)
        for (unsigned opcode = 0; opcode <= UINT8_MAX; opcode++)
            round_trip(page, (uint8_t)opcode, &random);
}

static void numbers_in_every_notation(void **state) {
    (void)state;
    gives(" db 255,$fF,#FF,0xFF,0FFH,0ffh,377Q,377o,%11111111,0b1111_1111,11111111B,255D,-1",
          "FFFFFFFFFFFFFFFFFFFFFFFFFF");
    gives(" db 0BH,0B0H,1BH,010", "0BB01B0A");
    gives(" db 'A',\"B\"+1,'''',';',\"a;\\n\\x80\",'\\'", "4143273B613B0A805C");
    gives(" dw 'AB',$,$", "424100000000");
    gives(" db \"\xC3\xA9\"", "E9");
    refuses(" db 8Q", "not a number in base 8");
    refuses(" db 99999999999", "more than 32 bits");
    refuses(" db \"\xE2\x82\xAC\"", "U+20AC does not fit");
}

static void expressions_in_both_dialects(void **state) {
    (void)state;
    gives(" db 1+2*3,(1+2)*3,7/2,7%4,1<<4,$80>>3,1|2&3,~0,5^1,HIGH $1234,low($1234),2>1", "07090303101003FF041234FF");
    gives(" ld a,(1+2)*3\n ld a,(1+2)", "3E093A0300");
    gives(" db 3<2,30H<-4,0FFH&0FH", "0C030F");
    gives(" dw -1<-4,0C3C3H<4", "FF0F303C");
    gives(" db 1<2+1,13H&0FH<4", "0530");
    gives("00100  DEFB 6&3+1", "03");
    gives(" db 6&3+1", "04");
    refuses(" db 1/0", "t.asm:1:6: division by zero");
    gives(" assert 1<2\n nop", "00");
    refuses(" assert 2<1", "assertion is false");
}

static void labels_with_and_without_colons(void **state) {
    (void)state;
    gives("one: jr .x\n.x: jr .x\ntwo\n.x jr .x\n dw one.x,two.x", "180018FE18FE02000400");
    gives("Start NOP\n jp START", "00C30000");
    gives("a1: nop\nA1: dw a1,A1", "0000000100");
    gives("TEST LD A,1\n CALL TEST\nCALL TEST\nEND RET\n JP END", "3E01CD0000CD0000C9C30800");
    gives("nop\nld a,1\nret z\njp p,P\nP: ld a,(M)\nM equ 5", "003E01C8F207003A0500");
    gives("00100 LOOP\tDJNZ\tLOOP\n00110\tRET\n00120   X   DEFW X\n00130", "10FEC90300");
    gives(" size equ 2\n ds size,7\nn = 1\n db n\nn defl n+1\n db n", "07070102");
    gives(" ds late\n db $\nlate equ later\nlater equ 2", "000002");
    gives(" ld a,1 : ld b,2 // two\n nop: nop", "3E0106020000");
    refuses("x: nop\nx: nop", "t.asm:2:1: 'x' is already defined");
    refuses("ab: nop\nAB: dw Ab", "differ only in letter case");
    refuses("p equ q\nq equ p\n db p", "'q' is not defined");
    refuses(" ds 1-(x-$)\nx: nop", "has not settled");
    gives("f: ld b,.size\n.list: ds more\n.size = $-.list\nmore = 2", "06020000");
    gives(" db %11'000'001", "C1");
    refuses(" db n\nn defl 1\nn defl 2", "before its first DEFL");
    refuses("hl: nop", "is a register");
    refuses(" jpp end", "unknown instruction 'jpp'");
    refuses("lld a,1", "t.asm:1:1: unknown instruction");
}

static void other_spellings_of_instructions(void **state) {
    (void)state;
    gives(" sub a,b\n add b\n and a,1\n cp a\n sbc a", "9080E601BF9F");
    gives(" ld a,(ix)\n jp (ix)\n jp hl\n ld [hl],5\n ld (iy-1-1),-2", "DD7E00DDE9E93605FD36FEFE");
    gives(" ex af,af' ; it's\n ex af,af\n sli b\n in (c)\n out (c),0", "0808CB30ED70ED71");
    gives(" mul\n mul de\n mul d,e\n mirror\n mirror a\n swapnib a", "ED30ED30ED30ED24ED24ED23");
    gives(" push $1234\n nextreg 7,3\n nextreg 7,a\n rst 38h\n bit 1+1,c", "ED8A1234ED910703ED9207FFCB51");
}

static void errors_give_the_place_and_the_cause(void **state) {
    (void)state;
    refuses(" nop\n\tld a,256", "t.asm:2:7: 256 does not fit in a byte");
    refuses(" ld hl,65536", "does not fit in a word");
    refuses(" ld a,(ix+128)", "displacement 128");
    refuses(" jr $+130", "this is 128");
    refuses(" ld b,(5)", "no instruction LD b,(5)");
    refuses(" ld ixh,iyl", "no instruction");
    refuses(" rst 9", "no instruction");
    refuses(" push", "needs an operand");
    refuses(" ld a,b c", "t.asm:1:7");
    refuses(" jp nowhere", "t.asm:1:5: 'nowhere' is not defined");
    refuses(" db 'ab", "no closing quote");
    refuses(" org $FFFF\n dw 0", "past the end of memory");
    refuses(" nop\n org 0\n nop", "overwrites the byte already assembled at $0000");
    refuses(" ld a,300\n ld b,400", "t.asm:2:7");
    refuses(" djnnz $", "did you mean DJNZ?");
}

static void other_directives_are_refused_by_name(void **state) {
    (void)state;
    refuses(" STRUCT point\nx DB 0\n ENDS", "t.asm:1:2: the directive STRUCT is not built in");
    refuses("MODULE one", "directive MODULE is not built in");
    refuses(" DEVICE AMSTRADCPC464", "this form of the directive DEVICE is not built in");
    refuses(" .frob 1", "directive .frob is not built in");
    refuses("*EJECT", "*EJECT is not supported");
}

static void directives(void **state) {
    (void)state;
    gives(" .org 2\n .db 1\n align 4,9\n defm 'hi'\n end\n this is ignored", "01096869");
    gives("n=0\n dup 2\n rept 2\n db n\n endr\nn=n+1\n edup\n dup 0\n nop\n edup", "00000101");
    refuses(" dup 2\n nop", "has no EDUP");
    refuses(" edup", "no DUP, REPT or MACRO is open");
}

static void macros_and_definitions(void **state) {
    (void)state;
    gives(" macro two x,y\n db x,y,'x' ; x\n endm\n two 1,2+3\nlb two <4,5>,\",\"", "01057804052C78");
    gives("wait MACRO n\n ld b,n\n.l djnz .l\n jr .out\n ENDM\ngo: wait 1 : wait 2\n.out", "060110FE1806060210FE1800");
    gives(" macro in1 v\n db v\n endm\n macro out1 v\n dup 2 : in1 v+1 : edup\n endm\n out1 1", "0202");
    gives(" macro m n\nat_n: db n\n endm\n m 7\n m 8\n db at_8", "070801");
    gives(" define FF two\n define two 2\n db FF,$FF,\"FF\"\n define+ two 3\n db FF", "02FF464603");
    refuses(" define x x+1\n db x", "names itself");
    refuses(" macro m a1\n ld a,a1\n endm\n m 300", "in the macro used at t.asm:4");
    refuses(" macro m a1\n endm\n m", "takes 1 arguments, not 0");
    refuses(" macro m\n m\n endm\n m", "nested too deeply");
    refuses(" macro m\n nop", "has no EDUP, ENDR or ENDM");
}

static void conditionals(void **state) {
    (void)state;
    gives(" if 1<2\n db 1\n if 0\n frob\n else\n db 2\n endif\n else\n if 1\n db 3\n endif\n endif", "0102");
    gives(" if 0 : db 1 : elseif 1 : db 2 : elseif 1 : db 3 : else : db 4 : endif : db 5", "0205");
    gives(" define X\n ifdef X : db 1 : endif\n undefine X\n ifndef X : db 2 : endif\n ifn 1 : db 3 : endif", "0102");
    gives("page nop\n if late\n dw page\n endif\nlate equ 1", "000000");
    refuses(" ifn late\ngone: nop\n endif\n dw gone\nlate equ 1", "'gone' is not defined");
    refuses(" nop\n if 1\n nop", "t.asm:2:1: this IF has no ENDIF");
    refuses(" if 0\n nop", "this IF has no ENDIF");
    refuses(" else", "no IF is open");
}

static void devices_and_pages(void **state) {
    (void)state;
    gives(" device zxspectrum48\n db 1<2\n cp a,5\n opt --syntax=abf\n cp a,5", "FFBFFE05FE05");
    g_autoptr(zxc_program) next =
        assemble(" device zxspectrumnext\n slot 6 : page 28\n org $C000\n db 1\n mmu 7 n,40,$FFFF\n db 2,3\n"
                 " mmu $C000 $E000,50\n org $E000\n db 4\n org $C001,0\ngo db 5\n savenex open \"a,b.nex\",go,$9000\n "
                 "savenex auto");
    assert_true(next->pages[28][0] == 1 && next->pages[40][0x1FFF] == 2 && next->pages[41][0] == 3 &&
                next->pages[51][0] == 4);
    assert_memory_equal(&next->memory[0xC000], "\0\5", 2);
    assert_true(next->registers.pc == 0xC001 && next->registers.sp == 0x9000 && next->notes->len == 1);
    assert_string_equal(next->machine, "next");
    g_autoptr(zxc_program) old =
        assemble(" device zxspectrum128\n org $C000\nx db 1\n page 3\n org $C000\ny db 2\n savesna a.sna,y");
    assert_true(old->memory[0xC000] == 2 && old->pages[0][0] == 1 && old->registers.pc == 0xC000 && !old->machine);
    assert_null(zxc_program_describe_address(old, 0xC000));
    refuses(" page 1", "paging needs");
    refuses(" device zxspectrum128\n page 8", "no page 8");
    refuses(" device zxspectrumnext\n slot 8", "no slot 8");
    refuses(" device zxspectrumnext\n mmu 0,4\n nop\n org $8000\n nop", "overwrites");
}

static void the_start_address(void **state) {
    (void)state;
    static const struct {
        const char *source;
        uint16_t start;
    } cases[] = {
        {" org $5C00\n ds 2\n org $8000\n nop\n org $38\n ret", 0x8000},
        {" org $66\n retn\n org 0\n nop", 0},
        {" nop\ngo nop\n end go", 1},
        {" nop\n nop\n nop ;! registers pc=here\nhere: end 1", 3},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(zxc_program) program = assemble(cases[i].source);
        assert_int_equal(program->registers.pc, cases[i].start);
    }
}

static void addresses_lead_back_to_the_source(void **state) {
    (void)state;
    g_autoptr(zxc_program) original = assemble("two equ 2\n nop\nloop:\n  ld a,two ; why\n jr loop");
    g_autoptr(zxc_program) program = zxc_program_copy(original);
    g_clear_pointer(&original, zxc_program_free);
    g_autofree char *label = zxc_program_describe_address(program, 1);
    assert_string_equal(label, "loop");
    g_autofree char *place = zxc_program_describe_address(program, 3);
    assert_string_equal(place, "loop+2");
    assert_null(zxc_program_describe_address(program, 9));
    assert_int_equal(zxc_program_line_at(program, 2)->line, 4);
    assert_string_equal(zxc_program_line_at(program, 2)->text, "ld a,two ; why");
}

static void limits_are_refused(void **state) {
    (void)state;
    g_autofree char *brackets = g_strnfill(100, '(');
    g_autofree char *nested = g_strconcat(" db ", brackets, NULL);
    refuses(nested, "nested more than 64 deep");
    g_autofree char *long_line = g_strnfill(ZXC_ASM_MAX_LINE_LENGTH + 1, ';');
    refuses(long_line, "the line is too long");
    refuses(" dup 60000\n dup 60000\n\n edup\n edup", "the source is too long");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_opcode_survives_disassembly),
        cmocka_unit_test(numbers_in_every_notation),
        cmocka_unit_test(expressions_in_both_dialects),
        cmocka_unit_test(labels_with_and_without_colons),
        cmocka_unit_test(other_spellings_of_instructions),
        cmocka_unit_test(errors_give_the_place_and_the_cause),
        cmocka_unit_test(other_directives_are_refused_by_name),
        cmocka_unit_test(directives),
        cmocka_unit_test(macros_and_definitions),
        cmocka_unit_test(conditionals),
        cmocka_unit_test(devices_and_pages),
        cmocka_unit_test(the_start_address),
        cmocka_unit_test(addresses_lead_back_to_the_source),
        cmocka_unit_test(limits_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
