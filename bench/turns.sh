# shellcheck shell=bash disable=SC2034 # the scripts that source this use its variables
# What the races between two builds of the command share. Their arguments: FOLDER STAGGER BASELINE.
folder=$1 stagger=$2 baseline=$3
threads=${THREADS:-1 2} most_turns=${TURNS:-5} patience=${SECONDS_A_ROW:-2}

# turns ARGUMENT...: a JSON object for each run, the baseline's first. Long rows get fewer turns.
turns() {
    local turn start=$SECONDS
    for ((turn = 0; turn < most_turns && (turn == 0 || SECONDS - start < patience); turn++)); do
        "$baseline" "$@" --json
        "$stagger" "$@" --json
    done
}

# The start of a jq program for those objects, which pairs them in $turns.
# shellcheck disable=SC2016 # the variables are jq's
in_turns='def median: sort | (.[(length - 1) / 2 | floor] + .[length / 2 | floor]) / 2;
    [range(0; length; 2) as $i | .[$i:$i + 2]] as $turns |'
