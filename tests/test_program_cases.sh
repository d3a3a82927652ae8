#!/usr/bin/env bash
# Fixed programs, each with a checker of its own, for what the random ones cannot show.
. tests/tap.sh

native=()
case $(uname -m) in x86_64) native=(-march=native) ;; esac

# passes NAME DIM ORDER TYPE [FLAG...]: tests/programs/NAME.stg, under check_NAME.c.
passes() {
    "$STAGGER_GEN" kernel --program "tests/programs/$1.stg" --dim "$2" --order "$3" --type "$4" \
        --prefix "$1" --out "$scratch"
    $CC -DREAL="$4" "${@:5}" -I"$scratch" "$scratch/$1.c" "tests/programs/check_$1.c" -lm \
        -o "$scratch/check"
    "$scratch/check"
}

check "a source by a wall gives the Green's function and its image" \
    passes shallow_shot 2 8 double -O1 "${native[@]}"
check "it is projected for the diff that reads its field" passes two_orders 2 2 double
check "bad positions, regions, mirrors and lists are refused, and nothing is written" \
    passes guards 2 4 double
check "functions, a late phase and special totals in float" \
    passes functions 1 2 float -O2 "${native[@]}"
check "the same in double" passes functions 1 2 double -O2 "${native[@]}"
check "the same in float without vectors" passes functions 1 2 float -DSTG_SCALAR
check "the same in double with the plainest vectors" passes functions 1 2 double
check "a program may declare the language's words" passes words 1 2 double
