#include "model/cpu/operations.h"

#include "model/cpu/alu.h"
#include "model/cpu/waveforms.h"

enum { MEMORY = 6, NMI_ADDRESS = 0x66 };

static unsigned y_register(const zxc_cpu *cpu) {
    return half_named(field_y(cpu->opcode), cpu->hl_pair);
}

static unsigned z_register(const zxc_cpu *cpu) {
    return half_named(field_z(cpu->opcode), cpu->hl_pair);
}

static unsigned p_pair(const zxc_cpu *cpu) {
    unsigned pair = field_p(cpu->opcode);
    return pair == HL ? cpu->hl_pair : pair;
}

static unsigned stacked_pair(const zxc_cpu *cpu) {
    unsigned pair = p_pair(cpu);
    return pair == SP ? AF : pair;
}

static void swap(zxc_cpu *cpu, unsigned one, unsigned other) {
    uint16_t value = cpu->pairs[one];
    cpu->pairs[one] = cpu->pairs[other];
    cpu->pairs[other] = value;
}

static void nothing(zxc_cpu *cpu) {
    (void)cpu;
}

/* Prefixes and addresses */

static void select_cb(zxc_cpu *cpu) {
    cpu->page = ZXC_PAGE_CB;
}

/* A DD or FD before another prefix is a lost instruction of its own. */
static void cancel_index(zxc_cpu *cpu) {
    if (!has(cpu, MODE_INDEXED))
        return;
    cpu->mode &= ~MODE_INDEXED;
    cpu->hl_pair = HL;
    cpu->start = (uint16_t)(cpu->pairs[PC] - 1);
    cpu->bytes[0] = cpu->opcode;
    cpu->byte_count = cpu->mcycle = 1;
}

static void select_ed(zxc_cpu *cpu) {
    cancel_index(cpu);
    cpu->page = ZXC_PAGE_ED;
}

static void select_index(zxc_cpu *cpu) {
    cancel_index(cpu);
    bool iy = cpu->opcode == 0xFD;
    cpu->mode |= MODE_INDEXED;
    cpu->hl_pair = iy ? IY : IX;
    cpu->page = iy ? ZXC_PAGE_FD : ZXC_PAGE_DD;
}

/* Beside (IX+d), H and L are themselves. */
static void displace(zxc_cpu *cpu) {
    cpu->pairs[WZ] = (uint16_t)(cpu->pairs[cpu->hl_pair] + (int8_t)get(cpu, LOW));
    cpu->hl_pair = HL;
}

static void decode_indexed_cb(zxc_cpu *cpu) {
    cpu->opcode = (uint8_t)get(cpu, LOW);
    cpu->page = cpu->page == ZXC_PAGE_FD ? ZXC_PAGE_FDCB : ZXC_PAGE_DDCB;
    cpu->next_cycle = &form_of(cpu->page, cpu->opcode, cpu->mode)->cycles[1];
}

/* Loads */

static void move_y_z(zxc_cpu *cpu) {
    set(cpu, y_register(cpu), get(cpu, z_register(cpu)));
}

static void copy_low_to_high(zxc_cpu *cpu) {
    set(cpu, HIGH, get(cpu, LOW));
}

static void load_p(zxc_cpu *cpu) {
    cpu->pairs[p_pair(cpu)] = cpu->pairs[DATA];
}

static void take_p(zxc_cpu *cpu) {
    cpu->pairs[DATA] = cpu->pairs[p_pair(cpu)];
}

static void load_stacked_p(zxc_cpu *cpu) {
    cpu->pairs[stacked_pair(cpu)] = cpu->pairs[DATA];
}

static void take_stacked_p(zxc_cpu *cpu) {
    cpu->pairs[DATA] = cpu->pairs[stacked_pair(cpu)];
}

static void load_sp_from_hl(zxc_cpu *cpu) {
    cpu->pairs[SP] = cpu->pairs[cpu->hl_pair];
}

static void wz_after_p(zxc_cpu *cpu) {
    take_p(cpu);
    set_pair(cpu, WZ, cpu->pairs[DATA] + 1U);
}

static void wz_after_bc(zxc_cpu *cpu) {
    set_pair(cpu, WZ, cpu->pairs[BC] + 1U);
}

static void a_into_w(zxc_cpu *cpu) {
    set(cpu, W, get(cpu, A));
}

