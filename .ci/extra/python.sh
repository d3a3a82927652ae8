#!/usr/bin/env bash
# The Python package: installing it from an sdist, a wheel and git, its tests and its examples.
. tests/tap.sh

unset MFLAGS MAKELEVEL BUILD TEST_ORDER
export STAGGER_CACHE=$scratch/cache MPLCONFIGDIR=$scratch/matplotlib PYTHONDONTWRITEBYTECODE=1
export PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_QUIET=1
checkout=$PWD
# What is tested here is the layer above the C, so that is compiled in the quickest way.
export MAKEFLAGS=KERNEL_FLAGS= CFLAGS=-O0 OPENBLAS_NUM_THREADS=1

# fresh NAME: an environment without Stagger, which borrows the other packages to save their time.
fresh() {
    local packages='import sysconfig; print(sysconfig.get_path("purelib"))'
    "$PYTHON" -m venv --without-pip "$scratch/$1"
    "$PYTHON" -c "$packages" >"$("$scratch/$1/bin/python" -c "$packages")/borrowed.pth"
    PATH=$scratch/$1/bin:$PATH
    cd "$scratch"
}

# To install an sdist, pip makes this same wheel and installs that.
sdist_to_wheel() {
    "$PYTHON" -m hatchling build --target sdist --directory "$scratch/dist"
    fresh wheel
    ORDER=4 python -m pip wheel --no-deps --wheel-dir dist dist/stagger_stencils-*.tar.gz
    python -m pip install dist/stagger_stencils-*-py3-none-linux_*.whl
    python -c 'import stagger; print(stagger.__file__)' | grep -F "$scratch/wheel/"
}

passes() {
    cd "$scratch"
    STAGGER_CFLAGS=-O0 OMP_NUM_THREADS=2 \
        wheel/bin/python -m pytest -q -p no:cacheprovider -W error "$checkout/$1"
}

draws() {
    cd "$scratch"
    wheel/bin/python "$checkout/$1" picture.png
    head -c 4 picture.png | grep -a PNG
    rm picture.png
}

from_git() {
    fresh git
    ORDER=2 ARCH='' python -m pip install "git+file://$checkout"
    python -c 'import stagger
assert stagger.weights(2, 2) == (1, -2, 1)
assert stagger.Solver("linear", cells=8).order == 2'
}

without_gmp() {
    fresh bare
    CPPFLAGS=-nostdinc python -m pip install --no-build-isolation dist/stagger_stencils-*.tar.gz
}

check "the sdist gives a wheel, which installs" sdist_to_wheel
for file in tests/python/test_*.py; do
    check "$file" passes "$file"
done
for file in examples/python/*.py; do
    check "$file" draws "$file"
done
check "a missing system package is named" refuses 1 'libgmp-dev libmpfr-dev' without_gmp
if [ -e .git ]; then
    check "it installs from a git URL" from_git
else
    skip "it installs from a git URL" "this is not a git checkout"
fi
