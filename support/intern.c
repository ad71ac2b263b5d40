#include "support/intern.h"

#include <glib.h>

const char *zxc_interned(const char *text) {
    enum { CHUNK_BYTES = 1 << 14 };
    static GMutex lock;
    static GStringChunk *texts;
    if (!text)
        return NULL;
    g_mutex_lock(&lock);
    if (!texts)
        texts = g_string_chunk_new(CHUNK_BYTES);
    const char *copy = g_string_chunk_insert_const(texts, text);
    g_mutex_unlock(&lock);
    return copy;
}
