/* Plays a program's events into the inputs, edge by edge. events.h says how time is counted.
 *
 *     g_autoptr(zxc_player) player = zxc_player_new(program);
 *     zxc_pins inputs = ZXC_INPUTS_IDLE;
 *     while (!player->stopped) {
 *         zxc_pins outputs = zxc_cpu_edge(&cpu, inputs | clock | data);     the first is edge 0
 *         inputs = zxc_player_step(player, outputs);
 *     }
 */
#pragma once

#include "support/random.h"
#include "tb/program/program.h"

/* What the events hold on the Next's own inputs. */
typedef struct {
    uint64_t keys;        /* by key number, up to F1 */
    uint8_t function_key; /* the highest of those that are down, or 0 */
    uint16_t joystick[2];
    uint16_t lines;   /* by zxc_line */
    uint8_t mouse[4]; /* x, y, wheel, buttons */
} zxc_player_controls;

typedef struct zxc_track zxc_track;

typedef struct {
    uint64_t edge;   /* the number of the next edge */
    uint64_t due;    /* the next edge at which the time alone changes something */
    zxc_pins watch;  /* the outputs that some event is waiting on */
    zxc_pins seen;   /* those outputs, as they last stood */
    zxc_pins inputs; /* WAIT, INT, NMI, BUSRQ and RESET for the next edge */
    bool stopped;    /* a stop event has come */
    bool junk;       /* the data bus should carry zxc_player_junk_byte where it is not sampled */
    zxc_player_controls controls;
    uint32_t changes; /* counts the edges at which any of the above may have changed */

    /* The rest is the player's own. */
    zxc_track *tracks;
    size_t track_count;
    zxc_track *vector_track;
    zxc_random junk_random;
    GQueue uart_events[2];
} zxc_player;

/* The player keeps a copy of the events, and does not need the program again. */
zxc_player *zxc_player_new(const zxc_program *program);
zxc_player *zxc_player_copy(const zxc_player *player);
void zxc_player_free(zxc_player *player);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_player, zxc_player_free)

/* The slow path of zxc_player_step. */
void zxc_player_advance(zxc_player *player, zxc_pins outputs);

/* Call after each edge with the outputs. Returns WAIT, INT, NMI, BUSRQ and RESET for the next edge. */
static inline zxc_pins zxc_player_step(zxc_player *player, zxc_pins outputs) {
    if (G_UNLIKELY(player->edge == player->due || (outputs & player->watch) != player->seen))
        zxc_player_advance(player, outputs);
    player->edge++;
    return player->inputs;
}

/* How many of the next edges cannot change the inputs. A loop may run them with no zxc_player_step, and then add
 * their number to player->edge. */
static inline uint64_t zxc_player_quiet_edges(const zxc_player *player) {
    return player->watch ? 0 : player->due - player->edge;
}

/* Whether an NMI or a reset is under way or still to come, so that HALT with interrupts off is not yet the end. One
 * that recurs for ever does not count. */
bool zxc_player_may_wake(const zxc_player *player);

/* Call each of these once for each bus cycle: a list of bytes moves on with every call. */

/* The byte for an interrupt acknowledge; $FF where no event gives one. */
uint8_t zxc_player_vector(zxc_player *player);
/* The byte for an I/O read, from the last rule that matches; $FF where none does. */
uint8_t zxc_player_read_port(zxc_player *player, uint16_t port);
/* The next byte of the last ZXC_EVENT_PORT, SPI or I2C rule that matches `address`; $FF where none does. */
uint8_t zxc_player_answer(zxc_player *player, zxc_event_kind kind, uint16_t address);
bool zxc_player_has_answer(const zxc_player *player, zxc_event_kind kind, uint16_t address);

static inline uint8_t zxc_player_junk_byte(zxc_player *player) {
    return (uint8_t)zxc_random_next(&player->junk_random);
}

/* Takes the next byte that is due on a UART's receive line, and gives the event that holds its rate and frame. */
const zxc_event *zxc_player_uart_byte(zxc_player *player, unsigned uart, uint8_t *byte);
