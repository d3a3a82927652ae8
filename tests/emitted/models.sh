# shellcheck shell=bash
# Sourced after tests/emitted/arrays.sh, whose settings it shares: emits a model, and compares it
# with the library.

# model NAME TYPE GRID ORDER GAMMA TRACER SHAPE...: GAMMA is 0 where it does not apply. A variable
# `ends` lists wall or periodic for each axis.
model() {
    local name=$1 type=$2 grid=$3 order=$4 gamma=$5 tracer=$6 cells shape options=()
    local -A numbers=([linear]=0 [compressible]=1 [shallow-water]=2 [euler]=3)
    local -A kinds=([uniform]=1 [oblique]=4 [left-handed]=5)
    local letters=${ends-} walls=0 axis
    letters=${letters//wall/ww} letters=${letters//periodic/pp} letters=${letters//,/}
    for axis in 0 1 2; do [ "${letters:2*axis:1}" != w ] || walls=$((walls + (1 << axis))); done
    shift 6
    IFS=x read -ra cells <<<"$1"
    [ "$grid" = uniform ] || options+=(--grid curvilinear)
    [ -z "$letters" ] || options+=(--ends "${ends-}")
    [ "$tracer" = 0 ] || options+=(--tracer)
    [ "$gamma" = 0 ] || options+=(--equation "$([ "$gamma" = 1 ] && echo isothermal || echo polytropic)")
    "$STAGGER_GEN" kernel --op "$name" --type "$type" --order "$order" --dim "${#cells[@]}" \
        --prefix my --out "${scratch:?}" "${options[@]}"
    ${compiler:?} "${strict[@]:?}" "${flags[@]:?}" -I"$scratch" -DDIM="${#cells[@]}" -DREAL="$type" \
        -DCURVILINEAR=$((kinds[$grid] > 1)) -DWALLED=$walls "$scratch/my.c" \
        tests/emitted/check_model.c -lm -o "$scratch/check_model"
    for shape; do
        IFS=x read -ra cells <<<"$shape"
        "$BUILD/tests/model_case" "${numbers[$name]}" "${kinds[$grid]}" "$order" "$gamma" "$tracer" \
            "${letters:-pppppp}" "${cells[@]}" >"$scratch/case"
        run "$scratch/check_model" <"$scratch/case"
    done
}
