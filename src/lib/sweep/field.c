#include "lib/sweep/field.h"

#include "lib/comm/partition.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    PAGE_DOUBLES = 512,
    /* Addresses this far apart share a set in a second-level cache of up to 2 MiB. */
    SET_PERIOD_DOUBLES = 16384,
    /* Successive fields start so many lines apart: a step that spreads them evenly over
     * that period, its half, and a page. */
    STAGGER_LINES = 1431
};

/* Nothing is stored beyond a wall, unless other blocks of that axis need the same layout. */
static void lay_out_axis(stg_layout *layout, int axis, int reach)
{
    const stg_block *block = layout->block;
    const int a = stg_block_axis(block, axis);
    layout->count[axis] = (ptrdiff_t)block->count[a];
    layout->reach[axis] = reach;
    layout->split[axis] = block->count[a] < block->cells[a];
    layout->closed[axis] = block->closed[a];
    layout->wall[axis][0] = block->closed[a] && block->first[a] == 0;
    layout->wall[axis][1] =
        block->closed[a] && block->first[a] + block->count[a] == block->cells[a];
    if (layout->split[axis] || (axis != STG_Z && !block->closed[a]))
        layout->ghost[axis] = axis == STG_X ? stg_round_up(reach, STG_GHOST_UNIT) : reach;
}

stg_layout stg_layout_make(const stg_block *block, const int reach[3])
{
    stg_layout layout = {.block = block};
    for (int axis = STG_X; axis <= STG_Z; axis++)
        lay_out_axis(&layout, axis, reach[axis]);
    layout.pitch = stg_odd_lines(stg_row_pitch(layout.count[STG_X], layout.ghost[STG_X]));
    layout.layer_size =
        stg_odd_lines(layout.pitch * (layout.count[STG_Y] + 2 * layout.ghost[STG_Y]));
    return layout;
}

static ptrdiff_t writable_layers(const stg_layout *layout)
{
    return layout->block->dim == 1 ? 1 : stg_round_up(layout->count[STG_Z], STG_MAX_LAYERS);
}

static ptrdiff_t stored_layers(const stg_layout *layout)
{
    return writable_layers(layout) + 2 * layout->ghost[STG_Z];
}

double stg_layout_bytes(const stg_layout *layout)
{
    return (double)layout->layer_size * (double)stored_layers(layout) * sizeof(double);
}

double *stg_allocate_aligned(size_t doubles)
{
    const size_t bytes = doubles * sizeof(double);
    const bool huge = bytes >= STG_HUGE_PAGE;
    void *memory;
    if (posix_memalign(&memory, huge ? STG_HUGE_PAGE : PAGE_DOUBLES * sizeof(double), bytes) != 0)
        return NULL;
#ifdef MADV_HUGEPAGE
    if (huge)
        madvise(memory, bytes / STG_HUGE_PAGE * STG_HUGE_PAGE, MADV_HUGEPAGE);
#endif
        /* The first touch places a page, so let the threads that will use it do that. */
#pragma omp parallel for schedule(static) if (huge)
    for (size_t at = 0; at < bytes; at += STG_HUGE_PAGE)
        memset((char *)memory + at, 0, bytes - at < STG_HUGE_PAGE ? bytes - at : STG_HUGE_PAGE);
    return memory;
}

/* Beyond the ghost layers of a split axis, nothing that is read is used, so any layer will do. */
static void point_at_layers(const stg_layout *layout, stg_field *field, double *origin,
                            ptrdiff_t margin)
{
    const ptrdiff_t count = layout->count[STG_Z], ghost = layout->ghost[STG_Z];
    field->read = field->tables + margin;
    field->write = field->read + count + 2 * margin;
    for (ptrdiff_t z = -margin; z < count + margin; z++) {
        const bool stored = z >= -ghost && z < count + ghost;
        field->read[z] = origin + (stored ? z : (z % count + count) % count) * layout->layer_size;
        field->write[z] = field->read[z];
    }
    for (ptrdiff_t z = count; z < writable_layers(layout); z++)
        field->write[z] = origin + z * layout->layer_size;
}

static stg_field *new_field(const stg_layout *layout, int serial)
{
    const ptrdiff_t margin = layout->reach[STG_Z] + STG_MAX_LAYERS, layers = stored_layers(layout);
    const bool huge = stg_layout_bytes(layout) >= STG_HUGE_PAGE;
    const ptrdiff_t period = huge ? SET_PERIOD_DOUBLES : PAGE_DOUBLES;
    const ptrdiff_t start = STG_OVERREAD + (ptrdiff_t)serial * STAGGER_LINES * STG_LINE % period;
    stg_field *field =
        calloc(1, sizeof *field + 2 * (size_t)(layers + 2 * margin) * sizeof(double *));
    double *memory = stg_allocate_aligned(
        (size_t)(start + layers * layout->layer_size + STG_LINE + STG_OVERREAD));
    if (!field || !memory) {
        free(field);
        free(memory);
        return NULL;
    }
    field->memory = memory;
    const ptrdiff_t corner = layout->ghost[STG_Z] * layout->layer_size +
                             layout->ghost[STG_Y] * layout->pitch +
                             stg_round_up(layout->ghost[STG_X], STG_LINE);
    point_at_layers(layout, field, memory + start + corner, margin);
    return field;
}

