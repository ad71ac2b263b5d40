/* Programs that work the UARTs, SPI and I2C. */
#include "tb/suites/next/device_tests.h"

enum { UART_TX = 0x133B, UART_STATUS = 0x133B, UART_RX = 0x143B, UART_SELECT = 0x153B, UART_FRAME = 0x163B };
enum { SELECT_PI = 0x40, SELECT_PRESCALER = 0x10, UPPER_PIECE = 0x80, PIECE_BITS = 7, PIECE = 0x7F };
enum {
    FRAME_8N1 = 0x18,
    FRAME_PARITY = 0x04,
    FRAME_FLOW = 0x20,
    FRAME_BREAK = 0x40,
    FRAME_RESET = 0x80,
    FRAME_FORMATS = 0x20
};
enum { NR_JOYSTICK_IO = 0x0B, NR_PI = 0xA0, PI_SPI = 0x01, PI_I2C = 0x08, PI_UART = 0x10, PI_CROSSED = 0x20 };
enum { NR_INTERRUPT_CONTROL = 0xC0, NR_VIDEO_INTERRUPTS = 0xC4, NR_UART_INTERRUPTS = 0xC6, NR_UART_STATUS = 0xCA };
enum { EACH_BYTE_BOTH_WAYS = 0x55 };
enum { SPI_SELECT = 0xE7, SPI_DATA = 0xEB, SPI_SD0 = 0xFE, I2C_SCL = 0x103B, I2C_SDA = 0x113B, I2C_DEVICE = 0x68 };
enum { BIT_TICKS = 14, FRAME_TICKS = 12 * BIT_TICKS, TX_CAPACITY = 64 };

static void set_bit_time(zxc_asm_text *s, unsigned ticks) {
    zxc_emit_out(s, UART_RX, ticks & PIECE);
    zxc_emit_out(s, UART_RX, UPPER_PIECE | ticks >> PIECE_BITS);
}

/* `frame` is as in port $163B, and `more` is the rest of the event. */
static void send_to_uart(zxc_asm_text *s, unsigned uart, unsigned bit_ticks, unsigned frame, const char *more) {
    int parity = frame & FRAME_PARITY ? "EO"[frame >> 1 & 1] : 'N';
    unsigned first = zxc_pick_byte(s);
    zxc_emit(s, "nop ;! uart %u gets %u,%u baud %u frame %u%c%u at here %s", uart, first, zxc_pick_byte(s),
             ZXC_NEXT_TICKS_PER_SECOND / bit_ticks, 5 + (frame >> 3 & 3), parity, 1 + (frame & 1), more);
}

static void hold_line(zxc_asm_text *s, const char *line, unsigned ticks) {
    zxc_emit(s, "nop ;! line %s at here for %u", line, zxc_tstates_in(s, ticks));
}

static void read_uart(zxc_asm_text *s, unsigned bytes) {
    zxc_emit(s, "ld hl,%u : ld c,$3B", bytes);
    zxc_emit(s, "ld b,$13 : in a,(c) : inc b : in a,(c) : dec hl : ld a,h : or l : jr nz,$-10");
}

static void write_uart_transmit(zxc_asm_text *s) {
    zxc_emit_full_speed(s);
    zxc_emit_out(s, UART_TX, 'U');
    zxc_emit_poll(s, UART_STATUS, 3000);
    set_bit_time(s, BIT_TICKS);
    for (unsigned frame = 0; frame < FRAME_FORMATS; frame++) {
        zxc_emit_out(s, UART_FRAME, frame);
        zxc_emit_in(s, UART_FRAME);
        zxc_emit_out(s, UART_TX, zxc_pick_byte(s));
        zxc_emit_out(s, UART_TX, zxc_pick_byte(s));
        zxc_emit_poll(s, UART_STATUS, 2 * FRAME_TICKS);
    }
    zxc_emit_out(s, UART_TX, 'U');
    zxc_emit_out(s, UART_FRAME, FRAME_8N1 | FRAME_BREAK);
    zxc_emit_out(s, UART_TX, 'U');
    zxc_emit_poll(s, UART_STATUS, 2 * FRAME_TICKS);
    zxc_emit_out(s, UART_FRAME, FRAME_8N1);
    zxc_emit_poll(s, UART_STATUS, 2 * FRAME_TICKS);
    /* A bit so long that the top of the prescaler counts, cut short by a reset. */
    zxc_emit_out(s, UART_SELECT, SELECT_PRESCALER | 1);
    zxc_emit_in(s, UART_SELECT);
    zxc_emit_out(s, UART_TX, 'U');
    zxc_emit_pause(s, 40000);
    zxc_emit_out(s, UART_FRAME, FRAME_8N1 | FRAME_RESET);
    zxc_emit_in(s, UART_STATUS);
}

