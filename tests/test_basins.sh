#!/usr/bin/env bash
# The command on grids with ends: options, cases, grid files, fields, forcing, gauges and restarts.
# shellcheck disable=SC2016,SC2119 # formulas are for awk
# shellcheck source=tests/netcdf.sh
. tests/netcdf.sh
export OMP_NUM_THREADS=1

stagger() {
    "$STAGGER" "$1" --order "$order" "${@:2}"
}

# gives FILTER COMMAND OPTION...
gives() {
    stagger "${@:2}" --json | tee -a /dev/stderr |
        jq -e "def below(\$x): type == \"number\" and fabs < \$x; $1"
}

# column NAME [GAUGE]: of g.csv
column() {
    awk -F, -v name="$1" -v gauge="${2:-0}" \
        'NR == 1 { for (n = 1; n <= NF; n++) at[$n] = n } NR > 1 && $2 == gauge { print $at[name] }' g.csv
}

walls_conserve() {
    local model
    for model in linear compressible shallow-water euler; do
        gives '.ends == "wall,periodic" and .error == null and .momentum_drift == null and
               (.mass_drift | below(1e-14)) and (.energy_drift | below(1e-13))' \
            run --model $model --case pulse --grid ring --cells 20x24 --t-end 0.1 --relax --tol 1e-5
    done
    gives '.ends == "open:wall,periodic" and .energy_lost > 1e-5 and (.energy_drift | below(1e-7))' \
        run --model shallow-water --ends open:wall,periodic --case pulse --cells 24x8 --sponge 4 \
        --drag 0.1 --coriolis -1,0.5 --shocks
    gives '.error == null and .momentum_drift == null' run --model shallow-water --cells 9x9 --coriolis 1
}

checks_identities() {
    local grid
    for grid in 'ring --cells 20x23' 'skew-box --cells 21x20x20' 'skew --cells 33 --ends open:wall'; do
        # shellcheck disable=SC2086
        gives '.passed and .frame_residual == null and .stretching < 1.3 and
               ([.identities[] | select(.holds == null).name] - ["chain_rule_s"] ==
                ["grad_conserves", "advec_conserves", "div_of_constant", "chain_rule_q"])' check --grid $grid
    done
}

cases_follow_their_parameters() {
    local options
    while read -ra options; do
        gives '.runs[1].rate > 1.7 and .runs[1].error < 0.03' converge --tol 1e-9 --t-end 0.1 "${options[@]}"
    done <<'END'
--case seiche --c 2 --grid uniform --cells 40,80
--case sloshing --c 3 --cells 20x20,40x40
--case eddy --g 2 --coriolis -3 --tracer --cells 20x20,40x40
--case bump --g 0.8 --grid uniform --cells 50,100
END
    gives '.error < 0.02 and .t == 0.15' run --case dam-break --g 4 --cells 100
    gives '.error == null' run --case dam-break --cells 40 --t-end 0.6
    gives '.error == null' run --case eddy --cells 20x20 --t-end 0.01 --drag 1
}

refuses_bad_options() {
    refuses 2 "expected periodic, wall or open" stagger run --ends wall,shut
    refuses 2 "periodic at one end only" stagger run --ends wall:periodic
    refuses 2 "are for 3 axes, but the grid has 2" stagger run --ends wall,wall,wall
    refuses 2 "cells between the ends of the y-axis, which has 3" stagger run --ends wall --cells 40x3
    refuses 2 "has no open sides" stagger run --ends open --model euler
    refuses 2 "needs an open side" stagger run --ends wall --sponge 3
    refuses 2 "--coriolis does not apply to the model linear" stagger run --coriolis 1
    refuses 2 "expected F or F,BETA" stagger run --coriolis 1,
    refuses 2 "has --model linear, not euler" stagger run --case seiche --model euler
    refuses 2 "has --ends wall,wall, not open" stagger run --case seiche --ends open
    refuses 2 "has --grid ring, not skew" stagger run --case eddy --grid skew
    refuses 2 "would not be subcritical" stagger run --case bump --g 0.1
    refuses 2 "which is the radius" stagger run --grid ring --ends periodic
    refuses 2 "no exact solution" stagger converge --ends wall
}

finds_the_ends_of_grids() {
    stagger grid --grid ring --cells 20x24 --output ring.xyz
    awk 'NR > 2 { for (n = 1; n <= NF; n++) $n = sprintf("%.7g", $n) } 1' ring.xyz >rounded.xyz
    stagger run --grid ring --case pulse --cells 20x24 --t-end 0.1 --output a.vtk --json >built-in
    gives ".ends == \"wall,periodic\" and .steps == $(jq .steps built-in)" \
        run --grid ring.xyz --case pulse --t-end 0.1 --output b.vtk 2>said
    said "ring.xyz: i gets walls"
    cmp <(tail -n +3 a.vtk) <(tail -n +3 b.vtk)
    gives '.ends == "wall,periodic" and .passed' check --grid rounded.xyz
    refuses 2 "not periodic along i" stagger check --grid ring.xyz --ends periodic
    stagger grid --grid skew-box --cells 20x20 --output box.xyz
    gives 'has("ends") | not' check --grid box.xyz --model linear
    gives '.ends == "wall,open"' check --grid box.xyz --ends wall,open
}

