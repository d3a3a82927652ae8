/* Of the centres and the faces nearest to a wall. */
static const double quadrature_weights[2][M4_FEWEST_CELLS / 2] = {{
M4_AT_CENTRES}, {
M4_ON_FACES}};

static void include_quadrature(const instance *m, int where, double *volumes)
{
    for (size_t i = 0, size = points_at(m, where); i < size; i++) {
        size_t rest = i;
        for (int a = 0; a < AXES; a++) {
            const size_t points = points_along(m, a, where), at = rest % points;
            const size_t from_wall = at < points - 1 - at ? at : points - 1 - at;
            if (WALLS >> a & 1 && from_wall < M4_FEWEST_CELLS / 2)
                volumes[i] *= quadrature_weights[a == where][from_wall];
            rest /= points;
        }
    }
}
m4_ifelse(M4_GRID, uniform, @{
int M4_PREFIX()_volumes(const M4_PREFIX()_model *model, int where, double *volumes)
{
    if (!model || !volumes || (where != M4_UPPER()_CENTRES && (where < 0 || where >= AXES)))
        return M4_UPPER()_BAD_ARGUMENT;
    for (size_t i = 0, size = points_at(model, where); i < size; i++)
        volumes[i] = model->cell_volume;
    include_quadrature(model, where, volumes);
    return M4_UPPER()_SUCCESS;
}
}@)m4_dnl
