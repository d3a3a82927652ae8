#include "sample.h"

#include <stddef.h>

enum {
    MOST_FUNCTIONS = 20
};

int random_below(unsigned *state, int limit)
{
    *state = *state * 1664525 + 1013904223;
    return (int)(*state >> 10) % limit;
}

static int pick(sample *s, int limit)
{
    return random_below(&s->random, limit);
}

static node_kind kind_between(sample *s, node_kind first, node_kind last)
{
    return (node_kind)((int)first + pick(s, (int)last - (int)first + 1));
}

/* True one time in `times`, for a sample with that feature. */
static bool sometimes(sample *s, int feature, int times)
{
    return s->features & feature && pick(s, times) == 0;
}

static const node *keep(sample *s, node n)
{
    if (s->is_staggered && n.kind == DIFF && !(n.place >> n.axis & 1))
        n.order = s->order_to_centres[n.axis];
    const bool may_call = n.kind != LET && s->functions < MOST_FUNCTIONS;
    if (n.kind == BY_AXIS || (may_call && sometimes(s, WITH_THE_REST, 8))) {
        n.written = n.a && n.kind != AND && n.kind != OR && n.kind != NOT && pick(s, 2)
                        ? AS_LONG_FUNCTION
                        : AS_SHORT_FUNCTION;
        s->functions++;
    }
    s->node[s->nodes] = n;
    return &s->node[s->nodes++];
}

static const node *applied(sample *s, node_kind kind, const node *a)
{
    return keep(s, (node){kind, .place = a->place, .a = a});
}

static const node *array_itself(sample *s, int member)
{
    return keep(s, (node){ARRAY, member, .place = s->place[member]});
}

static int some_order(sample *s)
{
    return pick(s, 3) ? s->order : 2 + 2 * pick(s, 2);
}

/* One of the members below `limit` that the sample may use. */
static int some_array(sample *s, int limit)
{
    int member;
    do
        member = pick(s, limit);
    while (region_of(member) != NO_REGION && !(s->features & WITH_REGIONS));
    return member;
}