static void stored_a_at_p(zxc_cpu *cpu) {
    wz_after_p(cpu);
    a_into_w(cpu);
}

static unsigned i_or_r(const zxc_cpu *cpu) {
    return field_y(cpu->opcode) & 1 ? R : I;
}

static void load_i_or_r(zxc_cpu *cpu) {
    set(cpu, i_or_r(cpu), get(cpu, A));
}

static void load_a_from_i_or_r(zxc_cpu *cpu) {
    set(cpu, A, get(cpu, i_or_r(cpu)));
    unsigned kept = has(cpu, ZXC_QUIRK_LD_A_IR_FLAGS) ? FLAG_C | FLAGS_35 : FLAG_C;
    amend_flags(cpu, ~kept, sign_zero_35(get(cpu, A)) | (cpu->iff2 ? FLAG_PV : 0));
}

static void exchange_af(zxc_cpu *cpu) {
    swap(cpu, AF, AF_ALT);
}

static void exchange_pairs(zxc_cpu *cpu) {
    swap(cpu, BC, BC_ALT);
    swap(cpu, DE, DE_ALT);
    swap(cpu, HL, HL_ALT);
}

static void exchange_de_hl(zxc_cpu *cpu) {
    swap(cpu, DE, HL);
}

static void load_hl_from_wz(zxc_cpu *cpu) {
    cpu->pairs[cpu->hl_pair] = cpu->pairs[WZ];
}

/* Arithmetic and logic. The forms with an immediate byte have the z field of memory, so it too is found in LOW. */

static unsigned operand(const zxc_cpu *cpu) {
    return get(cpu, z_register(cpu));
}

static void add_a(zxc_cpu *cpu) {
    set(cpu, A, add(cpu, get(cpu, A), operand(cpu), 0));
}

static void adc_a(zxc_cpu *cpu) {
    set(cpu, A, add(cpu, get(cpu, A), operand(cpu), carry(cpu)));
}

static void sub_a(zxc_cpu *cpu) {
    set(cpu, A, subtract(cpu, get(cpu, A), operand(cpu), 0));
}

static void sbc_a(zxc_cpu *cpu) {
    set(cpu, A, subtract(cpu, get(cpu, A), operand(cpu), carry(cpu)));
}

static void set_logic_result(zxc_cpu *cpu, unsigned result, unsigned half_carry) {
    set(cpu, A, result);
    set_flags(cpu, logic_flags(result) | half_carry);
}

static void and_a(zxc_cpu *cpu) {
    set_logic_result(cpu, get(cpu, A) & operand(cpu), FLAG_H);
}

static void xor_a(zxc_cpu *cpu) {
    set_logic_result(cpu, get(cpu, A) ^ operand(cpu), 0);
}

static void or_a(zxc_cpu *cpu) {
    set_logic_result(cpu, get(cpu, A) | operand(cpu), 0);
}

static void cp_a(zxc_cpu *cpu) {
    unsigned value = operand(cpu);
    subtract(cpu, get(cpu, A), value, 0);
    amend_flags(cpu, FLAGS_35, value);
}

static void increment_y(zxc_cpu *cpu) {
    unsigned target = y_register(cpu), value = get(cpu, target);
    set(cpu, target, value + 1);
    amend_flags(cpu, ~(unsigned)FLAG_C, arithmetic_flags(value, 1, value + 1));
}

static void decrement_y(zxc_cpu *cpu) {
    unsigned target = y_register(cpu), value = get(cpu, target);
    set(cpu, target, value - 1);
    amend_flags(cpu, ~(unsigned)FLAG_C, arithmetic_flags(value, 1, value - 1) | FLAG_N);
}

static void increment_p(zxc_cpu *cpu) {
    add_to_pair(cpu, p_pair(cpu), 1);
}

static void decrement_p(zxc_cpu *cpu) {
    add_to_pair(cpu, p_pair(cpu), -1);
}

/* Stores a 16-bit result in HL, and returns the flags of its high byte with Z for the whole. */
static unsigned set_wide_result(zxc_cpu *cpu, unsigned a, unsigned b, unsigned result) {
    set_pair(cpu, WZ, a + 1);
    set_pair(cpu, cpu->hl_pair, result);
    return arithmetic_flags(a >> 8, b >> 8, result >> 8) & (result & 0xFF ? ~(unsigned)FLAG_Z : ~0U);
}

