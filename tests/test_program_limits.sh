#!/usr/bin/env bash
# Emitted programs with little memory, little stack, fixed strides, and many terms or fields.
. tests/tap.sh

native=()
case $(uname -m) in x86_64) native=(-march=native) ;; esac

emit() {
    "$STAGGER_GEN" kernel --program "$1" --order 2 --dim 3 --prefix my --out "$scratch"
}

# storage FLAG...
storage() {
    emit tests/programs/heat.stg
    $CC -O1 "${native[@]}" -fopenmp -Dmalloc=limited_malloc -DSTG_LEAN=-1 "$@" \
        -c "$scratch/my.c" -o "$scratch/my.o"
    $CC -O2 -fopenmp -I"$scratch" tests/programs/check_storage.c "$scratch/my.o" -lm -o "$scratch/check"
    OMP_NUM_THREADS=2 OMP_WAIT_POLICY=passive "$scratch/check"
}

# on_small_stack FIELDS ENDS WANTED, with the program as input
on_small_stack() {
    emit -
    $CC -O1 "${native[@]}" -pthread -I"$scratch" -DFIELDS="$1" -DENDS="$2" -DWANTED="$3" \
        tests/programs/check_stack.c "$scratch/my.c" -lm -o "$scratch/check"
    "$scratch/check"
}

far_neighbours() {
    local j
    {
        echo 'field f0, f1'
        for j in $(seq -15 15); do
            echo "f0 += $(seq -f "f1[120, $j, %g]" -s ' + ' -15 15)"
        done
    } | on_small_stack 2 MY_PERIODIC 962
    (($(grep -c '^KERNEL(step_pass' "$scratch/my.c") > 3))
}

many_fields() {
    local i
    {
        seq -f 'field f%g' 0 39
        seq -f 'field g%g at x' 0 39
        for i in $(seq 0 39); do
            echo "g$i = diff(f$i, x)"
            echo "f$i += 2 + diff(g$i, x) + diff(diff(f$(((i + 1) % 40)), z), z)"
        done
    } | on_small_stack 80 MY_WALL 3
}

too_large_with_mirrors() {
    local j
    {
        printf 'field f0, f1\nmirror f1 even\n'
        for j in $(seq -30 30); do
            echo "f0 += $(seq -f "f1[1, $j, %g]" -s ' + ' -30 30)"
        done
    } >"$scratch/large.stg"
    refuses 2 "compiles in a minute, with their mirrors" emit "$scratch/large.stg"
}

check "what would compile too slowly is refused" too_large_with_mirrors
check "copies, twins, slabs and plans give the same bits, as memory allows" storage
check "the same with fixed strides" storage -DSTG_ROW=512 -DSTG_PLANE=4096
check "the same if threads are ruled out, and sweeps are too deep" storage \
    -DSTG_THREADED_CELLS=PTRDIFF_MAX -DSTG_TILE_STEPS=1000000
check "a long sum of far neighbours is split, and runs on a small stack" far_neighbours
check "so do 80 fields with walls" many_fields
