#!/usr/bin/env bash
# Grids and fields in, and records and pictures out, through the command.
# shellcheck source=tests/files.sh
. tests/files.sh

run() {
    "$STAGGER" run --order "$order" "$@"
}

grid_files_give_the_built_in_error() {
    local cells file
    for cells in 9x7 5x6x4; do
        "$STAGGER" grid --grid skew --cells "$cells" --order "$order" --output "$cells$1"
        run --grid skew --cells "$cells" --t-end 0.1 --json >built-in
        file=$(run --grid "$cells$1" --t-end 0.1 --json | jq .error)
        jq -e "(.error - $file | fabs) < 1e-13" built-in
    done
    refuses 2 "has 9x7 cells" run --grid "9x7$1" --cells 7x9
    "$STAGGER" check --grid "9x7$1" --order "$order" --json | jq -e '.passed and .smallest_angle < 30'
}

converges_on_grid_files() {
    local study=(converge --order "$order" --t-end 0.1 --tol 1e-8 --json) cells
    for cells in 8x8 16x16; do
        "$STAGGER" grid --grid skew --cells "$cells" --output "$cells.xyz"
    done
    "$STAGGER" "${study[@]}" --grid 8x8.xyz --grid 16x16.xyz --plot "it's; \`a\` plot.svg" >files
    "$STAGGER" "${study[@]}" --grid skew --cells 8x8,16x16 >built-in
    jq -se '(.[0].runs[1].rate - .[1].runs[1].rate | fabs) < 1e-6' files built-in
    grep -F "order $order" ./*.svg
    grep -F "slope -$order" ./*.svg
    refuses 2 "the file exists" "$STAGGER" "${study[@]}" --plot ./*.svg
    refuses 2 "must end in .svg" "$STAGGER" "${study[@]}" --plot a.gif
}

# fields FILE DECLARATIONS DATA [KIND]: a NetCDF file for 3x2 cells.
fields() {
    echo "netcdf f { dimensions: x = 3; y = 2; a = 2; b = 2; time = unlimited;
        variables: $2 data: $3 }" | ncgen -k "${4:-classic}" -o "$1"
}
at_rest=("double u(y, x), v(y, x);" "u = 0, 0, 0, 0, 0, 0; v = 0, 0, 0, 0, 0, 0;")

# density DECLARATION VALUES: the same, at rest, as in.nc.
density() {
    fields in.nc "$1; ${at_rest[0]}" "density = $2; ${at_rest[1]}" "${3:-}"
}

reads_back() {
    run --model euler --initial in.nc --t-end 0 --output out.nc --overwrite "$@" &&
    [ "$(values out.nc density | xargs)" = "1 2 3 4 5 6" ]
}

reads_every_layout() {
    density "double density(y, x)" "1, 2, 3, 4, 5, 6"
    reads_back
    density "float density(x, y)" "1, 4, 2, 5, 3, 6" nc4
    reads_back
    density "short density(y, x); density:scale_factor = 0.5; density:add_offset = 3." \
        "-4, -2, 0, 2, 4, 6" cdf5
    reads_back
    density 'byte density(y, x); density:_Unsigned = "true"; density:add_offset = -125.' \
        "126, 127, -128, -127, -126, -125"
    reads_back
    density "double density(time, y, x)" "9, 9, 9, 9, 9, 9, 1, 2, 3, 4, 5, 6"
    reads_back
    density "double density(time, y, x)" "1, 2, 3, 4, 5, 6, 9, 9, 9, 9, 9, 9"
    reads_back --record 0
    refuses 2 "has 2 records" reads_back --record 2
}

refuses_bad_fields_by_name() {
    density "double density(x, y)" "1, 2, 3, 4, NaN, 6"
    refuses 2 "density has a missing value (NaN or a fill value) at (2, 0)" reads_back
    density "float density(y, x); density:missing_value = 1e20" "1, 2, 3, 1e20, 5, 6"
    refuses 2 "density has a missing value (NaN or a fill value) at (0, 1)" reads_back
    density "short density(y, x); density:_FillValue = 7s" "1, 7, 3, 4, 5, 6"
    refuses 2 "density has a missing value" reads_back
    density "double density(y, x)" "1, 2, 3"
    refuses 2 "density has a missing value" reads_back
    density "double density(y, x)" "1, 2, 3, 4, -5, 6"
    refuses 2 "density is -5 at (1, 1), but must be positive" reads_back
    run --model linear --initial in.nc
    refuses 2 "density(y=2, x=3) has the wrong shape: it must be 2x3" reads_back --cells 2x3
    density "double density(a, b)" "1, 2, 3, 4"
    refuses 2 "cannot tell which dimension of density(a=2, b=2)" reads_back
    fields in.nc "double rho(y, x), u(y, x);" "rho = 1, 2, 3, 4, 5, 6;"
    refuses 2 "u has a missing value" reads_back
    density "double density(y, x)" "1, 2, 3, 4, 5, 6"
    refuses 2 "no variable tracer" reads_back --tracer
    truncate -s -1 in.nc
    refuses 2 "it is truncated" reads_back
    echo "1 2 3" >in.nc
    refuses 2 "not a NetCDF file" reads_back
    [ ! -e out.nc ]
}

refuses_bad_netcdf_grids() {
    fields in.nc "double x(y, x), y(x, y);" "x = 0, 1, 2, 0, 1, 2; y = 0, 1, 0, 1, 0, 1.5;"
    refuses 2 "not periodic" run --grid in.nc
    fields in.nc "double x(x), y(y);" "x = 0, 2, 1; y = 0, 1;"
    refuses 2 "x must rise or fall steadily" run --grid in.nc
    echo "netcdf f { dimensions: i = 90000; j = 90000; variables: double x(j, i), y(j, i); }" |
        ncgen -k nc4 -o in.nc
    refuses 2 "the header claims 90000x90000 nodes" run --grid in.nc
}

starts_from_its_own_record() {
    run --model euler --tracer --grid skew --cells 9x7 --t-end 0.2 --every 0.1 --output a.nc
    run --model euler --tracer --initial a.nc --record 1 --t-end 0 --output b.nc --json |
        jq -e '.error == null and .cells == "9x7"'
    diff <(values a.nc density | sed -n 64,126p) <(values b.nc density)
    refuses 2 "named twice" run --initial a.nc --output a.nc --overwrite
}

records_are_on_time() {
    local times expected
    while read -r times expected; do
        run --cells 6x5 --every "${times%/*}" --t-end "${times#*/}" --output a.nc --overwrite "$@"
        [ "$(values a.nc time | xargs)" = "$expected" ]
    done <<-END
		0.1/1 0 0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9 1
		0.7/2.1 0 0.7 1.4 2.1
		0.4/1 0 0.4 0.8 1
		5/1 0 1
		1/0 0
	END
}

