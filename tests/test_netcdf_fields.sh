#!/usr/bin/env bash
# What a NetCDF file says about its values and their units, and what our own files say.
# shellcheck disable=SC2016 # formulas for awk
# shellcheck source=tests/netcdf.sh
. tests/netcdf.sh

# cells TYPE ATTRIBUTES VALUES: a density on 3x2 cells.
cells() {
    write "x = 3; y = 2;" "$1 density(y, x); $2" "density = $3;"
    start --t-end 0
}

default_fill_values_are_missing() {
    local type
    for type in byte ubyte short ushort int uint int64 uint64 float double; do
        refuses 2 "density has a missing value (NaN or a fill value) at (2, 1)" \
            cells $type "density:scale_factor = 0.5;" "1, 2, 3, 4, 5, _"
    done
    cells short "density:_FillValue = 9s;" "1, 2, 3, 4, 5, -32767"
    refuses 2 "missing value" cells float 'string density:missing_value = "-99.9";' "1, 2, 3, 4, 5, -99.9"
}

valid_ranges_are_honoured() {
    local type attributes
    while read -r type attributes; do
        cells "$type" "$attributes" "2, 3, 4, 5, 6, 7"
        refuses 2 "at (1, 1), which is outside its valid range" cells "$type" "$attributes" "2, 3, 4, 5, 8, 1"
    done <<-'END'
		double density:valid_range = 2., 7.;
		float density:valid_max = 7.;
		short density:valid_range = 2s, 7s; density:scale_factor = 10.;
		short density:valid_range = 0.2, 0.7; density:scale_factor = 0.1;
		short density:valid_min = -0.7; density:scale_factor = -0.1;
	END
    refuses 2 "holds 1 at (2, 1)" cells int "density:valid_min = 2;" "2, 3, 4, 5, 8, 1"
    cells byte 'density:_Unsigned = "true"; density:valid_range = 1b, -2b;' "1, 2, 3, 4, 5, -3"
}

string_attributes_are_honoured() {
    plain
    write "x = 24; y = 16;" "short density(y, x); double u(y, x), v(y, x); string density:_Unsigned = \"true\";
        density:scale_factor = $(points 1 1/3e4 0); density:add_offset = -1.;" \
        "$(flow "$x" "$y" | sed "s/density = [^;]*/density = $(wave rho "$x" "$y" \
            "(int((f + 1) * 3e4 + 0.5) + 32768) % 65536 - 32768")/")"
    start
    ends_as plain.nc 1e-4
}

a_user_block_is_skipped() {
    plain
    write_plain
    { printf '%-1024s' "Notes before the HDF5 signature" && cat in.nc; } >blocked.nc
    mv blocked.nc in.nc
    start
    ends_as plain.nc
}

missing_velocities_mean_rest() {
    write "x = 24; y = 16;" "double density(y, x), bottom(y, x), level(y);" "density = $(wave rho "$x" "$y");"
    start
    [ "$(cat said)" = "stagger: in.nc: density from density; no velocity, so the flow starts at rest; a grid of 1 by 1; not used: bottom" ]
    small 2e-3 '$1 - cos(2 * pi * ($2 + $3)) * cos(0.6 * pi * sqrt(2))' \
        <(last_record out.nc density) <(last_record out.nc x) <(last_record out.nc y)
}

other_names_are_found() {
    plain
    write "x = 24; y = 16;" 'double eta(y, x), p(y, x), q(y, x), r(y, x); p:standard_name = "sea_water_x_velocity";
        r:standard_name = "eastward_sea_water_velocity";' \
        "$(flow "$x" "$y" | sed 's/density/eta/; s/u =/p =/; s/v =/q =/')"
    refuses 2 "both p and r could be the velocity" start --variable density=eta
    start --variable density=eta --variable v=q,u=p
    ends_as plain.nc
    refuses 2 "no variable zeta; choose one with --variable density=NAME. The file has eta, p, q, r" start --variable density=zeta
    refuses 2 "expected ROLE=NAME" start --variable salt=eta
    refuses 2 "--variable needs --initial" "$STAGGER" run --variable density=eta
}

masked_land_is_refused() {
    refuses 2 "mask marks land at (1, 0)" cells double "byte mask(y, x);" "1, 1, 1, 1, 1, 1; mask = 1, 0, 1, 1, 1, 1"
    start --variable mask=none
    refuses 2 "m marks land at (2, 1)" cells double 'byte m(y, x); m:standard_name = "land_binary_mask";' \
        "1, 1, 1, 1, 1, 1; m = 0, 0, 0, 0, 0, 1"
    cells double "byte mask(y, x);" "1, 1, 1, 1, 1, 1; mask = 1, 1, 1, 1, 1, 1"
}

# dated UNITS CALENDAR VALUE
dated() {
    write "x = 2; t = 1;" "double x(x), t(t), h(t, x), u(t, x); x:units = \"m\"; h:units = \"cm\";
        u:units = \"m/s\"; t:units = \"$1\"; t:calendar = \"$2\";" "x = 1, 3; t = $3; h = 100, 100; u = 0, 0;"
    start --model shallow-water --variable density=h "${@:4}"
}

