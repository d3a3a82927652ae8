/* A block that is the whole lattice needs nothing from outside. Emitted models carry this file, and
 * the library has partition.c in its place. */
#include "lib/block.h"

double stg_lattice_least(const stg_block *block, double value)
{
    (void)block;
    return value;
}

void stg_lattice_add(const stg_block *block, stg_sum *sum)
{
    (void)block, (void)sum;
}

bool stg_lattice_margins(const stg_block *block, int axis, int depth, const double *field,
                         const double **margins)
{
    (void)block, (void)axis, (void)depth, (void)field;
    *margins = NULL;
    return true;
}
