#include "emit/routines.h"

#include "emit/closures.h"
#include "emit/layout.h"
#include "emit/m4.h"
#include "emit/statements.h"
#include "lib/terms.h"

#include <string.h>

static void raise_size(routine_set *set, routine_size which, int value)
{
    set->size[which] = value > set->size[which] ? value : set->size[which];
}

static void add_margin(text *out, margin m)
{
    text_add(out, "{{%d, %d, %d}, {%d, %d, %d}}", m.low[0], m.low[1], m.low[2], m.high[0],
             m.high[1], m.high[2]);
}

static const char *array_name(const task_list *list, int array)
{
    return array < list->step->arrays ? list->step->array[array].name : "scratch";
}

/* The kernel travels along y and then z, so what lies at its far side along z, or else along y, is
 * new to it. */
static bool is_new(const task *t, const listed_row *row)
{
    const slot *s = &t->pass->slot[row->slot];
    const int top_y = s->high[STG_Z] ? 0 : s->high[STG_Y];
    return !s->value->flat && row->dz >= s->high[STG_Z] && row->dy >= top_y &&
           row->dy < top_y + t->copies[STG_Y];
}

static bool leads(const task *t, const listed_row *rows, int number)
{
    const listed_row *row = &rows[number];
    for (const listed_row *other = rows; other < row; other++)
        if (t->array[other->slot] == t->array[row->slot] && other->dy == row->dy &&
            other->dz == row->dz && is_new(t, other))
            return false;
    return is_new(t, row);
}

static void add_row_table(routine_set *set, const char *name, const task *t,
                          const statements *written)
{
    text words = {0}, table = {0};
    int side_rows = 0;
    for (int i = 0; i < written->rows; i++) {
        const listed_row *row = &written->row[i];
        text_add(&words, "{%d,%d,%d,%d}, ", row->slot, row->dy, row->dz, row->sideways);
        side_rows += row->sideways || row->slot >= t->inputs;
    }
    text_add(&table, "static const row_use %s_rows[] = {\n   ", name);
    add_words(&table, "   ", words.data);
    text_add(&set->code, "/* clang-format off */\n%s\n};\n/* clang-format on */\n\n", table.data);
    raise_size(set, SIZE_ROWS, written->rows);
    raise_size(set, SIZE_SIDE_ROWS, side_rows);
    text_free(&words);
    text_free(&table);
}

/* Writes the function and its rows, and adds its description to `entry`. Returns its cost. */
static int add_kernel(routine_set *set, text *entry, const char *name, const task *t, style how)
{
    statements written = write_statements(t->plan, t->pass, how);
    const int copies = how.copies[STG_Y] * how.copies[STG_Z], cost = written.cost;
    text_add(&set->code, "/* %d row%s at a time; %d flops a cell. */\n", copies,
             copies > 1 ? "s" : "", written.flops);
    text fetches = {0};
    for (int i = 0; i < written.rows; i++)
        if (leads(t, written.row, i))
            text_add(&fetches, "%20sFETCH(%s, x + distance);\n", "", written.row[i].name.text);
    const placeholder values[] = {{"M4_NAME", name},
                                  {"M4_REPEATS", how.copies[STG_X] > 1 ? "1" : "0"},
                                  {"M4_FETCHES", text_string(&fetches)},
                                  {"M4_CONSTANTS", text_string(&written.constants)},
                                  {"M4_POINTERS", text_string(&written.pointers)},
                                  {"M4_STATEMENTS", text_string(&written.body)}};
    m4_expand(&set->code, "kernel/pass.m4", values, COUNT(values));
    text_free(&fetches);
    add_row_table(set, name, t, &written);
    text_add(entry, "{%s, {1, %d, %d}, %d, %s_rows}", name, how.copies[STG_Y], how.copies[STG_Z],
             written.rows, name);
    set->flops += how.closures ? written.flops : 0;
    statements_free(&written);
    return cost;
}

/* The kernel for single rows also takes closures. */
static void add_kernels(routine_set *set, text *entry, const char *name, const task *t, int dim)
{
    style how = {BY_LIST, {1, 1, 1}, .closures = true, .in_place = true, .planar = dim == 2};
    text one = {0}, many = {0}, unrolled = {0};
    int cost = add_kernel(set, &one, name, t, how);
    if (t->copies[STG_X] * t->copies[STG_Y] * t->copies[STG_Z] > 1) {
        memcpy(how.copies, t->copies, sizeof how.copies);
        how.closures = false;
        text_add(&unrolled, "%s_inner", name);
        cost = add_kernel(set, &many, unrolled.data, t, how);
    }
    text_add(entry, "     .in_place = %d, .cost = %d,\n     .one = %s,\n     .many = %s,\n",
             t->in_place, cost, one.data, many.length ? many.data : one.data);
    raise_size(set, SIZE_PLANES, t->copies[STG_Z]);
    text_free(&one);
    text_free(&many);
    text_free(&unrolled);
}

static void add_closures_once(routine_set *set, const line_stencil *line, real_type type)
{
    text key = {0};
    text_add(&key, " %s ", line->name);
    if (!strstr(text_string(&set->closed), key.data)) {
        text_add(&set->closed, "%s", key.data);
        add_closure_tables(&set->code, line, type);
    }
    for (const line_closure *c = line->closure; c < line->closure + CLOSURE_KINDS; c++) {
        raise_size(set, SIZE_CLOSURE_POINTS, c->low.points);
        raise_size(set, SIZE_CLOSURE_POINTS,
                   c->low.rows > c->high.rows ? c->low.rows : c->high.rows);
    }
    text_free(&key);
}

