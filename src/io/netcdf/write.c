/* We write the classic formats, and not HDF5, for what happens when a run is killed: a record goes
 * at the end, and nothing else changes but one count in the header, which is written last. */
#include "io/netcdf/dataset.h"
#include "io/netcdf/schema.h"
#include "io/netcdf_files.h"
#include "io/nodes.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    stg_dataset dataset;
    const stg_record *record;
    size_t index;     /* of the record */
    const char *name; /* of the variable that is being written */
} writer;

static stg_status put_piece(void *context, const stg_piece *piece, stg_error *error)
{
    const writer *w = context;
    const int dim = stg_grid_dim(w->record->grid);
    size_t start[4] = {0, piece->k, piece->j, 0}, count[4] = {1, 1, piece->rows, piece->width};
    start[3 - dim] = w->index;
    int id, rank;
    STG_NC_WRITE(nc_inq_varid(w->dataset.id, w->name, &id), error);
    STG_NC_WRITE(nc_inq_varndims(w->dataset.id, id, &rank), error);
    STG_NC_WRITE(rank == dim || rank == dim + 1 ? NC_NOERR : NC_EBADDIM, error);
    count[3 - dim] = 1;
    STG_NC_WRITE(
        nc_put_vara_double(w->dataset.id, id, start + 4 - rank, count + 4 - rank, piece->values),
        error);
    return STG_OK;
}

static stg_status put_field(writer *w, const char *name, stg_location where, const double *field,
                            stg_error *error)
{
    w->name = name;
    return stg_pieces_collect(w->record->grid, STG_SITES(where), 1, &field, put_piece, w, error);
}

static stg_status put_positions(writer *w, stg_location where, stg_error *error)
{
    const stg_grid *grid = w->record->grid;
    double *positions;
    STG_TRY(stg_pieces_allocate(grid, stg_grid_dim(grid), &positions, error));
    stg_status status = stg_grid_positions(grid, where, positions, error);
    for (int c = 0; c < stg_grid_dim(grid) && status == STG_OK; c++)
        status = put_field(w, stg_schema_coordinate(where, c).text, where,
                           positions + (size_t)c * stg_field_size(grid, where), error);
    free(positions);
    return status;
}

static stg_status put_nodes(writer w, int component, stg_error *error)
{
    const stg_text name = stg_schema_coordinate(STG_NODES, component);
    w.name = name.text;
    return stg_nodes_collect(w.record->grid, component, 1, NULL, put_piece, &w, error);
}

static stg_status put_number(const writer *w, const char *name, double value, stg_error *error)
{
    int id;
    STG_NC_WRITE(nc_inq_varid(w->dataset.id, name, &id), error);
    STG_NC_WRITE(nc_put_var1_double(w->dataset.id, id, &w->index, &value), error);
    return STG_OK;
}

/* A value for each gauge, at this record or for all time. */
static stg_status put_gauge_values(const writer *w, const char *quantity, bool changes,
                                   const double *values, stg_error *error)
{
    const size_t start[2] = {w->index, 0}, count[2] = {1, (size_t)w->record->gauges->count};
    int id, rank;
    STG_NC_WRITE(nc_inq_varid(w->dataset.id, stg_schema_gauge(quantity).text, &id), error);
    STG_NC_WRITE(nc_inq_varndims(w->dataset.id, id, &rank), error);
    STG_NC_WRITE(rank == 1 + changes ? NC_NOERR : NC_EBADDIM, error);
    STG_NC_WRITE(nc_put_vara_double(w->dataset.id, id, start + !changes, count + !changes, values),
                 error);
    return STG_OK;
}

static stg_status put_gauges(const writer *w, stg_error *error)
{
    const stg_gauges *gauges = w->record->gauges;
    for (int c = 0; c < gauges->dim && w->index == 0; c++) {
        double along[STG_MAX_GAUGES];
        for (int n = 0; n < gauges->count; n++)
            along[n] = gauges->position[n][c];
        STG_TRY(
            put_gauge_values(w, stg_schema_coordinate(STG_CENTRES, c).text, false, along, error));
    }
    for (int q = 0; q < gauges->quantities; q++)
        STG_TRY(put_gauge_values(w, gauges->series[q].name, true, gauges->series[q].value, error));
    return STG_OK;
}

/* Format 1 has a depth only under the name density. */
static bool lacks(const writer *w, const stg_named_field *field)
{
    int id;
    return field->powers.density && strcmp(field->name, "density") != 0 &&
           stg_pieces_any(stg_pieces_leader() &&
                          nc_inq_varid(w->dataset.id, field->name, &id) != NC_NOERR);
}

static stg_status put_totals(const writer *w, stg_error *error)
{
    for (int n = 0; n < w->record->totals; n++)
        STG_TRY(put_number(w, w->record->total[n].name, w->record->total[n].value, error));
    if (w->record->gauges)
        STG_TRY(put_gauges(w, error));
    return put_number(w, "time", w->record->time, error);
}

static stg_status put_record(writer *w, stg_error *error)
{
    STG_TRY(STG_ON_LEADER(put_totals(w, error), error));
    stg_named_field fields[STG_SCHEMA_FIELDS];
    for (int n = 0, count = stg_schema_fields(w->record, fields); n < count; n++)
        if (!lacks(w, &fields[n]))
            STG_TRY(put_field(w, fields[n].name, STG_CENTRES, fields[n].values, error));
    return STG_OK;
}

