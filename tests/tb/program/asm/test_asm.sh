#!/bin/bash
# zxcosim asm: its files, its errors, and source as people save it.
# shellcheck disable=SC2016 # a $ in source is a hex mark
# shellcheck source=tests/lib.sh
. "$ZXCOSIM_SOURCE/tests/lib.sh"

hex() {
    od -An -v -tx1 "$1" | tr -d ' \n'
}

mkdir "it's \$here"
printf 'ABCD' >"it's \$here/data.bin"
printf 'value EQU 7\n' >"it's \$here/value.inc"
cat >"it's \$here/main.asm" <<'SOURCE'
        INCLUDE "value.inc"
        ORG $8000
start:  LD B,value      ; café
.loop:  DJNZ .loop
        CALL NZ,start
*LIST OFF
        INCBIN "data.bin",1,2
*LIST ON
        DB "é"
SOURCE
bytes=060710fec400804243e9
expect 0 zxcosim asm "it's \$here/main.asm" -o out.bin --listing - --symbols out.sym
[ "$(hex out.bin)" = $bytes ] || fail "wrong bytes: $(hex out.bin)"
says '^ +3 +8000 +06 07 +7  start: '
says '8002 +10 FE +13/8 '
says '8004 +C4 00 80 +17/10 '
never_says INCBIN
grep -q '^start.loop: *EQU \$8002$' out.sym || fail "no local label in the symbols"
printf ' INCLUDE out.sym\n DW start.loop\n' >again.asm
expect 0 zxcosim asm again.asm -o again.bin
[ "$(hex again.bin)" = 0280 ] || fail "the symbols do not read back"

cd "it's \$here"
{ printf '\xef\xbb\xbf' && cat main.asm; } >bom.asm
iconv -f UTF-8 -t UTF-16 main.asm >utf16.asm
{ printf '\xfe\xff' && iconv -f UTF-8 -t UTF-16BE main.asm; } >utf16be.asm
iconv -f UTF-8 -t LATIN1 main.asm >latin1.asm
{ sed 's/$/\r/' main.asm && printf '\x1a'; } >DOS.ASM
for saved in bom.asm utf16.asm utf16be.asm latin1.asm DOS.ASM; do
    expect 0 zxcosim asm $saved -o saved.bin
    [ "$(hex saved.bin)" = $bytes ] || fail "$saved gives $(hex saved.bin)"
done

for input in main.asm value.inc data.bin; do
    expect 2 zxcosim asm main.asm -o $input
done
[ "$(cat data.bin)" = ABCD ] || fail "an input was overwritten"
expect 2 zxcosim asm main.asm -o same --listing ./same
says 'output and --listing name the same file'
expect 2 zxcosim asm main.asm -o - --listing -
says 'only one .* standard output'
expect 2 zxcosim asm main.asm
says 'say what to write'

printf ' NOP\n LD A,300\n' >bad.inc
printf ' INCLUDE "bad.inc"\n' >bad.asm
expect 2 zxcosim asm bad.asm -o saved.bin
says 'bad.inc:2:7: 300 does not fit in a byte'
[ "$(hex saved.bin)" = $bytes ] || fail "a failed assembly changed the output"
printf ' INCLUDE "self.asm"\n' >self.asm
expect 2 zxcosim asm self.asm -o saved.bin
says 'nested too deeply'
printf ' INCBIN "absent"\n' >absent.asm
expect 2 zxcosim asm absent.asm -o saved.bin
says 'absent.asm:1:9: there is no file absent'

# A source that needs sjasmplus. The stand-in writes what that would for it, once the folder that it names is there.
printf ' MODULE m\n ORG $8000\ngo: DZ "A"\n ORG $8004\n HALT\n' >more.asm
expect 2 env PATH=/nowhere "$ZXCOSIM" asm more.asm -o more.bin
says 'more.asm:1:2: the directive MODULE is not built in'
says 'sjasmplus .* is not on the PATH'
mkdir tools
cat >tools/sjasmplus <<'SCRIPT'
#!/bin/bash
for option; do
    case $option in
    --outprefix=*) [ -d "${option#*=}build" ] || { echo "error: opening file for write: ${option#*=}build/x" >&2 && exit 1; } ;;
    --raw=*) printf 'A\0\x76' >"${option#*=}" ;;
    --sym=*) echo 'm.go: EQU 0x00008000' >"${option#*=}" ;;
    --lst=*) printf '%s\n' '2  0000   ORG $8000' '3  8000 41 00  go: DZ "A"' '4  8002   ORG $8004' '5  8004 76   HALT' >"${option#*=}" ;;
    esac
done
SCRIPT
chmod +x tools/sjasmplus
PATH=$PWD/tools:$PATH
expect 0 zxcosim asm more.asm -o more.bin --symbols -
says 'assembled by sjasmplus, because of more.asm:1:2'
says '^m.go: +EQU \$8000'
[ "$(hex more.bin)" = 4100000076 ] || fail "sjasmplus's bytes became $(hex more.bin)"
echo ';! nmi at go' >>more.asm
expect 2 zxcosim asm more.asm -o more.bin
says 'would drop the ;! lines'

printf ' DEVICE ZXSPECTRUMNEXT\n ORG $C000\n HALT\n MMU 6,20,$C000\n RET\n SAVENEX OPEN "x.nex",$C000\n' >paged.asm
expect 2 zxcosim asm paged.asm -o paged.bin
says 'several pages at one address'
expect 0 zxcosim asm paged.asm -o paged.nex
says 'passed over: SAVENEX'
[[ ! -e x.nex && $(wc -c <paged.nex) = $((512 + 2 * 16384)) ]] || fail "the wrong files were written"