# The outputs of two runs, of which one is interrupted, are the same bytes.
restarts_alike() {
    mkdir whole part
    (cd whole && stagger run "$@" --every 0.05 --t-end 0.1 --checkpoint run.ck --output a.nc --output a.vts --output g.csv)
    (cd part && stagger run "$@" --every 0.05 --t-end 0.05 --checkpoint run.ck --output a.nc --output a.vts --output g.csv)
    printf '0.051,0,0.5' >>part/g.csv
    refuses 2 "a restart cannot change --ends" stagger run --restart part/run.ck --ends periodic
    stagger run --restart part/run.ck --t-end 0.1
    diff -r whole part
}

lake() {
    write "x = 24; y = 16;" "double $1(y, x), $2(y, x); ${5:-}" \
        "$1 = $(wave rho "$x" "$y" "$3"); $2 = $(wave rho "$x" "$y" "$4");"
}

stays_at_rest() {
    start --model shallow-water "$@"
    small 1e-13 '$1 - 1' <(last_record out.nc surface)
    small 1e-13 '$1 + $2 - 1' <(last_record out.nc depth) <(last_record out.nc bottom)
    small 1e-13 '$1 - 0.2 * cos(2 * pi * ($2 + $3))' <(last_record out.nc bottom) <(last_record out.nc x) <(last_record out.nc y)
    small 1e-13 '$1' <(last_record out.nc velocity_x)
}

a_lake_stays_at_rest() {
    lake density bottom '1 - 0.2 * f' '0.2 * f' && stays_at_rest
    said "depth from density; bottom from bottom"
    lake depth bottom '1 - 0.2 * f' '-20 * f' 'bottom:positive = "down"; bottom:units = "cm"; depth:units = "m";'
    stays_at_rest
    lake zeta h 1 '-0.2 * f' && stays_at_rest --variable surface=zeta,bottom=-h
    lake surface bottom 1 '0.2 * f' && stays_at_rest --ends wall,periodic
    cp out.nc in.nc && stays_at_rest
    said "the ends are wall,periodic, as the file says"
}

refuses_bad_water() {
    lake surface bottom 1 '(a > 0.5 && b > 0.5) * 1.5'
    refuses 2 "cell (12, 8) is dry" start --model shallow-water
    lake depth bottom '(a < 0.5)' 0
    refuses 2 "depth is 0 at (12, 0), but must be positive in this model; dry cells" start --model shallow-water
    lake depth surface 10 0.1
    refuses 2 "--variable bottom=-depth" start --model shallow-water
    lake Depth Eta 10 0.1
    refuses 2 "--variable bottom=-Depth" start --model shallow-water
    refuses 2 "--variable bottom=-Depth" start --model shallow-water --variable surface=Eta
    lake rho depth 1025 10
    refuses 2 "contradicts the file's depth of 10" start --model shallow-water
    write "x = 2;" 'double depth(x); depth:units = "fathoms";' "depth = 1, 1;"
    refuses 2 "no known unit of length" start --model shallow-water
    lake depth mask 1 '(a < 0.5)'
    refuses 2 "marks land at (12, 0)" start --model shallow-water
    write "x = 2;" "double depth(x), surface(x), bottom(x);" "depth = 1, 1; surface = 0, 0.5; bottom = -1, -1;"
    refuses 2 "contradicts the file's surface of 0.5" start --model shallow-water
    refuses 2 "only the model shallow-water has a surface" start --variable surface=surface
}

# seiche COUNT FIRST STEP: a standing wave at the moment when it is flat, with u on those faces.
seiche() {
    local faces centres=$x
    faces=$(points "$@")
    [[ $3 != -* ]] || centres=$(points 24 47/48 -1/24)
    write "x = 24; xu = $1;" "double x(x), xu(xu), density(x), u(xu);" \
        "x = $centres; xu = $faces; density = $(points 24 0 0); u = $(points "$@" 'sin(pi * s)');"
}

is_the_seiche() {
    start "$@"
    small 2e-3 '$1 + cos(pi * $2) * sin(0.3 * pi)' <(last_record out.nc density 24) <(last_record out.nc x 24)
}