static void add_hl_p(zxc_cpu *cpu) {
    unsigned a = cpu->pairs[cpu->hl_pair], b = cpu->pairs[p_pair(cpu)];
    amend_flags(cpu, FLAGS_35 | FLAG_H | FLAG_N | FLAG_C, set_wide_result(cpu, a, b, a + b));
}

static void adc_hl_p(zxc_cpu *cpu) {
    unsigned a = cpu->pairs[HL], b = cpu->pairs[p_pair(cpu)];
    set_flags(cpu, set_wide_result(cpu, a, b, a + b + carry(cpu)));
}

static void sbc_hl_p(zxc_cpu *cpu) {
    unsigned a = cpu->pairs[HL], b = cpu->pairs[p_pair(cpu)];
    set_flags(cpu, set_wide_result(cpu, a, b, a - b - carry(cpu)) | FLAG_N);
}

static void rotate_a(zxc_cpu *cpu) {
    unsigned result = shift(field_y(cpu->opcode), get(cpu, A), carry(cpu));
    set(cpu, A, result);
    amend_flags(cpu, FLAGS_35 | FLAG_H | FLAG_N | FLAG_C, (result & FLAGS_35) | result >> 8);
}

static void decimal_adjust(zxc_cpu *cpu) {
    unsigned a = get(cpu, A), flags = get(cpu, F);
    bool low = flags & FLAG_H || (a & 15) > 9, high = flags & FLAG_C || a > 0x99;
    unsigned correction = (low ? 0x06U : 0) | (high ? 0x60U : 0);
    unsigned result = flags & FLAG_N ? a - correction : a + correction;
    set(cpu, A, result);
    set_flags(cpu, logic_flags(result & 0xFF) | ((a ^ result) & FLAG_H) | (flags & FLAG_N) | high);
}

static void complement_a(zxc_cpu *cpu) {
    set(cpu, A, ~get(cpu, A));
    amend_flags(cpu, FLAGS_35 | FLAG_H | FLAG_N, get(cpu, A) | FLAG_H | FLAG_N);
}

static void negate_a(zxc_cpu *cpu) {
    set(cpu, A, subtract(cpu, 0, get(cpu, A), 0));
}

/* SCF and CCF. Bits 3 and 5 keep their old ones as well, unless the last instruction set the flags. */
static void carry_flag(zxc_cpu *cpu) {
    unsigned kept = has(cpu, ZXC_QUIRK_SCF_CCF_FLAGS) ? 0 : cpu->previous_q ^ get(cpu, F);
    bool clears = field_y(cpu->opcode) & 1 && carry(cpu);
    amend_flags(cpu, FLAGS_35 | FLAG_H | FLAG_N | FLAG_C,
                ((get(cpu, A) | kept) & FLAGS_35) | (clears ? FLAG_H : FLAG_C));
}

/* RRD and RLD. */
static void rotate_digits(zxc_cpu *cpu) {
    unsigned a = get(cpu, A), byte = get(cpu, LOW);
    bool left = field_y(cpu->opcode) & 1;
    set(cpu, LOW, left ? byte << 4 | (a & 15) : a << 4 | byte >> 4);
    set(cpu, A, (a & 0xF0) | (left ? byte >> 4 : byte & 15));
    set_pair(cpu, WZ, cpu->pairs[HL] + 1U);
    set_flags(cpu, logic_flags(get(cpu, A)) | carry(cpu));
}

/* After DD CB the operand is always memory, and the z field names a register that gets the result too. */
static unsigned cb_operand(const zxc_cpu *cpu) {
    return has(cpu, MODE_INDEXED) ? get(cpu, LOW) : operand(cpu);
}

static void set_cb_result(zxc_cpu *cpu, unsigned result) {
    set(cpu, LOW, result);
    set(cpu, z_register(cpu), result);
}

static void shift_z(zxc_cpu *cpu) {
    unsigned result = shift(field_y(cpu->opcode), cb_operand(cpu), carry(cpu));
    set_cb_result(cpu, result);
    set_flags(cpu, logic_flags(result & 0xFF) | result >> 8);
}

