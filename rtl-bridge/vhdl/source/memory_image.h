/* The files in which vendors' tools keep the first contents of a memory. */
#pragma once

#include "support/error.h"

typedef struct {
    unsigned width; /* of a word */
    GString *bits;  /* the words from address 0 on, each as `width` binary digits; 0 where the file gives none */
} zxc_memory_image;

void zxc_memory_image_free(zxc_memory_image *image);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_memory_image, zxc_memory_image_free)

/* Intel's Memory Initialization File, which gives its own width. */
zxc_memory_image *zxc_parse_mif(const char *text, GError **error);
/* Intel HEX as Quartus reads it: an address counts words, and a word is `word_bytes` bytes, the highest first. Records
 * that overlap are an error. `*is_dense` tells whether any record begins where the one before it ends. */
zxc_memory_image *zxc_parse_word_hex(const char *text, unsigned word_bytes, bool *is_dense, GError **error);
/* Xilinx's .coe. */
zxc_memory_image *zxc_parse_coe(const char *text, unsigned width, GError **error);
/* Numbers parted by blanks or commas, as in Xilinx's own .mif. */
zxc_memory_image *zxc_parse_words(const char *text, unsigned radix, unsigned width, GError **error);
