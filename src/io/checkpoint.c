#include "io/checkpoint.h"

#include "io/ends.h"
#include "io/nodes.h"
#include "io/text.h"
#include "lib/status.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#define MAGIC_BYTES "STGCKPT\n"

enum {
    FORMAT_VERSION = 2,
    WORD = 8, /* bytes */
    MAX_HISTORY = 1024
};

/* The words of the header. */
enum {
    MAGIC,
    VERSION,
    DIM,
    CELLS,
    ORDER = CELLS + 3,
    GRID_FLAGS,
    STATE_FIELDS,
    EXTRA_FIELDS,
    HISTORY_SIZE,
    NOTES_BYTES,
    HEADER_WORDS
};

/* Version 1 has only the first of these. */
enum {
    UNIFORM = 1,
    CLOSED = 2, /* along the first axis; the next two bits are for the others */
    HAS_BOTTOM = 16
};

/* The density and the tracer lie at the centres, and the fields between them on the faces. */
static stg_location state_location(int dim, int field)
{
    return field >= 1 && field <= dim ? (stg_location)(field - 1) : STG_CENTRES;
}

/* ---- Writing ---- */

static uint64_t flags_of(const stg_grid *grid)
{
    uint64_t flags =
        (stg_grid_is_uniform(grid) ? UNIFORM : 0) | (stg_grid_bottom(grid) ? HAS_BOTTOM : 0);
    for (int a = 0; a < 3; a++)
        flags |= stg_axis_is_closed(grid, a) ? (uint64_t)CLOSED << a : 0;
    return flags;
}

static void write_header(stg_draft *draft, const stg_snapshot *s)
{
    uint64_t word[HEADER_WORDS] = {[VERSION] = FORMAT_VERSION,
                                   [DIM] = (uint64_t)stg_grid_dim(s->grid),
                                   [ORDER] = (uint64_t)stg_grid_order(s->grid),
                                   [GRID_FLAGS] = flags_of(s->grid),
                                   [STATE_FIELDS] = (uint64_t)stg_solver_state_fields(s->solver),
                                   [EXTRA_FIELDS] = (uint64_t)s->extra_fields,
                                   [HISTORY_SIZE] = stg_solver_history_size(s->solver),
                                   [NOTES_BYTES] = s->notes->bytes};
    for (int a = 0; a < 3; a++)
        word[CELLS + a] = stg_grid_cells(s->grid, a);
    stg_draft_bytes(draft, MAGIC_BYTES, WORD);
    for (int n = VERSION; n < HEADER_WORDS; n++)
        stg_draft_integer(draft, word[n]);
    stg_draft_bytes(draft, s->notes->text, s->notes->bytes);
}

/* `room` holds at least the nodes. */
static stg_status write_grid(stg_draft *draft, const stg_grid *grid, double *room, stg_error *error)
{
    const int dim = stg_grid_dim(grid);
    double periods[9];
    stg_grid_periods(grid, periods);
    STG_TRY(stg_grid_positions(grid, STG_NODES, room, error));
    if (stg_grid_is_uniform(grid)) {
        const stg_lattice lattice = stg_lattice_from(grid, periods, room);
        stg_draft_reals(draft, lattice.origin, (size_t)dim);
        stg_draft_reals(draft, lattice.length, (size_t)dim);
        return STG_OK;
    }
    stg_draft_reals(draft, periods, (size_t)dim * (size_t)dim);
    return stg_draft_fields(draft, grid, STG_NODES, room, dim, error);
}