/* Stencils carry an array from its own place to the one that is wanted. */
static const node *array_at(sample *s, unsigned place)
{
    int member = some_array(s, GRID_ARRAYS);
    while (s->place[member] != place && pick(s, 6))
        member = some_array(s, GRID_ARRAYS);
    const node *n = array_itself(s, member);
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

static const node *time_or_position(sample *s, unsigned place)
{
    const node_kind kind = kind_between(s, SERIES, INDEX);
    return keep(s, (node){kind, .axis = pick(s, s->dim), .place = place});
}

/* A value that no type rounds, so that a jump in a function of it falls on the same cells. */
static const node *exact_value(sample *s, unsigned place, int size)
{
    static const double numbers[] = {2, 3, -3, 0.75, 0.25};
    const int coefficient = COEFFICIENT + pick(s, 2);
    if (size == 0)
        return s->place[coefficient] == place && pick(s, 3) == 0 ? array_itself(s, coefficient)
                                                                 : time_or_position(s, place);
    node n = {.kind = pick(s, 3) ? kind_between(s, FLOOR, MOD) : kind_between(s, ADD, SUBTRACT)};
    n.place = place;
    n.number = numbers[pick(s, 5)];
    n.a = exact_value(s, place, size - 1);
    n.b = n.kind <= SUBTRACT ? exact_value(s, place, 0) : NULL;
    return keep(s, n);
}

/* Remainders of whole numbers make it hold in some cells, and fail in others. */
static const node *comparison(sample *s, unsigned place)
{
    node n = {.kind = kind_between(s, LESS, UNEQUAL), .place = place};
    const node *whole =
        keep(s, (node){FLOOR, .place = place, .number = 1, .a = exact_value(s, place, pick(s, 2))});
    n.a = keep(s, (node){MOD, .place = place, .number = 3, .a = whole});
    n.b = keep(s, (node){NUMBER, .number = 1 + pick(s, 2)});
    const node *compared = keep(s, n);
    return pick(s, 4) ? compared : applied(s, NOT, compared);
}

static const node *condition(sample *s, unsigned place, int size)
{
    if (size == 0)
        return comparison(s, place);
    node n = {.kind = kind_between(s, AND, OR), .place = place};
    n.a = condition(s, place, size - 1);
    n.b = comparison(s, place);
    return keep(s, n);
}

/* NULL if a plain sample has no coefficient there to compare. */
static const node *some_condition(sample *s, unsigned place)
{
    const int coefficient = COEFFICIENT + pick(s, 2);
    if (s->features & WITH_THE_REST)
        return condition(s, place, pick(s, 3));
    if (s->place[coefficient] != place)
        return NULL;
    const node *limit = keep(s, (node){NUMBER, .number = 0.25});
    return keep(s, (node){AT_LEAST, .a = array_itself(s, coefficient), .b = limit});
}

static const node *factor(sample *s, unsigned place, bool may_vary)
{
    if (sometimes(s, WITH_THE_REST, 2)) {
        const node *exact = exact_value(s, place, pick(s, 3));
        return applied(s, kind_between(s, TANH, COSINE), exact);
    }
    const int kind = pick(s, may_vary ? 5 : 3);
    if (kind >= 3)
        return keep(s, (node){ARRAY, ALONG + kind - 3, .place = place});
    const int index = pick(s, 2), axis = pick(s, s->dim);
    return keep(s, (node){(node_kind)kind, index, axis, .number = (pick(s, 19) + 1) / 10.0});
}

static node stencil_between(sample *s, node_kind first, node_kind last, unsigned place)
{
    node n = {.kind = kind_between(s, first, last), .place = place};
    if (n.kind == NEIGHBOUR && sometimes(s, WITH_THE_REST, 2))
        n.kind = SHIFT;
    n.index = 1 + pick(s, 2);
    n.axis = pick(s, s->dim);
    n.order = some_order(s);
    for (int axis = 0; axis < s->dim; axis++)
        n.offset[axis] = n.kind == SHIFT && axis != n.axis ? 0 : pick(s, 5) - 2;
    return n;
}

static const node *expression(sample *s, unsigned place, int size, int stencils, bool is_outermost);

static const node *stencil(sample *s, unsigned place, int size, int stencils)
{
    node n = stencil_between(s, DIFF, s->is_staggered ? INTERP : NEIGHBOUR, place);
    const unsigned from = n.kind <= INTERP ? place ^ 1U << n.axis : place;
    n.a = expression(s, from, size / 2, stencils - 1, false);
    return keep(s, n);
}

/* A pointwise operation that still lacks its operands. */
static node operation(sample *s, unsigned place)
{
    node n = {.kind = kind_between(s, ADD, MULTIPLY), .place = place};
    n.axis = pick(s, s->dim);
    if (pick(s, 2))
        n.kind = kind_between(s, ADD, s->features & WITH_THE_REST ? COSINE : POWER);
    if (pick(s, 8) == 0)
        n.condition = some_condition(s, place);
    n.kind = n.condition ? WHERE : sometimes(s, WITH_THE_REST, 16) ? BY_AXIS : n.kind;
    return n;
}

/* Coefficients along an axis may only appear outside all stencils. */
static const node *expression(sample *s, unsigned place, int size, int stencils, bool is_outermost)
{
    if (size == 0)
        return leaf(s, place, is_outermost ? 2 : stencils);
    if (stencils > 0 && pick(s, 5) < 2)
        return stencil(s, place, size, stencils);
    node n = operation(s, place);
    n.a = expression(s, place, size - 1, stencils, is_outermost);
    if (n.kind == SINE || n.kind == COSINE) /* which would magnify a large value's rounding */
        n.a = applied(s, SQUASH, n.a);
    if (n.kind < SQUASH || n.kind >= WHERE)
        n.b = n.kind == BY_AXIS || pick(s, 3)
                  ? expression(s, place, size / 2, stencils, is_outermost)
                  : factor(s, place, is_outermost);
    return keep(s, n);
}

/* A stencil of one of the field's fellows, at the field's own place; NULL if none turns up. */
static const node *simple_stencil(sample *s, int field)
{
    const unsigned place = s->place[field];
    for (int tries = 0; tries < 20; tries++) {
        const int other = some_array(s, GRID_ARRAYS);
        const unsigned step = s->place[other] ^ place;
        node n = stencil_between(s, step ? DIFF : DERIVATIVE, step ? INTERP : NEIGHBOUR, place);
        if (other == field || (step != 1U << n.axis && (step || s->is_staggered)))
            continue;
        n.a = array_itself(s, other);
        return keep(s, n);
    }
    return NULL;
}

static const node *simple_expression(sample *s, int field)
{
    node n = {.kind = kind_between(s, ADD, MULTIPLY), .place = s->place[field]};
    n.a = simple_stencil(s, field);
    n.b = sometimes(s, WITH_THE_REST, 3) ? NULL : simple_stencil(s, field);
    n.a = n.a ? n.a : array_itself(s, field);
    n.b = n.b ? n.b : factor(s, n.place, true);
    return keep(s, n);
}

/* Values are squashed, so that they stay in range through many steps. */
static const node *value_beside(sample *s, int field, int size, int stencils)
{
    return applied(s, SQUASH,
                   s->is_simple ? simple_expression(s, field)
                                : expression(s, s->place[field], size, stencils, true));
}

static int some_region(sample *s)
{
    return sometimes(s, WITH_REGIONS, 3) ? pick(s, 2) : NO_REGION;
}

static line some_swap(sample *s)
{
    if (sometimes(s, WITH_REGIONS, 3))
        return (line){SWAP, BOXED_FIELD, BOXED_FIELD + 1, .region = NO_REGION};
    const int field = s->place[2] == s->place[0] ? pick(s, 3) : 0;
    return (line){SWAP, field, (field + 1) % 3, .region = NO_REGION};
}

static line some_line(sample *s)
{
    line l = {.kind = (line_kind)(pick(s, 3) ? pick(s, SWAP + 1) : NAME * pick(s, 2))};
    if (l.kind == SWAP)
        return some_swap(s);
    l.kind = l.kind == NAME && s->is_simple ? SET : l.kind;
    l.target = some_array(s, FIELDS);
    l.region = l.kind == NAME ? NO_REGION : some_region(s);
    l.depth = pick(s, 2) + (l.kind != NAME);
    const int size = pick(s, 4);
    l.value = l.kind == NAME ? expression(s, s->place[l.target], size, l.depth, false)
                             : value_beside(s, l.target, size + 1, l.depth);
    return l;
}

static line injection(sample *s, int source)
{
    line l = {INJECT, some_array(s, FIELDS), source, .region = NO_REGION};
    if (!(s->features & WITH_THE_REST))
        return l;
    l.kind = (line_kind)(INJECT + pick(s, 3));
    l.region = some_region(s);
    if (l.kind == INJECT_OVER || pick(s, 3))
        l.value = value_beside(s, l.target, pick(s, 3), 1);
    if (l.kind == INJECT_OVER)
        l.value = applied(s, ROOT, l.value);
    return l;
}

static line recording(sample *s, int receiver)
{
    const int field = some_array(s, FIELDS);
    const bool is_expression = s->features & WITH_THE_REST && pick(s, 3);
    return (line){RECORD, receiver, .region = NO_REGION,
                  .value = is_expression ? value_beside(s, field, 1 + pick(s, 2), 1)
                                         : array_itself(s, field)};
}

/* The first is always a sum, whose bits depend the most on the way through the grid. */
static line totalling(sample *s, int total)
{
    line l = {total == TOTAL ? SUM : (line_kind)(LARGEST + pick(s, 2)), total, .value = NULL};
    const int field = some_array(s, FIELDS);
    l.region = some_region(s);
    l.value = pick(s, 8) ? value_beside(s, field, pick(s, 3), 1) : factor(s, 0, true);
    return l;
}

static line line_for(sample *s, int member)
{
    return member >= TOTAL      ? totalling(s, member)
           : member >= RECEIVER ? recording(s, member)
                                : injection(s, member);
}

/* Each source, receiver and total gets a line somewhere among the others. */
static void add_lines(sample *s)
{
    int waiting[] = {SOURCE, RECEIVER, TOTAL, SOURCE + 1, RECEIVER + 1, TOTAL + 1};
    int left = s->features & WITH_THE_REST ? 4 + pick(s, 3) : 2;
    for (const int lines = left + 3 + pick(s, 4); s->lines < lines; s->lines++) {
        const int chosen = pick(s, lines - s->lines);
        s->line[s->lines] = chosen < left ? line_for(s, waiting[chosen]) : some_line(s);
        if (chosen < left)
            waiting[chosen] = waiting[--left];
    }
}

/* Coefficients keep exact images, and most are left even. */
static void choose_parities(sample *s, int member)
{
    const int choices = member < FIELDS ? PARITIES : pick(s, 2) ? 1 : ABOUT_A_HALF + 1;
    for (int side = 0; side < 2 * s->dim; side++)
        s->parity[member][side / 2][side % 2] = (parity)(pick(s, choices + 2) % choices);
}

static void choose_places(sample *s)
{
    for (int a = 0; a < GRID_ARRAYS; a++) {
        const bool follows = a == 1 || a == BOXED_FIELD + 1 || (a == 2 && pick(s, 2));
        s->place[a] = follows ? s->place[a - 1] : (unsigned)pick(s, 1 << s->dim);
    }
    for (int a = 0; a < 2; a++)
        s->along[a] = pick(s, s->dim);
}

void make_sample(sample *s, unsigned seed)
{
    static const int features[] = {0, WITH_MIRRORS | WITH_THE_REST, WITH_REGIONS | WITH_THE_REST,
                                   WITH_MIRRORS | WITH_REGIONS | WITH_THE_REST};
    *s = (sample){
        .dim = 1 + (int)(seed % 3), .is_float = seed / 3 % 2, .random = seed * 2654435761U};
    s->is_staggered = seed / 6 % 2;
    s->is_simple = seed / 12 % 2;
    s->features = features[seed / 24 % 4];
    s->order = 2 + 2 * pick(s, s->dim == 3 ? 2 : 4);
    for (int axis = 0; axis < s->dim; axis++)
        s->order_to_centres[axis] = some_order(s);
    choose_places(s);
    for (int a = 0; a < GRID_ARRAYS && s->features & WITH_MIRRORS; a++)
        choose_parities(s, a);
    add_lines(s);
}
