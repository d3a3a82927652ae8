#!/usr/bin/env bash
# The tables of the pair for waves are those that its derivation prints.
# shellcheck source=tests/tap.sh
. tests/tap.sh

numbers() {
    grep -oE -- '-?[0-9]+\.[0-9]{6,}'
}

# The search ends near its optimum, at a point that depends a little on the processor's rounding.
tables_agree() {
    OPENBLAS_NUM_THREADS=1 "$PYTHON" -B gen/methods/derive_pair.py | numbers >"$scratch/derived"
    sed -n '/kg48_recurrence\[\]/,/exponent/p' src/lib/methods.c | numbers | paste - "$scratch/derived" |
        awk '{ print } NF != 2 || ($1 - $2) ^ 2 > 1e-4 ^ 2 { bad = 1 } END { exit bad || NR < 60 }'
}
check 'the derivation gives the tables of kg48' tables_agree