series_are_numbered() {
    run --cells 6x5 --t-end 1 --every 0.1 --output a.vts
    [ "$(echo *)" = "$(echo a_00{00..10}.vts)" ]
    grep -a '"TimeValue".*>0.3<' a_0003.vts
    rm a_000*
    refuses 2 "a_0010.vts: the file exists" run --cells 6x5 --t-end 1 --every 0.1 --output a.vts
    [ "$(ls -A)" = a_0010.vts ]
}

draws_every_dimension() {
    local cells
    for cells in 9 9x7 5x6x4; do
        run --grid skew --cells "$cells" --t-end 0 --output "\$(a) '$cells.png"
        [ "$(head -c 4 ./*"'$cells.png" | tail -c 3)" = PNG ]
    done
}

draws_in_any_environment() {
    local terminal draw=(run --cells 6x5 --t-end 0 --overwrite --output)
    "${draw[@]}" plain.png
    for terminal in nonsense "svg size" sixelgd; do
        GNUTERM=$terminal "${draw[@]}" a.png
        cmp a.png plain.png
    done
    printf '#!/bin/sh\necho no cairo >&2; exit 1\n' >gnuplot
    chmod +x gnuplot
    refuses 2 "gnuplot failed: no cairo" env --ignore-signal=CHLD PATH="$PWD" "$STAGGER" run --output b.png
}

# limited MEGABYTES ARGUMENT...
limited() (
    ulimit -v "${1}000"
    OMP_NUM_THREADS=1 "$STAGGER" "${@:2}" >/dev/null
)

# A prime number of cells makes FFTW ask for the most memory of its own.
never_aborts_for_memory() {
    local limit
    run --cells 100003 --t-end 0 --output in.nc
    for ((limit = 40; limit < 2000; limit += 4)); do
        limited $limit --version || continue
        status=0
        limited $limit run --order "$order" --initial in.nc --t-end 0 || status=$?
        [ $status -le 2 ]
        [ $status != 0 ] || return 0
    done
    false
}

names_a_sharp_stretch() {
    echo "7 2  0 1 2 3 4 5 500  0 1 2 3 4 5 500  7*0 7*1" >sharp.xyz
    refuses 2 "stretched or bent too sharply" run --grid sharp.xyz
}

keeps_the_last_good_state() {
    refuses 1 "t = " run --model shallow-water --cells 16 --dt 0.3 --t-end 100 --output a.nc
    values a.nc time | awk 'END { exit !(NR == 2 && $1 > 0) }'
    values a.nc density | awk '!($1 > 0 && $1 < 1e300) { exit 1 }'
}

refuses_before_running() {
    mkdir folder.vts
    refuses 2 "must end in .nc, .vts, .vtk or .png" run --output a.txt
    refuses 2 "No such file or directory" run --output missing/a.vts
    refuses 2 "not a regular file" run --output folder.vts --overwrite
    refuses 2 "not a regular file" run --grid folder.vts
    refuses 2 "or a file that exists" run --grid skwe
    refuses 2 "--every needs" run --every 0.1
    refuses 2 "more than 1000000 records" run --every 1e-300 --output a.vts
    refuses 2 "needs --output" "$STAGGER" grid
    refuses 2 "pictures need gnuplot" env PATH=/nonexistent "$STAGGER" run --output a.png
    [ "$(ls -A)" = folder.vts ]
}

works_without_netcdf() {
    local STAGGER=$STAGGER-without-netcdf
    printf 'CDF\1' >in.nc
    refuses 2 "install libnetcdf-dev" run --output a.nc
    refuses 2 "install libnetcdf-dev" run --grid in.nc
    refuses 2 "install libnetcdf-dev" run --initial in.nc
    "$STAGGER" grid --grid skew --cells 6x5 --output a.xyz
    run --grid a.xyz --t-end 0.1 --output a.vtk --checkpoint a.ck
    run --restart a.ck
}

in_folder "our Plot3D file gives the built-in grid's error" grid_files_give_the_built_in_error .xyz
with_netcdf "and so does our NetCDF file" grid_files_give_the_built_in_error .nc
in_folder "converge takes grid files, and plots" converges_on_grid_files
with_netcdf "fields are read in any order, type and packing" reads_every_layout
with_netcdf "bad fields are refused by name" refuses_bad_fields_by_name
with_netcdf "bad NetCDF grids are refused" refuses_bad_netcdf_grids
with_netcdf "a run starts from a record of its own" starts_from_its_own_record
with_netcdf "records are at the multiples of --every" records_are_on_time
with_netcdf "also with a fixed step" records_are_on_time --dt 0.03
in_folder "a series is numbered, and overwrites nothing" series_are_numbered
in_folder "pictures are drawn in each dimension, under any name" draws_every_dimension
in_folder "GNUTERM and an ignored SIGCHLD do no harm" draws_in_any_environment
if limited 1000 --version 2>/dev/null; then
    with_netcdf "too little memory is an error, also for the exact solution" never_aborts_for_memory
else
    skip "too little memory is an error" "this build cannot start under a limit"
fi
in_folder "a sharply stretched grid is not called folded" names_a_sharp_stretch
with_netcdf "a failed run records its last good state" keeps_the_last_good_state
in_folder "what cannot be written is refused before the run" refuses_before_running
in_folder "a build without libnetcdf does the rest, and says what it lacks" works_without_netcdf
