#!/usr/bin/env bash
# Runs the commands of docs/tutorial.md as they stand there.
# shellcheck source=tests/tap.sh
. tests/tap.sh

follow_the_tutorial() {
    PATH=$(realpath "$BUILD"):$(dirname "$PYTHON"):$PATH
    # shellcheck disable=SC2016
    sed -n '/^```sh$/,/^```$/{/^```/!p}' docs/tutorial.md >"$scratch/commands"
    cp examples/tutorial/* "$scratch"
    cd "$scratch"
    bash -e commands | tee printed
    [ "$(echo harbour_*.png)" = "$(echo harbour_000{0..4}.png)" ]
    [ -s gauges.png ]
    ncdump -h harbour.nc | grep -F "(5 currently)"
    awk '/^mass drift:/ { small = $3 < 1e-13 } END { exit !small }' printed
    # Shoaling and the reflection each raise the 2 cm that comes in.
    awk '/^highest at the quay:/ { fair = $5 > 0.02 && $5 < 0.12 } END { exit !fair }' printed
}

check "the tutorial goes from Python to a picture" follow_the_tutorial