static void write_uart_receive(zxc_asm_text *s) {
    zxc_emit_full_speed(s);
    zxc_emit(s, "nop ;! uart 0 gets \"U\" at here");
    zxc_emit_poll(s, UART_STATUS, 3000);
    read_uart(s, 2);
    set_bit_time(s, BIT_TICKS);
    for (unsigned frame = 0; frame < FRAME_FORMATS; frame++) {
        zxc_emit_out(s, UART_FRAME, frame);
        send_to_uart(s, 0, BIT_TICKS, frame, "");
        zxc_emit_pause(s, frame);
        zxc_emit_poll(s, UART_STATUS, 2 * FRAME_TICKS);
        read_uart(s, 3);
    }
}

static void make_errors(zxc_asm_text *s, unsigned uart) {
    zxc_emit_full_speed(s);
    set_bit_time(s, BIT_TICKS);
    /* Pulses from noise, through false starts, to a break. */
    for (unsigned ticks = 1; ticks < 30 * BIT_TICKS; ticks += 1 + ticks / 6) {
        hold_line(s, uart ? "rx1" : "rx0", ticks);
        zxc_emit_poll(s, UART_STATUS, ticks + FRAME_TICKS);
        read_uart(s, 2);
    }
    for (int i = 0; i < 24; i++) {
        zxc_emit_out(s, UART_FRAME, zxc_pick(s, FRAME_FORMATS));
        send_to_uart(s, uart, BIT_TICKS, zxc_pick(s, FRAME_FORMATS), "every 1 times 2");
        zxc_emit_pause(s, 5 * FRAME_TICKS);
        read_uart(s, 5);
    }
}

static void write_uart_errors(zxc_asm_text *s) {
    make_errors(s, 0);
}

static void fill_queues(zxc_asm_text *s, unsigned uart) {
    enum { BYTES = 520 };
    zxc_emit_full_speed(s);
    set_bit_time(s, 8 * BIT_TICKS);
    zxc_emit(s, "ld bc,$%04X : ld e,%d", UART_TX, TX_CAPACITY + 10);
    zxc_emit(s, "out (c),e : in a,(c) : dec e : jr nz,$-5");
    set_bit_time(s, BIT_TICKS);
    zxc_emit_out(s, UART_FRAME, FRAME_8N1 | FRAME_FLOW);
    zxc_emit(s, "nop ;! uart %u gets random baud %u at here every 1 times %d", uart,
             ZXC_NEXT_TICKS_PER_SECOND / BIT_TICKS, BYTES);
    zxc_emit_poll(s, UART_STATUS, (BYTES - 4) * 10 * BIT_TICKS);
    zxc_emit_pause(s, 10 * FRAME_TICKS);
    zxc_emit_in(s, UART_RX);
    send_to_uart(s, uart, BIT_TICKS, FRAME_8N1, "");
    zxc_emit_pause(s, 3 * FRAME_TICKS);
    read_uart(s, BYTES);
}

static void write_uart_buffers(zxc_asm_text *s) {
    fill_queues(s, 0);
}