output_carries_the_units() {
    local pass
    dated "days since 2000-02-28 12:00" standard 1.75 --checkpoint run.ck
    for pass in first restarted; do
        has_attribute 'time:units = "seconds since 2000-03-01 06:00:00"'
        has_attribute 'x_node:units = "m"'
        has_attribute 'density:units = "m"'
        has_attribute 'velocity_x:units = "m/s"'
        has_attribute 'energy:units = "m m (m/s)^2"'
        has_attribute ':history = "written by stagger run with model=shallow-water'
        [ "$(values out.nc density | sort -u)" = 1 ]
        rm out.nc
        [ $pass = restarted ] || "$STAGGER" run --restart run.ck --variable density=h --output out.nc
    done
    dated "hours since 2000-02-28T00:00:00Z" noleap 24
    has_attribute 'since 2000-03-01 00:00:00Z"'
    dated "days since 0001-01-01" 360_day 719
    has_attribute 'since 0002-12-30 00:00:00"'
    dated "days since 0001-01-01" gregorian 730121
    has_attribute 'since 2000-01-01 00:00:00"'
    write "x = 2;" 'double x(x), rho(x), u(x); x:units = "m"; u:units = "m2 s-1";' "x = 1, 2;"
    refuses 2 "which are no speed" start
}

steps() {
    start "$@"
    jq .steps result
}

a_faint_wave_takes_the_same_steps() {
    local run=(--method rdpk49 --t-end 10)
    write_plain
    start "${run[@]}"
    mv result strong
    write "x = 24; y = 16;" "double density(y, x), u(y, x), v(y, x);" "$(flow "$x" "$y" "$x" "$y" "f * 1e-6")"
    start "${run[@]}"
    jq -se '.[0].steps == .[1].steps and (.[0].error / .[1].error - 1 | fabs) < 1e-6' strong result
}

# A wave of 1 m on 4 km of water, with a metre of this size.
ocean_steps() {
    local east north
    east=$(points 25 0 "25e3 * $1") north=$(points 17 0 "25e3 * $1")
    write "i = 24; j = 16; i_node = 25; j_node = 17;" "double x_node(j_node, i_node), y_node(j_node, i_node), density(j, i);" \
        "x_node = $(table a "$east" "$north"); y_node = $(table b "$east" "$north");
         density = $(wave rho "$x" "$y" "(4000 + f) * $1");"
    steps --model shallow-water --t-end 3000 --g "$(points 1 "9.81 * $1" 0)"
}

an_ocean_takes_the_same_steps_in_any_unit() {
    local metres
    metres=$(ocean_steps 1)
    [ "$metres" -gt 5 ]
    [ "$(ocean_steps 1e-3) $(ocean_steps 100)" = "$metres $metres" ]
}

one_thin_row_does_not_limit_the_step() {
    local rho line nodes
    rho=$(wave rho "$x" 0) nodes=$(points 25 0 1/24)
    write "i = 24;" "double density(i), u(i);" "density = $rho; u = $rho;"
    line=$(steps --method dop853 --t-end 1)
    write "i = 24; j = 1; i_node = 25; j_node = 2;" "double x_node(j_node, i_node), y_node(j_node, i_node), density(j, i), u(j, i), v(j, i);" \
        "x_node = $nodes, $nodes; y_node = $(table b "$nodes" "0, 0.001"); density = $rho; u = $rho; v = $(points 24 0 0);"
    [ "$(steps --method dop853 --t-end 1)" -le $((line + 1)) ]
    jq -e '.cells == "24x1"' result
}

# The first release wrote both files, in one run to t = 0.1.
format_1_still_opens() {
    cp "$root"/tests/data/format1.* .
    cp format1.nc in.nc
    start --model euler --tracer --t-end 0
    diff <(last_record in.nc density 20) <(last_record out.nc density 20)
    diff <(last_record in.nc x_node 30) <(last_record out.nc x_node 30)
    "$STAGGER" check --grid format1.nc --order 4
    "$STAGGER" run --restart format1.ck --t-end 0.2
    [ "$(values format1.nc time | xargs)" = "0 0.1 0.2" ]
    ncdump -h format1.nc | grep -F "stagger_format = 1"
}

with_netcdf "the default fill value of every type is missing" default_fill_values_are_missing
with_netcdf "valid ranges are honoured, packed or not" valid_ranges_are_honoured
with_netcdf "string attributes are honoured" string_attributes_are_honoured
with_netcdf "an HDF5 user block is skipped" a_user_block_is_skipped
with_netcdf "missing velocities mean rest, and the run says so" missing_velocities_mean_rest
with_netcdf "other names are found, or mapped" other_names_are_found
with_netcdf "masked land is refused" masked_land_is_refused
with_netcdf "the output carries the input's units and date" output_carries_the_units
with_netcdf "a faint wave takes the same steps" a_faint_wave_takes_the_same_steps
with_netcdf "an ocean takes the same steps in km, m and cm" an_ocean_takes_the_same_steps_in_any_unit
with_netcdf "one thin row does not limit the step" one_thin_row_does_not_limit_the_step
if [ "$order" = 4 ]; then
    with_netcdf "output of format 1 is read and continued" format_1_still_opens
else
    skip "output of format 1 is read and continued" "it needs order 4"
fi
