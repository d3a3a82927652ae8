#include "io/netcdf/bounds.h"

static int bounds_of(const stg_coordinate *c)
{
    return c->kind == STG_NO_COORDINATE
               ? -1
               : stg_variable_id(c->variable.file, stg_variable_text(&c->variable, "bounds").text);
}

/* The place of the dimension that counts the vertices, which is the one that the coordinate lacks.
 */
static int vertex_place(const stg_coordinate *c, size_t *vertices)
{
    int own[STG_VARIABLE_RANK], ids[STG_VARIABLE_RANK], place = -1, shared = 0;
    const int file = c->variable.file,
              rank = bounds_of(c) < 0 ? 0 : stg_variable_dimensions(file, bounds_of(c), ids);
    for (int n = 0; n < rank; n++) {
        int m = stg_variable_dimensions(file, c->variable.id, own);
        while (m > 0 && own[m - 1] != ids[n])
            m--;
        shared += m > 0;
        place = m > 0 ? place : n;
    }
    *vertices = place >= 0 && shared == c->variable.rank && rank == shared + 1
                    ? stg_dimension_length(file, ids[place])
                    : 0;
    return place;
}

size_t stg_bounds_vertices(const stg_coordinate *coordinate)
{
    size_t vertices;
    vertex_place(coordinate, &vertices);
    return vertices == 2 || vertices == 4 || vertices == 8 ? vertices : 0;
}

stg_status stg_bounds_load(const stg_dataset *dataset, const stg_coordinate *coordinate,
                           size_t vertex, stg_array *array, stg_error *error)
{
    stg_variable bounds;
    size_t vertices;
    *array = (stg_array){0};
    const int place = vertex_place(coordinate, &vertices);
    STG_TRY(stg_variable_open(&bounds, dataset, bounds_of(coordinate), -1, error));
    stg_variable_align(&bounds, &coordinate->variable);
    if (place < 0 || bounds.dim != coordinate->variable.dim)
        return STG_FAIL(error, STG_INVALID, "%s(%s) does not hold bounds for %s", bounds.name.text,
                        bounds.dimensions, coordinate->variable.name.text);
    bounds.start[place] = vertex;
    bounds.factor = coordinate->variable.factor;
    return stg_values_load(dataset, &bounds, array, error);
}
