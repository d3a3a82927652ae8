/* The interface of a user's program, in C and in Fortran. */
#include "emit/actions.h"
#include "emit/carried.h"
#include "emit/files.h"
#include "emit/interface.h"
#include "emit/layout.h"
#include "emit/program_routines.h"
#include "schedule/tasks.h"

#include <string.h>
#include <strings.h>

/* In C++, a member may not have the name of a type that its structure uses. */
static void refuse_public_name(const request *r, const program *p, const member *m)
{
    static const char *const endings[] = {"field",     "coefficient", "source", "receiver",
                                          "arguments", "stagger_h",   "region"};
    const size_t length = strlen(r->prefix);
    for (int i = 0; i < COUNT(endings) - !p->step->regions; i++)
        if (strncasecmp(m->name, r->prefix, length) == 0 && m->name[length] == '_' &&
            strcasecmp(m->name + length + 1, endings[i]) == 0)
            fail(EXIT_USAGE, "the program declares '%s', which --prefix %s needs for itself",
                 m->name, r->prefix);
}

static void add_ghosts(text *out, const array_use *use, int dim)
{
    if (!axes_of(use->ghosts))
        text_add(out, "no ghosts");
    for (int a = 0; axes_of(use->ghosts) && a < dim; a++)
        text_add(out, "%s%c %d/%d", a ? ", " : "ghosts ", "xyz"[a],
                 use -> ghosts.low[kernel_axis(dim, a)], use->ghosts.high[kernel_axis(dim, a)]);
    text_add(out, "%s", use->corners ? ", corners" : "");
}

static void add_remark(text *out, const program *p, const member *m, const task_list *list)
{
    if (m->kind > MEMBER_COEFFICIENT) {
        text_add(out, "%s", m->is_used ? "" : "not used");
    } else if (m->along >= 0) {
        text_add(out, "along %c%s", "xyz"[m->along],
                 list -> use[m->number + 1].read ? ", also on its faces" : "");
    } else {
        text_add(out, m->faces ? "at " : "centres");
        for (int a = 0; a < list->step->dim; a++)
            text_add(out, "%.*s", m->faces >> a & 1, &"xyz"[a]);
        text_add(out, m->region ? "; in %s" : "; ", region_name(p, m->region));
        if (!m->region)
            add_ghosts(out, &list->use[m->number], list->step->dim);
    }
}

static void add_member(kernel_files *files, const request *r, const program *p, const member *m,
                       const task_list *list)
{
    text *c = piece(files, "M4_MEMBERS"), *fortran = piece(files, "M4_COMPONENTS"), remark = {0};
    if (m->kind == MEMBER_PARAMETER) {
        text_add(c, "    %s %s;", c_type(r->type), m->name);
        text_add(fortran, "        real(c_%s) :: %s = 0\n", c_type(r->type), m->name);
    } else if (m->along >= 0 || m->kind == MEMBER_SERIES || m->kind == MEMBER_TOTAL) {
        text_add(c, m->kind == MEMBER_TOTAL ? "    %s *%s;" : "    const %s *%s;",
                 c_type(m->kind == MEMBER_TOTAL ? TYPE_DOUBLE : r->type), m->name);
        text_add(fortran, "        type(c_ptr) :: %s = c_null_ptr\n", m->name);
    } else {
        text_add(c, "    %s_%s %s;", r->prefix, member_kinds[m->kind], m->name);
        text_add(fortran, "        type(%s_%s) :: %s\n", r->prefix, member_kinds[m->kind], m->name);
    }
    add_remark(&remark, p, m, list);
    text_add(c, remark.length ? " /* %s */\n" : "\n", text_string(&remark));
    text_free(&remark);
}

/* Values for each step are moved past those that a call has used. */
static void add_timed_handling(kernel_files *files, const member *m)
{
    text *before = piece(files, "M4_BEFORE"), *after = piece(files, "M4_AFTER");
    const char *n = m->name;
    const bool is_list = m->kind == MEMBER_SOURCE || m->kind == MEMBER_RECEIVER;
    if (is_list)
        text_add(
            after,
            "        if (a->%s.values)\n            a->%s.values += (size_t)steps * a->%s.count;\n",
            n, n, n);
    if (is_list && m->is_used) {
        text_add(before,
                 "    j->list[%d] = (point_list){a->%s.count, a->%s.cells, a->%s.positions, "
                 "(real *)a->%s.values};\n",
                 m->number, n, n, n, n);
    } else if (m->is_used) {
        text_add(before, m->kind == MEMBER_TOTAL ? "    j->total[%d]" : "    j->series[%d]",
                 m->number);
        text_add(before, " = a->%s;\n    status = a->%s || !steps ? status : REFUSED;\n", n, n);
        text_add(after, "        if (a->%s)\n            a->%s += steps;\n", n, n);
    }
}

