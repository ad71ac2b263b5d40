#include "waves/fst_decoder.h"

#include "support/error.h"

#include <errno.h>
#include <fcntl.h>
#include <fstapi.h>
#include <limits.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>

enum {
    IDENTIFIER_BASE = '~' - '!' + 1,
    SPARE_SECONDS = 10,
    SLOWEST_BYTES_PER_SECOND = 2000, /* a clock alone packs ten thousand edges into a few bytes */
    SPARE_MEMORY = 2047 << 20,
};

bool zxc_fst_recognise(const char *start, size_t length) {
    /* A block's type, then its length in 64 bits, high byte first. The header's is always 329. */
    static const char header[] = {FST_BL_HDR, 0, 0, 0, 0, 0, 0, 1, 'I'};
    static const unsigned char wrapped[] = {FST_BL_ZWRAPPER, 0, 0};
    return length >= sizeof header &&
           (memcmp(start, header, sizeof header) == 0 || memcmp(start, wrapped, sizeof wrapped) == 0);
}

/* The library names a signal by its handle, in base 94 with the lowest digit first. */
static fstHandle handle_of(uint64_t code) {
    fstHandle handle = 0;
    for (; code != 0; code >>= CHAR_BIT) {
        handle = handle * IDENTIFIER_BASE + (fstHandle)(code & UCHAR_MAX) - '!' + 1;
    }
    return handle;
}

static void limit(int resource, rlim_t most) {
    struct rlimit limits = {most, most};
    setrlimit(resource, &limits);
}

/* The library calls exit() on some damage, and the parent's handlers must not run here. */
static void leave_at_once(void) {
    _exit(EXIT_FAILURE);
}

static void confine(int file) {
    atexit(leave_at_once);
    struct stat status = {0};
    fstat(file, &status);
    limit(RLIMIT_CPU, SPARE_SECONDS + (rlim_t)status.st_size / SLOWEST_BYTES_PER_SECOND);
    limit(RLIMIT_CORE, 0);
    /* Only what is mapped from now on counts, so that a sanitizer's shadow memory does not. */
    g_autofree char *pages = NULL;
    if (g_file_get_contents("/proc/self/statm", &pages, NULL, NULL)) {
        limit(RLIMIT_AS, g_ascii_strtoull(pages, NULL, 0) * (rlim_t)getpagesize() + SPARE_MEMORY);
    }
    static const int crashes[] = {SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL, SIGPIPE};
    for (size_t i = 0; i < G_N_ELEMENTS(crashes); i++) {
        signal(crashes[i], SIG_DFL);
    }
    dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDERR_FILENO);
}

static bool decode(int file, int channel) {
    /* Under this name the library can put no work file beside the user's, and uses tmpfile(). */
    g_autofree char *path = g_strdup_printf("/dev/fd/%d", file);
    FILE *text = fdopen(channel, "w");
    void *fst = fstReaderOpen(path);
    if (!text || !fst || !fstReaderProcessHier(fst, text) || fflush(text) != 0) {
        return false;
    }
    fstReaderClrFacProcessMaskAll(fst);
    uint64_t code = 0;
    while (recv(channel, &code, sizeof code, MSG_WAITALL) == sizeof code) {
        fstReaderSetFacProcessMask(fst, handle_of(code));
    }
    return fstReaderIterBlocks(fst, NULL, NULL, text) && !fstReaderGetFseekFailed(fst) && fflush(text) == 0;
}

bool zxc_fst_start(zxc_fst_decoder *decoder, int file, GError **error) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        return zxc_fail_errno(error, "cannot start the FST decoder");
    }
    pid_t child = fork();
    if (child == 0) {
        close(ends[0]);
        confine(file);
        _exit(decode(file, ends[1]) ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    int cause = errno;
    close(ends[1]);
    if (child < 0) {
        close(ends[0]);
        return zxc_fail(error, "cannot start the FST decoder: %s", g_strerror(cause));
    }
    *decoder = (zxc_fst_decoder){.child = child, .channel = ends[0]};
    return true;
}

void zxc_fst_select(zxc_fst_decoder *decoder, const uint64_t *codes, size_t count) {
    /* If the child has died this fails, and zxc_fst_succeeded() says so. */
    send(decoder->channel, codes, count * sizeof *codes, MSG_NOSIGNAL);
    shutdown(decoder->channel, SHUT_WR);
}

bool zxc_fst_succeeded(zxc_fst_decoder *decoder) {
    int status = 0;
    pid_t reaped = 0;
    do {
        reaped = waitpid(decoder->child, &status, 0);
    } while (reaped < 0 && errno == EINTR);
    close(decoder->channel);
    decoder->child = 0;
    return reaped > 0 && WIFEXITED(status) && WEXITSTATUS(status) == EXIT_SUCCESS;
}

void zxc_fst_stop(zxc_fst_decoder *decoder) {
    if (decoder->child != 0) {
        kill(decoder->child, SIGKILL);
        zxc_fst_succeeded(decoder);
    }
}
