#!/usr/bin/env bash
# Installing from the archive and from a clone, and the examples against what was installed.
. tests/tap.sh

# The outer make's jobs and variables are not meant for these builds. What is tested here is where
# files go, so they are compiled in the quickest way.
unset MAKEFLAGS MFLAGS MAKELEVEL BUILD TEST_ORDER
build=(make --silent ORDER=2 CFLAGS=-O0 KERNEL_FLAGS= ARCH=)
checkout=$PWD stage=$scratch/stage root=$scratch/stage/opt/stagger

main_job() {
    "$1/bin/stagger" run --model shallow-water --grid skew --cells 40x40 --order 2 --json |
        jq -e '.error < 0.01 and .mass_drift < 1e-13'
    "$1/bin/stagger-gen" kernel --op grad --order 8 --dim 2 --prefix my --out "$scratch/job"
    $CC -c "$scratch/job/my.c" -o "$scratch/job/my.o"
}

staged_from_the_archive() {
    local archive
    archive=$(make --silent BUILD="$scratch/dist" dist)
    tar -xzf "$archive" -C "$scratch"
    cd "$scratch"/stagger-*/
    "${build[@]}" install DESTDIR="$stage" prefix=/opt/stagger
    diff <(tar -tzf "$archive" | sort) <(tar -tzf "$(make --silent dist)" | sort)
    cp -r examples "$scratch/examples"
    cd /
    rm -r "$scratch"/stagger-*/
    main_job "$root"
}

exports_only_the_header() {
    diff <(nm -D --defined-only --format=just-symbols "$root/lib/libstagger.so" | sort) \
        <(sed -n 's/^STG_API .*[ *]\(stg_[a-z0-9_]*\)(.*/\1/p' "$root/include/stagger.h" | sort)
    readelf -d "$root/lib/libstagger.so" >"$scratch/dynamic"
    grep 'SONAME.*\[libstagger.so.1\]' "$scratch/dynamic"
    [ "$(grep -cE 'NEEDED.*(fftw|gmp|mpfr|netcdf)' "$scratch/dynamic")" = 0 ]
}

with_install() {
    PATH=$root/bin:$PATH LD_LIBRARY_PATH=$root/lib PKG_CONFIG_SYSROOT_DIR=$stage \
        PKG_CONFIG_PATH=$root/lib/pkgconfig "$@"
}

examples_run() {
    local warnings='-Wall -Wextra -Wpedantic -Werror'
    with_install make -C "$scratch/examples" run CFLAGS="-std=c99 $warnings" \
        CXXFLAGS="-std=c++11 $warnings" FFLAGS="-std=f2018 $warnings"
}

# The staged tree is not where it was meant to be, so this also shows that the package can move.
cmake_examples_run() {
    cd "$scratch/examples"
    cmake -B 'cmake build' -DCMAKE_PREFIX_PATH="$root" -Werror=dev
    cmake --build 'cmake build'
    (cd 'cmake build' && ctest --output-on-failure --no-tests=error)
}

# cmake_project LANGUAGE LINE...: configures a project with these lines.
cmake_project() {
    rm -rf "$scratch/project"
    mkdir "$scratch/project"
    printf '%s\n' 'cmake_minimum_required(VERSION 3.16)' "project(Mine $1)" "${@:2}" \
        >"$scratch/project/CMakeLists.txt"
    cmake -S "$scratch/project" -B "$scratch/project/build" -DCMAKE_PREFIX_PATH="$root"
}

cmake_links_statically() {
    cmake_project Fortran 'find_package(Stagger REQUIRED)' 'find_package(Stagger REQUIRED)' \
        "add_executable(mine $checkout/examples/solver.c)" 'target_link_libraries(mine Stagger::static)'
    cmake --build "$scratch/project/build"
    "$scratch/project/build/mine"
}

