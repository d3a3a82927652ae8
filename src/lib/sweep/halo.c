#include "lib/sweep/halo.h"

#include "lib/comm/partition.h"

/* Only as many ghost cells are filled as have been asked for. Returns a bit for each axis that
 * needs more of them. */
static unsigned deepen(const stg_layout *layout, stg_field *field, const int reach[3])
{
    unsigned deeper = 0;
    for (int axis = STG_X; axis <= STG_Z; axis++) {
        if (!layout->ghost[axis] || reach[axis] <= field->filled[axis])
            continue;
        field->filled[axis] = reach[axis];
        deeper |= 1U << axis;
    }
    return deeper;
}

int stg_halo_request(const stg_layout *layout, stg_halo *halos, int count, stg_field *field,
                     const int reach[3])
{
    const unsigned deeper = deepen(layout, field, reach);
    if (!deeper)
        return count;
    halos[count] = (stg_halo){field, deeper & 1U << STG_X};
    return count + 1;
}

static void wrap_rows(const stg_layout *layout, double *layer, ptrdiff_t ghost)
{
    const ptrdiff_t pitch = layout->pitch, rows = layout->count[STG_Y];
    double *first = layer - layout->ghost[STG_X];
    for (ptrdiff_t i = 0; i < ghost; i++) {
        memcpy(first - (1 + i) * pitch, first + (rows - 1 - i) * pitch,
               (size_t)pitch * sizeof *first);
        memcpy(first + (rows + i) * pitch, first + i * pitch, (size_t)pitch * sizeof *first);
    }
}

void stg_halo_fill(const stg_layout *layout, const stg_halo *halos, int count, ptrdiff_t z_first,
                   ptrdiff_t z_end)
{
    const ptrdiff_t width = layout->count[STG_X];
    for (const stg_halo *halo = halos; halo < halos + count; halo++) {
        const int *depth = halo->field->filled;
        const ptrdiff_t rows = halo->along_x ? layout->count[STG_Y] : 0;
        for (ptrdiff_t z = z_first; z < z_end; z++) {
            for (ptrdiff_t y = 0; y < rows; y++)
                stg_wrap_row(stg_field_row(layout, halo->field, y, z), width, depth[STG_X]);
            if (!layout->split[STG_Y])
                wrap_rows(layout, halo->field->read[z], depth[STG_Y]);
        }
    }
}

/* ---- Between processes ---- */

static int most_hops(const stg_layout *layout, const stg_field *field, int axis)
{
    if (!layout->split[axis])
        return 0;
    return stg_partition_hops(layout->block, stg_block_axis(layout->block, axis),
                              field->filled[axis]);
}

/* An axis that is not split goes whole, with the ghost cells that it has filled itself. */
static stg_trade trade_along(const stg_layout *layout, const stg_field *field, int axis, int hops)
{
    if (layout->split[axis])
        return stg_partition_trade(layout->block, stg_block_axis(layout->block, axis), hops,
                                   field->filled[axis]);
    const ptrdiff_t ghost = field->filled[axis];
    const stg_range whole = {-ghost, layout->count[axis] + 2 * ghost};
    return (stg_trade){whole, whole};
}

/* Rows travel with their ghost cells along x, and so are ready for use when they arrive. */
static stg_region region_of(const stg_layout *layout, const stg_field *field, stg_range y,
                            stg_range z)
{
    return (stg_region){.start =
                            stg_field_row(layout, field, y.first, z.first) - layout->ghost[STG_X],
                        .width = layout->pitch,
                        .rows = y.count,
                        .layers = z.count,
                        .stride = layout->layer_size};
}

static void trade_with(const stg_layout *layout, const stg_field *field, int y_hops, int z_hops)
{
    const stg_trade y = trade_along(layout, field, STG_Y, y_hops);
    const stg_trade z = trade_along(layout, field, STG_Z, z_hops);
    int hops[2] = {y_hops, 0};
    hops[stg_block_axis(layout->block, STG_Z) - 1] = z_hops;
    stg_comm_shift(stg_block_comm(layout->block), hops, region_of(layout, field, y.out, z.out),
                   region_of(layout, field, y.in, z.in));
}

/* Corners come straight from their owners too, so that no message waits for another. */
void stg_halo_start(const stg_layout *layout, const stg_halo *halos, int count)
{
    for (const stg_halo *halo = halos; halo < halos + count; halo++) {
        const int most_y = most_hops(layout, halo->field, STG_Y);
        const int most_z = most_hops(layout, halo->field, STG_Z);
        for (int z = -most_z; z <= most_z; z++)
            for (int y = -most_y; y <= most_y; y++)
                if (y != 0 || z != 0)
                    trade_with(layout, halo->field, y, z);
    }
}

void stg_halo_advance(const stg_layout *layout)
{
    stg_comm_poll(stg_block_comm(layout->block));
}

void stg_halo_finish(const stg_layout *layout)
{
    stg_comm_wait(stg_block_comm(layout->block));
}
