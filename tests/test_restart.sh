#!/usr/bin/env bash
# Checkpoints: a run that is stopped in any way goes on to the same bits, and loses nothing.
# shellcheck source=tests/files.sh
. tests/files.sh

outputs=(--output out.vts --output out.vtk)
has_netcdf && outputs+=(--output out.nc)
long_run=(run --model shallow-water --tracer --grid skew --cells 21x16 --order "$order" --relax
    --tol 1e-10 --t-end 0.6 --every 0.02 --checkpoint run.ck "${outputs[@]}" --json)

# Makes the folder `whole` with the uninterrupted run, once.
run_whole() {
    [ -d "$scratch/whole" ] && return
    mkdir "$scratch/whole"
    (cd "$scratch/whole" && OMP_NUM_THREADS=1 "$STAGGER" "${long_run[@]}" --save-after 1e-9 |
        without_seconds >results)
}

# Finishes the run in this folder, which must then equal `whole` in every file, hidden ones too.
finish_and_compare() {
    OMP_NUM_THREADS=3 "$STAGGER" run --restart run.ck --json | without_seconds >results
    diff -r . "$scratch/whole"
}

# signal_at SIGNAL FILE ARGUMENT...: starts stagger, and signals it soon after FILE appears.
signal_at() {
    local signal=$1 file=$2 process spin
    shift 2
    "$STAGGER" "$@" >/dev/null 2>"$scratch/stderr" &
    process=$!
    while [ ! -e "$file" ] && kill -0 "$process" 2>/dev/null; do sleep 0.002; done
    for ((spin = RANDOM % 2000; spin > 0; spin--)); do :; done
    kill "-$signal" "$process" 2>/dev/null || true
    wait "$process" || status=$?
}

survives_kills() {
    run_whole
    RANDOM=$1
    signal_at KILL run.ck "${long_run[@]}" --save-after 1e-9
    for record in 0002 0005 0009 0012 0016 0020 0023 0027; do
        OMP_NUM_THREADS=$((1 + RANDOM % 2)) signal_at KILL "out_$record.vts" run --restart run.ck
        [ "$status" = 137 ] || [ "$status" = 0 ]
    done
    finish_and_compare
}

# This run would never end by itself, and saves only when it is told to stop.
stops_on_signal() {
    local time run=(run --grid skew --cells 12x9 --order "$order" --json)
    signal_at "$1" a.ck "${run[@]}" --t-end 1e6 --checkpoint a.ck
    [ "$status" = 1 ]
    grep -F "stagger run --restart a.ck" "$scratch/stderr"
    time=$(sed -n 's/.*interrupted at t = \([^;]*\);.*/\1/p' "$scratch/stderr")
    refuses 2 "already at t" "$STAGGER" run --restart a.ck --t-end 0
    time=$(jq -n "$time + 0.5")
    "$STAGGER" run --restart a.ck --t-end "$time" >/dev/null
    "$STAGGER" "${run[@]}" --t-end "$time" --checkpoint b.ck >/dev/null
    cmp a.ck b.ck
}

# A span on this grid takes many times longer than the run does to notice the signal.
stops_within_a_span() {
    local run=(run --grid skew --cells 500x500 --order "$order")
    OMP_NUM_THREADS=1 signal_at TERM a.ck "${run[@]}" --t-end 1e3 --checkpoint a.ck
    [ "$status" = 1 ]
    grep -F "interrupted at t = 0;" "$scratch/stderr"
    "$STAGGER" run --restart a.ck --t-end 0.01
    "$STAGGER" "${run[@]}" --t-end 0.01 --checkpoint b.ck
    cmp a.ck b.ck
}

# extends OPTION...: stopping at a record's time and going on changes nothing.
extends() {
    local run=(run --order "$order" --every 0.1 --json "$@")
    "$STAGGER" "${run[@]}" --t-end 0.4 --checkpoint whole.ck | without_seconds >whole
    "$STAGGER" "${run[@]}" --t-end 0.3 --checkpoint parts.ck >/dev/null
    OMP_NUM_THREADS=2 "$STAGGER" run --restart parts.ck --t-end 0.4 --json | without_seconds >parts
    diff whole parts
    cmp whole.ck parts.ck
}

extends_every_kind_of_run() {
    extends --model linear --c 2 --rho0 3 --cells 17 --method dopri5 --case pulse --overwrite
    extends --model compressible --gamma 2 --cells 9x8 --dt 0.03 --overwrite
    extends --model euler --grid skew --cells 7x5x5 --method rdpk49 --tol 1e-5 --overwrite
    extends --model linear --grid skew --cells 40x30 --c 9 --overwrite
    jq -e '.method == "chebyshev"' parts
    extends --model shallow-water --grid skew --cells 40x30 --tol 1e-4 --overwrite
    jq -e '.method == "kg48"' parts
    extends --model euler --equation isothermal --cells 12 --overwrite
    extends --model linear --grid skew --cells 9x8 --scheme published --overwrite
}

needs_none_of_its_inputs() {
    printf '4 3\n-7.3 -7.2 -7.1 -7 -7.3 -7.2 -7.1 -7 -7.3 -7.2 -7.1 -7\n4*0.1 4*0.8 4*1.5\n' >box.xyz
    extends --grid box.xyz
    rm box.xyz
    "$STAGGER" run --restart parts.ck --t-end 0.5
}

keeps_the_reference_of_initial_data() {
    "$STAGGER" run --cells 12x10 --order "$order" --t-end 0.1 --output first.nc
    extends --initial first.nc
    jq -e '.error > 0' parts
}

small_checkpoint() {
    "$STAGGER" run --grid skew --cells 5x4 --order "$order" --t-end 0.1 --checkpoint a.ck "$@"
}

