/* A stencil along a line of array entries, with what stands in for it near the line's ends.
 *
 * Face i is the upper face of cell i. A closed line of n cells has the faces -1 to n - 1. */
#ifndef GEN_WEIGHTS_LINE_H
#define GEN_WEIGHTS_LINE_H

#include "weights/stencil.h"

#include <stdbool.h>

enum {
    MAX_OFFSET = 128,
    LINE_NAME_SIZE = 56
};

typedef enum {
    IN_PLACE,
    TO_FACES_OF_CELLS,
    TO_CENTRES_OF_CELLS
} line_move;

typedef enum {
    BY_PARTS,  /* conserves energy at a wall */
    ONE_SIDED, /* keeps the order */
    CLOSURE_KINDS
} closure_kind;

/* The `rows` outputs nearest to an end read the `points` inputs nearest to it. Both ascend. */
typedef struct {
    int rows, points;
    mpq_t *weights; /* row by row */
} line_end;

typedef struct {
    bool exists;
    int shortest; /* cells, if BY_PARTS; entries of the input, if ONE_SIDED */
    line_end low, high;
} line_closure;

typedef struct {
    char name[LINE_NAME_SIZE]; /* an identifier, which tells it from any other */
    stencil exact;             /* its offsets count entries from the output's index */
    line_move move;
    int first, last; /* the lowest and highest offset */
    mpq_t *weights;  /* for each offset from first to last, with 0 in any gaps */
    bool is_unit;    /* all weights have been divided by the innermost */
    bool is_fitted;  /* to a band; exact.order is then that of Taylor weights on its points */
    line_closure closure[CLOSURE_KINDS];
} line_stencil;

/* Takes over `exact`, whose offsets must be whole cells apart. It starts without closures. */
line_stencil *line_new(const char *name, stencil exact, line_move move);

/* The narrowest one of an order: centred, or staggered if it moves. Its weights are fitted to
 * the band, if that is not NULL and matters. */
line_stencil *line_of_order(int derivative, int order, line_move move, mpq_srcptr band);
const char *line_name(char name[LINE_NAME_SIZE], int derivative, int order, line_move move,
                      mpq_srcptr band);
void line_free(line_stencil *line);

void line_close_one_sided(line_stencil *line);

/* Only staggered interpolation and first derivatives with Taylor weights, up to MAX_WALL_ORDER, get
 * this closure. */
void line_close_by_parts(line_stencil *line);

/* A staggered one with walls, divided by its innermost weight. */
line_stencil *line_with_unit_weight(const line_stencil *line);

int line_taps(const line_stencil *line);
bool line_is_closed(const line_stencil *line);

#endif
