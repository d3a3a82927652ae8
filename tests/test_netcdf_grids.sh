#!/usr/bin/env bash
# What a NetCDF file says about its axes, coordinates and faces.
# shellcheck disable=SC2016 # formulas for awk
# shellcheck source=tests/netcdf.sh
. tests/netcdf.sh

centred="double density(y, x), u(y, x), v(y, x);"
c_grid="double density(y, x), u(y, xf), v(yf, x);"
x_all=$(points 25 0 1/24) y_all=$(points 17 0 1/16)
x_high=$(points 24 1/24 1/24) y_high=$(points 16 1/16 1/16)

backwards() {
    tr -d ' ' <<<"$1" | tr , '\n' | tac | paste -sd ,
}

coordinates_give_the_size() {
    local lx=6 ly=2 x y
    x=$(points 24 -3+1/8 1/4) y=$(points 16 10+1/16 1/8)
    write "x = 24; y = 16;" "double x(x), y(y); $centred" "x = $x; y = $y; $(flow "$x" "$y")"
    start
    is_the_wave
    said "a grid of 6 by 2 from x, y"
    jq -e '.error < 2e-3' result
    start --length 6x2
    refuses 2 "coordinates give 6 along i" start --length 5x2
    start --grid uniform
    said "1 by 1, not from x, y"
}

length_sizes_what_has_no_coordinates() {
    local lx=6 ly=2
    write "x = 24; y = 16;" "int x(x); $centred" "x = $(points 24 0 1); $(flow "$(points 24 1/8 1/4)" "$(points 16 1/16 1/8)")"
    refuses 2 "no coordinate gives the size of the cells along y" start
    start --length 6x2
    is_the_wave
    "$STAGGER" grid --grid skew --cells 6x5 --length 3x0.5 --order "$order" --output out.nc --overwrite
    has_attribute "periods = 3., 0., 0., 0.5"
    refuses 2 "but the grid has 24x16 cells" start --length 1x2x3
    refuses 2 "not a decimal comma" start --length 1,5
    refuses 2 "expected positive lengths" start --length 2x
}

coordinates_may_descend() {
    local x_back y_back
    x_back=$(backwards "$x") y_back=$(backwards "$y")
    plain
    write "x = 24; y = 16;" "double x(x), y(y); $centred" "x = $x; y = $y_back; $(flow "$x" "$y_back")"
    start
    ends_as plain.nc
    said "y reversed"
    write "i = 24; j = 16;" "double x(j, i), y(j, i), density(j, i), u(j, i), v(j, i);" \
        "x = $(table a "$x_back" "$y"); y = $(table b "$x" "$y"); $(flow "$x_back" "$y")"
    start
    ends_as plain.nc
}

attributes_name_the_axes() {
    local attributes turned="cos(2 * pi * (a + b))"
    plain
    for attributes in 'p:axis = "X"; q:axis = "Y";' 'string q:cartesian_axis = "Y";' \
        'p:standard_name = "projection_x_coordinate";' ''; do
        write "p = 24; q = 16;" "double p(p), q(q), density(p, q), u(p, q), v(p, q); $attributes" \
            "p = $x; q = $y; density = $(table "$turned" "$y" "$x");
             u = $(table "$turned / sqrt(2)" "$y" "$x"); v = $(table "$turned / sqrt(2)" "$y" "$x");"
        if [ "$attributes" ]; then start; else start --variable x=p; fi
        ends_as plain.nc
    done
    write "x = 16; y = 24;" 'double x(x), y(y), density(x, y), u(x, y), v(x, y); x:axis = "Y"; y:axis = "X";' \
        "x = $y; y = $x; $(flow "$x" "$y")"
    start
    ends_as plain.nc
}

records_and_single_levels_are_no_axes() {
    local length attribute zeros
    zeros=$(table 0 "$x" "$y")
    plain
    while read -r length attribute; do
        write "n = $length; depth = 1; x = 24; y = 16;" \
            "double n(n), density(n, depth, y, x), u(n, depth, y, x), v(n, y, x); $attribute" \
            "n = 0, 60; $(flow "$x" "$y" | sed "s/= /= $zeros, /g")"
        start
        ends_as plain.nc
        said "record 1 of n"
    done <<-'END'
		unlimited n:units = "seconds since 2001-01-01";
		unlimited
		2 n:units = "days since 2001-01-01";
		2 n:units = "s";
		2 n:axis = "T";
		2 n:standard_name = "time";
	END
    write "n = 2; x = 24; y = 16;" "double density(n, y, x), u(n, y, x), v(n, y, x);" \
        "$(flow "$x" "$y" | sed "s/= /= $zeros, /g")"
    refuses 2 "say --variable z=n or --variable time=n" start
    start --variable time=n
    ends_as plain.nc
    write "y = unlimited; x = 24;" "$centred" "$(flow "$x" "$y")"
    start
    ends_as plain.nc
}

