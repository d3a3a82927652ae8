# shellcheck shell=bash disable=SC2119,SC2120
# Sourced by the tests of NetCDF input, in place of files.sh. They write files that hold a plane wave
# of speed 1 on 24x16 cells, and lists of numbers pass between them with commas.
# shellcheck source=tests/files.sh
. tests/files.sh

# points COUNT FIRST STEP [FORMULA of the point s]
points() {
    awk "BEGIN { pi = atan2(0, -1); for (n = 0; n < $1; n++) { s = ($2) + n * ($3)
        printf \"%s%.17g\", n ? \", \" : \"\", ${4:-s} } }"
}

# table FORMULA FAST SLOW: a formula of a and b, for each a in FAST and b in SLOW.
table() {
    awk -v fast="$2" -v slow="$3" "BEGIN { pi = atan2(0, -1); n = split(fast, A, \",\")
        m = split(slow, B, \",\"); for (j = 1; j <= m; j++) for (i = 1; i <= n; i++) {
        a = A[i] + 0; b = B[j] + 0; printf \"%s%.17g\", (i + j > 2 ? \", \" : \"\"), $1 } }"
}

lx=1 ly=1 # the wave's periods, which a test may change
x=$(points 24 1/48 1/24) y=$(points 16 1/32 1/16)
x_low=$(points 24 0 1/24) y_low=$(points 16 0 1/16)
export x y x_low y_low

# wave rho|u|v X Y [FORMULA of that value f]
wave() {
    local share=1
    [ "$1" = u ] && share="$ly / sqrt($lx^2 + $ly^2)"
    [ "$1" = v ] && share="$lx / sqrt($lx^2 + $ly^2)"
    table "(f = $share * cos(2 * pi * (a / $lx + b / $ly))) * 0 + (${4:-f})" "$2" "$3"
}

# flow X Y [U-X V-Y [FORMULA]]: the data of density, u and v, the last two perhaps on other points.
flow() {
    echo "density = $(wave rho "$1" "$2" "${5:-}"); u = $(wave u "${3:-$1}" "$2" "${5:-}");
        v = $(wave v "$1" "${4:-$2}" "${5:-}");"
}

# write DIMENSIONS VARIABLES DATA [KIND]: makes in.nc.
write() {
    echo "netcdf f { dimensions: $1 variables: $2 data: $3 }" | ncgen -k "${4:-nc4}" -o in.nc
}

# start OPTION...: runs in.nc to out.nc. The JSON goes to `result`, and the account to `said`.
start() {
    "$STAGGER" run --order "$order" --initial in.nc --t-end 0.3 --output out.nc --overwrite \
        --json "$@" 2>&1 >result | tee said >&2
}

said() {
    grep -F -- "$1" said
}

last_record() {
    ncdump -p 17,17 -v "$2" "$1" | sed '1,/^data:/d; s/.*=//' | tr -s ' ,;}' '\n' | grep . |
        tail -n "${3:-384}"
}

# small LIMIT FORMULA FILE...: the formula of the files' columns is that small, on every line.
small() {
    paste "${@:3}" | awk "BEGIN { pi = atan2(0, -1) } { e = $2; e = e < 0 ? -e : e; if (e > most) most = e }
        NF != $# - 2 { most = 1e9 } END { print \"off by\", most; exit !(NR > 0 && most <= $1) }"
}

# is_the_wave [LIMIT]: out.nc ends in the exact wave, at its own positions.
is_the_wave() {
    small "${1:-2e-3}" \
        "\$1 - cos(2 * pi * (\$2 / $lx + \$3 / $ly - 0.3 * sqrt(1 / $lx^2 + 1 / $ly^2)))" \
        <(last_record out.nc density) <(last_record out.nc x) <(last_record out.nc y)
}

# ends_as FILE [LIMIT]: out.nc ends in the same flow on the same points.
ends_as() {
    local name
    for name in density velocity_x velocity_y x y; do
        # shellcheck disable=SC2016
        small "${2:-1e-11}" '$1 - $2' <(last_record out.nc $name) <(last_record "$1" $name)
    done
}

write_plain() {
    write "x = 24; y = 16;" "double density(y, x), u(y, x), v(y, x);" "$(flow "$x" "$y")"
}

# Both leave the run that others are compared with in that file.
plain() {
    [ -e "$scratch/plain.nc" ] || { write_plain && start && is_the_wave && cp out.nc "$scratch/plain.nc"; }
    cp "$scratch/plain.nc" plain.nc
}

# Whole vectors on the faces go to the solver as they are.
staggered() {
    local x_high y_high
    if [ ! -e "$scratch/staggered.nc" ]; then
        x_high=$(points 24 1/24 1/24) y_high=$(points 16 1/16 1/16)
        write "i = 24; j = 16;" "double rho(j, i), u_iface(j, i), v_iface(j, i), u_jface(j, i), v_jface(j, i);" \
            "rho = $(wave rho "$x" "$y"); u_iface = $(wave u "$x_high" "$y"); v_iface = $(wave v "$x_high" "$y");
             u_jface = $(wave u "$x" "$y_high"); v_jface = $(wave v "$x" "$y_high");"
        start && is_the_wave && cp out.nc "$scratch/staggered.nc"
    fi
    cp "$scratch/staggered.nc" staggered.nc
}

has_attribute() {
    ncdump -h out.nc | grep -F -- "$1"
}
