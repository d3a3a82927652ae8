/* How a lattice is split into blocks, one for each process. Rows along axis 0 stay whole. */
#ifndef STG_PARTITION_H
#define STG_PARTITION_H

#include "lib/block.h"
#include "lib/comm/comm.h"

typedef struct {
    stg_comm *comm;
    int parts[3], place[3]; /* along each axis of the block */
    int end_cells[3];       /* in the first and the last part, if more than an even share; or 0 */
    double *margins[3];     /* for stencils along each axis, and the layers that they hold */
    int margin_layers[3];
} stg_partition;

/* NULL if the block is the whole lattice. */
static inline stg_comm *stg_block_comm(const stg_block *block)
{
    return block->peers ? ((const stg_partition *)block->peers)->comm : NULL;
}

/* The numbers of parts along each axis that give the shortest edges; false if none are within
 * `most`. */
bool stg_partition_choose(const size_t cells[3], const size_t most[3], int processes, int parts[3]);

/* Every process calls these. The first narrows a whole lattice to this process's block, and leaves
 * its wall cells in one piece at each end of a closed axis. */
stg_status stg_partition_create(stg_block *block, const stg_comm *comm, stg_error *error);
void stg_partition_free(stg_block *block);

/* The block of any process; only its extents are of use. */
stg_block stg_partition_block(const stg_block *block, int rank);

typedef struct {
    ptrdiff_t first, count; /* along one axis, from the start of this process's block */
} stg_range;

/* Every block is to be widened along an axis by `depth` cells each way, which may reach past
 * the neighbours. `in` is what the process `hops` away holds of this one's widened block, and
 * `out` is what this one holds for the process as far the other way. */
typedef struct {
    stg_range in, out;
} stg_trade;

stg_trade stg_partition_trade(const stg_block *block, int axis, int hops, int depth);

/* The fewest cells that lie between a wall and a cut across a closed axis, which must be split. */
ptrdiff_t stg_partition_clearance(const stg_block *block, int axis);

/* The most hops that it takes to reach so many cells beyond a block. */
int stg_partition_hops(const stg_block *block, int axis, int cells);

#endif