# on_faces X-FACES Y-FACES [X Y]
on_faces() {
    local xc=${3:-$x} yc=${4:-$y}
    write "x = 24; y = 16; xf = $(tr , '\n' <<<"$1" | wc -l); yf = $(tr , '\n' <<<"$2" | wc -l);" \
        "double x(x), y(y), xf(xf), yf(yf); $c_grid" \
        "x = $xc; y = $yc; xf = $1; yf = $2; $(flow "$xc" "$yc" "$1" "$2")"
    start || return
    ends_as staggered.nc
}

coordinates_tell_the_faces() {
    staggered
    on_faces "$x_low" "$y_low"
    said "u on lower faces, v on lower faces"
    refuses 2 "--faces contradicts" start --faces upper
    on_faces "$x_high" "$y_all"
    on_faces "$(backwards "$x_low")" "$(backwards "$y_high")" "$(backwards "$x")" "$(backwards "$y")"
    on_faces "$(backwards "$x_all")" "$y_high" "$(backwards "$x")"
    refuses 2 "neither the centres nor the faces" on_faces "$(points 24 1/16 1/24)" "$y_low"
}

attributes_and_lengths_tell_the_faces() {
    local equal="x = 24; y = 16; xf = 24; yf = 16;"
    staggered
    write "$equal" "$c_grid int xf(xf), yf(yf); xf:c_grid_axis_shift = -0.5; yf:c_grid_axis_shift = 0.5;" \
        "xf = $(points 24 0 1); yf = $(points 16 0 1); $(flow "$x" "$y" "$x_low" "$y_high")"
    start --length 1
    ends_as staggered.nc
    write "a = 24; b = 16; c = 24; d = 16;" 'double density(b, a), u(b, c), v(d, a); int mesh;
        mesh:cf_role = "grid_topology"; mesh:node_dimensions = "c d";
        mesh:face_dimensions = "a: c (padding: high) b:d (padding:low)";' "$(flow "$x" "$y" "$x_low" "$y_high")"
    start
    ends_as staggered.nc
    write "x = 24; y = 16; xf = 25; yf = 17;" "$c_grid" "$(flow "$x" "$y" "$x_all" "$y_all")"
    start
    ends_as staggered.nc
    write "$equal" "$c_grid" "$(flow "$x" "$y" "$x_low" "$y_low")"
    refuses 2 "say --faces lower, upper or none" start
    start --faces lower
    ends_as staggered.nc
    write "x = 24; y = 16;" "$centred" "$(flow "$x" "$y" "$x_high" "$y_high")"
    start --faces upper
    ends_as staggered.nc
}

other_staggerings_are_refused() {
    write "x = 2; y = 2; xf = 3; yf = 3;" "double density(y, x), u(yf, x);" ""
    refuses 2 "only a velocity may be, along its own axis" start
    write "x = 2; y = 2; xf = 3;" "double density(y, x), u(y, xf), v(y, x);" ""
    refuses 2 "lies on faces, but v(y=2, x=2) at the centres" start
    write "x = 2; xf = 3;" "double density(x), u(xf);" "density = 1, 1; u = 1, 2, 3;"
    refuses 2 "u is 1 on a first face along xf and 3 on the last" start --ends periodic
}

reads_oceananigans() {
    staggered
    write "x_caa = 24; x_faa = 24; y_aca = 16; y_afa = 17; z_aac = 1; z_aaf = 2; time = unlimited;" \
        'double x_caa(x_caa), x_faa(x_faa), y_aca(y_aca), y_afa(y_afa), z_aac(z_aac), z_aaf(z_aaf),
         eta(time, z_aac, y_aca, x_caa), u(time, z_aac, y_aca, x_faa), v(time, z_aac, y_afa, x_caa),
         w(time, z_aaf, y_aca, x_caa); x_caa:units = "m"; x_faa:units = "m"; u:units = "m/s";' \
        "x_caa = $x; x_faa = $x_low; y_aca = $y; y_afa = $y_all; z_aac = -0.5; z_aaf = -1, 0;
         $(flow "$x" "$y" "$x_low" "$y_all" | sed s/density/eta/)"
    refuses 2 "choose one with --variable density=NAME" start
    start --variable density=eta
    ends_as staggered.nc
    said "not used: w"
    write "xC = 30;" "double xC(xC), density(xC);" "xC = $(points 30 -5/48 1/24); density = $(points 30 1 0);"
    refuses 2 "xC seems to have a halo of 3 cells" start
    start --variable x=xC
    write "xC = 28;" "double density(xC);" "density = $(points 28 0 1 's % 24');"
    refuses 2 "xC seems to have a halo of 2 cells" start
}

