#!/usr/bin/env bash
# The emitted operators on plain arrays against plain loops. Other compilers and instruction sets
# are in .ci/extra/emitted.sh.
. tests/tap.sh
. tests/emitted/arrays.sh

between_points() {
    emit double 1 --op stencil --offsets -3/2..3/2
    each_axis stencil 0 0 1 4 -2,-1,0,1 -0.5
}

fitted_to_a_band() {
    emit double 1 --op grad --order 8 --band 7/2
    grep -F "fitted to a band of 3.5 cells" "$scratch/my.h"
    grep -F -- "--order 8 --band 7/2" "$scratch/my.h"
    "$STAGGER_GEN" weights --order 8 --staggered --band 3.5 --format c >"$scratch/weights.h"
    cat >"$scratch/fitted.c" <<'END'
#include "my.h"
#include "weights.h"
#include <assert.h>
#include <math.h>
int main(void)
{
    const size_t n[] = {40};
    const double h[] = {1};
    const int periodic[] = {MY_PERIODIC}, closed[] = {MY_CLOSED}, wall[] = {MY_WALL};
    double in[40] = {[20] = 1}, out[41];
    assert(my_grad(n, h, periodic, in, out) == MY_SUCCESS);
    for (int j = 0; j < 8; j++)
        assert(out[23 - j] == weights[j]);
    for (int i = 0; i < 40; i++)
        in[i] = pow((i + 0.5) / 4, 8);
    assert(my_grad(n, h, closed, in, out) == MY_SUCCESS);
    assert(fabs(out[2] - 2 * pow(0.5, 7)) < 1e-12); /* one-sided Taylor weights, at order 8 */
    assert(my_grad(n, h, wall, in, out) == MY_BAD_ARGUMENT);
}
END
    $compiler "$scratch"/{fitted,my}.c -lm -o "$scratch/fitted"
    run "$scratch/fitted"
}

check "the checker builds" build_checker
check "a first derivative, 1D" centred double 1 8 1 9
check "a fourth derivative, 1D, float" centred float 1 4 4 7
check "a third derivative, 2D" centred double 2 2 3 5
check "a staggered second derivative, 1D" staggered double 1 4 2 6
check "a staggered first derivative, 2D, order 2" staggered float 2 2 1 2
check "interpolation, 1D, order 16" interpolate double 1 16
check "interpolation, 3D, order 2" interpolate double 3 2
check "an upwind stencil" custom double 2 3 1 -2,-1,0,1 0
check "a stencil with gaps, about another point" custom double 1 2 2 -2,0,1,2 0.25
check "a stencil wholly on one side" custom double 1 3 0 1,2,3 0
check "a stencil wholly on the other side" custom float 1 2 1 -3,-2,-1 0
check "a stencil on half-integers" between_points
check "a gradient that is fitted to a band" fitted_to_a_band
check "curl, 2D" curl double 2 4
check "curl, 3D" curl float 3 4

flags=(-O2 -fopenmp)
case $(uname -m) in x86_64) flags+=(-march=native) ;; esac
check "grad, 1D, wider than two vectors" grad double 1 20
check "the Laplacian, 2D, float" laplacian float 2 8
check "the Laplacian, 3D" laplacian double 3 8
check "grad, 3D" grad double 3 4
check "div, 3D" div double 3 6
