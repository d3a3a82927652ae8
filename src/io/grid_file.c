#include "io/grid_file.h"

#include "io/ends.h"
#include "io/lines.h"
#include "io/netcdf_files.h"
#include "io/nodes.h"
#include "io/plot3d.h"
#include "io/seams.h"
#include "io/text.h"
#include "lib/status.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static stg_status open_source(stg_source *source, const char *path, const stg_flow_request *fields,
                              stg_error *error)
{
    stg_input input;
    STG_TRY(stg_input_open(&input, path, error));
    if (!input.netcdf)
        return stg_plot3d_open(source, &input, error);
    stg_input_close(&input);
    return stg_netcdf_open_grid(source, path, fields, error);
}

static stg_status count_cells(stg_grid_file *file, stg_error *error)
{
    const size_t *nodes = file->source.shape.nodes;
    file->dim = nodes[2] > 1 ? 3 : nodes[1] > 1 ? 2 : 1;
    for (int a = 0; a < 3; a++) {
        if (a < file->dim && nodes[a] < 2)
            return STG_FAIL(error, STG_INVALID, "%s nodes leave no cell along %c",
                            stg_shape_text(file->dim, nodes).text, "ijk"[a]);
        file->cells[a] = a < file->dim ? nodes[a] - 1 : 1;
    }
    return STG_OK;
}

stg_status stg_grid_file_open(stg_grid_file *file, const char *path, const stg_flow_request *fields,
                              stg_error *error)
{
    *file = (stg_grid_file){.path = path};
    stg_status status = STG_ON_LEADER(open_source(&file->source, path, fields, error), error);
    if (status == STG_OK) {
        stg_pieces_share(&file->source.shape, sizeof file->source.shape);
        status = count_cells(file, error);
    }
    return stg_about_file(path, status, error);
}

void stg_grid_file_close(stg_grid_file *file)
{
    if (file->source.close)
        file->source.close(file->source.reader);
    file->source = (stg_source){0};
}

/* What the leader learns as the coordinates pass by. */
typedef struct {
    const stg_grid_file *file;
    int coordinate; /* the one that is being read */
    stg_seams seams;
    double low[3], high[3];
    double beyond_single; /* the most that rounding to a float changes any coordinate */
} survey;

typedef struct {
    double periods[9];
    int kept[3];    /* the file's coordinate for each of the grid's */
    double noise;   /* how far rounding can have moved one node against another */
    double step[3]; /* between the single-precision numbers of each coordinate; else 0 */
    double spacing; /* the least of the axes' mean cell lengths */
    stg_end_signs signs;
} findings;

static stg_status survey_piece(void *context, const stg_piece *piece, stg_error *error)
{
    survey *s = context;
    const stg_source *source = &s->file->source;
    const int c = s->coordinate, *axes = source->shape.axes[c];
    STG_TRY(source->read(source->reader, c, piece, error));
    for (size_t n = 0; n < piece->size; n++) {
        const double x = piece->values[n];
        if (!isfinite(x)) {
            size_t node[3];
            stg_piece_index(piece, axes, n, node);
            return STG_FAIL(error, STG_INVALID, "%c is not finite at node %s", "xyz"[c],
                            stg_index_text(s->file->dim, node).text);
        }
        s->low[c] = fmin(s->low[c], x);
        s->high[c] = fmax(s->high[c], x);
        s->beyond_single = fmax(s->beyond_single, fabs(x) < FLT_MAX ? fabs(x - (float)x) : fabs(x));
    }
    return stg_seams_add(&s->seams, c, axes, piece, error);
}

/* A plane or a line may lie along any of the coordinates: those that change the most. */
static void choose_coordinates(const survey *s, int kept[3])
{
    const int count = s->file->source.shape.coordinates;
    for (int c = 0, chosen = 0; c < count; c++) {
        int wider = 0;
        for (int other = 0; other < count; other++) {
            const double excess = (s->high[other] - s->low[other]) - (s->high[c] - s->low[c]);
            wider += excess > 0 || (excess == 0 && other < c);
        }
        if (wider < s->file->dim)
            kept[chosen++] = c;
    }
}

/* Numbers that were computed in single precision count as such however they were stored. Both
 * precisions get room for the few roundings of the formula that made the grid. */
