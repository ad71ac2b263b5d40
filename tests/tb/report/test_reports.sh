#!/usr/bin/env bash
# The reports and waivers, from the command line.
source "$ZXCOSIM_SOURCE/tests/lib.sh"
need_tool xmllint
need_tool jq
data=$ZXCOSIM_SOURCE/tests/tb/report/data

# A report of version 1 opens for ever. Its texts are full of markup, which must stay text.
expect 1 zxcosim merge "$data/version-1.json" --json r.json --junit r.xml --html r.html
says '^FAIL  EX \(SP\),HL'
[ "$(jq -S .findings[0].diagram r.json)" = "$(jq -S .findings[0].diagram "$data/version-1.json")" ] || fail "diagram"
[ "$(xmllint --xpath 'count(//failure)' r.xml)" = 1 ] || fail "not one failure in JUnit"
[ "$(xmllint --xpath 'string(//property[@name="device"]/@value)' r.xml)" = '<script>"&�' ] || fail "device"
if grep -q '<script' r.html; then fail "markup got into the page"; fi
grep -q 'title="DD E3  EX (SP),IX"><a href="#finding-1"' r.html || fail "the opcode map lacks the finding"

jq '.version = 2' "$data/version-1.json" >later.json
expect 2 zxcosim merge later.json
says 'version 2, and this release reads up to version 1'
jq 'del(.findings)' "$data/version-1.json" >damaged.json
expect 2 zxcosim merge damaged.json
says '"findings" is missing'
jq '.findings = []' "$data/version-1.json" >damaged.json
expect 2 zxcosim merge damaged.json
says '"result" is missing or wrong'

# A command that cannot be done replaces the reports of an earlier run, and nothing else.
expect 2 zxcosim check missing.vcd --json r.json --junit r.xml
[ "$(jq -r .result r.json)" = incomplete ] || fail "the old report is still there"
[ "$(xmllint --xpath 'count(//error)' r.xml)" = 1 ] || fail "no error in JUnit"
echo precious >notes.txt
expect 2 zxcosim check missing.vcd --json notes.txt
[ "$(cat notes.txt)" = precious ] || fail "a failed run overwrote another file"
expect 2 zxcosim merge "$data/version-1.json" --json same --html same
says 'name the same file'
expect 2 zxcosim merge "$data/version-1.json" --html /dev/full
says 'No space'

expect 0 zxcosim merge "$data/version-1.json" --waivers "$data/version-1.waivers" --junit r.xml
says '^WAIVED  EX'
says 'waiver \[ex-sp-order\] \(.*:4\): 12 hits'
says 'waiver \[mended\] .* no longer fires'
[ "$(xmllint --xpath 'count(//failure)' r.xml)" = 0 ] || fail "a waived finding fails in JUnit"

# waive STATUS LINE...: merges under one waiver of those lines.
waive() {
    printf '%s\n' '[w]' "${@:2}" >waivers.txt
    expect "$1" zxcosim merge "${report:-$data/version-1.json}" --waivers waivers.txt
}
waive 0 'reason = r' 'quirk = ex-sp-order'
waive 1 'reason = r' 'quirk = scf-ccf-flags'
waive 1 'reason = r' 'opcode = E3'
says '^WAIVED  EX \(SP\),HL'
says '^FAIL  DD E3'
waive 1 'reason = r' 'subject = EX (SP),HL'
waive 1 'reason = r' 'opcode = E3, DD E3' 'pin = wr_n'
waive 1 'reason = r' 'opcode = E3, DD E3' 'message = another symptom'
waive 1 'reason = r' 'opcode = E3, DD E3' 'most-hits = 11'
says '12 hits, more than its most-hits of 11'
waive 2 'opcode = E3'
says 'waivers.txt:1: .* has no reason'
waive 2 'reason = r' 'pin = rd_n'
says 'too wide'
waive 2 'reason = r' 'opcode = *'
says 'waivers.txt:3: a waiver must be narrow'
waive 2 'reason = r' 'opcde = E3'
says "did you mean 'opcode'"
echo 'version = 2' >waivers.txt
expect 2 zxcosim merge "$data/version-1.json" --waivers waivers.txt
says 'of version 2'

jq '.tests[0].failed_cases = .tests[0].cases' "$data/version-1.json" >mostly.json
report=mostly.json waive 2 'reason = r' 'quirk = ex-sp-order'
says 'the waivers swallow'
