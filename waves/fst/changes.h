/* One block of FST's changes as VCD text. FST stores each signal's changes together, so they are merged by time. */
#pragma once

#include "waves/fst/hierarchy.h"

/* A signal of bits whose changes are wanted. */
typedef struct {
    uint32_t number, width;
    uint64_t frame_place;
    char identifier[ZXC_FST_IDENTIFIER_SIZE];
} zxc_fst_signal;

typedef struct zxc_fst_changes zxc_fst_changes;

/* NULL if the block is damaged. `body` and `signals` must outlive the result. */
zxc_fst_changes *zxc_fst_changes_open(int type, zxc_fst_bytes body, const zxc_fst_signal *signals, uint32_t count);
void zxc_fst_changes_close(zxc_fst_changes *changes);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_fst_changes, zxc_fst_changes_close)

/* Each appends to `text`, and returns false for damage. The frame is the values with which the block begins. The other
 * stops when `text` has `enough` bytes, so a shorter text means that the block is over. */
bool zxc_fst_changes_frame(zxc_fst_changes *changes, GString *text);
bool zxc_fst_changes_read(zxc_fst_changes *changes, GString *text, size_t enough);
