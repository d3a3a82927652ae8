#!/usr/bin/env bash
# stagger-gen kernel --program: what it accepts, and what it says of the rest.
. tests/tap.sh

compile() {
    "$STAGGER_GEN" kernel --order 4 --dim 2 --prefix my --out "$scratch/out" --program "$@"
}

declared='field u, w\nfield v at x\ncoefficient c\ncoefficient a along x\nparameter dt\nsource s\nreceiver r\n'

# is_refused MESSAGE: of $scratch/p.stg.
is_refused() {
    refuses 2 "$1" compile "$scratch/p.stg"
    grep -E "^$scratch/p.stg:[0-9]+:[0-9]+: " "$scratch/stderr"
    [ ! -e "$scratch/out" ]
}

# rejects MESSAGE LINES: after the declarations above, so that the first is line 8.
rejects() {
    printf '%b%b\n' "$declared" "$2" >"$scratch/p.stg"
    check "refuses: $1" is_refused "$1"
}

repeat() {
    awk -v n="$1" -v text="$2" 'BEGIN { for (i = 1; i <= n; i++) { line = text; gsub("@", i, line); printf "%s", line } }'
}

shows_the_line() {
    printf 'field u\nfield v at x\n\tu = u + v # é\n' >"$scratch/p.stg"
    is_refused "p.stg:3:8: '+' joins a value at the centres with one at x (on the x-faces); interp(..., x)"
    diff <(tail -n 2 "$scratch/stderr") <(printf '    \tu = u + v # é\n    \t      ^\n')
}

is_saved_any_way() {
    local example=examples/programs/elastic.stg way
    compile $example --dump graph >"$scratch/plain"
    for way in "sed 's/$/\r/'" "tr '\n' '\r'" "tr ' ' '\t'" "head -c -1" "iconv -t UTF-16" \
        "sed '1s/^/\xef\xbb\xbf/'" "sed 's/ + / +\n /; s/(/(\n/'"; do
        eval "grep -v '^#' $example | $way" | compile - --dump graph | diff - "$scratch/plain"
    done
    diff <(sed 's/\^/**/' examples/programs/acoustic.stg | compile - --dump graph) \
        <(compile examples/programs/acoustic.stg --dump graph)
}

names_stay_names() {
    local folder="$scratch/a*" name='b\ #error M4_DIM ??.stg'
    mkdir "$folder"
    printf '%s\n' '# */ #error' 'field x, s, vec, VEC_WIDTH, FP_NAN, real, M4_TYPE, m4_dnl, a, j' \
        'parameter turn, vec_load, DONE, vec_exponent' 'let int = x * s * turn' 'let X = int[1, 0] * vec_load' \
        'vec = X + int * DONE + VEC_WIDTH + FP_NAN + real + M4_TYPE + m4_dnl' 'swap a, j' >"$folder/$name"
    "$STAGGER_GEN" kernel --order 2 --dim 2 --prefix my --out "$scratch/names" --program "$folder/$name"
    $CC -std=c99 -Wall -Wextra -Wshadow -Werror -fsyntax-only "$scratch/names/my.c"
    ! grep '#error' "$scratch"/names/my.[ch]
}

unused_names_draw_a_warning() {
    printf '%bu = 1\n' "$declared" | compile - --dump schedule 2>&1 | grep -F -- "-:6:8: warning: 's' is never used"
}

# The numbers in the header are those that the other tests rely on.
the_header_tells() {
    "$STAGGER_GEN" kernel --order 8 --dim 3 --type float --prefix my --out "$scratch/told" \
        --program examples/programs/acoustic.stg
    tr -d '\n*' <"$scratch/told/my.h" | tr -s ' ' >"$scratch/told/flat"
    grep -F 'my_field previous; / centres; ghosts x 4/4, y 4/4, z 4/4 /' "$scratch/told/flat"
    grep -F 'my_coefficient c; / centres; no ghosts /' "$scratch/told/flat"
    grep -F 'moves 16 bytes' "$scratch/told/flat"
    grep -F 'Ghosts can be an MPI halo' "$scratch/told/flat"
    compile examples/programs/elastic.stg --dump interface | grep -F '"halo": false'
}