static stg_status write_parts(stg_draft *draft, const stg_snapshot *s, double *room,
                              stg_error *error)
{
    const int fields = stg_solver_state_fields(s->solver);
    if (s->notes->overflowed || stg_solver_history_size(s->solver) > MAX_HISTORY)
        return STG_FAIL(error, STG_INVALID, "the run's settings are too long for a checkpoint");
    write_header(draft, s);
    STG_TRY(write_grid(draft, s->grid, room, error));
    if (stg_grid_bottom(s->grid))
        STG_TRY(stg_draft_fields(draft, s->grid, STG_CENTRES, stg_grid_bottom(s->grid), 1, error));
    double history[MAX_HISTORY];
    stg_solver_get_history(s->solver, history);
    stg_draft_reals(draft, history, stg_solver_history_size(s->solver));
    stg_solver_get_state(s->solver, room);
    for (int f = 0; f < fields; f++) {
        const stg_location where = state_location(stg_grid_dim(s->grid), f);
        STG_TRY(stg_draft_fields(draft, s->grid, where, room, 1, error));
        room += stg_field_size(s->grid, where);
    }
    return stg_draft_fields(draft, s->grid, STG_CENTRES, s->extra, s->extra_fields, error);
}

static stg_status write_content(stg_draft *draft, const stg_snapshot *s, stg_error *error)
{
    double *room;
    STG_TRY(stg_pieces_allocate(s->grid, stg_solver_state_fields(s->solver), &room, error));
    const stg_status status = write_parts(draft, s, room, error);
    free(room);
    return status;
}

stg_status stg_checkpoint_write(stg_destination to, const stg_snapshot *snapshot, stg_error *error)
{
    stg_draft draft;
    stg_status status = stg_draft_open(&draft, to, error);
    if (status == STG_OK) {
        status = write_content(&draft, snapshot, error);
        stg_draft_integer(&draft, draft.checksum);
        status = stg_draft_close(&draft, status, error);
    }
    return stg_about_file(to.path, status, error);
}

stg_status stg_checkpoint_fingerprint(const stg_snapshot *snapshot, uint32_t *fingerprint,
                                      stg_error *error)
{
    stg_draft nowhere = {0};
    STG_TRY(write_content(&nowhere, snapshot, error));
    *fingerprint = nowhere.checksum;
    stg_pieces_share(fingerprint, sizeof *fingerprint);
    return STG_OK;
}

/* ---- Opening ---- */

static stg_status verify_checksum(const stg_input *input, stg_error *error)
{
    unsigned char bytes[1 << 15];
    unsigned long checksum = 0;
    for (uint64_t left = input->bytes - WORD; left > 0;) {
        const size_t count = left < sizeof bytes ? (size_t)left : sizeof bytes;
        STG_TRY(stg_input_read(input->file, bytes, count, error));
        checksum = crc32_z(checksum, bytes, count);
        left -= count;
    }
    STG_TRY(stg_input_read(input->file, bytes, WORD, error));
    if (stg_decode_integer(bytes, WORD, true) != (int64_t)checksum)
        return STG_FAIL(error, STG_INVALID,
                        "the checkpoint has been altered: its checksum is wrong");
    return STG_OK;
}

static bool is_plausible(const uint64_t word[HEADER_WORDS])
{
    for (uint64_t a = 0; a < 3; a++)
        if (word[CELLS + a] < 1 || word[CELLS + a] > (a < word[DIM] ? INT32_MAX : 1))
            return false;
    return word[DIM] >= 1 && word[DIM] <= 3 && word[ORDER] <= INT32_MAX &&
           word[GRID_FLAGS] < (word[VERSION] == 1 ? CLOSED : 2 * HAS_BOTTOM) &&
           word[STATE_FIELDS] > word[DIM] && word[STATE_FIELDS] <= INT8_MAX &&
           word[EXTRA_FIELDS] <= INT8_MAX && word[HISTORY_SIZE] <= MAX_HISTORY &&
           word[NOTES_BYTES] < STG_NOTES_BYTES;
}

static double claimed_bytes(const stg_checkpoint_shape *s, size_t notes_bytes)
{
    const double cells = (double)s->cells[0] * (double)s->cells[1] * (double)s->cells[2];
    double nodes = 1, states = (s->state_fields + s->extra_fields + s->has_bottom) * cells;
    for (int a = 0; a < s->dim; a++) {
        nodes *= (double)(s->cells[a] + s->closed[a]);
        states += s->closed[a] * cells / (double)s->cells[a];
    }
    const double grid = s->uniform ? 2 * s->dim : s->dim * (s->dim + nodes);
    return WORD * (HEADER_WORDS + grid + (double)s->history_size + states + 1) +
           (double)notes_bytes;
}