static stg_status find_noise(const survey *s, findings *found, stg_error *error)
{
    const stg_source *source = &s->file->source;
    double size[3] = {0}, largest = 0, step;
    for (int c = 0; c < s->file->dim; c++) {
        size[c] = fmax(-s->low[found->kept[c]], s->high[found->kept[c]]);
        largest = fmax(largest, size[c]);
    }
    STG_TRY(source->finish(source->reader, largest, &step, error));
    const bool single = s->beyond_single <= step;
    found->noise = fmax(2 * step, (single ? 8 * FLT_EPSILON : 1e-12) * largest);
    for (int c = 0; c < s->file->dim && single && step <= 1e-6 * largest; c++)
        found->step[c] = stg_single_step(size[c]) + (s->beyond_single > 0 ? step : 0);
    return STG_OK;
}

static stg_status check_flat(const survey *s, const int kept[3], double tolerance, stg_error *error)
{
    const stg_source_shape *shape = &s->file->source.shape;
    for (int c = 0, next = 0; c < shape->coordinates; c++)
        if (next < s->file->dim && kept[next] == c)
            next++;
        else if (s->high[c] - s->low[c] > tolerance)
            return STG_FAIL(
                error, STG_BAD_GRID,
                "a %dD grid must have a constant x, y or z, but even %c runs from %g to %g",
                s->file->dim, "xyz"[shape->component[c]], s -> low[c], s -> high[c]);
    return STG_OK;
}

static bool is_far_from_periodic(const survey *s, int axis)
{
    return stg_seams_gap(&s->seams, axis) > 0.1 * stg_seams_reach(&s->seams, axis);
}

/* Whether the axis comes back to where it began, as round the body in an O-grid. */
static bool is_loop(const survey *s, const findings *found, int axis)
{
    const double reach = stg_seams_reach(&s->seams, axis);
    for (int a = 0; a < s->file->dim; a++)
        if (is_far_from_periodic(s, a) &&
            reach <= fmin(found->noise, 1e-2 * stg_seams_reach(&s->seams, a)))
            return true;
    return false;
}

static void find_periods(const survey *s, findings *found)
{
    const int dim = s->file->dim;
    stg_seams_periods(&s->seams, found->periods);
    found->spacing = INFINITY;
    for (int a = 0; a < dim; a++) {
        const double reach = stg_seams_reach(&s->seams, a);
        if (is_loop(s, found, a))
            memset(found->periods + a * dim, 0, (size_t)dim * sizeof *found->periods);
        else if (reach > 0)
            found->spacing = fmin(found->spacing, reach / (double)s->file->cells[a]);
    }
}

/* Far from the origin, the last digit of a single-precision number can be a good part of a cell. */
static double last_digit(const findings *found, int c)
{
    return fmin(1.5 * found->step[c], found->spacing / 4);
}

static stg_status conclude(survey *s, findings *found, stg_error *error)
{
    choose_coordinates(s, found->kept);
    STG_TRY(find_noise(s, found, error));
    stg_seams_keep(&s->seams, found->kept, s->file->source.shape.component);
    find_periods(s, found);
    /* Round numbers such as 0.5 look coarse, but must not excuse a gap that matters. */
    double tolerance = fmin(found->noise, 0.05 * found->spacing);
    for (int c = 0; c < s->file->dim; c++)
        tolerance = fmax(tolerance, last_digit(found, c));
    for (int a = 0; a < s->file->dim; a++)
        stg_seams_check(&s->seams, a, tolerance, &found->signs.closed[a]);
    return check_flat(s, found->kept, tolerance, error);
}

/* With NULL for the nodes, it only looks. */
static stg_status read_nodes(const stg_grid_file *file, const stg_grid *grid, double *nodes,
                             findings *found, stg_error *error)
{
    const stg_source_shape *shape = &file->source.shape;
    const size_t size = stg_field_size(grid, STG_NODES);
    survey s = {.file = file, .seams = stg_seams_start(file->dim, shape->nodes)};
    stg_status status = STG_OK;
    for (int c = 0; c < shape->coordinates && status == STG_OK; c++) {
        s.coordinate = c;
        s.low[c] = INFINITY;
        s.high[c] = -INFINITY;
        double *field = nodes ? nodes + (size_t)c * size : NULL;
        status =
            stg_pieces_deal(grid, STG_EVERY_NODE, shape->axes[c], field, survey_piece, &s, error);
    }
    if (status == STG_OK)
        status = STG_ON_LEADER(conclude(&s, found, error), error);
    stg_seams_free(&s.seams);
    stg_pieces_share(found, sizeof *found);
    for (size_t c = 0; nodes && c < (size_t)file->dim && status == STG_OK; c++)
        memmove(nodes + c * size, nodes + (size_t)found->kept[c] * size, size * sizeof *nodes);
    return status;
}