an_axis_chooses_among_places() {
    printf '%s\n' 'field p' 'field v at x' 'field w at y' 'def part(a) = where(a == x, v, w)' \
        'p = diff(part(x), x) + diff(part(y), y)' | compile - --dump schedule | grep -F 'reads w[0..0, -2..1] v[-2..1, 0..0]'
}

quadrature_follows_the_derivatives() {
    local walled='field p\nfield u at x\nu -= diff(p, x, order=2)\np -= diff(u, x, order=%d)\n'
    # shellcheck disable=SC2059
    for order in 2 4; do
        printf "$walled" $order | "$STAGGER_GEN" kernel --order 8 --dim 1 --prefix q$order --out "$scratch/q" --program -
    done
    "$STAGGER_GEN" kernel --order 2 --dim 1 --op grad --prefix grad --out "$scratch/q"
    diff <(grep -A4 'real wall_centres' "$scratch/q/q2.c") <(grep -A4 'real wall_centres' "$scratch/q/grad.c")
    grep -q q2_centre_weights "$scratch/q/q2.h"
    ! grep q4_centre_weights "$scratch/q/q4.h"
}

statements_are_fused() {
    "$STAGGER_GEN" kernel --order 2 --dim 3 --program examples/programs/maxwell.stg --dump schedule |
        grep -o 'writes [^;]*' | diff - <(printf 'writes hx hy hz\nwrites ex ey ez\n')
}

# special TYPE [FLAG]: with the compiler's own defaults, which would fuse what it can.
special() {
    local native=()
    case $(uname -m) in x86_64) native=(-march=native) ;; esac
    "$STAGGER_GEN" kernel --order 8 --dim 1 --type "$1" --prefix my --out "$scratch/special" \
        --program tests/programs/special.stg
    $CC -O2 "${native[@]}" -DREAL="$1" "${@:2}" -I"$scratch/special" "$scratch/special/my.c" \
        tests/programs/check_special.c -lm -o "$scratch/special/check"
    "$scratch/special/check"
}