reads_faces_between_walls() {
    seiche 25 0 1/24 && is_the_seiche --ends wall
    start && said "i is periodic, since its nodes repeat and its end faces agree"
    seiche 25 1 -1/24 && is_the_seiche --ends wall
    seiche 24 0 1/24 && is_the_seiche --ends wall
    seiche 24 1/24 1/24 && is_the_seiche --ends wall
    refuses 2 "lacks the face at one end of i" start --ends open
    write "x = 24; xu = 25;" "double density(x), u(xu);" "density = $x; u = $(points 25 0 1e-3);"
    start && said "i gets walls, since u is 0 on a first face along xu and 0.024 on the last"
}

# A stream along the rings of an O-grid, from whole vectors at the points that `grid` writes.
reads_whole_vectors() {
    local name data=""
    stagger grid --grid ring --cells 20x32 --output grid.nc
    for name in iface jface; do
        data+="u_$name = $(last_record grid.nc y_$name 9999 | awk '{ printf "%.17g\n", -$1 }' | paste -sd,);
               v_$name = $(last_record grid.nc x_$name 9999 | paste -sd,);"
    done
    write "i = 20; j = 32; i_node = 21;" \
        "double density(j, i), u_iface(j, i_node), v_iface(j, i_node), u_jface(j, i), v_jface(j, i);" \
        "density = $(points 640 1 0); $data"
    start --grid grid.nc
    small 5e-3 '$1 + $2' <(last_record out.nc velocity_x) <(last_record out.nc y)
}

# What is left is the viscosity's own error, which falls with the spacing.
shocks_let_a_current_through() {
    local cells
    for cells in 48 96; do
        stagger run --case bump --grid uniform --cells $cells --shocks --json | grep -oE '"error": *[^,]*'
    done | awk -F: '{ print; error[NR] = $2 } END { exit !(error[2] < 1e-3 && error[2] < error[1] / 2) }'
}

refuses_components_along_a_turned_grid() {
    stagger grid --grid skew --cells 8x8 --output grid.nc
    write "i = 8; j = 8;" 'double density(j, i), u(j, i), v(j, i); u:standard_name = "sea_water_x_velocity";' \
        "density = $(points 64 1 0); u = $(points 64 1 0); v = $(points 64 0 0);"
    refuses 2 "may mean along the grid lines" start --grid grid.nc
    start
}

write_channel() {
    write "x = 100;" "double density(x);" "density = $(points 100 0 0);"
}

# A hump comes in at x = 0, and passes the gauge at x = 0.3 as it was.
a_wave_comes_in() {
    write_channel
    points 101 0 0.01 | tr , '\n' | awk '{ print $1 + 0 "," exp(-(($1 - 0.35) / 0.1)^2) }' >wave.csv
    start --ends open:wall --forcing wave.csv --t-end 1 --gauge 0.3 --gauge 1 --gauge-every 0.02 \
        --every 0.5 --output g.csv
    [ "$(head -1 g.csv)" = time,gauge,x,density,velocity_x,run ]
    [ "$(column time 1 | wc -l)" = 51 ]
    small 0.02 '$2 - exp(-(($1 - 0.65) / 0.1)^2)' <(column time) <(column density)
    [ "$(values out.nc gauge_x | xargs)" = "0.3 1" ]
    small 1e-15 '$1 - $2' <(last_record out.nc gauge_density 2 | head -1) <(column density | tail -1)
    cp g.csv from-low.csv
    { echo "time,x_high" && cat wave.csv; } >high.csv
    start --ends open --forcing high.csv --t-end 1 --gauge 0.7 --output g.csv
    small 0.02 '$2 - exp(-(($1 - 0.65) / 0.1)^2)' <(column time) <(column density)
}

forced() {
    # shellcheck disable=SC2059
    printf "$1" >wave.csv
    start --ends open:wall --forcing wave.csv --gauge 0.1 --output g.csv "${@:2}"
}

reads_forcing_in_any_form() {
    local text expected
    write "x = 24;" 'double x(x), density(x); x:units = "m"; density:units = "m";' "x = $x; density = $(points 24 0 0);"
    forced '0,0\n0.25,0.5\n1,0.5\n' && expected=$(column density)
    for text in '\xef\xbb\xbfWave, in a tank\r\n"time","height"\r\n0,0\r\n\r\n"0.25", 5e-1,\r\n1,.5' \
        '# a ramp\nt;h\n0;0\n0,25;0,5\n1;0,5\n' ' 0  0\n 0.25\t0.5\n 1 0.5 # held\n' \
        ',height (cm),time [ms]\n0,0,0\n1,50,250\n2,50,1000\n' \
        'time in ms,water_level_cm\n0,0\n250,50\n1000,50\n' 'time,height\nms,( cm )\n0,0\n250,50\n1000,50\n'; do
        forced "$text"
        small 1e-14 '$1 - $2' <(column density) <(echo "$expected")
    done
    refuses 2 "'inches', which is no known unit of length" forced 't,height (inches)\n0,0\n1,0\n'
    forced '0,0\n0.01,1\n100,1\n' --t-end 1
    small 0.05 '$1 - 1' <(column density | tail -1)
}

