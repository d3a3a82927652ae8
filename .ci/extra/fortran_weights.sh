#!/usr/bin/env bash
# What `weights --format fortran` prints is standard Fortran, and holds the rounded weights.
. tests/tap.sh

# reads_back ARRAY KEY OPTION...: the array has the numbers that JSON has under that key, in order.
reads_back() {
    cd "$scratch"
    "$STAGGER_GEN" weights "${@:3}" --format fortran >declarations.inc
    "$STAGGER_GEN" weights "${@:3}" --format json | jq "$2 | flatten | .[]" >expected
    cat >check.f90 <<END
implicit none
include 'declarations.inc'
real($1_kind), allocatable :: expected(:)
allocate (expected(size($1)))
read (*, *) expected
if (any(pack($1, .true.) /= expected)) error stop 1
end
END
    gfortran -std=f2008 -pedantic -Werror check.f90 -o check
    ./check <expected
}

check "a short stencil, in float" reads_back weights .decimal --derivative 2 --order 2 --type float
check "more weights than one statement can hold" reads_back weights .decimal --order 600
check "a closure" reads_back derivative_to_faces .decimal.derivative_to_faces --closure --order 12
