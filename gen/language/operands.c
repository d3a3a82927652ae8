#include "language/operands.h"

#include "weights/numbers.h"

value evaluate_any(scope *s, const tree *t)
{
    count_work(s, t->token);
    if (++s->depth > MAX_DEPTH + MAX_NESTING)
        refuse(s->source, t->token->at, "more than %d operations in a row", MAX_DEPTH);
    const value v = s->evaluator(s, t);
    s->depth--;
    return v;
}

void require_plain(const scope *s, value v, const tree *t)
{
    if (v.test)
        refuse(s->source, t->token->at, "a condition can only be the first argument of where()");
    if (v.source)
        refuse(s->source, t->token->at,
               "a source has a statement of its own, as in 'FIELD += FACTOR * %s'", v.source->name);
    if (v.is_axis)
        refuse(s->source, t->token->at, "%c is an axis; the coordinate is position(%c)",
               'x' + v.axis - 1, 'x' + v.axis - 1);
}

value evaluate(scope *s, const tree *t)
{
    const value v = evaluate_any(s, t);
    require_plain(s, v, t);
    return v;
}

int axis_named(const scope *s, const char *at)
{
    if (*at < 'x' || *at > 'z')
        refuse(s->source, at, "the axes are x, y and z");
    if (*at - 'x' >= s->dim)
        refuse(s->source, at, "there is no axis %c with --dim %d", *at, s->dim);
    return *at - 'x';
}

int axis_of_tree(scope *s, const tree *t)
{
    const symbol *found = t->kind == TREE_NAME ? find_symbol(s, t->token) : NULL;
    if (found && found->value.axis)
        return found->value.axis;
    const bool is_letter = t->kind == TREE_NAME && token_is_among(t->token, "x y z ");
    return is_letter ? 1 + *t->token->at - 'x' : 0;
}

int whole_argument(scope *s, const tree *t, const char *what, int lowest, int highest)
{
    const value v = evaluate(s, t);
    if (!v.number || !is_integer(v.number) || mpq_cmp_si(v.number, lowest, 1) < 0 ||
        mpq_cmp_si(v.number, highest, 1) > 0)
        refuse(s->source, start_of(t), "%s must be a whole number from %d to %d", what, lowest,
               highest);
    return (int)mpz_get_si(mpq_numref(v.number));
}

value value_of_let(scope *s, const statement *let)
{
    if (let->region)
        refuse(s->source, let->region[-1].at,
               "a 'let' is computed where it is used, and has no 'in'");
    value v = evaluate_any(s, let->value);
    if (v.node && !is_load(v.node))
        named(v.node, "%.*s", SPELLING(let->name));
    v.axis = v.is_axis ? v.axis : 0;
    return v;
}
