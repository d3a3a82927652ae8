#!/usr/bin/env bash
# stagger-gen kernel as a command: its files, and what it refuses.
. tests/tap.sh

kernel() {
    "$STAGGER_GEN" kernel "$@"
}

laplacian=(--op laplacian --order 4 --dim 2)
refused=(--out "$scratch/refused")

heading_makes_the_same_files() {
    local command
    kernel --op stencil --offsets '-3/2, -0.5,1/2..5/2' --at 1/4 --dim 3 --prefix my --fortran \
        --type=float --out "$scratch/first/nested"
    read -ra command < <(sed -n '/ stagger-gen kernel/,/\*\//s/^ \*  *//p' "$scratch/first/nested/my.c" | xargs)
    mkdir "$scratch/second"
    (cd "$scratch/second" && kernel "${command[@]:2}" && kernel "${command[@]:2}")
    diff -r "$scratch/first/nested" "$scratch/second"
    [ "$(cd "$scratch/second" && echo *)" = "my.c my.h my_mod.f90" ]
}

shows_fractions() {
    kernel --op laplacian --order 8 --dim 1 --prefix my --out "$scratch"
    grep -F "/* 8/5 */ CONSTANT(1.6000000000000001)" "$scratch/my.c"
}

# Nothing that can be written, and no name but the public ones.
has_no_state() {
    kernel "$@" --prefix my --out "$scratch"
    $CC -fno-pie -c "$scratch/my.c" -o "$scratch/my.o"
    nm --defined-only "$scratch/my.o" >"$scratch/symbols"
    grep ' T my_' "$scratch/symbols"
    [ "$(grep -cvE ' ([tr] |T my_)' "$scratch/symbols")" = 0 ]
}

macro_names_are_plain_prefixes() {
    local prefix
    for prefix in m4 m4_dnl M4_TYPE; do
        kernel "${laplacian[@]}" --prefix $prefix --out "$scratch"
        grep "^int ${prefix}_laplacian(" "$scratch/$prefix.h"
        $CC -fsyntax-only "$scratch/$prefix.c"
    done
}

other_prefixes_are_refused() {
    local prefix
    # shellcheck disable=SC2016
    for prefix in '' 9lives _x a-b ../up 'a b' '$(true)' 'm4_len(x)' '}@' $'a\nb' é "$(printf 'a%.0s' {1..33})"; do
        refuses 2 "must be an identifier" kernel "${laplacian[@]}" --prefix "$prefix" "${refused[@]}"
    done
}

# The header is then found in place of the system's.
hidden_headers_still_work() {
    local prefix
    kernel "${laplacian[@]}" --out "$scratch/hiding" 2>&1 | grep -F "the library's header"
    for prefix in stddef math; do
        kernel "${laplacian[@]}" --prefix $prefix --out "$scratch/$prefix" 2>&1 | grep -F "system header"
        $CC -Wall -Wextra -Wpedantic -Werror -I"$scratch/$prefix" -fsyntax-only "$scratch/$prefix/$prefix.c"
        printf '#include <stdio.h>\n#include "%s.h"\nint kind = %s_GHOST;\n' $prefix "${prefix^^}" |
            $CC -Wall -Werror -I"$scratch/$prefix" -fsyntax-only -x c -
    done
}

keeps_foreign_files() {
    echo 'int main(void) { return 0; }' >"$scratch/main.c"
    refuses 2 "was not written by stagger-gen" kernel "${laplacian[@]}" --prefix main --out "$scratch"
    grep -q 'int main' "$scratch/main.c"
    [ ! -e "$scratch/main.h" ]
}

functions_check_their_arguments() {
    kernel "${laplacian[@]}" --prefix heat --out "$scratch"
    $CC -I"$scratch" "$scratch/heat.c" tests/emitted/check_refusals.c -o "$scratch/refusals"
    "$scratch/refusals"
}

fast_math_is_refused() {
    kernel --op euler --order 2 --dim 1 --prefix my --out "$scratch"
    # shellcheck disable=SC2086
    refuses 1 "leave out -ffast-math" $CC -ffast-math -fsyntax-only "$scratch/my.c"
}

# rejects TEXT OPTION...
rejects() {
    check "refuses: $1" refuses 2 "$1" kernel "${@:2}" "${refused[@]}"
}

check "the command in the heading makes the same files" heading_makes_the_same_files
check "constants stand beside their fractions" shows_fractions
check "an operator has no state" has_no_state --op curl --order 2 --dim 2
check "a model has no state" has_no_state --op euler --grid curvilinear --order 2 --dim 1
check "a prefix never acts as m4 text" macro_names_are_plain_prefixes
check "a prefix must be an identifier" other_prefixes_are_refused
check "a prefix that hides a header draws a warning, and compiles" hidden_headers_still_work
check "someone else's file is kept" keeps_foreign_files
check "emitted functions check their arguments" functions_check_their_arguments
check "a model with logarithms refuses -ffast-math" fast_math_is_refused
check "a missing m4 is named" refuses 1 "Install GNU m4" \
    env PATH="$scratch/nowhere" "$STAGGER_GEN" kernel "${laplacian[@]}" "${refused[@]}"
check "a folder that cannot be made is named" refuses 1 "main.c/below" \
    kernel "${laplacian[@]}" --out "$scratch/main.c/below"
rejects "--program or --op is needed" --order 4 --dim 2
rejects "--op must be derivative," --op nabla --order 4 --dim 2
rejects "--order is needed" --op grad --dim 2
rejects "--dim must be an integer from 1 to 3" --op grad --order 4 --dim 4
rejects "order 3 is odd" --op grad --order 3 --dim 2
rejects "order 5 is odd" --op euler --order 5 --dim 2
rejects "--band is not for --op stencil" --op stencil --offsets 0,1 --dim 1 --band 3
rejects "or the models" --op linear --order 4 --dim 1 --band 3
rejects "a band must be more than 2 cells" --op grad --order 4 --dim 1 --band 2
rejects "at most 32" --op linear --order 34 --dim 1
rejects "curl needs --dim 2 or 3" --op curl --order 4 --dim 1
rejects "--type must be double or float" "${laplacian[@]}" --type long-double
rejects "--grid is for the models" "${laplacian[@]}" --grid curvilinear
rejects "--tracer is not for linear" --op linear --order 2 --dim 1 --tracer
rejects "--equation must be isothermal" --op euler --order 2 --dim 1 --equation stiff
rejects "whole cells apart" --op stencil --offsets 0,1/2,1 --dim 1
rejects "at most 128 cells" --op stencil --offsets 0,1000 --dim 1
rejects "repeated offset 1" --op stencil --offsets 0,1,1 --dim 1
check "a refusal writes nothing" test ! -e "$scratch/refused"

model_named_timer() {
    "$STAGGER_GEN" kernel --op linear --order 2 --dim 1 --prefix timer --out "$scratch/timer"
    $CC -fsyntax-only "$scratch/timer/timer.c"
}

check "a model's names may be those of the system's clocks" model_named_timer
