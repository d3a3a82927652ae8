#include "emit/routines.h"

#include "emit/actions.h"
#include "emit/closures.h"
#include "emit/layout.h"
#include "emit/m4.h"
#include "emit/statements.h"
#include "lib/terms.h"

#include <stdlib.h>

enum {
    /* A larger step would gain less from more kernels for each pass than they take to compile. */
    SPECIALISED_SIZE = 2000,
    /* In a larger one, what only the ends of rows need is not inlined. */
    INLINED_SIZE = 7000,
    /* A smaller one in 1D does several vectors in each round of its loop. */
    REPEATED_OPERATIONS = 125
};

typedef struct {
    routine_set *set;
    const char *name;
    const task_list *list;
    real_type type;
    derived_list derived;
    text tasks; /* the entries of their table */
    int visits; /* tasks so far that have points */
} routine_writer;

static void add_margin(text *out, margin m)
{
    text_add(out, axes_of(m) ? "{{%d, %d, %d}, {%d, %d, %d}}" : "{{0}, {0}}", m.low[0], m.low[1],
             m.low[2], m.high[0], m.high[1], m.high[2]);
}

/* In 1D there are neither layers nor strides. */
static bool is_specialised(const task_list *list)
{
    return list->step->dim > 1 && size_of_code(list) <= SPECIALISED_SIZE;
}

static bool has_mirrored_rows(const task_list *list)
{
    return list->step->dim > 1 && list->step->allows_mirrors;
}

/* For planes that make no whole patch. */
static bool has_thin_kernel(const task_list *list, const task *t)
{
    return is_specialised(list) && list->step->dim == 3 && t->layers > 1;
}

static void add_kernel(routine_writer *w, const char *name, const task *t)
{
    const style how = {.layers = 1, .list = w->list, .task = t, .derived = &w->derived};
    const bool repeats = w->list->step->dim == 1 && operations_in(w->list) <= REPEATED_OPERATIONS;
    statements written = write_statements(t->plan, t->pass, how);
    text shape = {0}, flops = {0}, outputs = {0}, others = {0};
    if (has_thin_kernel(w->list, t))
        text_add(&others, " THIN_KERNEL(%s)", name);
    if (has_mirrored_rows(w->list))
        text_add(&others, " KERNEL(%s, mirrored, 1, MIRRORED, 0, 0, 0)", name);
    text_add(&shape, "%d", t->layers);
    text_add(&flops, "%d", written.flops);
    text_add(&outputs, "%d", t->outputs);
    const placeholder values[] = {{"M4_NAME", name},
                                  {"M4_FLOPS", flops.data},
                                  {"M4_PATCH", is_specialised(w->list) ? shape.data : ""},
                                  {"M4_OUTPUTS", outputs.data},
                                  {"M4_TOTAL", t->action ? kind_of_task(t) : ""},
                                  {"M4_OTHER_KERNELS", text_string(&others)},
                                  {"M4_REPEATS", repeats ? "1" : "0"},
                                  {"M4_CONSTANTS", text_string(&written.constants)},
                                  {"M4_POINTERS", text_string(&written.pointers)},
                                  {"M4_STATEMENTS", text_string(&written.body)},
                                  {"M4_STORES", text_string(&written.stores)}};
    m4_expand(&w->set->code, "kernel/pass.m4", values, COUNT(values));
    w->set->flops += written.flops;
    statements_free(&written);
    text_free(&shape);
    text_free(&flops);
    text_free(&outputs);
    text_free(&others);
}

static void add_closures_once(routine_set *set, const line_stencil *line, real_type type)
{
    if (is_new_table(set, line->name))
        add_closure_tables(&set->code, line, type);
    for (const line_closure *c = line->closure; c < line->closure + CLOSURE_KINDS; c++)
        raise_size(set, SIZE_CLOSURE_POINTS, larger(c->low.points, c->high.points));
}

static void add_closure_uses(routine_writer *w, const task *t)
{
    const pass *p = t->pass;
    if (!p->closures)
        return;
    text_add(&w->tasks, ",\n     .closures = %d, .closure = (const closure_use[]){", p->closures);
    for (const closure_use *use = p->closure; use < p->closure + p->closures; use++) {
        add_closures_once(w->set, use->line, w->type);
        const char axis = "XYZ"[use->axis];
        text_add(&w->tasks, "\n         {&%s, %c, %d},", use->line->name, axis,
                 window_of(t, use->slot));
    }
    text_add(&w->tasks, "}");
    raise_size(w->set, SIZE_CLOSURES, p->closures);
}

