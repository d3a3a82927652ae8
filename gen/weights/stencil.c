#include "weights/stencil.h"

#include <math.h>

#include "weights/numbers.h"

/* Just admits MAX_POINTS offsets with the 17 digits of a double. */
static const double most_work = 1.5e13;

static void reject_repeats(int count, mpq_t *offsets)
{
    for (int j = 0; j < count; j++)
        for (int k = 0; k < j; k++)
            if (mpq_equal(offsets[j], offsets[k])) {
                text offset = {0};
                add_fraction(&offset, offsets[j]);
                fail(EXIT_USAGE, "repeated offset %s: the points must be distinct",
                     text_string(&offset));
            }
}

static double bits_of(const mpq_t value)
{
    return fmax((double)mpz_sizeinbase(mpq_numref(value), 2),
                (double)mpz_sizeinbase(mpq_denref(value), 2));
}

/* A weight is a ratio of products over all distances, and takes about its bits squared in work. */
static void reject_long_work(int count, mpq_t *distances)
{
    double all_bits = 0, work = 0;
    for (int j = 0; j < count; j++)
        all_bits += bits_of(distances[j]);
    for (int j = 0; j < count; j++)
        work += pow(all_bits + count * bits_of(distances[j]), 2);
    if (work > most_work)
        fail(EXIT_USAGE,
             "too much work: these %d exact weights would run to about %.0f digits each; "
             "give fewer offsets, or ones with fewer digits and smaller exponents",
             count, sqrt(work / count) * log10(2));
}

stencil stencil_on_offsets(int derivative, int count, mpq_t *offsets, const mpq_t at)
{
    reject_repeats(count, offsets);
    if (count <= derivative)
        fail(EXIT_USAGE, "too few points: derivative %d needs at least %d, not %d", derivative,
             derivative + 1, count);
    stencil s = {.derivative = derivative, .count = count};
    s.offsets = rationals_new(count);
    s.weights = rationals_new(count);
    mpq_inits(s.at, s.error, NULL);
    mpq_set(s.at, at);

    mpq_t *distances = rationals_new(count);
    for (int j = 0; j < count; j++) {
        mpq_set(s.offsets[j], offsets[j]);
        mpq_sub(distances[j], offsets[j], at);
    }
    reject_long_work(count, distances);
    weights_exact(derivative, count, distances, s.weights);
    s.order = weights_error(derivative, count, distances, s.error);
    rationals_free(distances, count);
    return s;
}

stencil stencil_on_run(int derivative, int count, const mpq_t first, const mpq_t at)
{
    mpq_t *offsets = rationals_new(count);
    for (int j = 0; j < count; j++) {
        mpq_set_si(offsets[j], j, 1);
        mpq_add(offsets[j], offsets[j], first);
    }
    stencil s = stencil_on_offsets(derivative, count, offsets, at);
    rationals_free(offsets, count);
    return s;
}

static int points_needed(int derivative, int order, stencil_shape shape)
{
    int count = order + derivative;
    if (shape == FORWARD || shape == BACKWARD)
        return count;
    if (order % 2)
        fail(EXIT_USAGE, "order %d is odd, and a %s stencil has an even order: choose %d", order,
             shape == CENTRED ? "centred" : "staggered", order + 1);
    /* Centred stencils have an odd count and staggered ones an even count. Where that leaves a
     * point out, symmetry makes up for it. */
    return count % 2 == (shape == CENTRED) ? count : count - 1;
}

stencil stencil_of_order(int derivative, int order, stencil_shape shape)
{
    int count = points_needed(derivative, order, shape);
    if (count > MAX_POINTS)
        fail(EXIT_USAGE, "too many points: derivative %d at order %d takes %d; the limit is %d",
             derivative, order, count, MAX_POINTS);
    mpq_t first, at;
    mpq_inits(first, at, NULL);
    if (shape != FORWARD)
        mpq_set_si(first, 1 - count, shape == BACKWARD ? 1 : 2);
    mpq_canonicalize(first);
    stencil s = stencil_on_run(derivative, count, first, at);
    mpq_clears(first, at, NULL);
    return s;
}

void stencil_free(stencil *s)
{
    rationals_free(s->offsets, s->count);
    rationals_free(s->weights, s->count);
    mpq_clears(s->at, s->error, NULL);
}
