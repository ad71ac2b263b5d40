#include "tb/program/player.h"

#include "tb/program/keys.h"

#include <string.h>

#include "tb/program/event_text.h"

#define NEVER UINT64_MAX

enum { FLOATING_BUS = 0xFF, ONE_TSTATE = 2, RESET_EDGES = 3 * ONE_TSTATE };

/* One event, and how far it has got. */
struct zxc_track {
    zxc_event event;
    zxc_random timing, data; /* apart, so that a program's reads do not move the events */
    uint64_t next;           /* the edge of the next occurrence */
    uint64_t end;            /* the input is held before this edge */
    uint32_t occurrences, passes;
    uint32_t backlog; /* UART: occurrences that wait for the line */
    uint8_t next_byte;
    bool until_answered;
};

static uint64_t draw(zxc_random *random, uint64_t lowest, uint64_t highest) {
    return highest > lowest ? lowest + zxc_random_next(random) % (highest - lowest + 1) : lowest;
}

static uint64_t gap(zxc_track *track) {
    const zxc_event *event = &track->event;
    return event->random && event->period ? draw(&track->timing, 1, 2 * event->period - 1) : event->period;
}

static void arm(zxc_track *track, uint64_t now) {
    track->occurrences = 0;
    track->next = now + track->event.start + (track->event.random ? gap(track) : 0);
}

static uint8_t take_byte(zxc_track *track) {
    const zxc_event *event = &track->event;
    if (event->byte_count == 0)
        return (uint8_t)zxc_random_next(&track->data);
    uint8_t byte = event->bytes[track->next_byte];
    track->next_byte = (uint8_t)((track->next_byte + 1) % event->byte_count);
    return byte;
}

zxc_player *zxc_player_new(const zxc_program *program) {
    zxc_player *player = g_new0(zxc_player, 1);
    player->inputs = ZXC_INPUTS_IDLE;
    player->track_count = program->events->len;
    player->tracks = g_new0(zxc_track, player->track_count);
    for (size_t i = 0; i < player->track_count; i++) {
        zxc_track *track = &player->tracks[i];
        const zxc_event *event = &g_array_index(program->events, zxc_event, i);
        track->event = *event;
        /* By name, because the kinds' numbers may change and a saved test must not. */
        uint64_t stream = (uint64_t)g_str_hash(zxc_event_names[event->kind]) << 32 | (uint64_t)event->target << 1;
        track->timing = zxc_random_stream(event->seed, stream);
        track->data = zxc_random_stream(event->seed, stream | 1);
        track->next = NEVER;
        if (zxc_event_is_timed(event->kind) && !event->at_address)
            arm(track, 0);
    }
    return player;
}

zxc_player *zxc_player_copy(const zxc_player *player) {
    zxc_player *copy = g_memdup2(player, sizeof *player);
    copy->tracks = g_memdup2(player->tracks, player->track_count * sizeof *player->tracks);
    if (player->vector_track)
        copy->vector_track = copy->tracks + (player->vector_track - player->tracks);
    for (size_t uart = 0; uart < G_N_ELEMENTS(copy->uart_events); uart++) {
        g_queue_init(&copy->uart_events[uart]);
        for (const GList *link = player->uart_events[uart].head; link; link = link->next)
            g_queue_push_tail(&copy->uart_events[uart], copy->tracks + ((zxc_track *)link->data - player->tracks));
    }
    return copy;
}

void zxc_player_free(zxc_player *player) {
    if (player) {
        g_queue_clear(&player->uart_events[0]);
        g_queue_clear(&player->uart_events[1]);
        g_free(player->tracks);
        g_free(player);
    }
}

static void hold(zxc_track *track, uint64_t now) {
    const zxc_event *event = &track->event;
    uint64_t end = NEVER;
    if (event->length || event->length_max)
        end = now + draw(&track->timing, event->length, event->length_max);
    else if (event->kind == ZXC_EVENT_NMI || event->kind == ZXC_EVENT_WAIT)
        end = now + ONE_TSTATE;
    else if (event->kind == ZXC_EVENT_RESET)
        end = now + RESET_EDGES;
    else
        track->until_answered = event->kind == ZXC_EVENT_INT || event->kind == ZXC_EVENT_BUSRQ;
    track->end = MAX(track->end, end);
}