static stg_status read_header(stg_checkpoint *c, stg_error *error)
{
    if (memcmp(c->input.head, MAGIC_BYTES, WORD) != 0)
        return STG_FAIL(error, STG_INVALID, "not a Stagger checkpoint");
    if (c->input.bytes < WORD * HEADER_WORDS)
        return STG_FAIL(error, STG_INVALID, "the checkpoint is truncated within its header");
    uint64_t word[HEADER_WORDS];
    for (size_t n = 0; n < HEADER_WORDS; n++)
        word[n] = (uint64_t)stg_decode_integer(c->input.head + n * WORD, WORD, true);
    if (word[VERSION] < 1 || word[VERSION] > FORMAT_VERSION)
        return STG_FAIL(error, STG_INVALID,
                        "the checkpoint has version %" PRIu64
                        ", but this release reads only up to %d",
                        word[VERSION], FORMAT_VERSION);
    if (!is_plausible(word))
        return STG_FAIL(error, STG_INVALID, "the checkpoint has been altered: its header is wrong");
    c->shape = (stg_checkpoint_shape){.dim = (int)word[DIM],
                                      .order = (int)word[ORDER],
                                      .state_fields = (int)word[STATE_FIELDS],
                                      .cells = {word[CELLS], word[CELLS + 1], word[CELLS + 2]},
                                      .history_size = word[HISTORY_SIZE],
                                      .uniform = word[GRID_FLAGS] & UNIFORM,
                                      .has_bottom = word[GRID_FLAGS] & HAS_BOTTOM,
                                      .extra_fields = (int)word[EXTRA_FIELDS]};
    for (int a = 0; a < 3; a++)
        c->shape.closed[a] = word[GRID_FLAGS] >> a & CLOSED;
    c->notes.bytes = word[NOTES_BYTES];
    return STG_OK;
}

static stg_status inspect(stg_checkpoint *c, stg_error *error)
{
    STG_TRY(stg_input_open(&c->input, c->path, error));
    STG_TRY(read_header(c, error));
    const double claimed = claimed_bytes(&c->shape, c->notes.bytes);
    if (claimed != (double)c->input.bytes)
        return STG_FAIL(error, STG_INVALID,
                        "the checkpoint is truncated or altered: its header claims %.0f bytes, but "
                        "it holds %" PRIu64,
                        claimed, c->input.bytes);
    STG_TRY(verify_checksum(&c->input, error));
    if (fseek(c->input.file, WORD * HEADER_WORDS, SEEK_SET) != 0)
        return STG_FAIL(error, STG_IO_FAILED, "cannot read the file twice");
    return stg_input_read(c->input.file, c->notes.text, c->notes.bytes, error);
}

stg_status stg_checkpoint_open(stg_checkpoint *checkpoint, const char *path, stg_error *error)
{
    *checkpoint = (stg_checkpoint){.path = path};
    const stg_status status = STG_ON_LEADER(inspect(checkpoint, error), error);
    stg_pieces_share(&checkpoint->shape, sizeof checkpoint->shape);
    stg_pieces_share(&checkpoint->notes, sizeof checkpoint->notes);
    return stg_about_file(path, status, error);
}

void stg_checkpoint_close(stg_checkpoint *checkpoint)
{
    stg_input_close(&checkpoint->input);
}

/* ---- Reading ---- */

static stg_status read_reals(FILE *file, double *values, size_t count, stg_error *error)
{
    STG_TRY(stg_input_read(file, values, count * WORD, error));
    for (size_t n = 0; n < count; n++)
        values[n] = stg_decode_real((const unsigned char *)&values[n], WORD, true);
    return STG_OK;
}

static stg_status read_shared(const stg_checkpoint *c, double *values, size_t count,
                              stg_error *error)
{
    STG_TRY(STG_ON_LEADER(read_reals(c->input.file, values, count, error), error));
    stg_pieces_share(values, count * sizeof *values);
    return STG_OK;
}