/* What my_run() does with a member, before and after the steps. */
static void add_handling(kernel_files *files, const member *m, const task_list *list)
{
    text *given = piece(files, "M4_GIVEN"), *before = piece(files, "M4_BEFORE");
    text *after = piece(files, "M4_AFTER");
    if (strpbrk(m->name, "_ABCDEFGHIJKLMNOPQRSTUVWXYZ"))
        text_add(piece(files, "M4_UNDEFINE"), "#undef %s\n", m->name);
    if (m->along >= 0)
        text_add(given, "{a->%s,NULL}, {a->%s,NULL}, ", m->name, m->name);
    else if (m->kind <= MEMBER_COEFFICIENT)
        text_add(given, "{a->%s.data,a->%s.stride}, ", m->name, m->name);
    else if (m->kind == MEMBER_PARAMETER)
        text_add(before, "    j->input[%d] = (double)a->%s;\n", m->number, m->name);
    else if (m->kind == MEMBER_REGION)
        text_add(piece(files, "M4_REGIONS"),
                 "    is_inside &= set_region(j, %d, a->%s.low, a->%s.high, a->cells);\n",
                 m->number, m->name, m->name);
    else
        add_timed_handling(files, m);
    if (m->kind == MEMBER_FIELD && list->step->array[m->number].next != m->number) {
        text_add(piece(files, "M4_SWAPPED"), "[%d]=a->%s, ", m->number, m->name);
        text_add(after, "        a->%s = swapped[chosen->array[j->holder[%d]].home];\n", m->name,
                 m->number);
    }
}

static bool declares(const program *p, const char *name)
{
    for (const member *m = p->member; m < p->member + p->members; m++)
        if (strcasecmp(m->name, name) == 0)
            return true;
    return false;
}

/* A member that every program has gives way to one that it declares. */
static void name_own_member(text *name, const program *p, const char *usual, const char *other)
{
    text_add(name, "%s", declares(p, usual) ? other : usual);
    while (declares(p, name->data))
        text_add(name, "0");
}

static void add_own_members(kernel_files *files, const request *r, const program *p)
{
    name_own_member(piece(files, "M4_ORIGIN"), p, "origin", "grid_origin");
    name_own_member(piece(files, "M4_STEP"), p, "step", "step_number");
    if (p->step_input >= 0)
        text_add(piece(files, "M4_BEFORE"),
                 "    j->input[%d] = (double)a->%s, j->counts_steps[%d] = 1;\n", p->step_input,
                 piece(files, "M4_STEP")->data, p->step_input);
    if (files->routines.size[SIZE_TOTALS])
        add_carried_source(piece(files, "M4_CARRIED"), "src/lib/sum.");
    if (r->band && r->order > 2 && files->routines.size[SIZE_LISTS])
        add_band_table(&files->routines.code, r->order, r->band);
    files->needs_ieee = p->has_sines;
}

/* That of the derivatives with closures: 0 if there are none, and -1 if their orders differ. */
static int order_at_walls(const task_list *list)
{
    int order = 0;
    for (const task *t = list->task; t < list->task + list->tasks; t++) {
        for (int i = 0; t->pass && i < t->pass->closures; i++) {
            const stencil *exact = &t->pass->closure[i].line->exact;
            if (exact->derivative)
                order = order == 0 || order == exact->order ? exact->order : -1;
        }
    }
    return order;
}

static void add_wall_notes(text *notes, const request *r, const task_list *list, const char *upper)
{
    for (int a = 0; a < r->dim; a++) {
        const int cells = fewest_cells_at_wall(list, a);
        if (cells)
            text_add(notes, " With a wall, %c needs at least %d cell%s.", "xyz"[a], cells,
                     cells > 1 ? "s" : "");
        else
            text_add(notes, " The stencils along %c do not allow %s_WALL.", "xyz"[a], upper);
    }
    if (order_at_walls(list) < 0)
        text_add(notes, " The derivatives differ in order, so walls have no one quadrature.");
}

