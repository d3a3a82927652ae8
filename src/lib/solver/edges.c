#include "lib/solver/edges.h"

#include <math.h>
#include <string.h>

static double *entry(const stg_span *span, int slot, const ptrdiff_t at[3])
{
    return span->layer[slot][at[STG_Z]] + at[STG_Y] * span->pitch[slot] + at[STG_X];
}

/* ---- Profiles ---- */

/* In cells, from one end of a closed axis. */
static double distance(const stg_block *block, int axis, int side, unsigned place, ptrdiff_t index)
{
    const double from_low = (double)index - (place >> axis & 1 ? 0 : 0.5);
    return side ? (double)stg_block_true_cells(block, axis) - from_low : from_low;
}

double stg_quadrature_weight(const stg_solver *solver, int axis, unsigned place, ptrdiff_t index)
{
    const stg_block *block = &solver->grid->block;
    if (!block->closed[axis])
        return 1;
    const stg_wall_weights *walls = solver->engine.order->walls;
    const double low = distance(block, axis, 0, place, index);
    const double high = distance(block, axis, 1, place, index), nearest = low < high ? low : high;
    if (nearest < 0)
        return 0;
    return nearest < walls->width ? walls->quadrature[place >> axis & 1][(int)nearest] : 1;
}

/* A field that differs from a constant only within `reach` cells of the ends. Each axis in turn
 * changes the value. */
typedef struct {
    double (*change)(const stg_solver *solver, int axis, unsigned place, ptrdiff_t index,
                     double value);
    double initial;
    ptrdiff_t reach;
} profile;

static void fill_row(const stg_span *span, const profile *p, unsigned place, double value,
                     double *row)
{
    const stg_solver *solver = span->context;
    const ptrdiff_t first = span->first[STG_X], end = span->end[STG_X];
    const ptrdiff_t high = stg_solver_layout(solver)->count[STG_X] - 1 - p->reach;
    for (ptrdiff_t x = first; x < end; x++)
        row[x] = value;
    for (ptrdiff_t x = first; solver->grid->block.closed[0] && x < end; x++) {
        if (x > p->reach && x < high)
            x = high - 1;
        else
            row[x] = p->change(solver, 0, place, x, value);
    }
}

static void fill_profile(const stg_span *span, int slot, const profile *p, unsigned place)
{
    const stg_solver *solver = span->context;
    const stg_block *block = &solver->grid->block;
    for (ptrdiff_t z = span->first[STG_Z]; z < span->end[STG_Z]; z++) {
        for (ptrdiff_t y = span->first[STG_Y]; y < span->end[STG_Y]; y++) {
            const ptrdiff_t at[3] = {0, y, z};
            double value = p->initial;
            for (int axis = STG_Y; axis <= STG_Z; axis++) {
                const int a = stg_block_axis(block, axis);
                value = p->change(solver, a, place, (ptrdiff_t)block->first[a] + at[axis], value);
            }
            fill_row(span, p, place, value, entry(span, slot, at));
        }
    }
}

static void fill_like_state(const stg_span *span, const profile *p)
{
    const int dim = ((const stg_solver *)span->context)->equations.dim;
    for (int field = 0; field <= dim; field++)
        fill_profile(span, field, p, stg_place_in(STG_AS_STATE, field, dim));
}

static double times_weight(const stg_solver *solver, int axis, unsigned place, ptrdiff_t index,
                           double value)
{
    return value * stg_quadrature_weight(solver, axis, place, index);
}

static void weight_pass(const stg_span *span)
{
    const stg_solver *solver = span->context;
    fill_like_state(span, &(profile){times_weight, 1, solver->grid->block.wall_cells});
}

/* It rises as the square of the way into the layer. */
static double sigma(const stg_solver *solver, int axis, int side, unsigned place, ptrdiff_t index)
{
    const double width = solver->config.value[STG_SPONGE];
    if (solver->grid->ends[axis][side] != STG_OPEN_SIDE)
        return 0;
    const double way = 1 - distance(&solver->grid->block, axis, side, place, index) / width;
    const double peak =
        3 * STG_SPONGE_DEPTH / width * solver->history.outside[axis][side].crossing_rate;
    return way > 0 ? peak * way * way : 0;
}

static double plus_sigma(const stg_solver *solver, int axis, unsigned place, ptrdiff_t index,
                         double value)
{
    return value + sigma(solver, axis, 0, place, index) + sigma(solver, axis, 1, place, index);
}

static double plus_pull(const stg_solver *solver, int axis, unsigned place, ptrdiff_t index,
                        double value)
{
    for (int side = 0; side < 2; side++)
        value +=
            sigma(solver, axis, side, place, index) * solver->history.outside[axis][side].level;
    return value;
}

static void sponge_pass(const stg_span *span)
{
    const stg_solver *solver = span->context;
    const ptrdiff_t reach = (ptrdiff_t)solver->config.value[STG_SPONGE];
    fill_like_state(span, &(profile){plus_sigma, 0, reach});
    fill_profile(span, 1 + solver->equations.dim, &(profile){plus_pull, 0, reach}, 0);
}

