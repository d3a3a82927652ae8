/* Summation-by-parts closures: the staggered stencils next to a wall.
 *
 * Face i lies at i and centre j at j + 1/2, so face 0 is the low wall; the high wall is its mirror
 * image. With the quadrature weights Wc and Wf, which are 1 beyond the first `width`,
 *
 *     D- = -Wc^-1 (D+)^T Wf        I- = Wc^-1 (I+)^T Wf
 *
 * With p = order / 2, D+ is exact for the powers 0..p of the distance to the wall, D- for 1..p, and
 * I+ and I- for 0..p-1. */
#ifndef GEN_WEIGHTS_CLOSURE_H
#define GEN_WEIGHTS_CLOSURE_H

#include <gmp.h>

enum {
    MAX_WALL_ORDER = 12
};

typedef struct {
    int order;
    int width;  /* outputs that differ from the interior's; an axis needs twice as many cells */
    int points; /* inputs that those outputs read: width + order / 2 */
    mpq_t *centre_weights, *face_weights; /* `width` each */
    mpq_t *rows[2][2];    /* [derivative][to faces]: `width` rows of `points` weights */
    mpq_t *extrapolation; /* from `points` centres to the wall; 0 beyond the first `width` */
} wall_closure;

/* Derived once, and kept. An order that has none ends the program with EXIT_USAGE. */
const wall_closure *wall_closure_of(int order);

#endif