static bool grow(stg_pool *pool, int count)
{
    while (pool->available < count) {
        stg_field *field = new_field(&pool->layout, pool->made++);
        if (!field)
            return false;
        stg_pool_give(pool, &field, 1);
    }
    return true;
}

static void shrink(stg_pool *pool, int count)
{
    while (pool->available > count) {
        stg_field *field;
        stg_pool_take(pool, &field, 1);
        free(field->memory);
        free(field);
    }
}

/* All processes keep equally many fields, so they need to confer only when they add some. */
bool stg_pool_reserve(stg_pool *pool, int count)
{
    const int before = pool->available;
    if (before >= count || stg_comm_all(stg_block_comm(pool->layout.block), grow(pool, count)))
        return true;
    shrink(pool, before);
    return false;
}

void stg_pool_take(stg_pool *pool, stg_field **fields, int count)
{
    for (int i = 0; i < count; i++) {
        fields[i] = pool->free;
        stg_field_forget_ghosts(fields[i]);
        pool->free = fields[i]->next_free;
        pool->available--;
    }
}

void stg_pool_give(stg_pool *pool, stg_field **fields, int count)
{
    for (int i = count - 1; i >= 0; i--) {
        if (!fields[i])
            continue;
        fields[i]->next_free = pool->free;
        pool->free = fields[i];
        pool->available++;
        fields[i] = NULL;
    }
}

void stg_pool_drain(stg_pool *pool)
{
    shrink(pool, 0);
}

void stg_field_spread(const stg_layout *layout, stg_field *field)
{
    const ptrdiff_t width = layout->count[STG_X];
    for (ptrdiff_t row = stg_layout_rows(layout) - 1; row > 0; row--)
        memmove(stg_field_nth_row(layout, field, row), stg_field_as_plain(field) + row * width,
                (size_t)width * sizeof(double));
    stg_field_forget_ghosts(field);
}

/* ---- The entries that are in use ---- */

stg_window stg_window_at(const stg_layout *layout, unsigned place)
{
    stg_window window = {.layout = layout};
    for (int axis = STG_X; axis <= STG_Z; axis++)
        window.first[axis] =
            (ptrdiff_t)stg_block_unused(layout->block, place, stg_block_axis(layout->block, axis));
    window.width = layout->count[STG_X] - window.first[STG_X];
    window.rows =
        (layout->count[STG_Y] - window.first[STG_Y]) * (layout->count[STG_Z] - window.first[STG_Z]);
    return window;
}

static ptrdiff_t row_in_block(const stg_window *window, ptrdiff_t row)
{
    const ptrdiff_t all = window->layout->count[STG_Y], used = all - window->first[STG_Y];
    return (window->first[STG_Z] + row / used) * all + window->first[STG_Y] + row % used;
}

size_t stg_window_entry(const stg_window *window, ptrdiff_t row)
{
    return (size_t)(row_in_block(window, row) * window->layout->count[STG_X] +
                    window->first[STG_X]);
}

double *stg_window_row(const stg_window *window, const stg_field *field, ptrdiff_t row)
{
    return stg_field_nth_row(window->layout, field, row_in_block(window, row)) +
           window->first[STG_X];
}

void stg_field_clear_unused(const stg_layout *layout, stg_field *field, unsigned place)
{
    const stg_window used = stg_window_at(layout, place);
    for (ptrdiff_t z = 0; stg_block_is_closed(layout->block) && z < layout->count[STG_Z]; z++) {
        for (ptrdiff_t y = 0; y < layout->count[STG_Y]; y++) {
            const bool whole = y < used.first[STG_Y] || z < used.first[STG_Z];
            memset(stg_field_row(layout, field, y, z), 0,
                   (size_t)(whole ? layout->count[STG_X] : used.first[STG_X]) * sizeof(double));
        }
    }
}

size_t stg_field_import(const stg_layout *layout, stg_field *field, unsigned place,
                        const double *plain)
{
    const stg_window used = stg_window_at(layout, place);
    STG_PARALLEL_FOR(layout->block)
    for (ptrdiff_t row = 0; row < used.rows; row++)
        memcpy(stg_window_row(&used, field, row), plain + row * used.width,
               (size_t)used.width * sizeof(double));
    stg_field_clear_unused(layout, field, place);
    stg_field_forget_ghosts(field);
    return (size_t)(used.rows * used.width);
}

size_t stg_field_export(const stg_layout *layout, const stg_field *field, unsigned place,
                        double *plain)
{
    const stg_window used = stg_window_at(layout, place);
    STG_PARALLEL_FOR(layout->block)
    for (ptrdiff_t row = 0; row < used.rows; row++)
        memcpy(plain + row * used.width, stg_window_row(&used, field, row),
               (size_t)used.width * sizeof(double));
    return (size_t)(used.rows * used.width);
}

void stg_fields_import(const stg_layout *layout, stg_field *const *fields, int count,
                       stg_arrangement arrangement, const double *plain)
{
    for (int i = 0; i < count; i++)
        plain += stg_field_import(layout, fields[i],
                                  stg_place_in(arrangement, i, layout->block->dim), plain);
}

void stg_fields_export(const stg_layout *layout, stg_field *const *fields, int count,
                       stg_arrangement arrangement, double *plain)
{
    for (int i = 0; i < count; i++)
        plain += stg_field_export(layout, fields[i],
                                  stg_place_in(arrangement, i, layout->block->dim), plain);
}