static void occur(zxc_player *player, zxc_track *track) {
    const zxc_event *event = &track->event;
    if (zxc_event_is_held(event->kind))
        hold(track, player->edge);
    if (event->kind == ZXC_EVENT_INT)
        player->vector_track = event->byte_count ? track : NULL;
    else if (event->kind == ZXC_EVENT_JUNK)
        player->junk_random.state = zxc_random_next(&track->data);
    else if (event->kind == ZXC_EVENT_STOP)
        player->stopped = true;
    else if (event->kind == ZXC_EVENT_MOUSE)
        memcpy(player->controls.mouse, event->bytes, sizeof player->controls.mouse);
    else if (event->kind == ZXC_EVENT_UART && track->backlog++ == 0)
        g_queue_push_tail(&player->uart_events[event->target & 1], track);
    bool again = event->period && (event->times == 0 || ++track->occurrences < event->times);
    track->next = again ? player->edge + gap(track) : NEVER;
}

/* The kind of bus cycle that a strobe has just begun, or 0. */
static unsigned cycle_begun(zxc_pins fallen, zxc_pins outputs) {
    bool m1 = !(outputs & ZXC_M1_N);
    bool reading = !(outputs & ZXC_RD_N);
    if (fallen & ZXC_IORQ_N) {
        if (m1)
            return ZXC_CYCLES_ACKNOWLEDGE;
        return reading ? ZXC_CYCLES_IN : ZXC_CYCLES_OUT;
    }
    if (!(fallen & ZXC_MREQ_N) || !(outputs & ZXC_RFSH_N))
        return 0;
    if (m1)
        return ZXC_CYCLES_FETCH;
    return reading ? ZXC_CYCLES_READ : ZXC_CYCLES_WRITE;
}

/* The T-state in which the CPU first looks at WAIT is the one that begins next after the strobe. */
static void insert_waits(zxc_track *track, uint64_t now) {
    const zxc_event *event = &track->event;
    uint64_t waits = draw(&track->timing, event->length / ONE_TSTATE, event->length_max / ONE_TSTATE);
    if (waits > 0)
        track->end = (now / ONE_TSTATE + 1 + waits) * ONE_TSTATE;
}

static bool waits_for_address(const zxc_track *track) {
    const zxc_event *event = &track->event;
    return event->at_address && (event->each_pass || track->passes < MAX(event->pass, 1));
}

static void follow_bus(zxc_track *track, uint64_t now, zxc_pins fallen, zxc_pins outputs) {
    const zxc_event *event = &track->event;
    if (fallen & ZXC_M1_N && zxc_address(outputs) == event->address && waits_for_address(track)) {
        track->passes++;
        if (event->each_pass ? track->next == NEVER : !waits_for_address(track))
            arm(track, now);
    }
    if (event->kind == ZXC_EVENT_WAITS && cycle_begun(fallen, outputs) & event->mask)
        insert_waits(track, now);
    bool answered = event->kind == ZXC_EVENT_INT ? cycle_begun(fallen, outputs) == ZXC_CYCLES_ACKNOWLEDGE
                                                 : (fallen & ZXC_BUSAK_N) != 0;
    if (track->until_answered && answered) {
        track->until_answered = false;
        track->end = 0;
    }
}

static zxc_pins outputs_to_watch(const zxc_track *track) {
    const zxc_event *event = &track->event;
    zxc_pins watch = waits_for_address(track) ? ZXC_M1_N : 0;
    if (track->until_answered)
        watch |= event->kind == ZXC_EVENT_INT ? ZXC_IORQ_N : ZXC_BUSAK_N;
    if (event->kind == ZXC_EVENT_WAITS) {
        const unsigned memory = ZXC_CYCLES_FETCH | ZXC_CYCLES_READ | ZXC_CYCLES_WRITE;
        watch |= (event->mask & memory ? ZXC_MREQ_N : 0) | (event->mask & ~memory ? ZXC_IORQ_N : 0);
    }
    return watch;
}