static void add_closure_uses(routine_set *set, text *entry, const pass *p, real_type type)
{
    if (!p->closures)
        return;
    text_add(entry, "     .closures = %d, .closure = (const closure_use[]){\n", p->closures);
    for (const closure_use *use = p->closure; use < p->closure + p->closures; use++) {
        add_closures_once(set, use->line, type);
        text_add(entry, "         {&%s, %c, %d},\n", use->line->name, "XYZ"[use->axis],
                 use -> slot);
    }
    text_add(entry, "     },\n");
    raise_size(set, SIZE_CLOSURES, p->closures);
}

static void add_slots(routine_set *set, text *entry, const task_list *list, const task *t)
{
    text_add(entry, "    {.inputs = %d, .outputs = %d, .slot = (const slot[]){\n", t->inputs,
             t->outputs);
    for (int s = 0; s < t->inputs + t->outputs; s++) {
        const margin reach = reach_of(t, s);
        const bool is_named = t->pass && t->pass->slot[s].value->name[0];
        text_add(entry, "         {%d, ", t->array[s]);
        add_margin(entry, reach);
        text_add(entry, "}, /* %s */\n",
                 is_named ? t->pass->slot[s].value->name : array_name(list, t->array[s]));
        raise_size(set, SIZE_SIDE_REACH, reach.low[STG_X]);
        raise_size(set, SIZE_SIDE_REACH, reach.high[STG_X]);
    }
    text_add(entry, "     },\n     .extent = ");
    add_margin(entry, t->extent);
    text_add(entry, ",\n");
    raise_size(set, SIZE_SLOTS, t->inputs + t->outputs);
}

static void add_task(routine_set *set, text *entry, const char *routine, const task_list *list,
                     int number, real_type type)
{
    const task *t = &list->task[number];
    text name = {0};
    text_add(&name, "%s_pass%d", routine, number + 1);
    add_slots(set, entry, list, t);
    if (t->pass) {
        add_closure_uses(set, entry, t->pass, type);
        add_kernels(set, entry, name.data, t, list->step->dim);
    } else {
        text_add(entry, "     .list = %d,\n", t->list);
        raise_size(set, SIZE_LISTS, list->step->lists);
    }
    text_add(entry, "    },\n");
    text_free(&name);
}

/* A scratch array may hold values of any place, so it has room for a wall on each axis. */
static void add_array(text *out, const task_list *list, int number)
{
    const array_use *use = &list->use[number];
    const step_array scratch = {.faces = 7, .next = number};
    const bool is_given = number < list->step->arrays;
    const step_array *a = is_given ? &list->step->array[number] : &scratch;
    text_add(out, "    {%s%s%s%s, %u, %u, ", use->read ? "READ" : "0",
             use->written ? " | WRITTEN" : "", is_given ? "" : " | SCRATCH",
             use->corners ? " | CORNERS" : "", a->faces, a->absent);
    add_margin(out, use->ghosts);
    text_add(out, ", %d}, /* %s */\n", a->next, array_name(list, number));
}

static void add_tables(text *out, const char *name, const task_list *list, const text *tasks)
{
    const step *s = list->step;
    text_add(out, "/* clang-format off */\nstatic const task %s_tasks[] = {\n%s};\n\n", name,
             text_string(tasks));
    text_add(out, "static const array %s_arrays[] = {\n", name);
    for (int a = 0; a < list->arrays; a++)
        add_array(out, list, a);
    text_add(out, "};\n\nstatic const routine %s_routine = {\n", name);
    text_add(out, "    %d, %d, %d, %s_tasks, %s_arrays,\n    %s", list->tasks, list->arrays,
             s->powers, name, name, s->powers ? "(const spacing_power[]){" : "NULL");
    for (int i = 0; i < s->powers; i++)
        text_add(out, "{%d, %d, %d}%s", s->power[i].parameter, s->power[i].axis, s->power[i].power,
                 i + 1 < s->powers ? ", " : "}");
    text_add(out, ", {%u, %u}};\n/* clang-format on */\n\n", s->unclosed[BY_PARTS],
             s->unclosed[ONE_SIDED]);
}

void add_routine(routine_set *set, const char *name, const task_list *list, real_type type)
{
    text tasks = {0};
    set->flops = 0;
    text_add(&set->code, "/* ---- The kernels of %s ---- */\n\n", name);
    for (int i = 0; i < list->tasks; i++)
        add_task(set, &tasks, name, list, i, type);
    add_tables(&set->code, name, list, &tasks);
    raise_size(set, SIZE_PARAMETERS, list->step->parameters ? list->step->parameters : 1);
    raise_size(set, SIZE_ARRAYS, list->arrays);
    for (int a = 0; list->arrays == list->step->arrays && a < list->arrays; a++)
        set->works_in_place |= list->use[a].read && list->use[a].written;
    raise_size(set, SIZE_TASKS, list->tasks);
    text_free(&tasks);
}

text routine_sizes(const routine_set *set)
{
    static const char *const names[SIZES] = {"PARAMETERS", "ARRAYS",         "TASKS",      "SLOTS",
                                             "ROWS",       "SIDE_ROWS",      "SIDE_REACH", "PLANES",
                                             "CLOSURES",   "CLOSURE_POINTS", "LISTS"};
    text lines = {0};
    for (int i = 0; i < SIZES; i++)
        if (set->size[i] || i < SIZE_CLOSURES)
            text_add(&lines, "    %s = %d,\n", names[i],
                     set->size[i] || i == SIZE_SIDE_REACH ? set->size[i] : 1);
    return lines;
}

void routine_set_free(routine_set *set)
{
    text_free(&set->code);
    text_free(&set->closed);
}
