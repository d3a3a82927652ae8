#!/usr/bin/env bash
# Runs each fuzz target from valid files, with a fixed seed. For a longer search:
#     make fuzzers && build/fuzz/fuzz_plot3d FOLDER_OF_SAMPLES
# shellcheck source=tests/tap.sh
. tests/tap.sh

stagger=$BUILD/stagger

# fuzz TARGET RUNS [OPTION...], on the samples in the folder of that name.
fuzz() {
    OMP_NUM_THREADS=1 TMPDIR=$scratch "$BUILD/fuzz/fuzz_$1" -seed=1 -runs="$2" -max_len=4096 \
        -malloc_limit_mb=64 "${@:3}" -verbosity=0 -artifact_prefix="$BUILD/fuzz/" "$scratch/$1"
}

plot3d() {
    local samples=$scratch/plot3d
    mkdir "$samples"
    "$stagger" grid --grid skew --cells 2x2x2 --output "$samples/3d.xyz"
    printf '\xef\xbb\xbf1\r\n3,2,1\r\n0 .4D0 1-0.0+.4-000 1 # x\n3*0 3*1 6*2.5 6*1' >"$samples/text"
    printf '2 2 0 1 0 1 0 0 1 1' | iconv -t UTF-16 >"$samples/wide"
    "$PYTHON" - "$samples" <<'END'
import pathlib, struct, sys

for order, real, marker in ("<", "f", "i"), (">", "d", "q"), ("<", "d", ""):
    records = [("i", 1), ("2i", 2, 2), (f"8{real}4i", 0, 1, 0.1, 1.1, 0, 0, 1, 1, 1, 1, 1, 1)]
    with pathlib.Path(sys.argv[1], f"binary_{real}{marker}").open("wb") as file:
        for layout, *values in records:
            data = struct.pack(order + layout, *values)
            length = struct.pack(order + marker, len(data)) if marker else b""
            file.write(length + data + length)
END
    fuzz plot3d 20000
}

checkpoint() {
    local samples=$scratch/checkpoint
    mkdir "$samples"
    "$stagger" run --cells 3 --t-end 0.1 --every 0.1 --output "$scratch/a.nc" --checkpoint "$samples/a"
    "$stagger" run --initial "$scratch/a.nc" --t-end 0.1 --checkpoint "$samples/b"
    "$stagger" run --model euler --tracer --relax --grid skew --cells 3x3 --t-end 0.01 \
        --checkpoint "$samples/c"
    fuzz checkpoint 5000
}

# The first byte of a sample chooses its dimension.
program() {
    local samples=$scratch/program seed file
    mkdir "$samples"
    for seed in 0 1 2 7 24 49 76 78 94; do
        { printf '%b' "\\00$((seed % 3))" && "$BUILD/tests/check_program" $seed; } >"$samples/$seed"
    done
    { printf '\1' && cat examples/programs/elastic.stg; } >"$samples/elastic"
    for file in tests/programs/{special,functions,words}.stg; do
        { printf '\0' && cat "$file"; } >"$samples/${file##*/}"
    done
    for file in tests/programs/{guards,shallow_shot}.stg tests/emitted/ledger.stg; do
        { printf '\1' && cat "$file"; } >"$samples/${file##*/}"
    done
    ASAN_OPTIONS=detect_leaks=0 fuzz program "${PROGRAM_RUNS:-8000}" -dict=tests/fuzz/program.dict \
        -detect_leaks=0 -close_fd_mask=2 -timeout=20
}

check "fuzzing the compiler of programs" program
check "fuzzing the Plot3D reader" plot3d
check "fuzzing a restart" checkpoint
