/* The Runge-Kutta tables by themselves. test_stepping.c runs them in the solver. */
#include "lib/methods.h"
#include "support/fixture.h"

#include <complex.h>
#include <math.h>

enum {
    ROWS = STG_MAX_STAGES + 1,
    MAX_NODES = 9,
    TREES = 486 /* rooted trees of at most MAX_NODES nodes */
};

typedef struct {
    int nodes, last_child;
    double density;
    long double weight[ROWS]; /* elementary weights of the stages */
} tree;

static const stg_pair *pair_of(stg_method method)
{
    const stg_pair *pair = stg_method_pair(method);
    describe_case("%s", pair->name);
    return pair;
}

static tree graft(const stg_pair *pair, const tree *root, const tree *child, int child_number)
{
    tree t = {.nodes = root->nodes + child->nodes, .last_child = child_number};
    t.density = root->density / root->nodes * child->density * t.nodes;
    for (int i = 0; i <= pair->stages; i++)
        for (int j = 0; j < i; j++)
            t.weight[i] += root->weight[i] * pair->a[i][j] * child->weight[j];
    return t;
}

/* Each tree arises once, because children are added in the order of their numbers. */
static void grow_trees(const stg_pair *pair, tree trees[TREES])
{
    int count = 1;
    trees[0] = (tree){.nodes = 1, .density = 1};
    for (int i = 0; i < ROWS; i++)
        trees[0].weight[i] = 1;
    for (int nodes = 2; nodes <= MAX_NODES; nodes++)
        for (int root = 0, known = count; root < known; root++)
            for (int child = trees[root].last_child; child < known; child++)
                if (trees[root].nodes + trees[child].nodes == nodes && count++ < TREES)
                    trees[count - 1] = graft(pair, &trees[root], &trees[child], child);
    assert_int_equal(count, TREES);
}

/* The highest order to which the weights give `target` times the exact solution's increment. */
static int order_of(const stg_pair *pair, const double *weights, int count, double target)
{
    static tree trees[TREES];
    grow_trees(pair, trees);
    for (const tree *t = trees; t < trees + TREES; t++) {
        long double sum = -target / t->density;
        for (int j = 0; j < count; j++)
            sum += weights[j] * t->weight[j];
        if (!(fabsl(sum) < 1e-14))
            return t->nodes - 1;
    }
    return MAX_NODES;
}

static void results_have_their_orders(void **state)
{
    (void)state;
    const int orders[] = {[STG_DOP853] = 8, [STG_DOPRI5] = 5, [STG_RDPK49] = 4, [STG_KG48] = 4};
    FOR_EACH_METHOD (method) {
        const stg_pair *pair = pair_of(method);
        assert_int_equal(pair->order, orders[method]);
        assert_int_equal(order_of(pair, pair->a[pair->stages], pair->stages, 1), pair->order);
    }
}

static void estimates_have_their_orders(void **state)
{
    (void)state;
    FOR_EACH_METHOD (method) {
        const stg_pair *pair = pair_of(method);
        const int first = 1 + order_of(pair, pair->estimate[0], pair->stages + 1, 0);
        const int second = 1 + order_of(pair, pair->estimate[1], pair->stages + 1, 0);
        const int of_a_step = pair->estimates == 2 ? 2 * first - second : first;
        assert_int_equal(of_a_step - pair->is_for_waves, pair->estimate_order);
    }
}

static void compare_with_butcher(const stg_pair *pair)
{
    double d[ROWS] = {0}, s[ROWS] = {0}; /* as multiples of each stage's h k */
    for (int i = 0; i < pair->stages; i++) {
        const stg_recurrence stage = pair->recurrence[i];
        for (int j = 0; j < pair->stages; j++) {
            s[j] += stage.delta * d[j];
            d[j] = stage.gamma1 * d[j] + stage.gamma2 * s[j] + (j == i ? stage.beta : 0);
            assert_near(d[j], pair->a[i + 1][j], 2e-15);
        }
    }
}

static void recurrences_give_the_butcher_tables(void **state)
{
    (void)state;
    compare_with_butcher(pair_of(STG_RDPK49));
    compare_with_butcher(pair_of(STG_KG48));
}

/* What each stage makes of an oscillation of size 1, in a step of size 1. */
static void oscillate(const stg_pair *pair, double frequency, double complex value[ROWS])
{
    for (int i = 0; i <= pair->stages; i++) {
        value[i] = 1;
        for (int j = 0; j < i; j++)
            value[i] += I * frequency * pair->a[i][j] * value[j];
    }
}

static double growth(const stg_pair *pair, double frequency)
{
    double complex value[ROWS];
    oscillate(pair, frequency, value);
    return cabs(value[pair->stages]) - 1;
}

static void the_pair_for_waves_has_kinnmark_and_grays_reach(void **state)
{
    (void)state;
    const stg_pair *pair = pair_of(STG_KG48);
    const double reach = sqrt(pair->stages * (pair->stages - 2));
    for (int i = 0; i <= 1000; i++)
        assert_between(growth(pair, reach * i / 1000), -1, 1e-11);
    assert_near(pair->stability_limit, reach, 1e-3);
}

static void the_pair_for_waves_estimates_its_true_error(void **state)
{
    (void)state;
    const stg_pair *pair = pair_of(STG_KG48);
    for (int i = 1; i <= 100; i++) {
        const double frequency = pair->stability_limit * i / 100;
        double complex value[ROWS], estimate = 0;
        oscillate(pair, frequency, value);
        for (int j = 0; j <= pair->stages; j++)
            estimate += I * frequency * pair->estimate[0][j] * value[j];
        const double ratio = cabs(estimate) / cabs(value[pair->stages] - cexp(I * frequency));
        assert_between(ratio, frequency < 1 ? 0.95 : 0.2, frequency < 1 ? 1.05 : 3);
    }
}

static void stability_limits_are_safe_and_sharp(void **state)
{
    (void)state;
    FOR_EACH_METHOD (method) {
        const stg_pair *pair = pair_of(method);
        for (int i = 0; i <= 1000; i++)
            assert_between(growth(pair, pair->stability_limit * i / 1000), -1, 1e-5);
        assert_between(growth(pair, pair->stability_limit + 0.01), 1e-5, 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(results_have_their_orders),
        cmocka_unit_test(estimates_have_their_orders),
        cmocka_unit_test(recurrences_give_the_butcher_tables),
        cmocka_unit_test(the_pair_for_waves_has_kinnmark_and_grays_reach),
        cmocka_unit_test(the_pair_for_waves_estimates_its_true_error),
        cmocka_unit_test(stability_limits_are_safe_and_sharp),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