static stg_status read_piece(void *file, const stg_piece *piece, stg_error *error)
{
    return read_reals(file, piece->values, piece->size, error);
}

static stg_status read_fields(const stg_checkpoint *c, const stg_grid *grid, stg_location where,
                              double *fields, int count, stg_error *error)
{
    for (int f = 0; f < count; f++)
        STG_TRY(stg_pieces_deal(grid, STG_SITES(where), STG_GRID_AXES,
                                fields + (size_t)f * stg_field_size(grid, where), read_piece,
                                c->input.file, error));
    return STG_OK;
}

static bool suits(const stg_checkpoint_shape *shape, const stg_grid *grid)
{
    for (int a = 0; a < 3; a++)
        if (shape->closed[a] != stg_axis_is_closed(grid, a))
            return false;
    return stg_grid_has_shape(grid, shape->dim, shape->cells) &&
           stg_grid_order(grid) == shape->order;
}

static stg_status read_bottom(const stg_checkpoint *c, stg_grid *grid, double *room,
                              stg_error *error)
{
    STG_TRY(read_fields(c, grid, STG_CENTRES, room, 1, error));
    return stg_grid_set_bottom(grid, room, error);
}

static stg_status read_grid(const stg_checkpoint *c, stg_grid *grid, double *nodes,
                            stg_error *error)
{
    const size_t dim = (size_t)c->shape.dim;
    if (!suits(&c->shape, grid))
        return STG_FAIL(error, STG_INVALID, "the checkpoint's grid does not suit its settings");
    if (c->shape.uniform) {
        stg_lattice lattice = {0};
        STG_TRY(read_shared(c, lattice.origin, dim, error));
        STG_TRY(read_shared(c, lattice.length, dim, error));
        return stg_lattice_apply(grid, &lattice, nodes, error);
    }
    double periods[9];
    STG_TRY(read_shared(c, periods, dim * dim, error));
    STG_TRY(read_fields(c, grid, STG_NODES, nodes, c->shape.dim, error));
    return stg_grid_set_nodes(grid, periods, nodes, error);
}

stg_status stg_checkpoint_read_grid(stg_checkpoint *checkpoint, stg_grid *grid, stg_error *error)
{
    double *nodes;
    STG_TRY(stg_pieces_allocate(grid, checkpoint->shape.dim, &nodes, error));
    stg_status status = read_grid(checkpoint, grid, nodes, error);
    if (status == STG_OK && checkpoint->shape.has_bottom)
        status = read_bottom(checkpoint, grid, nodes, error);
    free(nodes);
    return stg_about_file(checkpoint->path, status, error);
}

static stg_status read_state(const stg_checkpoint *c, const stg_grid *grid, stg_solver *solver,
                             double *room, stg_error *error)
{
    const int fields = c->shape.state_fields;
    if (fields != stg_solver_state_fields(solver))
        return STG_FAIL(error, STG_INVALID, "the checkpoint's state does not suit its model");
    double history[MAX_HISTORY];
    STG_TRY(read_shared(c, history, c->shape.history_size, error));
    double *next = room;
    for (int f = 0; f < fields; f++) {
        const stg_location where = state_location(c->shape.dim, f);
        STG_TRY(read_fields(c, grid, where, next, 1, error));
        next += stg_field_size(grid, where);
    }
    STG_TRY(stg_solver_set_state(solver, room, error));
    return stg_solver_set_history(solver, history, c->shape.history_size, error);
}

stg_status stg_checkpoint_read_state(stg_checkpoint *checkpoint, const stg_grid *grid,
                                     stg_solver *solver, double *extra, stg_error *error)
{
    double *room;
    STG_TRY(stg_pieces_allocate(grid, checkpoint->shape.state_fields, &room, error));
    stg_status status = read_state(checkpoint, grid, solver, room, error);
    free(room);
    if (status == STG_OK)
        status = read_fields(checkpoint, grid, STG_CENTRES, extra, checkpoint->shape.extra_fields,
                             error);
    return stg_about_file(checkpoint->path, status, error);
}
