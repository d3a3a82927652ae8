M4_BANNER
/* The scheme is that of van 't Hof and Vuik, arXiv 1901.02264, in matrix-free form. This file holds
 * the vector vocabulary, the kernels that each function is made of, the loops that run them,
 * m4_ifelse(M4_GRID, curvilinear, @{the set-up of the geometry, }@)and the functions of M4_PREFIX.h. */
m4_include(kernel/opening.c.m4)
m4_ifelse(M4_GRID, curvilinear, @{M4_CARRIED()}@)m4_dnl
m4_include(kernel/routines.c.m4)
/* A model keeps its scratch memory from call to call, and may take what runs fastest. */
#define KEEPS_SCRATCH 1

m4_include(kernel/tiling.c.m4)
/* ---- The interface ---- */

enum {
    FIELDS = M4_UPPER()_FIELDS,
    FACTORS = M4_FACTORS
};

/* Places among the parameters. */
enum {
    C_SQUARED = 0,
    GAMMA = 3,
    INVERSE_SPACING = 4
};

struct M4_PREFIX()_model {
    size_t n[AXES], cells;
    real parameter[PARAMETERS];
    real *copy; /* of an input that is also the output */
    workspace scratch;
m4_ifelse(M4_GRID, curvilinear, @{m4_dnl
    workspace factor_memory;
    view factor[FACTORS];
    stg_block block;
    stg_mapping map;
    stg_geometry geometry;
}@)m4_dnl
};

typedef M4_PREFIX()_model instance;

static int is_positive_real(double value)
{
    return value >= m4_ifelse(M4_TYPE, float, (double)FLT_MIN, DBL_MIN) && value <= LARGEST_REAL;
}

static int new_model(const size_t *n, instance **made)
{
    instance m = {.cells = 1, .parameter = {1, 1, 1, (real)1.4}};
    for (int a = 0; a < AXES; a++) {
        if (!n || !made || n[a] == 0)
            return REFUSED;
        if (n[a] > PTRDIFF_MAX / 4096 / ARRAYS / m.cells)
            return OUT_OF_MEMORY;
        m.n[a] = n[a];
        m.cells *= n[a];
    }
    m.copy = malloc(FIELDS * m.cells * sizeof(real));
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
    const size_t bytes = FIELDS * m->cells * sizeof(real);
    if ((uintptr_t)input - (uintptr_t)output < bytes || (uintptr_t)output - (uintptr_t)input < bytes)
        input = memcpy(m->copy, input, bytes);
    const int ends[] = {REPEATS, REPEATS, REPEATS};
    const ptrdiff_t stride[] = {(ptrdiff_t)m->n[0], (ptrdiff_t)(m->cells / m->n[AXES - 1])};
    given_array given[2 * FIELDS];
    for (size_t field = 0; field < FIELDS; field++) {
        given[field] = (given_array){input + field * m->cells, stride};
        given[FIELDS + field] = (given_array){output + field * m->cells, stride};
    }
    job j;
    const int status = set_job(&j, r, m->n, m->parameter, ends, given, 2 * FIELDS);
    memcpy(j.parameter, m->parameter, sizeof j.parameter);
m4_ifelse(M4_GRID, curvilinear, @{m4_dnl
    memcpy(j.view + 2 * FIELDS, m->factor, sizeof m->factor);
}@)m4_dnl
    return status == DONE ? take_steps(&j, 1, &m->scratch) : status;
}

void M4_PREFIX()_free(M4_PREFIX()_model *model)
{
    if (!model)
        return;
m4_ifelse(M4_GRID, curvilinear, @{m4_dnl
    stg_geometry_free(&model->geometry);
    stg_mapping_free(&model->map);
    free(model->factor_memory.memory);
}@)m4_dnl
    free(model->scratch.memory);
    free(model->copy);
    free(model);
}

m4_ifelse(M4_GRID, uniform, @{m4_dnl
int M4_PREFIX()_create(const size_t n[M4_DIM], const double h[M4_DIM], M4_PREFIX()_model **model)
{
    if (model)
        *model = NULL;
    for (int a = 0; a < AXES; a++)
        if (!h || !(h[a] > 0 && is_positive_real(1 / h[a])))
            return M4_UPPER()_BAD_ARGUMENT;
    const int status = new_model(n, model);
    for (int a = 0; status == M4_UPPER()_SUCCESS && a < AXES; a++)
        (*model)->parameter[INVERSE_SPACING + a] = (real)(1 / h[a]);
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
