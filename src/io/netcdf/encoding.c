#include "io/netcdf/encoding.h"

#include <math.h>

typedef struct {
    int file, id;
    nc_type type;
    size_t bytes;
} subject;

static bool is_real(nc_type type)
{
    return type == NC_FLOAT || type == NC_DOUBLE;
}

static double unwrapped(const stg_encoding *e, double stored)
{
    return stored < 0 ? stored + e->wrap : stored;
}

static stg_status read_numbers(const subject *s, const char *name, int room, double *values,
                               int *count, stg_error *error)
{
    *count = stg_attribute_numbers(s->file, s->id, name, room, values);
    if (*count < 0)
        return STG_FAIL(error, STG_INVALID, "the attribute %s of %s is not a number", name,
                        stg_variable_name(s->file, s->id).text);
    return STG_OK;
}

/* An attribute may be wider than its variable, or lack its sign. */
static double as_stored(const subject *s, const stg_encoding *e, double value)
{
    return s->type == NC_FLOAT ? (float)value : unwrapped(e, value);
}

/* CF wants the limits packed. Those of packed integers that are given as reals are not. */
static stg_status read_limits(const subject *s, const char *name, int first, int room,
                              stg_encoding *e, stg_error *error)
{
    double limit[2];
    int count;
    nc_type type = NC_NAT;
    STG_TRY(read_numbers(s, name, room, limit, &count, error));
    nc_inq_atttype(s->file, s->id, name, &type);
    const bool unpacked = is_real(type) && !is_real(s->type) && (e->scale != 1 || e->offset != 0);
    for (int n = 0; n < count; n++) {
        const int end = unpacked && e->scale < 0 ? 1 - first - n : first + n;
        e->valid[end] =
            unpacked ? (limit[n] - e->offset) / e->scale + end - 0.5 : as_stored(s, e, limit[n]);
    }
    return STG_OK;
}

/* What a cell holds that was never written. A byte has so few values that this one counts as data
 * if the file gives any sign of that. */
static double default_fill(const subject *s, const stg_encoding *e)
{
    static const double fills[] = {[NC_BYTE] = NC_FILL_BYTE,
                                   [NC_UBYTE] = NC_FILL_UBYTE,
                                   [NC_SHORT] = NC_FILL_SHORT,
                                   [NC_USHORT] = NC_FILL_USHORT,
                                   [NC_INT] = NC_FILL_INT,
                                   [NC_UINT] = NC_FILL_UINT,
                                   [NC_INT64] = (double)NC_FILL_INT64,
                                   [NC_UINT64] = (double)NC_FILL_UINT64,
                                   [NC_FLOAT] = NC_FILL_FLOAT,
                                   [NC_DOUBLE] = NC_FILL_DOUBLE};
    int unfilled = 0;
    nc_inq_var_fill(s->file, s->id, &unfilled, NULL);
    if (s->bytes == 1 &&
        (unfilled || e->wrap > 0 || (isfinite(e->valid[0]) && isfinite(e->valid[1]))))
        return NAN;
    return e->wrap > 0 ? e->wrap - 1 : fills[s->type];
}

static stg_status read_marks(const subject *s, stg_encoding *e, stg_error *error)
{
    int count;
    e->mark[0] = default_fill(s, e);
    STG_TRY(read_numbers(s, "_FillValue", 1, e->mark, &count, error));
    STG_TRY(read_numbers(s, "missing_value", STG_ENCODING_MARKS - 1, e->mark + 1, &count, error));
    e->marks = 1 + count;
    for (int n = 0; n < e->marks; n++)
        e->mark[n] = as_stored(s, e, e->mark[n]);
    return STG_OK;
}

stg_status stg_encoding_read(stg_encoding *e, int file, int variable, stg_error *error)
{
    subject s = {.file = file, .id = variable};
    int count;
    STG_NC_READ(nc_inq_vartype(file, variable, &s.type), error);
    if (s.type == NC_CHAR || s.type >= NC_STRING)
        return STG_FAIL(error, STG_INVALID, "%s does not hold numbers",
                        stg_variable_name(file, variable).text);
    STG_NC_READ(nc_inq_type(file, s.type, NULL, &s.bytes), error);
    *e = (stg_encoding){.scale = 1, .valid = {-INFINITY, INFINITY}};
    STG_TRY(read_numbers(&s, "scale_factor", 1, &e->scale, &count, error));
    e->step = is_real(s.type) ? 0 : fabs(e->scale);
    STG_TRY(read_numbers(&s, "add_offset", 1, &e->offset, &count, error));
    /* The classic formats have no unsigned types, and say so in an attribute instead. */
    if (!is_real(s.type) &&
        stg_is_among(stg_attribute_text(file, variable, "_Unsigned").text, "true"))
        e->wrap = ldexp(1, 8 * (int)s.bytes);
    STG_TRY(read_limits(&s, "valid_min", 0, 1, e, error));
    STG_TRY(read_limits(&s, "valid_max", 1, 1, e, error));
    STG_TRY(read_limits(&s, "valid_range", 0, 2, e, error));
    return read_marks(&s, e, error);
}

static bool is_marked(const stg_encoding *e, double value)
{
    for (int n = 0; n < e->marks; n++)
        if (value == e->mark[n])
            return true;
    return false;
}

bool stg_encoding_is_invalid(const stg_encoding *e, double stored)
{
    const double value = unwrapped(e, stored);
    return (value < e->valid[0] || value > e->valid[1]) && !is_marked(e, value);
}

double stg_encoding_unpack(const stg_encoding *e, double stored)
{
    const double value = unwrapped(e, stored);
    if (value < e->valid[0] || value > e->valid[1] || is_marked(e, value))
        return NAN;
    return e->scale == 1 && e->offset == 0 ? value : value * e->scale + e->offset;
}