static void write_uart_flow(zxc_asm_text *s) {
    zxc_emit_full_speed(s);
    /* The ESP's pins, the Pi's either way round, and then each UART on each joystick port. */
    static const struct {
        uint8_t uart, pi, joystick;
    } routes[] = {{0, 0, 0},    {1, 0, 0},    {1, PI_UART, 0},    {1, PI_UART | PI_CROSSED, 0},
                  {0, 0, 0xA0}, {0, 0, 0xB0}, {1, PI_UART, 0xA1}, {1, PI_UART, 0xB1}};
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(routes); i++) {
        unsigned uart = routes[i / 2].uart;
        zxc_emit_out(s, UART_SELECT, uart ? SELECT_PI : 0);
        zxc_emit_nextreg(s, NR_PI, routes[i / 2].pi);
        zxc_emit_nextreg(s, NR_JOYSTICK_IO, routes[i / 2].joystick);
        set_bit_time(s, BIT_TICKS);
        zxc_emit_out(s, UART_FRAME, i % 2 ? FRAME_8N1 | FRAME_FLOW : FRAME_8N1);
        hold_line(s, uart ? "cts1" : "cts0", 2 * FRAME_TICKS);
        zxc_emit(s, ";! joystick %u b at here after %u for %u", routes[i / 2].joystick & 0x10 ? 2 : 1, 2 * FRAME_TICKS,
                 3 * FRAME_TICKS);
        zxc_emit_out(s, UART_TX, zxc_pick_byte(s));
        zxc_emit_out(s, UART_TX, zxc_pick_byte(s));
        send_to_uart(s, uart, BIT_TICKS, FRAME_8N1, "");
        zxc_emit_poll(s, UART_STATUS, 5 * FRAME_TICKS);
        read_uart(s, 3);
    }
}

static void write_uart_interrupts(zxc_asm_text *s) {
    enum { HARDWARE_IM2 = 1, NEARLY_FULL_BYTES = 390 };
    zxc_emit_vectors(s, "handler");
    zxc_emit_data(s, "handler: ei : reti");
    zxc_emit_nextreg(s, NR_VIDEO_INTERRUPTS, 0);
    zxc_emit_nextreg(s, NR_INTERRUPT_CONTROL, HARDWARE_IM2);
    zxc_emit_nextreg(s, NR_PI, PI_UART);
    zxc_emit(s, "ei");
    for (unsigned round = 0; round < 4; round++) {
        unsigned uart = round % 2;
        zxc_emit_out(s, UART_SELECT, uart ? SELECT_PI : 0);
        set_bit_time(s, BIT_TICKS);
        zxc_emit_nextreg(s, NR_UART_INTERRUPTS, (round < 2 ? 5U : 3U) << 4 * uart);
        zxc_emit_out(s, UART_TX, 'U');
        unsigned bytes = round < 2 ? 2 : NEARLY_FULL_BYTES;
        zxc_emit(s, "nop ;! uart %u gets random baud %u at here every 1 times %u", uart,
                 ZXC_NEXT_TICKS_PER_SECOND / BIT_TICKS, bytes);
        zxc_emit_pause(s, (bytes + 2) * FRAME_TICKS);
        zxc_emit_read_nextreg(s, NR_UART_STATUS);
        zxc_emit_out(s, UART_FRAME, FRAME_8N1 | FRAME_RESET);
        zxc_emit_out(s, UART_FRAME, FRAME_8N1);
        zxc_emit_nextreg(s, NR_UART_STATUS, UINT8_MAX);
    }
    /* A reset empties the queue of bytes to send, and that interrupts. */
    zxc_emit_nextreg(s, NR_INTERRUPT_CONTROL, 0);
    zxc_emit_nextreg(s, NR_UART_INTERRUPTS, 0x44);
    set_bit_time(s, 100 * BIT_TICKS);
    zxc_emit(s, "di : ld bc,$%04X : out (c),a : out (c),a : ld b,9 : djnz $", UART_TX);
    zxc_emit_out(s, UART_FRAME, FRAME_8N1 | FRAME_RESET);
}

