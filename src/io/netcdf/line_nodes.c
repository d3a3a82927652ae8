#include "io/netcdf/line_nodes.h"

#include "io/lines.h"
#include "io/netcdf/bounds.h"

#include <math.h>
#include <stdlib.h>

/* Every line is multiplied by `sense`, so that it ascends. An absent one has no values. */
typedef struct {
    const stg_dataset *dataset;
    const stg_axis *axis;
    const stg_variable *named; /* in messages */
    double sense, step;        /* the second between numbers that the file can tell apart */
    stg_line centres, faces, bound[2], nodes;
} assembly;

static void adopt(assembly *job, const stg_array *array, double packing, double factor,
                  stg_line *line)
{
    *line = (stg_line){array->values, array->values ? stg_array_size(array) : 0, 1};
    job->step = fmax(job->step, factor * stg_line_step(*line, packing));
    for (size_t n = 0; n < line->count; n++)
        line->values[n] *= job->sense * factor;
}

static stg_status load(assembly *job, const stg_coordinate *c, double factor, stg_line *line,
                       stg_error *error)
{
    const stg_variable along = stg_coordinate_line(c);
    stg_array array;
    const stg_status status = stg_values_load(job->dataset, &along, &array, error);
    adopt(job, &array, stg_encoding_packing(&along.encoding), factor, line);
    STG_TRY(status);
    for (size_t n = 1; n < line->count; n++)
        if (!(line->values[n] > line->values[n - 1]))
            return STG_FAIL(
                error, STG_BAD_GRID,
                "%s must rise or fall steadily, but goes from %.9g to %.9g at index %zu",
                along.name.text, job->sense * line->values[n - 1], job->sense * line->values[n], n);
    return STG_OK;
}

/* Each cell's two bounds may come in either order. */
static stg_status from_bounds(assembly *job, const stg_coordinate *centres, stg_error *error)
{
    for (size_t end = 0; end < 2; end++) {
        stg_array array;
        const stg_status status = stg_bounds_load(job->dataset, centres, end, &array, error);
        adopt(job, &array, 0, 1, &job->bound[end]);
        STG_TRY(status);
    }
    double *nodes = job->nodes.values;
    for (size_t n = 0; n + 1 < job->nodes.count; n++) {
        const size_t cell = n + job->axis->margin;
        const double low = fmin(job->bound[0].values[cell], job->bound[1].values[cell]);
        const double high = fmax(job->bound[0].values[cell], job->bound[1].values[cell]);
        if (n > 0 && fabs(low - nodes[n]) > fmax(2 * job->step, 1e-6 * (high - low)))
            return STG_FAIL(error, STG_BAD_GRID,
                            "the bounds of %s leave a gap or overlap between cells %zu and %zu",
                            job->named->name.text, cell - 1, cell);
        nodes[n] = n > 0 ? nodes[n] : low;
        nodes[n + 1] = high;
    }
    return STG_OK;
}

static size_t first_face(const assembly *job)
{
    return job->axis->position == STG_AT_UPPER_FACES;
}

/* Most models put each centre midway between its faces, and that fixes the one face that is absent.
 */
static void mirror_last_face(const assembly *job)
{
    const size_t cells = job->centres.count, first = first_face(job);
    const double *centres = job->centres.values;
    double *nodes = job->nodes.values;
    for (size_t n = first; n + 1 < cells + first; n++)
        if (fabs((nodes[n] + nodes[n + 1]) / 2 - centres[n]) > 4 * job->step)
            return;
    if (first)
        nodes[0] = 2 * centres[0] - nodes[1];
    else
        nodes[cells] = 2 * centres[cells - 1] - nodes[cells - 1];
}

static void from_points(const assembly *job)
{
    double doubt = 0;
    for (size_t n = 0; n < job->nodes.count; n++) {
        const size_t face = n - first_face(job);
        job->nodes.values[n] =
            face < job->faces.count ? job->faces.values[face]
            : job->centres.count
                ? stg_line_at(job->centres, (double)(n + job->axis->margin) - 0.5, &doubt)
                : stg_line_at(job->faces, (double)n - (double)first_face(job), &doubt);
    }
    if (job->centres.values && job->faces.count == job->centres.count)
        mirror_last_face(job);
}

/* Judged on the file's own numbers, which extrapolation has not roughened. */
static void make_even(const assembly *job)
{
    const size_t cells = job->nodes.count - 1;
    double origin = 0, length = 0;
    if (job->bound[0].count || job->faces.count > cells) {
        if (!stg_line_is_even(job->nodes, job->step, 0, cells, &origin, &length))
            return;
    } else if ((job->faces.count &&
                !stg_line_is_even(job->faces, job->step, (double)first_face(job), cells, &origin,
                                  &length)) ||
               (job->centres.count &&
                !stg_line_is_even(job->centres, job->step, 0.5 - (double)job->axis->margin, cells,
                                  &origin, &length))) {
        return;
    }
    for (size_t n = 0; n <= cells; n++)
        job->nodes.values[n] = origin + length * (double)n / (double)cells;
}

static stg_status check_centres(const assembly *job, stg_error *error)
{
    for (size_t n = 0; n + 1 < job->nodes.count && n + job->axis->margin < job->centres.count;
         n++) {
        const double centre = job->centres.values[n + job->axis->margin];
        const double low = job->nodes.values[n], high = job->nodes.values[n + 1];
        if (!(fabs(centre - (low + high) / 2) < 0.4 * (high - low)))
            return STG_FAIL(
                error, STG_BAD_GRID,
                "%s is %.9g at index %zu, which is not the centre of a cell from %.9g to %.9g",
                job->named->name.text, job->sense * centre, n + job->axis->margin, job->sense * low,
                job->sense * high);
    }
    return STG_OK;
}

static stg_status assemble(assembly *job, const stg_coordinate *centres,
                           const stg_coordinate *faces, stg_error *error)
{
    if (centres)
        STG_TRY(load(job, centres, 1, &job->centres, error));
    if (centres && stg_bounds_vertices(centres) == 2) {
        STG_TRY(from_bounds(job, centres, error));
    } else {
        if (faces)
            STG_TRY(load(
                job, faces,
                centres ? stg_unit_factor(stg_coordinate_unit(faces), stg_coordinate_unit(centres))
                        : 1,
                &job->faces, error));
        from_points(job);
    }
    STG_TRY(check_centres(job, error));
    make_even(job);
    for (size_t n = 0; n < job->nodes.count; n++)
        job->nodes.values[n] = job->sense * job->nodes.values[n] + 0.0; /* no negative zero */
    return STG_OK;
}

stg_status stg_line_nodes(const stg_dataset *dataset, const stg_axis *axis,
                          const stg_coordinate *centres, const stg_coordinate *faces, double *nodes,
                          stg_error *error)
{
    const stg_coordinate *leading = centres ? centres : faces;
    assembly job = {dataset, axis, &leading->variable, .sense = leading->step < 0 ? -1 : 1};
    job.nodes.values = nodes;
    job.nodes.count = stg_axis_cells(axis) + 1;
    job.nodes.stride = 1;
    const stg_status status = assemble(&job, centres, faces, error);
    free(job.centres.values);
    free(job.faces.values);
    free(job.bound[0].values);
    free(job.bound[1].values);
    return status;
}