static void drive(zxc_player *player, const zxc_event *event) {
    static const zxc_pins pins[ZXC_EVENT_KINDS] = {
        [ZXC_EVENT_INT] = ZXC_INT_N,    [ZXC_EVENT_NMI] = ZXC_NMI_N,     [ZXC_EVENT_WAIT] = ZXC_WAIT_N,
        [ZXC_EVENT_WAITS] = ZXC_WAIT_N, [ZXC_EVENT_BUSRQ] = ZXC_BUSRQ_N, [ZXC_EVENT_RESET] = ZXC_RESET_N,
    };
    player->inputs &= ~pins[event->kind];
    if (event->kind == ZXC_EVENT_JUNK)
        player->junk = true;
    else if (event->kind == ZXC_EVENT_KEY && event->target >= ZXC_KEY_F1)
        player->controls.function_key = (uint8_t)MAX(player->controls.function_key, event->target - ZXC_KEY_F1 + 1);
    else if (event->kind == ZXC_EVENT_KEY)
        player->controls.keys |= UINT64_C(1) << event->target;
    else if (event->kind == ZXC_EVENT_JOYSTICK)
        player->controls.joystick[event->target & 1] |= event->mask;
    else if (event->kind == ZXC_EVENT_LINE)
        player->controls.lines |= (uint16_t)(1U << event->target);
}

void zxc_player_advance(zxc_player *player, zxc_pins outputs) {
    const uint64_t now = player->edge;
    /* Edge 0 begins a fetch. */
    const zxc_pins fallen = now == 0 ? ZXC_M1_N : player->seen & ~outputs;
    player->inputs = ZXC_INPUTS_IDLE;
    player->junk = false;
    player->controls.keys = player->controls.function_key = 0;
    player->controls.joystick[0] = player->controls.joystick[1] = player->controls.lines = 0;
    player->due = NEVER;
    player->watch = 0;
    for (size_t i = 0; i < player->track_count; i++) {
        zxc_track *track = &player->tracks[i];
        if (fallen)
            follow_bus(track, now, fallen, outputs);
        if (track->next == now)
            occur(player, track);
        if (now < track->end) {
            drive(player, &track->event);
            player->due = MIN(player->due, track->end);
        }
        player->due = MIN(player->due, track->next);
        player->watch |= outputs_to_watch(track);
    }
    player->seen = outputs & player->watch;
    player->changes++;
}

bool zxc_player_may_wake(const zxc_player *player) {
    /* A halted CPU answers within two fetches. */
    enum { ANSWER_EDGES = 8 * ONE_TSTATE };
    for (size_t i = 0; i < player->track_count; i++) {
        const zxc_track *track = &player->tracks[i];
        const zxc_event *event = &track->event;
        bool wakes = event->kind == ZXC_EVENT_NMI || event->kind == ZXC_EVENT_RESET;
        bool endless = (event->period && !event->times) || event->each_pass;
        if (wakes && !endless && (track->next != NEVER || (track->end && player->edge < track->end + ANSWER_EDGES)))
            return true;
    }
    return false;
}

static zxc_track *find_rule(const zxc_player *player, zxc_event_kind kind, uint16_t address) {
    for (size_t i = player->track_count; i-- > 0;) {
        const zxc_event *event = &player->tracks[i].event;
        if (event->kind == kind && (kind == ZXC_EVENT_I2C ? address : address & event->mask) == event->target)
            return &player->tracks[i];
    }
    return NULL;
}

bool zxc_player_has_answer(const zxc_player *player, zxc_event_kind kind, uint16_t address) {
    return find_rule(player, kind, address) != NULL;
}

uint8_t zxc_player_answer(zxc_player *player, zxc_event_kind kind, uint16_t address) {
    zxc_track *rule = find_rule(player, kind, address);
    return rule ? take_byte(rule) : FLOATING_BUS;
}

uint8_t zxc_player_vector(zxc_player *player) {
    return player->vector_track ? take_byte(player->vector_track) : zxc_player_answer(player, ZXC_EVENT_VECTOR, 0);
}

uint8_t zxc_player_read_port(zxc_player *player, uint16_t port) {
    return zxc_player_answer(player, ZXC_EVENT_PORT, port);
}

const zxc_event *zxc_player_uart_byte(zxc_player *player, unsigned uart, uint8_t *byte) {
    zxc_track *track = g_queue_peek_head(&player->uart_events[uart]);
    if (!track)
        return NULL;
    *byte = take_byte(track);
    if (track->next_byte == 0 && --track->backlog == 0)
        g_queue_pop_head(&player->uart_events[uart]);
    return &track->event;
}
