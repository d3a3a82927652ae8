#include "emit/interface.h"

/* Over all the step's arrays that stand for the member. */
static array_use use_of_member(const member *m, const task_list *list)
{
    array_use use = list->use[m->number];
    if (m->along >= 0)
        use = (array_use){.read = use.read || list->use[m->number + 1].read};
    return use;
}

int fewest_cells_at_wall(const task_list *list, int axis)
{
    const int along = kernel_axis(list->step->dim, axis);
    int fewest = 1;
    for (const task *t = list->task; t < list->task + list->tasks; t++) {
        for (int i = 0; t->pass && i < t->pass->closures; i++) {
            const int cells = t->pass->closure[i].line->closure[BY_PARTS].shortest;
            fewest = t->pass->closure[i].axis == along && cells > fewest ? cells : fewest;
        }
    }
    return list->step->unclosed[BY_PARTS] >> along & 1 ? 0 : fewest;
}

void add_side(text *out, const step *s, const gap *g)
{
    text_add(out, "%c.%s", (s->dim == 2 ? "xyy" : "xyz")[g->axis], g->high ? "high" : "low");
}

const char *region_name(const program *p, int region)
{
    for (const member *m = p->member; m < p->member + p->members; m++)
        if (m->kind == MEMBER_REGION && m->number == region)
            return m->name;
    return NULL;
}

static void add_region_json(text *out, const program *p, int region)
{
    text_add(out, region ? ", \"region\": \"%s\"" : ", \"region\": null", region_name(p, region));
}

static void add_parities_json(text *out, const step *s, const parity *own)
{
    static const char *const names[] = {"\"odd\"", "null", "\"even\""};
    text_add(out, ", \"parities\": [");
    for (int a = 0; a < s->dim; a++) {
        const int *sign = own->sign[kernel_axis(s->dim, a)];
        text_add(out, "%s[%s, %s]", a ? ", " : "", names[1 + sign[0]], names[1 + sign[1]]);
    }
    text_add(out, "]");
}

static void add_mirrors_json(text *out, const program *p, const task_list *list)
{
    const step *s = p->step;
    text_add(out, "  \"mirror_cells\": [");
    for (int a = 0; a < s->dim; a++)
        text_add(out, "%s%d", a ? ", " : "", list->reach[kernel_axis(s->dim, a)] + 1);
    text_add(out, "],\n  \"unmirrored\": [");
    for (const gap *g = s->gap; g < s->gap + s->gaps; g++) {
        text_add(out, "%s\n    {\"name\": \"%s\", \"side\": \"", g > s->gap ? "," : "",
                 s->parity[g->parity].name);
        add_side(out, s, g);
        text_add(out, "\"");
        add_region_json(out, p, g->region);
        text_add(out, "}");
    }
    text_add(out, "],\n");
}

static const char *truth(bool value)
{
    return value ? "true" : "false";
}

static void add_array_json(text *out, const member *m, const task_list *list)
{
    const int dim = list->step->dim;
    const array_use use = use_of_member(m, list);
    const bool on_faces = m->along >= 0 && list->use[m->number + 1].read;
    text_add(out, ", \"faces\": \"");
    for (int a = 0; a < dim; a++)
        if (m->faces >> a & 1 || (on_faces && a == m->along))
            text_add(out, "%c", "xyz"[a]);
    text_add(out, m->along < 0 ? "\", \"along\": null" : "\", \"along\": \"%c\"", 'x' + m->along);
    text_add(out, ", \"written\": %s, \"corners\": %s, \"ghosts\": [", truth(use.written),
             truth(use.corners));
    for (int a = 0; a < dim; a++)
        text_add(out, "%s[%d, %d]", a ? ", " : "", use.ghosts.low[kernel_axis(dim, a)],
                 use.ghosts.high[kernel_axis(dim, a)]);
    text_add(out, "]");
}

void dump_interface(text *out, const program *p, const task_list *list)
{
    const int dim = p->step->dim;
    text_add(out, "{\n  \"format\": 1,\n  \"dim\": %d,\n  \"order\": %d,\n  \"type\": \"%s\",\n",
             dim, p->order, graph_type(p->graph) == TYPE_FLOAT ? "float" : "double");
    text_add(out, "  \"halo\": %s,\n  \"wall_cells\": [", truth(!list->rereads));
    for (int a = 0; a < dim; a++)
        text_add(out, fewest_cells_at_wall(list, a) ? "%s%d" : "%snull", a ? ", " : "",
                 fewest_cells_at_wall(list, a));
    text_add(out, "],\n");
    add_mirrors_json(out, p, list);
    text_add(out, "  \"members\": [\n");
    for (const member *m = p->member; m < p->member + p->members; m++) {
        text_add(out, "    {\"name\": \"%s\", \"kind\": \"%s\", \"used\": %s", m->name,
                 member_kinds[m->kind], truth(m->is_used));
        if (m->kind <= MEMBER_COEFFICIENT) {
            add_region_json(out, p, m->region);
            add_parities_json(out, p->step, &p->step->parity[m->parity]);
            add_array_json(out, m, list);
        }
        text_add(out, "}%s\n", m + 1 < p->member + p->members ? "," : "");
    }
    text_add(out, "  ]\n}\n");
}
