#!/usr/bin/env bash
# Includes run one way: a layer knows only those before it, and no modules form a circle. A module
# is a source file with its header. Run it from the top of the tree.
set -eu -o pipefail

# A file's layer is the one with the longest of these beginnings. Commas join folders of one layer.
generator='gen/ gen/weights/ gen/graph/ gen/language/ gen/recipes/ gen/schedule/ gen/emit/ gen/command/'
product='src/stagger src/lib/,templates/ src/lib/sweep/ src/lib/solver/ src/io/,src/reference/,src/assembled/ src/cli/'
# All that the generator may know of the library.
shared='src/stagger.h src/lib/terms.h'

# Prints FILE HEADER for each include of one of the project's headers.
includes() {
    grep -rHE --include='*.[ch]' '^\s*#\s*include\s*"' gen src templates |
        while IFS='"' read -r start name _; do
            for folder in "$(dirname "${start%%:*}")" gen src templates; do
                [ -f "$folder/$name" ] || continue
                echo "${start%%:*} $(realpath --relative-to=. "$folder/$name")"
                break
            done
        done
}

wrong_ways() {
    awk -v order="$product $generator" -v shared=" $shared " '
        function layer(file,    layers, starts, i, j, longest, found) {
            split(order, layers, " ")
            for (i in layers)
                for (j = split(layers[i], starts, ","); j > 0; j--)
                    if (index(file, starts[j]) == 1 && length(starts[j]) > longest) {
                        longest = length(starts[j])
                        found = i + 0
                    }
            return found
        }
        !layer($1) { print $1 " is in no layer"; next }
        layer($2) > layer($1) { print $1 " includes " $2 ", of a later layer" }
        $1 ~ /^gen/ && $2 ~ /^src/ && !index(shared, " " $2 " ") {
            print $1 " includes " $2 ", which the library does not share"
        }'
}

circles() {
    sed -E 's/\.[ch]( |$)/\1/g' | { LC_ALL=C tsort 2>&1 >/dev/null || true; } |
        sed 's/.*contains a loop:/these include each other in a circle:/; s/^tsort:/   /'
}

edges=$(includes)
faults=$(wrong_ways <<<"$edges" && circles <<<"$edges")
[ -z "$faults" ] || { echo "$faults" >&2 && exit 1; }
