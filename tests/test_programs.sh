#!/usr/bin/env bash
# Seeded random programs against an interpreter. The seed decides the dimension, the type,
# whether walls are allowed, and whether tiles can lean. SEEDS="..." tries others.
. tests/tap.sh
. tests/emitted/arrays.sh
. tests/programs/samples.sh

native=()
case $(uname -m) in x86_64) native=(-march=native) ;; esac
for seed in ${SEEDS:-$(seq 0 11) 14 17 20 23}; do
    flags=(-O0)
    ((seed % 4 == 0)) || flags=(-O1 "${native[@]}")
    check "random program $seed" sample "$seed"
done
