/* The factors of the geometry that the passes read, in the order of their arrays. */
M4_FACTORS_READ

static const double difference_weights[] = {
M4_ALPHA};

static const double interpolation_weights[] = {
M4_BETA};

m4_ifelse(M4_WALLS, 0, , @{M4_WALL_WEIGHTS()}@)m4_dnl
static stg_mesh_status derive_factors(instance *m, const size_t *n, const double *periods,
                                      const double *nodes)
{
    const stg_block block = {.dim = AXES, .cells = {1, 1, 1}, .count = {1, 1, 1}};
    stg_mesh mesh = {.block = &m->block, .order = M4_ORDER, .nodes = nodes};
    mesh.alpha = difference_weights;
    mesh.beta = interpolation_weights;
m4_ifelse(M4_WALLS, 0, , @{    mesh.walls = &wall_weights;
}@)m4_dnl
    m->block = block;
    m->block.size = 1;
    for (int a = 0; a < 3; a++)
        mesh.periods[a][a] = 1;
    for (int a = 0; a < AXES; a++) {
        m->block.closed[a] = WALLS >> a & 1;
        m->block.cells[a] = m->block.count[a] = n[a] + m->block.closed[a];
        m->block.size *= m->block.count[a];
        memcpy(mesh.periods[a], periods + a * AXES, AXES * sizeof *periods);
    }
    stg_mesh_status status = stg_mapping_create(&mesh, &m->map);
    if (status == STG_MESH_OK)
        status = stg_mapping_check_corners(&m->map);
    if (status != STG_MESH_OK)
        return status;
    if (!stg_geometry_allocate(&m->block, M4_ADVECTIVE, &m->geometry))
        return STG_MESH_NO_MEMORY;
    return stg_geometry_derive(&mesh, &m->geometry, m->map.bad_cell);
}

static int place_factors(instance *m)
{
    job j = {0};
    box all = {{0, 0, 0}, {1, 1, 1}};
    for (int a = 0; a < AXES; a++) {
        j.ends[kernel_axis(a)] = WALLS >> a & 1 ? CLOSED_BELOW | CLOSED_ABOVE : REPEATS;
        all.low[kernel_axis(a)] = -(WALLS >> a & 1);
        all.high[kernel_axis(a)] = (ptrdiff_t)m->n[a];
    }
    for (view *v = m->factor; v < m->factor + FACTORS; v++) {
        *v = new_view(all, 0, 0);
        set_ends(v, &j, &(array){0});
    }
    return place_views(m->factor, FACTORS, &m->factor_memory);
}

static void fill_factor(const view *v, const double *values)
{
    for (ptrdiff_t z = v->held.low[Z]; z < v->held.high[Z]; z++)
        for (ptrdiff_t y = v->held.low[Y]; y < v->held.high[Y]; y++)
            for (ptrdiff_t x = v->held.low[X]; x < v->held.high[X]; x++)
                *entry_of(v, x, y, z) = (real)*values++;
}

/* Copies the factors to the kernels' arrays, and keeps only the volumes and frames besides. */
static stg_mesh_status lay_out_factors(instance *m)
{
    double **factor = m->geometry.factor;
    if (!place_factors(m))
        return STG_MESH_NO_MEMORY;
    for (int k = 0; k < FACTORS; k++)
        fill_factor(&m->factor[k], factor[factors_read[k]]);
    for (int k = STG_FLUX; k < STG_FACTORS; k++)
        if (k < STG_FRAME || k >= STG_FRAME_WEIGHT) {
            free(factor[k]);
            factor[k] = NULL;
        }
    return STG_MESH_OK;
}

