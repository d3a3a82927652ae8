#include "io/nodes.h"

#include "io/ends.h"
#include "lib/status.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool stg_grid_has_shape(const stg_grid *grid, int dim, const size_t cells[3])
{
    for (int a = 0; a < 3; a++)
        if (stg_grid_cells(grid, a) != cells[a])
            return false;
    return stg_grid_dim(grid) == dim;
}

typedef struct {
    const stg_grid *grid;
    int first, count;
    double periods[9];
    stg_piece_handler *take;
    void *context;
} closing;

static stg_status add_periods(void *context, const stg_piece *piece, stg_error *error)
{
    const closing *job = context;
    const int dim = stg_grid_dim(job->grid);
    const size_t last_row = stg_grid_cells(job->grid, 1), last_plane = stg_grid_cells(job->grid, 2);
    for (int f = 0; f < job->count; f++) {
        const double *period = job->periods + job->first + f;
        for (size_t r = 0; r < piece->rows; r++) {
            double *row = piece->values + (size_t)f * piece->size + r * piece->width;
            row[piece->width - 1] += period[0];
            for (size_t i = 0; piece->j + r == last_row && i < piece->width; i++)
                row[i] += period[dim];
            for (size_t i = 0; piece->k == last_plane && i < piece->width; i++)
                row[i] += period[2 * dim];
        }
    }
    return job->take(job->context, piece, error);
}

/* A block's first node along a closed axis has no cell before it only at the low end. */
static void move_to_nodes(const stg_grid *grid, const double *cell_field, double *node_field)
{
    size_t cells[3], nodes[3];
    stg_grid_points(grid, STG_CENTRES, NULL, cells);
    const size_t size = stg_grid_points(grid, STG_NODES, NULL, nodes);
    for (size_t n = 0; n < size; n++) {
        size_t cell = 0;
        for (size_t a = 0, rest = n, stride = 1; a < 3; rest /= nodes[a], stride *= cells[a++]) {
            const size_t i = rest % nodes[a];
            cell += stride * (i - (i > 0 && nodes[a] > cells[a]));
        }
        node_field[n] = cell_field[cell];
    }
}

stg_status stg_nodes_collect(const stg_grid *grid, int first, int count, const double *cell_field,
                             stg_piece_handler *take, void *context, stg_error *error)
{
    const int dim = stg_grid_dim(grid);
    const size_t size = stg_field_size(grid, STG_NODES);
    closing job = {grid, first, count, {0}, take, context};
    stg_grid_periods(grid, job.periods);
    for (int a = 0; a < dim; a++)
        if (stg_axis_is_closed(grid, a))
            memset(job.periods + a * dim, 0, (size_t)dim * sizeof *job.periods);
    double *nodes;
    STG_TRY(stg_pieces_allocate(grid, dim + (cell_field != NULL), &nodes, error));
    const double *fields[4];
    for (int f = 0; f < count; f++)
        fields[f] = nodes + (size_t)(first + f) * size;
    fields[count] = nodes + (size_t)dim * size;
    if (cell_field)
        move_to_nodes(grid, cell_field, nodes + (size_t)dim * size);
    stg_status status = stg_grid_positions(grid, STG_NODES, nodes, error);
    if (status == STG_OK)
        status = stg_pieces_collect(grid, STG_EVERY_NODE, count + (cell_field != NULL), fields,
                                    add_periods, &job, error);
    free(nodes);
    return status;
}

stg_lattice stg_lattice_from(const stg_grid *grid, const double *periods, const double *nodes)
{
    const int dim = stg_grid_dim(grid);
    stg_lattice lattice = {0};
    for (int a = 0; a < dim; a++) {
        lattice.origin[a] = nodes[(size_t)a * stg_field_size(grid, STG_NODES)];
        lattice.length[a] = periods[a * dim + a];
    }
    stg_pieces_share(&lattice, sizeof lattice); /* the leader's block starts at the first node */
    return lattice;
}

/* Coordinate `axis` of the n-th node of this process's block. */
static double lattice_coordinate(const stg_grid *grid, const stg_lattice *lattice, int axis,
                                 size_t n)
{
    size_t index[3];
    stg_field_index(grid, STG_NODES, n, index);
    double shift = 0;
    for (int a = 0; a < 3; a++) {
        const double span = a == axis ? lattice->length[a] : lattice->lean[a][axis];
        const size_t cells = stg_grid_cells(grid, a);
        /* A closed axis takes its length from its last node, which must not be rounded twice. */
        shift += index[a] == cells ? span : span * (double)index[a] / (double)cells;
    }
    return lattice->origin[axis] + shift;
}

double stg_lattice_distance(const stg_grid *grid, const stg_lattice *lattice, const double *nodes,
                            int axis)
{
    const size_t size = stg_field_size(grid, STG_NODES);
    double distance = 0;
    for (size_t n = 0; n < size; n++)
        distance = fmax(distance, fabs(nodes[(size_t)axis * size + n] -
                                       lattice_coordinate(grid, lattice, axis, n)));
    return distance;
}

stg_status stg_lattice_apply(stg_grid *grid, const stg_lattice *lattice, double *nodes,
                             stg_error *error)
{
    const int dim = stg_grid_dim(grid);
    const size_t size = stg_field_size(grid, STG_NODES);
    double periods[9] = {0};
    for (int a = 0; a < dim; a++) {
        for (int c = 0; c < dim; c++)
            periods[a * dim + c] = c == a ? lattice->length[a] : lattice->lean[a][c];
        for (size_t n = 0; n < size; n++)
            nodes[(size_t)a * size + n] = lattice_coordinate(grid, lattice, a, n);
    }
    return stg_grid_set_nodes(grid, periods, nodes, error);
}

double stg_nodes_span(const stg_grid *grid, int axis)
{
    const int dim = stg_grid_dim(grid);
    double periods[9], length = 0;
    stg_grid_periods(grid, periods);
    for (int c = 0; c < dim; c++)
        length = hypot(length, periods[axis * dim + c]);
    return length;
}

stg_status stg_nodes_scale(stg_grid *grid, const double factor[3], stg_error *error)
{
    const int dim = stg_grid_dim(grid);
    const size_t size = stg_field_size(grid, STG_NODES);
    double periods[9], *nodes;
    STG_TRY(stg_pieces_allocate(grid, dim, &nodes, error));
    stg_status status = stg_grid_positions(grid, STG_NODES, nodes, error);
    stg_grid_periods(grid, periods);
    for (int c = 0; c < dim; c++) {
        for (int a = 0; a < dim; a++)
            periods[a * dim + c] *= factor[c];
        for (size_t n = 0; n < size; n++)
            nodes[(size_t)c * size + n] *= factor[c];
    }
    if (status == STG_OK)
        status = stg_grid_set_nodes(grid, periods, nodes, error);
    free(nodes);
    return status;
}
