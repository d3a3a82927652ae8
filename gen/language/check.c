#include "language/check.h"

#include "language/expressions.h"
#include "language/pointwise.h"
#include "language/spelling.h"

#include <stdio.h>
#include <stdlib.h>

static const char *const kinds[] = {"field", "coefficient", "parameter", "source", "receiver"};

static void require_new_name(scope *s, const token *name)
{
    if (token_is_among(name, KEYWORDS FUNCTIONS "pi cells ends steps "))
        refuse(s->source, name->at, "'%.*s' is reserved; choose another name", SPELLING(name));
    const symbol *earlier = find_symbol(s, name);
    if (earlier)
        refuse(s->source, name->at, "'%.*s' is already declared, in line %d", SPELLING(name),
               line_number(s->source, earlier->name->at));
}

static unsigned read_axes(const scope *s, const token *axes)
{
    unsigned faces = 0;
    for (const char *letter = axes->at; letter < axes->at + axes->length; letter++) {
        const unsigned bit = 1U << axis_named(s, letter);
        if (faces & bit)
            refuse(s->source, letter, "the axis %c is named twice", *letter);
        faces |= bit;
    }
    return faces;
}

/* A member without a name yet. */
static member read_kind(const scope *s, const statement *declaration)
{
    member m = {.along = -1};
    while (!token_is(declaration->verb, kinds[m.kind]))
        m.kind++;
    const token *where = declaration->where;
    if (!where)
        return m;
    const bool is_along = token_is(where, "along");
    if (m.kind != MEMBER_COEFFICIENT && (is_along || m.kind != MEMBER_FIELD))
        refuse(s->source, where->at, "a %s has no '%.*s'", kinds[m.kind], SPELLING(where));
    if (is_along && where[1].length > 1)
        refuse(s->source, where[1].at, "'along' takes one axis: x, y or z");
    if (is_along)
        m.along = axis_named(s, where[1].at);
    else
        m.faces = read_axes(s, where + 1);
    return m;
}

static int add_storage(step *into, const member *m)
{
    if (m->kind == MEMBER_PARAMETER) {
        named(parameter(into->graph, into->parameters), "%s", m->name);
        return into->parameters++;
    }
    if (m->kind > MEMBER_PARAMETER)
        return into->lists++;
    if (m->along < 0)
        return step_add_array(into, m->name, kernel_axes(into->dim, m->faces), 0, NULL);
    const unsigned own = kernel_axes(into->dim, 1U << m->along);
    step_add_array(into, m->name, 0, 7 & ~own, NULL);
    return step_add_array(into, m->name, own, 7 & ~own, NULL) - 1;
}

static void declare(scope *s, member m, const token *name)
{
    program *p = s->program;
    require_new_name(s, name);
    require_member_name(s->source, name);
    for (const symbol *other = s->symbol; other < s->symbol + s->symbols; other++)
        if (other->member && differ_only_in_case(name, other->name))
            refuse(s->source, name->at,
                   "'%.*s' and '%s' differ only in case, which Fortran ignores", SPELLING(name),
                   other->member->name);
    if (p->members == MAX_MEMBERS)
        refuse(s->source, name->at, "a program may declare at most %d names", MAX_MEMBERS);
    snprintf(m.name, sizeof m.name, "%.*s", SPELLING(name));
    m.number = add_storage(p->step, &m);
    p->member[p->members] = m;
    s->symbol[s->symbols++] = (symbol){name, &p->member[p->members++], m.number, {0}};
}

/* A later `let` may take the name of an earlier one. */
static void check_let(scope *s, const statement *let)
{
    const value v = evaluate(s, let->value);
    symbol *named_value = find_symbol(s, let->name);
    if (!named_value || named_value->member) {
        require_new_name(s, let->name);
        named_value = &s->symbol[s->symbols++];
    }
    if (!v.number && !is_load(v.node))
        named(v.node, "%.*s", SPELLING(let->name));
    *named_value = (symbol){.name = let->name, .value = v};
}

static symbol *field_named(scope *s, const token *name, const char *purpose)
{
    symbol *found = symbol_of(s, name);
    if (!found->member || found->member->kind != MEMBER_FIELD)
        refuse(s->source, name->at, "only a field can be %s, and '%.*s' is a %s", purpose,
               SPELLING(name), found->member ? kinds[found->member->kind] : "value named by 'let'");
    found->member->is_used = true;
    return found;
}

