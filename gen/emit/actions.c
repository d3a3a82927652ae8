#include "emit/actions.h"

#include "emit/closures.h"
#include "weights/band.h"
#include "weights/blind.h"

#include <stdio.h>

static void add_blind_spot(text *out, routine_set *set, int order, real_type type)
{
    char name[NAME_SIZE];
    snprintf(name, sizeof name, "blind%d", order);
    int width;
    mpq_t *pattern = blind_pattern(order, &width);
    if (is_new_table(set, name)) {
        text_add(&set->code, "\nstatic const real %s[] = {\n", name);
        add_numbers(&set->code, 2 * width, pattern, type);
        text_add(&set->code, "};\n");
    }
    text_add(out, "{%d, %s}", width, name);
    rationals_free(pattern, 2 * width);
    set->has_blind_spots = true;
}

static void add_points(text *out, routine_set *set, const step *s, const action *a, int *visits)
{
    text_add(out, ", .list = %d, .visit = %d, .unmirrored = %u", a->list, (*visits)++,
             a->unmirrored);
    for (int axis = 0; axis < 3; axis++) {
        if (a->wall_order[axis]) {
            text_add(out, ", .blind[%d] = ", axis);
            add_blind_spot(out, set, a->wall_order[axis], graph_type(s->graph));
        }
    }
    set->size[SIZE_LISTS] = s->lists;
    set->size[SIZE_VISITS] = *visits;
    set->size[SIZE_POINTS] = s->points;
}

const char *kind_of_task(const task *t)
{
    static const char *const kinds[] = {
        [INJECT] = "INJECTS",        [RECORD] = "RECORDS",          [SUM] = "SUMS",
        [LARGEST] = "FINDS_LARGEST", [SMALLEST] = "FINDS_SMALLEST", [MIRROR] = "PINS"};
    return t->action ? kinds[t->action->kind] : t->pass ? "COMPUTES" : "EXPANDS";
}

void add_action_members(text *out, routine_set *set, const task_list *list, const task *t,
                        int *visits)
{
    const action_kind kind = t->action ? t->action->kind : ASSIGN;
    if (t->pass && !t->is_confined)
        return;
    set->has_parts = true;
    text_add(out, ",\n     .kind = %s, .is_confined = %d", kind_of_task(t), t->is_confined);
    int fillers = 0;
    while (!t->fills_rings && t - fillers > list->task && t[-1 - fillers].fills_rings)
        fillers++;
    text_add(out, ", .fillers = %d", fillers);
    if (t->within[0] || t->within[1])
        text_add(out, ", .within = {%d, %d}", t->within[0], t->within[1]);
    if (kind == INJECT || kind == RECORD)
        add_points(out, set, list->step, t->action, visits);
    if (sets_total(kind)) {
        text_add(out, ", .list = %d", t->action->list);
        set->size[SIZE_TOTALS] = list->step->totals;
    }
}

static void add_parity(text *out, const parity *p, derived_list *derived)
{
    text_add(out, "\n        /* %s */ {{", p->name);
    for (int axis = 0; axis < 3; axis++) {
        for (int high = 0; high < 2; high++) {
            expr value = p->value[axis][high];
            text_add(out, "%s{%d, %d}", high ? ", " : "{", p->sign[axis][high] < 0 ? -1 : 1,
                     value ? derived_parameter(derived, value) : -1);
        }
        text_add(out, axis < 2 ? "}, " : "}}},");
    }
}

text mirror_tables(const step *s, derived_list *derived)
{
    text out = {0};
    if (!s->allows_mirrors || !s->parities)
        return out;
    text_add(&out, "    .parity = (const parity[]){");
    for (const parity *p = s->parity; p < s->parity + s->parities; p++)
        add_parity(&out, p, derived);
    if (s->gaps)
        text_add(&out, "},\n    .gaps = %d, .gap = (const gap[]){", s->gaps);
    for (const gap *g = s->gap; g < s->gap + s->gaps; g++)
        text_add(&out, "\n        /* %s */ {%c, %d, %d},", s->parity[g->parity].name,
                 "XYZ"[g->axis], g -> high, g -> region);
    text_add(&out, "},\n");
    return out;
}

void add_band_table(text *out, int order, mpq_srcptr band)
{
    int terms;
    mpq_t *coefficients = band_interpolation(order, band, &terms);
    text_add(out, "\nenum { BAND_TERMS = %d };\nstatic const double between[] = {\n", terms);
    add_numbers(out, order * terms, coefficients, TYPE_DOUBLE);
    text_add(out, "};\n");
    rationals_free(coefficients, order * terms);
}