static void test_bit_z(zxc_cpu *cpu) {
    unsigned value = cb_operand(cpu), bits_35 = value;
    bool memory_field = field_z(cpu->opcode) == MEMORY;
    if (has(cpu, ZXC_QUIRK_BIT_MEMORY_FLAGS))
        bits_35 = memory_field ? 0 : value;
    else if (memory_field || has(cpu, MODE_INDEXED))
        bits_35 = get(cpu, W);
    unsigned flags = logic_flags(value & 1U << field_y(cpu->opcode)) & ~(unsigned)FLAGS_35;
    set_flags(cpu, flags | (bits_35 & FLAGS_35) | FLAG_H | carry(cpu));
}

/* RES and SET. */
static void change_bit_z(zxc_cpu *cpu) {
    unsigned bit = 1U << field_y(cpu->opcode);
    set_cb_result(cpu, cpu->opcode & 0x40 ? cb_operand(cpu) | bit : cb_operand(cpu) & ~bit);
}

/* Jumps and control */

/* NZ, Z, NC, C, PO, PE, P or M. */
static bool holds(const zxc_cpu *cpu, unsigned condition) {
    static const uint8_t tested[] = {FLAG_Z, FLAG_C, FLAG_PV, FLAG_S};
    return ((get(cpu, F) & tested[condition / 2]) != 0) == (condition & 1);
}

static void jump(zxc_cpu *cpu) {
    cpu->pairs[PC] = cpu->pairs[WZ];
}

static void jump_if(zxc_cpu *cpu) {
    if (holds(cpu, field_y(cpu->opcode)))
        jump(cpu);
}

static void jump_to_hl(zxc_cpu *cpu) {
    cpu->pairs[PC] = cpu->pairs[cpu->hl_pair];
}

static void jump_relative(zxc_cpu *cpu) {
    add_to_pair(cpu, PC, (int8_t)get(cpu, LOW));
    cpu->pairs[WZ] = cpu->pairs[PC];
}

static void end_unless_jr(zxc_cpu *cpu) {
    if (!holds(cpu, field_y(cpu->opcode) & 3))
        end_instruction(cpu);
}

static void end_unless_djnz(zxc_cpu *cpu) {
    set(cpu, B, get(cpu, B) - 1);
    if (!get(cpu, B))
        end_instruction(cpu);
}

/* The read's fourth T-state, in which SP is decremented, goes too. */
static void end_unless_call(zxc_cpu *cpu) {
    if (holds(cpu, field_y(cpu->opcode)))
        return;
    enum { T3_FALL = 5 };
    cpu->half_cycle = &zxc_waveforms[CYCLE_READ][3][T3_FALL];
    end_instruction(cpu);
}

static void end_unless_ret(zxc_cpu *cpu) {
    if (!holds(cpu, field_y(cpu->opcode)))
        end_instruction(cpu);
}

static void restart(zxc_cpu *cpu) {
    set_pair(cpu, WZ, 8 * field_y(cpu->opcode));
}

/* The chip copies IFF2 during the next fetch, too late for an interrupt right after this instruction. */
static void return_from_interrupt(zxc_cpu *cpu) {
    jump(cpu);
    cpu->int_held_off = !cpu->iff1 && !has(cpu, ZXC_QUIRK_RETN_NO_DELAY);
    cpu->iff1 = cpu->iff2;
}

static void address_vector(zxc_cpu *cpu) {
    set_pair(cpu, DATA, get(cpu, I) << 8 | cpu->opcode);
}

static void jump_to_nmi(zxc_cpu *cpu) {
    cpu->pairs[PC] = cpu->pairs[WZ] = NMI_ADDRESS;
}

static void disable_interrupts(zxc_cpu *cpu) {
    cpu->iff1 = cpu->iff2 = false;
}

static void enable_interrupts(zxc_cpu *cpu) {
    cpu->iff1 = cpu->iff2 = cpu->int_held_off = true;
}

static void select_mode(zxc_cpu *cpu) {
    cpu->im = (uint8_t)interrupt_mode_named(cpu->opcode);
}

static void halt_cpu(zxc_cpu *cpu) {
    cpu->halted = true;
    cpu->half_cycle = zxc_halted_waveform;
}

/* I/O */

static void input_y(zxc_cpu *cpu) {
    unsigned byte = get(cpu, LOW), kept = has(cpu, ZXC_QUIRK_IN_FLAGS) ? FLAG_C | FLAGS_35 : FLAG_C;
    set(cpu, y_register(cpu), byte);
    amend_flags(cpu, ~kept, logic_flags(byte));
}

