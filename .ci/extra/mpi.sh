#!/usr/bin/env bash
# The MPI build, on up to six ranks of this machine, against the bits of the build without MPI.
# shellcheck source=tests/tap.sh
. tests/tap.sh

root=$PWD
built=$scratch/build
export OMP_NUM_THREADS=1 OMPI_MCA_mpi_yield_when_idle=1

# Only a few files depend on MPI, so the objects of the build at hand spare compiling the rest.
build() {
    mkdir "$built"
    cp -a "$BUILD"/{obj,flags.stamp,stagger-gen} "$built"
    local kept=("$built/stagger-gen" "$built"/obj/kernels/*.o)
    make MPI=1 BUILD="$built" GENERATED="$built/generated" ORDER=4 TEST_ORDER=4 \
        "${kept[@]/#/--old-file=}" "$built/stagger" "$built"/tests/mpi-{library,walls}
}

# launch RANKS COMMAND...: a hang counts as a failure.
launch() {
    timeout 300 "$root/tests/mpi/launch.sh" "$@"
}

# on RANKS ARGUMENT...: the command, where 0 ranks stands for the build without MPI.
on() {
    if [ "$1" = 0 ]; then "$STAGGER" "${@:2}"; else launch "$1" "$built/stagger" "${@:2}"; fi
}

enter() {
    cd "$(mktemp -d "$scratch/XXXXXX")" || return
}

# outcome RANKS ARGUMENT...: runs in a folder of that name, and keeps what it prints beside its files.
outcome() {
    mkdir -p "$1"
    (cd "$1" && on "$@" --order 4 --json | jq 'del(.. | .seconds?)' >printed)
}

# same_bits 'RANKS...' ARGUMENT...
same_bits() {
    local ranks
    enter
    outcome 0 "${@:2}"
    test -s 0/printed
    for ranks in $1; do
        outcome "$ranks" "${@:2}"
        diff -r 0 "$ranks"
    done
}

# same_run 'RANKS...' ARGUMENT...: the checkpoint holds the whole state, and the steps' history.
same_run() {
    same_bits "$1" run --grid skew --t-end 0.05 --checkpoint run.ckpt "${@:2}"
}

# overlaps MODEL CELLS TILE: for blocks so large that some cores of tiles are run early.
overlaps() {
    OMP_NUM_THREADS=2 same_bits 4 run --model "$1" --cells "$2" --tile "$3" --tile-stages 1 \
        --t-end 1e-4 --checkpoint run.ckpt
}

halo_bytes() {
    on 4 bench --order 4 --seconds 0.02 --json "$@" | jq -e .halo_bytes_per_step
}

# Margins would be most of the work here, so the ranks exchange temporaries instead. After every
# second stencil, those are fewer bytes than the deep halos of a whole stage.
exchanges_temporaries() {
    local problem=(--model euler --grid skew --cells 32x13x14)
    [ "$(halo_bytes "${problem[@]}")" -lt "$(halo_bytes "${problem[@]}" --tile-stages 1)" ]
    same_bits '3 4' run "${problem[@]}" --method rdpk49 --t-end 0.01 --checkpoint run.ckpt
}

same_files() {
    same_run "$@" --model euler --tracer --every 0.025 \
        --output flow.nc --output flow.vts --output flow.vtk
}

# reads_files RANKS CELLS
reads_files() {
    local inputs=$scratch/$2
    on 0 grid --grid skew --cells "$2" --order 4 --output "$inputs.xyz" >/dev/null
    on 0 run --grid skew --cells "$2" --order 4 --t-end 1e-4 --output "$inputs.nc" >/dev/null
    same_bits "$1" run --grid "$inputs.xyz" --initial "$inputs.nc" --t-end 1e-4 --checkpoint run.ckpt
}

# write_flow FILE DENSITIES: 3x4 cells at rest, with the second axis running fastest in the file.
write_flow() {
    ncgen -o "$1" <<END
netcdf flow {
dimensions: i = 3 ; j = 4 ;
variables: double density(i, j), velocity_x(i, j), velocity_y(i, j) ;
data: density = $2 ;
      velocity_x = 0,0,0,0,0,0,0,0,0,0,0,0 ; velocity_y = 0,0,0,0,0,0,0,0,0,0,0,0 ;
}
END
}

reads_transposed_fields() {
    write_flow "$scratch/transposed.nc" 1,1.1,1.2,1.3,1.4,1.3,1.1,1,1.2,1.5,1.4,1.1
    same_bits 3 run --model euler --initial "$scratch/transposed.nc" --t-end 0.05 --checkpoint run.ckpt
}

# restarts CELLS
restarts() {
    local ranks run=(run --model shallow-water --grid skew --cells "$1" --order 4 --every 0.05)
    enter
    mkdir whole part
    on 0 "${run[@]}" --t-end 0.1 --checkpoint whole/run.ckpt --output whole/flow.nc
    on 3 "${run[@]}" --t-end 0.05 --checkpoint part/run.ckpt --output part/flow.nc
    for ranks in 2 0; do
        cp -r part "$ranks"
        on "$ranks" run --restart "$ranks/run.ckpt" --t-end 0.1
        diff -r whole "$ranks"
    done
}

# The cuts go across closed axes, and the ring is read back as a grid file with its fields.
basin_files() {
    local ring=$scratch/ring.nc ranks
    same_bits 3 run --case eddy --cells 20x23 --t-end 0.02 --gauge 0.7,0.1 --gauge -0.6,0 \
        --output flow.nc --output flow.vts --output gauges.csv --checkpoint run.ckpt
    cp 0/flow.nc "$ring"
    printf '0,0\n1,0.1\n' >"$scratch/wave.csv"
    same_bits 3 run --model shallow-water --initial "$ring" --variable surface=surface --t-end 0.02 \
        --ends wall:open,wall --forcing "$scratch/wave.csv" --output flow.nc --checkpoint run.ckpt
    for ranks in 0 3; do
        on $((ranks * 2 / 3)) run --restart $ranks/run.ckpt --t-end 0.04
    done
    diff -r 0 3
    same_bits 4 grid --grid skew-box --cells 9x19x21 --output a.nc --output a.xyz
}

# Lower faces lack the high wall, and the second axis is the one that is cut.
reads_faces_between_walls() {
    ncgen -o "$scratch/faces.nc" <<END
netcdf flow {
dimensions: i = 2 ; j = 24 ;
variables: double density(j, i), u(j, i), v(j, i) ;
data: density = $(seq -s, 48) ; u = $(seq -s, 48) ; v = $(seq -s, 0 47) ;
}
END
    same_bits 3 run --initial "$scratch/faces.nc" --faces lower --ends periodic,wall --t-end 0.01 \
        --checkpoint run.ckpt --output flow.png
}

# ends RANKS STATUS TEXT ARGUMENT...: with one message, and that exit status.
ends() {
    refuses "$2" "$3" on "$1" "${@:4}" --order 4
    [ "$(grep -v '^stagger: warning' "$scratch/stderr" | grep -c '^stagger: ')" = 1 ]
}

# ends_alike STATUS TEXT ARGUMENT...: with the very message of a single process.
ends_alike() {
    local message
    enter
    ends 0 "$@"
    message=$(tail -1 "$scratch/stderr")
    ends 3 "$1" "$message" "${@:3}"
}

bad_density() {
    write_flow "$scratch/bad.nc" 1,1,1,1,1,1,1,-1,1,1,1,1
    ends_alike 2 density run --model euler --initial "$scratch/bad.nc"
}

# The first rank may write files of 8 MB, which is enough for those of MPI itself.
full_disk() {
    local run=("$built/stagger" run --order 4 --cells 600x600 --t-end 1e-4 --output flow.nc)
    enter
    refuses 1 'stagger: flow.nc: ' launch 1 prlimit --fsize=8000000 "${run[@]}" : -n 2 "${run[@]}"
    [ -z "$(ls -A)" ]
}

# Only the last rank is short of memory.
one_rank_lacks_memory() {
    local run=("$built/stagger" run --order 4 --cells 12000x12000)
    refuses 2 'on a rank' launch 2 "${run[@]}" : -n 1 prlimit --data=$((1 << 30)) "${run[@]}"
}

# Only the last rank gets the signal.
stops_on_signal() {
    local run=("$built/stagger" run --order 4 --t-end 1e6 --checkpoint run.ckpt)
    enter
    (
        for _ in $(seq 3000); do
            [ ! -e run.ckpt ] || break
            sleep 0.1
        done
        kill -TERM "$(cat pid)"
    ) &
    # shellcheck disable=SC2016 # the inner shell expands these
    refuses 1 'interrupted at t' launch 2 "${run[@]}" : -n 1 sh -c 'echo $$ >pid; exec "$@"' sh "${run[@]}"
}

benches() {
    on 2 bench --order 4 --cells 32x16 --tile-stages 1 --seconds 0.02 --json |
        jq -e '.ranks == 2 and .step_cells_per_second > 0 and .halo_bytes_per_step > 0'
}

runs_without_launcher() {
    "$built/stagger" run --order 4 --cells 9 --t-end 0.01 --json | jq -e '.steps > 0'
}

check 'make MPI=1 builds' build
[ -x "$built/stagger" ] || exit 1

# No count divides evenly. Four ranks split both axes in 3D, where halos are deeper than a block.
for model in linear compressible shallow-water euler; do
    for cells in 19x23 7x9x11; do
        check "$model on $cells has the serial bits on 1, 2, 3 and 4 ranks" \
            same_run '1 2 3 4' --model $model --cells $cells
    done
done
check 'so do a tracer and relaxation' same_run 3 --model euler --cells 19x23 --tracer --relax
check 'so do blocks of one row under deep sweeps' \
    same_run 5 --model shallow-water --cells 9x5 --method rdpk49 --tile-stages 9
check 'so do six ranks under deep sweeps in 3D' \
    same_run 6 --model compressible --cells 5x4x7 --method dopri5 --tile-stages 2
check 'so do Chebyshev spans, with a measured frequency' \
    same_run '2 4' --cells 7x9x11 --c 400 --method chebyshev --tile-stages 2
check 'so does the pair for waves' same_run 3 --model euler --cells 19x23 --c 20 --tol 1e-3
check 'so do sweeps of parts of a stage' exchanges_temporaries
check 'so do threads that work during the exchange in 2D' overlaps compressible 70x700 32
check 'and in 3D, with the second axis split' overlaps compressible 64x98x5 32x8
check 'and with the third' overlaps compressible 64x3x1200 32x8
check 'and with both' overlaps linear 64x50x54 32x8

check 'outputs are the same files in 2D' same_files 3 --cells 19x23
check 'outputs are the same files in 3D' same_files 4 --cells 7x9x11
check 'grids are the same files' same_bits 4 grid --grid skew --cells 7x9x11 --output a.nc --output a.xyz
check 'files of several pieces are read in 2D' reads_files 3 300x250
check 'files are read in 3D' reads_files 4 7x9x11
check 'transposed fields are read' reads_transposed_fields
check 'a 2D checkpoint of 3 ranks restarts on 2, and without MPI' restarts 19x23
check 'a 3D checkpoint of 3 ranks restarts on 2, and without MPI' restarts 7x9x11
check 'check finds the same residuals' same_bits 3 check --grid skew --cells 11x13
check 'and between walls' same_bits 3 check --grid skew-box --cells 11x29
check 'basins, gauges and forcing give the same files' basin_files
check 'faces between walls are read' reads_faces_between_walls
check 'a bore has the same error' same_bits 2 run --case dam-break --cells 40x4
check 'converge finds the same errors' same_bits 2 converge --case pulse --cells 9x9,17x17 --t-end 0.1
check 'bench reports ranks and halos' benches
check 'the MPI build runs without a launcher' runs_without_launcher

check 'a bad density ends all ranks' bad_density
check 'a step that blows up ends all ranks' \
    ends_alike 1 'cell (' run --model shallow-water --grid skew --cells 19x23 --dt 0.5 --t-end 50
check 'an unwritable file ends all ranks' ends_alike 2 missing/flow.nc run --output missing/flow.nc
check 'a write that fails halfway ends all ranks' full_disk
check 'a missing file ends all ranks' ends_alike 2 none.ckpt run --restart none.ckpt
check 'too many ranks are refused in 1D' ends 2 2 'too many ranks' run --cells 40
check 'too many ranks are refused in 2D' ends 3 2 'too many ranks' run --cells 40x2
check 'too many ranks are refused in 3D' ends 3 2 'too many ranks' run --cells 9x2x2
check 'the assembled schemes are refused' ends 2 2 'one process only' run --scheme published
check 'one rank that lacks memory ends all' one_rank_lacks_memory
check 'a signal to one rank stops all' stops_on_signal

check "the library keeps to the caller's communicator" launch 3 "$built/tests/mpi-library" communicators
check 'the library refuses on all ranks what is wrong on one' launch 3 "$built/tests/mpi-library" refusals
check 'the library survives any allocation failing on one rank' launch 3 "$built/tests/mpi-library" memory
for ranks in 3 4; do
    check "walls and open sides give the same bits on $ranks ranks" launch "$ranks" "$built/tests/mpi-walls"
done
