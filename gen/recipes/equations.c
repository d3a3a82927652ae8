#include "recipes/equations.h"

#include <stddef.h>

/* ---- p = rho ---- */

static void isothermal_prepare(gas *cell)
{
    (void)cell;
}

static slopes isothermal_slopes(gas left, gas right)
{
    expr one = constant(left.rho->owner, 1);
    const quotient mean = logarithmic_mean(left.rho, right.rho, gas_log_ratio(left, right));
    return (slopes){.p = mean,
                    .q = {one, one},
                    .s = {mean.numerator, mul(mean.denominator, mul(left.rho, right.rho))}};
}

static expr isothermal_pressure(gas cell)
{
    return cell.rho;
}

static expr isothermal_energy(gas cell)
{
    return mul(cell.rho, cell.log_rho);
}

/* ---- p = rho^gamma / gamma ---- */

/* extra[j] is rho^(gamma - j). */
static expr exponent(gas cell, int j)
{
    return plus(-j, named(parameter(cell.rho->owner, STG_PARAMETER_GAMMA), "gamma"));
}

static void polytropic_prepare(gas *cell)
{
    cell->extra[1] = named(exponential(mul(exponent(*cell, 1), cell->log_rho)), "power_q");
    cell->extra[0] = named(mul(cell->extra[1], cell->rho), "power_p");
    cell->extra[2] = named(divide(cell->extra[1], cell->rho), "power_s");
}

static quotient power_slope(gas left, gas right, int j)
{
    return logarithmic_mean(left.extra[j], right.extra[j],
                            mul(exponent(left, j), gas_log_ratio(left, right)));
}

static slopes polytropic_slopes(gas left, gas right)
{
    return (slopes){power_slope(left, right, 0), power_slope(left, right, 1),
                    power_slope(left, right, 2)};
}

static expr polytropic_pressure(gas cell)
{
    return mul(divide(constant(cell.rho->owner, 1), exponent(cell, 0)), cell.extra[0]);
}

static expr polytropic_energy(gas cell)
{
    return divide(polytropic_pressure(cell), exponent(cell, 1));
}

const state_equation state_equations[] = {
    {"isothermal", isothermal_prepare, isothermal_slopes, isothermal_pressure, isothermal_energy},
    {"polytropic", polytropic_prepare, polytropic_slopes, polytropic_pressure, polytropic_energy},
    {0},
};

/* ---- For any equation ---- */

gas gas_at(const state_equation *equation, expr rho)
{
    gas cell = {.rho = rho, .log_rho = named(logarithm(rho), "log_rho")};
    equation->prepare(&cell);
    return cell;
}

gas gas_shift(gas cell, int axis, int cells)
{
    cell.rho = shift(cell.rho, axis, cells);
    cell.log_rho = shift(cell.log_rho, axis, cells);
    for (int i = 0; i < GAS_EXTRAS; i++)
        if (cell.extra[i])
            cell.extra[i] = shift(cell.extra[i], axis, cells);
    return cell;
}

expr gas_log_ratio(gas left, gas right)
{
    return sub(right.log_rho, left.log_rho);
}

/* dp/drho = dQ/dln(rho) */
expr gas_sound_speed(const state_equation *equation, expr rho)
{
    const gas cell = gas_at(equation, rho);
    expr c2 = named(parameter(rho->owner, STG_PARAMETER_C2), "c2");
    return apply(OP_SQRT, mul(c2, quotient_value(equation->slopes(cell, cell).q)));
}