static void output_y(zxc_cpu *cpu) {
    set(cpu, LOW, has(cpu, ZXC_QUIRK_OUT_C_FF) ? 0xFF : 0);
    set(cpu, LOW, get(cpu, y_register(cpu)));
}

void (*const zxc_cpu_operations[OPERATION_COUNT])(zxc_cpu *cpu) = {
    [NOTHING] = nothing,
    [SELECT_CB] = select_cb,
    [SELECT_ED] = select_ed,
    [SELECT_INDEX] = select_index,
    [DISPLACE] = displace,
    [DECODE_INDEXED_CB] = decode_indexed_cb,
    [MOVE_Y_Z] = move_y_z,
    [LOAD_P] = load_p,
    [TAKE_P] = take_p,
    [LOAD_STACKED_P] = load_stacked_p,
    [TAKE_STACKED_P] = take_stacked_p,
    [LOAD_SP_FROM_HL] = load_sp_from_hl,
    [WZ_AFTER_P] = wz_after_p,
    [WZ_AFTER_BC] = wz_after_bc,
    [A_INTO_W] = a_into_w,
    [STORED_A_AT_P] = stored_a_at_p,
    [LOAD_I_OR_R] = load_i_or_r,
    [LOAD_A_FROM_I_OR_R] = load_a_from_i_or_r,
    [EXCHANGE_AF] = exchange_af,
    [EXCHANGE_PAIRS] = exchange_pairs,
    [EXCHANGE_DE_HL] = exchange_de_hl,
    [LOAD_HL_FROM_WZ] = load_hl_from_wz,
    [ADD_A] = add_a,
    [ADC_A] = adc_a,
    [SUB_A] = sub_a,
    [SBC_A] = sbc_a,
    [AND_A] = and_a,
    [XOR_A] = xor_a,
    [OR_A] = or_a,
    [CP_A] = cp_a,
    [INCREMENT_Y] = increment_y,
    [DECREMENT_Y] = decrement_y,
    [INCREMENT_P] = increment_p,
    [DECREMENT_P] = decrement_p,
    [ADD_HL_P] = add_hl_p,
    [ADC_HL_P] = adc_hl_p,
    [SBC_HL_P] = sbc_hl_p,
    [ROTATE_A] = rotate_a,
    [DECIMAL_ADJUST] = decimal_adjust,
    [COMPLEMENT_A] = complement_a,
    [NEGATE_A] = negate_a,
    [CARRY_FLAG] = carry_flag,
    [ROTATE_DIGITS] = rotate_digits,
    [SHIFT_Z] = shift_z,
    [TEST_BIT_Z] = test_bit_z,
    [CHANGE_BIT_Z] = change_bit_z,
    [JUMP] = jump,
    [JUMP_IF] = jump_if,
    [JUMP_TO_HL] = jump_to_hl,
    [JUMP_RELATIVE] = jump_relative,
    [END_UNLESS_JR] = end_unless_jr,
    [END_UNLESS_DJNZ] = end_unless_djnz,
    [END_UNLESS_CALL] = end_unless_call,
    [END_UNLESS_RET] = end_unless_ret,
    [RESTART] = restart,
    [RETURN_FROM_INTERRUPT] = return_from_interrupt,
    [ADDRESS_VECTOR] = address_vector,
    [JUMP_TO_NMI] = jump_to_nmi,
    [DISABLE_INTERRUPTS] = disable_interrupts,
    [ENABLE_INTERRUPTS] = enable_interrupts,
    [SELECT_MODE] = select_mode,
    [HALT_CPU] = halt_cpu,
    [INPUT_Y] = input_y,
    [OUTPUT_Y] = output_y,
    [BLOCK_MOVE] = zxc_cpu_block_move,
    [BLOCK_COMPARE] = zxc_cpu_block_compare,
    [BLOCK_IN] = zxc_cpu_block_in,
    [BLOCK_OUT_BEGIN] = zxc_cpu_block_out_begin,
    [BLOCK_OUT] = zxc_cpu_block_out,
    [BLOCK_REPEAT] = zxc_cpu_block_repeat,
    [Z80N_REGISTERS] = zxc_cpu_z80n_registers,
    [COPY_LOW_TO_HIGH] = copy_low_to_high,
    [Z80N_BLOCK_MOVE] = zxc_cpu_z80n_block_move,
};
