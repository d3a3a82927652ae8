/* Outputs overwrite inputs wherever that is safe: it halves the cache that a chain of updates
 * needs, and is what keeps the low-storage method low in storage. */
#include "lib/sweep/storage.h"

#include <limits.h>
#include <stdlib.h>

typedef struct {
    stg_sweep *sweep;
    const stg_program *program;
    stg_life *life;
    int index;
} planner;

static bool is_pointwise(const stg_pass *pass)
{
    for (int i = 0; i < pass->inputs; i++)
        if (!stg_is_zero(pass->slot[i].reach))
            return false;
    return true;
}

static int new_stream(planner *p, bool is_field)
{
    p->sweep->stream[p->sweep->streams] = (stg_stream){.is_field = is_field,
                                                       .loaded = STG_NONE,
                                                       .stored = STG_NONE,
                                                       .head = INT_MIN,
                                                       .tail = INT_MAX};
    return p->sweep->streams++;
}

static stg_task *new_task(planner *p, stg_task task)
{
    stg_sweep *sweep = p->sweep;
    task.stream = sweep->slot_streams + sweep->slots;
    task.wrapped = sweep->slot_wraps + sweep->slots;
    task.pitch = sweep->slot_pitches + sweep->slots;
    sweep->slots += task.pass->inputs + task.pass->outputs;
    sweep->task[sweep->tasks] = task;
    return &sweep->task[sweep->tasks++];
}

static void bind(planner *p, stg_task *task, int slot, int stream)
{
    const int *reach = task->pass->slot[slot].reach;
    stg_stream *s = &p->sweep->stream[stream];
    task->stream[slot] = stream;
    for (int axis = 0; axis < 3; axis++) {
        const int extent = task->extent[axis] + reach[axis];
        s->extent[axis] = extent > s->extent[axis] ? extent : s->extent[axis];
        p->sweep->reach[axis] = extent > p->sweep->reach[axis] ? extent : p->sweep->reach[axis];
    }
    s->head = task->lead + reach[STG_Z] > s->head ? task->lead + reach[STG_Z] : s->head;
    s->tail = task->lead - reach[STG_Z] < s->tail ? task->lead - reach[STG_Z] : s->tail;
}

static void bind_input(planner *p, stg_task *task, int slot, int value)
{
    stg_life *life = &p->life[value];
    if (life->stream == STG_NONE) {
        life->stream = new_stream(p, true);
        p->sweep->stream[life->stream].loaded = value;
        p->sweep->stream[life->stream].expires = life->last_sweep == p->index;
        p->sweep->stream[life->stream].needs_halo = life->margin_matters;
    }
    bind(p, task, slot, life->stream);
    const int tail = task->lead - task->pass->slot[slot].reach[STG_Z];
    life->tail = tail < life->tail ? tail : life->tail;
    life->reads_left--;
}

/* A task that nothing waits for runs as soon as its inputs exist, which keeps their rings short. */
static void advance_if_free(const planner *p, stg_task *task)
{
    if (!stg_is_zero(task->extent) || !is_pointwise(task->pass))
        return;
    int lead = INT_MAX;
    for (int i = 0; i < task->pass->inputs; i++) {
        const stg_life *input = &p->life[stg_op_values(p->program, task->op)[i]];
        if (input->computed && input->lead < lead)
            lead = input->lead;
    }
    if (lead != INT_MAX)
        task->lead = lead;
}

/* Whether the layers that the task writes have been read for the last time. */
static bool is_spent(const planner *p, const stg_task *task, int value)
{
    const stg_life *life = &p->life[value];
    return life->stream != STG_NONE && life->reads_left == 0 && life->tail >= task->lead;
}

static int take_stream(planner *p, int value)
{
    const int stream = p->life[value].stream;
    p->life[value].stream = STG_NONE;
    return stream;
}

/* Whether the task may write this output where it reads that input. */
static bool may_replace(const stg_task *task, int input, int output)
{
    const stg_slot *slot = &task->pass->slot[input];
    return stg_is_zero(slot->reach) && slot->free_for <= output;
}

static int ring_for(planner *p, const stg_task *task, int output)
{
    for (int i = 0; i < task->pass->inputs; i++) {
        const int value = stg_op_values(p->program, task->op)[i];
        if (may_replace(task, i, output) && is_spent(p, task, value) &&
            !p->sweep->stream[p->life[value].stream].is_field)
            return take_stream(p, value);
    }
    return new_stream(p, false);
}

