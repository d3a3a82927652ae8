M4_BANNER
/* This file holds the vector vocabulary, the weights and unrolled kernels, the loops that steer
 * those past the ends of the arrays, and the functions of M4_PREFIX.h. */
m4_include(kernel/opening.c.m4)
m4_include(kernel/routines.c.m4)
m4_include(sweep/operator.h)
/* ---- The interface ---- */
M4_DEFINITIONS()m4_dnl
m4_include(kernel/quadrature.c.m4)m4_dnl
