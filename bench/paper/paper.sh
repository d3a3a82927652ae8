#!/bin/bash
# usage: paper.sh BUILD
# Reruns the paper's experiments, and writes results, tables and plots to BUILD/paper.
set -eu -o pipefail
export LC_ALL=C

build=$1
here=$(cd "$(dirname "$0")" && pwd)
out=${PAPER_OUTPUT:-$build/paper}
sides=${PAPER_CELLS:-10 20 40 80 160}
orders=${PAPER_ORDERS:-2 4 6 8}
tolerances=${PAPER_TOLERANCES:-1e-05 1e-06 1e-07 1e-08 1e-09 1e-10 1e-11 1e-12}
cost_side=${PAPER_COST_CELLS:-40}
jobs=${PAPER_JOBS:-$(nproc)}
# The paper has 10 for both, which on 160x160 cells takes the assembled schemes an hour.
published_end=${PAPER_PUBLISHED_END:-1}
galerkin_end=${PAPER_GALERKIN_END:-0.25}

# A run is a line: TABLE SCHEME MODEL GRID END TOLERANCE SIDE ORDER. END `half` is half the shock time.

# error_runs SCHEME MODEL GRID END [LARGEST_SIDE]
error_runs() {
    local side order tolerance
    for side in $sides; do
        [ "$side" -le "${5:-$side}" ] || continue
        for order in $orders; do
            tolerance=1e-11
            # As in the paper, the smallest errors need more.
            [ "$2 $3" = "linear uniform" ] && ((side >= 160 && order >= 6)) && tolerance=1e-13
            echo "errors $1 $2 $3 $4 $tolerance $side $order"
        done
    done
}

# drift_runs SCHEME MODEL END
drift_runs() {
    local tolerance grid
    for tolerance in $tolerances; do
        for grid in uniform skew; do
            echo "drifts $1 $2 $grid $3 $tolerance 20 4"
        done
    done
}

list_runs() {
    local model end grid
    error_runs galerkin linear uniform 10
    error_runs galerkin linear skew "$galerkin_end"
    error_runs matrix-free linear uniform 10
    error_runs matrix-free linear skew 10
    error_runs published linear skew "$published_end"
    [ "$published_end" = 10 ] || error_runs matrix-free linear skew "$published_end"
    error_runs published compressible skew half 80
    for model in compressible shallow-water; do
        for end in half shock; do
            for grid in uniform skew; do
                error_runs matrix-free "$model" "$grid" "$end"
            done
        done
    done
    drift_runs galerkin linear 10
    drift_runs published linear 10
    drift_runs published compressible shock
    drift_runs matrix-free shallow-water shock
}

# run BUILD followed by a run's words: prints those words and the results as a line of CSV.
run() {
    set -e -o pipefail
    local stagger=$1/stagger end=()
    shift
    [ "$5" = half ] || end=(--t-end "$5")
    OMP_NUM_THREADS=1 "$stagger" run --scheme "$2" --model "$3" --grid "$4" "${end[@]}" --tol "$6" \
        --method dop853 --cells "$7x$7" --order "$8" --json |
        jq -er --arg run "$*" '$run / " " + [.error, .mass_drift, .momentum_drift, .energy_drift,
                                             .steps, .evaluations, .seconds] | join(",")' ||
        exit 255 # stops xargs
}
export -f run

# The longest runs start first, to keep all cores busy; the results return to the list's order.
run_all() {
    list_runs >"$out/runs.txt"
    echo "Making $(wc -l <"$out/runs.txt") runs, $jobs at a time." >&2
    sort -s -k7,7nr -k8,8nr "$out/runs.txt" |
        xargs -L 1 -P "$jobs" bash -c 'run "$@"' run "$build" |
        awk -F, 'NR == FNR { order[$0] = NR; next }
                 { print order[$1 " " $2 " " $3 " " $4 " " $5 " " $6 " " $7 " " $8], $0 }' \
            "$out/runs.txt" - | sort -n | cut -d' ' -f2
}

# These are timed, so they run alone.
run_costs() {
    local scheme
    for scheme in matrix-free published galerkin; do
        run "$build" costs "$scheme" linear skew "$published_end" 1e-11 "$cost_side" 8
    done
}

mkdir -p "$out"
{
    echo table,scheme,model,grid,end,tolerance,side,order,error,mass,momentum,energy,steps,evaluations,seconds
    run_costs
    run_all
} >"$out/results.new"
mv "$out/results.new" "$out/results.csv"
OMP_NUM_THREADS=1 "$build/bench/paper/profile" >"$out/profiles.dat"
for part in errors drifts runs; do
    awk -v part=$part -f "$here/tables.awk" "$here"/paper-{errors,losses}.csv "$out/results.csv" >"$out/$part.md"
done
"$build/bench/paper/cost" "$cost_side" "${sides##* }" >"$out/cost.md"
{
    printf '# The experiments of arXiv 1901.02264\n\n## Errors\n\n%s\n' "$(<"$out/errors.md")"
    printf '\n## Conservation\n\n%s\n' "$(<"$out/drifts.md")"
    printf '\n## Cost\n\n%s\n\n%s\n' "$(<"$out/runs.md")" "$(<"$out/cost.md")"
} >"$out/tables.md"
cp "$here/paper-errors.csv" "$out"
(cd "$out" && gnuplot -e "orders = '$orders'" "$here/plots.gp" && rm paper-errors.csv runs.txt)
cat "$out/tables.md"
echo
echo "These tables, the plots and results.csv are in $out."
