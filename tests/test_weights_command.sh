#!/usr/bin/env bash
# stagger-gen weights: published values (Fornberg, Math. Comp. 51 (1988) 699), formats and errors.
. tests/tap.sh

weights() {
    "$STAGGER_GEN" weights "$@"
}

# prints EXPECTED OPTION...
prints() {
    [ "$(weights "${@:2}" | xargs | tee /dev/stderr)" = "$1" ]
}

long_one_sided() {
    weights --derivative 1 --offsets "$(seq -s, 0 16)" --format fraction >"$scratch/listed"
    [ "$(sed -n '1p;$p' "$scratch/listed" | xargs)" = "-2436559/720720 -1/16" ]
    weights --offsets 0..16 --format fraction | diff - "$scratch/listed"
    weights --order 16 --one-sided --format fraction | diff - "$scratch/listed"
}

odd_derivatives_have_no_centre() {
    [ "$(weights --order 512 --format fraction | sed -n 257p)" = 0 ]
    [ "$(weights --derivative 3 --order 8 --format hex | sed -n 6p)" = 0x0p+0 ]
}

most_points() {
    weights --derivative 1023 --offsets 0..1023 --format fraction >"$scratch/most"
    [ "$(sed -n '1,2p;1024,$p' "$scratch/most" | xargs)" = "-1 1023 1" ]
}

json_is_complete() {
    weights --derivative 2 --offsets 2,-1,0 --at 0.5 --format json | jq -e '
        .derivative == 2 and .at == "1/2" and .offsets == ["2", "-1", "0"] and .type == "double" and
        .weights == ["1/3", "2/3", "-1"] and .decimal == [1 / 3, 2 / 3, -1] and
        .hex[2] == "-0x1p+0" and .order == 1 and .error_coefficient == "-1/6"'
    weights --derivative 0 --offsets 0,1 --format json | jq -e '.order == null'
    weights --offsets 0,1e-60 --type float --format json | jq -e '.decimal == [null, null]'
}

# The numbers that a C program sees are the rounded weights.
c_reads_back() {
    local type
    for type in float double long-double; do
        weights --derivative 2 --offsets -2..3,1/3 --type $type --format c >"$scratch/weights.h"
        printf '%s\n' '#include <stdio.h>' '#include "weights.h"' 'int main(void) {' \
            'for (int j = 0; j < 7; j++)' 'if (sizeof weights[0] > 8) printf("%La\n", (long double)weights[j]);' \
            'else printf("%a\n", (double)weights[j]); }' >"$scratch/print.c"
        $CC -std=c99 -pedantic -Werror "$scratch/print.c" -o "$scratch/print"
        "$scratch/print" | diff - <(weights --derivative 2 --offsets -2..3,1/3 --type $type --format hex)
    done
}

closure_formats_agree() {
    weights --closure --order 4 --format json >"$scratch/closure.json"
    jq -e '.order == 4 and .width == 4 and .points == 6' "$scratch/closure.json"
    diff <(jq -r '.weights | [.[]] | flatten | .[]' "$scratch/closure.json") \
        <(weights --closure --order 4 --format fraction | grep -v '^#' | xargs -n 1 printf '%s\n')
    diff <(weights --closure --order 4 | tail -n +3) <(weights --closure --order 4 --format decimal)
    weights --closure --order 4 --format c >"$scratch/closure.c"
    echo "int main(void) { return derivative_to_faces[1][2] !=
        $(jq '.hex.derivative_to_faces[1][2]' -r "$scratch/closure.json"); }" >>"$scratch/closure.c"
    $CC -std=c99 -pedantic -Werror "$scratch/closure.c" -o "$scratch/closure"
    "$scratch/closure"
}

# extremes COUNT: offsets that are alternately tiny and huge.
extremes() {
    seq "$1" | awk '{ print $1 "e" ($1 % 2 ? "-" : "") 999 - $1 }' | paste -sd,
}

emits_with_sigchld_ignored() {
    env --ignore-signal=CHLD "$STAGGER_GEN" kernel --op grad --order 2 --dim 1 --prefix my --out "$scratch"
    [ -s "$scratch/my.c" ]
}

full_disk() {
    weights --order 8 >/dev/full
}

band_in_json() {
    weights --derivative 2 --order 8 --band 3.5 --format json | jq -e '
        .band == "7/2" and .order == 2 and (.band_error * 1e6 | round) == 208 and (.weights | length) == 9'
    weights --order 8 --format json | jq -e 'has("band") or has("band_error") | not'
}