# Both take three steps from 0, and print the result.
write_callers() {
    cat >"$1/main.c" <<'END'
#include <stdio.h>
#include "my_step.h"
int main(void)
{
    float u[1] = {0};
    my_step_arguments a = {.cells = {1}, .spacing = {1}, .ends = {MY_STEP_PERIODIC}, .u = {u}};
    return my_step_run(&a, 3) || printf("%.0f\n", u[0]) < 0;
}
END
    cat >"$1/main.f90" <<'END'
use, intrinsic :: iso_c_binding
use my_step_mod
real(c_float), target :: u(1) = 0
type(my_step_arguments) :: a
a%cells = 1; a%spacing = 1; a%ends = MY_STEP_PERIODIC; a%u%data = c_loc(u)
if (my_step_run(a, 3) /= MY_STEP_SUCCESS) error stop 1
print '(i0)', nint(u(1))
end
END
}

cmake_follows_a_program() {
    local out=$scratch/project/build
    write_callers "$scratch"
    printf 'field u\nu += 1\n' >"$scratch/my-step.stg"
    cmake_project 'C Fortran' 'find_package(Stagger REQUIRED)' \
        'stagger_add_kernel(step PROGRAM ../my-step.stg ORDER 2 DIM 1 TYPE float FORTRAN)' \
        'link_libraries(step)' 'add_executable(c ../main.c)' 'add_executable(f ../main.f90)'
    cmake --build "$out"
    [ "$("$out/c") $("$out/f")" = '3 3' ]
    [ "$(cmake --build "$out" | grep -c 'Emitting\|Building')" = 0 ]
    echo 'u *= 2' >>"$scratch/my-step.stg"
    cmake --build "$out"
    [ "$("$out/c") $("$out/f")" = '14 14' ]
}

links_statically() {
    local flags
    read -ra flags < <(with_install pkg-config --static --cflags --libs stagger)
    $CC examples/solver.c "${flags[@]/#-lstagger/-l:libstagger.a}" -o "$scratch/static"
    "$scratch/static"
    [ "stagger-gen $(with_install pkg-config --modversion stagger)" = "$("$root/bin/stagger-gen" --version)" ]
}

man_pages_are_complete() {
    local man=$root/share/man
    mandoc -T lint -W warning "$man"/man1/stagger{,-gen}.1 "$man/man3/libstagger.3"
    grep -F '\-\-restart' "$man/man1/stagger.1"
    grep -F '\-\-fortran' "$man/man1/stagger-gen.1"
    grep -F stg_solver_frames "$man/man3/libstagger.3"
}

links_lead_somewhere() {
    local page link count=0
    while IFS=: read -r page link; do
        ls "$(dirname "$page")/${link#](}"
        count=$((count + 1))
    done < <(grep -rEo --include='*.md' '\]\([^)#:]+[)#]' "$root/share/doc/stagger" | sed 's/.$//')
    [ "$count" -gt 20 ]
}

from_a_clone() {
    local prefix="$scratch/a prefix"
    git clone --quiet "file://$checkout" "$scratch/clone"
    cd "$scratch/clone"
    "${build[@]}" install prefix="$prefix"
    [ -z "$(git status --porcelain)" ]
    (cd / && main_job "$prefix")
    touch "$prefix/lib/other"
    make --silent uninstall prefix="$prefix"
    [ "$(find "$prefix" ! -type d)" = "$prefix/lib/other" ]
}

check "the archive installs, and runs with its sources gone" staged_from_the_archive
check "the shared library exports only the public API" exports_only_the_header
check "the examples build and run against the staged install" examples_run
check "the examples build and run with CMake" cmake_examples_run
check "CMake emits a program again when it changes, for C and Fortran" cmake_follows_a_program
check "CMake links the static library, in a project without C" cmake_links_statically
check "CMake refuses a later version" refuses 1 'requested version "1.99"' \
    cmake_project C 'find_package(Stagger 1.99 REQUIRED)'
check "CMake names a misspelt argument" refuses 1 'unknown arguments: ORDRE' \
    cmake_project C 'find_package(Stagger REQUIRED)' 'stagger_add_kernel(k OP grad ORDRE 4 DIM 2)'
check "pkg-config gives the version and a static link" links_statically
check "the man pages are well formed and complete" man_pages_are_complete
check "the links of the installed manual work" links_lead_somewhere
if [ -e .git ]; then
    check "a clone installs, runs and uninstalls" from_a_clone
else
    skip "a clone installs, runs and uninstalls" "this is not a git checkout"
fi
