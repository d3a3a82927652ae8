#!/bin/bash
# usage: compile.sh STEM SOURCE FLAG...
# Builds a peer as STEM-COMPILER.so with each compiler that has OpenMP, and prints the files' names.
# One that was built from the same text in the same way is kept.
set -euo pipefail
stem=$1 source=$2
shift 2
read -ra arch <<<"${ARCH:--march=native}"
flags=("${arch[@]}" -fopenmp -fPIC -Ibench -Isrc "$@")

mkdir -p "$(dirname "$stem")"
inputs=$(cat "$source" bench/peer.h bench/programs/side.h bench/loops/loops.h src/lib/geometry.h | cksum)
processor=$(grep -sm1 -e ^flags -e ^Features /proc/cpuinfo || true)
built=0
for compiler in ${COMPILERS:-gcc clang}; do
    version=$("$compiler" -dumpversion 2>/dev/null) || continue
    name=$(basename "$compiler")
    object=$stem-${name//./_}.so
    key="$inputs $version ${flags[*]} $processor"
    if [ ! -f "$object" ] || [ "$key" != "$(cat "$object.key" 2>/dev/null)" ]; then
        echo '#include <omp.h>' | "$compiler" -fopenmp -E - &>/dev/null || continue
        rm -f "$object.key"
        "$compiler" "${flags[@]}" -shared "$source" -o "$object" -lm
        echo "$key" >"$object.key"
    fi
    echo "$object"
    built=1
done
if [ "$built" = 0 ]; then
    echo "compile.sh: none of '${COMPILERS:-gcc clang}' is a compiler with OpenMP" >&2
    exit 1
fi
