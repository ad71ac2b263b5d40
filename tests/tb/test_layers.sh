#!/usr/bin/env bash
# No include runs the wrong way between the folders of tb/, and tb/core knows nothing of the models.
# shellcheck source=lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"

# wrong_includes ROOT: prints each include of a folder that tb/CMakeLists.txt does not put below the including one.
wrong_includes() {
    local -A below=()
    local folder used name path
    while read -r folder used; do
        below[$folder]=$folder
        for name in $used; do below[$folder]+="|${below[$name]}"; done
    done < <(sed -n 's/^zxc_layer(\(.*\))$/\1/p' "$1/tb/CMakeLists.txt")
    for path in "$1"/tb/*/; do
        folder=$(basename "$path")
        grep -rn '#include "tb/' "$path" | grep -vE "#include \"tb/(${below[$folder]:-none})/" || true
    done
    grep -rnE '#include ("model/|<zxcosim/)' "$1/tb/core" || true
    grep -rn '#include "tb/' "$1"/{model,rtl-bridge,waves,support} || true
}

expect 0 wrong_includes "$ZXCOSIM_SOURCE"
never_says .

mkdir model rtl-bridge waves support
cp -r "$ZXCOSIM_SOURCE/tb" .
echo '#include "tb/next/bench.h"' >>tb/cpu/bench.c
expect 0 wrong_includes .
says 'tb/cpu/bench.c:.*tb/next/bench.h'
