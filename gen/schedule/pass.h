/* A graph is divided into passes. A value that is read in neighbouring cells has to be stored
 * first, so each pass is as much arithmetic as can be done between two such stores. */
#ifndef GEN_SCHEDULE_PASS_H
#define GEN_SCHEDULE_PASS_H

#include "graph/graph.h"

typedef struct {
    expr value;          /* an input, a result, or a temporary between passes */
    int low[3], high[3]; /* the offsets at which it is read lie between these, and so does 0 */
    int reach[3];        /* the farther of the two */
    bool diagonal;       /* whether one of them is off the axes */
    /* Of an input, counting the pass's outputs: */
    int last_read;             /* the last one for which it is loaded */
    int dependents, dependent; /* how many depend on it, and one of those */
} slot;

typedef struct {
    const line_stencil *line;
    int axis, slot; /* the input that it reads */
} closure_use;

/* Which values of one depth share a pass. */
typedef enum {
    BY_EXTENT, /* those that are wanted over the same cells, so that no margin grows */
    BY_AXIS    /* those that the next stencils read along the same axes; `extent` marks these */
} grouping;

typedef struct {
    int depth;     /* the number of stencils between this pass and the results */
    int extent[3]; /* how far beyond the results' cells it has to run; but see BY_AXIS */
    int part;      /* how many more passes have the same position, since one would be too long */
    int layers;    /* that can be done at once, so that they share their loads along z */
    bool streams;  /* whether it can send its results past the caches */
    int operations, loads;
    int inputs, outputs;
    slot *slot; /* the inputs, then the outputs */
    expr *load; /* may list one twice */
    int closures;
    closure_use *closure;
} pass;

typedef struct {
    int passes, results, temporaries;
    pass **pass;    /* in the order in which they run */
    pass **home;    /* by node: the pass that computes it */
    int *temporary; /* by node: its number among the temporaries, if it is one */
} schedule;

void schedule_free(schedule *plan);

/* Whether the pass reads the value from memory, rather than computing it. */
bool is_loaded(const schedule *plan, const pass *p, expr value);

/* The stored value that such a load reads. */
expr load_source(expr value);

/* The numbers in a pass of the slot that holds a value, and of a closure; -1 if there is none. */
int slot_number(const pass *p, expr value);
int closure_number(const pass *p, expr closure);

#endif
