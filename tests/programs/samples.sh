# shellcheck shell=bash
# Sourced after tests/emitted/arrays.sh, whose settings it shares.

# sample SEED: a random program against the interpreter; see check_program.c.
sample() {
    local options ghosts check=$BUILD/tests/check_program
    "$check" "$1" | tee "${scratch:?}/sample.stg"
    read -ra options <"$scratch/sample.stg"
    options=(kernel --program "$scratch/sample.stg" "${options[@]:1}" --prefix my --out "$scratch")
    "$STAGGER_GEN" "${options[@]}"
    read -ra ghosts < <("$STAGGER_GEN" "${options[@]}" --dump interface 2>/dev/null |
        sed -n 's/true/1/g; s/false/0/g; /"along": null/s/.*"corners"//p' | tr -c '0-9' ' ' | xargs)
    ${compiler:?} "${strict[@]:?}" "${flags[@]:?}" -fopenmp -fPIC -include tests/programs/forced.h \
        -c "$scratch/my.c" -o "$scratch/my.o"
    $compiler "${flags[@]}" -fopenmp -fPIC -shared -I"$scratch" tests/programs/glue.c "$scratch/my.o" \
        -lm -o "$scratch/my.so"
    OMP_WAIT_POLICY=passive "$check" "$1" "$scratch/my.so" "${ghosts[@]}"
}