reads_mom6() {
    staggered
    write "xh = 24; xq = 24; yh = 16; yq = 16; zl = 1; Time = unlimited;" \
        'double xh(xh), xq(xq), yh(yh), yq(yq), zl(zl), h(Time, zl, yh, xh), uo(Time, zl, yh, xq), vo(Time, zl, yq, xh);
         xh:units = "km"; xq:units = "km"; yh:units = "kilometers"; yq:units = "k"; zl:units = "kg m-3";
         uo:units = "m s-1"; vo:units = "cm s-1";' \
        "xh = $(table a/1e3 "$x" 0); xq = $(table a/1e3 "$x_high" 0); yh = $(table a/1e3 "$y" 0);
         yq = $(table a/1e3 "$y_high" 0); h = $(wave rho "$x" "$y"); uo = $(wave u "$x_high" "$y");
         vo = $(wave v "$x" "$y_high" "100 * f");"
    start --variable density=h
    ends_as staggered.nc
    said "1 by 1 m (converted from km)"
}

reads_mitgcm() {
    staggered
    write "X = 24; Xp1 = 25; Y = 16; Yp1 = 17; Z = 1; T = unlimited;" \
        'double X(X), Xp1(Xp1), Y(Y), Yp1(Yp1), Eta(T, Y, X), U(T, Z, Y, Xp1), V(T, Z, Yp1, X), Temp(T, Z, Y, X);
         X:units = "meters"; X:long_name = "longitude of cell center";' \
        "X = $x; Xp1 = $x_all; Y = $y; Yp1 = $y_all;
         $(flow "$x" "$y" "$x_all" "$y_all" | sed 's/density/Eta/; s/u =/U =/; s/v =/V =/')"
    start --variable density=Eta
    ends_as staggered.nc
    said "not used: Temp"
}

reads_roms() {
    local xr yr
    xr=$(points 26 -1/48 1/24) yr=$(points 18 -1/32 1/16)
    staggered
    write "xi_rho = 26; xi_u = 25; xi_v = 26; eta_rho = 18; eta_u = 18; eta_v = 17; s_rho = 3; ocean_time = unlimited;" \
        'double x_rho(eta_rho, xi_rho), y_rho(eta_rho, xi_rho), mask_rho(eta_rho, xi_rho), zeta(ocean_time, eta_rho, xi_rho),
         ubar(ocean_time, eta_u, xi_u), vbar(ocean_time, eta_v, xi_v), u(ocean_time, s_rho, eta_u, xi_u);
         x_rho:units = "meter"; y_rho:units = "meter"; ubar:units = "meter second-1";' \
        "x_rho = $(table a "$xr" "$yr"); y_rho = $(table b "$xr" "$yr"); mask_rho = $(table "(b > 0)" "$xr" "$yr");
         zeta = $(wave rho "$xr" "$yr"); ubar = $(wave u "$x_all" "$yr"); vbar = $(wave v "$xr" "$y_all");"
    start --variable density=zeta
    ends_as staggered.nc
    said "without the boundary points of xi_rho"
    start --variable density=zeta,u=none,v=none
    jq -e '.cells == "24x16"' result
}

has_nodes() {
    small "$2" '$1 - $2' <(last_record out.nc x_node 25) <(tr -d ' ' <<<"$1" | tr , '\n')
}

reads_stretching() {
    local map="s + 0.04 * sin(2 * pi * s + 1)" xs nodes middles
    xs=$(points 24 1/48 1/24 "$map") nodes=$(points 25 0 1/24 "$map")
    middles=$(points 24 1/48 1/24 "s + 0.04 * sin(2 * pi * s + 1) * cos(pi / 24)")
    write "x = 24; y = 16;" "double x(x), y(y); $centred" "x = $xs; y = $y; $(flow "$xs" "$y")"
    start
    is_the_wave
    has_nodes "$nodes" 1e-8
    write "x = 24; y = 16; two = 2;" "double x(x), y(y), x_b(x, two); x:bounds = \"x_b\"; $centred" \
        "x = $middles; y = $y; $(flow "$xs" "$y")
         x_b = $(table "(s = a + b) + 0.04 * sin(2 * pi * s + 1)" "0, $(points 1 1/24 0)" "$x_low");"
    start
    has_nodes "$nodes" 1e-14
    write "x = 24; y = 16; xf = 24; yf = 17;" "double x(x), y(y), xf(xf); $c_grid" \
        "x = $middles; y = $y; xf = ${nodes%,*}; $(flow "$xs" "$y" "${nodes%,*}" "$y_all")"
    start
    is_the_wave
    has_nodes "$nodes" 1e-14
    write "x = 3;" "double x(x), density(x);" "x = 1, 3, 2; density = 1, 1, 1;"
    refuses 2 "x must rise or fall steadily" start
}