static void write_uart_random(zxc_asm_text *s) {
    unsigned uart = 0;
    unsigned bit_ticks[2] = {BIT_TICKS, BIT_TICKS};
    unsigned frames[2] = {FRAME_8N1, FRAME_8N1};
    zxc_emit_nextreg(s, NR_UART_INTERRUPTS, EACH_BYTE_BOTH_WAYS);
    zxc_emit_nextreg(s, NR_PI, PI_UART);
    zxc_emit_out(s, UART_SELECT, SELECT_PI);
    set_bit_time(s, BIT_TICKS);
    zxc_emit_out(s, UART_SELECT, 0);
    set_bit_time(s, BIT_TICKS);
    for (int i = 0; i < 300; i++) {
        unsigned value = zxc_pick_byte(s);
        switch (zxc_pick(s, 12)) {
        case 0:
            uart = value & SELECT_PI ? 1 : 0;
            zxc_emit_out(s, UART_SELECT, value & ~(unsigned)SELECT_PRESCALER);
            zxc_emit_poll(s, value % 2 ? UART_SELECT : UART_FRAME, value);
            break;
        case 1:
            frames[uart] = value % 7 ? value & ~(unsigned)(FRAME_RESET | FRAME_BREAK) : value;
            zxc_emit_out(s, UART_FRAME, frames[uart]);
            break;
        case 2:
            bit_ticks[uart] = 2 + value % 40;
            zxc_emit_out(s, UART_RX, bit_ticks[uart]);
            break;
        case 3:
        case 4: zxc_emit_out(s, UART_TX, value); break;
        case 5:
        case 6: send_to_uart(s, uart, bit_ticks[uart], frames[uart], ""); break;
        case 7: hold_line(s, (const char *[]){"rx0", "rx1", "cts0", "cts1"}[value % 4], value); break;
        case 8: zxc_emit_poll(s, UART_STATUS, 2 * value); break;
        case 9: zxc_emit_pause(s, 3 * value); break;
        default: read_uart(s, 2);
        }
    }
}

/* The second UART has logic of its own for its queues, its errors and the top of its prescaler. */
static void write_second_uart(zxc_asm_text *s) {
    zxc_emit_nextreg(s, NR_PI, PI_UART | PI_CROSSED);
    zxc_emit_out(s, UART_SELECT, SELECT_PI);
    fill_queues(s, 1);
    make_errors(s, 1);
    zxc_emit_out(s, UART_FRAME, FRAME_8N1);
    for (unsigned i = 0; i < 16; i++) {
        zxc_emit_out(s, UART_SELECT, zxc_pick_byte(s));
        zxc_emit_in(s, UART_SELECT);
    }
    zxc_emit_out(s, UART_SELECT, SELECT_PI | SELECT_PRESCALER | 1);
    zxc_emit_out(s, UART_TX, 'U');
    zxc_emit_pause(s, 20000);
}

/* The last write comes a tick later in each round, so in one the queue is written just as it is read. */
static void write_uart_race(zxc_asm_text *s) {
    enum { SHORT_BIT = 7, ROUNDS = 40 };
    zxc_emit_full_speed(s);
    zxc_emit_nextreg(s, NR_PI, PI_UART | PI_CROSSED);
    for (unsigned i = 0; i < 2 * ROUNDS; i++) {
        const unsigned ticks = 16 + i % ROUNDS;
        if (i % ROUNDS == 0) {
            zxc_emit_out(s, UART_SELECT, i ? SELECT_PI : 0);
            set_bit_time(s, SHORT_BIT);
        }
        /* At 28 MHz NOP takes 5 ticks, and RET C 6. */
        zxc_emit(s,
                 "xor a : ld bc,$%04X : out (c),b : out (c),c : ds %u,$D8 : ds %u,0 : out (c),a : ld d,10 : in a,(c) : "
                 "dec d : jr nz,$-3",
                 UART_TX, ticks % 5, (ticks + 5) / 5 - ticks % 5);
    }
}

/* Bytes arrive while the queue is being read; it fills with no flow control; and flow control ends while a byte waits.
 */
