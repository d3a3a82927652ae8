#!/usr/bin/env bash
# What the command prints, and what it refuses.
# shellcheck source=tests/command.sh
. tests/command.sh
small=(--cells 12x10 --order 4)

help_and_version() {
    local command
    "$STAGGER" --version | grep -E '^stagger [0-9]+\.[0-9]+\.[0-9]+$'
    for command in run converge check bench; do
        "$STAGGER" --help | grep "^  $command "
        "$STAGGER" $command --cells nonsense --help | grep -e '--cells'
    done
    [ "$("$STAGGER" check --help | grep -c -e --tol)" = 0 ]
}

every_option_is_documented() {
    local command option
    for command in run converge check bench; do
        for option in $("$STAGGER" $command --help | grep -oE '^  --[a-z0-9-]+'); do
            grep -qE -e "\`${option}[ \`]" docs/commands.md docs/files.md || { echo "$option" && false; }
        done
    done
}

tables_are_readable() {
    "$STAGGER" run "${small[@]}" | grep -E '^mass drift +[0-9]\.[0-9]e[-+][0-9]+$'
    "$STAGGER" converge --cells 8,16 --order 4 | grep -E '^cells +order +error +rate '
    "$STAGGER" check "${small[@]}" | grep -E '^DIV \+ GRAD\* = 0 .* yes$'
}

csv_matches_json() {
    local study=(converge --cells "8,16,24" --order 4)
    "$STAGGER" "${study[@]}" --csv >"$scratch/table.csv"
    grep '^cells,order,error,rate,' "$scratch/table.csv"
    holds "[.runs[].error] == [$(tail -n +2 "$scratch/table.csv" | cut -d, -f3 | paste -sd,)]" \
        "${study[@]}"
    [ "$("$STAGGER" run "${small[@]}" --csv | wc -l)" = 2 ]
}

past_the_shock() {
    holds '.t == 0.8 and .error == null and .shock_time < 0.8' \
        run --model shallow-water "${small[@]}" --t-end 0.8 2>"$scratch/warning"
    grep 'warning.*shock at t = 0.750263' "$scratch/warning"
}

silent_in_a_pipe() {
    "$STAGGER" run --model euler --grid skew "${small[@]}" --t-end shock 2>"$scratch/messages"
    [ ! -s "$scratch/messages" ]
}

tiles_change_nothing() {
    local run=(run --grid skew --cells 21x9x8 --order 4 --method rdpk49 --t-end 0.1)
    holds ".error == $(value error "${run[@]}")" "${run[@]}" --tile 16x4 --tile-stages 2
}

reports_its_method() {
    local run=(run --grid skew --cells 24x20 --order 4)
    holds '.method == "chebyshev" and (.energy_drift | below(1e-13))' "${run[@]}" --t-end 1
    holds '.method == "kg48"' "${run[@]}" --model euler --tol 1e-4
    holds '.method == "dop853"' "${run[@]}" --model euler --tol 1e-12
    holds '.method == "dop853" and .steps == 100' "${run[@]}" --t-end 1 --dt 0.01
    holds '.method == "chebyshev" and .steps == 4' "${run[@]}" --t-end 1 --dt 0.25 --method chebyshev
    holds '.method == "auto" and all(.runs[]; .method == "chebyshev")' converge --cells 8,16 --order 4
    refuses 2 "needs the linear model" "$STAGGER" "${run[@]}" --model euler --method chebyshev
    refuses 2 "more than 1e+12 steps" "$STAGGER" "${run[@]}" --model shallow-water --g 1e30 --t-end 1
}

check_finds_a_broken_operator() {
    local status=0
    "$BUILD/tests/stagger-broken" check --grid skew "${small[@]}" --json >"$scratch/out" || status=$?
    [ "$status" = 1 ]
    jq -e '.passed == false and [.identities[] | select(.holds | not) | .name] ==
           ["divr_conserves", "divr_rgrad_adjoint", "advec_symmetry"]' "$scratch/out"
}

full_disk_fails() {
    local status=0
    "$STAGGER" run "${small[@]}" >/dev/full 2>"$scratch/messages" || status=$?
    [ "$status" = 1 ] && grep 'cannot write' "$scratch/messages"
}

check 'help and version' help_and_version
check 'every option is documented' every_option_is_documented
check 'tables are readable' tables_are_readable
check 'CSV and JSON hold the same numbers' csv_matches_json
check 'run reports all its keys' holds '[.t, .steps, .rejected, .evaluations, .error, .mass_drift,
    .momentum_drift, .energy_drift, .seconds] | all(type == "number")' run "${small[@]}"
check 'numbers read back exactly' holds '.t == 0.1 + 0.2' run "${small[@]}" --t-end=0.30000000000000004
check 'a fixed step is kept' holds '.steps == 25 and .rejected == 0 and .t == 0.25' \
    run "${small[@]}" --dt 0.01 --t-end 0.25
check 'a run may end at its start' holds '.steps == 0 and (.error | below(1e-15))' \
    run "${small[@]}" --case pulse --grid skew --t-end 0
check 'a flow without an exact solution has no error' holds '.error == null and .t == 1' \
    run --model euler --case pulse "${small[@]}"
