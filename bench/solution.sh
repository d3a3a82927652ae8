#!/bin/bash
# usage: solution.sh FOLDER STAGGER BASELINE
# Time to solution: default runs of two builds of the command, in alternating turns. Prints a Markdown
# table, and keeps that as FOLDER/solution.md. A figure is the median of the turns' ratios of
# `seconds`. CASES is a regular expression for rows, as in "linear skew 80x80 8 short 1".
set -euo pipefail
shopt -s inherit_errexit
. bench/turns.sh
tolerance=1e-8
layout='| %13s | %7s | %9s | %5s | %5s | %7s | %5s | %9s | %11s | %8s | %8s | %6s | %6s | %17s | %7s |\n'

# MODEL GRID CELLS TARGET SHORT. A short run ends at SHORT over the cells along an axis, which takes
# the baseline about twenty steps. Small grids also make the whole default run.
small_cases='linear uniform 80x80 2.5 27
linear skew 80x80 2.5 8.9
linear uniform 160x160 2.5 27
shallow-water skew 160x160 2 8.4
euler skew 160x160 2 8.3'
large_cases='linear uniform 2048x2048 2.5 27
linear skew 2048x2048 2.5 8.9
linear skew 96x96x96 3 12.2
shallow-water skew 1024x1024 2 8.4
euler skew 1024x1024 2 8.3
shallow-water skew 64x64x64 2.5 11.5'

# shellcheck disable=SC2016 # the variables are jq's
summary=$in_turns'
    $turns[0] as [$old, $new] |
    ($turns | map(.[0].seconds / .[1].seconds) | median) as $gain |
    [($turns | length), $new.method, "\($old.evaluations) \($new.evaluations)",
     ($turns | map(.[0].seconds) | median), ($turns | map(.[1].seconds) | median), $gain,
     $old.error, $new.error,
     if $new.error > 1.02 * $old.error + $tolerance then "WORSE"
     elif $gain < $target then "MISSED" else "held" end] | join(" ")'

# row MODEL GRID CELLS TARGET SHORT ORDER LENGTH THREADS
# shellcheck disable=SC2059 # the layout is shared with the heading
row() {
    local end=() result count method old new before after gain old_error new_error verdict
    [[ "$1 $2 $3 $6 $7 $8" =~ ${CASES:-.} ]] || return 0
    [ "$7" = whole ] || end=(--t-end "$(jq -n "$5 / ${3%%x*}")")
    result=$(OMP_NUM_THREADS=$8 turns run --model "$1" --grid "$2" --cells "$3" --order "$6" "${end[@]}" |
        jq -sr --argjson target "$4" --argjson tolerance "$tolerance" "$summary")
    read -r count method old new before after gain old_error new_error verdict <<<"$result"
    printf "$layout" "$1" "$2" "$3" "$6" "$7" "$8" "$count" "$method" "$old, $new" \
        "$(printf %.3g "$before")" "$(printf %.3g "$after")" "$(printf %.2f "$gain")" "$4" \
        "$(printf '%.2e %.2e' "$old_error" "$new_error")" "$verdict"
}

# rows CASES LENGTHS
rows() {
    local words order length count
    while read -ra words; do
        for order in 8 6; do
            for length in $2; do
                for count in $threads; do row "${words[@]}" "$order" "$length" "$count"; done
            done
        done
    done <<<"$1"
}

# shellcheck disable=SC2059
table() {
    printf "$layout" model grid cells order run threads turns method evaluations 's before' 's now' \
        faster target errors verdict
    printf "$layout" -: -: -: -: -: -: -: -: -: -: -: -: -: -: -:
    rows "$small_cases" 'whole short'
    rows "$large_cases" short
}

mkdir -p "$folder"
printf '\n%s %s\n' "Time to solution against $baseline." \
    'WORSE is an error above 1.02 times its error plus the tolerance.' >&2
table | tee "$folder/solution.new"
mv "$folder/solution.new" "$folder/solution.md"
