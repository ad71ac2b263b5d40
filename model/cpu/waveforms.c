#include "model/cpu/waveforms.h"

/* clang-format off */

#define M1   ZXC_M1_N
#define MREQ ZXC_MREQ_N
#define IORQ ZXC_IORQ_N
#define RD   ZXC_RD_N
#define WR   ZXC_WR_N
#define RFSH ZXC_RFSH_N
#define DOUT ZXC_D_OE

/* A T-state is two rows: clock high, then clock low. Each gives the active pins, and any work at its edge. */
#define T(n, ...)  {.tstate = n, .active = __VA_ARGS__}
#define TW(...)    {.tstate = 2, .automatic_wait = true, .active = __VA_ARGS__}
#define T3(...)    {.tstate = 3, .held_by_wait = true, .active = __VA_ARGS__}
#define HOLD(n, p) T(n, p), T(n, p)
#define NEXT_CYCLE {.work = zxc_cpu_begin_cycle}

const zxc_half_cycle zxc_fetch_waveform[] = {
    T(1, M1),                  T(1, M1 | MREQ | RD),
    T(2, M1 | MREQ | RD),      T(2, M1 | MREQ | RD),
    T3(0, zxc_cpu_decode_opcode),
};

const zxc_half_cycle zxc_dummy_fetch_waveform[] = {
    T(1, M1),                                    T(1, M1 | MREQ | RD),
    T(2, M1 | MREQ | RD, zxc_cpu_end_late_halt), T(2, M1 | MREQ | RD),
    T3(0, zxc_cpu_decode_response),
};

const zxc_half_cycle zxc_acknowledge_waveform[] = {
    T(1, M1),                        T(1, M1),
    T(2, M1, zxc_cpu_end_late_halt), T(2, M1),
    TW(M1),                          TW(M1 | IORQ),
    TW(M1 | IORQ),                   TW(M1 | IORQ),
    T3(0, zxc_cpu_decode_response),
};

#define REFRESH(at_end) \
    T(3, RFSH),        T(3, RFSH | MREQ), \
    T(4, RFSH | MREQ), T(4, RFSH, at_end)

#define READ_WITH(at_t2, at_t3, at_end) \
    T(1, 0),                T(1, MREQ | RD), \
    T(2, MREQ | RD, at_t2), T(2, MREQ | RD), \
    T3(MREQ | RD, at_t3),   T(3, 0, at_end)
#define READ READ_WITH(NULL, NULL, zxc_cpu_latch_data)

#define WRITE \
    T(1, 0),               T(1, MREQ | DOUT), \
    T(2, MREQ | DOUT),     T(2, MREQ | WR | DOUT), \
    T3(MREQ | WR | DOUT),  T(3, DOUT)

#define IN \
    T(1, 0),         T(1, 0), \
    T(2, IORQ | RD), T(2, IORQ | RD), \
    TW(IORQ | RD),   TW(IORQ | RD), \
    T3(IORQ | RD),   T(3, 0, zxc_cpu_latch_data)

#define OUT \
    T(1, 0),                T(1, DOUT), \
    T(2, IORQ | WR | DOUT), T(2, IORQ | WR | DOUT), \
    TW(IORQ | WR | DOUT),   TW(IORQ | WR | DOUT), \
    T3(IORQ | WR | DOUT),   T(3, DOUT)

#define IDLE HOLD(1, 0), HOLD(2, 0), T3(0), T(3, 0)

#define CYCLE(...) (const zxc_half_cycle[]){__VA_ARGS__, NEXT_CYCLE}

const zxc_half_cycle *const zxc_waveforms[CYCLE_KINDS][LONGEST_CYCLE + 1] = {
    [CYCLE_FETCH][4] = CYCLE(REFRESH(NULL)),
    [CYCLE_FETCH][5] = CYCLE(REFRESH(NULL), HOLD(5, 0)),
    [CYCLE_FETCH][6] = CYCLE(REFRESH(NULL), HOLD(5, 0), HOLD(6, 0)),
    [CYCLE_READ][3]  = CYCLE(READ),
    [CYCLE_READ][4]  = CYCLE(READ, HOLD(4, 0)),
    [CYCLE_READ][5]  = CYCLE(READ, HOLD(4, 0), HOLD(5, 0)),
    [CYCLE_WRITE][3] = CYCLE(WRITE),
    [CYCLE_WRITE][4] = CYCLE(WRITE, HOLD(4, DOUT)),
    [CYCLE_WRITE][5] = CYCLE(WRITE, HOLD(4, DOUT), HOLD(5, DOUT)),
    [CYCLE_IN][4]    = CYCLE(IN),
    [CYCLE_IN][5]    = CYCLE(IN, HOLD(4, 0)),
    [CYCLE_OUT][4]   = CYCLE(OUT),
    [CYCLE_IDLE][3]  = CYCLE(IDLE),
    [CYCLE_IDLE][4]  = CYCLE(IDLE, HOLD(4, 0)),
    [CYCLE_IDLE][5]  = CYCLE(IDLE, HOLD(4, 0), HOLD(5, 0)),
    [CYCLE_READ_THEN_DE][3] = CYCLE(READ_WITH(zxc_cpu_address_de, NULL, zxc_cpu_latch_data)),
    [CYCLE_READ_EARLY][5]   = CYCLE(READ_WITH(NULL, zxc_cpu_latch_data, NULL), HOLD(4, 0), HOLD(5, 0)),
};

const zxc_half_cycle zxc_halted_waveform[] = {REFRESH(zxc_cpu_show_halt), NEXT_CYCLE};
const zxc_half_cycle zxc_grant_waveform[]  = {T(1, ZXC_BUSAK_N), T(1, ZXC_BUSAK_N, zxc_cpu_release_bus), NEXT_CYCLE};
const zxc_half_cycle zxc_pause_waveform[]  = {T(1, 0), NEXT_CYCLE};

/* clang-format on */