/* ---- Open sides ---- */

enum {
    WEIGHT,
    SPONGE,
    OUTFLOW
};

/* The cells from one face of an open side inwards. */
typedef struct {
    const stg_solver *solver;
    const stg_span *span;
    int a, axis, side; /* the block's axis, and the sweep's */
    ptrdiff_t at[3];   /* the entry along `axis` is free for use */
} inward_line;

/* The input of the outflow's pass that holds a field; negative if it has none. */
static int slot_of(const stg_solver *solver, stg_term term, int index)
{
    const stg_pass *pass = &solver->supplied.pass[OUTFLOW];
    for (int slot = 0; slot < pass->inputs; slot++)
        if (pass->slot[slot].term == term && pass->slot[slot].index == index)
            return slot;
    return STG_NONE;
}

static ptrdiff_t nth_cell(const inward_line *line, int n)
{
    return line->side ? stg_solver_layout(line->solver)->count[line->axis] - 1 - n : 1 + n;
}

/* Extrapolates a field, or with a `divisor` their ratio. One that does not exist counts as 0. */
static double at_side(inward_line *line, int slot, int divisor)
{
    const stg_wall_weights *walls = line->solver->engine.order->walls;
    double sum = 0;
    for (int n = 0; slot != STG_NONE && n < walls->width; n++) {
        line->at[line->axis] = nth_cell(line, n);
        const double value = *entry(line->span, slot, line->at);
        sum += walls->extrapolation[n] *
               (divisor == STG_NONE ? value : value / *entry(line->span, divisor, line->at));
    }
    return sum;
}

/* The adjoint of that extrapolation. */
static void spread(inward_line *line, int output, double amount)
{
    const stg_wall_weights *walls = line->solver->engine.order->walls;
    const int slot = line->solver->supplied.pass[OUTFLOW].inputs + output, axis = line->axis;
    for (int n = 0; n < walls->width; n++) {
        line->at[axis] = nth_cell(line, n);
        if (line->at[axis] >= line->span->first[axis] && line->at[axis] < line->span->end[axis])
            *entry(line->span, slot, line->at) +=
                walls->extrapolation[n] / walls->quadrature[0][n] * amount;
    }
}

/* Returns the face's width, in the kernels' units, and sets its outward unit normal. */
static double outward(inward_line *line, double normal[3])
{
    const stg_solver *solver = line->solver;
    double square = 0;
    line->at[line->axis] = nth_cell(line, 0) - !line->side;
    for (int c = 0; c < solver->equations.dim; c++) {
        const int slot = slot_of(solver, STG_TERM_GEOMETRY, STG_NORMAL + 3 * line->a + c);
        const double uniform = line->span->parameter[STG_PARAMETER_INVERSE_SPACING + c];
        normal[c] = slot != STG_NONE ? *entry(line->span, slot, line->at)
                    : c == line->a   ? uniform
                                     : 0;
        square += normal[c] * normal[c];
    }
    for (int c = 0; c < solver->equations.dim; c++)
        normal[c] /= line->side ? sqrt(square) : -sqrt(square);
    return sqrt(square);
}

/* With this value, an inflow imposes the one outside weakly. */
static double upwind(double discharge, double inside, double outside)
{
    return discharge > 0 ? inside : 2 * outside - inside;
}

/* Flather's condition. The density is input 0. */
static void let_out(inward_line *line)
{
    const stg_solver *solver = line->solver;
    const stg_outside *outside = &solver->history.outside[line->a][line->side];
    const double *setting = solver->config.value,
                 wave = line->span->coefficient[2 * line->a + line->side];
    const int dim = solver->equations.dim,
              bottom = slot_of(solver, STG_TERM_GEOMETRY, STG_BOTTOM_HEIGHT);
    const bool linear = stg_solver_model(solver)->linear;
    double normal[3] = {0};
    const double width = outward(line, normal), depth = at_side(line, 0, STG_NONE);
    const double excess = depth + at_side(line, bottom, STG_NONE) - outside->level - 2 * wave;
    const double q =
        outside->discharge + (linear ? setting[STG_C] : sqrt(setting[STG_G] * depth)) * excess;
    spread(line, 0, width * q);
    for (int c = 0; c < dim && !linear; c++) {
        const double inside = at_side(line, slot_of(solver, STG_TERM_CARTESIAN, c), STG_NONE);
        spread(line, 1 + c, width * q * upwind(q, inside, q / depth * normal[c]));
    }
    if (stg_solver_has_tracer(solver)) {
        const double inside = at_side(line, slot_of(solver, STG_TERM_STATE, 1 + dim), 0);
        spread(line, 1 + dim, width * q * upwind(q, inside, outside->tracer));
    }
}

