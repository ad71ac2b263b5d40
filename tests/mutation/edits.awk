# Lists every small fault that can be put into the given VHDL or Verilog files, each after a random number to sort by:
#     number <tab> file <tab> line <tab> what was done <tab> the new line
BEGIN {
    srand(seed)
    TERM = "(not )?[a-z][a-z0-9_]*(\\([0-9]+\\))?"
}

# One fault for each place in the line's code that matches, where the text before and after it matches too.
# Patterns are in lower case.
function replace(pattern, new, before, after,    done, rest, old) {
    for (rest = code; match(rest, pattern); rest = substr(code, done + 1)) {
        old = substr($0, done + RSTART, RLENGTH)
        gsub(/\t/, " ", old)
        if (substr(code, 1, done + RSTART - 1) ~ before && substr(code, done + RSTART + RLENGTH) ~ after)
            printf "%.9f\t%s\t%d\t[%s] -> [%s]\t%s%s%s\n", rand(), FILENAME, FNR, old, new, substr($0, 1, done + RSTART - 1), new,
                substr($0, done + RSTART + RLENGTH)
        done += RSTART + RLENGTH - 1
    }
}

{
    is_vhdl = tolower(FILENAME) ~ /\.vhdl?$/
    code = tolower($0)
    sub(is_vhdl ? "--.*" : "/[/*].*", "", code)
}

# Declarations and clock edges are left alone.
code ~ /^[ \t]*(signal|variable|type|subtype|library|use|for|input|output|inout|reg|integer|[*`])[ \t]/ { next }
code ~ /:[ \t]*(in|out|inout)[ \t]|rising_edge|falling_edge|'event|posedge|negedge/ { next }

is_vhdl {
    replace(" (and|or) " TERM " /?= '[01]'", "")
    replace(TERM " /?= '[01]' (and|or) ", "", "(if |when |[(])$")
    replace(" (and|or) " TERM, "", "", "^( *[;)]| (and|or) )")
    replace("'0'", "'1'")
    replace("'1'", "'0'")
    replace(" = ", " /= ")
    replace(" /= ", " = ")
    replace(" not ", " ")
    replace(" xor ", " or ")
    if (code !~ / and .* and /) replace(" and ", " or ")
    if (code !~ / or .* or /) replace(" or ", " and ")
}

!is_vhdl {
    replace(" && !?[a-z_][a-z0-9_]* &&", " &&")
    replace("1'b0", "1'b1")
    replace("1'b1", "1'b0")
    replace(" == ", " != ")
    replace(" != ", " == ")
    replace(" && ", " || ")
    replace(" \\|\\| ", " && ")
    replace(" [!~]", " ")
    replace(" \\^ ", " | ")
}

{
    replace(" \\+ ", " - ")
    replace(" - ", " + ")
}