refuses_bad_forcing() {
    write_channel
    refuses 2 "wave.csv: line 3 has the time 0.5, but the times must rise" forced '0,0\n1,0\n0.5,0\n'
    refuses 2 "line 2 has 'high' in column 2" forced '0,0\n1,high\n'
    refuses 2 "line 2 has no value in column 2" forced '0,0\n1\n'
    refuses 2 "line 2 has '#DIV/0!' in column 1" forced '0,0\n#DIV/0!,1\n1,0\n'
    refuses 2 "line 2 has no value in column 1" forced 't,h\n,0\n1,0\n'
    refuses 2 "line 2 has 3 columns" forced '0,0\n1,0,5\n'
    refuses 2 "no thousands separator" forced '0;0,5\n3.600;0\n'
    refuses 2 "the times go from 0 to 0.2, but the run goes from 0 to 0.3" forced '0,0\n0.2,0\n'
    refuses 2 "expected rows with a time and a height" forced 'time,height\n'
    refuses 2 "the run has no unit to convert that to" forced 'time (h),height\n0,0\n1,0\n'
    refuses 2 "the open sides are x_low x_high" forced '0,0\n1,0\n' --ends open
    refuses 2 "needs an open side" forced '0,0\n1,0\n' --ends wall
    [ ! -e g.csv ]
    forced '0,0\n1,0\n' --checkpoint run.ck
    printf '0,0\n2,1\n' >wave.csv
    refuses 2 "it has changed since the checkpoint" stagger run --restart run.ck --t-end 0.4
    stagger run --restart run.ck --t-end 0.4 --forcing wave.csv
}

forced_restart() {
    printf '0,0\n0.03,0.01\n1,0\n' >wave.csv
    lake surface bottom 1 '0.2 * f'
    restarts_alike --model shallow-water --initial ../in.nc --length 0.7x1.3 --ends open:wall,periodic \
        --forcing ../wave.csv --sponge 3 --drag 0.1 --coriolis 1,2 --shocks --gauge 0.1,0.1 --gauge 0.2,1
}

gauges_resolve_chebyshev() {
    stagger run --case seiche --cells 40x40 --method chebyshev --gauge 0.1,0.05 --output g.csv
    [ "$(column time | wc -l)" -gt 15 ]
    small 0.1 '$2 - cos(0.3 * pi) * cos(0.1 * pi) * cos(sqrt(13) * pi * $1)' <(column time) <(column density)
    refuses 2 "--gauge '0,0': " stagger run --case eddy --gauge 0,0 --output h.csv
    refuses 2 "expected X,Y" stagger run --gauge 0.5 --output h.csv
    refuses 2 "--gauge needs an --output" stagger run --gauge 0.5,0.5
    refuses 2 "needs --gauge" stagger run --output h.csv
    refuses 2 "--overwrite" stagger run --gauge 0.5,0.5 --output g.csv
}

if [ "$order" -gt 8 ]; then
    skip "the command on grids with ends" "no order up to 8 is built"
    exit
fi
in_folder "all models conserve between walls, and account for losses" walls_conserve
in_folder "check gives null for the identities that walls lack" checks_identities
in_folder "the cases follow their parameters" cases_follow_their_parameters
in_folder "bad options are refused" refuses_bad_options
in_folder "an axis whose nodes do not repeat gets walls" finds_the_ends_of_grids
with_netcdf "a run on a ring restarts bit for bit" restarts_alike --case eddy --cells 20x21 --tracer --gauge 0.7,0.1
with_netcdf "so does one through open sides" restarts_alike --case bump --cells 20x21 --gauge 0.5,0.5 --gauge-every 0.01
with_netcdf "and one with forcing and every force" forced_restart
with_netcdf "a level lake stays at rest, however its file puts it" a_lake_stays_at_rest
with_netcdf "dry cells, land and contradictions are refused" refuses_bad_water
with_netcdf "velocities are read on the faces between walls" reads_faces_between_walls
with_netcdf "whole vectors are read on an O-grid" reads_whole_vectors
with_netcdf "shock viscosity lets a current through open sides" shocks_let_a_current_through
with_netcdf "components that may follow a turned grid are refused" refuses_components_along_a_turned_grid
with_netcdf "a wave comes in at its side, and a gauge sees it" a_wave_comes_in
with_netcdf "forcing is read as people and programs write it" reads_forcing_in_any_form
with_netcdf "bad forcing is refused" refuses_bad_forcing
in_folder "gauges resolve a Chebyshev run, and bad ones are refused" gauges_resolve_chebyshev
