#!/bin/bash
# usage: publish.sh FOLDER PAGE IMAGES
# Copies the charts and the long tables of FOLDER to IMAGES, the tables as CSV. Then fills the page
# between each line <!-- NAME --> and the next <!-- end -->: with digest.awk's short table of those
# CSV files if it has one of that name, and else with FOLDER/NAME.md. What has not been measured
# stays as it is.
set -euo pipefail
folder=$1 page=$2 images=$3
long_tables=(ratios solution release kernels loops avx2 small setup memory embed)
digested=("${long_tables[@]}" peers-solution)
fillings=$(mktemp -d)
trap 'rm -rf "$fillings"' EXIT

# as_csv MARKDOWN: its table without the targets and verdicts, which are for whoever tunes.
as_csv() {
    awk -F ' *[|] *' '
        !/^[|]/ || /^[-|: ]+$/ { next }
        !rows++ { for (i = 2; i < NF; i++) if ($i !~ /^(target|verdict|)$/) kept[++columns] = i }
        {
            gsub(/,/, "")
            for (k = 1; k <= columns; k++) printf "%s%s", $kept[k], k < columns ? "," : "\n"
        }
    ' "$1"
}

copy_results() {
    local file name
    mkdir -p "$images"
    for file in peers.svg roofline.svg precision.svg peers.csv peers-solution.csv programs/{programs,features,trace}.csv; do
        [ -s "$folder/$file" ] || continue
        cp "$folder/$file" "$images"
        echo "updated: $images/${file##*/}" >&2
    done
    for name in "${long_tables[@]}"; do
        [ -s "$folder/$name.md" ] || continue
        as_csv "$folder/$name.md" >"$images/$name.csv"
        echo "updated: $images/$name.csv" >&2
    done
}

# filling NAME: prints what belongs under that marker, or nothing.
filling() {
    local sources=() name
    for name in "${digested[@]}"; do
        [ ! -f "$images/$name.csv" ] || sources+=("$images/$name.csv")
    done
    if [[ " ${digested[*]} " == *" $1 "* ]]; then
        awk -F, -v table="$1" -f "$(dirname "$0")/digest.awk" "${sources[@]}" </dev/null
    elif [ -f "$folder/$1.md" ]; then
        cat "$folder/$1.md"
    fi
}

filled_page() {
    awk -v folder="$fillings" '
        $0 == "<!-- end -->" { replacing = 0 }
        !replacing { print }
        /^<!-- [a-z0-9-]+ -->$/ && $2 != "end" {
            file = folder "/" $2
            while ((getline line <file) > 0) {
                print line
                replacing = 1
            }
            print (replacing ? "filled: " : "not measured, so kept: ") $2 >"/dev/stderr"
        }
        END { exit replacing }
    ' "$page"
}

copy_results
sed -En 's/^<!-- ([a-z0-9-]+) -->$/\1/p' "$page" | while read -r name; do
    filling "$name" >"$fillings/$name"
done
filled_page >"$page.new" || {
    rm -f "$page.new"
    echo "publish.sh: cannot update $page; each table in it must end with <!-- end -->" >&2
    exit 1
}
mv "$page.new" "$page"
