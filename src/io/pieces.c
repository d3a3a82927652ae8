#include "io/pieces.h"

#include "lib/grid.h"
#include "lib/status.h"

#include <stdlib.h>
#include <string.h>

enum {
    PIECE_VALUES = 1 << 15 /* of each field, unless one row is longer */
};

/* ---- Between processes ---- */

bool stg_pieces_leader(void)
{
    return stg_comm_rank(stg_comm_world()) == 0;
}

stg_status stg_pieces_agree(stg_status status, stg_error *error)
{
    return stg_comm_agree(stg_comm_world(), status, error);
}

void stg_pieces_share(void *data, size_t bytes)
{
    stg_comm_share(stg_comm_world(), 0, data, bytes);
}

bool stg_pieces_any(bool flag)
{
    return !stg_comm_all(stg_comm_world(), !flag);
}

/* ---- Between a piece and a block ---- */

/* The lattice and the block, with their axes in the file's order. */
typedef struct {
    size_t cells[3], points[3], first[3], count[3], stride[3];
    size_t rows; /* in a full piece */
} walk;

static walk plan_walk(const stg_block *block, stg_sites sites, const int axes[3])
{
    size_t first[3], count[3];
    stg_grid_points(&(stg_grid){.block = *block}, sites.where, first, count);
    const size_t stride[3] = {1, count[0], count[0] * count[1]};
    walk w;
    for (int n = 0; n < 3; n++) {
        const int axis = axes[n];
        w.cells[n] = stg_place_of(sites.where) >> axis & 1 ? block->cells[axis]
                                                           : stg_block_true_cells(block, axis);
        w.points[n] = w.cells[n] + (sites.wraps && axis < block->dim && !block->closed[axis]);
        w.first[n] = first[axis];
        w.count[n] = count[axis];
        w.stride[n] = stride[axis];
    }
    w.rows = w.points[0] < PIECE_VALUES ? PIECE_VALUES / w.points[0] : 1;
    return w;
}

/* Moves on to the next piece, or from a zeroed one to the first. False after the last. */
static bool next_piece(const walk *w, stg_piece *piece)
{
    piece->j += piece->rows;
    if (piece->j == w->points[1]) {
        piece->j = 0;
        piece->k++;
    }
    const size_t left = w->points[1] - piece->j;
    piece->rows = left < w->rows ? left : w->rows;
    piece->width = w->points[0];
    piece->size = piece->rows * piece->width;
    return piece->k < w->points[2];
}

/* Where row j of plane k starts in the block; false if the block has no part of it. */
static bool find_row(const walk *w, size_t j, size_t k, size_t *offset)
{
    const size_t row = j - w->first[1], plane = k - w->first[2];
    *offset = row * w->stride[1] + plane * w->stride[2];
    return row < w->count[1] && plane < w->count[2];
}

static void put_own_part(const walk *w, const stg_piece *piece, const double *field, double *values)
{
    for (size_t r = 0; r < piece->rows; r++) {
        size_t offset;
        if (!find_row(w, (piece->j + r) % w->cells[1], piece->k % w->cells[2], &offset))
            continue;
        double *row = values + r * piece->width;
        for (size_t i = 0; i < w->count[0]; i++)
            row[w->first[0] + i] = field[offset + i];
        if (w->first[0] == 0 && piece->width > w->cells[0])
            row[w->cells[0]] = field[offset];
    }
}

static void keep_own_part(const walk *w, const stg_piece *piece, double *field)
{
    for (size_t r = 0; r < piece->rows; r++) {
        size_t offset;
        if (!find_row(w, piece->j + r, piece->k, &offset))
            continue;
        const double *row = piece->values + r * piece->width + w->first[0];
        for (size_t i = 0; i < w->count[0]; i++)
            field[offset + i * w->stride[0]] = row[i];
    }
}

/* ---- Between the leader's copy of a piece and the others' ---- */

/* A field's passage through the leader. Only the owners of a piece's rows take part in it. */
typedef struct {
    const stg_block *block;
    stg_sites sites;
    const int *axes;
    int fields;
    walk own;
    stg_piece piece;
    double *parcel; /* as large as the piece */
} passage;

typedef enum {
    MEASURE,
    PACK,
    UNPACK
} handling;

/* Goes through a block's part of the piece, which lies side by side in the parcel. Returns its
 * bytes. */
