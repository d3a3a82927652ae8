#include "lib/sweep/walls.h"

#include "lib/comm/partition.h"
#include "lib/mapping.h"
#include "lib/sweep/stencils.h"
#include "solver_pass.h"

enum {
    UNBOUNDED = 1 << 30,
    BATCH_DOUBLES = 1536, /* stencil values that are worked out at a time, for the nearest cache */
    WIDEST_STRIP = 2 * (STG_WIDEST_CLOSURE + STG_LINE) /* both walls of an axis with no interior */
};

static ptrdiff_t within(ptrdiff_t value, ptrdiff_t lowest, ptrdiff_t highest)
{
    return value < lowest ? lowest : value > highest ? highest : value;
}

/* ---- Cuts ---- */

stg_stretch stg_clear_of_walls(const stg_layout *layout, int axis)
{
    const ptrdiff_t cells = layout->block->wall_cells;
    return (stg_stretch){layout->wall[axis][0] ? cells : -UNBOUNDED,
                         layout->count[axis] + (layout->wall[axis][1] ? 1 - cells : UNBOUNDED)};
}

/* Along x, margins and the walls' cells are rounded to whole vectors. */
ptrdiff_t stg_wall_clearance(const stg_sweep *sweep, const stg_layout *layout, int axis)
{
    ptrdiff_t margin = 0;
    for (const stg_task *task = sweep->task; task < sweep->task + sweep->tasks; task++)
        margin = task->extent[axis] > margin ? task->extent[axis] : margin;
    if (axis == STG_X)
        margin = stg_round_up(margin, STG_LINE) + STG_LINE;
    return layout->block->wall_cells + margin;
}

ptrdiff_t stg_length_clear_of_walls(const stg_sweep *sweep, const stg_layout *layout, int axis,
                                    ptrdiff_t wanted, ptrdiff_t step)
{
    if (!stg_layout_has_wall(layout, axis))
        return wanted;
    const ptrdiff_t count = layout->count[axis], least = stg_wall_clearance(sweep, layout, axis);
    while (wanted < count && (wanted < least || (count - 1) % wanted + 1 < least))
        wanted += step;
    return wanted;
}

bool stg_blocks_clear_walls(const stg_plan *plan, const stg_layout *layout)
{
    bool clear = true;
    for (int axis = STG_Y; axis <= STG_Z; axis++) {
        if (!layout->closed[axis] || !layout->split[axis])
            continue;
        const ptrdiff_t room =
            stg_partition_clearance(layout->block, stg_block_axis(layout->block, axis));
        for (int i = 0; i < plan->sweeps; i++)
            clear = clear && stg_wall_clearance(&plan->sweep[i], layout, axis) <= room;
    }
    return clear;
}

/* ---- The cells next to a wall ---- */

typedef struct {
    const stg_layout *layout;
    const stg_order *order;
    const stg_pass *pass;
    double *scratch;
} wall_run;

size_t stg_wall_scratch(const stg_sweep *sweep)
{
    int stencils = 0;
    for (const stg_task *task = sweep->task; task < sweep->task + sweep->tasks; task++)
        stencils = task->pass->stencils > stencils ? task->pass->stencils : stencils;
    return BATCH_DOUBLES + (size_t)stencils * (WIDEST_STRIP + 2 * STG_LINE);
}

static bool is_empty(const stg_span *span)
{
    return span->first[STG_X] >= span->end[STG_X] || span->first[STG_Y] >= span->end[STG_Y] ||
           span->first[STG_Z] >= span->end[STG_Z];
}

static void run_batch(const wall_run *run, stg_span *batch)
{
    const ptrdiff_t width = stg_round_up(batch->end[STG_X] - batch->first[STG_X], VEC_WIDTH);
    batch->stencil_pitch = VEC_WIDTH + width * (batch->end[STG_Y] - batch->first[STG_Y]) *
                                           (batch->end[STG_Z] - batch->first[STG_Z]);
    for (int k = 0; k < run->pass->stencils; k++)
        stg_apply_stencil(run->layout, run->order, batch, &run->pass->stencil[k], width,
                          run->scratch + k * batch->stencil_pitch);
    run->pass->run_edge(batch);
}

/* In batches of whole rows of the span, and whole layers if those fit. */
static void run_strip(const wall_run *run, const stg_span *strip, ptrdiff_t first, ptrdiff_t end)
{
    if (first >= end)
        return;
    /* Dividing wider integers takes as long as a narrow strip's arithmetic. */
    const int row = (int)stg_round_up(end - first, VEC_WIDTH) * run->pass->stencils;
    const int height = (int)(strip->end[STG_Y] - strip->first[STG_Y]);
    const int rows = (int)within(BATCH_DOUBLES / row, 1, UNBOUNDED);
    const ptrdiff_t layers = within(rows / height, 1, UNBOUNDED);
    stg_span batch = *strip;
    batch.first[STG_X] = first;
    batch.end[STG_X] = end;
    batch.stencils = run->scratch;
    batch.ahead_count = 0;
    batch.streaming = 0;
    for (ptrdiff_t z = strip->first[STG_Z]; z < strip->end[STG_Z]; z += layers) {
        for (ptrdiff_t y = strip->first[STG_Y]; y < strip->end[STG_Y]; y += rows) {
            batch.first[STG_Y] = y;
            batch.end[STG_Y] = within(y + rows, y, strip->end[STG_Y]);
            batch.first[STG_Z] = z;
            batch.end[STG_Z] = within(z + layers, z, strip->end[STG_Z]);
            run_batch(run, &batch);
        }
    }
}

