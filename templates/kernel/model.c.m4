M4_BANNER
/* The scheme is that of van 't Hof and Vuik, arXiv 1901.02264, in matrix-free form. This file holds
 * the vector vocabulary, the kernels that each function is made of, the loops that run them,
 * m4_ifelse(M4_GRID, curvilinear, @{the set-up of the geometry, }@)and the functions of M4_PREFIX.h. */
m4_include(kernel/opening.c.m4)
m4_ifelse(M4_GRID, curvilinear, @{M4_CARRIED()}@)m4_dnl
m4_include(kernel/routines.c.m4)
/* ---- The interface ---- */

enum {
    FIELDS = M4_UPPER()_FIELDS,
    FACTORS = M4_FACTORS,
    WALLS = M4_WALLS /* a bit for each axis that has them */
};

/* Places among the parameters. */
enum {
    C_SQUARED = 0,
    GAMMA = 3,
    INVERSE_SPACING = 4
};

struct M4_PREFIX()_model {
    size_t n[AXES], cells, values; /* the last in a state */
    real parameter[INPUTS];
    real *copy; /* of an input that is also the output */
    workspace scratch;
    plan plan; /* of the rate */
m4_ifelse(M4_GRID, curvilinear, @{m4_dnl
    workspace factor_memory;
    view factor[FACTORS];
    stg_block block;
    stg_mapping map;
    stg_geometry geometry;
}@, @{m4_dnl
    double cell_volume;
}@)m4_dnl
};

typedef M4_PREFIX()_model instance;

static int is_positive_real(double value)
{
    return value >= m4_ifelse(M4_TYPE, float, (double)FLT_MIN, DBL_MIN) && value <= LARGEST_REAL;
}

/* `where` is an axis for its faces; anything else stands for the centres. */
static size_t points_along(const instance *m, int axis, int where)
{
    return axis < AXES ? m->n[axis] + (axis == where && WALLS >> axis & 1) : 1;
}

static size_t points_at(const instance *m, int where)
{
    return points_along(m, 0, where) * points_along(m, 1, where) * points_along(m, 2, where);
}

static int new_model(const size_t *n, instance **made)
{
    instance m = {.cells = 1, .parameter = {1, 1, 1, (real)1.4}};
    for (int a = 0; a < AXES; a++) {
        if (!n || !made || n[a] == 0)
            return REFUSED;
        if (n[a] > PTRDIFF_MAX / 4096 / ARRAYS / m.cells)
            return OUT_OF_MEMORY;
m4_ifelse(M4_WALLS, 0, , @{m4_dnl
        if (WALLS >> a & 1 && n[a] < M4_FEWEST_CELLS)
            return TOO_FEW_CELLS;
}@)m4_dnl
        m.n[a] = n[a];
        m.cells *= n[a];
    }
    for (int field = 0; field < FIELDS; field++)
        m.values += points_at(&m, field - 1);
    m.copy = malloc(m.values * sizeof(real));
    *made = m.copy ? malloc(sizeof m) : NULL;
    if (!*made) {
        free(m.copy);
        return OUT_OF_MEMORY;
    }
    **made = m;
    return DONE;
}

static int evaluate(instance *m, const routine *r, const real *input, real *output)
{
    if (!m || !input || !output)
        return REFUSED;
    const size_t bytes = m->values * sizeof(real);
    if ((uintptr_t)input - (uintptr_t)output < bytes || (uintptr_t)output - (uintptr_t)input < bytes)
        input = memcpy(m->copy, input, bytes);
    int ends[AXES];
    for (int a = 0; a < AXES; a++)
        ends[a] = WALLS >> a & 1 ? CLOSED_BELOW | CLOSED_ABOVE | SUMS_BY_PARTS : REPEATS;
    ptrdiff_t stride[FIELDS][2];
    given_array given[2 * FIELDS];
    for (int field = 0; field < FIELDS; field++) {
        stride[field][0] = (ptrdiff_t)points_along(m, 0, field - 1);
        stride[field][1] = (ptrdiff_t)points_along(m, 1, field - 1) * stride[field][0];
        given[field] = (given_array){input, stride[field]};
        given[FIELDS + field] = (given_array){output, stride[field]};
        input += points_at(m, field - 1);
        output += points_at(m, field - 1);
    }
    job j;
    const int status = set_job(&j, r, m->n, m->parameter, ends, given, 2 * FIELDS);
    for (int i = 0; i < INPUTS; i++)
        j.input[i] = (double)m->parameter[i];
m4_ifelse(M4_GRID, curvilinear, @{m4_dnl
    memcpy(j.view + 2 * FIELDS, m->factor, sizeof m->factor);
}@)m4_dnl
    if (status != DONE)
        return status;
    const tiling first = tiling_for(&j, 1, *measures);
    if (!has_workers(&j, &first, &m->scratch))
        return OUT_OF_MEMORY;
    take_steps(&j, 1, first, r == &rate_routine ? &m->plan : NULL, &m->scratch);
    return DONE;
}

void M4_PREFIX()_free(M4_PREFIX()_model *model)
{
    if (!model)
        return;
m4_ifelse(M4_GRID, curvilinear, @{m4_dnl
    stg_geometry_free(&model->geometry);
    stg_mapping_free(&model->map);
    free(model->factor_memory.block);
}@)m4_dnl
    free(model->scratch.block);
    free(model->copy);
    free(model);
}

m4_ifelse(M4_WALLS, 0, , @{m4_include(kernel/model_walls.m4)
}@)m4_dnl
m4_ifelse(M4_GRID, uniform, @{m4_dnl
int M4_PREFIX()_create(const size_t n[M4_DIM], const double h[M4_DIM], M4_PREFIX()_model **model)
{
    if (model)
        *model = NULL;
    for (int a = 0; a < AXES; a++)
        if (!h || !(h[a] > 0 && is_positive_real(1 / h[a])))
            return M4_UPPER()_BAD_ARGUMENT;
    const int status = new_model(n, model);
    for (int a = 0; status == M4_UPPER()_SUCCESS && a < AXES; a++) {
        (*model)->parameter[INVERSE_SPACING + a] = (real)(1 / h[a]);
        (*model)->cell_volume = a ? (*model)->cell_volume * h[a] : h[a];
    }
    return status;
}
}@, @{m4_include(kernel/model_geometry.m4)}@)m4_dnl

int M4_PREFIX()_set_parameter(M4_PREFIX()_model *model, int parameter, double value)
{
    const double stored = parameter == C_SQUARED ? value * value : value;
    if (!model || !(M4_IS_PARAMETER))
        return M4_UPPER()_BAD_ARGUMENT;
    if (!(parameter == GAMMA ? value >= 1 && value <= 10 : value > 0 && is_positive_real(stored)))
        return M4_UPPER()_BAD_ARGUMENT;
    model->parameter[parameter] = (real)stored;
    return M4_UPPER()_SUCCESS;
}

int M4_PREFIX()_rate(M4_PREFIX()_model *model, const M4_TYPE *state, M4_TYPE *rate)
{
    return evaluate(model, &rate_routine, state, rate);
}

int M4_PREFIX()_to_state(M4_PREFIX()_model *model, const M4_TYPE *flow, M4_TYPE *state)
{
    return evaluate(model, &to_state_routine, flow, state);
}

int M4_PREFIX()_to_flow(M4_PREFIX()_model *model, const M4_TYPE *state, M4_TYPE *flow)
{
    return evaluate(model, &to_flow_routine, state, flow);
}
