#include "lib/comm/partition.h"

#include "lib/status.h"

#include <stdint.h>
#include <stdlib.h>

static stg_partition *partition_of(const stg_block *block)
{
    return (stg_partition *)block->peers;
}

/* ---- Who holds what ---- */

/* The first parts get the odd cells. */
static ptrdiff_t even_start(ptrdiff_t cells, int parts, int place)
{
    const ptrdiff_t odd = cells % parts;
    return place * (cells / parts) + (place < odd ? place : odd);
}

/* Where part number `place` starts, continued periodically. */
static ptrdiff_t start_of(const stg_block *block, int axis, int place)
{
    const int parts = partition_of(block)->parts[axis], within = (place % parts + parts) % parts;
    const ptrdiff_t cells = (ptrdiff_t)block->cells[axis], periods = (place - within) / parts;
    const ptrdiff_t end = partition_of(block)->end_cells[axis];
    if (end && within > 0)
        return periods * cells + end + even_start(cells - 2 * end, parts - 2, within - 1);
    return periods * cells + even_start(cells, parts, within);
}

static int place_of(const stg_partition *partition, int axis, int rank)
{
    return (axis == 2 ? rank / partition->parts[1] : rank) % partition->parts[axis];
}

stg_block stg_partition_block(const stg_block *block, int rank)
{
    stg_block part = *block;
    for (int a = 1; a < 3 && block->peers; a++) {
        const int place = place_of(partition_of(block), a, rank);
        part.first[a] = (size_t)start_of(block, a, place);
        part.count[a] = (size_t)start_of(block, a, place + 1) - part.first[a];
    }
    part.size = part.count[0] * part.count[1] * part.count[2];
    return part;
}

static stg_range common_cells(const stg_block *block, int axis, int taker, int holder, int depth)
{
    const ptrdiff_t low = start_of(block, axis, taker) - depth;
    const ptrdiff_t high = start_of(block, axis, taker + 1) + depth;
    const ptrdiff_t held = start_of(block, axis, holder), next = start_of(block, axis, holder + 1);
    const ptrdiff_t first = low > held ? low : held, end = high < next ? high : next;
    const int parts = partition_of(block)->parts[axis];
    const bool beyond_wall = holder < 0 || holder >= parts || taker < 0 || taker >= parts;
    if (end <= first || (beyond_wall && block->closed[axis]))
        return (stg_range){0, 0};
    return (stg_range){first - (ptrdiff_t)block->first[axis], end - first};
}

stg_trade stg_partition_trade(const stg_block *block, int axis, int hops, int depth)
{
    const int place = partition_of(block)->place[axis];
    return (stg_trade){.in = common_cells(block, axis, place, place + hops, depth),
                       .out = common_cells(block, axis, place - hops, place, depth)};
}

ptrdiff_t stg_partition_clearance(const stg_block *block, int axis)
{
    return (ptrdiff_t)block->cells[axis] -
           start_of(block, axis, partition_of(block)->parts[axis] - 1);
}

int stg_partition_hops(const stg_block *block, int axis, int cells)
{
    const size_t end = (size_t)partition_of(block)->end_cells[axis];
    const size_t parts = (size_t)partition_of(block)->parts[axis] - (end ? 2 : 0);
    const size_t thinnest = (block->cells[axis] - 2 * end) / parts;
    return (int)(((size_t)cells + thinnest - 1) / thinnest);
}

/* ---- What block.h asks of the other processes ---- */

double stg_lattice_least(const stg_block *block, double value)
{
    return stg_comm_least(stg_block_comm(block), value);
}

void stg_lattice_add(const stg_block *block, stg_sum *sum)
{
    stg_comm_add(stg_block_comm(block), sum, 1);
}

static bool reserve_margins(const stg_block *block, int axis, int layers)
{
    stg_partition *partition = partition_of(block);
    if (layers <= partition->margin_layers[axis])
        return true;
    free(partition->margins[axis]);
    partition->margins[axis] =
        malloc(block->size / block->count[axis] * (size_t)layers * sizeof(double));
    const bool reserved = stg_comm_all(partition->comm, partition->margins[axis] != NULL);
    partition->margin_layers[axis] = reserved ? layers : 0;
    return reserved;
}

/* A slice of an array that is like a field, but `length` long on this axis. */
static stg_region slice(const stg_block *block, int axis, const double *array, ptrdiff_t length,
                        stg_range range)
{
    const ptrdiff_t width = (ptrdiff_t)block->count[0];
    const ptrdiff_t stride = width * (axis == 1 ? length : (ptrdiff_t)block->count[1]);
    return (stg_region){.start = (double *)array + range.first * (axis == 1 ? width : stride),
                        .width = width,
                        .rows = axis == 1 ? range.count : (ptrdiff_t)block->count[1],
                        .layers = axis == 1 ? (ptrdiff_t)block->count[2] : range.count,
                        .stride = stride};
}