/* Neighbouring tiles may still depend on a field's margins, so only one without can be reused. */
static bool can_overwrite(const planner *p, const stg_task *task, int value)
{
    if (!is_spent(p, task, value))
        return false;
    const stg_stream *s = &p->sweep->stream[p->life[value].stream];
    return s->is_field && s->expires && s->stored == STG_NONE && !s->needs_halo;
}

static int slot_of(const planner *p, const stg_task *task, int value)
{
    for (int i = 0; task->op && i < task->pass->inputs; i++)
        if (stg_op_values(p->program, task->op)[i] == value)
            return i;
    return STG_NONE;
}

/* Prefers one of the task's own inputs, whose lines are in the nearest cache. */
static int field_for(planner *p, const stg_task *task, int output, int stored)
{
    int chosen = STG_NONE;
    for (int v = 0; v < p->program->values; v++) {
        if (!can_overwrite(p, task, v))
            continue;
        const int input = slot_of(p, task, v);
        if (input == STG_NONE ? chosen == STG_NONE : may_replace(task, input, output))
            chosen = v;
    }
    const int stream = chosen == STG_NONE ? new_stream(p, true) : take_stream(p, chosen);
    p->sweep->stream[stream].stored = stored;
    return stream;
}

static void bind_output(planner *p, stg_task *task, int slot, int stream, int value)
{
    bind(p, task, slot, stream);
    task->wrapped[slot] = p->program->wraps_rows ? p->life[value].sideways : 0;
    stg_stream *s = &p->sweep->stream[stream];
    s->wrapped = task->wrapped[slot];
    s->extent[STG_X] = s->wrapped > s->extent[STG_X] ? s->wrapped : s->extent[STG_X];
}

/* Only the tile's own cells may reach a field, so a task with a margin goes through a ring. */
static void add_copy(planner *p, int value)
{
    const stg_pass *copy = stg_stepping_kernels[STG_STEPPING_COPY].pass;
    stg_task *task = new_task(p, (stg_task){.pass = copy, .lead = p->life[value].lead});
    p->life[value].reads_left++;
    bind_input(p, task, 0, value);
    bind_output(p, task, 1, field_for(p, task, 1, value), value);
}

static void add_task(planner *p, stg_task listed)
{
    stg_task *task = new_task(p, listed);
    const int *values = stg_op_values(p->program, task->op);
    const int inputs = task->pass->inputs, slots = inputs + task->pass->outputs;
    advance_if_free(p, task);
    for (int i = 0; i < inputs; i++)
        bind_input(p, task, i, values[i]);
    for (int i = inputs; i < slots; i++) {
        stg_life *life = &p->life[values[i]];
        const bool direct = life->last_sweep > p->index && stg_is_zero(task->extent);
        life->stream = direct ? field_for(p, task, i, values[i]) : ring_for(p, task, i);
        life->computed = true;
        life->lead = task->lead;
        bind_output(p, task, i, life->stream, values[i]);
    }
    for (int i = inputs; i < slots; i++)
        if (p->life[values[i]].last_sweep > p->index && !stg_is_zero(task->extent))
            add_copy(p, values[i]);
}

static void count_reads(const planner *p, const stg_task *tasks, int count)
{
    for (stg_life *life = p->life; life < p->life + p->program->values; life++) {
        life->stream = STG_NONE;
        life->tail = INT_MAX;
    }
    for (const stg_task *task = tasks; task < tasks + count; task++)
        for (int i = 0; i < task->pass->inputs; i++)
            p->life[stg_op_values(p->program, task->op)[i]].reads_left++;
}

bool stg_assign_storage(stg_sweep *sweep, const stg_program *program, int index,
                        const stg_task *tasks, int count, stg_life *life)
{
    size_t most = 1; /* with a copy for every output, no list can be longer */
    for (int t = 0; t < count; t++)
        most += (size_t)(tasks[t].pass->inputs + 3 * tasks[t].pass->outputs);
    sweep->task = calloc(most, sizeof *sweep->task);
    sweep->stream = calloc(most, sizeof *sweep->stream);
    sweep->slot_streams = calloc(most, sizeof *sweep->slot_streams);
    sweep->slot_wraps = calloc(most, sizeof *sweep->slot_wraps);
    sweep->slot_pitches = calloc(most, sizeof *sweep->slot_pitches);
    if (!sweep->task || !sweep->stream || !sweep->slot_streams || !sweep->slot_wraps ||
        !sweep->slot_pitches)
        return false;
    sweep->wraps_rows = program->wraps_rows;
    planner p = {sweep, program, life, index};
    count_reads(&p, tasks, count);
    for (int t = 0; t < count; t++)
        add_task(&p, tasks[t]);
    return true;
}
