#!/usr/bin/env bash
# The benchmarks' own machinery: that peers are checked, and figures land where they should.
# Nothing here depends on how long anything takes.
# shellcheck source=tests/tap.sh
. tests/tap.sh

measure=$BUILD/tests/measure
order=$("$measure" orders | awk '$1 == 4 || NR == 1 { order = $1 } END { print order }')
# No processor is named, so that the loops run wherever the tests do.
export COMPILERS=${CC##* } ARCH=-g0

# loops WORK MODEL GRID DIM: builds them unoptimised, which is quicker.
loops() {
    bench/compile.sh "$scratch/$1-$2-$3-$4/loops" "bench/loops/$2-$3-$4d.c" "-DORDER=$order" \
        "-DWORK=${1^^}"
}

agrees() {
    "$measure" "$1" 2 "$2" "$3" "$4" $((order + 9)) "$order" "$(loops "$@")" | tee "$scratch/csv"
    awk -F, '$8 == "loops" && $9 > 0 && $12 < 1e-11 { found++ } END { exit found != 1 }' "$scratch/csv"
}

for work in rate step; do
    for problem in 'linear uniform 2' 'linear uniform 3' 'linear skew 2' 'shallow-water skew 2'; do
        read -ra words <<<"$problem"
        check "plain loops agree with the solver: $work, ${problem}D" agrees "$work" "${words[@]}"
    done
done

for work in rk4 leapfrog; do
    for grid in uniform skew; do
        check "plain loops agree with the solver: $work, linear $grid 2D" agrees "$work" linear "$grid" 2
    done
done

# coarse_wave plan|solve ARGUMENT...
coarse_wave() {
    "$measure" "$1" 1 linear uniform 2 $((order + 12)) "$order" "${@:2}"
}

plan_is_of_a_default_run() {
    local n=$((order + 12)) error evaluations steps
    IFS=, read -r error _ evaluations steps < <(coarse_wave plan 1e-13)
    [ "$steps" = 0,0 ]
    "$STAGGER" run --model linear --cells "${n}x$n" --order "$order" --json |
        jq -e "(.error / $error - 1 | fabs) < 1e-8 and .evaluations == $evaluations"
}
check "a plan has the command's error, and no steps on too coarse a grid" plan_is_of_a_default_run

# nears_the_grids_error INTEGRATOR STEPS BOUND: the bound is that of so many steps' own error.
nears_the_grids_error() {
    local expected error
    IFS=, read -r expected _ < <(coarse_wave plan 0.5)
    IFS=, read -r error _ < <(coarse_wave solve "$1" "$2" "$(loops "$1" linear uniform 2)")
    jq -ne "($error - $expected | fabs) < $3"
}
check "in short steps of RK4, a peer ends with the solver's error" nears_the_grids_error rk4 4000 7e-6
check 'so it does by leapfrog' nears_the_grids_error leapfrog 20000 3e-4

# forecast_holds INTEGRATOR COLUMN: at the highest order, where the time error can dominate.
forecast_holds() {
    local order=$highest steps error allowed
    local wave=(1 linear uniform 2 28 "$order")
    allowed=$("$measure" plan "${wave[@]}" 0.5 | awk -F, '{ print 1.5 * $1 + 1e-3 }')
    steps=$("$measure" plan "${wave[@]}" "$allowed" | cut -d, -f"$2")
    IFS=, read -r error _ < <("$measure" solve "${wave[@]}" "$1" "$steps" "$(loops "$1" linear uniform 2)")
    echo "$steps steps give $error, for $allowed"
    jq -ne "$error < 1.1 * $allowed and $error > 0.9 * $allowed"
}
highest=$("$measure" orders | tail -1)
if [ "$highest" -ge 8 ]; then
    check 'the steps forecast for RK4 give about the error asked for' forecast_holds rk4 4
    check 'so do those for leapfrog' forecast_holds leapfrog 5
else
    skip 'forecasts of steps' 'no order from 8 up'
fi

if command -v python3 >/dev/null; then
    check 'the search finds what trying every plan would' \
        env PYTHONPATH=bench/peers python3 -B tests/bench_search.py
else
    skip 'the search for plans' 'no Python'
fi

unstable_steps() {
    coarse_wave solve rk4 100 "$(loops rk4 linear uniform 2)" | awk -F, '{ exit !($1 == "inf" || $1 > 1) }'
}
check 'unstable steps show in the error' unstable_steps

wrong_model_is_refused() {
    refuses 1 'differs from Stagger' \
        "$measure" rate 1 compressible uniform 2 32 "$order" "$(loops rate linear uniform 2)"
}
check 'a peer with other numbers is refused' wrong_model_is_refused

idle_peer_is_refused() {
    echo 'void peer_sweep(const void *job) { (void)job; }' >"$scratch/idle.c"
    refuses 1 'idle (' "$measure" rate 1 linear uniform 2 32 "$order" \
        "$(loops rate linear uniform 2)" "$(bench/compile.sh "$scratch/idle" "$scratch/idle.c")"
}
check "a peer cannot pass on another's results" idle_peer_is_refused

bad_arguments() {
    refuses 1 "unknown model 'wave'" "$measure" rate 1 wave uniform 2 32 "$order"
    refuses 1 'thread count' "$measure" rate 0 linear uniform 2 32 "$order"
    refuses 1 'between 0 and 1' coarse_wave plan 0
    refuses 1 'rk4 or leapfrog' coarse_wave solve rate 10 ./absent-peer.so
    refuses 1 'absent-peer.so' "$measure" rate 1 linear uniform 2 32 "$order" ./absent-peer.so
}
check 'bad arguments are named' bad_arguments

ratios() {
    printf 'rate,linear,skew,2,512,8,%s,100,48,0,\n' 1,stagger,1.3e8 1,loops,1e8 2,stagger,2e8 \
        2,loops,1.6e8 | awk -F, -v OFS=, "$(cat bench/columns.awk) END { loop_rows() }" |
        diff - <(printf 'linear,skew,512²,8,%s\n' 1,130,100,1.30 2,200,160,1.25)
}
check 'speeds are set against those of the loops on as many threads' ratios

publishing() {
    printf '%s\n' top '<!-- machine -->' old '<!-- end -->' '<!-- setup -->' kept '<!-- end -->' \
        >"$scratch/page.md"
    sed s/old/new/ "$scratch/page.md" >"$scratch/expected.md"
    echo new >"$scratch/machine.md"
    bench/publish.sh "$scratch" "$scratch/page.md" "$scratch/images"
    cmp "$scratch/page.md" "$scratch/expected.md"

    printf '%s\n' '<!-- machine -->' 'the rest' >"$scratch/page.md"
    refuses 1 'must end with' bench/publish.sh "$scratch" "$scratch/page.md" "$scratch/images"
    grep -q 'the rest' "$scratch/page.md"
}
check 'publishing replaces only the tables that were measured' publishing

long_tables() {
    local results=$scratch/results
    mkdir -p "$results/programs"
    echo 'program,ratio' >"$results/programs/programs.csv"
    printf '%s\n' 'A title.' '' '| operator | ratio |' '|---|--:|' '| div | 1.10 |' >"$results/embed.md"
    cat >"$results/solution.md" <<END
| model | grid | cells | order |   run | threads | evaluations | faster | target |    errors | verdict |
|    -: |   -: |    -: |    -: |    -: |      -: |          -: |     -: |     -: |        -: |      -: |
| euler | skew |   8x8 |     8 | short |       1 |    240, 130 |   2.10 |      2 | 1e-5 1e-5 |    held |
| euler | skew |   8x8 |     8 | short |       2 |    240, 130 |   0.90 |      2 | 1e-5 1e-5 |  MISSED |
| euler | skew |   8x8 |     6 | short |       2 |    240, 130 |   3.00 |      2 | 1e-5 2e-5 |   WORSE |
END
    printf '%s\n' '<!-- solution -->' '<!-- end -->' >"$scratch/page.md"
    bench/publish.sh "$results" "$scratch/page.md" "$scratch/images"
    diff - "$scratch/page.md" <<END
<!-- solution -->
| model | grid | cells | order 6, short | order 8, short |
|---|---|---|--:|--:|
| euler | skew | 8x8 | 3.00 (larger error) | 2.10 / **0.90** |
<!-- end -->
END
    grep -Fx 'euler,skew,8x8,8,short,2,240 130,0.90,1e-5 1e-5' "$scratch/images/solution.csv"
    printf '%s\n' operator,ratio div,1.10 | diff - "$scratch/images/embed.csv"
    cmp "$results/programs/programs.csv" "$scratch/images/programs.csv"
}
check 'long tables go to CSV and a digest to the page, both without targets' long_tables

peers_solution() {
    mkdir "$scratch/race"
    cat >"$scratch/race/peers-solution.csv" <<END
grid,threads,code,order,cells,method,evaluations,seconds,ratio
skew,1,stagger,16,61²,chebyshev,7000,0.6,1.00
skew,1,loops,16,64²,rk4,25000,2.4,4.00
skew,2,stagger,16,61²,chebyshev,7000,0.4,1.00
skew,2,loops,14,72²,rk4,25000,0.2,0.50
END
    printf '%s\n' '<!-- peers-solution -->' '<!-- end -->' >"$scratch/page.md"
    bench/publish.sh "$scratch/race" "$scratch/page.md" "$scratch/images"
    diff - "$scratch/page.md" <<END
<!-- peers-solution -->
| grid | code | order | cells | method | evaluations | seconds | over Stagger's |
|---|---|--:|--:|--:|--:|--:|--:|
| skew | stagger | 16 | 61² | chebyshev | 7000 | 0.6 / 0.4 |  |
| skew | loops | 16 / 14 | 64² / 72² | rk4 | 25000 | 2.4 / 0.2 | 4.00 / **0.50** |
<!-- end -->
END
    cmp "$scratch"/{race,images}/peers-solution.csv
}
check "time to solution is published with each side's choices" peers_solution

page_is_current() {
    mkdir "$scratch/nothing"
    cp docs/performance.md "$scratch/page.md"
    bench/publish.sh "$scratch/nothing" "$scratch/page.md" docs/images
    diff docs/performance.md "$scratch/page.md"
}
check "the manual's short tables are those of its CSV files" page_is_current
