/* What a standalone function does in one step: a list of actions on the caller's arrays. Programs,
 * operators and models are all described so. Axes are those of src/lib/kernel.h. */
#ifndef GEN_GRAPH_STEP_H
#define GEN_GRAPH_STEP_H

#include "graph/graph.h"

typedef enum {
    HOLDS_DATA,
    HOLDS_POSITIONS, /* of its own entries */
    HOLDS_INDICES
} array_content;

/* One that varies along a single axis and lies on its faces follows its like at the centres. */
typedef struct {
    char name[NAME_SIZE];
    unsigned faces, absent; /* a bit for each axis: it lies on those faces; it does not vary */
    int region;             /* that it holds, counting from 1; 0 is the whole grid */
    array_content content;
    int parity;       /* that it has now */
    bool is_unpinned; /* its entries on mirrors have yet to be set */
    expr value;       /* the input that stands for what it holds now */
    int next;         /* whose values it takes over after the step */
} step_array;

typedef enum {
    ASSIGN, /* on all cells; ghosts keep their values */
    INJECT, /* adds a list's values at its points */
    RECORD, /* takes a value there */
    SUM,    /* this and the next two set a total */
    LARGEST,
    SMALLEST,
    MIRROR /* gives an array a parity, and sets its odd entries on mirrors */
} action_kind;

static inline bool sets_total(action_kind kind)
{
    return kind == SUM || kind == LARGEST || kind == SMALLEST;
}

typedef struct {
    action_kind kind;
    int array, list;     /* the first is -1 if it changes none; the second may be a total */
    int within[2];       /* the regions that confine it: its own, and its array's */
    unsigned faces;      /* of its entries */
    expr value;          /* for a source it is a factor, or NULL */
    expr before, after;  /* the inputs that stand for the array */
    int parity;          /* by which a source is folded, or that MIRROR gives */
    unsigned unmirrored; /* bit 2 axis + high: its points cannot be folded at that side */
    int wall_order[3];   /* of the derivative whose blind pattern a source has to avoid, or 0 */
} action;

/* What lies beyond the mirrors for one name: 2 value + sign times the image. */
typedef struct {
    char name[NAME_SIZE];
    unsigned faces;
    int region, partner; /* the latter: that of a field that it is swapped with, or 0 */
    int sign[3][2];      /* by axis and side; 0 if it is not declared */
    expr value[3][2];    /* NULL for 0 */
} parity;

/* A side beyond which a name without a parity is read, if that region comes near it. */
typedef struct {
    int parity, axis, high, region;
} gap;

typedef struct {
    int parameter, axis, power; /* the axis is the caller's */
} spacing_power;

/* A sum of one stencil along each axis. */
typedef struct {
    expr sum, operand;
    const line_stencil *line;
} laplacian;

typedef struct {
    graph *graph;
    int dim, parameters;
    int earlier_nodes; /* of the graph, that belong to other variants of the step */
    int arrays, actions, powers, laplacians, parities, gaps;
    int hidden; /* the last of the arrays, which are not the caller's */
    int lists, regions, totals;
    int points; /* along an axis, that a position between cells is spread over */
    bool allows_mirrors;
    bool is_lone;   /* it is taken once, and so waits for memory */
    bool is_timed;  /* some of its parameters change from step to step */
    parity *parity; /* if there are any, the first is even everywhere */
    gap *gap;
    step_array *array;
    action *action;
    spacing_power *power;
    laplacian *laplacian;
    unsigned
        unclosed[CLOSURE_KINDS]; /* a bit for each axis with a stencil that lacks the closure */
} step;

/* The graph stays the caller's. The first `parameters` of the graph's are the caller's too. */
step *step_new(graph *g, int dim, int parameters);
void step_free(step *s);

/* Which of x, y and z an axis of a grid is. */
int kernel_axis(int dim, int axis);
unsigned kernel_axes(int dim, unsigned axes);

/* Returns its number. `value` is an input of the graph, or NULL for a new one. */
int step_add_array(step *s, const char *name, unsigned faces, unsigned absent, expr value);

/* The same in two parts, for arrays that are described after later ones have been added. */
int step_reserve_array(step *s);
void step_define_array(step *s, int number, step_array defined);

/* Whether, with that parity, entries that lie on a mirror have a fixed value. */
bool has_pins(const step *s, int number);

/* Adds what its array decides, and appends it. */
void step_act(step *s, action added);
void step_assign(step *s, int array, expr value);

/* The positions or indices of the centres along an axis of the grid. */
expr step_coordinate(step *s, int axis, array_content content);

/* The array that an input stands for at some time, or -1. */
int step_array_of(const step *s, expr value);

/* NULL if the step does not use that power of the spacing. */
expr spacing_parameter(const step *s, int axis, int power);

/* These take an axis of the grid. A stencil is divided by the spacing as often as it has to be. */
expr step_spacing(step *s, int axis, int power);
expr step_stencil(step *s, const line_stencil *line, expr f, int axis);
expr step_neighbour(step *s, expr f, int axis, int cells);
void step_note_laplacian(step *s, laplacian noted);

#endif
