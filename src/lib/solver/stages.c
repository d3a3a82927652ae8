#include "lib/solver/stages.h"

#include "lib/sweep/reduce.h"

typedef struct {
    stg_chain *chain;
    const stg_pair *pair;
    int fields;
    bool counts_losses;
    int start[STG_MAX_STATE], stage[STG_MAX_STATE];
    int rate[STG_MAX_STAGES + 1][STG_MAX_STATE];
    int registers[STG_MAX_STATE][STG_REGISTERS];
} step;

/* base + h times the weighted rates up to `last`; the base may be STG_NONE. The last rate
 * counts even with no weight, so that a NaN in it is noticed. */
static int combine(const step *s, int field, int base, const double *weights, int last)
{
    int arguments[STG_MAX_SUMMANDS + 1], count = 0;
    double coefficients[STG_MAX_SUMMANDS];
    for (int j = 0; j <= last; j++) {
        if (weights[j] != 0 || j == last) {
            arguments[count] = s->rate[j][field];
            coefficients[count++] = weights[j];
        }
    }
    arguments[count] = base;
    const int family = base == STG_NONE ? STG_STEPPING_SUM : STG_STEPPING_STAGE;
    return stg_chain_stepping(s->chain, family + count - 1, arguments, coefficients, count, NULL);
}

static double time_of_stage(const stg_pair *pair, int j)
{
    double time = 0;
    for (int k = 0; k < j; k++)
        time += pair->a[j][k];
    return j == pair->stages ? 1 : time;
}

/* Losses are integrated with the weights of the rates. The first rate comes from the last step. */
static void add_losses(step *s, int j)
{
    const double weight = j < s->pair->stages ? s->pair->a[s->pair->stages][j] : 0;
    if (weight != 0 && s->counts_losses)
        stg_chain_losses(s->chain, j == 0 ? s->rate[0] : NULL, weight, STG_STEP_LOSSES);
}

static void evaluate(step *s, int j)
{
    stg_chain_replace_state(s->chain, s->stage);
    s->chain->time = time_of_stage(s->pair, j);
    stg_chain_rate(s->chain, s->rate[j]);
    add_losses(s, j);
}

static void butcher_stage(step *s, int j)
{
    if (j > 0)
        evaluate(s, j);
    for (int field = 0; field < s->fields; field++)
        s->stage[field] = combine(s, field, s->start[field], s->pair->a[j + 1], j);
}

/* The first stage of either kind is the same. The error register counts in units of the first
 * rate's weight, so it starts as that rate; the memory starts as a placeholder. */
static void start_registers(step *s)
{
    for (int field = 0; field < s->fields; field++) {
        s->registers[field][STG_REGISTER_ERROR] = s->rate[0][field];
        s->registers[field][STG_REGISTER_MEMORY] = s->start[field];
    }
}

static void update_fields(step *s, int j, const double *coefficients)
{
    evaluate(s, j);
    for (int field = 0; field < s->fields; field++) {
        int *registers = s->registers[field];
        const int arguments[] = {registers[0], registers[1], registers[2], s->stage[field],
                                 s->rate[j][field]};
        stg_chain_stepping(s->chain, STG_STEPPING_RECURRENCE, arguments, coefficients,
                           STG_STAGE_COEFFICIENTS, registers);
    }
}

static void low_storage_stage(step *s, int j)
{
    const stg_recurrence *r = &s->pair->recurrence[j];
    const double *estimate = s->pair->estimate[0];
    const double coefficients[] = {
        [STG_STAGE_KEPT] = j > 1,       [STG_STAGE_ERROR] = estimate[j] / estimate[0],
        [STG_STAGE_DELTA] = r->delta,   [STG_STAGE_GAMMA1] = r->gamma1,
        [STG_STAGE_GAMMA2] = r->gamma2, [STG_STAGE_BETA] = r->beta};
    for (int field = 0; field < s->fields; field++)
        s->registers[field][STG_REGISTER_START] = s->start[field];
    stg_chain_replace_state(s->chain, s->stage);
    if (!stg_chain_fused_stage(s->chain, s->registers, coefficients))
        update_fields(s, j, coefficients);
    for (int field = 0; field < s->fields; field++)
        s->stage[field] = s->registers[field][STG_REGISTER_START];
}

static step run_up_to(stg_chain *chain, const stg_pair *pair, int stage, int depth,
                      bool counts_losses)
{
    step s = {.chain = chain,
              .pair = pair,
              .fields = chain->equations->fields,
              .counts_losses = counts_losses};
    stg_chain_given(chain, STG_TERM_STATE, s.fields, s.start);
    stg_chain_given(chain, STG_TERM_ARGUMENT, s.fields, s.rate[0]);
    add_losses(&s, 0);
    butcher_stage(&s, 0);
    start_registers(&s);
    for (int j = 1; j < stage; j++) {
        (pair->recurrence ? low_storage_stage : butcher_stage)(&s, j);
        if (j % depth == 0)
            stg_program_cut(&chain->program);
    }
    stg_program_return(&chain->program, s.stage, s.fields, 0);
    return s;
}

static int error_of(const step *s, int field, const double *weights)
{
    const int last = s->pair->stages;
    if (!s->pair->recurrence)
        return combine(s, field, STG_NONE, weights, last);
    const int arguments[] = {s->registers[field][STG_REGISTER_ERROR], s->rate[last][field]};
    const double coefficients[] = {weights[0], weights[last]};
    return stg_chain_stepping(s->chain, STG_STEPPING_SUM + 1, arguments, coefficients, 2, NULL);
}

static void add_error(const step *s, int field, int estimate)
{
    const int error = error_of(s, field, s->pair->estimate[estimate]);
    const int kind = field == 0                          ? STG_ERROR_OF_DENSITY
                     : field <= s->chain->equations->dim ? STG_ERROR_OF_FACES
                                                         : STG_ERROR_OF_TRACER;
    const int square =
        stg_chain_stepping(s->chain, STG_STEPPING_ERROR + kind, &error, NULL, 0, NULL);
    stg_program_reduce(&s->chain->program, &stg_sum_pass, square, estimate);
}

void stg_chain_step(stg_chain *chain, const stg_pair *pair, int depth)
{
    step s = run_up_to(chain, pair, pair->stages, depth, stg_has_losses(chain->equations));
    evaluate(&s, pair->stages);
    for (int field = 0; field < s.fields; field++)
        for (int estimate = 0; estimate < pair->estimates; estimate++)
            add_error(&s, field, estimate);
    stg_program_return(&chain->program, s.rate[pair->stages], s.fields, s.fields);
    chain->program.consumes_arguments = pair->recurrence != NULL;
}

void stg_chain_stage(stg_chain *chain, const stg_pair *pair, int stage)
{
    run_up_to(chain, pair, stage, 1, false);
}
