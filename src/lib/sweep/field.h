/* Scalar fields as the kernels like them: aligned rows with ghost cells around them. */
#ifndef STG_FIELD_H
#define STG_FIELD_H

#include "lib/block.h"
#include "lib/kernel.h"

enum {
    STG_HUGE_PAGE = 2 << 20,
    STG_LINE = 8,     /* doubles in a cache line, and in the widest vector */
    STG_OVERREAD = 64 /* passes may read, but never use, this far past either end of an array */
};

/* Along x, y and z of kernel.h. */
typedef struct {
    const stg_block *block;
    ptrdiff_t count[3];
    ptrdiff_t reach[3]; /* the farthest that any sweep looks outside the block */
    ptrdiff_t ghost[3]; /* cells stored on each side; unless z is split, pointers wrap instead */
    bool split[3];      /* whether other processes hold a part of the axis */
    ptrdiff_t pitch, layer_size;
} stg_layout;

typedef struct stg_field {
    double **read;   /* [z] points at x = y = 0, for z within reach of the block */
    double **write;  /* the same, but passes that overrun the last layer hit spare ones */
    unsigned filled; /* a bit for each axis whose ghost cells are up to date */
    int depth[3];    /* of those ghost cells; void if nothing is filled */
    struct stg_field *next_free;
    void *memory;
    double *tables[];
} stg_field;

/* Recycles fields, so that a run allocates only in its first step. */
typedef struct {
    stg_layout layout;
    stg_field *free;
    int available, made;
} stg_pool;

static inline ptrdiff_t stg_divide_up(ptrdiff_t n, ptrdiff_t divisor)
{
    return (n + divisor - 1) / divisor;
}

static inline ptrdiff_t stg_round_up(ptrdiff_t n, ptrdiff_t multiple)
{
    return stg_divide_up(n, multiple) * multiple;
}

/* With an odd number of cache lines, successive rows fall in different cache sets. */
static inline ptrdiff_t stg_odd_lines(ptrdiff_t doubles)
{
    return (stg_round_up(doubles, STG_LINE) / STG_LINE | 1) * STG_LINE;
}

static inline double *stg_field_row(const stg_layout *layout, const stg_field *field, ptrdiff_t y,
                                    ptrdiff_t z)
{
    return field->read[z] + y * layout->pitch;
}

/* Row number `row` in the order of a plain array. */
static inline double *stg_field_nth_row(const stg_layout *layout, const stg_field *field,
                                        ptrdiff_t row)
{
    return stg_field_row(layout, field, row % layout->count[STG_Y], row / layout->count[STG_Y]);
}

static inline ptrdiff_t stg_layout_rows(const stg_layout *layout)
{
    return layout->count[STG_Y] * layout->count[STG_Z];
}

stg_layout stg_layout_make(const stg_block *block, const int reach[3]);
double stg_layout_bytes(const stg_layout *layout);

/* Zeroed and aligned, on huge pages where that is worth it; NULL on failure. Use free(). */
double *stg_allocate_aligned(size_t doubles);

/* Makes sure that so many fields can be taken. False if memory ran out on any process. */
bool stg_pool_reserve(stg_pool *pool, int count);
void stg_pool_take(stg_pool *pool, stg_field **fields, int count);

/* Skips NULLs, and leaves them behind. */
void stg_pool_give(stg_pool *pool, stg_field **fields, int count);

/* Frees the fields that are in the pool. */
void stg_pool_drain(stg_pool *pool);

/* Lends a field's memory as a plain array, until its rows are spread to their places. */
static inline double *stg_field_as_plain(const stg_field *field)
{
    return field->read[0];
}

void stg_field_spread(const stg_layout *layout, stg_field *field);

/* From and to consecutive plain arrays. */
void stg_fields_import(const stg_layout *layout, stg_field *const *fields, int count,
                       const double *plain);
void stg_fields_export(const stg_layout *layout, stg_field *const *fields, int count,
                       double *plain);

#endif
