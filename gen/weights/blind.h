/* The pattern z on the faces next to a wall whose derivative D- z is 0; see closure.h. Beyond the
 * closure it dies away, by a factor of ten or so from face to face. */
#ifndef GEN_WEIGHTS_BLIND_H
#define GEN_WEIGHTS_BLIND_H

#include <gmp.h>

/* Returns the `*width` entries of z that a double can feel, and then as many of Wf z / (z' Wf z).
 */
mpq_t *blind_pattern(int order, int *width);

#endif
