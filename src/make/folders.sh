#!/bin/sh
# The build folder may be one that holds other things too, so make notes which names in it are its own.
# usage: folders.sh claim BUILD GOAL...     before anything is made there
#        folders.sh clean BUILD GENERATED   removes those, and the generated kernels
set -eu

# What the rules make at the top of a build folder: for any goal, and only for some.
always='obj stagger stagger-gen embedded.c orders.c dist.list libtools.a libstagger.a libstagger.so
    flags.stamp kernels.stamp orders.stamp embedded.stamp mpi.stamp netcdf.stamp'
sometimes='tests bench paper man lint fuzz venv'
record=.made-by-stagger

# is_needed NAME GOAL
is_needed() {
    case $1:$2 in
    *:"$build/$1"* | tests:test* | tests:bench* | bench:bench* | bench:paper* | paper:paper* | \
        man:install | lint:lint | fuzz:fuzz* | fuzz:test-extra | venv:lint | venv:test-*) return 0 ;;
    esac
    return 1
}

# A name that something else has already stays with that.
take() {
    [ -e "$build/$1" ] || grep -qsxF "$1" "$build/$record" || echo "$1" >>"$build/$record"
}

# Version 1.0 kept no record, and had the folder to itself.
adopt_older_build() {
    if [ ! -f "$1/$record" ] && [ -f "$1/embedded.stamp" ] && [ ! -e "$1/Makefile" ]; then
        echo "$always $sometimes" | xargs -n 1 >"$1/$record"
    fi
}

claim() {
    mkdir -p "$build"
    adopt_older_build "$build"
    for name in $always; do take "$name"; done
    for goal; do
        for subfolder in $sometimes; do
            if is_needed "$subfolder" "$goal"; then take "$subfolder"; fi
        done
    done
}

clean_kernels() {
    for file in "$1"/*.c; do
        if [ -f "$file" ] && head -n 1 "$file" | grep -q 'Made by: stagger-gen solver '; then
            rm -f "$file"
        fi
    done
}

# A build with other flags may lie in a subfolder, with its kernels inside.
clean_variants() {
    for variant in "$1"/*/; do
        if [ ! -f "$variant$record" ] || [ -L "${variant%/}" ]; then continue; fi
        clean_kernels "${variant}generated"
        rmdir "${variant}generated" 2>/dev/null || true
        (clean_build "${variant%/}")
    done
}

clean_build() {
    adopt_older_build "$1"
    [ -f "$1/$record" ] || return 0
    clean_variants "$1"
    for name in $always $sometimes; do
        if grep -qxF "$name" "$1/$record"; then rm -rf "${1:?}/$name"; fi
    done
    rm -f "$1"/libstagger.so.[0-9]* "$1"/stagger-[0-9]*.tar.gz "$1/$record"
    rmdir "$1" 2>/dev/null || true
}

action=$1 build=$2
shift 2
if [ "$action" = claim ]; then
    claim "$@"
else
    clean_kernels "$1"
    case $1 in "$build"/*) rmdir "$1" 2>/dev/null || true ;; esac
    clean_build "$build"
    [ ! -d "$build" ] || echo "Left $build, with what make did not put there."
fi