bands_at_the_limits() {
    local band
    for band in 2.001 1000; do
        weights --derivative 64 --order 64 --staggered --band $band --format json |
            jq -e '.band_error > 0 and .band_error < 0.1 and .weights == (.weights | reverse)'
    done
}

# rejects TEXT OPTION...
rejects() {
    check "refuses: $1" refuses 2 "$1" weights "${@:2}"
}

check "the second derivative at order 8" prints "-1/560 8/315 -1/5 8/5 -205/72 8/5 -1/5 8/315 -1/560" \
    --derivative 2 --order 8 --format fraction
check "the staggered derivative" prints "1/24 -9/8 9/8 -1/24" --order 4 --staggered --format fraction
check "interpolation" prints "-0.0625 0.5625 0.5625 -0.0625" \
    --derivative 0 --order 4 --staggered --format decimal
check "decimals are read exactly" prints "-10 10" --offsets=0.1,.2 --format=fraction
check "the first derivative on 0..16" long_one_sided
check "the centre of an odd derivative is exactly 0" odd_derivatives_have_no_centre
check "1024 points" most_points
check "fitted weights are the same on every machine" prints \
    "115460740875/2199023255552 -2545405478177/2199023255552 2545405478177/2199023255552 -115460740875/2199023255552" \
    --order 4 --staggered --band 4 --format fraction
check "order 2 has nothing to fit" prints "1 -2 1" --derivative 2 --order 2 --band 3 --format fraction
check "nor has a copy" prints "0 1 0" --derivative 0 --order 4 --band 3 --format fraction
check "a band in JSON" band_in_json
check "the widest stencil, for the first and the last band" bands_at_the_limits
check "JSON" json_is_complete
check "C" c_reads_back
check "the formats of a closure agree" closure_formats_agree
check "long offsets, if they are few" weights --derivative 2 --offsets "$(extremes 12)" --format fraction
check "m4 is awaited though SIGCHLD was ignored" emits_with_sigchld_ignored
check "a failed write is a failure" refuses 1 "cannot write" full_disk
rejects "repeated offset 1/2" --offsets 0,1/2,0.5
rejects "too few points" --derivative 2 --offsets 0,1
rejects "order 3 is odd" --order 3
rejects "order 7 is odd" --order 7 --staggered
rejects "takes 1025" --order 1024
rejects "the limit is 1024" --offsets 0..1e9
rejects "too much work: these 200" --derivative 2 --offsets "$(extremes 200)"
rejects "too much work: these 1024" --offsets 0..1023 --at 1e-999
rejects "overflows double" --offsets 0,1e-400 --format c
rejects "even orders from 2 to 12, not at order 5" --closure --order 5
rejects "from 2 to 12, not '14'" --closure --order 14
rejects "--derivative cannot be combined with --closure" --closure --order 4 --derivative 1
rejects "--order is needed" --closure
rejects "--band 2: a band must be more than 2 cells" --order 4 --band 2
rejects "--band -3: a band must be more than 2 cells" --order 4 --band -3
rejects "at least 2.001 cells" --order 4 --band 2.0001
rejects "at most 1000 cells" --order 4 --band 1e400
rejects "--band: 'wide' is not" --order 4 --band wide
rejects "up to order 64, not at order 66" --order 66 --band 3
rejects "up to derivative 64" --derivative 65 --order 4 --band 3
rejects "order 5 is odd" --order 5 --band 3
rejects "--band cannot be combined with --offsets" --offsets 0,1 --band 3
rejects "--band cannot be combined with --closure" --closure --order 4 --band 3
rejects "--band is for centred and staggered" --order 4 --one-sided --band 3
rejects "not one-sided ones" --order 4 --backward --band 3
rejects "zero denominator" --offsets 0,1/0
rejects "'1x' is not" --offsets 0,1x
rejects "'' is not" --offsets 0,,1
rejects "three digits" --offsets 0,1e99999999999999999999
rejects "do not lead from 3 to 1" --offsets 3..1
rejects "overflows float" --offsets 0,1e-60 --type float --format hex
rejects "cannot be combined" --order 2 --offsets 0,1
rejects "--at goes with --offsets" --order 2 --at 1
rejects "--order or --offsets is needed"
rejects "--derivative must be an integer" --derivative -1 --order 2
rejects "--order needs a value" --order
rejects "is given twice" --order 2 --order 4
rejects "unknown option '--ord'" --ord 2
