#include "lib/sweep/plan.h"

#include "lib/sweep/storage.h"

#include <stdlib.h>

static int larger(int a, int b)
{
    return a > b ? a : b;
}

static bool is_needed(const stg_program *program, const stg_op *op, const stg_life *life)
{
    bool needed = op->sink != STG_NONE;
    for (int i = 0; i < op->pass->outputs; i++)
        needed |= life[stg_op_values(program, op)[op->pass->inputs + i]].last_sweep != STG_NONE;
    return needed;
}

/* Backwards, which also finds the passes that no result depends on. */
static void find_lifetimes(const stg_program *program, stg_life *life)
{
    for (int v = 0; v < program->values; v++) {
        const stg_value *value = &program->value[v];
        const bool consumed = program->consumes_arguments && value->source == STG_TERM_ARGUMENT;
        const bool kept = value->result != STG_NONE || (value->source != STG_NONE && !consumed);
        life[v].last_sweep = kept ? program->sweep + 1 : STG_NONE;
    }
    for (int o = program->ops - 1; o >= 0; o--) {
        const stg_op *op = &program->op[o];
        for (int i = 0; i < op->pass->inputs && is_needed(program, op, life); i++) {
            stg_life *input = &life[stg_op_values(program, op)[i]];
            input->last_sweep = larger(input->last_sweep, op->sweep);
            input->sideways = larger(input->sideways, op->pass->slot[i].reach[STG_X]);
        }
    }
}

/* The results of a series are the next run's arguments, and will be read as those are now. A step
 * reads no neighbours of its arguments, and is not affected. */
static void anticipate_next_run(const stg_program *program, stg_life *life)
{
    for (int given = 0; given < program->values; given++)
        for (int v = 0; program->value[given].source == STG_TERM_ARGUMENT && v < program->values;
             v++)
            if (program->value[v].result == program->value[given].index)
                life[v].sideways = larger(life[v].sideways, life[given].sideways);
}

/* The task must cover all that is asked of its outputs, and so asks that much more of its inputs.
 * Rows that are wrapped around need no margin along x. */
static void spread_demand(const stg_program *program, stg_task *task, stg_life *life)
{
    const stg_pass *pass = task->pass;
    const int *values = stg_op_values(program, task->op);
    for (int axis = program->wraps_rows ? STG_Y : STG_X; axis < 3; axis++) {
        for (int i = pass->inputs; i < pass->inputs + pass->outputs; i++)
            task->extent[axis] = larger(task->extent[axis], life[values[i]].demand[axis]);
        for (int i = 0; i < pass->inputs; i++) {
            int *demand = &life[values[i]].demand[axis];
            *demand = larger(*demand, task->extent[axis] + pass->slot[i].reach[axis]);
        }
    }
    task->lead = task->extent[STG_Z];
}

/* A running sum, such as the error, is carried through margins only because its pass is. */
static void spread_margins(const stg_program *program, const stg_task *task, stg_life *life)
{
    const int *values = stg_op_values(program, task->op);
    for (int i = 0; i < task->pass->inputs; i++) {
        const stg_slot *slot = &task->pass->slot[i];
        life[values[i]].margin_matters |=
            !stg_is_zero(slot->reach) ||
            (slot->feeds_only ? life[values[slot->feeds_only]].margin_matters
                              : !stg_is_zero(task->extent));
    }
}

static int list_tasks(const stg_program *program, int index, stg_life *life, stg_task *tasks)
{
    int count = 0;
    for (const stg_op *op = program->op; op < program->op + program->ops; op++)
        if (op->sweep == index && is_needed(program, op, life))
            tasks[count++] = (stg_task){.pass = op->pass, .op = op};
    for (int v = 0; v < program->values; v++)
        life[v] = (stg_life){.last_sweep = life[v].last_sweep, .sideways = life[v].sideways};
    for (int t = count - 1; t >= 0; t--) {
        spread_demand(program, &tasks[t], life);
        spread_margins(program, &tasks[t], life);
    }
    return count;
}

/* Stored values come from the pool at the start of their sweep, and expired ones return at its end.
 */
static int peak_fields(const stg_plan *plan)
{
    int taken = 0, peak = 0;
    for (const stg_sweep *sweep = plan->sweep; sweep < plan->sweep + plan->sweeps; sweep++) {
        int returned = 0;
        for (const stg_stream *s = sweep->stream; s < sweep->stream + sweep->streams; s++) {
            taken += s->stored != STG_NONE && s->loaded == STG_NONE;
            returned += s->expires && s->stored == STG_NONE;
        }
        peak = larger(peak, taken);
        taken -= returned;
    }
    return peak;
}

static bool plan_sweeps(stg_plan *plan, stg_life *life, stg_task *tasks)
{
    const stg_program *program = &plan->program;
    find_lifetimes(program, life);
    if (program->consumes_arguments)
        anticipate_next_run(program, life);
    for (int index = 0; index <= program->sweep; index++) {
        const int count = list_tasks(program, index, life, tasks);
        if (!count)
            continue;
        stg_sweep *sweep = &plan->sweep[plan->sweeps++];
        if (!stg_assign_storage(sweep, program, index, tasks, count, life))
            return false;
        for (int axis = 0; axis < 3; axis++)
            plan->reach[axis] = larger(plan->reach[axis], sweep->reach[axis]);
    }
    for (int o = 0; o < program->ops; o++)
        plan->sinks = larger(plan->sinks, program->op[o].sink + 1);
    plan->peak_fields = peak_fields(plan);
    return true;
}

stg_plan *stg_plan_new(stg_program *program)
{
    stg_plan *plan = program->out_of_memory ? NULL : calloc(1, sizeof *plan);
    if (!plan) {
        stg_program_free(program);
        return NULL;
    }
    plan->program = *program;
    plan->sweep = calloc((size_t)program->sweep + 1, sizeof *plan->sweep);
    plan->field = calloc((size_t)program->values, sizeof(struct stg_field *));
    stg_life *life = calloc((size_t)program->values, sizeof *life);
    stg_task *tasks = calloc((size_t)program->ops, sizeof *tasks);
    const bool planned =
        plan->sweep && plan->field && life && tasks && plan_sweeps(plan, life, tasks);
    free(life);
    free(tasks);
    if (planned)
        return plan;
    stg_plan_free(plan);
    return NULL;
}

int stg_plan_fields(const stg_plan *plan)
{
    int count = plan->peak_fields;
    for (int v = 0; v < plan->program.values; v++)
        count += plan->program.value[v].source != STG_NONE;
    return count;
}

void stg_plan_free(stg_plan *plan)
{
    if (!plan)
        return;
    for (int i = 0; plan->sweep && i < plan->sweeps; i++) {
        free(plan->sweep[i].task);
        free(plan->sweep[i].stream);
        free(plan->sweep[i].slot_streams);
        free(plan->sweep[i].slot_wraps);
        free(plan->sweep[i].slot_pitches);
    }
    free(plan->sweep);
    free(plan->field);
    stg_program_free(&plan->program);
    free(plan);
}
