#!/bin/bash
# usage: build.sh FOLDER rate|step|rk4|leapfrog MODEL GRID DIM ORDER [serial]
# Builds the plain loops for a case, if there are any, and prints the shared objects' names.
set -euo pipefail
name=$3-$4-$5d
source=bench/loops/$name.c stem=$1/$2-$name-order$6/loops
[ -f "$source" ] || exit 0
# clang 14 gives up on vectorising one loop at a few orders; there the race falls to gcc.
flags=(-O3 -ffp-contract=fast -Wno-pass-failed "-DORDER=$6" "-DWORK=${2^^}")
if [ "${7-}" = serial ]; then
    stem+=-serial
    flags+=(-fno-openmp -fopenmp-simd)
fi

bench/compile.sh "$stem" "$source" "${flags[@]}"
# Compilers keep to 256 bits on some processors that have 512, unless they are told otherwise.
read -ra arch <<<"${ARCH:--march=native}"
if [[ $(${CC:-cc} "${arch[@]}" -dM -E - </dev/null) == *__AVX512F__* ]]; then
    bench/compile.sh "$stem-wide" "$source" "${flags[@]}" -mprefer-vector-width=512
fi