static size_t handle_part(const passage *p, const walk *w, handling how)
{
    const stg_piece *piece = &p->piece;
    const size_t length = w->count[0] == w->cells[0] ? piece->width : w->count[0];
    double *packed = p->parcel;
    if (piece->k % w->cells[2] - w->first[2] >= w->count[2])
        return 0;
    for (size_t r = 0; r < piece->rows; r++) {
        if ((piece->j + r) % w->cells[1] - w->first[1] >= w->count[1])
            continue;
        for (size_t f = 0; f < (size_t)p->fields; f++, packed += length) {
            double *row = piece->values + f * piece->size + r * piece->width + w->first[0];
            if (how != MEASURE)
                memcpy(how == PACK ? packed : row, how == PACK ? row : packed,
                       length * sizeof *row);
        }
    }
    return (size_t)(packed - p->parcel) * sizeof *packed;
}

static void move_part(const passage *p, const walk *w, int partner, bool sends)
{
    const stg_comm *comm = stg_block_comm(p->block);
    const size_t bytes = handle_part(p, w, sends ? PACK : MEASURE);
    if (sends) {
        stg_comm_send(comm, partner, p->parcel, bytes);
    } else {
        stg_comm_receive(comm, partner, p->parcel, bytes);
        handle_part(p, w, UNPACK);
    }
}

static void move_piece(const passage *p, bool to_leader)
{
    if (!stg_pieces_leader()) {
        move_part(p, &p->own, 0, to_leader);
        return;
    }
    for (int rank = 1, ranks = stg_comm_size(stg_block_comm(p->block)); rank < ranks; rank++) {
        const stg_block theirs = stg_partition_block(p->block, rank);
        const walk w = plan_walk(&theirs, p->sites, p->axes);
        move_part(p, &w, rank, !to_leader);
    }
}

/* ---- Whole fields ---- */

static stg_status allocate(size_t count, double **values, stg_error *error)
{
    *values = calloc(count, sizeof **values);
    const stg_status status = stg_pieces_agree(*values ? STG_OK : STG_OUT_OF_MEMORY(error), error);
    if (status != STG_OK) {
        free(*values);
        *values = NULL;
    }
    return status;
}

stg_status stg_pieces_allocate(const stg_grid *grid, int count, double **fields, stg_error *error)
{
    return allocate((size_t)count * stg_field_size(grid, STG_NODES), fields, error);
}

void stg_field_index(const stg_grid *grid, stg_location where, size_t n, size_t index[3])
{
    size_t count[3];
    stg_grid_points(grid, where, index, count);
    for (int a = 0; a < 3; n /= count[a++])
        index[a] += n % count[a];
}

static stg_status begin_passage(passage *p, stg_error *error)
{
    p->own = plan_walk(p->block, p->sites, p->axes);
    const size_t values = (size_t)p->fields * p->own.rows * p->own.points[0];
    STG_TRY(allocate(p->block->peers ? 2 * values : values, &p->piece.values, error));
    p->parcel = p->piece.values + values;
    return STG_OK;
}

/* The others learn of the leader's failure only at the end, so it has to keep up with them. */
static bool goes_on(passage *p, stg_status status)
{
    return (status == STG_OK || p->block->peers) && next_piece(&p->own, &p->piece);
}

stg_status stg_pieces_collect(const stg_grid *grid, stg_sites sites, int count,
                              const double *const *fields, stg_piece_handler *take, void *context,
                              stg_error *error)
{
    passage p = {.block = &grid->block, .sites = sites, .axes = STG_GRID_AXES, .fields = count};
    STG_TRY(begin_passage(&p, error));
    stg_status status = STG_OK;
    while (goes_on(&p, status)) {
        for (int f = 0; f < count; f++)
            put_own_part(&p.own, &p.piece, fields[f], p.piece.values + (size_t)f * p.piece.size);
        move_piece(&p, true);
        if (status == STG_OK && stg_pieces_leader())
            status = take(context, &p.piece, error);
    }
    free(p.piece.values);
    return stg_pieces_agree(status, error);
}

stg_status stg_pieces_deal(const stg_grid *grid, stg_sites sites, const int axes[3], double *field,
                           stg_piece_handler *fill, void *context, stg_error *error)
{
    passage p = {.block = &grid->block, .sites = sites, .axes = axes, .fields = 1};
    STG_TRY(begin_passage(&p, error));
    stg_status status = STG_OK;
    while (goes_on(&p, status)) {
        if (status == STG_OK && stg_pieces_leader())
            status = fill(context, &p.piece, error);
        if (field) {
            move_piece(&p, false);
            keep_own_part(&p.own, &p.piece, field);
        }
    }
    free(p.piece.values);
    return stg_pieces_agree(status, error);
}

void stg_piece_index(const stg_piece *piece, const int axes[3], size_t n, size_t index[3])
{
    index[axes[0]] = n % piece->width;
    index[axes[1]] = piece->j + n / piece->width;
    index[axes[2]] = piece->k;
}