stg_status stg_grid_file_find_ends(stg_grid_file *file, stg_end_signs *signs, stg_error *error)
{
    findings found = {0};
    stg_grid *outline;
    stg_status status = stg_pieces_agree(
        stg_grid_create(file->dim, file->cells, stg_built_order(0), &outline, error), error);
    if (status == STG_OK)
        status = read_nodes(file, outline, NULL, &found, error);
    stg_grid_free(outline);
    *signs = found.signs;
    signs->stated = file->source.shape.ends;
    return stg_about_file(file->path, status, error);
}

static stg_status check_periodic(const stg_grid *grid, const stg_end_signs *signs, stg_error *error)
{
    for (int a = 0; a < stg_grid_dim(grid); a++)
        if (*signs->closed[a].message && !stg_axis_is_closed(grid, a))
            return STG_FAIL(error, STG_BAD_GRID,
                            "%.300s. The last of the n + 1 nodes along a periodic axis must be the "
                            "first plus one period vector",
                            signs->closed[a].message);
    return STG_OK;
}

/* Fits one coordinate of a lattice to the nodes, if they differ from it only by their rounding. */
static bool fit_coordinate(const stg_grid *grid, const double *nodes, const findings *found, int c,
                           stg_lattice *lattice)
{
    const int dim = stg_grid_dim(grid);
    const double tolerance = fmax(fmin(found->noise, 2e-3 * found->spacing), last_digit(found, c));
    for (int a = 0; a < dim; a++)
        if (a != c && fabs(found->periods[a * dim + c]) > tolerance)
            lattice->lean[a][c] = found->periods[a * dim + c];
    const double distance = stg_lattice_distance(grid, lattice, nodes, c);
    if (stg_pieces_any(distance > tolerance))
        return false;
    if (stg_pieces_any(distance > 1e-4 * found->spacing))
        lattice->length[c] = stg_plainest_length(lattice->length[c], stg_grid_cells(grid, c),
                                                 fmin(found->step[c], found->spacing / 4));
    return true;
}

static bool fits_lattice(const stg_grid *grid, const double *nodes, const findings *found,
                         stg_lattice *lattice)
{
    *lattice = stg_lattice_from(grid, found->periods, nodes);
    for (int c = 0; c < stg_grid_dim(grid); c++)
        if (!fit_coordinate(grid, nodes, found, c, lattice))
            return false;
    return true;
}

static stg_status take_nodes(stg_grid_file *file, stg_grid *grid, double *nodes, stg_error *error)
{
    const stg_source_shape *shape = &file->source.shape;
    findings found = {0};
    stg_lattice lattice;
    STG_TRY(read_nodes(file, grid, nodes, &found, error));
    STG_TRY(check_periodic(grid, &found.signs, error));
    for (int c = 0; c < file->dim; c++)
        file->facts.component[c] = shape->component[found.kept[c]];
    file->facts.stored = shape->unit;
    file->facts.unit = shape->wanted.size > 0 ? shape->wanted : shape->unit;
    return fits_lattice(grid, nodes, &found, &lattice)
               ? stg_lattice_apply(grid, &lattice, nodes, error)
               : stg_grid_set_nodes(grid, found.periods, nodes, error);
}

stg_status stg_grid_file_read(stg_grid_file *file, stg_grid *grid, stg_error *error)
{
    if (!stg_grid_has_shape(grid, file->dim, file->cells))
        return stg_about_file(file->path,
                              STG_FAIL(error, STG_INVALID, "the file has changed its size"), error);
    double *nodes;
    STG_TRY(stg_pieces_allocate(grid, file->source.shape.coordinates, &nodes, error));
    stg_status status = take_nodes(file, grid, nodes, error);
    free(nodes);
    const double factor = stg_unit_factor(file->facts.stored, file->facts.unit);
    if (status == STG_OK && factor != 1)
        status = stg_nodes_scale(grid, (const double[3]){factor, factor, factor}, error);
    return stg_about_file(file->path, status, error);
}
