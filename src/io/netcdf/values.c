#include "io/netcdf/values.h"

#include <math.h>
#include <stdlib.h>

enum {
    VALUES_PER_BYTE = 1000, /* more than any compression of a grid achieves */
    VISITED_AT_ONCE = 1 << 15
};

static stg_window window_of(const stg_variable *v, int d)
{
    return d < v->dim ? v->extent[d].window : (stg_window){.count = 1};
}

static size_t entry(const stg_window *window, size_t i)
{
    const size_t turned = (window->reversed ? window->count - 1 - i : i) + window->turn;
    return window->first + (turned < window->count ? turned : turned - window->count);
}

stg_text stg_values_place(const stg_variable *variable, const stg_piece *piece, size_t n)
{
    size_t index[3];
    stg_piece_index(piece, variable->axes, n, index);
    int dim = 1;
    for (int d = 0; d < variable->dim; d++) {
        const int a = variable->axes[d];
        index[a] = entry(&variable->extent[d].window, index[a]);
        dim = a < dim ? dim : a + 1;
    }
    return stg_index_text(dim, index);
}

static stg_status refuse(const stg_variable *v, stg_demand demand, const stg_piece *piece, size_t n,
                         double stored, stg_error *error)
{
    const double value = piece->values[n];
    const stg_text place = stg_values_place(v, piece, n);
    if (stg_encoding_is_invalid(&v->encoding, stored))
        return STG_FAIL(error, STG_INVALID,
                        "%s holds %g at %s, which is outside its valid range (valid_range, "
                        "valid_min or valid_max)",
                        v->name.text, stored, place.text);
    if (isnan(value))
        return STG_FAIL(error, STG_INVALID,
                        "%s has a missing value (NaN or a fill value) at %s; every cell needs one, "
                        "and land cannot be masked",
                        v->name.text, place.text);
    return STG_FAIL(
        error, STG_INVALID, "%s is %g at %s, but must be %s", v->name.text, value, place.text,
        isinf(value)              ? "finite"
        : demand == STG_WET_VALUE ? "positive in this model; dry cells and land are not supported"
                                  : "positive in this model");
}

/* The window's part of `rows` rows of the file. */
static stg_status fetch(const stg_variable *v, size_t row, size_t rows, size_t plane,
                        double *stored, stg_error *error)
{
    const stg_window along = window_of(v, 0);
    const size_t first[3] = {along.first, row, plane}, length[3] = {along.count, rows, 1};
    size_t start[STG_VARIABLE_RANK], count[STG_VARIABLE_RANK];
    for (int place = 0; place < v->rank; place++) {
        start[place] = v->start[place];
        count[place] = 1;
    }
    for (int d = 0; d < v->dim && d < 3; d++) {
        start[v->extent[d].place] = first[d];
        count[v->extent[d].place] = length[d];
    }
    STG_NC_READ(nc_get_vara_double(v->file, v->id, start, count, stored), error);
    return STG_OK;
}

static stg_status unpack_row(const stg_variable *v, stg_demand demand, const double *stored,
                             const stg_piece *piece, size_t r, stg_error *error)
{
    const stg_window along = window_of(v, 0);
    for (size_t i = 0, n = r * piece->width; i < piece->width; i++, n++) {
        const double raw = stored[entry(&along, i) - along.first];
        const double value = piece->values[n] = v->factor * stg_encoding_unpack(&v->encoding, raw);
        if (demand != STG_ANY_VALUE &&
            (!isfinite(value) || (demand >= STG_POSITIVE_VALUE && value <= 0)))
            return refuse(v, demand, piece, n, raw, error);
    }
    return STG_OK;
}

/* Rows that are neighbours in the file are fetched together. */
static stg_status read_rows(const stg_variable *v, stg_demand demand, const stg_piece *piece,
                            double *stored, stg_error *error)
{
    const stg_window rows = window_of(v, 1), planes = window_of(v, 2);
    for (size_t r = 0, run; r < piece->rows; r += run) {
        const size_t start = entry(&rows, piece->j + r);
        for (run = 1; r + run < piece->rows; run++)
            if (entry(&rows, piece->j + r + run) != (rows.reversed ? start - run : start + run))
                break;
        const size_t lowest = rows.reversed ? start + 1 - run : start;
        STG_TRY(fetch(v, lowest, run, entry(&planes, piece->k), stored, error));
        for (size_t n = r; n < r + run; n++)
            STG_TRY(unpack_row(v, demand,
                               stored + (entry(&rows, piece->j + n) - lowest) * piece->width, piece,
                               n, error));
    }
    return STG_OK;
}

stg_status stg_values_read(const stg_variable *variable, stg_demand demand, const stg_piece *piece,
                           stg_error *error)
{
    double *stored = calloc(piece->size, sizeof *stored);
    if (!stored)
        return STG_OUT_OF_MEMORY(error);
    const stg_status status = read_rows(variable, demand, piece, stored, error);
    free(stored);
    return status;
}

stg_status stg_values_visit(const stg_variable *variable, stg_demand demand,
                            stg_piece_handler *take, void *context, stg_error *error)
{
    const size_t width = window_of(variable, 0).count, rows = window_of(variable, 1).count;
    const size_t most = VISITED_AT_ONCE / width + 1;
    stg_piece piece = {.width = width, .values = calloc(most * width, sizeof(double))};
    stg_status status = piece.values ? STG_OK : STG_OUT_OF_MEMORY(error);
    for (piece.k = 0; piece.k < window_of(variable, 2).count && status == STG_OK; piece.k++)
        for (piece.j = 0; piece.j < rows && status == STG_OK; piece.j += most) {
            piece.rows = rows - piece.j < most ? rows - piece.j : most;
            piece.size = piece.rows * width;
            status = stg_values_read(variable, demand, &piece, error);
            if (status == STG_OK)
                status = take(context, &piece, error);
        }
    free(piece.values);
    return status;
}

stg_status stg_values_check_size(const stg_dataset *dataset, const char *what, int dim,
                                 const size_t length[3], stg_error *error)
{
    if ((double)length[0] * (double)length[1] * (double)length[2] >
        VALUES_PER_BYTE * dataset->bytes)
        return STG_FAIL(error, STG_INVALID, "the header claims %s %s, which %.0f bytes cannot hold",
                        stg_shape_text(dim, length).text, what, dataset->bytes);
    return STG_OK;
}

typedef struct {
    const int *axes;
    const stg_array *array;
} loading;

static stg_status store(void *context, const stg_piece *piece, stg_error *error)
{
    (void)error;
    const loading *job = context;
    for (size_t n = 0, index[3]; n < piece->size; n++) {
        stg_piece_index(piece, job->axes, n, index);
        *stg_array_at(job->array, index) = piece->values[n];
    }
    return STG_OK;
}

stg_status stg_values_load(const stg_dataset *dataset, const stg_variable *variable,
                           stg_array *array, stg_error *error)
{
    *array = (stg_array){.length = {1, 1, 1}};
    for (int d = 0; d < 3; d++)
        array->length[variable->axes[d]] = window_of(variable, d).count;
    STG_TRY(stg_values_check_size(dataset, "coordinates", array->length[2] > 1 ? 3 : 2,
                                  array->length, error));
    array->values = calloc(stg_array_size(array), sizeof *array->values);
    if (!array->values)
        return STG_OUT_OF_MEMORY(error);
    return stg_values_visit(variable, STG_FINITE_VALUE, store, &(loading){variable->axes, array},
                            error);
}
