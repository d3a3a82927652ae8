#include "language/declarations.h"

#include "graph/mirrors.h"
#include "language/operands.h"
#include "language/spelling.h"

#include <stdio.h>

void reserve_arrays(scope *s, const syntax *parsed)
{
    step *whole = s->program->step;
    for (const statement *d = parsed->statement; d < parsed->statement + parsed->statements; d++) {
        if (d->kind != STATEMENT_DECLARATION || !token_is_among(d->verb, "field coefficient "))
            continue;
        const int arrays = d->names * (d->where && token_is(d->where, "along") ? 2 : 1);
        for (int i = 0; i < arrays && whole->arrays < 2 * MAX_MEMBERS; i++)
            step_reserve_array(whole);
    }
}

int region_named(scope *s, const token *name)
{
    if (!name)
        return 0;
    const symbol *found = symbol_of(s, name);
    if (!found->member || found->member->kind != MEMBER_REGION)
        refuse(s->source, name->at, "'in' takes a region, and '%.*s' is a %s", SPELLING(name),
               kind_of(found));
    found->member->is_used = true;
    return found->member->number;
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
static member read_kind(scope *s, const statement *declaration)
{
    member m = {.along = -1};
    while (!token_is(declaration->verb, member_kinds[m.kind]))
        m.kind++;
    const token *where = declaration->where;
    const bool is_along = where && token_is(where, "along");
    if (where && m.kind != MEMBER_COEFFICIENT && (is_along || m.kind != MEMBER_FIELD))
        refuse(s->source, where->at, "a %s has no '%.*s'", member_kinds[m.kind], SPELLING(where));
    if (declaration->region && (is_along || m.kind > MEMBER_COEFFICIENT))
        refuse(s->source, declaration->region[-1].at, "only a whole array can be 'in' a region");
    if (is_along && where[1].length > 1)
        refuse(s->source, where[1].at, "'along' takes one axis: x, y or z");
    if (is_along)
        m.along = axis_named(s, where[1].at);
    else if (where)
        m.faces = read_axes(s, where + 1);
    m.region = region_named(s, declaration->region);
    return m;
}

static int define_arrays(scope *s, member *m)
{
    step *into = s->program->step;
    step_array defined = {.faces = kernel_axes(s->dim, m->faces), .region = m->region};
    snprintf(defined.name, sizeof defined.name, "%s", m->name);
    if (m->along < 0) {
        m->parity = defined.parity =
            add_parity(into, m->name, defined.faces, m->region, m->kind == MEMBER_COEFFICIENT);
        step_define_array(into, s->declared_arrays, defined);
        return s->declared_arrays++;
    }
    defined.absent = 7 & ~kernel_axes(s->dim, 1U << m->along);
    step_define_array(into, s->declared_arrays++, defined);
    defined.faces = 7 & ~defined.absent;
    step_define_array(into, s->declared_arrays++, defined);
    return s->declared_arrays - 2;
}

static int add_storage(scope *s, member *m)
{
    step *into = s->program->step;
    if (m->kind == MEMBER_PARAMETER || m->kind == MEMBER_SERIES)
        return named(parameter(into->graph, into->parameters++), "%s", m->name)->index;
    if (m->kind == MEMBER_SOURCE || m->kind == MEMBER_RECEIVER)
        return into->lists++;
    if (m->kind == MEMBER_REGION)
        return ++into->regions;
    return m->kind == MEMBER_TOTAL ? into->totals++ : define_arrays(s, m);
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
    m.number = add_storage(s, &m);
    p->member[p->members] = m;
    s->symbol[s->symbols++] =
        (symbol){.name = name, .member = &p->member[p->members++], .array = m.number};
}

void check_declaration(scope *s, const statement *declaration)
{
    for (int i = 0; i < declaration->names; i++)
        declare(s, read_kind(s, declaration), declaration->name + 2 * i);
}

/* Bit 2 axis + high for each side, along the step's axes. */
static unsigned read_sides(const scope *s, const token *t)
{
    unsigned sides = 0;
    do {
        const unsigned axes = kernel_axes(s->dim, read_axes(s, ++t));
        const bool has_end = token_is(++t, ".");
        const unsigned ends = !has_end ? 3 : token_is(t + 1, "low") ? 1 : 2;
        t += has_end ? 2 : 0;
        for (int axis = 0; axis < 3; axis++)
            sides |= (axes >> axis & 1) * ends << 2 * axis;
    } while (token_is(t, ","));
    return sides;
}

static symbol *array_to_mirror(scope *s, const token *name)
{
    symbol *found = symbol_of(s, name);
    const member *m = found->member;
    if (!m || m->kind > MEMBER_COEFFICIENT || m->along >= 0)
        refuse(s->source, name->at, "only a whole array has a parity, and '%.*s' is a %s%s",
               SPELLING(name), kind_of(found), m && m->along >= 0 ? " along an axis" : "");
    if (m->is_used)
        refuse(s->source, name->at, "the parity of '%s' has to come before its first use", m->name);
    return found;
}

/* NULL for 0. */
static expr value_on_mirror(scope *s, const statement *mirror)
{
    if (!mirror->value)
        return NULL;
    expr fixed = node_of(s, evaluate(s, mirror->value), mirror->parity);
    if (!fixed->uniform)
        refuse(s->source, start_of(mirror->value),
               "the value on a mirror has to be the same in every cell, as a parameter is");
    return is_constant(fixed, 0) ? NULL : fixed;
}

void check_mirror(scope *s, const statement *mirror)
{
    enum {
        ALL_OTHERS = 1 << 6
    };
    const unsigned claimed = mirror->where ? read_sides(s, mirror->where) : ALL_OTHERS;
    expr fixed = value_on_mirror(s, mirror);
    for (const token *name = mirror->name; name < mirror->name + 2 * mirror->names; name += 2) {
        symbol *array = array_to_mirror(s, name);
        if (array->mirrored & claimed)
            refuse(s->source, name->at, "'%.*s' already has a parity there", SPELLING(name));
        parity *own = &s->program->step->parity[array->member->parity];
        const unsigned sides = mirror->where ? claimed : ~array->mirrored;
        for (int side = 0; side < 6; side++) {
            if (sides >> side & 1 && kernel_axes(s->dim, 7) >> side / 2 & 1) {
                own->sign[side / 2][side % 2] = token_is(mirror->parity, "even") ? 1 : -1;
                own->value[side / 2][side % 2] = fixed;
            }
        }
        array->mirrored |= claimed;
    }
}
