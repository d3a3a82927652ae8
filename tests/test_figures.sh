#!/usr/bin/env bash
# The command against figures from elsewhere, and against the orders and invariants it promises.
# shellcheck source=tests/command.sh
. tests/command.sh
export OMP_NUM_THREADS=1

# The rows of the tables with over 2000 cells take minutes, so `make test-figures` runs those.
rows=${1:-small}
is_wanted() {
    [ "$rows" = "$([ $((${1//x/*})) -le 2000 ] && echo small || echo large)" ]
}

# paper_entry CELLS ORDER ERROR. The paper's three smallest errors lie a little below those of exact
# time integration, and the tolerance keeps our own time error well below each.
paper_entry() {
    local expected="$3; 0.005"
    case $1,$2 in
    80x80,8) expected="$3 * 1.04; 0.01" ;;
    160x160,6) expected="$3 * 1.09; 0.01" ;;
    160x160,8) expected="$3 * 1.03; 0.01" ;;
    esac
    local digits=$((10#${3#*e-} + 6))
    holds ".error | near($expected)" run --model linear --grid uniform --cells "$1" --order "$2" \
        --tol "1e-$((digits < 14 ? digits : 14))"
}

# prototype_row MODEL GRID CELLS END ORDER:ERROR...
prototype_row() {
    local IFS=, pairs=("${@:5}") early=() tolerance=1e-10
    # The small errors of these long runs need the prototype's own tolerance.
    [ "$1,$2" != linear,uniform ] || tolerance=1e-12
    [ "$1,$4" != linear,1 ] || early=(--t-end 1)
    holds "(.t | near($4; 1e-7)) and
           ([[.runs[].error], [${pairs[*]#*:}]] | transpose | all(.[1] as \$x | .[0] | near(\$x; 0.01)))" \
        converge --model "$1" --grid "$2" --cells "$3" --order "${pairs[*]%:*}" \
        --tol "$tolerance" "${early[@]}"
}

while read -ra row; do
    is_wanted "${row[0]}" || continue
    for order in 2 4 6 8; do
        check_with $order "the paper's error on ${row[0]} at order $order" \
            paper_entry "${row[0]}" $order "${row[order / 2]}"
    done
done < <(grep -v '^#' tests/data/paper-linear-uniform.txt)

while read -ra row; do
    is_wanted "${row[2]}" || continue
    check_with 2,4,6,8 "the prototype's errors for ${row[*]:0:3}" prototype_row "${row[@]}"
done < <(grep -v '^#' tests/data/wave-errors.txt)

# basin_row CASE CELLS ORDER ERROR
basin_row() {
    local tolerance=1e-11 drift=1e-9
    [ "$1" != dam-break ] || tolerance=1e-7 drift=1e-6
    [ "$1,$2,$3" != eddy,96x96,8 ] || tolerance=1e-13 # its error is below 1e-10
    holds "(.error | near($4; 0.02)) and (.mass_drift | below(1e-13)) and
           (.energy_drift | below($drift)) and .momentum_drift == null" \
        run --case "$1" --cells "$2" --order "$3" --tol $tolerance
}

while read -ra row; do
    is_wanted "${row[1]}" || continue
    check_with "${row[2]}" "the prototype's error for ${row[*]:0:3}" basin_row "${row[@]}"
done < <(grep -v '^#' tests/data/basin-errors.txt)

[ "$rows" = small ] || exit 0

# With exact time integration the error is 6.2e-10; at this tolerance SciPy's DOP853 gives 6.38e-10.
check_with 8 'order 8 on 160x160 gives about 6.2e-10' \
    holds '.t == 10 and .error > 6.1e-10 and .error < 6.4e-10' \
    run --model linear --grid uniform --cells 160x160 --order 8 --tol 1e-13

# converges ORDER CELLS ARGUMENT...: the density, and the tracer if there is one.
converges() {
    holds ".runs[-1] | [.rate, (select(has(\"tracer_rate\")) | .tracer_rate)] | all(near($1; 0.1))" \
        converge --grid skew --order "$1" --cells "$2" --tol 1e-10 "${@:3}"
}

for model in shallow-water euler; do
    check_with 4 "vortex converges for $model" \
        converges 4 80x80,100x100 --model $model --case vortex --tracer --t-end 0.02
done
check_with 8 'vortex converges at order 8' \
    converges 8 120x120,160x160 --model shallow-water --case vortex --t-end 0.02
check_with 8 'pulse converges to the FFTW solution' converges 8 60x60,80x80 --case pulse --t-end 0.2
while read -ra parameters; do
    check_with 4 "wave and its tracer converge for ${parameters[*]}" \
        converges 4 120,160 --tracer --model "${parameters[@]}"
done <<'END'
compressible --c 2 --rho0 3
compressible --gamma 1.7
shallow-water --g 9.81
euler --gamma 1
euler --gamma 3 --c 0.5
END
check_with 4 'wave converges for linear --c 2 --rho0 3' converges 4 120,160 --c 2 --rho0 3 --t-end 0.3

conserves() {
    local model=$1 end=shock method before=1
    [ "$model" != linear ] || end=10
    local run=(run --model "$model" --grid skew --cells 20x20 --order 4 --t-end "$end")
    for method in dop853 dopri5 rdpk49 kg48 auto; do
        holds '([.mass_drift, .momentum_drift, .energy_drift] | all(below(1e-13))) and
               .t == (.shock_time // 10) and (.error | below(1))' \
            "${run[@]}" --method $method --relax --tol 1e-5
    done
    # At looser tolerances than these, stability sets the step.
    for tolerance in 1e-9 1e-11 1e-13; do
        holds "([.mass_drift, .momentum_drift] | all(below(1e-13))) and
               (.energy_drift | below($before / 5))" "${run[@]}" --method dop853 --tol $tolerance
        before=$(jq '.energy_drift | fabs' "$scratch/result.json")
    done
}

for model in linear compressible shallow-water euler; do
    check_with 4 "$model conserves mass, momentum and energy" conserves $model
done
for model in compressible shallow-water euler; do
    check_with 4 "$model conserves a tracer" \
        holds '(.tracer_mass_drift | below(1e-13)) and (.tracer_variance_drift | below(1e-11))' \
        run --model $model --grid skew --cells 21x19 --order 4 --tracer --tol 1e-13
done