static void check_swap(scope *s, const statement *swap)
{
    if (swap->names != 2)
        refuse(s->source, swap->verb->at, "'swap' takes two fields");
    symbol *a = field_named(s, swap->name, "swapped"),
           *b = field_named(s, swap->name + 2, "swapped");
    if (a == b)
        refuse(s->source, swap->name[2].at, "a field cannot be swapped with itself");
    if (a->member->faces != b->member->faces) {
        text first = {0}, second = {0};
        add_place(&first, a->member->faces);
        add_place(&second, b->member->faces);
        refuse(s->source, swap->verb->at, "'swap' needs one place, but '%s' lies %s and '%s' %s",
               a->member->name, first.data, b->member->name, second.data);
    }
    const int array = a->array;
    a->array = b->array;
    b->array = array;
}

static void check_record(scope *s, const statement *assignment, member *receiver)
{
    if (!token_is(assignment->verb, "=") || assignment->value->kind != TREE_NAME)
        refuse(s->source, assignment->verb->at,
               "a receiver records one field, as in '%s = FIELD'; assign anything else to a field "
               "first",
               receiver->name);
    if (receiver->is_used)
        refuse(s->source, assignment->name->at,
               "'%s' has one value for each step, and is already recorded", receiver->name);
    receiver->is_used = true;
    step_record(s->program->step, field_named(s, assignment->value->token, "recorded")->array,
                receiver->number);
}

/* NULL unless the statement is `f += s`. */
static member *source_added(scope *s, const statement *assignment)
{
    if (!token_is(assignment->verb, "+=") || assignment->value->kind != TREE_NAME)
        return NULL;
    const symbol *added = find_symbol(s, assignment->value->token);
    return added && added->member && added->member->kind == MEMBER_SOURCE ? added->member : NULL;
}

static void check_assignment(scope *s, const statement *assignment)
{
    member *target = symbol_of(s, assignment->name)->member, *added = source_added(s, assignment);
    if (target && target->kind == MEMBER_RECEIVER) {
        check_record(s, assignment, target);
        return;
    }
    const symbol *field = field_named(s, assignment->name, "assigned to");
    if (added) {
        added->is_used = true;
        step_inject(s->program->step, field->array, added->number);
        return;
    }
    value old = value_of_name(s, assignment->name), v = evaluate(s, assignment->value);
    meet(s, &old, &v, assignment->verb);
    if (!token_is(assignment->verb, "="))
        v = arithmetic(s, assignment->verb, old, v);
    step_assign(s->program->step, field->array, node_of(s, v, assignment->verb));
}

static void check_statement(scope *s, const statement *each)
{
    s->target = each->name;
    if (each->kind == STATEMENT_LET)
        check_let(s, each);
    else if (each->kind == STATEMENT_SWAP)
        check_swap(s, each);
    else if (each->kind == STATEMENT_ASSIGNMENT)
        check_assignment(s, each);
    else
        for (int i = 0; i < each->names; i++)
            declare(s, read_kind(s, each), each->name + 2 * i);
}

static void finish(const scope *s, const syntax *parsed)
{
    step *whole = s->program->step;
    if (!whole->actions)
        refuse(s->source, parsed->tokens->at,
               "the program does nothing to its arrays: it has no assignment");
    for (const symbol *each = s->symbol; each < s->symbol + s->symbols; each++) {
        if (each->member && !each->member->is_used)
            warn_at(s->source, each->name->at, "'%s' is never used", each->member->name);
        if (each->member && each->member->kind == MEMBER_FIELD)
            whole->array[each->member->number].next = each->array;
    }
    whole->unclosed[ONE_SIDED] = 7;
}

program *check_program(const source *written, const syntax *parsed, int dim, int order,
                       real_type type)
{
    program *p = allocate(1, sizeof *p);
    p->graph = graph_as_written(type);
    p->step = step_new(p->graph, dim, 0);
    p->order = order;
    scope *s = allocate(1, sizeof *s);
    s->source = written;
    s->program = p;
    s->dim = dim;
    for (int i = 0; i < parsed->statements; i++)
        check_statement(s, &parsed->statement[i]);
    finish(s, parsed);
    scope_free(s);
    return p;
}

void program_free(program *p)
{
    step_free(p->step);
    graph_free(p->graph);
    free(p);
}
