#include "rtl-bridge/sources/memory_images.h"

#include <string.h>

#include "rtl-bridge/cache.h"

/* A name may reach $readmem through a parameter or a macro, so any string that names a file counts, unless $fopen takes
 * it: that file may be a log. */
static void add_named_files(GChecksum *digest, const char *text) {
    g_autoptr(GRegex) strings =
        g_regex_new("(\\$fopen\\s*\\(\\s*)?\"((?:[^\"\\\\\\n]|\\\\.)*+)\"", G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(strings, text, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL)) {
        g_autofree char *opener = g_match_info_fetch(match, 1), *escaped = g_match_info_fetch(match, 2);
        g_autofree char *path = g_strcompress(escaped);
        if (!*opener && g_file_test(path, G_FILE_TEST_IS_REGULAR))
            zxc_cache_key_add_file(digest, path, NULL);
    }
}

char *zxc_digest_memory_images(const zxc_sources *sources) {
    enum { DIGITS = 16 };
    bool reads = false;
    for (unsigned i = 0; i < sources->verilog->len; i++)
        reads |= strstr(((const zxc_verilog_copy *)sources->verilog->pdata[i])->text, "$readmem") != NULL;
    if (!reads)
        return g_strdup("");
    g_autoptr(GChecksum) digest = g_checksum_new(G_CHECKSUM_SHA256);
    for (unsigned i = 0; i < sources->verilog->len; i++)
        add_named_files(digest, ((const zxc_verilog_copy *)sources->verilog->pdata[i])->text);
    for (unsigned i = 0; i < sources->parameters->len; i++)
        add_named_files(digest, sources->parameters->pdata[i]);
    for (unsigned i = 0; i < sources->defines->len; i++)
        add_named_files(digest, sources->defines->pdata[i]);
    return g_strndup(g_checksum_get_string(digest), DIGITS);
}