check 'past the shock there is a warning and no error' past_the_shock
check 'a run to the shock says nothing in a pipe' silent_in_a_pipe
check 'tiles change nothing' tiles_change_nothing
check_with 4 'a run reports the method that it chose' reports_its_method
check_with 4,8 'converge goes through orders and grids' \
    holds '[.runs[] | [.order, .cells, .rate != null]] ==
           [[8, "30", false], [8, "60", true], [4, "30", false], [4, "60", true]] and
           ((.runs[2].error / .runs[3].error | log2) / .runs[3].rate | near(1; 1e-12))' \
    converge --cells 30,60 --order 8,4
check 'the rate counts only the axes that were refined' \
    holds '(.runs[0].error / .runs[1].error | log2) / .runs[1].rate | near(1; 1e-12)' \
    converge --cells 10x8,20x8 --order 4 --t-end 0.1
check 'bench reports its speeds' \
    holds '.method == "rdpk49" and .rhs_cells_per_second > 0 and .step_cells_per_second > 0' \
    bench "${small[@]}" --seconds 0.01
OMP_NUM_THREADS=4 OMP_THREAD_LIMIT=1 check 'bench reports the threads that it gets' \
    holds '.threads == 1' bench "${small[@]}" --seconds 0.01
for cells in 17 13x11 7x5x9 1x2; do
    check "check passes on $cells" holds '.passed and (.identities | length == 12 and all(.holds))' \
        check --grid skew --cells $cells --order 4
done
check 'check takes the models that a scheme has' \
    holds '.passed and (.identities[0] | has("compressible") and (has("euler") | not))' \
    check --scheme published --grid skew "${small[@]}"
check 'check takes one model' holds '[.identities[].linear] | length == 5 and all(below(1e-14))' \
    check --model linear "${small[@]}"
check 'check measures the skew grid' \
    holds '(.smallest_angle | near(15; 0.01)) and (.frame_residual | below(1e-14)) and
           .stretching > 1 and (.smoothness | near(0.0482; 0.01))' \
    check --model shallow-water --grid skew --cells 100x100 --order 4
check 'check finds a broken operator' check_finds_a_broken_operator
check 'an unstable run fails, saying when' \
    refuses 1 't = ' "$STAGGER" run "${small[@]}" --dt 5 --t-end 1e5
check 'results that cannot be written are a failure' full_disk_fails

while IFS='|' read -r arguments message; do
    read -ra words <<<"$arguments"
    check "refuses: $arguments" refuses 2 "$message" "$STAGGER" "${words[@]}"
done <<'END'
|a command is needed
walk|unknown command 'walk'
run --colour|unknown option '--colour'
run --cell 8|unknown option '--cell'
run 8x8|unexpected argument '8x8'
run --cells|--cells needs a value
run --cells --json|--cells needs a value
run --cells=|expected a value
run --relax=no|--relax takes no value
run --model water|expected linear, compressible, shallow-water or euler
run --t-end 0,3|not a decimal comma
run --tol 1,5e-8|not a decimal comma
run --cells 0x8|expected positive cell counts
run --cells -8|expected positive cell counts
run --cells 8x|expected positive cell counts
run --cells 8.5|expected positive cell counts
run --cells 8x8x8x8|expected positive cell counts
run --cells 8,16|expected positive cell counts
run --cells 18446744073709551624|too large
run --cells 100000x100000x100|TB of memory
check --grid skew --cells 1000000x1000000|TB of memory
converge --cells 8x8,1000000x1000000|TB of memory
converge --cells 8x8,16|the same dimension
converge --cells 8,,16|expected positive cell counts
run --order 5|even
run --order 0|even
run --order 34|32
run --order 4294967300|too large
run --order 30|make ORDER=
converge --order 4,30|make ORDER=
run --tol 0|expected a positive number
run --tol -1e-8|expected a positive number
run --tol 1e-8x|expected a positive number
run --tol nan|expected a positive number
run --c inf|expected a positive number
run --c 1e999|out of the range
run --t-end -1|not negative
run --t-end 1e300|steps
run --dt 1e-300|steps
run --t-end shock|nonlinear model
run --tol 1e-6 --dt 0.1|exclude each other
run --json --csv|exclude each other
run --g 9.81|--g does not apply to the model linear
run --tracer|--tracer does not apply to the model linear
run --model shallow-water --gamma 2|--gamma does not apply
run --model euler --rho0 2|--rho0 does not apply
run --equation isothermal|--equation does not apply
run --model euler --equation absent|absent
run --model euler --equation isothermal --gamma 2|--gamma does not apply
run --model euler --gamma 0.5|from 1 to
run --scheme galerkin --model euler|only the model linear
run --scheme published --tile 16|only the matrix-free scheme
run --model euler --gamma 3 --c 0.05|vacuum
run --case vortex|shallow-water or euler
run --model euler --case vortex --cells 64|two or three dimensions
run --tile 16x16|two on a 3D grid
run --tile-stages 0|expected a positive whole number
check --tol 1e-6|--tol does not apply to `check`
bench --t-end 1|--t-end does not apply to `bench`
bench --seconds 1e9|at most
converge --model euler --case pulse|no exact solution
converge --model euler --t-end 5|past the shock
END
