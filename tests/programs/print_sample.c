#include "sample.h"

#include <stdio.h>
#include <string.h>

/* A and B are the operands and C the condition; N is the name of member `index` and I that number;
 * X is the axis, O the order, V the value, F the offsets and S the one along the axis. */
static const char *const patterns[] = {[NUMBER] = "V",
                                       [PARAMETER] = "pI",
                                       [SPACING] = "spacing(X)",
                                       [SERIES] = "q",
                                       [STEP] = "step",
                                       [POSITION] = "position(X)",
                                       [INDEX] = "index(X)",
                                       [ARRAY] = "N",
                                       [LET] = "vI",
                                       [ADD] = "(A + B)",
                                       [SUBTRACT] = "(A - B)",
                                       [MULTIPLY] = "A * B",
                                       [MINIMUM] = "min(A, B)",
                                       [MAXIMUM] = "max(A,\n B)",
                                       [SQUASH] = "(A / (1 + abs(A)))",
                                       [SQUARE] = "(A)**2",
                                       [ROOT] = "sqrt(1 + abs(A))",
                                       [BELL] = "exp(-(A)^2)",
                                       [SOFT_LOG] = "log(1 + abs(A))",
                                       [POWER] = "(1 + abs(A))^-0.3",
                                       [TANH] = "tanh(A)",
                                       [SINE] = "sin(2.5 * A)",
                                       [COSINE] = "cos(2.5 * A)",
                                       [FLOOR] = "floor(A * V)",
                                       [SIGN] = "sign(A)",
                                       [MOD] = "mod(A, V)",
                                       [LESS] = "A < B",
                                       [AT_LEAST] = "A >= B",
                                       [EQUAL] = "A == B",
                                       [UNEQUAL] = "A != B",
                                       [AND] = "A and B",
                                       [OR] = "(A or B)",
                                       [NOT] = "not A",
                                       [WHERE] = "where(C, A, B)",
                                       [BY_AXIS] = "where(X == x, A, B)",
                                       [DIFF] = "diff(A, X, order=O)",
                                       [INTERP] = "interp(A, X, order=O)",
                                       [DERIVATIVE] = "derivative(A, X, I, order=O)",
                                       [LAPLACIAN] = "laplacian(A, order=O)",
                                       [NEIGHBOUR] = "((A)[F])",
                                       [SHIFT] = "shift(A, X, S)"};

/* The parts of a pattern that a function takes as arguments, and its names for them. */
static const char arguments[] = "ABCX";
static const char *const argument_names[] = {"one", "other", "holds", "way"};

const char *name_of(int member)
{
    static const char *const names[MEMBERS] = {"f0", "f1", "f2", "f3", "g0", "g1",
                                               "c0", "c1", "k",  "a0", "a1", "q",
                                               "s0", "s1", "r0", "r1", "t0", "t1"};
    return names[member];
}

static void print_node(const sample *s, const node *n);

static void print_part(const sample *s, const node *n, char part)
{
    if (strchr("ABC", part))
        print_node(s, part == 'A' ? n->a : part == 'B' ? n->b : n->condition);
    else if (part == 'N')
        printf("%s", name_of(n->index));
    else if (part == 'V')
        printf("%g", n->number);
    else if (strchr("IOS", part))
        printf("%d", part == 'I' ? n->index : part == 'O' ? n->order : n->offset[n->axis]);
    else if (part == 'F')
        for (int axis = 0; axis < s->dim; axis++)
            printf("%s%d", axis ? ", " : "", n->offset[axis]);
    else
        putchar(part == 'X' ? 'x' + n->axis : part);
}

static void print_call(const sample *s, const node *n, bool is_heading)
{
    printf("h%td(", n - s->node);
    for (int i = 0, printed = 0; arguments[i]; i++) {
        if (!strchr(patterns[n->kind], arguments[i]))
            continue;
        printf("%s%s", printed++ ? ", " : "", is_heading ? argument_names[i] : "");
        if (!is_heading)
            print_part(s, n, arguments[i]);
    }
    putchar(')');
}

static void print_node(const sample *s, const node *n)
{
    if (n->written != IN_PLACE)
        print_call(s, n, false);
    for (const char *part = patterns[n->kind]; n->written == IN_PLACE && *part; part++)
        print_part(s, n, *part);
}