/* The whole vectors of the span that hold none of the cells of the walls of x. */
static stg_stretch middle_of_rows(const stg_layout *layout, const stg_span *span)
{
    stg_stretch middle = {span->first[STG_X], span->end[STG_X]};
    if (!layout->closed[STG_X])
        return middle;
    const stg_stretch clear = stg_clear_of_walls(layout, STG_X);
    if (middle.first == 0)
        middle.first = stg_round_up(clear.first, VEC_WIDTH);
    if (middle.end == layout->count[STG_X])
        middle.end = clear.end / VEC_WIDTH * VEC_WIDTH;
    return middle.first <= middle.end ? middle : (stg_stretch){span->end[STG_X], span->end[STG_X]};
}

static void run_whole_rows(const wall_run *run, const stg_span *span)
{
    if (is_empty(span))
        return;
    const stg_stretch middle = middle_of_rows(run->layout, span);
    const ptrdiff_t piece = stg_round_up(BATCH_DOUBLES / run->pass->stencils, STG_LINE);
    run_strip(run, span, span->first[STG_X], middle.first);
    for (ptrdiff_t x = middle.first; x < middle.end; x += piece)
        run_strip(run, span, x, within(x + piece, x, middle.end));
    run_strip(run, span, middle.end, span->end[STG_X]);
}

/* Does the rows at the walls of y or z, and leaves the rest in the span. */
static void peel_rows(const wall_run *run, stg_span *span, int axis)
{
    const stg_stretch clear = stg_clear_of_walls(run->layout, axis);
    const ptrdiff_t first = span->first[axis], end = span->end[axis];
    const ptrdiff_t low = within(clear.first, first, end), high = within(clear.end, low, end);
    span->end[axis] = low;
    run_whole_rows(run, span);
    span->first[axis] = high;
    span->end[axis] = end;
    run_whole_rows(run, span);
    span->first[axis] = low;
    span->end[axis] = high;
}

/* ---- A whole span ---- */

/* The interior's loops fetch ahead only for their own cells. */
static void fetch_ends_of_rows(const stg_span *span, int layers, stg_stretch middle)
{
    const ptrdiff_t count =
        span->ahead_count * ((int)(span->end[STG_Z] - span->first[STG_Z]) / layers);
    for (ptrdiff_t y = span->first[STG_Y]; count && y < span->end[STG_Y]; y++) {
        for (ptrdiff_t x = span->first[STG_X]; x < middle.first; x += STG_LINE)
            fetch_ahead(span->ahead, count, y * span->ahead_pitch + x);
        for (ptrdiff_t x = middle.end; x < span->end[STG_X]; x += VEC_WIDTH)
            fetch_ahead(span->ahead, count, y * span->ahead_pitch + x);
    }
}

/* No layer may be overrun, since it could be a wall's. */
static void run_exactly(const stg_pass *pass, int layers, stg_span *span)
{
    const ptrdiff_t end = span->end[STG_Z], odd = (int)(end - span->first[STG_Z]) % layers;
    span->end[STG_Z] = end - odd;
    if (!is_empty(span))
        (layers > 1 ? pass->run_unrolled : pass->run)(span);
    span->first[STG_Z] = end - odd;
    span->end[STG_Z] = end;
    span->ahead_count = 0;
    if (!is_empty(span))
        pass->run(span);
}

/* From low to high, as the processor fetches. */
static void run_with_closures(const wall_run *run, int layers, stg_span span)
{
    peel_rows(run, &span, STG_Z);
    peel_rows(run, &span, STG_Y);
    if (is_empty(&span))
        return;
    const stg_stretch middle = middle_of_rows(run->layout, &span);
    fetch_ends_of_rows(&span, layers, middle);
    stg_span interior = span;
    interior.first[STG_X] = middle.first;
    interior.end[STG_X] = middle.end;
    run_strip(run, &span, span.first[STG_X], middle.first);
    run_exactly(run->pass, layers, &interior);
    run_strip(run, &span, middle.end, span.end[STG_X]);
}

static void clear_unused(const stg_layout *layout, const stg_span *span, int slot, unsigned axes)
{
    bool unused[3];
    for (int axis = STG_X; axis <= STG_Z; axis++)
        unused[axis] = axes >> axis & 1 && layout->wall[axis][0];
    const ptrdiff_t first = span->first[STG_X];
    for (ptrdiff_t z = span->first[STG_Z]; z < span->end[STG_Z]; z++) {
        for (ptrdiff_t y = span->first[STG_Y]; y < span->end[STG_Y]; y++) {
            double *row = ROW(slot, 0, 0);
            if ((unused[STG_Y] && y == 0) || (unused[STG_Z] && z == 0))
                memset(row + first, 0, (size_t)(span->end[STG_X] - first) * sizeof *row);
            else if (unused[STG_X] && first == 0)
                row[0] = 0;
        }
    }
}

void stg_run_between_walls(const stg_layout *layout, const stg_order *order, const stg_pass *pass,
                           int layers, const stg_span *span, double *scratch)
{
    wall_run run = {layout, order, pass, NULL};
    run.scratch = scratch;
    stg_span whole = *span;
    if (!pass->stencils) {
        run_exactly(pass, layers, &whole);
    } else if (pass->run) {
        run_with_closures(&run, layers, whole);
    } else {
        run_whole_rows(&run, span);
    }
    for (int slot = pass->inputs; slot < pass->inputs + pass->outputs; slot++)
        if (pass->slot[slot].cleared)
            clear_unused(layout, span, slot, pass->slot[slot].cleared);
}