check "an error has its place, and shows the line" shows_the_line
rejects "8:5: unknown name 'ddt'; did you mean 'dt'?" 'u = ddt'
rejects "unknown function 'laplace'; did you mean 'laplacian'?" 'u = laplace(u)'
rejects "unknown keyword 'feild'; did you mean 'field'?" 'feild p'
rejects "the cell size is spacing(x)" 'u = dx'
rejects "interp(interp(..., x), y)" 'v = diff(u, y)'
rejects "'swap' needs one place" 'swap u, v'
rejects "only a field can be assigned to, and 'c' is a coefficient" 'c = u'
rejects "is already declared, in line 1" 'parameter u'
rejects "differ only in case" 'field U'
rejects "reserved in C or C++" 'parameter new'
rejects "reserved for the emitted function" 'field Cells'
rejects "'steps' is reserved" 'let steps = 1'
rejects "there is no axis z with --dim 2" 'u = diff(u, z)'
rejects "used pointwise only" 'v = diff(a * u, x)'
rejects "a source has a statement of its own" 'u += dt + s'
rejects "a source has a statement of its own" 'u = dt * s'
rejects "a source has a statement of its own" 'u += dt / s'
rejects "a source has a statement of its own" 'u += s * s'
rejects "a receiver is set with '='" 'r += u'
rejects "a receiver has its points" 'region b\nr = u in b'
rejects "write a remainder as mod(a, b)" 'u = u % 2'
rejects "write a whole quotient as floor(a / b)" 'u = u // 2'
rejects "a comment starts with '#'" '// a remark'
rejects "unknown function 'tan'; write it with 'def'" 'u = tan(u)'
rejects "unknown function 'mean'; write it with 'def'" 'u = mean(u)'
rejects "unknown function 'sqtr'; did you mean 'sqrt'?" 'u = sqtr(u)'
rejects "8:16: 'f' calls itself" 'def f(q) = 1 + f(q)'
rejects "unknown function 'g'" 'def f(q) = g(q)\ndef g(q) = f(q)'
rejects "unknown name 'later'" 'def f(q) = q * later'
rejects "write f(q, b)" 'def f(q, b) = diff(q, b)\nv = f(u)'
rejects "two arguments have the name 'q'" 'def f(q, q) = q'
rejects "expected 'let' or 'return'" 'def f(q)\nlet p = q\nu = p'
rejects "'return' closes the body" 'return u'
rejects "written out, it has over" "def f0(q) = q$(for i in $(seq 40); do printf '\\ndef f%d(q) = f%d(f%d(q))' "$i" $((i - 1)) $((i - 1)); done)\nu = f40(w)"
rejects "the step cannot read a total" 'total t\nt = sum(u)\nu = u / t'
rejects "a total is sum(VALUE)" 'total t\nt = dt * sum(u)'
rejects "sum() is the whole value of a total" 'u = sum(w)'
rejects "'in' takes a region, and 'c' is a coefficient" 'u = 1 in c'
rejects "a region is no value" 'region b\nu = b'
rejects "'swap' needs one region" 'region b\nfield p in b\nswap u, p'
rejects "already has a parity there" 'mirror u odd at x\nmirror u even at x.low'
rejects "before its first use" 'u = w\nmirror w odd'
rejects "the same in every cell" 'mirror u = c'
rejects "expected 'low' or 'high'" 'mirror u odd at x.top'
rejects "only a whole array has a parity" 'mirror dt odd'
rejects "has no neighbours until it has a place" 'v = diff(position(x), x)'
rejects "the coordinate is position(x)" 'u = x'
rejects "comparisons do not chain" 'u = where(0 < u < 1, 1, 0)'
rejects "expected a condition" 'u = where(u < 1 and w, 1, 0)'
rejects "band" 'u = laplacian(w, band=2)'
rejects "is already recorded" 'r = u\nr = w'
rejects "an exponent must be a constant" 'u = u^dt'
rejects "division by zero" 'u = u / (1 - 1)'
rejects "this has no real value" 'u = sqrt(-2)'
rejects "too large for a double" 'u = 1e400 * u'
rejects "this is infinite" 'u = 9^9^9^9'
rejects "an order must be even" 'v = diff(u, x, order=3)'
rejects "a neighbour has 2 offsets" 'u = u[1]'
rejects "an offset must be a whole number" 'u = u[1/2, 0]'
rejects "first argument of where()" 'u = u < 1'
rejects "a decimal point, not a comma" 'u = 0,5'
rejects "a product needs a '*'" 'u = 2u'
rejects "typographic minus" 'u = \xe2\x88\x92u'
rejects "8:9: this '(' is never closed" 'u = 2 * (u + w\nw = u'
rejects "but the file ends" 'u = u +'
rejects "end the line before in the '+'" 'u = u\n  + w'
rejects "a zero byte" 'u = \0'
rejects "the program does nothing" ''
rejects "nested more than 64 deep" "u = $(repeat 5000 '(')u$(repeat 5000 ')')"
rejects "more than 1000 operations in a row" "u = u$(repeat 5000 ' * w')"
rejects "at most 2000 statements" "$(repeat 2100 'u = w\n')"
rejects "at most 128 names" "field f$(repeat 200 ', f@')"
rejects "reaches 130 cells along x" 'u = (u[100, 0] * w)[30, 0]'
rejects "over 20000 operations" "$(repeat 200 'u = laplacian(u, order=64)\n')"
rejects "at most 256 KiB" "$(repeat 30000 '# a comment\n')"
check "a missing file is named" refuses 2 "cannot read $scratch/none" compile "$scratch/none"
check "a program may be saved in any way" is_saved_any_way
check "neither names nor a file's name become code" names_stay_names
check "a name that is never used draws a warning" unused_names_draw_a_warning
check "a function can choose a place by its axis" an_axis_chooses_among_places
check "the header tells ghosts, bytes and halos" the_header_tells
check "the quadrature is that of the derivatives, if they agree" quadrature_follows_the_derivatives
check "Maxwell's six statements are two passes" statements_are_fused
check "special values, exact zeros and bad arguments in float" special float
check "the same in double" special double
check "the same if subnormal numbers are kept" special float -DSTG_KEEP_SUBNORMALS
