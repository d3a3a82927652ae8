/* A straight line of passes over values, each of which is a scalar field that is written once.
 * Cuts divide it into sweeps. Values that cross a cut are whole fields in memory; the others exist
 * only a few layers at a time. */
#ifndef STG_PROGRAM_H
#define STG_PROGRAM_H

#include "lib/kernel.h"

#include <stdbool.h>

enum {
    STG_NONE = -1,
    STG_SOURCES = STG_TERM_ARGUMENT + 1 /* the terms that are given to a program */
};

typedef struct {
    int source, index; /* where a given value comes from; source is STG_NONE for the others */
    int result;        /* its place among the program's results, or STG_NONE */
    int stencils;      /* the longest chain of them that led to it, within its sweep */
} stg_value;

typedef struct {
    const stg_pass *pass; /* one without a function needs whole fields; see stg_engine */
    int first_slot;       /* in the program's list of the values in all slots */
    int sweep, sink;
    int row; /* of the table that its coefficients come from in each run, or STG_NONE */
    double coefficient[STG_MAX_SUMMANDS];
    double time; /* at which it takes place, as a share of the step */
} stg_op;

/* Zero-initialise it. Building never fails on the way: check `out_of_memory` at the end. */
typedef struct {
    stg_op *op;
    stg_value *value;
    int *slot;
    int ops, values, slots, sweep;
    bool consumes_arguments; /* their fields are recycled as soon as they have been read */
    bool wraps_rows;         /* tiles span the x axis, and passes fill the ends of their rows */
    /* A longer chain of stencils is cut; 0 sets no limit. At 1, all that a stencil reads is a whole
     * field, so that nothing is repeated. */
    int most_stencils;
    int values_at_cut;
    bool out_of_memory;
} stg_program;

static inline bool stg_is_zero(const int extent[3])
{
    return !extent[STG_X] && !extent[STG_Y] && !extent[STG_Z];
}

/* The values in the slots of a pass. */
static inline const int *stg_op_values(const stg_program *program, const stg_op *op)
{
    return program->slot + op->first_slot;
}

/* The same value every time it is asked for. */
int stg_program_given(stg_program *program, stg_term source, int index);

/* Appends a pass. `slots` has its inputs, and receives its outputs, which are new values. NULL if
 * memory ran out. */
stg_op *stg_program_add(stg_program *program, const stg_pass *pass, int *slots);

/* Appends one of the passes of reduce.h. */
void stg_program_reduce(stg_program *program, const stg_pass *pass, int value, int sink);

void stg_program_return(stg_program *program, const int *values, int count, int first_result);
void stg_program_cut(stg_program *program);
void stg_program_free(stg_program *program);

#endif
