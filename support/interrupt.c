#include "support/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

#include "support/output.h"

/* timeout(1) and batch systems send one signal to a process and another to its group. */
enum { SAME_REQUEST_MS = 500 };

static atomic_bool interrupted;
static _Atomic int64_t interrupted_at_ms;

/* Unlike SIG_IGN, a handler is not handed on to the programs that this one starts. */
static void do_nothing(int signal_number) {
    (void)signal_number;
}

void zxc_make_bad_writes_fail(void) {
    const struct sigaction action = {.sa_handler = do_nothing, .sa_flags = SA_RESTART};
    sigaction(SIGPIPE, &action, NULL);
    sigaction(SIGXFSZ, &action, NULL);
    /* open gives the lowest free number, and a stream that is open the wrong way round fails as a closed one does. */
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0 && errno == EBADF)
            (void)open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

static void note_interrupt(int signal_number) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    const int64_t ms = (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
    if (!interrupted) {
        interrupted_at_ms = ms;
        interrupted = true;
    } else if (ms - interrupted_at_ms >= SAME_REQUEST_MS) {
        zxc_remove_unfinished_outputs();
        sigaction(signal_number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
        raise(signal_number);
    }
}

void zxc_catch_interrupts(void) {
    const struct sigaction action = {.sa_handler = note_interrupt};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGXCPU, &action, NULL);
    /* nohup has asked for a hang-up to be ignored. */
    struct sigaction hang_up;
    if (sigaction(SIGHUP, NULL, &hang_up) == 0 && hang_up.sa_handler != SIG_IGN)
        sigaction(SIGHUP, &action, NULL);
}

bool zxc_interrupted(void) {
    return interrupted;
}
