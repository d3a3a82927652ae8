#!/usr/bin/env bash
# Emitted files under both compilers, on each instruction set, and from other languages.
. tests/tap.sh
. tests/emitted/arrays.sh
. tests/emitted/models.sh
. tests/programs/samples.sh

# Both precisions, every kind of kernel, and the vector arithmetic of the logarithms and powers.
on_target() {
    laplacian double 1 8
    div float 1 8
    grad double 2 4
    model compressible double uniform 4 1.3 0 37
    model euler float uniform 4 1.4 0 37
}

# target NAME CPU_FLAG COMPILER FLAG...: compiles in any case, and runs if this processor can.
target() {
    local name=$1 needs=$2
    compiler=$3 flags=("${@:4}") runner=()
    if ! grep -qw "$needs" /proc/cpuinfo; then
        runner=(true)
        name+=" compiles"
        skip "$1 runs" "this processor lacks $needs"
    fi
    check "$name" on_target
}

under_sanitizers() {
    compiler=gcc flags=(-O1 "-fsanitize=address,undefined" -fno-sanitize-recover=all) runner=()
    build_checker "${flags[@]}"
    [ "$(uname -m)" != x86_64 ] || flags+=(-march=native)
    laplacian double 2 8
    grad double 3 2
    model shallow-water double oblique 4 0 0 37
}

on_aarch64() {
    compiler=aarch64-linux-gnu-gcc flags=(-O2) runner=(qemu-aarch64 -L /usr/aarch64-linux-gnu)
    build_checker
    on_target
}

