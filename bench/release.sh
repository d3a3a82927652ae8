#!/bin/bash
# usage: release.sh FOLDER STAGGER BASELINE
# No rate may get slower: `stagger bench` of two builds at order 8, in alternating turns. Prints a
# Markdown table, and keeps that as FOLDER/release.md. A figure is the median of the turns' ratios.
# CASES is a regular expression for rows, as in "linear skew 160x160 1".
set -euo pipefail
shopt -s inherit_errexit
. bench/turns.sh
layout='| %13s | %7s | %9s | %7s | %5s | %5s | %5s | %7s |\n'

# shellcheck disable=SC2016 # the variables are jq's
summary=$in_turns'
    def gain(f): $turns | map((.[1] | f) / (.[0] | f)) | median;
    gain(.rhs_cells_per_second) as $rate |
    "\($turns | length) \($rate) \(gain(.step_cells_per_second)) " +
    if $rate < 1 then "MISSED" else "held" end'

# row MODEL GRID CELLS THREADS
# shellcheck disable=SC2059 # the layout is shared with the heading
row() {
    local result count rate step verdict
    [[ "$*" =~ ${CASES:-.} ]] || return 0
    result=$(OMP_NUM_THREADS=$4 turns bench --model "$1" --grid "$2" --cells "$3" --order 8 \
        --seconds 0.05 | jq -sr "$summary")
    read -r count rate step verdict <<<"$result"
    printf "$layout" "$@" "$count" "$(printf %.2f "$rate")" "$(printf %.2f "$step")" "$verdict"
}

# shellcheck disable=SC2059
table() {
    local words count
    printf "$layout" model grid cells threads turns rate step verdict
    printf "$layout" -: -: -: -: -: -: -: -:
    printf '%s\n' {linear,shallow-water,euler}' '{uniform,skew}' '{16384,40x40,160x160,512x512,32x32x32} |
        while read -ra words; do
            for count in $threads; do row "${words[@]}" "$count"; done
        done
}

mkdir -p "$folder"
printf '\nSpeed over that of %s.\n' "$baseline" >&2
table | tee "$folder/release.new"
mv "$folder/release.new" "$folder/release.md"
