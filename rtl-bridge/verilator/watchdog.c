#include "rtl-bridge/verilator/watchdog.h"

#include <pthread.h>
#include <signal.h>
#include <stdalign.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define HANG_SECONDS 3

enum { MAX_INSTANCES = 1024, CACHE_LINE = 64, SIGNAL_STACK_BYTES = 1 << 16, EXIT_NOT_DONE = 2 };

typedef struct {
    alignas(CACHE_LINE) volatile uint32_t activity;
    uint32_t last_seen;
    int seconds_stuck;
    gint is_taken;
} watch;

/* Signal handlers read these, so there is no lock and nothing is ever freed. */
static watch watches[MAX_INSTANCES];

static const int crash_signals[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT};
static struct sigaction earlier_handlers[G_N_ELEMENTS(crash_signals)];

/* Ignored by default, so a tick that is pending when a child process starts another program does it no harm. */
static const int tick_signal = SIGURG;

static _Noreturn void give_up(const char *message) {
    const ssize_t written = write(STDERR_FILENO, message, strlen(message));
    (void)written;
    _exit(EXIT_NOT_DONE);
}

static void on_crash(int signal_number) {
    for (size_t i = 0; i < MAX_INSTANCES; i++)
        if (watches[i].activity & 1)
            give_up("zxcosim: the design crashed: its compiled code raised a fatal signal\n");
    for (size_t i = 0; i < G_N_ELEMENTS(crash_signals); i++)
        sigaction(crash_signals[i], &earlier_handlers[i], NULL);
    raise(signal_number);
}

static void on_tick(int signal_number) {
    (void)signal_number;
    for (watch *each = watches; each < watches + MAX_INSTANCES; each++) {
        const uint32_t activity = each->activity;
        each->seconds_stuck = (activity & 1) && activity == each->last_seen ? each->seconds_stuck + 1 : 0;
        each->last_seen = activity;
        if (each->seconds_stuck >= HANG_SECONDS)
            give_up("zxcosim: the design hangs: one clock edge has taken " G_STRINGIFY(
                HANG_SECONDS) " seconds; look for a loop that never ends\n");
    }
}

/* It counts processor time, so that a busy or suspended machine is not taken for a hang. */
static void start_timer(void) {
    struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = tick_signal};
    const struct itimerspec every_second = {.it_interval.tv_sec = 1, .it_value.tv_sec = 1};
    timer_t timer;
    if (timer_create(CLOCK_PROCESS_CPUTIME_ID, &event, &timer) == 0)
        timer_settime(timer, 0, &every_second, NULL);
}

static void start(void) {
    /* The handler needs a stack of its own to report one that has overflowed. */
    static char stack[SIGNAL_STACK_BYTES];
    stack_t current;
    if (sigaltstack(NULL, &current) == 0 && (current.ss_flags & SS_DISABLE))
        sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(crash_signals); i++)
        sigaction(crash_signals[i], &(struct sigaction){.sa_handler = on_crash, .sa_flags = SA_ONSTACK},
                  &earlier_handlers[i]);
    sigaction(tick_signal, &(struct sigaction){.sa_handler = on_tick, .sa_flags = SA_RESTART}, NULL);
    start_timer();
    pthread_atfork(NULL, NULL, start_timer);
}

volatile uint32_t *zxc_watchdog_add(GError **error) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, start);
    for (size_t i = 0; i < MAX_INSTANCES; i++)
        if (g_atomic_int_compare_and_exchange(&watches[i].is_taken, 0, 1))
            return &watches[i].activity;
    zxc_fail(error, "more simulations are open than the limit of %d", MAX_INSTANCES);
    return NULL;
}

void zxc_watchdog_remove(volatile uint32_t *activity) {
    if (activity)
        g_atomic_int_set(&((watch *)activity)->is_taken, 0);
}
