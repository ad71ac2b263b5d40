#!/usr/bin/env bash
# merge takes a time that is near linear in the findings, even when all have one subject.
# shellcheck source=lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"

sample=$ZXCOSIM_SOURCE/tests/tb/report/data/version-1.json
{
    sed '/"findings": \[/q' "$sample"
    for ((i = 0; i < 6000; i++)); do
        printf '{"subject": "DMA", "message": "wrong", "register": "R%d", "name": "dma", "source": null, ' $i
        printf '"tstate": 1, "count": 1, "size": %d, "also": [], "causes": ["cause %d"], "notes": [], ' $i $i
        printf '"pictures": [], "diagram": null}'
        ((i == 5999)) || echo ,
    done
    echo '], "tests": [], "coverage": {}}'
} >many.json

# In CPU seconds. It needs a fraction of one; the square of the count would take minutes.
limited() (
    ulimit -t 10
    zxcosim "$@"
)
expect 1 limited merge many.json --json merged.json
says '^FAIL +6,?000 findings'