reads_curved_coordinates() {
    local bent="a + 0.03 * sin(2 * pi * b)" rho
    rho="cos(2 * pi * ($bent + b))"
    write "i = 24; j = 16;" 'double east(j, i), north(j, i), density(j, i), u(j, i), v(j, i);
        east:standard_name = "projection_x_coordinate"; north:standard_name = "projection_y_coordinate";' \
        "east = $(table "$bent" "$x" "$y"); north = $(table b "$x" "$y"); density = $(table "$rho" "$x" "$y");
         u = $(table "$rho / sqrt(2)" "$x" "$y"); v = $(table "$rho / sqrt(2)" "$x" "$y");"
    start
    is_the_wave 4e-3
    refuses 2 "the grid is not orthogonal" start --faces lower
    write "i = 2; j = 2; four = 4;" 'double x(j, i), y(j, i), xb(j, i, four), yb(j, i, four), density(j, i);
        x:bounds = "xb"; y:bounds = "yb";' "x = 0.5, 2, 0.5, 2; y = 0.5, 0.5, 1.5, 1.5; density = 1, 1, 1, 1;
        xb = 1, 1, 0, 0, 3, 3, 1, 1, 1, 1, 0, 0, 3, 3, 1, 1; yb = 0, 1, 1, 0, 0, 1, 1, 0, 1, 2, 2, 1, 1, 2, 2, 1;"
    start --t-end 0
    [ "$(values out.nc x_node | xargs)" = "0 1 3 0 1 3 0 1 3" ]
}

# A square that is turned and mirrored: along its own lines, the wave is that on the unit box.
velocities_follow_orthogonal_lines() {
    staggered
    write "X = 24; Xp1 = 25; Y = 16; Yp1 = 17;" "double XG(Yp1, Xp1), YG(Yp1, Xp1), density(Y, X), u(Y, Xp1), v(Yp1, X);" \
        "XG = $(table "0.6 * a + 0.8 * b" "$x_all" "$y_all"); YG = $(table "0.8 * a - 0.6 * b" "$x_all" "$y_all");
         $(flow "$x" "$y" "$x_all" "$y_all")"
    start
    said "along the grid lines"
    small 1e-7 '$1 - $2' <(last_record out.nc density) <(last_record staggered.nc density)
}

reads_an_upright_plane() {
    local depths
    depths=$(table -a "$(backwards "$y")" 0 | tr , '\n' | awk '{ print $1 + 1 }' | paste -sd ,)
    plain
    write "x = 24; y = 1; z = 16;" 'double x(x), z(z), density(z, y, x), u(z, y, x), v(z, y, x), w(z, y, x); z:positive = "down";' \
        "x = $x; z = $depths; $(flow "$x" "$(backwards "$y")" | sed 's/v =/w =/')"
    start
    is_the_wave
    said "not used: v"
    write "x = 24; z = 16;" "double density(z, x), u(z, x), v(z, x);" "$(flow "$x" "$y")"
    refuses 2 "say --variable velocity_z=NAME" start
    start --variable w=v
    ends_as plain.nc
    write "i = 24; j = 16;" "double density(j, i), u(j, i), v(j, i), w(j, i);" "$(flow "$x" "$y" | sed 's/v =/w =/')"
    echo "25 1 17 $(table a "$x_all" "$y_all") 425*7 $(table b "$x_all" "$y_all")" >plane.xyz
    start --grid plane.xyz
    ends_as plain.nc
}

reads_three_dimensions() {
    local z="0.25, 0.75" low="0, 0.5"
    write "x = 3; y = 2; z = 2; xf = 4; zf = 2;" "double x(x), y(y), z(z), zf(zf), density(z, x, y), u(z, y, xf), w(zf, y, x);" \
        "x = 5, 3, 1; y = $z; z = $z; zf = $low; density = $(points 12 1 1); u = $(points 16 2 0); w = $(points 12 3 0);"
    start --t-end 0
    [ "$(values out.nc density | xargs)" = "5 3 1 6 4 2 11 9 7 12 10 8" ]
    small 1e-14 '($1 - 2)^2 + $2^2 + ($3 - 3)^2' <(values out.nc velocity_x) <(values out.nc velocity_y) <(values out.nc velocity_z)
    has_attribute "periods = 6., 0., 0., 0., 1., 0., 0., 0., 1."
}

