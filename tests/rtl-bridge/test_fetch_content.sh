#!/usr/bin/env bash
# A project that takes this one's last commit by FetchContent builds, and tests a core.
# shellcheck source=lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"
[ -z "${ZXCOSIM_SANITIZED:-}" ] || skip "it makes a build of its own, which is not sanitized"
git -C "$ZXCOSIM_SOURCE" rev-parse HEAD >/dev/null 2>&1 || skip "the source is not a git repository"

git init -q -b main origin
git -C "$ZXCOSIM_SOURCE" archive HEAD | tar -x -C origin
git -C origin add -A
git -C origin -c user.name=test -c user.email=test@localhost commit -q -m Snapshot

expect 0 cmake -S "$ZXCOSIM_SOURCE/examples/cmake" -B project -DZXCOSIM_GIT_URL="file://$PWD/origin"
expect 0 cmake --build project --parallel 2
expect 0 project/model_example
says '[$]2A to [$]9000'
expect 0 ctest --test-dir project -R smoke --no-tests=error