static void add_mirror_notes(text *notes, const program *p)
{
    const step *s = p->step;
    if (!s->allows_mirrors)
        text_add(notes,
                 " A mirror needs a `mirror` declaration for each field that a stencil reads.");
    for (const gap *g = s->gap; s->allows_mirrors && g < s->gap + s->gaps; g++) {
        text_add(notes, " %s has no parity for a mirror at ", s->parity[g->parity].name);
        add_side(notes, s, g);
        text_add(notes, g->region ? " near %s." : ".", region_name(p, g->region));
    }
}

/* Returns the bytes that a cell moves to and from memory in a single step. */
static int count_needs(const program *p, const task_list *list, int *ghosts)
{
    int moves = 0;
    for (const member *m = p->member; m < p->member + p->members; m++) {
        if (m->kind > MEMBER_COEFFICIENT || m->along >= 0)
            continue;
        const array_use *use = &list->use[m->number];
        bool is_written = false;
        for (const action *a = p->step->action; a < p->step->action + p->step->actions; a++)
            is_written |= a->kind == ASSIGN && a->array == m->number;
        moves += use->read + is_written;
        for (int axis = 0; axis < 3; axis++) {
            *ghosts = use->ghosts.low[axis] > *ghosts ? use->ghosts.low[axis] : *ghosts;
            *ghosts = use->ghosts.high[axis] > *ghosts ? use->ghosts.high[axis] : *ghosts;
        }
    }
    return moves * (graph_type(p->graph) == TYPE_FLOAT ? 4 : 8);
}

static void add_notes(kernel_files *files, const request *r, const program *p,
                      const task_list *list)
{
    text notes = {0}, upper = upper_case(r->prefix);
    int ghosts = 0;
    const int bytes = count_needs(p, list, &ghosts);
    text_add(piece(files, "M4_GHOSTS"), "%d", ghosts);
    text_add(&notes,
             "A step takes %d floating-point operations for a cell. Alone it moves %d bytes for a "
             "cell to and from memory; the steps of one call share that.",
             files->routines.flops, bytes);
    text_add(&notes, list->rereads
                         ? " Ghosts cannot be an MPI halo, since a stencil reads a field that the "
                           "step has already written."
                         : " Ghosts can be an MPI halo for a call of one step, since no stencil "
                           "reads a field that the step has already written.");
    add_wall_notes(&notes, r, list, upper.data);
    add_mirror_notes(&notes, p);
    add_comment(piece(files, "M4_NOTES"), notes.data);
    text_free(&notes);
    text_free(&upper);
}

enum {
    LONGEST_ON_ONE_LINE = 90
};

/* The items of an initialiser, as many to a line as fit. */
static void fill_lines(text *items, const char *indent)
{
    text lines = {0};
    text_add(&lines, "%s", indent);
    add_words(&lines, indent, text_string(items));
    if (items->length > LONGEST_ON_ONE_LINE) {
        text_free(items);
        text_add(items, "\n%s", lines.data);
    }
    text_free(&lines);
}

void emit_program(kernel_files *files, const request *r, const program *p)
{
    static const char *const optional[] = {"M4_UNDEFINE", "M4_SWAPPED", "M4_BEFORE",
                                           "M4_AFTER",    "M4_CARRIED", "M4_REGIONS"};
    for (int i = 0; i < COUNT(optional); i++)
        piece(files, optional[i]);
    text_add(&files->title, "The steps of a stencil program in %dD, to order %d.", r->dim,
             r->order);
    task_list *list = add_program_routines(files, r, p->step);
    for (const member *m = p->member; m < p->member + p->members; m++) {
        refuse_public_name(r, p, m);
        add_member(files, r, p, m, list);
        add_handling(files, m, list);
    }
    add_own_members(files, r, p);
    fill_lines(piece(files, "M4_GIVEN"), "       ");
    fill_lines(piece(files, "M4_SWAPPED"), "           ");
    add_notes(files, r, p, list);
    if (r->dump == DUMP_INTERFACE)
        dump_interface(&files->dump, p, list);
    add_quadrature(files, r, order_at_walls(list) > 0 ? order_at_walls(list) : 0);
    expand_files(files, r, "program");
    tasks_free(list);
}