single_precision_gives_the_uniform_grid() {
    local east north
    east=$(points 24 524200.37 10) north=$(points 16 4194250.3 10)
    write "x = 24; y = 16;" "float x(x), y(y); $centred" "x = $east; y = $north; $(flow "$x" "$y")"
    start
    has_attribute "periods = 240., 0., 0., 160."
    jq -e '.error != null' result
    east=$(points 25 524200.37 10) north=$(points 17 4194250.3 10)
    write "i = 24; j = 16; i_node = 25; j_node = 17;" "float x_node(j_node, i_node), y_node(j_node, i_node), density(j, i);" \
        "x_node = $(table a "$east" "$north"); y_node = $(table b "$east" "$north"); density = $(wave rho "$x" "$y");"
    start
    has_attribute "periods = 240., 0., 0., 160."
    jq -e '.error != null' result
    write "i = 25; j = 17;" "float x(j, i), y(j, i);" "x = $(table "5e5 + 240 * a * cos(1) - 160 * b * sin(1)" "$x_all" "$y_all");
        y = $(table "5e6 + 240 * a * sin(1) + 160 * b * cos(1)" "$x_all" "$y_all");"
    "$STAGGER" check --grid in.nc --order "$order" --model linear --json | jq -e '.stretching < 1 + 1e-9'
}

degrees_are_no_lengths() {
    local variables
    plain
    for variables in 'double x(x), y(y); x:units = "degrees_east"; y:units = "degrees_north";' \
        'double x(x), y(y); x:standard_name = "longitude"; y:units = "degree";'; do
        write "x = 24; y = 16;" "$variables $centred" "x = $(points 24 3 2); y = $(points 16 60 -1); $(flow "$x" "$(backwards "$y")")"
        refuses 2 "longitude or latitude" start
        said "--length"
        start --length 1
        ends_as plain.nc
    done
    write "i = 2; j = 3;" "double lon(j, i), lat(j, i), density(j, i);" "lon = 1, 2, 1, 2, 1, 2; lat = 1, 1, 2, 2, 3, 3;"
    refuses 2 "longitude or latitude" start
}

lines_make_a_grid_file() {
    write "x = 25; y = 17;" 'double x(x), y(y); x:units = "km"; y:units = "km";' "x = $(table a/1e3 "$x_all" 0); y = $(table a/1e3 "$y_all" 0);"
    mv in.nc grid.nc
    plain
    write "x = 24; y = 16;" "$centred u:units = \"m/s\";" "$(flow "$x" "$y")"
    start --grid grid.nc
    ends_as plain.nc
}

with_netcdf "coordinates give the grid's size and origin" coordinates_give_the_size
with_netcdf "--length sizes what has no coordinates" length_sizes_what_has_no_coordinates
with_netcdf "coordinates may descend" coordinates_may_descend
with_netcdf "attributes name the axes, before names do" attributes_name_the_axes
with_netcdf "records and single levels are no axes" records_and_single_levels_are_no_axes
with_netcdf "coordinates tell the faces of a C-grid" coordinates_tell_the_faces
with_netcdf "and so do COMODO, SGRID, lengths and --faces" attributes_and_lengths_tell_the_faces
with_netcdf "other staggerings, and ends that differ, are refused" other_staggerings_are_refused
with_netcdf "the layout of Oceananigans is read" reads_oceananigans
with_netcdf "and that of MOM6, in mixed units" reads_mom6
with_netcdf "and that of MITgcm" reads_mitgcm
with_netcdf "and that of ROMS" reads_roms
with_netcdf "stretching comes from centres, bounds or faces" reads_stretching
with_netcdf "curved grids come from centres or bounds" reads_curved_coordinates
with_netcdf "face velocities follow the lines of an orthogonal grid" velocities_follow_orthogonal_lines
with_netcdf "an x-z plane takes u and w" reads_an_upright_plane
with_netcdf "a 3D C-grid is read in any order" reads_three_dimensions
with_netcdf "single-precision map coordinates give the uniform grid" single_precision_gives_the_uniform_grid
with_netcdf "longitudes and latitudes are no lengths" degrees_are_no_lengths
with_netcdf "a line for each axis makes a grid file" lines_make_a_grid_file
