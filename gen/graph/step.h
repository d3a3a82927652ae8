/* What a standalone function does in one step: a list of actions on the caller's arrays. Programs,
 * operators and models are all described so. Axes are those of src/lib/kernel.h. */
#ifndef GEN_GRAPH_STEP_H
#define GEN_GRAPH_STEP_H

#include "graph/graph.h"

/* One that varies along a single axis and lies on its faces follows its like at the centres. */
typedef struct {
    char name[NAME_SIZE];
    unsigned faces, absent; /* a bit for each axis: it lies on those faces; it does not vary */
    expr value;             /* the input that stands for what it holds now */
    int next;               /* whose values it takes over after the step */
} step_array;

typedef enum {
    ASSIGN, /* on all cells; ghosts keep their values */
    INJECT, /* adds a list's values at its cells */
    RECORD  /* copies them out */
} action_kind;

typedef struct {
    action_kind kind;
    int array, list;
    expr value;         /* that is assigned */
    expr before, after; /* the inputs that stand for the array */
} action;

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
    int arrays, actions, powers, lists, laplacians;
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

void step_assign(step *s, int array, expr value);
void step_inject(step *s, int array, int list);
void step_record(step *s, int array, int list);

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