static void write_uart_streams(zxc_asm_text *s) {
    enum { SHORT_BIT = 8, BYTES = 600 };
    zxc_emit_full_speed(s);
    zxc_emit_nextreg(s, NR_PI, PI_UART | PI_CROSSED);
    for (unsigned uart = 0; uart < 2; uart++) {
        zxc_begin_round(s);
        zxc_emit_out(s, UART_SELECT, uart ? SELECT_PI : 0);
        set_bit_time(s, SHORT_BIT);
        zxc_emit(s, "nop ;! uart %u gets random baud %u at here every 1 times %d", uart,
                 ZXC_NEXT_TICKS_PER_SECOND / SHORT_BIT, BYTES);
        read_uart(s, 80);
        zxc_emit_pause(s, BYTES * 10 * SHORT_BIT);
        zxc_emit_out(s, UART_FRAME, FRAME_8N1 | FRAME_FLOW);
        for (unsigned i = 0; i < 4; i++)
            zxc_emit_in(s, UART_RX);
        hold_line(s, uart ? "cts1" : "cts0", 4 * FRAME_TICKS);
        zxc_emit_out(s, UART_TX, 'U');
        zxc_emit_out(s, UART_FRAME, FRAME_8N1);
        zxc_emit_poll(s, UART_STATUS, 4 * FRAME_TICKS);
    }
}

/* Leaves errors unread, a byte that is marked for them in the queue's first place, and a byte on its way out. */
static void leave_work_undone(zxc_asm_text *s, unsigned uart) {
    zxc_emit_out(s, UART_SELECT, uart ? SELECT_PI : 0);
    set_bit_time(s, BIT_TICKS);
    hold_line(s, uart ? "rx1" : "rx0", FRAME_TICKS);
    zxc_emit_pause(s, 2 * FRAME_TICKS);
    send_to_uart(s, uart, BIT_TICKS, FRAME_8N1, "");
    zxc_emit_pause(s, 3 * FRAME_TICKS);
    zxc_emit(s, "ld bc,$%04X : xor a : out (c),a : out (c),a", UART_TX);
}

/* A UART is reset by its own bit, which ends while its line is low, and then by the machine. */
static void write_uart_resets(zxc_asm_text *s) {
    zxc_emit_full_speed(s);
    zxc_emit_nextreg(s, NR_PI, PI_UART | PI_CROSSED);
    for (unsigned uart = 0; uart < 2; uart++) {
        leave_work_undone(s, uart);
        zxc_emit_out(s, UART_FRAME, FRAME_8N1 | FRAME_RESET | FRAME_FLOW);
        hold_line(s, uart ? "rx1" : "rx0", 5 * BIT_TICKS);
        zxc_emit_out(s, UART_FRAME, FRAME_8N1);
        zxc_emit_poll(s, UART_STATUS, 2 * FRAME_TICKS);
        leave_work_undone(s, uart);
    }
    zxc_emit(s, "nextreg $02,1 : jr $");
    zxc_emit(s, "again: ld sp,$C000");
    for (unsigned uart = 0; uart < 2; uart++) {
        zxc_emit_in(s, UART_SELECT);
        read_uart(s, 1);
        zxc_emit_out(s, UART_SELECT, SELECT_PI);
    }
    zxc_emit_data(s, "org 0 : jp again");
}

static void write_spi_transfers(zxc_asm_text *s) {
    static const uint8_t selects[] = {0xFE, 0xFD, 0xFB, 0xF7, 0x7F, 0xFF, 0x00, 0xFC, 0xF6, 0x02, 0x01, 0x0B};
    zxc_emit(s, ";! spi gives random");
    for (size_t i = 0; i < 2 * sizeof selects; i++) {
        zxc_emit_nextreg(s, NR_PI, i % 2 ? PI_SPI : 0);
        zxc_emit_out(s, SPI_SELECT, selects[i / 2]);
        zxc_emit_in(s, SPI_SELECT);
        zxc_emit_out(s, SPI_DATA, zxc_pick_byte(s));
        zxc_emit_in(s, SPI_DATA);
        zxc_emit_in(s, SPI_DATA);
    }
    zxc_emit_out(s, SPI_SELECT, SPI_SD0);
    zxc_emit(s, "ld hl,$8000 : ld bc,$04EB : otir : outi : outi : outinb : outinb");
    zxc_emit(s, "ld hl,$BF00 : ld bc,$04EB : inir : ini : ini : in a,($EB) : in a,($EB) : in a,($EB)");
}

