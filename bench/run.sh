#!/bin/bash
# usage: run.sh PART FOLDER PROGRAM
# One part of `make bench`. It prints a Markdown table, and keeps that as FOLDER/PART.md.
set -euo pipefail
shopt -s inherit_errexit
part=$1 folder=$2 program=$3
threads=${THREADS:-1 2} all_orders=${ORDERS:-2 4 6 8}
most_threads=$(tr ' ' '\n' <<<"$threads" | sort -n | tail -1)
models=(linear compressible shallow-water euler)

# table HEADING...: lays out lines of comma-separated cells as they come. Spaces in front of a
# heading widen its column.
table() {
    local headings=("$@") cells rule=() heading
    for heading; do rule+=("$(printf '%*s:' $((${#heading} - 1)) '' | tr ' ' -)"); done
    table_row "$@"
    table_row "${rule[@]}"
    while IFS=, read -ra cells; do table_row "${cells[@]}"; done
}

table_row() {
    local heading cell
    for heading in "${headings[@]}"; do
        cell=${1-}
        printf '| %*s%s ' $((${#heading} > ${#cell} ? ${#heading} - ${#cell} : 0)) '' "$cell"
        shift || true
    done
    echo '|'
}

# rows PROGRAM: awk over CSV, with the names and functions of columns.awk.
rows() {
    awk -F, -v OFS=, -v machine="$folder/machine.csv" "$(cat bench/columns.awk)
        $1"
}

# with_loops WORK MODEL GRID DIM N ORDER: measures Stagger, and the plain loops if there are any.
with_loops() {
    local objects loops
    objects=$(bench/loops/build.sh "${loops_folder:-$folder/loops}" rate "$2" "$3" "$4" "$6")
    mapfile -t loops < <(printf '%s' "$objects")
    "$program" "$1" "$threads" "${@:2}" "${loops[@]}"
}

# The order that the manual reports, or else the highest that was built.
main_order() {
    "$program" orders | awk '$1 == 8 { has = 1 } { last = $1 } END { print has ? 8 : last }'
}

part_machine() {
    echo 'The machine: bytes read and written in a copy, and fused multiply-adds.' >&2
    "$program" machine "$threads" >"$folder/machine.csv"
    local processor compiler
    compiler=$(${CC:-cc} -v 2>&1 | sed -En 's/.*(gcc|clang) version ([0-9.]+).*/\1 \2/p')
    processor=$(sed -n 's/^model name[^:]*: //p' /proc/cpuinfo | tr -d , | sed -n 1p)
    while IFS=, read -r count bytes flops; do
        printf '%s,%s,%s,%.1f,%.1f\n' "${processor:=$(uname -m)}" "$compiler" "$count" \
            "$(calculate "$bytes / 1e9")" "$(calculate "$flops / 1e9")"
    done <"$folder/machine.csv" |
        table "$(printf '%36s' processor)" '    compiler' threads '  GB/s' GFLOP/s
}

calculate() {
    awk "BEGIN { print ($1) }"
}

kernel_cases() {
    local small=([1]=16384 160 32) large=([1]=2097152 1024 96) orders main model dim grid order
    orders=$("$program" orders) main=$(main_order)
    for model in "${models[@]}"; do
        for dim in 1 2 3; do
            for grid in uniform skew; do
                for order in $orders; do echo "$model $grid $dim ${small[dim]} $order"; done
                echo "$model $grid $dim ${large[dim]} $main"
            done
        done
    done
}

part_kernels() {
    echo 'Kernels: million cells a second in a right-hand side, in the same by plain loops, and' \
        'per stage of an rdpk49 step. A grid that fits in cache can pass 100% of the bandwidth.' >&2
    kernel_cases | while read -ra words; do
        with_loops both "${words[@]}" | rows 'END { kernel_rows() }'
    done | table '        model' '   grid' '  cells' order threads '  rate' GFLOP/s 'of peak' \
        '  GB/s' 'of memory' ' loops' ratio '  step'
}

# against_loops ORDER: for each line of MODEL GRID DIM N.
against_loops() {
    while read -ra words; do
        with_loops rate "${words[@]}" "$1" | rows 'END { loop_rows() }'
    done | table '        model' '   grid' cells order threads Stagger ' loops' ratio
}

part_loops() {
    echo 'Right-hand sides against plain loops, in million cells a second.' >&2
    printf 'linear %s\n' {uniform,skew}' 2 '{512,4096} | against_loops "$(main_order)"
}

part_avx2() {
    echo 'An AVX2 build against plain loops built for AVX2, in million cells a second.' >&2
    local loops_folder=$folder/avx2/loops
    printf '%s\n' 'linear uniform '{'2 160','2 512','2 4096','3 128'} \
        {linear,shallow-water}' skew 2 512' | against_loops 8
}

part_small() {
    echo 'Small grids: right-hand sides a second, against the 2230 of the paper at 40x40; and the' \
        'speed of whole steps on two threads over that on one, which noise moves by 5%.' >&2
    local order count
    order=$(main_order)
    local problems=('linear uniform' 'linear skew' 'shallow-water skew' 'euler skew') problem
    for problem in "${problems[@]}"; do
        printf '%s\n' "$problem "{'1 1000','2 20','2 40','2 80','2 160','3 16'}
    done |
        while read -ra words; do
            for count in 1 2 1 2 1 2; do "$program" both "$count" "${words[@]}" "$order"; done |
                rows 'END { small_row() }'
        done | table '        model' '   grid' cells order 'one thread' 'two threads' \
        'over the paper' 'two over one' target '      '
}

part_setup() {
    echo 'Set-up on the skew grid, from nothing to a solver with a state.' >&2
    local order model dim n count target seconds
    order=$(main_order)
    while read -r model dim n count target; do
        seconds=$("$program" setup "$count" "$model" skew "$dim" "$n" "$order")
        echo "$model,$dim,$n,$count,$seconds,$target" | rows '{ setup_row() }'
    done <<END | table '        model' cells threads seconds 'µs a cell' target '      '
shallow-water 2 1024 1
shallow-water 2 1024 $most_threads
shallow-water 2 2048 $most_threads 3
linear 2 2048 $most_threads 3
shallow-water 3 64 1
shallow-water 3 64 $most_threads
shallow-water 3 128 $most_threads 20
linear 3 128 $most_threads 20
END
}

part_memory() {
    echo "Peak resident bytes a cell of \`stagger run --method rdpk49\` at 2048x2048." >&2
    local orders model grid target order
    orders=$(tr ' ' '\n' <<<"$all_orders" | sort -n | sed -n '1p;/^8$/p;$p' | uniq)
    printf '%s\n' 'linear uniform 150' 'shallow-water skew 600' | while read -r model grid target; do
        for order in $orders; do
            OMP_NUM_THREADS=$most_threads command time -f "$model,$grid,$order,%M,$target" \
                -o "$folder/memory.csv" "$program" run --model "$model" --grid "$grid" \
                --cells 2048x2048 --order "$order" --method rdpk49 --t-end 1e-6 >/dev/null
            rows '{ memory_row(2048 * 2048) }' <"$folder/memory.csv"
        done
    done | table '        model' '   grid' order 'bytes a cell' target '      '
}

# solve ORDER N METHOD [TOLERANCE]: prints the error and the seconds.
solve() {
    OMP_NUM_THREADS=$most_threads "$program" run --model linear --grid skew --t-end 1 --json \
        --order "$1" --cells "$2x$2" --method "$3" ${4:+--tol "$4"} |
        tr -d ' "{}' | tr , '\n' |
        awk -F: '{ value[$1] = $2 } END { print value["error"], value["seconds"] }'
}

# Refines until the error nears rounding or even chebyshev takes long. Each tolerance keeps
# the time error well below that of the grid, which is all that chebyshev leaves.
precision_curves() {
    local order=$1 error n result seconds tolerance method
    for n in 24 32 48 64 96 128 192 256 384; do
        result=$(solve "$order" "$n" chebyshev)
        echo "chebyshev,$order,$n,,${result/ /,}"
        read -r error seconds <<<"$result"
        tolerance=$(calculate "$error < 1e-11 ? 1e-13 : $error / 100")
        for method in kg48 dop853 dopri5 rdpk49; do
            result=$(solve "$order" "$n" "$method" "$tolerance")
            echo "$method,$order,$n,$tolerance,${result/ /,}"
        done
        [ "$(calculate "$error > 1e-10 && $seconds < 0.15")" = 1 ] || break
    done
}

part_precision() {
    echo "The quickest way to each error, for linear waves on skew; see $folder/precision.svg." >&2
    local order
    {
        echo method,order,n,tolerance,error,seconds
        for order in $all_orders; do precision_curves "$order"; done
    } >"$folder/precision.csv"
    gnuplot -e "folder = '$folder'; orders = '$all_orders'" bench/plots/precision.gp
    rows 'NR > 1 { note_precision() } END { precision_rows() }' <"$folder/precision.csv" |
        table 'error below' order cells method tolerance seconds
}

mkdir -p "$folder"
echo >&2
"part_$part" | tee "$folder/$part.new"
mv "$folder/$part.new" "$folder/$part.md"
