/* The one layer between fields, of which each process holds a block, and files, which only one
 * process, the leader, touches. Fields pass through it a few rows at a time, in file order.
 *
 * Every process calls each of these functions, and all get the same status. The same holds for the
 * functions of the other headers in this folder, unless they say "leader only". */
#ifndef STG_IO_PIECES_H
#define STG_IO_PIECES_H

#include "stagger.h"

#include <stdbool.h>

bool stg_pieces_leader(void);

/* The status and the message of the first process that failed, or STG_OK. */
stg_status stg_pieces_agree(stg_status status, stg_error *error);

/* Evaluates `call` on the leader alone, and gives every process its status. */
#define STG_ON_LEADER(call, error) stg_pieces_agree(stg_pieces_leader() ? (call) : STG_OK, error)

/* Copies the leader's bytes to every process. */
void stg_pieces_share(void *data, size_t bytes);

/* True if `flag` is true on any process. */
bool stg_pieces_any(bool flag);

/* Room for `count` fields on this process's block, to be released by free(). They may lie at any
 * location. */
stg_status stg_pieces_allocate(const stg_grid *grid, int count, double **fields, stg_error *error);

static inline size_t stg_field_size(const stg_grid *grid, stg_location where)
{
    return stg_grid_points(grid, where, NULL, NULL);
}

/* The index in the whole grid of a field's n-th value. */
void stg_field_index(const stg_grid *grid, stg_location where, size_t n, size_t index[3]);

/* Rows j to j + rows - 1 of plane k, named as the file orders them. */
typedef struct {
    size_t j, k, rows, width;
    size_t size;    /* rows * width */
    double *values; /* `size` values for each field in turn */
} stg_piece;

/* Runs on the leader only. */
typedef stg_status stg_piece_handler(void *context, const stg_piece *piece, stg_error *error);

/* The points of a field that a file holds. */
typedef struct {
    stg_location where;
    bool wraps; /* a periodic axis has one more, where the first comes round */
} stg_sites;

#define STG_SITES(location) ((stg_sites){location, false})
#define STG_EVERY_NODE ((stg_sites){STG_NODES, true})

/* Hands the same rows of `count` fields to `take`, which may change its copy. */
stg_status stg_pieces_collect(const stg_grid *grid, stg_sites sites, int count,
                              const double *const *fields, stg_piece_handler *take, void *context,
                              stg_error *error);

/* Has `fill` supply one field, without the points that come round; a NULL `field` keeps nothing.
 * `axes` lists the grid's axes in the file's order, the fastest first. */
stg_status stg_pieces_deal(const stg_grid *grid, stg_sites sites, const int axes[3], double *field,
                           stg_piece_handler *fill, void *context, stg_error *error);

#define STG_GRID_AXES ((const int[3]){0, 1, 2})

/* The index in the grid of a piece's n-th value. */
void stg_piece_index(const stg_piece *piece, const int axes[3], size_t n, size_t index[3]);

#endif
