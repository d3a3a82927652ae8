#include "io/netcdf/variable.h"

#include <math.h>
#include <string.h>

/* ---- Opening ---- */

/* An unlimited dimension is time, unless the variable has another or needs it as an axis. */
static int find_time(const stg_dataset *dataset, const stg_dimension *all, int rank)
{
    int open_ended = -1, long_ones = 0;
    for (int place = rank - 1; place >= 0; place--) {
        if (all[place].axis == STG_TIME_AXIS)
            return place;
        open_ended = all[place].open_ended ? place : open_ended;
        long_ones += all[place].length != 1;
    }
    if (open_ended < 0 || all[open_ended].length == 1)
        return open_ended;
    const bool named = all[open_ended].axis != STG_NO_AXIS;
    return long_ones == 1 || (named && long_ones <= dataset->least_axes) ? -1 : open_ended;
}

static stg_status choose_record(stg_variable *v, const stg_dimension *time, long record,
                                stg_error *error)
{
    v->time = time->id;
    v->record = record < 0 ? time->length + (size_t)record : (size_t)record;
    if (v->record >= time->length)
        return STG_FAIL(error, STG_INVALID, "%s has %zu records, so there is no record %ld",
                        v->name.text, time->length, record < 0 ? 0 : record);
    return STG_OK;
}

/* Of two dimensions that claim one axis, only that with the better evidence can be right. */
static void drop_rival_claims(stg_variable *v)
{
    bool outdone[STG_VARIABLE_RANK] = {false};
    for (int d = 0; d < v->dim; d++)
        for (int e = 0; e < v->dim; e++)
            outdone[d] |= d != e && v->extent[d].dimension.axis == v->extent[e].dimension.axis &&
                          v->extent[d].dimension.evidence <= v->extent[e].dimension.evidence;
    for (int d = 0; d < v->dim; d++)
        if (outdone[d]) {
            v->extent[d].dimension.axis = STG_NO_AXIS;
            v->extent[d].dimension.evidence = STG_BY_INDEX_NAME;
        }
}

static stg_status read_dimensions(stg_variable *v, const stg_dataset *dataset, long record,
                                  stg_error *error)
{
    int ids[STG_VARIABLE_RANK];
    stg_dimension all[STG_VARIABLE_RANK] = {0};
    STG_NC_READ(nc_inq_varndims(v->file, v->id, &v->rank), error);
    if (v->rank != stg_variable_dimensions(v->file, v->id, ids))
        return STG_FAIL(error, STG_INVALID, "%s has %d dimensions", v->name.text, v->rank);
    for (int place = 0; place < v->rank; place++) {
        all[place] = stg_dimension_of(dataset, ids[place]);
        stg_append(v->dimensions, sizeof v->dimensions, "%s%.30s=%zu", place ? ", " : "",
                   stg_dimension_name(v->file, ids[place]).text, all[place].length);
    }
    const int time = find_time(dataset, all, v->rank);
    for (int place = v->rank - 1; place >= 0; place--)
        if (place == time || (all[place].axis == STG_TIME_AXIS && all[place].length != 1)) {
            if (place != time && all[time].length != 1)
                return STG_FAIL(error, STG_INVALID, "%s(%s) has two dimensions of time",
                                v->name.text, v->dimensions);
            STG_TRY(choose_record(v, &all[place], record, error));
            v->start[place] = v->record;
        } else if (all[place].length != 1) {
            v->extent[v->dim++] = (stg_extent){all[place], place, {.count = all[place].length}};
        }
    drop_rival_claims(v);
    return STG_OK;
}

/* Pieces cross a whole layer of chunks, each of which must be inflated only once. */
static stg_status size_chunk_cache(const stg_variable *v, stg_error *error)
{
    int storage;
    size_t chunk[STG_VARIABLE_RANK];
    STG_NC_READ(nc_inq_var_chunking(v->file, v->id, &storage, chunk), error);
    if (storage != NC_CHUNKED)
        return STG_OK;
    double bytes = sizeof(double), chunks = 1;
    for (int place = 0; place < v->rank; place++)
        bytes *= (double)chunk[place];
    for (int d = 0; d < v->dim - 1; d++)
        chunks *= ceil((double)v->extent[d].dimension.length / (double)chunk[v->extent[d].place]);
    const size_t room = (size_t)fmin(bytes * (chunks + 1), 1 << 30);
    const size_t slots = (size_t)fmin(8 * chunks, 1 << 20) | 1;
    STG_NC_READ(nc_set_var_chunk_cache(v->file, v->id, room, slots, 0), error);
    return STG_OK;
}

stg_status stg_variable_open(stg_variable *variable, const stg_dataset *dataset, int id,
                             long record, stg_error *error)
{
    *variable =
        (stg_variable){.file = dataset->id, .id = id, .time = -1, .axes = {0, 1, 2}, .factor = 1};
    variable->name = stg_text_of(stg_variable_name(dataset->id, id).text);
    STG_TRY(read_dimensions(variable, dataset, record, error));
    for (int d = 0; d < variable->dim; d++)
        if (variable->extent[d].window.count == 0)
            return STG_FAIL(error, STG_INVALID, "%s(%s) is empty", variable->name.text,
                            variable->dimensions);
    STG_TRY(stg_encoding_read(&variable->encoding, dataset->id, id, error));
    return size_chunk_cache(variable, error);
}

/* ---- The order of the axes ---- */

static const int permutations[6][3] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1},
                                       {2, 0, 1}, {1, 2, 0}, {2, 1, 0}};

/* What the dimensions stand for fixes only their order, so that x and z can make a 2D grid. A
 * dimension that stands for nothing is the earliest axis that is left. */