static void write_spi_dma(zxc_asm_text *s) {
    zxc_emit(s, ";! spi gives random");
    zxc_emit_out(s, SPI_SELECT, SPI_SD0);
    zxc_emit(s, "ld hl,blocks : ld bc,(done-blocks)*256+$6B : otir : jr done");
    zxc_emit(s, "blocks:");
    /* Each way, with each length of cycle. Port A is memory, and port B the SPI's data port. */
    for (unsigned i = 0; i < 6; i++) {
        zxc_emit(s, "db $83,$%02X : dw $%04X,6 : db $54,%u,$68,%u,$AD : dw $00EB : db $82,$CF,$87", i % 2 ? 0x79 : 0x7D,
                 i % 2 ? 0xBF00 : 0x8000, i / 2, i / 2);
    }
    zxc_emit(s, "done: ld hl,($BF00) : ld hl,($BF02) : ld hl,($BF04)");
}

static void write_spi_random(zxc_asm_text *s) {
    zxc_emit(s, ";! spi gives random seed %u", zxc_pick_byte(s));
    zxc_emit(s, ";! line miso about every 20 for 0.5..3 seed %u", zxc_pick_byte(s));
    for (int i = 0; i < 300; i++) {
        unsigned value = zxc_pick_byte(s);
        switch (zxc_pick(s, 10)) {
        case 0: zxc_emit_out(s, SPI_SELECT, value % 3 ? UINT8_MAX ^ 1U << value % 4 : value); break;
        case 1: zxc_emit_nextreg(s, NR_PI, value & PI_SPI); break;
        case 2: zxc_emit(s, value % 2 ? "nop" : "inc hl"); break;
        case 3: zxc_emit(s, "ld a,$%02X", value); break;
        case 4:
        case 5:
        case 6: zxc_emit(s, "out ($EB),a"); break;
        default: zxc_emit(s, "in a,($EB)");
        }
    }
}

/* Eight bits and the acknowledge. A bit of 1 leaves SDA to the device. */
static void i2c_byte(zxc_asm_text *s, unsigned byte, bool acknowledge) {
    zxc_emit(s, "ld hl,$%04X : call i2c_bits", byte << 8 | (acknowledge ? 0 : 0x80));
}

static void i2c_start(zxc_asm_text *s) {
    zxc_emit_out(s, I2C_SDA, 1);
    zxc_emit_out(s, I2C_SCL, 1);
    zxc_emit_out(s, I2C_SDA, 0);
    zxc_emit_out(s, I2C_SCL, 0);
}

static void write_i2c_transfers(zxc_asm_text *s) {
    zxc_emit_full_speed(s);
    zxc_emit(s, ";! i2c $%02X gives $A5,$3C", I2C_DEVICE);
    zxc_emit_data(s, "i2c_bits: ld de,$0901 : ld c,$3B");
    zxc_emit_data(s, ".bit: add hl,hl : sbc a,a : ld b,$11 : out (c),a : dec b : out (c),e : in a,(c)");
    zxc_emit_data(s, "inc b : in a,(c) : dec b : xor a : out (c),a : dec d : jr nz,.bit");
    zxc_emit_data(s, "ret");
    for (unsigned address = I2C_DEVICE; address <= I2C_DEVICE + 1; address++) {
        i2c_start(s);
        i2c_byte(s, address << 1, false);
        i2c_byte(s, 0x5A, false);
        i2c_start(s);
        i2c_byte(s, address << 1 | 1, false);
        i2c_byte(s, UINT8_MAX, true);
        i2c_byte(s, UINT8_MAX, false);
        zxc_emit_out(s, I2C_SDA, 0);
        zxc_emit_out(s, I2C_SCL, 1);
        zxc_emit_out(s, I2C_SDA, 1);
    }
}

