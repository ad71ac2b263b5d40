#include "tb/suites/workers.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/interrupt.h"
#include "support/progress.h"
#include "support/text.h"
#include "tb/report/json.h"

/* One test that cannot be run does not stop the rest, but a core that spoils test after test does. */
enum { MOST_SPOILT = 4 };
enum { POLL_MILLISECONDS = 100, REPORT_SECONDS = 2, READ_SIZE = 1 << 16 };

/* In memory that all the processes share. Item n is test n % count of round n / count. */
typedef struct shared_state {
    _Atomic uint64_t next_item, items_done, items_spoilt;
    _Atomic bool stop, failed_fast;
    _Atomic uint64_t current_item[ZXC_MOST_JOBS];
} shared_state;

/* A worker sends its results as verdicts in JSON, one to a line. */
typedef struct worker {
    pid_t pid;
    GString *received;
} worker;

typedef struct pool {
    const zxc_workload *workload;
    shared_state *shared;
    gint64 deadline;
    unsigned count;
    worker workers[ZXC_MOST_JOBS];
    struct pollfd pipes[ZXC_MOST_JOBS];
} pool;

static const char *test_name(const zxc_workload *workload, uint64_t item) {
    return workload->suite->tests->pdata[g_array_index(workload->tests, unsigned, item % workload->tests->len)];
}

static uint64_t seed_of(const zxc_workload *workload, uint64_t item) {
    const uint64_t round = item / workload->tests->len;
    return round ? workload->seed + round - (workload->seed != workload->exact_seed) : workload->exact_seed;
}

static uint64_t items_due(const zxc_workload *workload) {
    return workload->tests->len * (workload->seed == workload->exact_seed ? 1 : 2);
}

/* `sent_before` gathers the differences that have gone. */
static bool send_part(FILE *pipe, zxc_verdict **part, GHashTable *sent_before) {
    g_autoptr(GPtrArray) differences = zxc_differences_sorted((*part)->differences);
    for (unsigned i = 0; i < differences->len; i++)
        zxc_differences_add(sent_before, differences->pdata[i]);
    json_t *json = zxc_verdict_to_json(*part);
    const bool sent = json_dumpf(json, pipe, JSON_COMPACT) == 0 && fputc('\n', pipe) != EOF && fflush(pipe) == 0;
    json_decref(json);
    zxc_verdict_free(*part);
    *part = zxc_verdict_new("verify");
    return sent;
}

static bool run_item(const pool *team, uint64_t item, zxc_verdict *part, GHashTable *sent) {
    const zxc_workload *workload = team->workload;
    zxc_suite *suite = workload->suite;
    const unsigned test = g_array_index(workload->tests, unsigned, item % workload->tests->len);
    zxc_test_result *result = zxc_verdict_test(part, test_name(workload, item));
    g_auto(zxc_collector) collector = {part,
                                       result,
                                       &workload->judgement->rules,
                                       zxc_interned(result->name),
                                       seed_of(workload, item),
                                       item < workload->tests->len,
                                       sent,
                                       .fail_fast = workload->fail_fast};
    g_autoptr(GError) error = NULL;
    const bool ran = suite->run(suite, test, &collector, &error);
    zxc_inspector_account(suite->bench->inspector, part);
    if (collector.failed && workload->fail_fast)
        team->shared->stop = team->shared->failed_fast = true;
    if (zxc_interrupted())
        return false;
    if (ran && !result->tstates && !result->skipped && !result->failed_cases)
        zxc_fail(&error, "it compared nothing");
    if (error || !ran) {
        g_autofree char *trouble = g_strdup_printf("test %s: %s", result->name, error ? error->message : "failed");
        zxc_add_sorted(part->troubles, trouble);
    }
    return ran && !error;
}

static bool take_item(const pool *team, uint64_t *item) {
    if (team->shared->stop || zxc_interrupted())
        return false;
    *item = team->shared->next_item++;
    return *item < items_due(team->workload) || g_get_monotonic_time() < team->deadline;
}

static int work(const pool *team, unsigned number, FILE *pipe) {
    g_autoptr(GHashTable) sent = zxc_differences_new();
    g_autoptr(zxc_verdict) part = zxc_verdict_new("verify");
    gint64 last_report = g_get_monotonic_time();
    for (uint64_t item = 0; take_item(team, &item);) {
        team->shared->current_item[number] = item;
        if (!run_item(team, item, part, sent)) {
            if (++team->shared->items_spoilt >= MOST_SPOILT)
                team->shared->stop = true;
            continue;
        }
        team->shared->items_done++;
        if (g_get_monotonic_time() - last_report < REPORT_SECONDS * G_TIME_SPAN_SECOND)
            continue;
        if (!send_part(pipe, &part, sent))
            return ZXC_EXIT_TROUBLE;
        last_report = g_get_monotonic_time();
    }
    return send_part(pipe, &part, sent) ? ZXC_EXIT_AGREE : ZXC_EXIT_TROUBLE;
}

static bool start_worker(pool *team, GError **error) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return zxc_fail_errno(error, "cannot make a pipe for a worker");
    fflush(NULL);
    const pid_t parent = getpid(), pid = fork();
    if (pid == 0) {
        close(ends[0]);
        /* A worker must not outlive a first process that was killed. */
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        FILE *pipe = fdopen(ends[1], "w");
        _exit(pipe && getppid() == parent ? work(team, team->count, pipe) : ZXC_EXIT_TROUBLE);
    }
    close(ends[1]);
    if (pid < 0) {
        close(ends[0]);
        return zxc_fail_errno(error, "cannot start a worker");
    }
    team->workers[team->count] = (worker){pid, g_string_new("")};
    team->pipes[team->count++] = (struct pollfd){.fd = ends[0], .events = POLLIN};
    return true;
}