int M4_PREFIX()_create(const size_t n[M4_DIM], const double *periods, const double *nodes,
M4_MARGIN            M4_PREFIX()_model **model, size_t *bad_cell)
{
    if (model)
        *model = NULL;
    const int status = periods && nodes ? new_model(n, model) : M4_UPPER()_BAD_ARGUMENT;
    if (status != M4_UPPER()_SUCCESS)
        return status;
    stg_mesh_status found = derive_factors(*model, n, periods, nodes);
    found = found == STG_MESH_OK ? lay_out_factors(*model) : found;
    if (found == STG_MESH_OK)
        return M4_UPPER()_SUCCESS;
    if (bad_cell)
        memcpy(bad_cell, (*model)->map.bad_cell, AXES * sizeof *bad_cell);
    M4_PREFIX()_free(*model);
    *model = NULL;
    if (found == STG_MESH_NO_MEMORY)
        return M4_UPPER()_NO_MEMORY;
    return found == STG_MESH_BAD_PERIODS ? M4_UPPER()_BAD_ARGUMENT : M4_UPPER()_BAD_GRID;
}

static int is_location(int where)
{
    return where == M4_UPPER()_CENTRES || (where >= 0 && where < AXES);
}

/* Copies the entries that are in use from a field of the block. Returns the end of the copy. */
static double *without_unused(const instance *m, int where, const double *field, double *out)
{
    for (size_t i = 0; i < m->block.size; i++) {
        size_t index[3];
        int is_used = 1;
        stg_block_index(&m->block, i, index);
        for (int a = 0; a < AXES; a++)
            is_used = is_used && (index[a] > 0 || a == where || !m->block.closed[a]);
        if (is_used)
            *out++ = field[i];
    }
    return out;
}

int M4_PREFIX()_positions(M4_PREFIX()_model *model, int where, double *positions)
{
    if (!model || !positions || !is_location(where))
        return M4_UPPER()_BAD_ARGUMENT;
    stg_mapping *map = &model->map;
    double *all = stg_block_allocate(&model->block, AXES);
    if (!all)
        return M4_UPPER()_NO_MEMORY;
    stg_mapping_displacements(map, where == M4_UPPER()_CENTRES ? 0 : 1u << where, all);
    for (size_t i = 0; i < model->block.size; i++) {
        size_t index[3];
        stg_block_index(&model->block, i, index);
        for (int c = 0; c < AXES; c++) {
            double *x = all + stg_block_offset(&model->block, c) + i;
            for (int a = 0; a < AXES; a++)
                *x += ((double)index[a] + (a == where ? 1 : 0.5) - (WALLS >> a & 1)) *
                      map->spacing.row[a][c];
            *x = map->origin[c] + map->mirror[c] * *x;
        }
    }
    for (int c = 0; c < AXES; c++)
        positions = without_unused(model, where, all + stg_block_offset(&model->block, c), positions);
    free(all);
    return M4_UPPER()_SUCCESS;
}

int M4_PREFIX()_volumes(const M4_PREFIX()_model *model, int where, double *volumes)
{
    if (!model || !volumes || !is_location(where))
        return M4_UPPER()_BAD_ARGUMENT;
    const int k = where == M4_UPPER()_CENTRES ? STG_CELL_INVERSE : STG_FACE_INVERSE + where;
    const double *end = without_unused(model, where, model->geometry.factor[k], volumes);
    for (double *volume = volumes; volume < end; volume++)
        *volume = 1 / *volume;
m4_ifelse(M4_WALLS, 0, , @{    include_quadrature(model, where, volumes);
}@)m4_dnl
    return M4_UPPER()_SUCCESS;
}

int M4_PREFIX()_frames(const M4_PREFIX()_model *model, int axis, double *frames)
{
    if (!model || !frames || axis < 0 || axis >= AXES)
        return M4_UPPER()_BAD_ARGUMENT;
    for (int c = 0; c < AXES; c++)
        frames = without_unused(model, axis, model->geometry.factor[STG_FRAME + 3 * axis + c], frames);
    return M4_UPPER()_SUCCESS;
}

double M4_PREFIX()_frame_residual(const M4_PREFIX()_model *model)
{
    return model ? model->geometry.frame_residual : (double)NAN;
}