static void write_i2c_random(zxc_asm_text *s) {
    zxc_emit(s, ";! line scl about every 90 for 1..60 seed %u", zxc_pick_byte(s));
    zxc_emit(s, ";! line sda about every 90 for 1..60 seed %u", zxc_pick_byte(s));
    for (int i = 0; i < 150; i++) {
        if (i % 25 == 0)
            zxc_emit_nextreg(s, NR_PI, i % 2 ? PI_I2C : 0);
        unsigned value = zxc_pick_byte(s);
        zxc_emit_out(s, zxc_pick(s, 2) ? I2C_SCL : I2C_SDA, value);
        zxc_emit_in(s, zxc_pick(s, 2) ? I2C_SCL : I2C_SDA);
    }
}

static void write_i2c_of_pi(zxc_asm_text *s) {
    zxc_emit(s, ";! line piscl about every 90 for 1..60 seed %u", zxc_pick_byte(s));
    zxc_emit(s, ";! line pisda about every 90 for 1..60 seed %u", zxc_pick_byte(s));
    for (unsigned i = 0; i < 60; i++) {
        zxc_emit_nextreg(s, NR_PI, i % 3 ? PI_I2C : 0);
        zxc_emit_in(s, i % 2 ? I2C_SCL : I2C_SDA);
    }
}

const zxc_next_test zxc_next_serial_tests[] = {
    {"uart/transmit", write_uart_transmit, ZXC_ONCE, ZXC_PART(UART), ZXC_PART(SPEED)},
    {"uart/receive", write_uart_receive, ZXC_ONCE, ZXC_PART(UART), ZXC_PART(SPEED)},
    {"uart/errors", write_uart_errors, ZXC_ONCE, ZXC_PART(UART), ZXC_PART(SPEED)},
    {"uart/buffers", write_uart_buffers, ZXC_ONCE, ZXC_PART(UART), ZXC_PART(SPEED)},
    {"uart/flow", write_uart_flow, ZXC_ONCE, ZXC_PART(UART), ZXC_PART(GPIO) | ZXC_PART(JOYSTICK) | ZXC_PART(SPEED)},
    {"uart/second", write_second_uart, ZXC_ONCE, ZXC_PART(UART), ZXC_PART(GPIO) | ZXC_PART(SPEED)},
    {"uart/resets", write_uart_resets, ZXC_ONCE, ZXC_PART(UART), ZXC_PART(GPIO) | ZXC_PART(SPEED)},
    {"uart/streams", write_uart_streams, ZXC_ONCE, ZXC_PART(UART), ZXC_PART(GPIO) | ZXC_PART(SPEED)},
    {"uart/queue-race", write_uart_race, ZXC_ONCE, ZXC_PART(UART), ZXC_PART(GPIO) | ZXC_PART(SPEED)},
    {"uart/interrupts", write_uart_interrupts, ZXC_AT_EACH_SPEED, ZXC_PART(UART), ZXC_PART(GPIO) | ZXC_PART(IM2)},
    {"uart/random", write_uart_random, ZXC_AT_EACH_SPEED, ZXC_PART(UART), ZXC_PART(GPIO)},
    {"spi/transfers", write_spi_transfers, ZXC_AT_EACH_SPEED, ZXC_PART(SPI), ZXC_PART(GPIO)},
    {"spi/dma", write_spi_dma, ZXC_AT_EACH_SPEED, ZXC_PART(SPI), ZXC_PART(DMA)},
    {"spi/random", write_spi_random, ZXC_AT_EACH_SPEED, ZXC_PART(SPI), ZXC_PART(GPIO)},
    {"i2c/transfers", write_i2c_transfers, ZXC_ONCE, ZXC_PART(I2C), ZXC_PART(SPEED)},
    {"i2c/pi", write_i2c_of_pi, ZXC_ONCE, ZXC_PART(I2C), ZXC_PART(GPIO)},
    {"i2c/random", write_i2c_random, ZXC_AT_EACH_SPEED, ZXC_PART(I2C), ZXC_PART(GPIO)},
    {0},
};
