#!/usr/bin/env bash
# At most six files of the model know the whole machine, the chips' tests do not, and each chip's header opens with its
# pins.
# shellcheck source=tests/lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"

# know_the_machine FOLDER: the files that name its type, or include a header that does.
know_the_machine() {
    grep -rlE '\bzxc_next\b|next/machine\.h|zxcosim/next\.h' --include='*.[ch]' "$1" | sort || true
}

check() {
    local knowing header
    knowing=$(know_the_machine "$1")
    [ "$(wc -l <<<"$knowing")" -le 6 ] || { echo "more than six files know the whole machine: $knowing" && return 1; }
    for header in "$1"/next/*.h "$1"/next/{io,sound}/*.h "$1"/next/video/video.h; do
        case ${header##*/} in machine.h | bus.h | quirks.h) continue ;; esac
        head -12 "$header" | grep -qE -- '-->|──►' || { echo "$header does not open with its pins" && return 1; }
    done
}

expect 0 check "$ZXCOSIM_SOURCE/model"
[ -z "$(know_the_machine "$ZXCOSIM_SOURCE/tests/model/next")" ] || fail "a chip's test needs the whole machine"

# Both checks can fail.
cp -r "$ZXCOSIM_SOURCE/model" model
sed -i '1,/\*\//d' model/next/ctc.h
expect 1 check model
says 'ctc.h does not open with its pins'
echo 'void zxc_ctc_peek(const zxc_next *m);' >>model/next/ctc.h
expect 1 check model
says 'more than six files'