static bool is_in_order(const stg_variable *v, const int axes[3])
{
    for (int d = 0; d < v->dim; d++) {
        const int own = v->extent[d].dimension.axis;
        int earlier = 0, expected = own < v->dim ? own : v->dim - 1;
        for (int e = 0; e < v->dim; e++) {
            earlier += axes[e] < axes[d];
            expected -= v->dim == 2 && own == 1 && v->extent[e].dimension.axis == 2;
        }
        if (own != STG_NO_AXIS && earlier != expected)
            return false;
    }
    return true;
}

/* The axis in `like` of the same dimension, or else of one that stands for the same; or -1. */
static int axis_of_kin(const stg_dimension *dimension, const stg_variable *like)
{
    int axis = -1;
    for (int e = 0; like && e < like->dim; e++) {
        const stg_dimension *other = &like->extent[e].dimension;
        if (other->id == dimension->id)
            return like->axes[e];
        if (other->axis == dimension->axis && other->axis != STG_NO_AXIS)
            axis = like->axes[e];
    }
    return axis;
}

/* Without a mould, the extents must be the first axes. */
static bool suits(const stg_variable *v, const int axes[3], const stg_mould *mould)
{
    int pinned = 0;
    for (int d = 0; d < 3; d++) {
        const int a = axes[d];
        const size_t length = d < v->dim ? v->extent[d].dimension.length : 1;
        if (mould ? length + mould->fewer[a] < mould->length[a] ||
                        length > mould->length[a] + mould->more[a]
                  : d >= v->dim && a != d)
            return false;
        const int kin =
            mould && d < v->dim ? axis_of_kin(&v->extent[d].dimension, mould->like) : -1;
        if (kin >= 0 && kin != a)
            return false;
        pinned += kin >= 0;
    }
    return pinned == v->dim || is_in_order(v, axes);
}

/* Takes the first order that suits. Returns 0 if none does, and more than 1 if others differ. */
static int choose_axes(stg_variable *v, const stg_mould *mould)
{
    int choices = 0;
    for (int p = 0; p < 6 && v->dim <= 3; p++) {
        if (!suits(v, permutations[p], mould))
            continue;
        if (choices == 0)
            memcpy(v->axes, permutations[p], sizeof v->axes);
        if (choices == 0 || memcmp(v->axes, permutations[p], (size_t)v->dim * sizeof(int)) != 0)
            choices++;
    }
    return choices;
}

stg_status stg_variable_find_shape(stg_variable *variable, size_t shape[3], stg_error *error)
{
    if (variable->dim == 0 || choose_axes(variable, NULL) == 0)
        return STG_FAIL(error, STG_INVALID,
                        "%s(%s) must have 1, 2 or 3 dimensions in space; if one counts records, "
                        "say so with --variable time=NAME",
                        variable->name.text, variable->dimensions);
    for (int d = 0; d < 3; d++)
        shape[variable->axes[d]] = d < variable->dim ? variable->extent[d].dimension.length : 1;
    return STG_OK;
}

stg_status stg_variable_misfit(const stg_variable *variable, int dim, const size_t length[3],
                               stg_error *error)
{
    return STG_FAIL(error, STG_INVALID,
                    "%s(%s) has the wrong shape: it must be %s along %.*s (or %.*s)",
                    variable->name.text, variable->dimensions, stg_shape_text(dim, length).text,
                    3 * dim - 2, "i, j, k", 3 * dim - 2, "x, y, z");
}

stg_status stg_variable_fit(stg_variable *variable, const stg_mould *mould, stg_error *error)
{
    const stg_mould exact = {
        mould->dim, {mould->length[0], mould->length[1], mould->length[2]}, .like = mould->like};
    int choices = choose_axes(variable, &exact);
    if (choices == 0)
        choices = choose_axes(variable, mould);
    if (choices == 0)
        return stg_variable_misfit(variable, mould->dim, mould->length, error);
    if (choices > 1)
        return STG_FAIL(error, STG_INVALID,
                        "cannot tell which dimension of %s(%s) is which axis; say so with "
                        "--variable x=NAME, or call them x, y, z",
                        variable->name.text, variable->dimensions);
    return STG_OK;
}

/* ---- Variables on the same dimensions ---- */

static int extent_of_dimension(const stg_variable *v, int id)
{
    int d = v->dim - 1;
    while (d >= 0 && v->extent[d].dimension.id != id)
        d--;
    return d;
}

bool stg_variable_is_within(const stg_variable *field, int id)
{
    int ids[STG_VARIABLE_RANK];
    unsigned shared = 0;
    for (int n = stg_variable_dimensions(field->file, id, ids) - 1; n >= 0; n--) {
        const int d = extent_of_dimension(field, ids[n]);
        if (d >= 0 ? shared >> d & 1
                   : ids[n] != field->time && stg_dimension_length(field->file, ids[n]) != 1)
            return false;
        shared |= d >= 0 ? 1U << d : 0;
    }
    return shared != 0;
}

void stg_variable_align(stg_variable *variable, const stg_variable *field)
{
    unsigned taken = 0;
    int count = 0;
    for (int d = 0; d < variable->dim; d++) {
        const int e = extent_of_dimension(field, variable->extent[d].dimension.id);
        if (e < 0)
            continue;
        variable->extent[count] = variable->extent[d];
        variable->extent[count].window = field->extent[e].window;
        variable->axes[count++] = field->axes[e];
        taken |= 1U << field->axes[e];
    }
    variable->dim = count;
    for (int a = 0; a < 3; a++)
        if (!(taken >> a & 1))
            variable->axes[count++] = a;
}

int stg_variable_extent(const stg_variable *variable, int axis)
{
    int d = variable->dim - 1;
    while (d >= 0 && variable->axes[d] != axis)
        d--;
    return d;
}