# Every operator and model, for each compiler with and without OpenMP; the longest prefix tries
# Fortran's limits on names and lines.
all_compile_silently() {
    local prefix=a23456789012345678901234567890 op number=0 types=(double float) modules=()
    for op in derivative "derivative --staggered" interpolate laplacian grad div curl \
        {linear,compressible,shallow-water,euler}{," --grid curvilinear"}; do
        number=$((number + 1))
        # shellcheck disable=SC2086
        "$STAGGER_GEN" kernel --op $op --order 2 --dim $((number % 3 + 1)) --fortran \
            --type "${types[number % 2]}" --prefix "$prefix$number" --out "$scratch/all"
        modules+=("$prefix${number}_mod.f90")
    done
    "$STAGGER_GEN" kernel --program examples/programs/elastic.stg --order 2 --dim 2 --fortran \
        --prefix "${prefix}p" --out "$scratch/all"
    modules+=("${prefix}p_mod.f90")
    cd "$scratch/all"
    gcc "${strict[@]}" -fsyntax-only ./*.c
    clang "${strict[@]}" -fsyntax-only -fopenmp ./*.c
    gcc "${strict[@]}" -fsyntax-only -fopenmp ./*[0-7].c
    clang "${strict[@]}" -fsyntax-only ./*[0-7].c
    cat ./*.h | g++ -std=c++98 -Wall -Wextra -Wpedantic -Werror -fsyntax-only -x c++ -
    gfortran -std=f2008 -Wall -Wextra -Werror -fsyntax-only "${modules[@]}"
}

fortran_drives_a_model() {
    "$STAGGER_GEN" kernel --op linear --grid curvilinear --order 8 --dim 1 --prefix my --fortran \
        --out "$scratch"
    gcc -c "$scratch/my.c" -o "$scratch/my.o"
    gfortran -J"$scratch" "$scratch"/{my_mod.f90,my.o} tests/emitted/wave.f90 -o "$scratch/wave"
    "$scratch/wave"
}

fortran_drives_a_program() {
    "$STAGGER_GEN" kernel --program tests/emitted/ledger.stg --order 4 --dim 2 --prefix my --fortran \
        --out "$scratch"
    gcc -c "$scratch/my.c" -o "$scratch/my.o"
    gfortran -std=f2008 -J"$scratch" "$scratch"/{my_mod.f90,my.o} tests/emitted/ledger.f90 \
        -o "$scratch/ledger"
    "$scratch/ledger"
}

# Fortran ignores case, so a declared Step meets the member `step` there.
words_stay_names() {
    local spelling
    for spelling in '' 's/\<step\>/Step/g; s/\<origin\>/ORIGIN/g' 's/\<low\>/grid_origin/g'; do
        sed "$spelling" tests/programs/words.stg | "$STAGGER_GEN" kernel --program - --order 2 \
            --dim 1 --prefix words --fortran --out "$scratch"
        gcc "${strict[@]}" -fsyntax-only "$scratch/words.c"
        g++ -std=c++11 -Wall -Wextra -Wpedantic -Werror -fsyntax-only -x c++ "$scratch/words.h"
        gfortran -std=f2008 -Wall -Wextra -Werror -fsyntax-only -J"$scratch" "$scratch/words_mod.f90"
    done
}

is_formatted() {
    local op
    for op in laplacian grad curl interpolate; do
        "$STAGGER_GEN" kernel --op $op --order 8 --dim 3 --prefix my --out "$scratch"
        clang-format --style=file:.clang-format --dry-run --Werror "$scratch"/my.[ch]
    done
}

# program_on CPU_FLAG SEED COMPILER FLAG...
program_on() {
    compiler=$3 flags=("${@:4}")
    if grep -qw "$1" /proc/cpuinfo; then
        check "random program $2, ${*:3}" sample "$2"
    else
        skip "random program $2" "this processor lacks $1"
    fi
}

# block LANGUAGE [NUMBER]: of the page on programs.
block() {
    awk -v start='```'"$1" -v wanted="${2:-1}" \
        '/^```/ { inside = $0 == start && ++seen == wanted; next } inside' docs/programs.md
}

the_pages_job_runs() {
    block stg 2 | "$STAGGER_GEN" kernel --program - --order 8 --dim 2 --type float --prefix my --out "$scratch/job"
    {
        echo '#include "my.h"
            enum { NX = 200, NY = 100 };
            float u[NX * NY], previous[NX * NY], c[NX * NY], re[64 * 32], im[64 * 32], traces[2000];
            float wavelet[10] = {1};
            double geophones[400], energies[10];
            int main(void) { for (int i = 0; i < NX * NY; i++) c[i] = 2000;'
        block c 2
        echo 'return my_run(&a, 10) || a.step != 10 || !(energies[9] > 0); }'
    } >"$scratch/job/main.c"
    gcc -O1 "$scratch"/job/*.c -lm -o "$scratch/job/run"
    "$scratch/job/run"
}

# The page's first blocks are a program, its caller, and the commands.
the_page_makes_its_picture() {
    block stg >"$scratch/wave.stg"
    block c >"$scratch/lens.c"
    block sh | (cd "$scratch" && PATH=${STAGGER_GEN%/*}:$PATH bash -e)
    [ "$(wc -c <"$scratch/lens.pgm")" = $((400 * 400 + 15)) ]
    (($(tail -c 160000 "$scratch/lens.pgm" | od -An -v -tu1 -w1 | sort -u | wc -l) > 100))
}

check "the checker builds" build_checker
if [ "$(uname -m)" = x86_64 ]; then
    target "AVX-512, gcc" avx512f gcc -O2 -march=skylake-avx512
    target "AVX-512, clang, OpenMP" avx512f clang -O2 -march=skylake-avx512 -fopenmp
    target "AVX2, gcc, OpenMP" avx2 gcc -O2 -march=haswell -fopenmp
    target "SSE2, clang" sse2 clang -O2
fi
target "plain C" processor gcc -O2 -DSTG_SCALAR
program_on avx512f 91 clang -O2 -march=skylake-avx512
program_on avx2 22 gcc -O2 -march=haswell
program_on processor 92 gcc -O1 -DSTG_SCALAR
program_on processor 76 clang -O1
check "the page on programs makes its picture" the_page_makes_its_picture
check "the real job of that page runs" the_pages_job_runs
# These two replace the checker with their own.
[ "$(uname -m)" = aarch64 ] || check "aarch64, under qemu" on_aarch64
check "AddressSanitizer sees no access outside the stated ranges" under_sanitizers
check "every kind of file compiles silently, also as C++ and Fortran" all_compile_silently
check "Fortran drives a model" fortran_drives_a_model
check "Fortran drives a program with mirrors, positions, a region and a total" fortran_drives_a_program
check "the language's words compile as names, also in C++ and Fortran" words_stay_names
check "the operators' files are formatted" is_formatted