static const double *fetch_margins(const stg_block *block, int axis, int depth, const double *field)
{
    const stg_partition *partition = partition_of(block);
    const ptrdiff_t count = (ptrdiff_t)block->count[axis];
    const int most = stg_partition_hops(block, axis, depth);
    for (int hops = -most; hops <= most; hops++) {
        stg_trade trade = stg_partition_trade(block, axis, hops, depth);
        trade.in.first += trade.in.first < count ? depth : depth - count;
        if (hops != 0)
            stg_comm_shift(partition->comm,
                           (const int[]){axis == 1 ? hops : 0, axis == 2 ? hops : 0},
                           slice(block, axis, field, count, trade.out),
                           slice(block, axis, partition->margins[axis], 2 * depth, trade.in));
    }
    stg_comm_wait(partition->comm);
    return partition->margins[axis];
}

bool stg_lattice_margins(const stg_block *block, int axis, int depth, const double *field,
                         const double **margins)
{
    *margins = NULL;
    if (block->count[axis] == block->cells[axis])
        return true;
    if (!reserve_margins(block, axis, 2 * depth))
        return false;
    *margins = fetch_margins(block, axis, depth, field);
    return true;
}

/* ---- Splitting ---- */

/* A tie goes to axis 1: sweeps are tiled along it anyway, so cuts across it cost the least. */
bool stg_partition_choose(const size_t cells[3], const size_t most[3], int processes, int parts[3])
{
    size_t shortest = SIZE_MAX;
    for (size_t across = 1; across <= (size_t)processes && across <= most[2]; across++) {
        const size_t along = (size_t)processes / across;
        const size_t edges = (cells[1] + along - 1) / along + (cells[2] + across - 1) / across;
        if (along * across != (size_t)processes || along > most[1] || edges >= shortest)
            continue;
        shortest = edges;
        parts[0] = 1;
        parts[1] = (int)along;
        parts[2] = (int)across;
    }
    return shortest != SIZE_MAX;
}

static stg_status refuse(const stg_block *block, const size_t most[3], int processes,
                         stg_error *error)
{
    if (block->closed[1] || block->closed[2])
        return STG_FAIL(error, STG_INVALID,
                        "too many ranks: the closure at a wall must stay on one, so %d do not fit; "
                        "this grid takes up to %zu along its second axis and %zu along a third",
                        processes, most[1], most[2]);
    if (block->dim == 1)
        return STG_FAIL(error, STG_INVALID, "too many ranks: a 1D grid takes one, not %d",
                        processes);
    if (block->dim == 2)
        return STG_FAIL(error, STG_INVALID,
                        "too many ranks: %d cannot share the %zu cells along the second axis",
                        processes, block->cells[1]);
    return STG_FAIL(error, STG_INVALID,
                    "too many ranks: %d do not form a lattice within the %zux%zu cells along the "
                    "last two axes",
                    processes, block->cells[1], block->cells[2]);
}

/* Every part gets a row, and those at the walls their closures. */
static size_t most_parts(const stg_block *block, int axis)
{
    const size_t cells = block->cells[axis], wall_cells = (size_t)block->wall_cells;
    if (!block->closed[axis])
        return cells;
    return cells < 2 * wall_cells ? 1 : cells - 2 * wall_cells + 2;
}

stg_status stg_partition_create(stg_block *block, const stg_comm *comm, stg_error *error)
{
    stg_partition made = {0};
    const size_t most[3] = {1, most_parts(block, 1), most_parts(block, 2)};
    if (!stg_partition_choose(block->cells, most, stg_comm_size(comm), made.parts))
        return refuse(block, most, stg_comm_size(comm), error);
    for (int a = 1; a < 3; a++)
        if (block->closed[a] && block->cells[a] / (size_t)made.parts[a] < (size_t)block->wall_cells)
            made.end_cells[a] = block->wall_cells;
    made.comm = stg_comm_lattice(comm, made.parts + 1);
    stg_partition *partition = made.comm ? malloc(sizeof made) : NULL;
    if (!stg_comm_all(comm, partition != NULL)) {
        stg_comm_free(made.comm);
        free(partition);
        return STG_OUT_OF_MEMORY(error);
    }
    for (int a = 1; a < 3; a++)
        made.place[a] = place_of(&made, a, stg_comm_rank(comm));
    *partition = made;
    block->peers = partition;
    *block = stg_partition_block(block, stg_comm_rank(comm));
    return STG_OK;
}

void stg_partition_free(stg_block *block)
{
    stg_partition *partition = partition_of(block);
    if (!partition)
        return;
    stg_comm_free(partition->comm);
    for (int a = 0; a < 3; a++)
        free(partition->margins[a]);
    free(partition);
    block->peers = NULL;
}