static void merge_lines(GString *received, zxc_verdict *verdict) {
    for (const char *end; (end = memchr(received->str, '\n', received->len));) {
        const size_t length = (size_t)(end - received->str);
        json_t *json = json_loadb(received->str, length, 0, NULL);
        g_autoptr(zxc_verdict) part = json ? zxc_verdict_from_json(json, NULL) : NULL;
        json_decref(json);
        if (part)
            zxc_verdict_merge(verdict, part);
        else
            zxc_add_sorted(verdict->troubles, "a worker's results could not be read");
        g_string_erase(received, 0, (gssize)length + 1);
    }
}

static void reap(pool *team, unsigned number, zxc_verdict *verdict) {
    worker *ended = &team->workers[number];
    close(team->pipes[number].fd);
    team->pipes[number].fd = -1;
    g_string_free(ended->received, true);
    int status = -1;
    while (waitpid(ended->pid, &status, 0) < 0 && errno == EINTR)
        ;
    if (WIFEXITED(status) && WEXITSTATUS(status) == 0)
        return;
    team->shared->stop = true;
    g_autofree char *how = WIFSIGNALED(status)
                               ? g_strdup_printf("was ended by a signal (%s)", strsignal(WTERMSIG(status)))
                               : g_strdup_printf("exited with status %d", WEXITSTATUS(status));
    g_autofree char *trouble = g_strdup_printf("a worker %s in test %s; its results are lost", how,
                                               test_name(team->workload, team->shared->current_item[number]));
    zxc_add_sorted(verdict->troubles, trouble);
}

/* Returns false once the worker has ended. */
static bool listen_to(pool *team, unsigned number, zxc_verdict *verdict) {
    char bytes[READ_SIZE];
    const ssize_t size = read(team->pipes[number].fd, bytes, sizeof bytes);
    if (size > 0) {
        g_string_append_len(team->workers[number].received, bytes, size);
        merge_lines(team->workers[number].received, verdict);
    } else if (size == 0 || errno != EINTR) {
        reap(team, number, verdict);
        return false;
    }
    return true;
}

static void gather(pool *team, zxc_verdict *verdict) {
    const zxc_workload *workload = team->workload;
    zxc_progress progress = workload->soak_seconds ? zxc_progress_start("soaking", workload->soak_seconds, "seconds")
                                                   : zxc_progress_start("verifying", items_due(workload), "tests");
    for (unsigned alive = team->count; alive > 0;) {
        const int ready = poll(team->pipes, team->count, POLL_MILLISECONDS);
        for (unsigned number = 0; number < team->count && ready > 0; number++)
            if (team->pipes[number].fd >= 0 && team->pipes[number].revents)
                alive -= !listen_to(team, number, verdict);
        /* The signal may have come to this process alone. */
        team->shared->stop |= zxc_interrupted();
        const uint64_t seconds = (uint64_t)((g_get_monotonic_time() - progress.started) / G_TIME_SPAN_SECOND);
        zxc_progress_update(&progress,
                            workload->soak_seconds ? MIN(seconds, workload->soak_seconds) : team->shared->items_done);
    }
    zxc_progress_end(&progress);
}

static void account_for_work(const pool *team, zxc_verdict *verdict) {
    const zxc_workload *workload = team->workload;
    const uint64_t done = team->shared->items_done, count = items_due(workload);
    if (zxc_interrupted())
        zxc_add_sorted(verdict->troubles, "interrupted");
    if (team->shared->failed_fast) {
        zxc_set_text(&verdict->ending, "stopped at the first finding");
        return;
    }
    if (done < count) {
        g_autofree char *trouble = g_strdup_printf("%s of %s tests were not finished", zxc_grouped(count - done).text,
                                                   zxc_grouped(count).text);
        zxc_add_sorted(verdict->troubles, trouble);
    }
    if (workload->soak_seconds && done >= count)
        zxc_set_text(&verdict->ending, "soaked with seeds %" G_GUINT64_FORMAT " to %" G_GUINT64_FORMAT, workload->seed,
                     seed_of(workload, done - 1));
    if (workload->seed != workload->exact_seed)
        zxc_add_line(verdict->notes, "the tests were run at the baseline's seed, %" G_GUINT64_FORMAT ", as well",
                     workload->exact_seed);
}

bool zxc_run_workers(const zxc_workload *workload, zxc_verdict *verdict, bool *stopped, GError **error) {
    g_autofree pool *team = g_new0(pool, 1);
    team->workload = workload;
    team->deadline = g_get_monotonic_time() + (gint64)workload->soak_seconds * G_TIME_SPAN_SECOND;
    team->shared = mmap(NULL, sizeof *team->shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (team->shared == MAP_FAILED)
        return zxc_fail_errno(error, "cannot share memory with workers");
    const unsigned jobs = workload->soak_seconds ? workload->jobs : MIN(workload->jobs, workload->tests->len);
    bool started = true;
    while (started && team->count < jobs)
        started = start_worker(team, error);
    team->shared->stop |= !started;
    gather(team, verdict);
    account_for_work(team, verdict);
    *stopped = team->shared->failed_fast;
    munmap(team->shared, sizeof *team->shared);
    return started;
}
