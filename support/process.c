#include "support/process.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/interrupt.h"
#include "support/progress.h"

enum { POLL_MS = 100, MAX_OUTPUT_MB = 1024 };

/* Its own process group, so that one signal reaches a compiler's children too. */
static void prepare_child(gpointer unused) {
    (void)unused;
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

static void drain(struct pollfd *pipe_end, GString *text) {
    char block[1 << 16];
    ssize_t count = read(pipe_end->fd, block, sizeof block);
    if (count > 0 && text)
        g_string_append_len(text, block, count);
    /* Waking for each of a program's many small writes would cost it more than its work does. */
    if (count > 0 && (size_t)count < sizeof block / 16)
        g_usleep(G_TIME_SPAN_MILLISECOND);
    if (count == 0 || (count < 0 && errno != EINTR)) {
        close(pipe_end->fd);
        pipe_end->fd = -1;
    }
}

static bool too_long(const GString *text) {
    return text && text->len >> 20 >= MAX_OUTPUT_MB;
}

static bool may_go_on(const zxc_process *process, gint64 started, GError **error) {
    const char *name = process->argv[0];
    if (zxc_interrupted())
        return zxc_fail(error, "interrupted while %s was running", name);
    if (process->timeout_seconds && (g_get_monotonic_time() - started) / G_USEC_PER_SEC >= process->timeout_seconds)
        return zxc_fail(error, "%s did not finish within %u seconds", name, process->timeout_seconds);
    if (too_long(process->out) || too_long(process->err))
        return zxc_fail(error, "%s printed more than the limit of %d MB", name, MAX_OUTPUT_MB);
    return true;
}

static bool collect_output(zxc_process *process, struct pollfd pipes[2], GError **error) {
    zxc_progress progress = zxc_progress_start(process->progress, 0, NULL);
    bool going = true;
    while ((pipes[0].fd >= 0 || pipes[1].fd >= 0) && (going = may_go_on(process, progress.started, error))) {
        if (poll(pipes, 2, POLL_MS) > 0)
            for (int i = 0; i < 2; i++)
                if (pipes[i].revents)
                    drain(&pipes[i], i ? process->err : process->out);
        if (process->progress)
            zxc_progress_update(&progress, 0);
    }
    zxc_progress_end(&progress);
    for (int i = 0; i < 2; i++)
        if (pipes[i].fd >= 0)
            close(pipes[i].fd);
    return going;
}

bool zxc_process_run(zxc_process *process, GError **error) {
    const char *name = process->argv[0];
    g_autofree char *found = g_find_program_in_path(name);
    if (!found && process->package)
        return zxc_fail(error, "this needs %s, which is not installed: apt install %s", name, process->package);
    GPid child;
    struct pollfd pipes[2] = {{.events = POLLIN}, {.events = POLLIN}};
    if (!g_spawn_async_with_pipes(process->folder, (char **)process->argv, (char **)process->environment,
                                  G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD, prepare_child, NULL, &child, NULL,
                                  &pipes[0].fd, &pipes[1].fd, error))
        return false;
    bool finished = collect_output(process, pipes, error);
    if (!finished)
        kill(-child, SIGKILL);
    int status = 0;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            return finished && zxc_fail_errno(error, "lost track of %s", name);
    if (!finished)
        return false;
    if (WIFSIGNALED(status))
        return zxc_fail(error, "%s was ended by a signal: %s", name, g_strsignal(WTERMSIG(status)));
    process->status = WEXITSTATUS(status);
    return true;
}
