#!/usr/bin/env bash
# The emitted right-hand sides against the library's. Other compilers and instruction sets are in
# .ci/extra/emitted.sh.
. tests/tap.sh
. tests/emitted/arrays.sh
. tests/emitted/models.sh

built=" ${TEST_ORDER:-4} "
order=4
[[ $built = *" 4 "* ]] || read -r order _ <<<"$built"

flags=(-O0 -fopenmp)
check "linear, 1D, every short length" model linear double uniform "$order" 0 0 {2..20} 9001
check "linear, curvilinear 3D, float" model linear float oblique "$order" 0 0 9x18x7
check "compressible, isothermal, 3D" model compressible double uniform "$order" 1 1 5x3x4 21x20x20
check "compressible, polytropic, curvilinear 1D" model compressible float oblique "$order" 1.3 0 37
check "shallow water, left-handed 2D" model shallow-water double left-handed "$order" 0 1 23x17
check "shallow water, curvilinear 3D" model shallow-water double oblique "$order" 0 0 9x7x11
check "euler, polytropic, curvilinear 2D" model euler double oblique "$order" 1.6 0 19x24
check "euler, isothermal, 2D, float" model euler float uniform "$order" 1 1 3x2 530x17

# between ENDS ARGUMENT...: the same with walls.
between() {
    ends=$1 model "${@:2}"
}

if [ "$order" -le 4 ]; then
    check "linear, walls, 1D" between wall linear double uniform "$order" 0 0 8 9 41
    check "shallow water, walls, left-handed 2D" between wall,wall shallow-water double left-handed "$order" 0 1 23x17
    check "euler, walls, 2D, float" between periodic,wall euler float uniform "$order" 1.6 0 3x8 330x37
    check "compressible, walls, curvilinear 3D" between wall,periodic,wall compressible double oblique "$order" 1 0 11x7x12
fi
refused_ends() {
    local emit=("$STAGGER_GEN" kernel --op linear --dim 2 --prefix my --out "$scratch")
    refuses 2 "periodic or wall, not 'open'" "${emit[@]}" --order 4 --ends open,wall
    refuses 2 'one for each of the 2 axes' "${emit[@]}" --order 4 --ends wall,wall,wall
    refuses 2 'walls exist up to order 12' "${emit[@]}" --order 14 --ends wall
}
check "ends that a model cannot have are refused" refused_ends
