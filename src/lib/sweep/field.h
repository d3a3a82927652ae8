/* Scalar fields as the kernels like them: aligned rows with ghost cells around them. */
#ifndef STG_FIELD_H
#define STG_FIELD_H

#include "lib/block.h"
#include "lib/kernel.h"

enum {
    STG_HUGE_PAGE = 2 << 20,
    STG_LINE = 8,       /* doubles in a cache line, and in the widest vector */
    STG_GHOST_UNIT = 4, /* along x; the ghost cells of two rows may share a line */
    STG_OVERREAD = 64   /* passes may read, but never use, this far past either end of an array */
};

/* Along x, y and z of kernel.h. */
typedef struct {
    const stg_block *block;
    ptrdiff_t count[3];
    ptrdiff_t reach[3]; /* the farthest that any sweep looks outside the block */
    ptrdiff_t ghost[3]; /* cells stored on each side; unless z is split, pointers wrap instead */
    bool split[3];      /* whether other processes hold a part of the axis */
    bool closed[3];
    bool wall[3][2]; /* whether the block ends in one, at its low and its high side */
    ptrdiff_t pitch, layer_size;
} stg_layout;

typedef struct stg_field {
    double **read;  /* [z] points at x = y = 0, for z within reach of the block */
    double **write; /* the same, but passes that overrun the last layer hit spare ones */
    int filled[3];  /* how many ghost cells along each axis are up to date */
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

/* Rows start on a line, and a pass that overruns one must not reach the next one's ghost cells. */
static inline ptrdiff_t stg_row_pitch(ptrdiff_t width, ptrdiff_t ghost)
{
    const ptrdiff_t stored = stg_round_up(ghost, STG_GHOST_UNIT);
    const ptrdiff_t overrun = stg_round_up(width, STG_LINE) - width;
    return stg_round_up(width + (stored > overrun ? stored : overrun) + stored, STG_LINE);
}

/* For a field whose cells change. */
static inline void stg_field_forget_ghosts(stg_field *field)
{
    field->filled[STG_X] = field->filled[STG_Y] = field->filled[STG_Z] = 0;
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

/* The block's axis that is x, y or z; one that the grid lacks has a single cell. */
static inline int stg_block_axis(const stg_block *block, int axis)
{
    return axis == STG_X || block->dim == 3 ? axis : 3 - axis;
}

static inline bool stg_layout_has_wall(const stg_layout *layout, int axis)
{
    return layout->wall[axis][0] || layout->wall[axis][1];
}

/* The entries of a field that are in use at a place of block.h. */
typedef struct {
    const stg_layout *layout;
    ptrdiff_t first[3], width, rows;
} stg_window;

stg_window stg_window_at(const stg_layout *layout, unsigned place);

/* Where row number `row` of the window starts: in a plain array of the block, and in a field. */
size_t stg_window_entry(const stg_window *window, ptrdiff_t row);
double *stg_window_row(const stg_window *window, const stg_field *field, ptrdiff_t row);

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

/* The unused entries of a state or a rate are always 0, so that sums may run over them. */
void stg_field_clear_unused(const stg_layout *layout, stg_field *field, unsigned place);

/* From and to an array as the user knows it. Both return its length. */
size_t stg_field_import(const stg_layout *layout, stg_field *field, unsigned place,
                        const double *plain);
size_t stg_field_export(const stg_layout *layout, const stg_field *field, unsigned place,
                        double *plain);

/* The same for consecutive arrays. */
void stg_fields_import(const stg_layout *layout, stg_field *const *fields, int count,
                       stg_arrangement arrangement, const double *plain);
void stg_fields_export(const stg_layout *layout, stg_field *const *fields, int count,
                       stg_arrangement arrangement, double *plain);

#endif
