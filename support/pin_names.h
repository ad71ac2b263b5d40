/* Tells from a name which Z80 pin a core's port or a trace's signal may be. Only the name is judged: callers weigh the
 * guess against the width and direction that they know. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    ZXC_ROLE_CLK,
    ZXC_ROLE_RESET,
    ZXC_ROLE_WAIT,
    ZXC_ROLE_INT,
    ZXC_ROLE_NMI,
    ZXC_ROLE_BUSRQ,
    ZXC_ROLE_M1,
    ZXC_ROLE_MREQ,
    ZXC_ROLE_IORQ,
    ZXC_ROLE_RD,
    ZXC_ROLE_WR,
    ZXC_ROLE_RFSH,
    ZXC_ROLE_HALT,
    ZXC_ROLE_BUSAK,
    ZXC_ROLE_ADDRESS,
    ZXC_ROLE_DATA,            /* D, DATA: a name that gives no direction */
    ZXC_ROLE_DATA_IN,         /* DI, D_i, data_in */
    ZXC_ROLE_DATA_OUT,        /* DO, D_o, dout */
    ZXC_ROLE_DATA_ENABLE,     /* d_oe, data_en */
    ZXC_ROLE_ADDRESS_ENABLE,  /* a_oe, address_en */
    ZXC_ROLE_CONTROL_ENABLE,  /* ctrl_oe: the strobes' output enable */
    ZXC_ROLE_CLOCK_ENABLE,    /* CEN, CLKEN, ce; CEN_p and CEN_n differ in `mark` */
    ZXC_ROLE_NEXTREG_WRITE,   /* nextreg_we, Z80N_dout_o */
    ZXC_ROLE_NEXTREG_NUMBER,  /* nextreg_addr, nextreg_reg */
    ZXC_ROLE_NEXTREG_VALUE,   /* nextreg_data, Z80N_data_o; at 16 bits, the number and the value */
    ZXC_ROLE_NEXTREG_COMMAND, /* Z80N_command_o */
    ZXC_ROLE_COUNT,
} zxc_pin_role;

/* What the name says about polarity or, for a clock enable, about the edge. */
typedef enum {
    ZXC_MARK_NONE,
    ZXC_MARK_LOW,  /* M1_n, nM1, /M1, m1_b, M1#; CEN_n, ce_fall */
    ZXC_MARK_HIGH, /* m1_p, m1_h; CEN_p, ce_rise */
} zxc_pin_mark;

enum { ZXC_WHOLE_BUS = -1, ZXC_PIN_CONTEXT_SIZE = 64 };

typedef struct {
    zxc_pin_role role;
    zxc_pin_mark mark;
    int bit;        /* 7 for A7, a_7 or A[7]; otherwise ZXC_WHOLE_BUS */
    unsigned doubt; /* 0 for a plain name; more for each word that had to be overlooked */
    /* The overlooked words in lower case, joined by '_': "cpu" for cpu_m1_n. The pins of one CPU tend to share them. */
    char context[ZXC_PIN_CONTEXT_SIZE];
} zxc_pin_guess;

/* False if the name suggests no pin. Any letter case; a range such as [15:0] is ignored. */
bool zxc_guess_pin(const char *name, zxc_pin_guess *guess);

/* The name that messages and options use: "m1_n", "a", "d_in". */
const char *zxc_pin_role_name(zxc_pin_role role);