/* A long one names its first operand anew, through another function with the same argument name. */
static void print_function(const sample *s, const node *n)
{
    const bool is_long = n->written == AS_LONG_FUNCTION;
    printf("def ");
    print_call(s, n, true);
    printf(is_long ? "\n    let copy = same(one)\n    return " : " = ");
    for (const char *part = patterns[n->kind]; *part; part++) {
        const char *argument = strchr(arguments, *part);
        if (argument)
            printf("%s", is_long && *part == 'A' ? "copy" : argument_names[argument - arguments]);
        else
            print_part(s, n, *part);
    }
    putchar('\n');
}

static void print_array(const sample *s, int member)
{
    printf("%s %s%s", member < FIELDS ? "field" : "coefficient", name_of(member),
           s->place[member] ? " at " : "");
    for (int axis = 0; axis < s->dim; axis++)
        if (s->place[member] >> axis & 1)
            putchar('x' + axis);
    if (region_of(member) != NO_REGION)
        printf(" in b%d", region_of(member));
    putchar('\n');
}

static void print_parity(const sample *s, int member, parity p, bool is_the_default)
{
    static const char *const words[] = {"even", "odd", "= 1/2", "= p0", "= q / 2"};
    int named = 0;
    for (int axis = 0; axis < s->dim && !is_the_default; axis++) {
        const bool low = s->parity[member][axis][0] == p, high = s->parity[member][axis][1] == p;
        if (!low && !high)
            continue;
        if (!named++)
            printf("mirror %s %s at ", name_of(member), words[p]);
        printf("%s%c%s", named > 1 ? ", " : "", 'x' + axis, !high ? ".low" : !low ? ".high" : "");
    }
    if (named)
        putchar('\n');
    if (is_the_default && (member < FIELDS || p != EVEN))
        printf("mirror %s %s\n", name_of(member), words[p]);
}

static void print_declarations(const sample *s)
{
    puts("parameter p0, p1\nsource s0\nreceiver r0");
    if (s->features)
        puts("region b0, b1\nseries q\nsource s1\nreceiver r1\ntotal t0, t1");
    for (int a = 0; a < 2; a++)
        printf("coefficient a%d along %c\n", a, 'x' + s->along[a]);
    for (int a = 0; a < GRID_ARRAYS; a++) {
        if (s->features || region_of(a) == NO_REGION)
            print_array(s, a);
        for (parity p = EVEN; p < PARITIES && s->features & WITH_MIRRORS; p++)
            print_parity(s, a, p, p == s->parity[a][0][a % 2]);
    }
}

/* T is the target, M the other member, E the value and L the number of the line. */
static const char *pattern_of(const line *l)
{
    static const char *const forms[] = {[SET] = "T = E",
                                        [INCREASE] = "T += E",
                                        [DECREASE] = "T -= E",
                                        [SCALE] = "T *= E",
                                        [NAME] = "let vL = E",
                                        [SWAP] = "swap T, M",
                                        [INJECT] = "T += E * M",
                                        [WITHDRAW] = "T -= M * E",
                                        [INJECT_OVER] = "T += M / E",
                                        [RECORD] = "T = E",
                                        [SUM] = "T = sum(E)",
                                        [LARGEST] = "T = largest(E)",
                                        [SMALLEST] = "T = smallest(E)"};
    if (l->value || l->kind == SWAP)
        return forms[l->kind];
    return l->kind == INJECT ? "T += M" : "T -= M";
}

static void print_line(const sample *s, const line *l)
{
    for (const char *part = pattern_of(l); *part; part++) {
        if (*part == 'T' || *part == 'M')
            printf("%s", name_of(*part == 'T' ? l->target : l->other));
        else if (*part == 'E')
            print_node(s, l->value);
        else if (*part == 'L')
            printf("%td", l - s->line);
        else
            putchar(*part);
    }
    if (l->region != NO_REGION)
        printf(" in b%d", l->region);
    putchar('\n');
}

void print_sample(const sample *s)
{
    printf("# --dim %d --order %d --type %s\n", s->dim, s->order, s->is_float ? "float" : "double");
    print_declarations(s);
    if (s->functions)
        puts("def same(one) = one");
    for (const node *n = s->node; n < s->node + s->nodes; n++)
        if (n->written != IN_PLACE)
            print_function(s, n);
    for (const line *l = s->line; l < s->line + s->lines; l++)
        print_line(s, l);
}
