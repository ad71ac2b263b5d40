#!/usr/bin/env bash
# A CI job for a core. Usage: job.sh RTL TOP [OPTION...]
# It fails if the core differs from the model. Publish ./reports, and keep ./.zxcosim-cache between runs.
set -euo pipefail
rtl=$1 top=$2
shift 2
export ZXCOSIM_CACHE=${ZXCOSIM_CACHE:-$PWD/.zxcosim-cache}

zxcosim verify --rtl "$rtl" --top "$top" --out reports --junit reports/junit.xml --json reports/verdict.json "$@"