/* Only nc_sync() reports every failure to write, so it comes before the closing. */
static stg_status flush(const writer *w, stg_error *error)
{
    STG_NC_WRITE(nc_sync(w->dataset.id), error);
    return STG_OK;
}

/* ---- A new file ---- */

static stg_status start_file(writer *w, const char *path, const char *mark, stg_error *error)
{
    double bytes = sizeof(double);
    for (int a = 0; a < stg_grid_dim(w->record->grid); a++)
        bytes *= (double)stg_grid_cells(w->record->grid, a) + 1;
    /* More programs read CDF-2, but its variables end at 4 GiB. */
    const int format = bytes < 4e9 ? NC_64BIT_OFFSET : NC_64BIT_DATA;
    int id, old_mode;
    STG_NC_WRITE(nc_create(path, NC_CLOBBER | format, &id), error);
    w->dataset.id = id;
    STG_NC_WRITE(nc_set_fill(id, NC_NOFILL, &old_mode), error);
    return stg_schema_define(id, mark, w->record, error);
}

static stg_status fill_file(writer *w, const char *path, const char *mark, stg_error *error)
{
    STG_TRY(STG_ON_LEADER(start_file(w, path, mark, error), error));
    for (stg_location where = STG_FACES_X; where <= STG_CENTRES; where++)
        if (stg_schema_has_location(w->record, where))
            STG_TRY(put_positions(w, where, error));
    for (int c = 0; c < stg_grid_dim(w->record->grid); c++)
        STG_TRY(put_nodes(*w, c, error));
    if (w->record->bottom)
        STG_TRY(put_field(w, "bottom", STG_CENTRES, w->record->bottom, error));
    if (w->record->density)
        STG_TRY(put_record(w, error));
    return STG_ON_LEADER(flush(w, error), error);
}

stg_status stg_netcdf_create(stg_destination to, const char *mark, const stg_record *record,
                             stg_error *error)
{
    stg_draft draft;
    STG_TRY(stg_draft_open(&draft, to, error));
    writer w = {.dataset.id = STG_NC_CLOSED, .record = record};
    const stg_status status = fill_file(&w, draft.hidden, mark, error);
    stg_dataset_close(&w.dataset);
    return stg_draft_close(&draft, status, error);
}

/* ---- Another record ---- */

enum {
    HEAD_BYTES = 12 /* the magic number and the count of records, in either format */
};

/* The file as it was, through a descriptor of our own. */
typedef struct {
    int descriptor;
    off_t bytes; /* 0 until the head is known */
    unsigned char head[HEAD_BYTES];
} original;

static stg_status open_original(original *file, const char *path, stg_error *error)
{
    file->descriptor = open(path, O_RDWR | O_CLOEXEC);
    if (file->descriptor < 0)
        return STG_FAIL(error, STG_IO_FAILED, "cannot write: %s", strerror(errno));
    STG_TRY(stg_lock_file(file->descriptor, error));
    if (pread(file->descriptor, file->head, HEAD_BYTES, 0) != HEAD_BYTES)
        return STG_FAIL(error, STG_IO_FAILED, "cannot read the header");
    file->bytes = lseek(file->descriptor, 0, SEEK_END);
    return STG_OK;
}

/* libnetcdf counts a record even if it could not write all of it. */
static stg_status close_original(const original *file, stg_status status, stg_error *error)
{
    if (file->descriptor < 0)
        return status;
    if (status == STG_OK && fsync(file->descriptor) != 0)
        status = STG_FAIL(error, STG_IO_FAILED, "cannot write: %s", strerror(errno));
    if (status != STG_OK && file->bytes > 0 &&
        (pwrite(file->descriptor, file->head, HEAD_BYTES, 0) != HEAD_BYTES ||
         ftruncate(file->descriptor, file->bytes) != 0))
        status = STG_FAIL(error, STG_IO_FAILED,
                          "cannot write, and the last record is incomplete: %s", strerror(errno));
    close(file->descriptor);
    return status;
}

static stg_status find_end(writer *w, const char *path, double *last_time, stg_error *error)
{
    int dimension, variable, old_mode;
    STG_TRY(stg_dataset_open(&w->dataset, path, NC_WRITE, error));
    const int id = w->dataset.id;
    STG_NC_WRITE(nc_set_fill(id, NC_NOFILL, &old_mode), error);
    STG_NC_READ(nc_inq_dimid(id, "time", &dimension), error);
    STG_NC_READ(nc_inq_dimlen(id, dimension, &w->index), error);
    STG_NC_READ(nc_inq_varid(id, "time", &variable), error);
    if (w->index > 0)
        STG_NC_READ(nc_get_var1_double(id, variable, &(size_t){w->index - 1}, last_time), error);
    return STG_OK;
}

static stg_status extend(writer *w, original *file, const char *path, stg_error *error)
{
    double last_time = -INFINITY;
    STG_TRY(STG_ON_LEADER(open_original(file, path, error), error));
    STG_TRY(STG_ON_LEADER(find_end(w, path, &last_time, error), error));
    stg_pieces_share(&last_time, sizeof last_time);
    if (w->record->time <= last_time)
        return STG_OK;
    STG_TRY(put_record(w, error));
    return STG_ON_LEADER(flush(w, error), error);
}

stg_status stg_netcdf_append(const char *path, const stg_record *record, stg_error *error)
{
    writer w = {.dataset.id = STG_NC_CLOSED, .record = record};
    original file = {.descriptor = -1};
    const stg_status status = extend(&w, &file, path, error);
    stg_dataset_close(&w.dataset);
    return stg_pieces_agree(close_original(&file, status, error), error);
}
