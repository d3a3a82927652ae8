#include "sample.h"

#include <stdio.h>

int random_below(unsigned *state, int limit)
{
    *state = *state * 1664525 + 1013904223;
    return (int)(*state >> 10) % limit;
}

static int pick(sample *s, int limit)
{
    return random_below(&s->random, limit);
}

static const node *keep(sample *s, node n)
{
    s->node[s->nodes] = n;
    return &s->node[s->nodes++];
}

static int some_order(sample *s)
{
    return pick(s, 3) ? s->order : 2 + 2 * pick(s, 2);
}

/* Stencils carry an array from its own place to the one that is wanted. */
static const node *array_at(sample *s, unsigned place)
{
    int index = pick(s, WHOLE_ARRAYS);
    for (int i = 0; i < WHOLE_ARRAYS && s->place[index] != place && pick(s, 6); i++)
        index = (index + 1) % WHOLE_ARRAYS;
    const node *n = keep(s, (node){ARRAY, index, .place = s->place[index]});
    for (int axis = 0; axis < s->dim; axis++)
        if ((n->place ^ place) >> axis & 1)
            n = keep(s, (node){pick(s, 2) ? DIFF : INTERP, 0, axis, 2,
                               .place = n->place ^ 1U << axis, .a = n});
    return n;
}

static const node *leaf(sample *s, unsigned place, int stencils)
{
    for (int i = s->lines - 1; i >= 0; i--)
        if (s->line[i].kind == NAME && s->line[i].value->place == place &&
            s->line[i].depth <= stencils && pick(s, 3))
            return keep(s, (node){LET, i, .place = place});
    return array_at(s, place);
}

static const node *factor(sample *s, unsigned place, bool may_vary)
{
    const int kind = pick(s, may_vary ? 5 : 3);
    if (kind >= 3)
        return keep(s, (node){ARRAY, WHOLE_ARRAYS + kind - 3, .place = place});
    const int index = pick(s, 2), axis = pick(s, s->dim);
    return keep(s, (node){(node_kind)kind, index, axis, .number = (pick(s, 19) + 1) / 10.0});
}

static const node *expression(sample *s, unsigned place, int size, int stencils, bool is_outermost);

static const node *stencil(sample *s, unsigned place, int size, int stencils)
{
    node n = {.kind = (node_kind)(DIFF + pick(s, s->is_staggered ? 2 : 5)), .place = place};
    n.index = 1 + pick(s, 2);
    n.axis = pick(s, s->dim);
    n.order = some_order(s);
    for (int axis = 0; axis < s->dim; axis++)
        n.offset[axis] = pick(s, 5) - 2;
    const unsigned from = n.kind <= INTERP ? place ^ 1U << n.axis : place;
    n.a = expression(s, from, size / 2, stencils - 1, false);
    return keep(s, n);
}

/* Coefficients along an axis may only appear outside all stencils. */
static const node *expression(sample *s, unsigned place, int size, int stencils, bool is_outermost)
{
    if (size == 0)
        return leaf(s, place, is_outermost ? 2 : stencils);
    if (stencils > 0 && pick(s, 5) < 2)
        return stencil(s, place, size, stencils);
    node n = {.kind = (node_kind)(ADD + pick(s, pick(s, 2) ? 3 : WHERE - ADD + 1)), .place = place};
    n.index = FIELDS + pick(s, 2);
    n.kind = n.kind == WHERE && s->place[n.index] != place ? ADD : n.kind;
    n.a = expression(s, place, size - 1, stencils, is_outermost);
    if (n.kind < SQUASH || n.kind == WHERE)
        n.b = pick(s, 3) ? expression(s, place, size / 2, stencils, is_outermost)
                         : factor(s, place, is_outermost);
    return keep(s, n);
}

/* One of the field's fellows, or a stencil of one, at the field's own place. */
static const node *simple_term(sample *s, int field)
{
    const unsigned place = s->place[field];
    for (int tries = 0; tries < 20; tries++) {
        const int other = pick(s, WHOLE_ARRAYS), axis = pick(s, s->dim);
        const unsigned step = s->place[other] ^ place;
        if (other == field || (step != 1U << axis && (step || s->is_staggered)))
            continue;
        const node *array = keep(s, (node){ARRAY, other, .place = s->place[other]});
        const int kind = step ? DIFF + pick(s, 2) : DERIVATIVE + pick(s, 3);
        node n = {(node_kind)kind, 1, axis, some_order(s), .place = place, .a = array};
        for (int a = 0; a < s->dim; a++)
            n.offset[a] = pick(s, 5) - 2;
        return keep(s, n);
    }
    return factor(s, place, true);
}

static const node *simple_expression(sample *s, int field)
{
    const node *a = simple_term(s, field), *b = simple_term(s, field);
    return keep(s, (node){(node_kind)(ADD + pick(s, 3)), .place = s->place[field], .a = a, .b = b});
}

