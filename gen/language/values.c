#include "language/values.h"

#include "language/spelling.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const member_kinds[] = {"field",    "coefficient", "parameter", "source",
                                    "receiver", "series",      "region",    "total"};

bool is_same_name(const token *a, const token *b)
{
    return a->length == b->length && !memcmp(a->at, b->at, (size_t)a->length);
}

symbol *find_symbol(scope *s, const token *name)
{
    for (int i = s->locals - 1; i >= 0; i--)
        if (is_same_name(s->local[i].name, name))
            return &s->local[i];
    for (symbol *found = s->symbol; found < s->symbol + s->symbols; found++)
        if (is_same_name(found->name, name))
            return found;
    return NULL;
}

void require_new_name(scope *s, const token *name)
{
    if (token_is_among(name, KEYWORDS RESERVED_FUNCTIONS "pi cells ends steps "))
        refuse(s->source, name->at, "'%.*s' is reserved; choose another name", SPELLING(name));
    const symbol *earlier = find_symbol(s, name);
    if (earlier)
        refuse(s->source, name->at, "'%.*s' is already declared, in line %d", SPELLING(name),
               line_number(s->source, earlier->name->at));
}

const char *kind_of(const symbol *named)
{
    if (named->member)
        return member_kinds[named->member->kind];
    return named->function ? "function" : "value named by 'let'";
}

void count_work(scope *s, const token *at)
{
    if (s->work++ > MAX_WORK)
        refuse(s->source, at->at,
               "the program is too large: written out, it has over %d terms by here", MAX_WORK);
}

symbol *symbol_of(scope *s, const token *name)
{
    symbol *found = find_symbol(s, name);
    if (found)
        return found;
    if (token_is_among(name, "dx dy dz "))
        refuse(s->source, name->at, "unknown name '%.*s'; the cell size is spacing(%c)",
               SPELLING(name), name->at[1]);
    text known = {0};
    for (int i = 0; i < s->symbols; i++)
        text_add(&known, "%.*s ", SPELLING(s->symbol[i].name));
    text_add(&known, "pi ");
    refuse_unknown(s->source, name, "name", known.data);
}

mpq_ptr new_number(scope *s)
{
    if ((s->number_count & (s->number_count + 1)) == 0)
        s->numbers = reallocate(s->numbers, 2 * (size_t)s->number_count + 1, sizeof(mpq_t *));
    s->numbers[s->number_count] = rationals_new(1);
    return *s->numbers[s->number_count++];
}

void scope_free(scope *s)
{
    for (int i = 0; i < s->number_count; i++)
        rationals_free(s->numbers[i], 1);
    for (condition *c = s->conditions, *next; c; c = next) {
        next = c->next;
        free(c);
    }
    free(s->numbers);
    free(s);
}

value constant_value(mpq_srcptr number)
{
    return (value){.number = number, .place = ANY_PLACE};
}

value whole_value(scope *s, int number)
{
    mpq_ptr made = new_number(s);
    mpq_set_si(made, number, 1);
    return constant_value(made);
}

void add_place(text *out, unsigned faces)
{
    text_add(out, faces ? "at " : "at the centres");
    for (int axis = 0; axis < 3; axis++)
        if (faces >> axis & 1)
            text_add(out, "%c", "xyz"[axis]);
    if (faces)
        text_add(out, faces & (faces - 1) ? " (half a cell up along each)" : " (on the %c-faces)",
                 "xyz"[faces / 2]);
}

static _Noreturn void refuse_places(const scope *s, unsigned a, unsigned b, const token *at)
{
    text first = {0}, second = {0}, joined = {0};
    add_place(&first, a);
    add_place(&second, b);
    for (int axis = 0; axis < 3; axis++)
        text_add(&joined, "%s", (a ^ b) >> axis & 1 ? "interp(" : "");
    text_add(&joined, "...");
    for (int axis = 0; axis < 3; axis++)
        if ((a ^ b) >> axis & 1)
            text_add(&joined, ", %c)", "xyz"[axis]);
    refuse(s->source, at->at, "'%.*s' joins a value %s with one %s; %s moves either to the other",
           SPELLING(at), first.data, second.data, joined.data);
}

/* What varies along the axes of `place` is read from the arrays on those faces from now on. */
static void settle(const scope *s, value *v, int place)
{
    const bool moves = (v->along | v->lines) & (unsigned)place;
    v->place = place;
    v->lines = 0;
    if (!moves)
        return;
    const step *whole = s->program->step;
    expr *becomes = allocate((size_t)graph_size(whole->graph), sizeof(expr));
    for (const step_array *a = whole->array; a < whole->array + whole->arrays; a++)
        if (a->absent && a->faces & kernel_axes(s->dim, (unsigned)place))
            becomes[a[-1].value->id] = a->value;
    v->node = substitute(v->node, becomes);
    free(becomes);
}

void meet(scope *s, value *a, value *b, const token *at)
{
    if (a->place == b->place)
        return;
    if (a->place == ANY_PLACE)
        settle(s, a, b->place);
    else if (b->place == ANY_PLACE)
        settle(s, b, a->place);
    else
        refuse_places(s, (unsigned)a->place, (unsigned)b->place, at);
}

expr node_of(const scope *s, value v, const token *at)
{
    if (!v.number)
        return v.node;
    const real_type type = graph_type(s->program->graph);
    const double rounded = (double)round_to_type(v.number, type);
    if (isinf(rounded) || (rounded == 0 && mpq_sgn(v.number) != 0))
        refuse(s->source, at->at, "a constant here is too %s for a %s",
               rounded == 0 ? "small" : "large", type == TYPE_FLOAT ? "float" : "double");
    return rounded_constant(s->program->graph, v.number);
}

value derived(const scope *s, expr node, value a, value b, const token *at)
{
    value v = {
        .node = node, .place = a.place, .along = a.along | b.along, .lines = a.lines | b.lines};
    v.depth = 1 + (a.depth > b.depth ? a.depth : b.depth);
    for (int axis = 0; axis < 3; axis++)
        v.reach[axis] = a.reach[axis] > b.reach[axis] ? a.reach[axis] : b.reach[axis];
    if (v.depth > MAX_DEPTH)
        refuse(s->source, at->at, "more than %d operations in a row", MAX_DEPTH);
    if (graph_size(s->program->graph) > MAX_NODES)
        refuse(s->source, at->at, "the program is too large: by here it has over %d operations",
               MAX_NODES);
    return v;
}
