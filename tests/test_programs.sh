#!/usr/bin/env bash
# Seeded random programs against an interpreter. The seed decides the dimension, the type,
# whether walls are allowed, whether tiles can lean, and which features are used. SEEDS="..." tries
# others.
. tests/tap.sh
. tests/emitted/arrays.sh
. tests/programs/samples.sh

plain_seeds="0 4 7 11 14 23"
with_mirrors="24 38 135"
with_regions="153 241 249 347"
with_both="82 83 85 182 270 272"

native=()
case $(uname -m) in x86_64) native=(-march=native) ;; esac
for seed in ${SEEDS:-$plain_seeds $with_mirrors $with_regions $with_both}; do
    flags=(-O0)
    ((seed % 4 == 0)) || flags=(-O1 "${native[@]}")
    check "random program $seed" sample "$seed"
done