/* Values are squashed, so that they stay in range through many steps. */
static line some_line(sample *s)
{
    line l = {.kind = (line_kind)(pick(s, 3) ? pick(s, SWAP + 1) : NAME * pick(s, 2))};
    l.field = pick(s, l.kind == SWAP ? 3 : FIELDS);
    l.other = (l.field + 1) % 3;
    if (l.kind == SWAP && s->place[l.field] == s->place[l.other])
        return l;
    l.kind = l.kind == SWAP || (l.kind == NAME && s->is_simple) ? SET : l.kind;
    l.depth = l.kind == NAME ? pick(s, 2) : 1 + pick(s, 2);
    const unsigned place = s->place[l.field];
    l.value = s->is_simple
                  ? simple_expression(s, l.field)
                  : expression(s, place, pick(s, 4) + (l.kind != NAME), l.depth, l.kind != NAME);
    if (l.kind != NAME)
        l.value = keep(s, (node){SQUASH, .place = place, .a = l.value});
    return l;
}

void make_sample(sample *s, unsigned seed)
{
    *s = (sample){
        .dim = 1 + (int)(seed % 3), .is_float = seed / 3 % 2, .random = seed * 2654435761U};
    s->is_staggered = seed / 6 % 2;
    s->is_simple = seed / 12 % 2;
    s->order = 2 + 2 * pick(s, s->dim == 3 ? 2 : 4);
    for (int a = 0; a < WHOLE_ARRAYS; a++)
        s->place[a] =
            a == 1 || (a == 2 && pick(s, 2)) ? s->place[0] : (unsigned)pick(s, 1 << s->dim);
    for (int a = 0; a < 2; a++)
        s->along[a] = pick(s, s->dim);
    const int lines = 4 + pick(s, 5), injected = pick(s, lines), recorded = pick(s, lines + 1);
    for (; s->lines < lines; s->lines++) {
        if (s->lines == injected || s->lines == recorded)
            s->line[s->lines] =
                (line){s->lines == injected ? INJECT : RECORD, .field = pick(s, FIELDS)};
        else
            s->line[s->lines] = some_line(s);
    }
}

static void print_name(int array)
{
    const int first = array < FIELDS ? 0 : array < WHOLE_ARRAYS ? FIELDS : WHOLE_ARRAYS;
    printf("%c%d", array < FIELDS ? 'f' : array < WHOLE_ARRAYS ? 'c' : 'a', array - first);
}

/* In a pattern, A and B are the operands, N the name of array `index`, I that number, X the axis, O
 * the order, V the value and F the offsets. */
static void print_node(const sample *s, const node *n)
{
    static const char *const patterns[] = {"V",
                                           "pI",
                                           "spacing(X)",
                                           "N",
                                           "vI",
                                           "(A + B)",
                                           "(A - B)",
                                           "A * B",
                                           "min(A, B)",
                                           "max(A,\n B)",
                                           "(A / (1 + abs(A)))",
                                           "(A)**2",
                                           "sqrt(1 + abs(A))",
                                           "exp(-(A)^2)",
                                           "log(1 + abs(A))",
                                           "(1 + abs(A))^-0.3",
                                           "where(N >= 1/4, B, A)",
                                           "diff(A, X, order=O)",
                                           "interp(A, X, order=O)",
                                           "derivative(A, X, I, order=O)",
                                           "laplacian(A, order=O)",
                                           "((A)[F])"};
    for (const char *c = patterns[n->kind]; *c; c++) {
        if (*c == 'A' || *c == 'B')
            print_node(s, *c == 'A' ? n->a : n->b);
        else if (*c == 'N')
            print_name(n->index);
        else if (*c == 'I' || *c == 'O' || *c == 'V')
            printf("%g", *c == 'I' ? n->index : *c == 'O' ? n->order : n->number);
        else if (*c == 'F')
            for (int axis = 0; axis < s->dim; axis++)
                printf("%s%d", axis ? ", " : "", n->offset[axis]);
        else
            putchar(*c == 'X' ? 'x' + n->axis : *c);
    }
}

static void print_declarations(const sample *s)
{
    for (int a = 0; a < WHOLE_ARRAYS; a++) {
        printf("%s ", a < FIELDS ? "field" : "coefficient");
        print_name(a);
        printf("%s", s->place[a] ? " at " : "");
        for (int axis = 0; axis < s->dim; axis++)
            if (s->place[a] >> axis & 1)
                putchar('x' + axis);
        putchar('\n');
    }
    for (int a = 0; a < 2; a++)
        printf("coefficient a%d along %c\n", a, 'x' + s->along[a]);
    puts("parameter p0, p1\nsource s\nreceiver r");
}

void print_sample(const sample *s)
{
    static const char *const signs[] = {"=", "+=", "-=", "*="};
    printf("# --dim %d --order %d --type %s\n", s->dim, s->order, s->is_float ? "float" : "double");
    print_declarations(s);
    for (const line *l = s->line; l < s->line + s->lines; l++) {
        if (l->kind == NAME)
            printf("let v%d = ", (int)(l - s->line));
        else if (l->kind == SWAP)
            printf("swap f%d, f%d", l->field, l->other);
        else if (l->kind > SWAP)
            printf(l->kind == INJECT ? "f%d += s" : "r = f%d", l->field);
        else
            printf("f%d %s ", l->field, signs[l->kind]);
        if (l->value)
            print_node(s, l->value);
        putchar('\n');
    }
}