static void let_out_of_side(const stg_span *span, int axis, int side)
{
    const stg_solver *solver = span->context;
    const stg_layout *layout = stg_solver_layout(solver);
    inward_line line = {solver, span, stg_block_axis(layout->block, axis), axis, side, {0}};
    if (solver->grid->ends[line.a][side] != STG_OPEN_SIDE || !layout->wall[axis][side])
        return;
    const ptrdiff_t innermost = nth_cell(&line, solver->engine.order->walls->width - 1);
    if (side ? span->end[axis] <= innermost : span->first[axis] > innermost)
        return;
    const int u = (axis + 1) % 3, v = (axis + 2) % 3;
    for (line.at[v] = span->first[v]; line.at[v] < span->end[v]; line.at[v]++)
        for (line.at[u] = span->first[u]; line.at[u] < span->end[u]; line.at[u]++)
            let_out(&line);
}

static void outflow_pass(const stg_span *span)
{
    const stg_pass *pass = &((const stg_solver *)span->context)->supplied.pass[OUTFLOW];
    const size_t bytes = (size_t)(span->end[STG_X] - span->first[STG_X]) * sizeof(double);
    for (int slot = pass->inputs; slot < pass->inputs + pass->outputs; slot++)
        for (ptrdiff_t z = span->first[STG_Z]; z < span->end[STG_Z]; z++)
            for (ptrdiff_t y = span->first[STG_Y]; y < span->end[STG_Y]; y++)
                memset(entry(span, slot, (ptrdiff_t[]){span->first[STG_X], y, z}), 0, bytes);
    for (int end = 0; end < 6; end++)
        let_out_of_side(span, end / 2, end % 2);
}

stg_status stg_set_waves(const stg_solver *solver, stg_plan *plan, stg_error *error)
{
    const stg_history *history = &solver->history;
    for (stg_op *op = plan->program.op; op < plan->program.op + plan->program.ops; op++) {
        const double elapsed = op->time * solver->engine.parameter[STG_PARAMETER_STEP];
        const double time = history->time + (op->time != 0 ? elapsed + history->time_error : 0);
        for (int end = 0; op->pass == &solver->supplied.pass[OUTFLOW] && end < 6; end++) {
            const bool driven =
                solver->wave && solver->grid->ends[end / 2][end % 2] == STG_OPEN_SIDE;
            op->coefficient[end] =
                driven ? solver->wave(solver->wave_context, end / 2, end % 2, time) : 0;
            if (!isfinite(op->coefficient[end]))
                return STG_FAIL(error, STG_INVALID,
                                "the wave at the %s end of the %c-axis is not finite at t = %.9g",
                                end % 2 ? "high" : "low", "xyz"[end / 2], time);
        }
    }
    return STG_OK;
}

/* ---- The kernels ---- */

/* It is read in other cells, so no output may take its place. */
static void add_input(stg_supplied *supplied, stg_term term, int index)
{
    supplied->slot[OUTFLOW][supplied->pass[OUTFLOW].inputs++] =
        (stg_slot){.term = term, .index = index, .free_for = STG_SUPPLIED_SLOTS};
}

static void list_outflow_inputs(stg_solver *solver, bool curvilinear)
{
    stg_supplied *supplied = &solver->supplied;
    const int dim = solver->equations.dim;
    add_input(supplied, STG_TERM_STATE, 0);
    if (stg_solver_has_tracer(solver))
        add_input(supplied, STG_TERM_STATE, 1 + dim);
    if (stg_solver_model(solver)->has_bottom)
        add_input(supplied, STG_TERM_GEOMETRY, STG_BOTTOM_HEIGHT);
    for (int c = 0; c < dim; c++) {
        if (!stg_solver_model(solver)->linear)
            add_input(supplied, STG_TERM_CARTESIAN, c);
        for (int a = 0; a < dim && curvilinear; a++)
            if (stg_grid_is_open(solver->grid, a))
                add_input(supplied, STG_TERM_GEOMETRY, STG_NORMAL + 3 * a + c);
    }
}

static void supply(stg_supplied *supplied, int number, stg_term term, void (*run)(const stg_span *),
                   int outputs)
{
    stg_pass *pass = &supplied->pass[number];
    const int inputs = pass->inputs;
    *pass = (stg_pass){.run = run,
                       .layers = 1,
                       .inputs = inputs,
                       .outputs = outputs,
                       .cost = outputs,
                       .slot = supplied->slot[number]};
    for (int i = 0; i < outputs; i++)
        supplied->slot[number][inputs + i] = (stg_slot){.term = STG_TERM_RESULT, .index = i};
    supplied->kernel[number] =
        (stg_kernel){term, ~0U, 1U << STG_BASIN_FORM, "", outputs, 0, 1, pass};
}

void stg_supply_kernels(stg_solver *solver, bool curvilinear)
{
    const int dim = solver->equations.dim;
    const bool only_mass = stg_solver_model(solver)->linear && !stg_solver_has_tracer(solver);
    solver->equations.supplied = solver->supplied.kernel;
    supply(&solver->supplied, WEIGHT, STG_TERM_WEIGHT, weight_pass, 1 + dim);
    if (!stg_solver_is_open(solver))
        return;
    list_outflow_inputs(solver, curvilinear);
    supply(&solver->supplied, SPONGE, STG_TERM_SPONGE, sponge_pass, 2 + dim);
    supply(&solver->supplied, OUTFLOW, STG_TERM_OUTFLOW, outflow_pass,
           only_mass ? 1 : solver->equations.fields);
}
