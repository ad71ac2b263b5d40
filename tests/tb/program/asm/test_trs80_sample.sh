#!/bin/bash
# The sample program of the TRS-80 manual assembles to the bytes and symbols of the manual's own listing.
# shellcheck source=tests/lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"
need_shared

manual=$ZXCOSIM_SHARED/reference/trs80-editor-assembler.txt
sed -n '/^00100 ; SUBROUTINE COPIES/,/^00230 /{p;/^00230 /q}' "$manual" >move.src
sed -n '/^Memory Loc/,/^## Symbol Table/p' "$manual" >listing
listed=$(awk -F'\t' '$1 ~ /^7F[0-9A-F][0-9A-F]$/ { printf "%s", tolower($2) }' listing)
[ ${#listed} = 40 ] || fail "the manual's listing was not found"

expect 0 zxcosim asm move.src -o move.bin --symbols move.sym
says 'starts at .7F00'
[ "$(od -An -v -tx1 move.bin | tr -d ' \n')" = "$listed" ] || fail "the bytes differ from the listing"
[ "$(sed 's/: *EQU ./\t/' move.sym)" = "$(grep -E '^[A-Z]+\s7F' listing | cut -f1,2 | sort)" ] || fail "the symbols differ"