/* The input with the most rows, or else the first output. */
static int leading_slot(const task *t)
{
    int lead = t->outputs ? t->inputs : 0, most = 2;
    for (int s = 0; s < t->inputs; s++) {
        const margin m = reach_of(t, s);
        const int rows = m.low[STG_Y] + m.high[STG_Y] + m.low[STG_Z] + m.high[STG_Z];
        if (rows > most)
            most = rows, lead = s;
    }
    return lead;
}

static int whole_slot(const task_list *list, const task *t)
{
    for (int s = 0; s < t->inputs + t->outputs; s++)
        if (t->array[s] < list->arrays && !list->storage[t->array[s]].absent &&
            !list->storage[t->array[s]].region)
            return s;
    return 0;
}

static void add_slots(routine_writer *w, const task *t)
{
    int windows = 0;
    text_add(&w->tasks, "    {.slot = (const slot[]){");
    for (int s = 0; s < t->inputs + t->outputs; s++) {
        if (window_of(t, s) < windows)
            continue;
        const margin reach = reach_of(t, s);
        text_add(&w->tasks, "%s/* %s */ {%d, %d, ",
                 !windows      ? ""
                 : windows % 3 ? ", "
                               : ",\n         ",
                 w->list->storage[t->array[s]].name, t->array[s], t->turns[s]);
        add_margin(&w->tasks, reach);
        if (w->list->step->allows_mirrors)
            text_add(&w->tasks, ", %d", parity_of(t, s));
        text_add(&w->tasks, "}");
        windows++;
        w->set->has_twins |= t->turns[s];
        for (int axis = 0; axis < 3; axis++)
            raise_size(w->set, axis ? SIZE_REACH : SIZE_SIDE,
                       larger(reach.low[axis], reach.high[axis]));
    }
    text_add(&w->tasks,
             "},\n     .slots = %d, .lead = %d, .whole = %d, .layers = %d, .in_place = %d", windows,
             window_of(t, leading_slot(t)), window_of(t, whole_slot(w->list, t)), t->layers,
             windows < t->inputs + t->outputs || t->action);
    raise_size(w->set, SIZE_SLOTS, windows);
}

static void add_pass(routine_writer *w, const task *t)
{
    text name = {0};
    text_add(&name, "%s_pass%d", w->name, (int)(t - w->list->task) + 1);
    if (is_specialised(w->list))
        text_add(&w->tasks, ", FORMS(%s)", name.data);
    else
        text_add(&w->tasks, ", .single = %s_single, .any = %s_single", name.data, name.data);
    if (has_thin_kernel(w->list, t))
        text_add(&w->tasks, ", .thin = %s_thin", name.data);
    if (has_mirrored_rows(w->list))
        text_add(&w->tasks, ", .mirrored = %s_mirrored", name.data);
    add_closure_uses(w, t);
    add_kernel(w, name.data, t);
    text_free(&name);
}

static void add_task(routine_writer *w, const task *t)
{
    add_slots(w, t);
    if (faces_of(w->list, t))
        text_add(&w->tasks, ", .faces = %u", faces_of(w->list, t));
    if (axes_of(t->lag)) {
        text_add(&w->tasks, ", .lag = ");
        add_margin(&w->tasks, t->lag);
    }
    if (axes_of(t->extent)) {
        text_add(&w->tasks, ",\n     .extent = ");
        add_margin(&w->tasks, t->extent);
    }
    if (t->fills_rings)
        text_add(&w->tasks, ", .fills_rings = %d", t->outputs);
    add_action_members(&w->tasks, w->set, w->list, t, &w->visits);
    if (t->pass)
        add_pass(w, t);
    text_add(&w->tasks, "},\n");
}

