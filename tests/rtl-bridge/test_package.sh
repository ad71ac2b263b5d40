#!/usr/bin/env bash
# The Debian package, unpacked elsewhere, runs by itself and builds each example. The SystemC and DPI examples pass on
# the project's core, and fail with a fault in it.
# shellcheck source=lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"
[ -z "${ZXCOSIM_SANITIZED:-}" ] || skip "a sanitized build is not packaged"
need_tool dpkg-deb

expect 0 cpack --config "$ZXCOSIM_BUILD/CPackConfig.cmake" -B package
expect 0 dpkg-deb --field package/zxcosim_*.deb Depends
says 'verilator.*libglib'
dpkg-deb --extract package/zxcosim_*.deb root
prefix=$PWD/root/usr
examples=$prefix/share/doc/zxcosim/examples
PKG_CONFIG_PATH=$(dirname "$(find "$prefix" -name zxcosim.pc)")
export PKG_CONFIG_PATH PATH=$prefix/bin:$PATH ZXCOSIM=$prefix/bin/zxcosim
[ -z "$(find "$prefix" -type l -lname '/*')" ] || fail "the package links to files outside itself"

expect 0 zxcosim run

grep -qF -- '\-\-max\-tstates N' "$prefix/share/man/man1/zxcosim.1"* || fail "the manual page lacks an option"
# shellcheck source=/dev/null
. "$prefix/share/bash-completion/completions/zxcosim"
completions() {
    COMP_WORDS=(zxcosim "$@")
    _zxcosim zxcosim "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    echo "${COMPREPLY[*]}"
}
[ "$(completions ver)" = verify ] || fail "a command is not completed"
[ "$(completions run --max-t)" = --max-tstates ] || fail "an option is not completed"
[ "$(completions run --profile zi)" = zilog ] || fail "a profile is not completed"

read -ra flags < <(pkg-config --cflags --libs zxcosim)
expect 0 cc "$examples/c/main.c" "${flags[@]}" -o example
expect 0 ./example
says '^T-state 3[0-9]: [$]2A to [$]9000'

# To spare three builds, the copy's fault (a wrong half carry) acts only while FAULT is set.
cp -r "$prefix/share/zxcosim/rtl/cpu" faulty
# shellcheck disable=SC2016
sed -i 's/half = x\[4\]/half = $c1("getenv(\\"FAULT\\") != nullptr") ^ x[4]/' faulty/z80n_alu.v
diff -rq faulty "$prefix/share/zxcosim/rtl/cpu" >/dev/null && fail "the fault was not seeded"

expect 0 cmake -S "$examples/cmake" -B project -DCMAKE_PREFIX_PATH="$prefix" -DCORE="$PWD/faulty"
expect 0 cmake --build project
expect 0 ctest --test-dir project -R smoke --no-tests=error
expect 8 env FAULT=1 ctest --test-dir project -R smoke --output-on-failure
says '^FAIL'

expect 0 "$examples/ci/job.sh" "$prefix/share/zxcosim/rtl/cpu" z80n_cpu --shard 1/200
grep -q '<testcase' reports/junit.xml || fail "the CI job left no report"

ulimit -c 0
for example in systemc dpi; do
    mkdir "$example"
    cd "$example"
    expect 0 "$examples/$example/run.sh" "$scratch/faulty"
    says '^PASS +1,[0-9]{3} T-states'
    never_says '^(FAIL|INCOMPLETE)'
    FAULT=1 "$(find obj_dir -type f -executable)" >"$scratch/.output" 2>&1 && fail "$example passed a faulty core"
    says '^FAIL +PUSH AF'
    ls zxcosim-out/*.vcd >/dev/null || fail "$example left no waveform"
    cd ..
done

expect 0 c++ "$ZXCOSIM_SOURCE/tests/rtl-bridge/data/next_module.cpp" -Wl,--as-needed "${flags[@]}" -lsystemc -o next_module
expect 0 ./next_module
says 'columns 1D, ear 1'
