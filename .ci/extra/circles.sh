#!/usr/bin/env bash
# The check of includes finds each kind of fault, in small trees made for it.
. tests/tap.sh
checker=$PWD/.ci/includes.sh

# tree FILE:HEADER...: checks a tree with these includes.
tree() {
    local pair
    cd "$(mktemp -d -p "$scratch")"
    mkdir -p gen/{graph,emit} src/lib/{sweep,solver} src/cli templates
    touch gen/{graph,emit}/{a,b}.h src/lib/{sweep,solver}/a.h src/cli/{a,b,c}.h src/lib/{terms,grid}.h
    for pair; do echo "#include \"${pair#*:}\"" >>"${pair%:*}"; done
    "$checker"
}

check "includes that run one way pass" tree gen/emit/a.c:emit/a.h gen/emit/a.h:graph/a.h \
    gen/graph/a.h:lib/terms.h src/cli/a.c:cli/b.h src/cli/b.h:lib/solver/a.h
check "a circle through sources" refuses 1 'in a circle' \
    tree src/cli/a.c:cli/b.h src/cli/b.c:c.h src/cli/c.h:cli/a.h
check "a later stage" refuses 1 'gen/graph/a.c includes gen/emit/b.h' tree gen/graph/a.c:emit/b.h
check "a higher layer" refuses 1 'of a later layer' tree src/lib/sweep/a.c:../solver/a.h
check "the library's own header" refuses 1 'does not share' tree gen/emit/a.c:lib/grid.h
