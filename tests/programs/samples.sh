# shellcheck shell=bash
# Sourced after tests/emitted/arrays.sh, whose settings it shares.

# sample SEED: a random program against the interpreter; see check_program.c.
sample() {
    local options plain=() check=$BUILD/tests/check_program
    "$check" "$1" | tee "${scratch:?}/sample.stg"
    grep -q '^region' "$scratch/sample.stg" || plain=(-DPLAIN)
    read -ra options <"$scratch/sample.stg"
    options=(kernel --program "$scratch/sample.stg" "${options[@]:1}" --prefix my --out "$scratch")
    "$STAGGER_GEN" "${options[@]}"
    "$STAGGER_GEN" "${options[@]}" --dump interface >"$scratch/interface" 2>/dev/null
    ${compiler:?} "${strict[@]:?}" "${flags[@]:?}" -fopenmp -fPIC -include tests/programs/forced.h \
        -c "$scratch/my.c" -o "$scratch/my.o"
    $compiler "${flags[@]}" "${plain[@]}" -fopenmp -fPIC -shared -I"$scratch" tests/programs/glue.c \
        "$scratch/my.o" -lm -o "$scratch/my.so"
    OMP_WAIT_POLICY=passive "$check" "$1" "$scratch/my.so" <"$scratch/interface"
}