static void add_arrays(text *out, const task_list *list, bool has_coordinates)
{
    text_add(out, "    }, .arrays = %d, .array = (const array[]){", list->arrays);
    for (int a = 0; a < list->arrays; a++) {
        const array_use *use = &list->use[a];
        const storage *s = &list->storage[a];
        text_add(out, "%s/* %s */ {%d, %d, %d, %u, %u, ",
                 !a      ? ""
                 : a % 2 ? ", "
                         : ",\n        ",
                 s->name, use->read || use->written, use->written, use->corners, s->faces,
                 s->absent);
        add_margin(out, use->ghosts);
        text_add(out, ", %d, %d", s->next, s->home);
        if (list->step->regions)
            text_add(out, ", %d", s->region);
        text_add(out, has_coordinates ? ", %d}" : "}", (int)s->content);
    }
    text_add(out, "},\n");
}

static void add_rings(text *out, const task_list *list)
{
    if (!list->rings)
        return;
    text words = {0};
    for (const storage *s = list->storage + list->arrays;
         s < list->storage + list->arrays + list->rings; s++)
        text_add(&words, "{%d,%d,%d}, ", s->carried, s->side, s->place);
    bool has_rims = false;
    for (const task *t = list->task; t < list->task + list->tasks; t++)
        has_rims |= t->fills_rings && !t->is_confined;
    text_add(out,
             "    .rings = %d, .pooled = %d, .spare = %d, .has_rims = %d, .ring = (const ring[]){",
             list->rings, list->pooled, list->spare, has_rims);
    add_words(out, "       ", words.data);
    text_add(out, "},\n");
    text_free(&words);
}

static void add_powers(text *out, const step *s)
{
    if (s->powers)
        text_add(out, "    .powers = %d, .power = (const int[][3]){", s->powers);
    for (int i = 0; i < s->powers; i++)
        text_add(out, "{%d, %d, %d}%s", s->power[i].parameter, s->power[i].axis, s->power[i].power,
                 i + 1 < s->powers ? ", " : "},\n");
}

static void add_tables(routine_writer *w, const char *mirrors)
{
    const task_list *list = w->list;
    text *out = &w->set->code;
    text_add(out, "static const routine %s_routine = {.tasks = %d, .task = (const task[]){\n%s",
             w->name, list->tasks, text_string(&w->tasks));
    add_arrays(out, list, w->set->has_coordinates);
    add_rings(out, list);
    add_powers(out, list->step);
    text_add(out, "%s", mirrors);
    text_add(out, "#if WITH_WALLS\n    .unclosed = {%u, %u},\n#endif\n",
             list->step->unclosed[BY_PARTS], list->step->unclosed[ONE_SIDED]);
    text_add(out, "    .derive = %s_derived, .lag = ", w->name);
    add_margin(out, list->lag);
    text_add(out, ", .reach = {%d, %d, %d}};\n", list->reach[0], list->reach[1], list->reach[2]);
}

static void note_needs(routine_set *set, const task_list *list)
{
    const step *s = list->step;
    raise_size(set, SIZE_INPUTS, larger(1, s->parameters));
    raise_size(set, SIZE_ARRAYS, list->arrays);
    raise_size(set, SIZE_REGIONS, s->regions);
    set->has_parts |= s->regions > 0;
    for (int a = 0; a < list->arrays; a++) {
        set->has_lines |= list->storage[a].absent != 0;
        set->has_coordinates |= list->storage[a].content != HOLDS_DATA;
    }
    set->is_large |= size_of_code(list) > INLINED_SIZE;
    set->has_mirrors |= s->allows_mirrors;
    set->has_walls |= s->allows_mirrors ||
                      kernel_axes(s->dim, 7) & ~(s->unclosed[BY_PARTS] & s->unclosed[ONE_SIDED]);
    set->has_time |= s->is_timed;
    set->has_rings |= list->rings > 0;
}

void add_routine(routine_set *set, const char *name, const task_list *list, real_type type)
{
    routine_writer w = {.set = set, .name = name, .list = list, .type = type};
    set->flops = 0;
    note_needs(set, list);
    for (const task *t = list->task; t < list->task + list->tasks; t++)
        add_task(&w, t);
    text mirrors = mirror_tables(list->step, &w.derived);
    add_derivation(&set->code, name, &w.derived);
    add_tables(&w, text_string(&mirrors));
    raise_size(set, SIZE_PARAMETERS, larger(1, w.derived.count));
    free(w.derived.value);
    text_free(&w.tasks);
    text_free(&mirrors);
}
