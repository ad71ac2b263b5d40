#!/usr/bin/env bash
# zxcosim timing: the model's table, baselines in each format, and the project's core at its pins.
source "$ZXCOSIM_SOURCE/tests/lib.sh"
data=$ZXCOSIM_SOURCE/tests/tb/suites/timing/data

expect 0 zxcosim timing
says '^ED B0 +LDIR +repeats +21 +4,4,3,5,5 +fetch,fetch,read,write,idle$'
says '^C4 +CALL NZ,nn +not taken +10 +4,3,3 '

for format in txt csv json; do
    expect 0 zxcosim timing -o "base.$format"
    expect 0 zxcosim timing --baseline "base.$format"
    expect 1 zxcosim timing --baseline "base.$format" --profile zilog
    says '^FAIL  NOP  \(ED 8A\)'
    says '8 T-states \(4,4: .*\) where the baseline has 23 T-states'
    says 'no such case, where the baseline has'
    # The samples of version 1 hold three rows, and a baseline that lacks rows never passes.
    expect 1 zxcosim timing --baseline "$data/version-1.$format"
    says '^cover opcode +2 of'
    says 'where the baseline has no row'
    never_says '^FAIL .*\((00|10)[,)]'
done

# As a spreadsheet saves it.
sed -E 's/^0(.),/\1,/; s/("[^"]*"|[^,]*),/\1;/g; s/$/\r/' base.csv >sheet.csv
expect 0 zxcosim timing --baseline sheet.csv
sed '5s/,1$/,2/' base.csv >later.csv
expect 2 zxcosim timing --baseline later.csv
says 'later.csv:5: the table is of version 2'
echo hello >junk.txt
expect 2 zxcosim timing --baseline junk.txt
says 'holds no timing table'
expect 2 zxcosim timing --baseline base.csv -o base.csv
expect 2 zxcosim timing --junit none.xml

# The measured table agrees with the instruction table, once idle T-states are counted with the cycle before.
zxcosim timing --top z80n_cpu >measured.txt || fail "the core differs from the model"
grep -qE '^ED B0 +LDIR +repeats +21 +4,4,3,10 +4,4,3,10 ' measured.txt || fail "LDIR is not as measured"
expect 0 zxcosim timing --baseline measured.txt
expect 0 zxcosim timing --top z80n_cpu --baseline base.csv
expect 1 zxcosim timing --top z80n_cpu --quirk +ex-sp-order
says 'fetch,read,read,write,write\) where the model has .*fetch,read,write,read,write'
sed -E '/^C5 /s/5,3,3/4,3,3/' measured.txt >yesterday.txt
expect 1 zxcosim timing --top z80n_cpu --baseline yesterday.txt --json today.json
says '^FAIL  PUSH BC'
says '11 T-states \(5,3,3\) where the baseline has 10 T-states \(4,3,3\)'
says '^FAIL  1 finding'
expect 0 zxcosim timing --top z80n_cpu --baseline today.json
