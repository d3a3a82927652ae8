#!/usr/bin/env bash
# Walls in the emitted operators. Those of several dimensions are in tests/test_programs.sh.
. tests/tap.sh

native=()
case $(uname -m) in x86_64) native=(-march=native) ;; esac

# walls ORDER
walls() {
    local common=(kernel --order "$1" --dim 1 --out "$scratch")
    "$STAGGER_GEN" "${common[@]}" --op derivative --staggered --prefix d
    "$STAGGER_GEN" "${common[@]}" --op interpolate --prefix i
    "$STAGGER_GEN" "${common[@]}" --op laplacian --type float --prefix l
    $CC -O1 "${native[@]}" -c "$scratch/d.c" -o "$scratch/d.o"
    $CC -O1 -I"$scratch" -c tests/emitted/check_walls.c -o "$scratch/main.o"
    $CC "$scratch"/{main.o,d.o,i.c,l.c} -lm -o "$scratch/walls"
    "$scratch/walls" 1000000
}

for order in 2 4 6 8 10 12; do
    check "order $order sums by parts, and keeps a leapfrog bounded for a million steps" walls $order
done
