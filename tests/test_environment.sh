#!/usr/bin/env bash
# The build in other people's environments, and what `make clean` leaves alone.
. tests/tap.sh
unset MAKEFLAGS MFLAGS MAKELEVEL BUILD

printf 'show-%%: ; @echo "[$%s]"\n' '($*)' >"$scratch/show.mk"

# value NAME SETTING: what the variable comes to with that in the environment.
value() {
    env "${@:2}" MAKEFILES="$scratch/show.mk" make -n "show-$1" | sed 's/^echo "\[\(.*\)\]"$/\1/'
}

ignores() {
    [ "$(value "${1%%=*}" "$1")" = "$(value "${1%%=*}" -u "${1%%=*}")" ]
}

takes() {
    [ "$(value "${1%%=*}" "$1")" = "${1#*=}" ]
}

says_where_build_comes_from() {
    refuses 0 "BUILD=$scratch/elsewhere, from the environment" value BUILD BUILD="$scratch/elsewhere"
    [ -z "$(make help BUILD="$scratch/elsewhere" 2>&1 >/dev/null)" ]
    [ ! -e "$scratch/elsewhere" ]
}

# in_folder FOLDER GOAL...
in_folder() {
    BUILD=$1 GENERATED=$1/sources make CFLAGS=-O0 "${@:2}"
}

fill() {
    mkdir -p "$1"/{tests,obj,sources}
    for file in notes.txt tests/mine.c sources/mine.c sources/order4.c stagger flags.stamp.bak; do
        echo mine >"$1/$file"
    done
}

clean_spares_a_strange_folder() {
    fill "$scratch/strange"
    cp -r "$scratch/strange" "$scratch/strange.before"
    in_folder "$scratch/strange" clean
    diff -r "$scratch/strange" "$scratch/strange.before"
}

clean_takes_only_its_own() {
    local folder=$scratch/shared
    fill "$folder"
    rmdir "$folder/obj"
    cp -r "$folder" "$scratch/shared.before"
    in_folder "$folder" "$folder/obj/src/lib/status.o" "$folder/embedded.c"
    in_folder "$folder/variant" "$folder/variant/obj/src/lib/status.o"
    "$STAGGER_GEN" solver "$folder/sources/stepping.c" stepping
    mkdir "$folder/paper" "$scratch/shared.before/paper"
    echo later | tee "$folder/paper/draft.tex" >"$scratch/shared.before/paper/draft.tex"
    in_folder "$folder" clean
    diff -r "$folder" "$scratch/shared.before"
}

clean_removes_its_own_folder() {
    in_folder "$scratch/own" "$scratch/own/orders.stamp"
    in_folder "$scratch/own" clean "$scratch/own/kernels.stamp"
    [ "$(ls "$scratch/own")" = kernels.stamp ]
    in_folder "$scratch/own" clean
    [ ! -e "$scratch/own" ]
}

# Otherwise `clean` would leave something behind.
every_target_is_known_to_clean() {
    src/make/folders.sh claim "$scratch/all" install test lint paper fuzz
    in_folder "$scratch/all" --print-data-base help |
        sed -n "s|^$scratch/all/\([^/:% ]*\)[^ ]*:.*|\1|p" | sort -u >"$scratch/targets"
    grep -x obj "$scratch/targets"
    ! grep -vxFf "$scratch/all/.made-by-stagger" "$scratch/targets" | grep -v '^libstagger.so.\|^sources$'
}

for setting in ARCH=x86_64 NETCDF=/opt/netcdf MPI=openmpi BUILD=x86_64-conda-linux-gnu BUILD= \
    'BUILD=my build' GENERATED= ORDER=reverse INSTALL=/usr; do
    check "ignores $setting" ignores "$setting"
done
for setting in ARCH=-march=x86-64 ARCH= NETCDF=0 'ORDER=4 12' BUILD=out INSTALL=ginstall; do
    check "takes $setting" takes "$setting"
done
check "says when BUILD comes from the environment" says_where_build_comes_from
check "an empty BUILD on the command line is refused" refuses 2 'BUILD takes one folder' make -n BUILD= clean
check "clean leaves a folder that make never used" clean_spares_a_strange_folder
check "clean takes only its own from a shared folder" clean_takes_only_its_own
check "clean removes a folder that is all its own" clean_removes_its_own_folder
check "clean knows all that the rules make" every_target_is_known_to_clean
