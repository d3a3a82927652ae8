/* Two three-term recurrences as programs, whose coefficients change from run to run. */
#ifndef STG_RECURRENCES_H
#define STG_RECURRENCES_H

#include "lib/solver/chain.h"

enum {
    STG_MAX_BATCH = 16 /* terms of a series in one program */
};

/* So many terms of b' = older + start weight * state + rate weight * h * rate(b), each with its row
 * of coefficients. The arguments, which it consumes, and the results are b and then the older b. */
void stg_chain_series(stg_chain *chain, int terms);

/* The fields of Lanczos's iteration for L = DIV GRAD. */
enum {
    STG_LANCZOS_VECTOR,
    STG_LANCZOS_IMAGE, /* under L */
    STG_LANCZOS_PREVIOUS,
    STG_LANCZOS_FIELDS
};

/* From those as the arguments, with one row of coefficients, to their sum times h and its image.
 * The sinks are the inner products of the new vector with these two. */
void stg_chain_lanczos(stg_chain *chain);

/* Gives the passes of row i the coefficients from rows + i * width. */
void stg_set_rows(stg_program *program, const double *rows, int width);

#endif