refuses_damage() {
    small_checkpoint
    local size offset
    size=$(wc -c <a.ck)
    for offset in 7 50 100 $((size / 2)) $((size - 8)) $((size - 1)); do
        head -c "$offset" a.ck >cut.ck
        refuses 2 checkpoint "$STAGGER" run --restart cut.ck
        cp a.ck altered.ck
        tail -c "+$((offset + 1))" a.ck | head -c 1 | LC_ALL=C tr '\0-\377' '\1-\377\0' |
            dd of=altered.ck bs=1 seek="$offset" conv=notrunc status=none
        refuses 2 checkpoint "$STAGGER" run --restart altered.ck
    done
    cat a.ck a.ck >long.ck
    refuses 2 "header claims" "$STAGGER" run --restart long.ck
    printf '\3' | dd of=a.ck bs=1 seek=15 conv=notrunc status=none
    refuses 2 "has version 3" "$STAGGER" run --restart a.ck
}

mistakes_destroy_nothing() {
    small_checkpoint --output a.vts
    cp -r . "$scratch/before"
    refuses 2 "a.ck: the file exists" small_checkpoint
    refuses 2 "unknown option" small_checkpoint --overwrite --evry 1
    refuses 2 "must end in" small_checkpoint --overwrite --output a.pgn
    refuses 2 "named twice" small_checkpoint --overwrite --output a.vts --checkpoint ./a.vts
    refuses 2 "cannot change --model: the run has linear" "$STAGGER" run --restart a.ck --model euler
    refuses 2 "cannot change --relax" "$STAGGER" run --restart a.ck --relax
    refuses 2 "cannot change --cells" "$STAGGER" run --restart a.ck --cells 5x5
    refuses 2 "a.vts: the file exists" "$STAGGER" run --restart a.ck --t-end 1
    refuses 2 "not a Stagger checkpoint" "$STAGGER" run --restart a.vts
    small_checkpoint --output a.vts --restart a.ck --tol 0.00000001
    "$STAGGER" run --restart a.ck --output "$scratch/copy.vts"
    cmp a.vts "$scratch/copy.vts"
    diff -r . "$scratch/before"
}

# A limit on the size of files fails a write half-way, as a full disk does.
with_blocks() {
    (
        ulimit -f "$1"
        "${@:2}"
    )
}

survives_a_full_disk() {
    small_checkpoint
    cp a.ck before
    refuses 1 "a.ck: cannot write" with_blocks 1 "$STAGGER" run --restart a.ck --t-end 1
    cmp a.ck before
    [ "$(find . -type f | wc -l)" = 2 ]
}

netcdf_survives_a_full_disk() {
    run_whole
    refuses 1 "out.nc: cannot write" with_blocks 100 "$STAGGER" "${long_run[@]}" --save-after 1e-9
    [[ "$(values out.nc time | xargs)" = "0 0.02 0.04 "* ]]
    values out.nc tracer >kept
    values "$scratch/whole/out.nc" tracer | sed -n "1,$(wc -l <kept)p" | diff - kept
    rm kept
    finish_and_compare
}

continues_only_its_own_output() {
    small_checkpoint --every 0.05 --output a.nc
    mkdir moved
    mv a.ck a.nc moved
    cp moved/a.ck early.ck
    "$STAGGER" run --restart moved/a.ck --t-end 0.2
    "$STAGGER" run --restart early.ck --t-end 0.15 --output moved/a.nc
    [ "$(values moved/a.nc time | xargs)" = "0 0.05 0.1 0.15 0.2" ]
    "$STAGGER" run --restart moved/a.ck --output last.vts
    grep -a '"TimeValue".*>0.2<' last.vts
    "$STAGGER" run --cells 5x4 --order "$order" --t-end 0.1 --output other.nc
    refuses 2 "other.nc: the file exists" "$STAGGER" run --restart early.ck --output other.nc
}

# The numbers are those that the first release printed; later steps may differ in their rounding.
reads_version_1() {
    "$STAGGER" run --restart "$root/tests/data/version1.ck" --checkpoint copy.ck --json >first
    jq -e '.model == "shallow-water" and .cells == "9x7" and .t == 0.1 and .steps == 8 and
        (.error / 0.00641554173424544 - 1 | fabs) < 1e-9 and .energy_drift < 1e-13' first
    "$STAGGER" run --restart copy.ck --t-end 0.2 --json >later
    jq -e '.t == 0.2 and (.error / 0.010258826907625704 - 1 | fabs) < 1e-6 and .mass_drift < 1e-13' later
}

in_folder "a run that is killed at random moments ends in the same files" survives_kills 1
in_folder "and again, at other moments" survives_kills 2
in_folder "SIGINT leaves a checkpoint" stops_on_signal INT
in_folder "SIGTERM leaves a checkpoint" stops_on_signal TERM
in_folder "a signal breaks off a long span" stops_within_a_span
in_folder "each model, method and scheme goes on bit for bit" extends_every_kind_of_run
in_folder "a restart needs no grid file" needs_none_of_its_inputs
with_netcdf "a restart keeps the exact solution for --initial" keeps_the_reference_of_initial_data
in_folder "a truncated or altered checkpoint is refused" refuses_damage
in_folder "a mistaken command destroys nothing" mistakes_destroy_nothing
in_folder "a full disk leaves the earlier checkpoint" survives_a_full_disk
with_netcdf "a full disk leaves the earlier records" netcdf_survives_a_full_disk
with_netcdf "a restart continues its own output, and no other" continues_only_its_own_output
if [ "$order" = 4 ]; then
    in_folder "a checkpoint of version 1 is read" reads_version_1
else
    skip "a checkpoint of version 1 is read" "it needs order 4"
fi
